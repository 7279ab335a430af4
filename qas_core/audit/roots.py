"""The record at the root of each area. Importing this declares every layout that core can hold."""

from emulator.layout import Record
from qas_core import areas
from qas_core.results.matrix import ResultsTable
from qas_core.solution.vectors import ProbabilityHeader, WorkingHeader
from qas_core.structures.arithmetic import ArithmeticTable
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.network import SymbolTable
from qas_core.structures.program import ProgramTable
from qas_core.structures.states import StateTable
from qas_core.structures.working import WorkingNetwork
from qas_core.supervisor.queue import SupervisorTable

ROOTS: dict[str, type[Record]] = {
    areas.SUPERVISOR: SupervisorTable,
    areas.NETWORK: SymbolTable,
    areas.WORKING_NETWORK: WorkingNetwork,
    areas.ARITHMETIC: ArithmeticTable,
    areas.STATE_MAPPING: StateTable,
    areas.TRANSITION_MATRIX: MatrixTable,
    areas.STATE_PROBABILITY: ProbabilityHeader,
    areas.WORKING_PROBABILITY: WorkingHeader,
    areas.RESULTS_MATRIX: ResultsTable,
    areas.PROGRAM: ProgramTable,
}
