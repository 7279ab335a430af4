"""The compiler (TR-14 section 5): collect, absorb, consolidate and trim, until no connection is left.

Each step loads its operands from the working network area and stores its result there, so the compiler can stop after
any step and go on from a saved image.
"""

from collections.abc import Callable, Iterator

from emulator.areas import AreaFull, Areas
from qas_core.areas import ARITHMETIC, COMPILED, STATE_MAPPING, TRANSITION_MATRIX, WORKING_NETWORK
from qas_core.compilation.absorb import Absorbed, absorb
from qas_core.compilation.collect import collect
from qas_core.compilation.composition import Algebra
from qas_core.compilation.consolidate import consolidate
from qas_core.compilation.faults import FaultReached, refusal
from qas_core.compilation.limits import UNAIDED_PARTS, ScoutNeeded
from qas_core.compilation.matrix import build_matrix
from qas_core.compilation.plan import Turn, check_dimensions, plan
from qas_core.compilation.reach import reach
from qas_core.compilation.refresh import shape
from qas_core.compilation.scout import Scout
from qas_core.compilation.sieves import sieve_at
from qas_core.compilation.trim import trim
from qas_core.compilation.types import literal_type
from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Refusal
from qas_core.steps import Progress
from qas_core.structures.arithmetic import Arithmetic, ArithmeticTable
from qas_core.structures.states import StateTable, store_states
from qas_core.structures.working import SCOUT_GAVE_UP, SCOUTED, STEPS, WorkingElement, WorkingNetwork, Workspace

STEP_NAMES = ("copy", *STEPS, "reach", "outline")
_DOING = ("collected the associates of", "absorbed", "consolidated the events of", "trimmed the states after")


def compile_steps(areas: Areas, network: FlatNetwork) -> Iterator[Progress]:
    """Carry on from what is in core. After a refusal, nothing compiled is left there."""
    try:
        yield from _steps(areas, network)
    except FaultReached as fault:
        areas.release(*COMPILED)
        raise refusal(fault.event, network) from None
    except (Refusal, AreaFull):
        areas.release(*COMPILED)
        raise


def _steps(areas: Areas, network: FlatNetwork) -> Iterator[Progress]:
    if TRANSITION_MATRIX in areas:
        return
    if STATE_MAPPING not in areas:
        turns = plan(network)
        if WORKING_NETWORK not in areas:
            check_dimensions(network, turns)
            _copy(areas, network, len(turns))
            yield Progress(0, "copied the network to the working area", "copy")
        yield from _Compiler(areas, network, turns).run()
        workspace = Workspace(areas[WORKING_NETWORK])
        (element,) = workspace.elements
        store_states(areas, reach(workspace.load(element)), workspace.root.shape)
        count = areas[STATE_MAPPING].root(StateTable).state_count
        yield Progress(85, f"found the {count} states that the start can reach", "reach")
    areas.release(WORKING_NETWORK)
    build_matrix(areas, Arithmetic(areas[ARITHMETIC]))
    yield Progress(100, "built the matrix outline", "outline")


def _copy(areas: Areas, network: FlatNetwork, turns: int) -> None:
    if not network.parts:
        raise Refusal("the network has no elements. Add some, and connect them.")
    numbers: dict[str, int] = {}
    types = [numbers.setdefault(part.type_name, min(255, len(numbers) + 1)) for part in network.parts]
    areas.acquire(ARITHMETIC, ArithmeticTable)
    workspace = Workspace(areas.acquire(WORKING_NETWORK, WorkingNetwork))
    workspace.fill(types, turns)
    workspace.root.shape = shape(network)
    if sum(part.states.size > 1 for part in network.parts) > UNAIDED_PARTS:
        workspace.root.scouted = SCOUTED


class _Compiler:
    def __init__(self, areas: Areas, network: FlatNetwork, turns: list[Turn]) -> None:
        self._workspace = Workspace(areas[WORKING_NETWORK])
        self._network, self._turns = network, turns
        self._arithmetic = Arithmetic(areas[ARITHMETIC])
        self._scout: Scout | None = None

    def run(self) -> Iterator[Progress]:
        workspace, root = self._workspace, self._workspace.root
        while workspace.connections:
            number, step = workspace.connections.first().turn, root.next_step
            turn = self._turns[number]
            percent = 70 * (len(STEPS) * number + step + 1) // (len(STEPS) * len(self._turns))
            action = (self._collect, self._absorb, self._consolidate, self._trim)[step]
            yield from self._do(action, workspace.holders(turn.associates), percent)
            root.next_step = (step + 1) % len(STEPS)
            yield Progress(percent, f"{_DOING[step]} {turn.describe(self._network)}", STEPS[step])
        if len(elements := list(workspace.elements)) > 1 or not elements[0].literal:
            # No more events are to be formed, so the scout would have nothing to prune.
            workspace.forget()
            self._collect(elements, Algebra(self._arithmetic, scouted=True))
            self._arithmetic.store()
            yield Progress(70, "collected the separate pieces", "collect")

    def _do(
        self, action: Callable[[list[WorkingElement], Algebra], None], associates: list[WorkingElement], percent: int
    ) -> Iterator[Progress]:
        """An action changes core only once it has its whole result, so it can be tried again with the scout's help."""
        while True:
            if self._workspace.root.scouted == SCOUTED and not self._scout:
                scout = Scout(self._network, self._turns)
                for found in scout.explore():
                    yield Progress(percent, f"scouting ahead: {found} states so far")
                if scout.finished:
                    self._scout = scout
                else:
                    self._workspace.root.scouted = SCOUT_GAVE_UP
            self._workspace.forget()
            try:
                action(associates, Algebra(self._arithmetic, scouted=bool(self._workspace.root.scouted)))
            except ScoutNeeded:
                self._workspace.root.scouted = SCOUTED
            else:
                self._arithmetic.store()
                return

    def _collect(self, associates: list[WorkingElement], algebra: Algebra) -> None:
        if len(associates) == 1 and associates[0].literal:
            return
        pieces = [
            self._workspace.load(element)
            if element.literal
            else literal_type(element.part, self._network.parts[element.part], self._arithmetic)
            for element in associates
        ]
        self._workspace.put(associates[0], collect(pieces, algebra))
        self._workspace.merge(associates[0], associates[1:])

    def _absorb(self, associates: list[WorkingElement], algebra: Algebra) -> None:
        number, piece = self._workspace.connections.first().turn, self._workspace.load(associates[0])
        sieve = sieve_at(number, piece, self._scout)
        absorbed = absorb(piece, self._turns[number], self._network, self._scout, sieve, algebra)
        self._workspace.put(associates[0], absorbed.piece)
        self._workspace.put_spontaneous(absorbed.spontaneous, absorbed.no_event)

    def _consolidate(self, associates: list[WorkingElement], algebra: Algebra) -> None:
        piece = self._workspace.load(associates[0])
        piece = consolidate(Absorbed(piece, *self._workspace.spontaneous(len(piece.variables))), self._scout, algebra)
        for event in piece.start:
            if event.fault:
                raise FaultReached(event)
        self._workspace.put(associates[0], piece)
        self._workspace.clear_spontaneous()

    def _trim(self, associates: list[WorkingElement], _: Algebra) -> None:
        # What trimming would find, the scout has found already.
        if not self._scout and (trimmed := trim(self._workspace.load(associates[0]))):
            self._workspace.put(associates[0], trimmed)
        connection = self._workspace.connections.first()
        self._workspace.connections.extract(connection)
        self._workspace.area.destroy(connection)
