"""Damage that comes with a right checksum: the audit names it, and QAS never hangs or gives a traceback."""

import random

import pytest

from emulator.areas import Areas
from emulator.fields import Pointer
from emulator.image import ImageError, decode_image, encode_image
from emulator.memory import PAGE
from qas_core.areas import ARITHMETIC, NETWORK, STATE_MAPPING, STATE_PROBABILITY, SUPERVISOR
from qas_core.audit.blocks import Kind, pointers_in
from qas_core.audit.faults import check_sound, find_faults
from qas_core.audit.survey import survey
from qas_core.errors import Refusal
from qas_core.generation.network import Network, ports_of
from qas_core.solution.vectors import ProbabilityHeader
from qas_core.structures.arithmetic import PARAMETER, ArithmeticBlock
from qas_core.structures.network import ElementBlock
from qas_core.supervisor import Supervisor
from qas_core.supervisor.loop import OWN_FAULT
from qas_core.supervisor.queue import SupervisorTable
from qas_core.supervisor.session import Session
from tests.qas_core.supervisor.operating import EVERY_RECORD, Operator


@pytest.fixture(scope="module")
def images():
    """In the middle of absorbing, and solved."""
    qas = Operator(*EVERY_RECORD, "SAVE shop")
    qas.submit("RESULTS")
    while qas.steps.count("absorb") < 3:
        qas.step()
    compiling = qas.image()
    qas.do("TITLE Solved")
    return compiling, qas.image()


def blocks_of(areas):
    return [block for area in areas for block in survey(area).blocks]


def test_sound_core_is_tiled_by_its_blocks(images):
    for image in images:
        areas = Areas(memory := decode_image(image))
        covered = sorted(byte for block in blocks_of(areas) for byte in range(block.address, block.end))
        pages = [range(segment << 20, (segment << 20) + PAGE * memory.pages(segment)) for segment in range(16)]
        assert covered == [byte for span in pages for byte in span] and not find_faults(areas)


def leak(qas):
    qas.areas[NETWORK].get(12)


def free_in_use(qas):
    qas.areas[NETWORK].free(Network(qas.areas).element(1).place, 16)


def share_a_name(qas):
    network = Network(qas.areas)
    network.element(7).name = network.element(9).name


def short_circuit(qas):
    element = Network(qas.areas).element(2)
    element.ring = element.address


def point_nowhere(qas):
    ports_of(Network(qas.areas).element(1)).first().element = 0xF00000


def point_to_the_wrong_element(qas):
    network = Network(qas.areas)
    ports_of(network.element(1)).first().element = network.element(2).address


def change_a_type(qas):
    network = Network(qas.areas)
    network.element(7).type_number = network.type_names.find("source").number


def point_arithmetic_astray(qas):
    (lines,) = (each.record for each in survey(qas.areas[ARITHMETIC]).walked if type(each.record) is ArithmeticBlock)
    line = next(each for each in map(lines.item, range(lines.item_count)) if each.operation == PARAMETER)
    line.left += 8


def spoil_a_probability(qas):
    qas.memory.write(qas.areas[STATE_PROBABILITY].root(ProbabilityHeader).vector, b"\x41")


def lose_an_area(qas):
    qas.areas.release(STATE_MAPPING)


def turn_millions_away(qas):
    qas.areas[SUPERVISOR].root(SupervisorTable).turned_away = 2**31


@pytest.mark.parametrize(
    ("harm", "kind", "said"),
    [
        (leak, "leak", "12 bytes"),
        (free_in_use, "overlap", "starts inside another"),
        (share_a_name, "overlap", "has an owner"),
        (short_circuit, "broken ring", "`elements`"),
        (point_nowhere, "wild pointer", f"F00000, where there is no {ElementBlock.__name__}"),
        (point_to_the_wrong_element, "damage", "does not point to its element"),
        (change_a_type, "damage", "not those of its type"),
        (point_arithmetic_astray, "damage", "no parameter's value"),
        (spoil_a_probability, "damage", "sum to 1"),
        (lose_an_area, "damage", "STATEMAP"),
        (turn_millions_away, "damage", "turned away"),
    ],
    ids=lambda each: getattr(each, "__name__", ""),
)
def test_each_kind_of_fault_is_named(images, harm, kind, said):
    harm(qas := Operator(memory=decode_image(images[1])))
    assert qas.faults()[0].kind == kind and said in qas.faults()[0].text
    with pytest.raises(ImageError, match=f"core is damaged: {kind} at"):
        check_sound(qas.memory)


def test_every_kind_of_pointer_is_checked(images):
    chance, tried = random.Random(5), set()
    for image in images:
        areas = Areas(memory := decode_image(image))
        for record in [block.record for block in blocks_of(areas) if block.kind is Kind.RECORD]:
            links = [(record, field) for field in record.fields if isinstance(field, Pointer)]
            for holder, field in [*links, *pointers_in(record)]:
                if (field not in tried) and (old := field.raw(holder)):
                    tried.add(field)
                    wild = chance.choice([0xFFFFFC, 0x100, old + 4, old - 4, old ^ 0x100000]) & 0xFFFFFF
                    setattr(holder, field.name, old & ~0xFFFFFF | wild)
                    assert find_faults(areas), (holder, field.name, hex(wild))
                    setattr(holder, field.name, old)
        assert encode_image(memory) == image
    assert len(tried) > 70


def test_any_changed_byte_gives_an_answer_or_a_refusal(images):
    chance, outcomes = random.Random(9), []
    for image in images:
        blocks = [block for block in blocks_of(Areas(decode_image(image))) if block.record]
        for block in chance.sample(blocks, 25):
            memory = decode_image(image)
            memory.write(block.address + chance.randrange(min(40, block.length)), chance.randbytes(1))
            try:
                check_sound(memory := decode_image(encode_image(memory)))
                outcomes.append(Session(Supervisor(memory)).send("RESULTS")[-1])
            except (ImageError, Refusal) as error:
                outcomes.append(str(error))
    assert not any(OWN_FAULT in outcome for outcome in outcomes)
    assert any("ANSWER" in outcome for outcome in outcomes) and any("damaged" in outcome for outcome in outcomes)
