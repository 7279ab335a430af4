"""Runs the real compiler, and after each step reads from core what that step changed."""

from collections.abc import Iterator, Sequence

import numpy as np

from emulator.areas import Areas
from emulator.memory import Memory
from museum.tracing.notation import counted, event_text, port_name, set_text, size_text, variables_text
from qas_core.areas import ARITHMETIC, TRANSITION_MATRIX, WORKING_NETWORK
from qas_core.compilation.compiler import compile_steps
from qas_core.compilation.plan import plan
from qas_core.definition.flat import FlatNetwork
from qas_core.structures.arithmetic import Arithmetic
from qas_core.structures.events import Event
from qas_core.structures.matrix import MatrixTable, read_chain
from qas_core.structures.outline import OutlineBlock
from qas_core.structures.pieces import Piece
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.states import StateSpace
from qas_core.structures.working import SCOUTED, Workspace

LEGEND = (
    "S is the state set. An event ⟨b, g, μ⟩ can happen in the states of S that lie in b, adds g to the state, and has",
    "the rate or probability μ. Ξ are the autoevents, Z(p) the exoevents at port p, and Θ the spontaneous events.",
    "* stands for any value. After a step, - marks an event that is gone and + one that is new.",
)
_MAX_PAIRS = 40_000  # beyond so many pairs of rectangles, working out just which states went takes too long


class Trace:
    """`most` limits the rectangles shown of a set, and the events shown of a list."""

    def __init__(self, network: FlatNetwork, most: int | None) -> None:
        self._network, self._most = network, most
        self._areas = Areas(Memory())
        self._turns = plan(network)
        self._turn = 0
        self._scouted = False
        self._piece: Piece | None = None
        self._values = np.zeros(0)

    def lines(self) -> Iterator[str]:
        steps = {
            "collect": self._collect,
            "absorb": self._absorb,
            "consolidate": self._consolidate,
            "trim": self._trim,
            "reach": self._reach,
            "outline": self._outline,
        }
        yield from LEGEND
        for progress in compile_steps(self._areas, self._network):
            if progress.step in steps:
                self._values = Arithmetic(self._areas[ARITHMETIC]).evaluate()
                yield from steps[progress.step]()
                yield from self._scouting()

    def _collect(self) -> Iterator[str]:
        if self._turn < len(self._turns):
            connection = self._turns[self._turn].describe(self._network)
            yield from ("", f"Connection {self._turn + 1} of {len(self._turns)}: {connection}")
        else:
            yield from ("", "The pieces that no connection joins")
        _, piece = self._load()
        yield f"  Collect (5.1): one element, with the state {variables_text(piece, self._network)}"
        yield f"    S = {self._states(piece.states)}"
        for name, events in self._event_sets(piece).items():
            yield from self._listed(name, events, piece)

    def _absorb(self) -> Iterator[str]:
        before, piece = self._load()
        spontaneous, _ = Workspace(self._areas[WORKING_NETWORK]).spontaneous(len(piece.variables))
        yield "  Absorb (5.3)"
        yield from self._listed("Θ", spontaneous, piece)
        yield from self._cut("forbidden", before, piece)

    def _consolidate(self) -> Iterator[str]:
        yield "  Consolidate (5.4)"
        yield from list(self._changes(*self._load())) or ["    no event changes"]

    def _trim(self) -> Iterator[str]:
        before, piece = self._load()
        self._turn += 1
        yield "  Trim (5.5)"
        yield from self._cut("transient", before, piece)
        yield from self._changes(before, piece)

    def _reach(self) -> Iterator[str]:
        assert self._piece is not None
        piece = StateSpace(self._areas).piece
        starts = RectangleSet.stack(event.where for event in piece.start)
        yield from ("", f"The whole network, with the state {variables_text(piece, self._network)}")
        yield f"  Reach from the start, {set_text(starts, most=self._most)} (a modern aid)"
        yield from self._cut("never reached", self._piece, piece, always=True)
        yield from self._listed("Ξ", piece.autoevents, piece)

    def _outline(self) -> Iterator[str]:
        table, chain = self._areas[TRANSITION_MATRIX].root(MatrixTable), read_chain(self._areas)
        lines = counted(OutlineBlock(self._areas.memory, table.outline).line_count, "line")
        yield "  Outline (6.3)"
        yield f"    {counted(len(chain.rates), 'transition')} among {counted(chain.size, 'state')}, in {lines}"

    def _scouting(self) -> Iterator[str]:
        if not self._scouted and WORKING_NETWORK in self._areas:
            self._scouted = Workspace(self._areas[WORKING_NETWORK]).root.scouted == SCOUTED
            if self._scouted:
                yield "    From this step on, events that the start cannot lead to are left out (a modern aid)."

    def _load(self) -> tuple[Piece, Piece]:
        """The element being worked on, as it was before this step and as it is now."""
        workspace = Workspace(self._areas[WORKING_NETWORK])
        (element,) = workspace.holders(self._turns[self._turn].associates if self._turn < len(self._turns) else [0])
        before, self._piece = self._piece, workspace.load(element)
        return before or self._piece, self._piece

    def _states(self, states: RectangleSet) -> str:
        return f"{set_text(states, most=self._most)}: {size_text(states)}"

    def _cut(self, why: str, before: Piece, piece: Piece, always: bool = False) -> Iterator[str]:
        gone = before.states.cardinality() - piece.states.cardinality()
        if gone < 0:
            yield "    S has too many rectangles, and gives way to one that bounds it (a modern aid)"
        elif not gone:
            yield "    no state is cut away"
        elif len(before.states) * len(piece.states) <= _MAX_PAIRS:
            yield f"    {why}: {set_text(before.states - piece.states, most=self._most)}: {counted(gone, 'state')}"
        else:
            yield f"    {why}: {counted(gone, 'state')}"
        if gone or always:
            yield f"    S = {self._states(piece.states)}"

    def _changes(self, before: Piece, piece: Piece) -> Iterator[str]:
        earlier = self._event_sets(before)
        for name, events in self._event_sets(piece).items():
            for sign, changed in (("-", _missing(earlier[name], events)), ("+", _missing(events, earlier[name]))):
                if changed:
                    yield from self._listed(f"{name} {sign}", changed, piece)

    def _event_sets(self, piece: Piece) -> dict[str, list[Event]]:
        ports = {f"Z({port_name(port, self._network)})": events for port, events in piece.exoevents.items()}
        return {"Ξ": piece.autoevents, **ports}

    def _listed(self, name: str, events: Sequence[Event], piece: Piece) -> Iterator[str]:
        tops = piece.tops
        texts = [event_text(event, tops, self._values[event.weight], self._most) for event in events[: self._most]]
        if len(texts) < len(events):
            texts.append(f"and {len(events) - len(texts):,} more")
        for number, text in enumerate(texts or ["none"]):
            yield f"    {' ' * len(name) if number else name} {text}"


def _missing(events: Sequence[Event], others: Sequence[Event]) -> list[Event]:
    """Those of `events` that `others` has no equal of."""

    def key(event: Event) -> object:
        corners = frozenset(map(bytes, np.hstack([event.where.low, event.where.high])))
        return corners, event.increment.tobytes(), event.weight, event.fault

    present = set(map(key, others))
    return [event for event in events if key(event) not in present]
