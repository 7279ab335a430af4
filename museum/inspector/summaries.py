"""A few words that tell one record from others of its kind: `queue line`, `rate = 0.8`, `0..5 × 1`."""

from collections.abc import Callable
from typing import Any

from emulator.areas import AreaEntry
from emulator.layout import Record
from emulator.memory import CoreError
from museum.inspector.atlas import Atlas
from museum.inspector.compiled import COMPILED_SUMMARIES
from qas_core.documentation.phrases import connection_text, number_text, result_text
from qas_core.generation.loading import load_connection, load_specification, type_of
from qas_core.generation.network import Network, sensed_by, tail_text
from qas_core.structures.network import (
    RELATIONS,
    ConnectionBlock,
    DefinitionBlock,
    ElementBlock,
    EndBlock,
    FileBlock,
    GuardBlock,
    ParameterBlock,
    PlaceBlock,
    PortBlock,
    SpecificationBlock,
    StatementBlock,
)
from qas_core.structures.text import TextBlock
from qas_core.supervisor.queue import CommandBlock

LONGEST = 60


def summary(atlas: Atlas, record: Record) -> str:
    """Empty where the layout's name says all, or where the record is too damaged to say more."""
    describe = _SUMMARIES.get(type(record))
    try:
        return shown(describe(atlas, record)) if describe else ""
    except CoreError:
        return ""


def shown(text: str, longest: int = LONGEST) -> str:
    """Text from core, short and harmless to a terminal."""
    clipped = text if len(text) <= longest else text[: longest - 3] + "..."
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in clipped)


def _element(atlas: Atlas, element: ElementBlock) -> str:
    network = Network(atlas.areas)
    return f"{network.name_of(type_of(network, element))} {network.name_of(element)}"


def _port(atlas: Atlas, port: PortBlock) -> str:
    return f"{Network(atlas.areas).name_of(ElementBlock(port.memory, port.element))}.{tail_text(port)}"


def _connection(atlas: Atlas, connection: ConnectionBlock) -> str:
    network = Network(atlas.areas)
    return connection_text(load_connection(network, connection), _namer(network))


def _guard(atlas: Atlas, guard: GuardBlock) -> str:
    network = Network(atlas.areas)
    names = " + ".join(network.name_of(ElementBlock(guard.memory, address)) for address in sensed_by(guard))
    relation = RELATIONS[guard.relation] if guard.relation < len(RELATIONS) else "?"
    return f"while {names} {relation} {number_text(ParameterBlock(guard.memory, guard.bound).value)}"


def _specification(atlas: Atlas, specification: SpecificationBlock) -> str:
    network = Network(atlas.areas)
    return result_text(load_specification(network, specification), _namer(network))


def _namer(network: Network) -> Callable[[int], str]:
    return lambda number: network.name_of(block) if (block := network.elements.find(number)) else str(number)


_SUMMARIES: dict[type[Record], Callable[[Atlas, Any], str]] = {
    AreaEntry: lambda _, entry: entry.name,
    TextBlock: lambda _, text: f"'{tail_text(text)}'",
    CommandBlock: lambda _, command: tail_text(command),
    ElementBlock: _element,
    PlaceBlock: lambda _, place: f"{number_text(place.x)},{number_text(place.y)}",
    PortBlock: _port,
    ConnectionBlock: _connection,
    GuardBlock: _guard,
    FileBlock: lambda atlas, block: Network(atlas.areas).text(block.name),
    EndBlock: lambda atlas, end: _port(atlas, PortBlock(end.memory, end.port)),
    ParameterBlock: lambda _, block: f"{tail_text(block)} = {number_text(block.value)}".removeprefix(" = "),
    SpecificationBlock: _specification,
    DefinitionBlock: lambda atlas, block: f"type {Network(atlas.areas).name_of(block)}",
    StatementBlock: lambda atlas, block: Network(atlas.areas).text(block.text),
    **COMPILED_SUMMARIES,
}
