"""Evaluation without compiling (TR-14 9.3): a new rate or new odds change only the outline's value-lines."""

from emulator.areas import Areas
from qas_core.areas import (
    ARITHMETIC,
    COMPILED,
    RESULTS_MATRIX,
    SOLVED,
    STATE_MAPPING,
    TRANSITION_MATRIX,
    WORKING_NETWORK,
)
from qas_core.compilation.matrix import check_range
from qas_core.definition.flat import FlatNetwork
from qas_core.definition.flatten import structure_key
from qas_core.errors import Refusal
from qas_core.results.matrix import ResultsTable
from qas_core.structures.arithmetic import Arithmetic
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.outline import OutlineBlock, revalue, value_lines
from qas_core.structures.states import StateTable
from qas_core.structures.working import WorkingNetwork


def refresh(areas: Areas, network: FlatNetwork) -> bool:
    """Make the compiled areas agree with the network, or clear them (TR-14 9.1). True if anything changed."""
    if STATE_MAPPING in areas:
        compiled_shape = areas[STATE_MAPPING].root(StateTable).shape
    elif WORKING_NETWORK in areas:
        compiled_shape = areas[WORKING_NETWORK].root(WorkingNetwork).shape
    else:
        return False
    if compiled_shape != shape(network):
        areas.release(*COMPILED)
        return True
    try:
        return TRANSITION_MATRIX in areas and _evaluate(areas)
    except Refusal:
        areas.release(*COMPILED)  # the next compilation meets the same fault, and reports it
        return True


def shape(network: FlatNetwork) -> int:
    """A digest of all that the compiler looks at: everything but the values of rates and odds that are not zero."""
    return int.from_bytes(structure_key(network)[:8])


def _evaluate(areas: Areas) -> bool:
    arithmetic = Arithmetic(areas[ARITHMETIC])
    values = arithmetic.evaluate()
    arithmetic.store(evaluated=True)
    table = areas[TRANSITION_MATRIX].root(MatrixTable)
    moves = OutlineBlock(areas.memory, table.outline)
    check_range(values[value_lines(moves)])
    changed = revalue(moves, values) | revalue(OutlineBlock(areas.memory, table.start), values)
    if RESULTS_MATRIX in areas:
        revalue(OutlineBlock(areas.memory, areas[RESULTS_MATRIX].root(ResultsTable).outline), values)
    if changed:
        areas.release(*SOLVED)
    return changed
