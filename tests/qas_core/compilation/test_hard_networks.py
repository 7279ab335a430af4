"""Networks on which the algebra alone would drown, against the state-by-state solver and against counting."""

from math import comb

import pytest

from qas_core.errors import Refusal
from qas_core.structures.matrix import read_chain
from tests.qas_core.compilation import families
from tests.qas_core.solution.pipeline import compiled
from tests.qas_core.solution.test_against_reference import disagreements
from tests.reference.networks import random_network

SMALL = {
    "line": (3, 1),
    "ring": (5, 3),
    "mesh": (4, 3),
    "burst": (3, 2),
    "conwip": (3, 4),
    "fork_join": (3, 2),
    "tellers": (4, 3),
    "queues": (6, 2),
    "servers": (4,),
    "pools": (2, 4),
    "erlang": (2, 2, 3),
    "jackson": (3, 2),
    "priorities": (3, 2),
}


@pytest.fixture
def scout_always(monkeypatch):
    monkeypatch.setattr("qas_core.compilation.composition.UNAIDED_EFFORT", 0)
    monkeypatch.setattr("qas_core.compilation.absorb.MAX_RECTANGLES", 1)


@pytest.mark.parametrize("family", SMALL)
def test_a_small_one_of_each_family(family):
    assert disagreements(getattr(families, family)(*SMALL[family])) == []


@pytest.mark.parametrize("family", SMALL)
def test_the_scout_changes_no_answer(family, scout_always):
    assert disagreements(getattr(families, family)(*SMALL[family])) == []


@pytest.mark.parametrize("seed", range(5000, 5025))
def test_the_scout_changes_no_answer_for_a_random_network(seed, scout_always):
    assert disagreements(random_network(seed)) == []


STILL_PIECES = {
    "idle": "queue other size=2\nserver still rate=1\nconnect other -> still -> other",
    "busy": "source tap\nserver still rate=1\nexit sink\nconnect tap -> still -> sink",
    "full": "source tap\nqueue still size=2\nserver off rate=0\nexit sink\nconnect tap -> still -> off -> sink",
}


@pytest.mark.parametrize("scouted", [False, True])
@pytest.mark.parametrize("test", ["still > 0", "still + q0 < 2", "q0 + s0 + still <= 3"])
@pytest.mark.parametrize("piece", STILL_PIECES)
def test_a_while_may_sense_a_separate_piece_that_never_changes(piece, test, scouted, request):
    if scouted:
        request.getfixturevalue("scout_always")
    sensing = families.line(1, 3).replace("door -> q0", f"door -> q0 while {test}")
    assert disagreements(f"{STILL_PIECES[piece]}\n{sensing}result rate door") == []


def test_the_algebra_goes_on_alone_when_the_scout_gives_up(monkeypatch):
    monkeypatch.setattr("qas_core.compilation.composition.UNAIDED_EFFORT", 0)
    monkeypatch.setattr("qas_core.compilation.scout._MAX_ROUNDS", 5)
    assert disagreements(families.conwip(3, 4)) == []


@pytest.mark.parametrize(
    ("text", "states"),
    [
        (families.mesh(8, 4), comb(4 + 7, 4)),
        (families.conwip(10, 3), comb(3 + 10, 3)),
        (families.conwip(4, 14), comb(14 + 4, 4)),
        (families.pools(1, 255), 256 + 2),
    ],
    ids=["mesh", "long test", "deep test", "pool"],
)
def test_a_large_one_has_a_state_for_each_way_to_share_out_its_tasks(text, states):
    assert read_chain(compiled(text)[0]).size == states


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (families.line(3, 255), "more than 65535 states"),
        (families.servers(40), "more than 65535 states"),
        (families.conwip(8, 30), "more than 65535 states"),
        (families.ring(499, 1), "more than 255 state variables"),
    ],
    ids=["line", "servers", "test", "variables"],
)
def test_one_past_a_limit_is_refused_and_sent_to_the_simulator(text, words):
    with pytest.raises(Refusal, match=words + ".*qas simulate"):
        compiled(text)
