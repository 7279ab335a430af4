"""The generation routines of TR-14 table 3.2: their error conditions, their limits, and a full area."""

import random

import pytest

from emulator.areas import Area, AreaFull
from qas_core.areas import NETWORK
from qas_core.generation import elements
from qas_core.generation.network import Network
from qas_core.structures.network import ElementBlock
from tests.qas_core.supervisor.operating import EVERY_RECORD, SINGLE_SERVER, Operator, mean_waiting


@pytest.fixture(scope="module")
def drawn():
    return Operator(*SINGLE_SERVER, "CREATE 7 queue spare size=1")


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("CREATE 3 queue other", "ERROR 3 element 3 is already line"),
        ("CREATE 8 queue LINE", "ERROR 3 there is already an element called line"),
        ("CREATE 8 qeue", "Did you mean 'queue'?"),
        ("CREATE 8", "say what type"),
        ("CREATE 0 queue", "from 1 to 65535"),
        ("CREATE 65536 queue", "from 1 to 65535"),
        ("CREATE 8 queue a-b", "cannot be a name"),
        ("CREATE 8 queue q size=256", "255"),
        ("CREATE 8 server s rate=1e80", "1e75"),
        ("CREATE 8 exit e at=1e99,0", "1e75"),
        ("ASSIGN 4 rate=-1", "rate"),
        ("ASSIGN 4 rate=2 size=3", "size"),
        ("ASSIGN cpus rate=2", "Did you mean 'cpu'?"),
        ("CONNECT 5 connect 3 -> 7", "ERROR 3 line.out is already in connection 3"),
        ("CONNECT 4 connect 7 -> 6", "already a connection 4"),
        ("CONNECT 5 connect 7.exit -> 6", "no port called 'exit'"),
        ("CONNECT 5 connect 6 -> 7", "cannot give"),
        ("CONNECT 5 connect 7 -> 7 -> 6", "one arrow"),
        ("CONNECT 5 merge 7, 7 -> 6", "spare.out"),
        ("ALTER 3 connect 4 -> 6", "cpu.out is already in connection 4"),
        ("ALTER 9 connect 7 -> 6", "no connection 9"),
        ("DESTROY 3", "ERROR 3 line is still connected. DISCONNECT 3.in first"),
        ("DISCONNECT 9", "no connection 9"),
        ("UNRESULT rate 4", "nobody has asked"),
        ("UNPARAM lambda", "ERROR 2 arrive uses lambda"),
        ("PARAM lambda = 2 * lambda", "lambda"),
        ("PARAM lambda = 1/0", "zero"),
        ("CLEAR 3", "takes no more words"),
        ("LINE 12 DESTROY 99", "LINE 12\nERROR - there is no element 99"),
        ("TITLE " + "x" * 40_000, "32,000 characters"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistake_is_named_and_changes_nothing(drawn, command, said):
    assert said in drawn.refuse(command)


def test_a_tau_line_is_a_type_number_over_no_pointer(drawn):
    network = Network(drawn.areas)
    word = drawn.memory.word(network.element(3).address + ElementBlock.type_number.offset)
    assert word == network.type_names.find("queue").number << 24 != 0


def test_parameters_may_come_later_and_elements_may_go_by_name():
    qas = Operator("create 1 ARRIVAL", "Create 2 queue", "create 3 server cpu", "create 4 exit")
    qas.do("connect 1 connect arrival1 -> queue2", "connect 2 connect 2 -> CPU", "connect 3 connect cpu -> 4")
    assert "ERROR 3" in qas.refuse("SOLVE")
    qas.do("assign 1 rate=1", "assign queue2 size=3", "assign cpu rate = 2", "result expectation queue2")
    assert qas.answers() == pytest.approx([mean_waiting(0.5, 3)])


def test_an_element_that_a_while_counts_stays():
    qas = Operator("CREATE 1 source", "CREATE 2 exit", "CREATE 3 queue", "CONNECT 1 connect 1 -> 2 while 3 < 2")
    assert "connection 1 counts queue3" in qas.refuse("DESTROY 3")
    qas.do("ALTER 1 connect 1 -> 2", "DESTROY 3")


def test_a_listing_builds_the_same_network():
    listing = Operator(*EVERY_RECORD).do("LIST")
    commands = [record.removeprefix("IS ") for record in listing if record.startswith("IS ")]
    assert sorted(commands) == sorted(EVERY_RECORD[:-1])
    assert Operator(*commands).do("LIST") == listing


def test_names_are_found_through_growth_and_collisions():
    qas, chance = Operator(), random.Random(3)
    names = {number: f"n{chance.randrange(10**6)}" for number in chance.sample(range(1, 5000), 150)}
    qas.do(*(f"CREATE {number} exit {name}" for number, name in names.items()))
    gone = set(chance.sample(list(names), 100))
    qas.do(*(f"DESTROY {names[number].upper()}" for number in gone))
    index = Network(qas.areas).element_names
    found = {block.number: name for name in names.values() if (block := index.find(name))}
    assert found == {number: name for number, name in names.items() if number not in gone}
    assert not qas.faults()


def test_the_limit_on_elements(monkeypatch):
    monkeypatch.setattr(elements, "MAX_ELEMENTS", 2)
    qas = Operator("CREATE 1 exit", "CREATE 2 exit")
    assert "may have 2 elements" in qas.refuse("CREATE 3 exit")
    qas.do("DESTROY 1", "CREATE 3 exit")


@pytest.mark.parametrize(
    "command",
    [
        "CREATE 3 desk second speed=2 at=1,2",
        "ASSIGN 1 rate=3*p at=5,5",
        "RENAME 2 reception",
        "ALTER 8 random 1 -> 2 0.5, 9 0.5 while 2 < 2",
        "ALTER 8 random 1 -> 2 p, 9 p, 7 p while 2 + 7 > 0",
        "PARAM p = 0.25",
        "PARAM q = 2",
        "TITLE Another",
        "RESULT flow 9.in",
        "DEFINE type other",
        "DEFINE end",
        "OPEN deadlock",
    ],
)
def test_wherever_the_area_fills_the_command_changes_nothing(command, monkeypatch):
    qas, real_get = Operator(*EVERY_RECORD, "DEFINE take in"), Area.get
    before = qas.do("LIST"), qas.areas[NETWORK].used()

    def get(area, *words):
        nonlocal left
        left -= area.name == NETWORK
        if area.name == NETWORK and left < 0:
            raise AreaFull(area.name)
        return real_get(area, *words)

    monkeypatch.setattr(Area, "get", get)
    for room in [*range(14), *range(20, 200, 15)]:
        left = room
        *errors, ending = qas.send(command)
        if ending == "OK":
            break
        assert "is full" in errors[0]
        assert (qas.do("LIST"), qas.areas[NETWORK].used()) == before
    assert room and ending == "OK" and not qas.faults()
