"""Loading the network from core into plain values, as a routine loads its registers."""

from typing import TypeVar

from emulator.areas import Areas
from emulator.memory import CoreError
from qas_core.description import Connection, Definition, Description, Element, End, Guard, Param, ResultSpec, Setting
from qas_core.generation.network import Network, ends_of, parameters_of, sensed_by, tail_text
from qas_core.structures.network import (
    CONNECTION_KINDS,
    RELATIONS,
    RESULT_KINDS,
    ConnectionBlock,
    DefinitionBlock,
    ElementBlock,
    GuardBlock,
    NetworkBlock,
    ParameterBlock,
    PlaceBlock,
    PortBlock,
    SpecificationBlock,
)
from qas_core.structures.rings import Ring

T = TypeVar("T")


def load_description(areas: Areas) -> Description:
    network = Network(areas)
    params = list(Ring(network.block, NetworkBlock.params, ParameterBlock))[::-1]
    return Description(
        network.text(network.block.title),
        tuple(Param(tail_text(block), load_setting(network, block.address), block.line) for block in params),
        load_definitions(network),
        tuple(load_element(network, block) for block in network.elements),
        tuple(load_connection(network, block) for block in network.connections),
        load_specifications(network),
    )


def load_setting(network: Network, address: int) -> Setting:
    block = ParameterBlock(network.memory, address)
    return Setting(network.text(block.formula), block.value, address + ParameterBlock.value.offset)


def load_definitions(network: Network) -> tuple[Definition, ...]:
    return tuple(load_definition(network, block) for block in network.types)


def load_definition(network: Network, block: DefinitionBlock) -> Definition:
    return Definition(network.name_of(block), tuple(network.text(block.statements).split("\n")), block.line)


def type_of(network: Network, element: ElementBlock) -> DefinitionBlock:
    block = network.types.find(element.type_number)
    if block is None:
        raise CoreError(f"the τ-line of the element at {element.address:06X} names no type")
    return block


def load_element(network: Network, block: ElementBlock) -> Element:
    place = PlaceBlock(network.memory, block.place)
    return Element(
        block.number,
        network.name_of(type_of(network, block)),
        network.name_of(block),
        {tail_text(parameter): load_setting(network, parameter.address) for parameter in parameters_of(block)},
        (place.x, place.y) if place.address else None,
        block.line,
    )


def load_connection(network: Network, block: ConnectionBlock) -> Connection:
    givers: list[End] = []
    takers: list[End] = []
    for nub in ends_of(block):
        port = PortBlock(network.memory, nub.port)
        amount = load_setting(network, nub.amount) if nub.amount else None
        (givers if port.direction else takers).append(End(_number(network, port.element), tail_text(port), amount))
    guard = _load_guard(network, GuardBlock(network.memory, block.guard)) if block.guard else None
    kind = _pick(CONNECTION_KINDS, block.kind, block.address)
    return Connection(block.number, kind, tuple(givers), tuple(takers), guard, block.line)


def load_specifications(network: Network) -> tuple[ResultSpec, ...]:
    blocks = list(Ring(network.block, NetworkBlock.results, SpecificationBlock))
    return tuple(load_specification(network, block) for block in reversed(blocks))


def load_specification(network: Network, block: SpecificationBlock) -> ResultSpec:
    kind = _pick(RESULT_KINDS, block.kind - 1, block.address)
    port = tail_text(PortBlock(network.memory, block.port)) if block.port else ""
    span = (block.low, block.high) if kind == "probability" else None
    return ResultSpec(kind, _number(network, block.element), port, span, line=block.line)


def _load_guard(network: Network, block: GuardBlock) -> Guard:
    elements = tuple(_number(network, address) for address in sensed_by(block))
    return Guard(elements, _pick(RELATIONS, block.relation, block.address), load_setting(network, block.bound))


def _number(network: Network, element: int) -> int:
    return ElementBlock(network.memory, element).number


def _pick(names: tuple[T, ...], code: int, address: int) -> T:
    if not 0 <= code < len(names):
        raise CoreError(f"the block at {address:06X} holds a code that stands for nothing")
    return names[code]
