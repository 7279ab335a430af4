"""The compiler (TR-14 section 5): collect, absorb, consolidate and trim, until no connection is left.

Each step loads its operands from the working network area and stores its result there, so the compiler can stop after
any step and go on from a saved image.
"""

from collections.abc import Iterator

from emulator.areas import AreaFull, Areas
from qas_core.areas import ARITHMETIC, COMPILED, STATE_MAPPING, TRANSITION_MATRIX, WORKING_NETWORK
from qas_core.compilation.absorb import Absorbed, absorb
from qas_core.compilation.census import Census
from qas_core.compilation.collect import collect
from qas_core.compilation.composition import Algebra
from qas_core.compilation.consolidate import consolidate
from qas_core.compilation.faults import refusal
from qas_core.compilation.matrix import build_matrix
from qas_core.compilation.plan import Turn, plan
from qas_core.compilation.reach import reach
from qas_core.compilation.refresh import shape
from qas_core.compilation.trim import trim
from qas_core.compilation.types import literal_type
from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Refusal
from qas_core.steps import Progress
from qas_core.structures.arithmetic import Arithmetic, ArithmeticTable
from qas_core.structures.states import StateTable, store_states
from qas_core.structures.working import STEPS, WorkingElement, WorkingNetwork, Workspace

STEP_NAMES = ("copy", *STEPS, "reach", "outline")
_DOING = ("collected the associates of", "absorbed", "consolidated the events of", "trimmed the states after")


def compile_steps(areas: Areas, network: FlatNetwork) -> Iterator[Progress]:
    """Carry on from what is in core. After a refusal, nothing compiled is left there."""
    try:
        yield from _steps(areas, network)
    except (Refusal, AreaFull):
        areas.release(*COMPILED)
        raise


def _steps(areas: Areas, network: FlatNetwork) -> Iterator[Progress]:
    if TRANSITION_MATRIX in areas:
        return
    if STATE_MAPPING not in areas:
        turns = plan(network)
        if WORKING_NETWORK not in areas:
            _copy(areas, network, len(turns))
            yield Progress(0, "copied the network to the working area", "copy")
        compiler = _Compiler(areas, network)
        while compiler.workspace.connections:
            number, step = compiler.workspace.connections.first().turn, compiler.workspace.root.next_step
            compiler.step(turns[number])
            percent = 70 * (len(STEPS) * number + step + 1) // (len(STEPS) * len(turns))
            yield Progress(percent, f"{_DOING[step]} {turns[number].describe(network)}", STEPS[step])
        if len(elements := list(compiler.workspace.elements)) > 1 or not elements[0].literal:
            compiler.collect(elements)
            yield Progress(70, "collected the separate pieces", "collect")
        (element,) = compiler.workspace.elements
        store_states(areas, reach(compiler.workspace.load(element), network), compiler.workspace.root.shape)
        count = areas[STATE_MAPPING].root(StateTable).state_count
        yield Progress(85, f"found the {count} states that the start can reach", "reach")
    areas.release(WORKING_NETWORK)
    build_matrix(areas, Arithmetic(areas[ARITHMETIC]))
    yield Progress(100, "built the matrix outline", "outline")


def _copy(areas: Areas, network: FlatNetwork, turns: int) -> None:
    if not network.parts:
        raise Refusal("the network has no elements; add some, and connect them")
    numbers: dict[str, int] = {}
    types = [numbers.setdefault(part.type_name, min(255, len(numbers) + 1)) for part in network.parts]
    areas.acquire(ARITHMETIC, ArithmeticTable)
    workspace = Workspace(areas.acquire(WORKING_NETWORK, WorkingNetwork))
    workspace.fill(types, turns)
    workspace.root.shape = shape(network)


class _Compiler:
    def __init__(self, areas: Areas, network: FlatNetwork) -> None:
        self.workspace = Workspace(areas[WORKING_NETWORK])
        self._network = network
        self._census = Census(network)
        self._arithmetic = Arithmetic(areas[ARITHMETIC])

    def step(self, turn: Turn) -> None:
        root = self.workspace.root
        name, associates = STEPS[root.next_step], self.workspace.holders(turn.associates)
        algebra = Algebra(self._arithmetic, root.effort)
        if name == "collect":
            self.collect(associates)
        elif name == "absorb":
            self._absorb(associates[0], turn, algebra)
        elif name == "consolidate":
            self._consolidate(associates[0], algebra)
        else:
            self._trim(associates[0])
        self._arithmetic.store()
        root.effort, root.next_step = algebra.effort, (root.next_step + 1) % len(STEPS)

    def collect(self, associates: list[WorkingElement]) -> None:
        if len(associates) == 1 and associates[0].literal:
            return
        pieces = [
            self.workspace.take(element)
            if element.literal
            else literal_type(element.part, self._network.parts[element.part], self._arithmetic)
            for element in associates
        ]
        self.workspace.merge(associates[0], associates[1:])
        self.workspace.put(associates[0], collect(pieces, self._census, self._arithmetic))
        self._arithmetic.store()

    def _absorb(self, element: WorkingElement, turn: Turn, algebra: Algebra) -> None:
        piece = self.workspace.take(element)
        absorbed = absorb(piece, turn, self._network, self._census.limit(piece.variables), algebra)
        self.workspace.put(element, absorbed.piece)
        self.workspace.put_spontaneous(absorbed.spontaneous, absorbed.no_event)

    def _consolidate(self, element: WorkingElement, algebra: Algebra) -> None:
        piece = self.workspace.take(element)
        absorbed = Absorbed(piece, *self.workspace.spontaneous(len(piece.variables), destroy=True))
        piece = consolidate(absorbed, self._census.limit(piece.variables), algebra)
        for event in piece.start:
            if event.fault:
                raise refusal(event, self._network)
        self.workspace.put(element, piece)

    def _trim(self, element: WorkingElement) -> None:
        piece = self.workspace.load(element)
        trimmed = trim(piece, self._census.limit(piece.variables))
        if trimmed is not piece:
            self.workspace.take(element)
            self.workspace.put(element, trimmed)
        connection = self.workspace.connections.first()
        self.workspace.connections.extract(connection)
        self.workspace.area.destroy(connection)
