"""The compiled areas must agree with the network and each other. These checks presume that pointers are sound."""

from collections.abc import Iterator

import numpy as np

from emulator.areas import Areas
from emulator.memory import CoreError
from qas_core.areas import (
    ARITHMETIC,
    RESULTS_MATRIX,
    STATE_MAPPING,
    STATE_PROBABILITY,
    TRANSITION_MATRIX,
    WORKING_NETWORK,
    WORKING_PROBABILITY,
)
from qas_core.audit.blocks import Finding
from qas_core.generation.loading import load_description
from qas_core.solution.vectors import ProbabilityHeader, load_vector
from qas_core.structures.arithmetic import OPERATIONS, PARAMETER, ArithmeticLine, ArithmeticTable
from qas_core.structures.matrix import read_chain
from qas_core.structures.states import StateSpace, StateTable
from qas_core.supervisor.listing import all_settings

# What each area is made from, and so cannot be without (TR-14 table 9.1).
NEEDS = {
    WORKING_NETWORK: ARITHMETIC,
    STATE_MAPPING: ARITHMETIC,
    TRANSITION_MATRIX: STATE_MAPPING,
    RESULTS_MATRIX: TRANSITION_MATRIX,
    STATE_PROBABILITY: TRANSITION_MATRIX,
    WORKING_PROBABILITY: STATE_PROBABILITY,
}


def check_arithmetic(areas: Areas) -> Iterator[Finding]:
    table = areas[ARITHMETIC].root(ArithmeticTable)
    data = areas.memory.read(table.lines, table.line_count * ArithmeticLine.size)
    rows = np.frombuffer(data, np.uint8).reshape(-1, ArithmeticLine.size)
    operation, left, right = (ArithmeticLine.column(rows, name) for name in ("operation", "left", "right"))
    cells = [setting.cell for setting in all_settings(load_description(areas))]
    for wrong, text in (
        (operation >= len(OPERATIONS), "this line's operation has no meaning"),
        ((operation == PARAMETER) & ~np.isin(left, cells), "this line leads to no parameter's value"),
        ((operation > PARAMETER) & (np.maximum(left, right) >= np.arange(len(rows))), "this line needs a later one"),
    ):
        yield table.lines + ArithmeticLine.size * int(wrong.argmax() if len(rows) else 0), not wrong.any(), text


def check_states(areas: Areas) -> Iterator[Finding]:
    table = areas[STATE_MAPPING].root(StateTable)
    if not table.network or not table.mapping:
        raise CoreError("there is no state set or no mapping")
    rectangles = StateSpace(areas).piece.states
    count = int((rectangles.high - rectangles.low + 1).prod(1, np.int64).sum())
    yield table.address, table.state_count == count, "the count of states does not match the state set"


def check_matrix(areas: Areas) -> Iterator[Finding]:
    size = read_chain(areas).size
    yield areas[TRANSITION_MATRIX].entry.root, size == _state_count(areas), "it has not one row for each state"


def check_probabilities(areas: Areas) -> Iterator[Finding]:
    header = areas[STATE_PROBABILITY].root(ProbabilityHeader)
    yield header.address, header.states == _state_count(areas), "it has not one probability for each state"
    vector = load_vector(areas.memory, header.vector, header.states)
    if header.condition:
        sound = bool((vector >= 0).all() and abs(vector.sum() - 1) < 1e-6)
        yield header.vector, sound, "these are not probabilities that sum to 1"


def _state_count(areas: Areas) -> int:
    return areas[STATE_MAPPING].root(StateTable).state_count
