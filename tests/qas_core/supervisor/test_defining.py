"""The definition phase at the teletype. Definitions live in core."""

import pytest

from qas_core.areas import NETWORK
from qas_core.generation import definitions
from qas_core.generation.network import Network
from tests.qas_core.supervisor.operating import EVERY_RECORD, Operator

LAMP = (
    "type lamp",
    "param mend = 3",
    "state dark 0..1",
    "event rate=1 when dark = 0 -> dark = 1   # it fails",
    "event rate=mend when dark = 1 -> dark = 0",
    "end",
)


def define(*statements):
    return [f"DEFINE {statement}" for statement in statements]


def test_a_literal_type_is_typed_in_and_solved():
    qas = Operator(*define(*LAMP), "CREATE 1 LAMP", "RESULT expectation 1")
    assert "TYPE lamp IN= OUT= mend=3" in qas.do("TYPES")
    assert qas.answers() == pytest.approx([1 / (1 + 3)])


def test_changing_a_definitions_bytes_changes_the_answer():
    qas = Operator(*define(*LAMP), "CREATE 1 lamp", "RESULT expectation 1", "RESULTS")
    text = Network(qas.areas).type_names.find("lamp").statements
    place = qas.memory.read(text, 100).index("rate=1".encode("cp037")) + len("rate=")
    qas.memory.write(text + place, "7".encode("cp037"))
    assert qas.answers() == pytest.approx([7 / (7 + 3)])


def test_the_built_in_types_are_read_from_core_too():
    qas = Operator()
    text = Network(qas.areas).type_names.find("exit").statements
    qas.memory.write(text + qas.memory.read(text, 40).index("take in".encode("cp037")), "give in".encode("cp037"))
    assert "TYPE exit IN= OUT=in" in qas.do("TYPES")
    assert "TYPE exit IN=in OUT=" in Operator().do("TYPES")


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("event rate=1 when dark = 1 -> dark = 2", "dark = 2"),
        ("evnt rate=1", "evnt"),
    ],
)
def test_a_definition_that_makes_no_sense_is_refused_by_its_statement(statement, said):
    statements = (*LAMP[:-1], statement)
    error = Operator(*define(*statements)).refuse("DEFINE end")
    assert f"at '{statement}'" in error and said in error
    numbered = [f"LINE {line} DEFINE {each}" for line, each in enumerate(statements, 11)]
    assert Operator(*numbered).refuse("LINE 17 DEFINE end").startswith("LINE 16\nERROR")


@pytest.mark.parametrize(
    ("commands", "said"),
    [
        (["DEFINE end"], "DEFINE type NAME first"),
        (["DEFINE take in"], "DEFINE type NAME first"),
        (["DEFINE type connect"], "cannot name a type"),
        (define("type queue", "take in", "end"), "built-in"),
        (["UNDEFINE server"], "built-in"),
        (define("type nest", "nest inner", "end"), "contains itself"),
        (define("type thief", "use /etc/hosts", "end"), "use"),
        ([*define(*LAMP), "CREATE 4 lamp", "UNDEFINE lamp"], "ERROR 4 lamp4 is of type lamp"),
        ([*define(*LAMP), "CREATE 4 lamp", *define("type lamp", "take in", "end")], "ERROR 4 lamp4 is of type lamp"),
        ([*define(*LAMP, "type room", "lamp one", "end"), "UNDEFINE lamp"], "UNDEFINE room first"),
    ],
)
def test_what_is_refused(commands, said):
    assert said in Operator(*commands[:-1]).refuse(commands[-1])


def test_a_type_that_nothing_uses_may_be_defined_anew():
    qas = Operator(*define(*LAMP), "CREATE 1 lamp", *define(*LAMP), "DESTROY 1")
    qas.do(*define("type Lamp", "take in", "end"), "CREATE 1 lamp", "CREATE 2 source", "CONNECT 1 connect 2 -> 1")
    assert "IS CREATE 1 Lamp Lamp1" in qas.do("LIST") and not qas.faults()


def test_a_type_may_be_built_from_another():
    qas = Operator(*define(*LAMP, "type room", "lamp one", "lamp two mend=1", "end"), "CREATE 1 room", "RESULT rate 1")
    assert qas.answers() == pytest.approx([2 * 3 / 4 + 2 * 1 / 2])


def test_an_unfinished_definition_can_be_dropped():
    qas = Operator(*EVERY_RECORD[:-1])
    used = qas.areas[NETWORK].used()
    qas.do(*define("type desk", "take in"), "UNDEFINE desk")
    assert qas.areas[NETWORK].used() == used


def test_a_definition_cannot_go_on_for_ever(monkeypatch):
    monkeypatch.setattr(definitions, "MAX_STATEMENTS", len(LAMP))
    qas = Operator(*define(*LAMP[:-1]))
    assert "may have 6 statements" in qas.refuse("DEFINE bulk")
    qas.do("DEFINE end")
