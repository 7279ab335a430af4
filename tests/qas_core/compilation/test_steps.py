import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.areas import ARITHMETIC, COMPILED, WORKING_NETWORK
from qas_core.compilation.compiler import compile_steps
from qas_core.compilation.seen import Seen
from qas_core.compilation.types import literal_type
from qas_core.errors import Refusal
from qas_core.structures.arithmetic import Arithmetic, ArithmeticTable
from qas_core.structures.states import StateSpace
from qas_core.structures.working import Workspace
from tests.qas_core.compilation import families
from tests.qas_core.solution.pipeline import compiled, flat_of

SINGLE = "source world\nqueue line size=5\nserver cpu rate=2.5\nexit done\nconnect world -> line -> cpu -> done"
FIGURE_5_14 = """source world
queue line size=5
server a rate=1
server b rate=1
server c rate=1
exit done
random line -> a 1/3, b 1/3, c 1/3
connect world -> line
merge a, b, c -> done
"""


def members(states):
    return {point[0] for point in states.points()}


@pytest.mark.parametrize(
    ("part", "states", "autoevents", "exoevents"),
    [
        (0, {0}, [], [({0}, 0, 1)]),
        (1, set(range(6)), [], [({0, 1, 2, 3, 4}, 1, 1), ({1, 2, 3, 4, 5}, -1, 1)]),
        (2, {0, 1, 2}, [({1}, 1, 2.5)], [({0}, 1, 1), ({2}, -2, 1)]),
        (3, {0}, [], [({0}, 0, 1)]),
    ],
    ids=["source", "queue", "server", "exit"],
)
def test_the_types_of_table_4_1(part, states, autoevents, exoevents):
    arithmetic = Arithmetic(Areas(Memory()).acquire(ARITHMETIC, ArithmeticTable))
    piece = literal_type(part, flat_of(SINGLE).parts[part], arithmetic)

    def triples(events):
        return [(members(event.where), event.increment.item(), arithmetic.evaluate()[event.weight]) for event in events]

    assert members(piece.states) == states
    assert triples(piece.autoevents) == autoevents
    assert triples(event for events in piece.exoevents.values() for event in events) == exoevents


def test_section_5_5_has_162_points_157_after_absorption_and_37_after_trimming():
    areas, sizes = Areas(Memory()), {}
    for progress in compile_steps(areas, flat_of(FIGURE_5_14)):
        if progress.step != "copy":
            workspace = Workspace(areas[WORKING_NETWORK])
            sizes[progress.step] = workspace.load(*workspace.holders([1])).states.cardinality()
        if progress.step == "trim":
            break
    assert sizes == {"collect": 162, "absorb": 157, "consolidate": 157, "trim": 37}


def test_an_open_lines_rectangles_and_events_do_not_grow_with_its_queues():
    short, long = (StateSpace(compiled(families.line(2, size))[0]).piece for size in (5, 50))
    assert long.states.cardinality() > 50 * short.states.cardinality()
    assert (len(long.states), len(long.autoevents)) == (len(short.states), len(short.autoevents))


@pytest.mark.parametrize(
    "text", [families.burst(2, 2), families.mesh(5, 2), families.pieces(2)], ids=["burst", "mesh", "pieces"]
)
def test_a_copy_of_core_taken_after_any_step_compiles_to_the_same_bytes(text):
    areas, flat = Areas(Memory()), flat_of(text)
    copies = [areas.memory.copy() for progress in compile_steps(areas, flat) if progress.step]
    for memory in copies[::3]:
        list(compile_steps(Areas(memory), flat))
        assert list(memory.frames()) == list(areas.memory.frames())


def test_a_refusal_names_the_elements_and_leaves_nothing_compiled():
    areas = Areas(Memory())
    text = SINGLE + "\nqueue ping size=1 tasks=1\nqueue pong size=1\nconnect ping -> pong -> ping"
    with pytest.raises(Refusal, match="for ever, in no time, through ping, pong"):
        list(compile_steps(areas, flat_of(text)))
    assert not any(name in areas for name in COMPILED)


@given(st.lists(st.lists(st.integers(0, 30) | st.integers(0, 2**63))))
def test_seen_gives_each_key_once(batches):
    seen, model = Seen(), set()
    for batch in batches:
        keys = np.array(batch, np.uint64)
        assert sorted(keys[seen.add(keys)].tolist()) == sorted(set(batch) - model)
        model |= set(batch)


def test_seen_keeps_its_keys_as_it_grows():
    seen, keys = Seen(), np.arange(300_000, dtype=np.uint64)
    assert [len(seen.add(keys[:count])) for count in (10, 100_000, 300_000, 300_000)] == [10, 99_990, 200_000, 0]
