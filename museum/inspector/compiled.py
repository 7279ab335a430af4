"""Summaries of the compiler's records, which know elements and values by number. Names come from the network."""

from collections.abc import Callable
from typing import Any

from emulator.layout import Record
from emulator.memory import CoreError
from museum.inspector.atlas import Atlas
from qas_core.areas import ARITHMETIC
from qas_core.definition.flat import Part
from qas_core.documentation.phrases import number_text
from qas_core.generation.network import tail_text
from qas_core.solution.vectors import Probability
from qas_core.structures.arithmetic import CONSTANT, OPERATIONS, PARAMETER, ArithmeticLine, ArithmeticTable
from qas_core.structures.events import COMPLETED, DROPPED, INNER_PORT, LOST, EventBlock, IncrementBlock, TallyBlock
from qas_core.structures.network import ElementBlock, ParameterBlock
from qas_core.structures.outline import BlockLine, IndexingLine, ValueLine
from qas_core.structures.pieces import LAPSE, OpenPort, StateVariable, TypeBlock
from qas_core.structures.sets import RectangleBlock
from qas_core.structures.text import load_text
from qas_core.structures.working import WorkingConnection, WorkingElement

_COUNTED = {COMPLETED: "completions", DROPPED: "tasks dropped", LOST: "tasks lost"}


def _part(atlas: Atlas, index: int) -> Part:
    if atlas.flat is None or index >= len(atlas.flat.parts):
        raise CoreError(f"the network has no part {index}")
    return atlas.flat.parts[index]


def _nth(names: list[str] | tuple[str, ...], index: int) -> str:
    return names[index] if index < len(names) else str(index)


def _port_name(part: Part, port: int) -> str:
    return f"{part.name}.{_nth([each.name for each in part.ports], port)}"


def _variable(atlas: Atlas, variable: StateVariable) -> str:
    part = _part(atlas, variable.part)
    return f"{part.name}.{_nth(part.variables, variable.place)}" if len(part.variables) > 1 else part.name


def _type(atlas: Atlas, block: TypeBlock) -> str:
    variables = block.targets(TypeBlock.variables)[: block.dimension]
    return " × ".join(_variable(atlas, StateVariable(each.memory, each.address)) for each in variables)


def _working_element(atlas: Atlas, element: WorkingElement) -> str:
    if element.literal:
        return _type(atlas, TypeBlock(element.memory, element.literal))
    part = _part(atlas, element.part)
    return f"{part.type_name} {part.name}"


def _open_port(atlas: Atlas, port: OpenPort) -> str:
    part = _part(atlas, port.part)
    return f"what {part.name} cannot pass on" if port.port == LAPSE else _port_name(part, port.port)


def _tally(atlas: Atlas, tally: TallyBlock) -> str:
    part = _part(atlas, tally.part)
    if tally.counted in _COUNTED:
        return f"{part.name}'s {_COUNTED[tally.counted]}"
    return _port_name(part, tally.counted & ~INNER_PORT)


def _rectangle(_: Atlas, rectangle: RectangleBlock) -> str:
    bounds = rectangle.tail_bytes()
    pairs = zip(bounds[::2], bounds[1::2], strict=True)
    return " × ".join(f"{low}..{high}" if low != high else str(low) for low, high in pairs)


def _increment(_: Atlas, increment: Record) -> str:
    changes = (byte - 256 * (byte > 127) for byte in increment.tail_bytes())
    return f"({', '.join(f'{change:+}' if change else '0' for change in changes)})"


def _event(atlas: Atlas, event: EventBlock) -> str:
    change = "".join(f"g = {_increment(atlas, increment)}" for increment in event.targets(EventBlock.increment))
    line = _line(atlas, event.weight)
    return f"{change} at {_cell_name(atlas, line.left)}" if line and line.operation == PARAMETER else change


def _line(atlas: Atlas, number: int) -> ArithmeticLine | None:
    table = atlas.areas[ARITHMETIC].root(ArithmeticTable) if ARITHMETIC in atlas.areas else None
    if table is None or number >= table.line_count:
        return None
    return ArithmeticLine(atlas.memory, table.lines + number * ArithmeticLine.size)


def _cell_name(atlas: Atlas, cell: int) -> str:
    """`cpu.rate`, or the address of a value that has no name, such as a branch's odds."""
    block = atlas.block_at(cell)
    owner = atlas.block_at(block.owner) if block else None
    if block and owner and isinstance(block.record, ParameterBlock) and isinstance(owner.record, ElementBlock):
        return f"{load_text(atlas.memory, owner.record.name)}.{tail_text(block.record)}"
    return f"the value at {cell:06X}"


def _arithmetic(atlas: Atlas, line: ArithmeticLine) -> str:
    if line.operation == CONSTANT:
        return number_text(line.value)
    if line.operation == PARAMETER:
        return _cell_name(atlas, line.left)
    return f"line {line.left} {_nth(OPERATIONS, line.operation)} line {line.right}"


COMPILED_SUMMARIES: dict[type[Record], Callable[[Atlas, Any], str]] = {
    WorkingElement: _working_element,
    WorkingConnection: lambda atlas, connection: _nth(atlas.turns, connection.turn),
    TypeBlock: _type,
    StateVariable: _variable,
    OpenPort: _open_port,
    TallyBlock: _tally,
    RectangleBlock: _rectangle,
    IncrementBlock: _increment,
    EventBlock: _event,
    ArithmeticLine: _arithmetic,
    ValueLine: lambda _, line: f"{line.value:.6g}",
    BlockLine: lambda _, line: f"row {line.first_row}, offset {line.offset - 65536 * (line.offset > 32767):+}",
    IndexingLine: lambda _, line: f"{line.repeats or 256} times, {line.step} apart",
    Probability: lambda _, probability: f"{probability.value:.6g}",
}
