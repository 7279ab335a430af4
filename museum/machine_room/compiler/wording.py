"""Stages and events in plain words."""

from museum.machine_room.compiler.plane import AUTOEVENT, SPONTANEOUS, Arrows, Plane
from museum.machine_room.compiler.stages import Compilation, Stage
from museum.machine_room.fittings import counted
from museum.tracing.notation import variable_name
from qas_core.structures.pieces import LAPSE, Variable
from qas_core.structures.rectangles import RectangleSet

_STEPS = {
    "collect": "The elements that the connection joins become one. Its states are every combination of theirs.",
    "absorb": "In the red states a task would pass at once, so the network can never rest there. They are forbidden. "
    "The amber arrows show where each one leads.",
    "consolidate": "The forbidden states are cut away. An event that ended in one now carries straight on to where "
    "that state led.",
    "trim": "No event leads to the red states, so they are trimmed away.",
    "reach": "The start can never reach the red states, so they go too. This step is a modern aid.",
    "outline": "One element is left, with no ports. Its states are numbered, rectangle by rectangle, and each arrow "
    "becomes an entry of the matrix.",
}
_WITH_NOTHING_CUT = {
    "absorb": "The states in which a task would pass at once are forbidden. Here there are none.",
    "trim": "States that no event leads to are trimmed away. This time none is.",
    "reach": "The start can reach every state that is left, so all are kept. This check is a modern aid.",
}
_VALUES = {
    ("queue", "count"): "tasks waiting",
    ("server", "stage"): "0 idle, 1 busy, 2 holding a finished task",
    ("server", "phase"): "phases done",
    ("arrival", "offering"): "1 while it offers a task",
    ("pool", "busy"): "servers at work",
    ("pool", "held"): "servers holding a finished task",
}
_PIECES = "The pieces that no connection joins become one element. Its states are every combination of theirs."
_IN_PART = " A cell stands for several states, and is half red where only some go."
_SCOUTED = " The set has grown too ragged to keep exactly, so it may hold extra states until the end."


def heading(compilation: Compilation, stage: Stage) -> str:
    turns = compilation.turns
    if stage.turn >= len(turns):
        return "The whole network"
    return f"Connection {stage.turn + 1} of {len(turns)}: {turns[stage.turn].describe(compilation.network)}".replace(
        "->", "→"
    )


def explanation(plane: Plane) -> str:
    compilation, stage = plane.compilation, plane.stage
    if compilation.refusal and stage is compilation.stages[-1]:
        return f"The compiler can go no further. {compilation.refusal}"
    if stage.step == "collect" and stage.turn >= len(compilation.turns):
        return _PIECES
    words = _STEPS[stage.step]
    if not stage.cut and not stage.spontaneous:
        words = _WITH_NOTHING_CUT.get(stage.step, words)
    return words + _IN_PART * bool((plane.kept & plane.cut).any()) + _SCOUTED * stage.scouted


def axis_title(compilation: Compilation, variable: Variable) -> str:
    part = compilation.network.parts[variable.part]
    name = part.variables[variable.place]
    return f"{part.name}: {_VALUES.get((part.type_name, name), name) if variable.top else 'only one state'}"


def figures(stage: Stage) -> str:
    size = f"{counted(stage.states, 'state')} in {counted(len(stage.piece.states), 'rectangle')}"
    return f"{size}, {counted(stage.cut, 'state')} cut" if stage.cut else size


def event_words(compilation: Compilation, stage: Stage, arrows: Arrows) -> str:
    network, event = compilation.network, arrows.event
    weight = compilation.values[event.weight]
    if arrows.kind == AUTOEVENT:
        cause = f"At rate {weight:.4g}"
    elif arrows.port is None or arrows.kind == SPONTANEOUS:
        cause = "At once"
    else:
        part, port = network.parts[arrows.port[0]], arrows.port[1]
        cause = f"If {part.name} is blocked" if port == LAPSE else f"A task at {part.name}.{part.ports[port].name}"
    odds = f" (odds {weight:.4g})" if arrows.kind != AUTOEVENT and weight != 1 else ""
    return f"{cause}{odds}: {change_words(compilation, stage, event.increment.tolist())}"


def change_words(compilation: Compilation, stage: Stage, increment: list[int]) -> str:
    changes = zip(stage.piece.variables, increment, strict=True)
    named = [f"{variable_name(variable, compilation.network)} {change:+}" for variable, change in changes if change]
    return ", ".join(named) or "no change"


def rectangle_words(states: RectangleSet, row: int) -> str:
    bounds = zip(states.low[row].tolist(), states.high[row].tolist(), strict=True)
    return " × ".join(f"{low}..{high}" if low < high else str(low) for low, high in bounds)
