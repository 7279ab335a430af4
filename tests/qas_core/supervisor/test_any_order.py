"""Any command may come in any order, and no record is fatal (TR-14 sections 2 and 9.1)."""

import random
import re

import pytest

from qas_core.areas import NETWORK, SUPERVISOR
from qas_core.audit.blocks import Kind
from qas_core.audit.survey import survey
from qas_core.definition.types import is_builtin
from qas_core.generation.loading import load_description
from qas_core.supervisor.commands import COMMANDS
from tests.qas_core.supervisor.operating import EVERY_RECORD, SINGLE_SERVER, Operator, answers_in, endings

# N is an element, C a connection and V a value.
FORMS = """CREATE N queue size=V; CREATE N server rate=V; CREATE N arrival rate=V at=V,V; CREATE N exit
CREATE N pool servers=V rate=V; CREATE N desk speed=V; ASSIGN N rate=V; ASSIGN N size=V; ASSIGN N speed=V
ASSIGN N tasks=; ASSIGN N blocked=restart; ASSIGN N full=lose; RENAME N nC; MOVE N V,V; DESTROY N
CONNECT C connect N -> N; CONNECT C merge N, N -> N while N < V; ALTER C overflow N -> N, N
ALTER 8 random 1 -> 2 p, 9 1-p while 2 < V; ALTER 4 fork 4 -> 6, N; DISCONNECT C; DISCONNECT N.in; TITLE V
PARAM p = V; PARAM lambda = V; UNPARAM p; RESULT wait N; RESULT flow N.in; RESULT probability N 0..V; UNRESULT N
UNRESULT; UNRESULT wait N; DEFINE type tC; DEFINE take in; DEFINE end; UNDEFINE tC; UNDEFINE desk; CLEAR; COMPILE
SOLVE; SOLVE METHOD=1969 ITERATIONS=C; SOLVE AT=V; PREPARE; RESULTS; RESULTS ALL DIGITS=C; RUN C SEED=1; CANCEL
FILES; SAVE fC; SAVE f1; OPEN f1; OPEN single-server; LIST; TYPES; HELP"""
TEMPLATES = [form.strip() for line in FORMS.splitlines() for form in line.split(";")]
SIGNS = "-> , . = .. ( ) - # \\ / \0 \n"
ODD_WORDS = "é 𝔵 ٣ ² 0 -1 65536 1e999 1e-999 nan 1/0 while LINE end ../x"
WORDS = [*f"{SIGNS} {ODD_WORDS}".split(" "), "9" * 5000]


def command(chance):
    choices = {"N": "12345679", "C": "123458", "V": ["1", "2", "3", "0", "0.5", "p", "2*lambda"]}
    verb, _, rest = chance.choice(TEMPLATES).partition(" ")
    words = re.sub(r"(?<![A-Z])[NCV](?![A-Z])", lambda found: chance.choice(choices[found[0]]), rest)
    return f"{verb} {words}"


def garbage(chance):
    if chance.random() < 0.2:
        return chance.randbytes(chance.choice([1, 5, 200]))
    pieces = re.split(r"([ =.,])", command(chance))
    for _ in range(chance.randint(1, 2)):
        place = chance.randrange(len(pieces)) or len(pieces)
        pieces[place : place + chance.randint(0, 2)] = [chance.choice(WORDS)]
    return "".join(pieces)


def destroy_everything(qas):
    network = load_description(qas.areas)
    qas.do("DEFINE type last", "UNDEFINE last", "TITLE", *(f"DISCONNECT {each.number}" for each in network.connections))
    qas.do(*(f"DESTROY {each.number}" for each in network.elements))
    qas.do(*(f"PARAM {each.name} = 0" for each in reversed(network.params)))
    qas.do(*(f"UNPARAM {each.name}" for each in network.params))
    qas.do(*(f"UNDEFINE {each.name}" for each in reversed(network.definitions) if not is_builtin(each.name)))


def test_the_forms_have_every_command():
    assert {form.split()[0] for form in TEMPLATES} == set(COMMANDS)


@pytest.mark.parametrize("seed", range(3))
def test_random_commands_and_garbage_leave_core_sound(seed):
    chance, qas = random.Random(seed), Operator()
    for _ in range(4):
        qas.do("CLEAR", *chance.choice([SINGLE_SERVER, EVERY_RECORD]), chance.choice(["RESULTS", "LIST"]))
        for _ in range(14):
            record = garbage(chance) if chance.random() < 0.4 else command(chance)
            before = load_description(qas.areas)
            replies = qas.send(record)
            assert endings(replies) == replies[-1:], record
            assert not qas.faults(), record
            assert replies[-1] == "OK" or load_description(qas.areas) == before, record
        # Whatever is left of earlier work must not show in the answers.
        listing = [each[3:] for each in qas.do("LIST") if each.startswith("IS ")]
        asked = "SOLVE", "RESULTS DIGITS=17"
        assert answers_in(qas.send(*asked)) == pytest.approx(answers_in(Operator().send(*listing, *asked)))


@pytest.mark.parametrize("seed", range(3))
def test_destroying_everything_gives_all_core_back(seed):
    chance, qas = random.Random(seed), Operator()
    empty = {area.name: area.used() for area in qas.areas}
    qas.do(*EVERY_RECORD, "RESULTS", "CREATE 65535 exit")
    qas.do(*(f"DEFINE {statement}" for name in "abc" for statement in (f"type {name}", "take in", "end")))
    # OPEN and SAVE leave the file's name and text, which only CLEAR forgets.
    qas.send(*(each for _ in range(120) if not (each := command(chance)).startswith(("OPEN", "SAVE", "CLEAR"))))
    destroy_everything(qas)
    assert {area.name: area.used() for area in qas.areas} == empty and not qas.faults()
    assert [block.kind for block in survey(qas.areas[SUPERVISOR]).blocks].count(Kind.FREE) == 1


def test_clear_gives_back_every_page():
    qas = Operator(*EVERY_RECORD, "RESULTS", "SAVE shop", "OPEN shop", "RESULTS", "CLEAR")
    fresh = Operator()
    assert len(qas.image()) == len(fresh.image())
    assert qas.areas[NETWORK].used() == fresh.areas[NETWORK].used()
