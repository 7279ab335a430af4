"""A few words that tell one record from others of its kind: `queue line`, `rate = 0.8`, `0..5 × 1`."""

from collections.abc import Callable
from typing import Any

from emulator.areas import AreaEntry, Areas
from emulator.layout import Record
from emulator.memory import CoreError
from qas_core.documentation.phrases import connection_text, number_text, result_text
from qas_core.generation.loading import load_connection, load_specification, type_of
from qas_core.generation.network import Network, tail_text
from qas_core.structures.arithmetic import CONSTANT, OPERATIONS, PARAMETER, ArithmeticLine
from qas_core.structures.events import EventBlock, IncrementBlock
from qas_core.structures.network import (
    ConnectionBlock,
    DefinitionBlock,
    ElementBlock,
    EndBlock,
    ParameterBlock,
    PlaceBlock,
    PortBlock,
    SpecificationBlock,
    StatementBlock,
)
from qas_core.structures.outline import BlockLine, IndexingLine, ValueLine
from qas_core.structures.sets import RectangleBlock
from qas_core.structures.text import TextBlock
from qas_core.supervisor.queue import CommandBlock

LONGEST = 60


def summary(areas: Areas, record: Record) -> str:
    """Empty where the layout's name says all, or where the record is too damaged to say more."""
    describe = _SUMMARIES.get(type(record))
    try:
        return shown(describe(areas, record)) if describe else ""
    except CoreError:
        return ""


def shown(text: str, longest: int = LONGEST) -> str:
    """Text from core, short and harmless to a terminal."""
    clipped = text if len(text) <= longest else text[: longest - 3] + "..."
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in clipped)


def _element(areas: Areas, element: ElementBlock) -> str:
    network = Network(areas)
    return f"{network.name_of(type_of(network, element))} {network.name_of(element)}"


def _port(areas: Areas, port: PortBlock) -> str:
    return f"{Network(areas).name_of(ElementBlock(port.memory, port.element))}.{tail_text(port)}"


def _connection(areas: Areas, connection: ConnectionBlock) -> str:
    network = Network(areas)
    return connection_text(load_connection(network, connection), _namer(network))


def _specification(areas: Areas, specification: SpecificationBlock) -> str:
    network = Network(areas)
    return result_text(load_specification(network, specification), _namer(network))


def _namer(network: Network) -> Callable[[int], str]:
    return lambda number: network.name_of(block) if (block := network.elements.find(number)) else str(number)


def _rectangle(_: Areas, rectangle: RectangleBlock) -> str:
    bounds = rectangle.tail_bytes()
    pairs = zip(bounds[::2], bounds[1::2], strict=True)
    return " × ".join(f"{low}..{high}" if low != high else str(low) for low, high in pairs)


def _increment(_: Areas, increment: IncrementBlock) -> str:
    changes = (byte - 256 * (byte > 127) for byte in increment.tail_bytes())
    return f"({', '.join(f'{change:+}' if change else '0' for change in changes)})"


def _event(areas: Areas, event: EventBlock) -> str:
    return "".join(f"g = {summary(areas, increment)}" for increment in event.targets(EventBlock.increment))


def _arithmetic(_: Areas, line: ArithmeticLine) -> str:
    if line.operation == CONSTANT:
        return number_text(line.value)
    if line.operation == PARAMETER:
        return f"the value at {line.left:06X} = {number_text(line.value)}"
    sign = OPERATIONS[line.operation] if line.operation < len(OPERATIONS) else "?"
    return f"line {line.left} {sign} line {line.right} = {line.value:.6g}"


_SUMMARIES: dict[type[Record], Callable[[Areas, Any], str]] = {
    AreaEntry: lambda _, entry: entry.name,
    TextBlock: lambda _, text: f"'{tail_text(text)}'",
    CommandBlock: lambda _, command: tail_text(command),
    ElementBlock: _element,
    PlaceBlock: lambda _, place: f"{number_text(place.x)},{number_text(place.y)}",
    PortBlock: _port,
    ConnectionBlock: _connection,
    EndBlock: lambda areas, end: _port(areas, PortBlock(end.memory, end.port)),
    ParameterBlock: lambda _, block: f"{tail_text(block)} = {number_text(block.value)}".removeprefix(" = "),
    SpecificationBlock: _specification,
    DefinitionBlock: lambda areas, block: f"type {Network(areas).name_of(block)}",
    StatementBlock: lambda areas, block: Network(areas).text(block.text),
    RectangleBlock: _rectangle,
    IncrementBlock: _increment,
    EventBlock: _event,
    ArithmeticLine: _arithmetic,
    ValueLine: lambda _, line: f"{line.value:.6g}",
    BlockLine: lambda _, line: f"row {line.first_row}, offset {line.offset - 65536 * (line.offset > 32767):+}",
    IndexingLine: lambda _, line: f"{line.repeats or 256} times, {line.step} apart",
}
