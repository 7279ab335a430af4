"""Every command of TR-14 table 9.1 acquires and clears the areas that the table lists. 9.3 spares some."""

import pytest

from qas_core.areas import (
    ARITHMETIC,
    NETWORK,
    RESULTS_MATRIX,
    STATE_MAPPING,
    STATE_PROBABILITY,
    SUPERVISOR,
    TRANSITION_MATRIX,
    WORKING_NETWORK,
    WORKING_PROBABILITY,
)
from qas_core.audit.roots import ROOTS
from tests.qas_core.supervisor.operating import SINGLE_SERVER, Operator, mean_waiting

DRAWN = {SUPERVISOR, NETWORK}
COMPILED = DRAWN | {TRANSITION_MATRIX, STATE_MAPPING, ARITHMETIC}
SOLVED = COMPILED | {STATE_PROBABILITY, RESULTS_MATRIX}
# An element with no ports can be destroyed while the network is still compiled.
LONER = ("DEFINE type clock", "DEFINE state s 0..0", "DEFINE end", "CREATE 7 clock")


@pytest.fixture(scope="module")
def solved_core():
    return Operator(*SINGLE_SERVER, *LONER, "RESULTS").memory


@pytest.mark.parametrize(
    ("command", "left"),
    [
        ("CREATE 8 exit", DRAWN),
        ("ASSIGN 3 size=4", DRAWN),
        ("ASSIGN 3 tasks=1", DRAWN),
        ("ASSIGN 4 rate=0", DRAWN),
        ("DISCONNECT 4", DRAWN),
        ("DISCONNECT 3.out", DRAWN),
        ("DESTROY 7", DRAWN),
        ("ALTER 2 overflow 2 -> 3, 6, 5", DRAWN),
        ("CLEAR", DRAWN),
        ("OPEN single-server", DRAWN),
        ("RESULT rate 4", SOLVED - {RESULTS_MATRIX}),
        ("UNRESULT expectation 3", SOLVED - {RESULTS_MATRIX}),
        ("UNRESULT 3", SOLVED - {RESULTS_MATRIX}),
        ("UNRESULT", SOLVED - {RESULTS_MATRIX}),
        ("ASSIGN 4 rate=2", SOLVED - {STATE_PROBABILITY}),
        ("PARAM lambda = 2", SOLVED - {STATE_PROBABILITY}),
        *((command, SOLVED) for command in ("RENAME 3 lobby", "MOVE 3 1,2", "TITLE Shop", "PARAM unused = 1")),
        *((command, SOLVED) for command in ("COMPILE", "SAVE shop", "LIST", "RUN 5", "CANCEL", "DESTROY 3", "?")),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_a_command_leaves_of_a_solved_network(solved_core, command, left):
    qas = Operator(memory=solved_core.copy())
    assert qas.names() == SOLVED
    qas.send(command)
    assert qas.names() == left


def test_connect_clears_what_it_finds():
    """A network that has compiled has no free port, so the areas are planted."""
    qas = Operator(*SINGLE_SERVER, "DISCONNECT 4")
    for name in SOLVED - DRAWN:
        qas.areas.acquire(name, ROOTS[name])
    qas.do("CONNECT 4 connect 4 -> 6")
    assert qas.names() == DRAWN


@pytest.mark.parametrize(
    ("command", "passing", "left"),
    [
        ("COMPILE", {WORKING_NETWORK}, COMPILED),
        ("SOLVE METHOD=1969", {WORKING_NETWORK, WORKING_PROBABILITY}, COMPILED | {STATE_PROBABILITY}),
        ("PREPARE", {WORKING_NETWORK}, COMPILED | {RESULTS_MATRIX}),
        ("RESULTS", {WORKING_NETWORK}, SOLVED),
    ],
)
def test_what_a_command_acquires(command, passing, left):
    qas, seen = Operator(*SINGLE_SERVER), set()
    qas.submit(command)
    while qas.supervisor.busy:
        qas.step()
        seen |= qas.names()
    assert (seen - left, qas.names()) == (passing, left)
    assert qas.answers() == pytest.approx([mean_waiting(0.8)])


def test_probabilities_after_an_edit_are_those_of_the_altered_network():
    """The example of TR-14 9.1."""
    assert Operator(*SINGLE_SERVER, "COMPILE", "ASSIGN 3 size=9", "SOLVE").answers() == pytest.approx(
        [mean_waiting(0.8, 9)]
    )


def test_a_refused_compilation_leaves_only_the_drawing():
    qas = Operator("CREATE 1 source", "CREATE 2 exit", "CONNECT 1 connect 1 -> 2")
    assert "ERROR 1,2" in qas.refuse("RESULTS")
    assert qas.names() == DRAWN
