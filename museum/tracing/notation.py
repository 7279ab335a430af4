"""Sets and events as TR-14 section 4 writes them, with `*` for a variable that may have any value."""

from collections.abc import Sequence

from qas_core.definition.flat import FlatNetwork
from qas_core.structures.events import FAULTS, Event
from qas_core.structures.pieces import LAPSE, Piece, PortName, Variable
from qas_core.structures.rectangles import Bounds, RectangleSet


def variable_name(variable: Variable, network: FlatNetwork) -> str:
    """An element's name alone, unless more than one of its variables varies."""
    part = network.parts[variable.part]
    several = sum(length > 1 for length in part.states.shape) > 1
    return f"{part.name}.{part.variables[variable.place]}" if several else part.name


def variables_text(piece: Piece, network: FlatNetwork) -> str:
    return tuple_text([variable_name(variable, network) for variable in piece.variables], always=True)


def port_name(port: PortName, network: FlatNetwork) -> str:
    part = network.parts[port[0]]
    return f"{part.name}, when nothing can move" if port[1] == LAPSE else f"{part.name}.{part.ports[port[1]].name}"


def tuple_text(members: Sequence[str], always: bool = False) -> str:
    """TR-14 writes a 1-tuple without brackets."""
    return members[0] if len(members) == 1 and not always else f"⟨{', '.join(members)}⟩"


def set_text(states: RectangleSet, tops: Bounds | None = None, most: int | None = None) -> str:
    """The first `most` rectangles. With `tops`, a variable that is left free is written `*`."""
    shown = states[:most]
    free = [None] * states.dimension if tops is None else tops.tolist()
    texts = [
        tuple_text([_span(*bounds) for bounds in zip(low, high, free, strict=True)])
        for low, high in zip(shown.low.tolist(), shown.high.tolist(), strict=True)
    ]
    more = [f"and {len(states) - len(shown):,} more"] if len(shown) < len(states) else []
    return "{" + ", ".join(texts + more) + "}"


def event_text(event: Event, tops: Bounds, weight: float, most: int | None = None) -> str:
    """⟨b, g, μ⟩ of eq. 4.1."""
    where = set_text(event.where, tops, most)
    if event.fault:
        return f"in {where}, {FAULTS[event.fault]}"
    increment = tuple_text([f"{step:+}" if step else "0" for step in event.increment.tolist()])
    return f"⟨{where}, {increment}, {weight:.6g}⟩"


def size_text(states: RectangleSet) -> str:
    return f"{counted(states.cardinality(), 'state')} in {counted(len(states), 'rectangle')}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _span(low: int, high: int, top: int | None) -> str:
    return str(low) if low == high else "*" if (low, high) == (0, top) else f"{low}..{high}"
