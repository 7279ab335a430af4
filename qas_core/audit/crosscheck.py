"""Where core says one thing in two places, the two must agree. These checks presume that every pointer is sound."""

from collections.abc import Callable, Iterator

from emulator.areas import Areas
from emulator.layout import ring_words
from emulator.memory import CoreError
from qas_core.areas import ARITHMETIC, NETWORK, STATE_MAPPING, STATE_PROBABILITY, SUPERVISOR, TRANSITION_MATRIX
from qas_core.audit import compiled
from qas_core.audit.blocks import Fault, Finding
from qas_core.errors import Refusal
from qas_core.generation.definitions import signature_of
from qas_core.generation.loading import load_description, type_of
from qas_core.generation.network import Network, ends_at, ends_of, parameters_of, ports_of, tail_text
from qas_core.structures.network import (
    ConnectionBlock,
    DefinitionBlock,
    ElementBlock,
    NetworkBlock,
    ParameterBlock,
    PortBlock,
    SpecificationBlock,
    SymbolTable,
)
from qas_core.structures.rings import Ring
from qas_core.supervisor.queue import CommandBlock, SupervisorTable

_MOST_TURNED_AWAY = 10_000  # each is answered in its turn, so a wild count would look like a hang


def crosscheck(areas: Areas) -> list[Fault]:
    """The faults of the first area that has any, since each check relies on those before it."""
    for name, needed in compiled.NEEDS.items():
        if name in areas and needed not in areas:
            return [
                Fault("damage", name, areas[name].entry.address, f"it is made from the {needed} area, which is gone")
            ]
    for name, check in (
        (SUPERVISOR, _queue),
        (NETWORK, _network),
        (ARITHMETIC, compiled.check_arithmetic),
        (STATE_MAPPING, compiled.check_states),
        (TRANSITION_MATRIX, compiled.check_matrix),
        (STATE_PROBABILITY, compiled.check_probabilities),
    ):
        if name in areas and (faults := list(_faults(areas, name, check))):
            return faults
    return []


def _faults(areas: Areas, name: str, check: Callable[[Areas], Iterator[Finding]]) -> Iterator[Fault]:
    try:
        yield from (Fault("damage", name, address, text) for address, sound, text in check(areas) if not sound)
    except CoreError as error:
        yield Fault("damage", name, areas[name].entry.root, str(error))
    except (ValueError, IndexError):
        # The loaders work on whole arrays, and numpy is the first to notice that their sizes disagree.
        yield Fault("damage", name, areas[name].entry.root, "the sizes of its records do not fit each other")


def _queue(areas: Areas) -> Iterator[Finding]:
    table = areas[SUPERVISOR].root(SupervisorTable)
    commands = list(Ring(table, SupervisorTable.commands, CommandBlock))
    expected = (
        commands[-1].address if commands else 0,
        sum(command.block_length for command in commands),
        sum(command.kind for command in commands),
    )
    yield table.address, (table.last, table.waiting, table.cancels) == expected, "the table does not match the queue"
    turned_away = table.turned_away + sum(command.turned_away for command in commands)
    yield table.address, turned_away <= _MOST_TURNED_AWAY, f"{turned_away:,} commands cannot all have been turned away"


def _network(areas: Areas) -> Iterator[Finding]:
    network = Network(areas)
    table, block = network.table, network.block
    if not block.address:
        raise CoreError("the symbol table has no network block")
    elements = list(Ring(block, NetworkBlock.elements, ElementBlock))
    connections = list(Ring(block, NetworkBlock.connections, ConnectionBlock))
    types = list(Ring(table, SymbolTable.definitions, DefinitionBlock))
    params = list(Ring(block, NetworkBlock.params, ParameterBlock))
    for vector, members in (
        (network.elements, elements),
        (network.element_names, elements),
        (network.connections, connections),
        (network.types, types),
        (network.type_names, types),
        (network.param_names, params),
    ):
        listed = sorted(record.address for record in vector)
        if len(vector) != len(members) or listed != sorted(member.address for member in members):
            raise CoreError("the symbol table and the rings do not have the same objects")
    for member, found in (
        *((each, network.elements.find(each.number)) for each in elements),
        *((each, network.element_names.find(network.name_of(each))) for each in elements),
        *((each, network.connections.find(each.number)) for each in connections),
        *((each, network.types.find(each.number)) for each in types),
        *((each, network.type_names.find(network.name_of(each))) for each in types),
        *((each, network.param_names.find(tail_text(each))) for each in params),
    ):
        yield member.address, bool(found and found.address == member.address), "the symbol table does not find it"
    results = len(Ring(block, NetworkBlock.results, SpecificationBlock))
    yield block.address, block.result_count == results, "the count of results is wrong"
    yield from _ports(network, elements, connections)
    load_description(areas)
    for element in elements:
        yield element.address, _fits_its_type(network, element), "its ports or parameters are not those of its type"


def _fits_its_type(network: Network, element: ElementBlock) -> bool:
    try:
        signature = signature_of(network, type_of(network, element))
    except Refusal:
        raise CoreError(f"the type of the element at {element.address:06X} cannot be read") from None
    ports = [(tail_text(port), bool(port.direction)) for port in ports_of(element)]
    given = [(signature.parameter(tail_text(block)), block.value) for block in parameters_of(element)]
    return ports == list(signature.ports) and all(
        parameter and (not parameter.choices or value in range(len(parameter.choices))) for parameter, value in given
    )


def _ports(network: Network, elements: list[ElementBlock], connections: list[ConnectionBlock]) -> Iterator[Finding]:
    words = ring_words(network.memory, network.unconnected.head)
    before = dict(zip(words, [network.unconnected.head, *words], strict=False))
    joined: dict[int, list[int]] = {}
    for connection in connections:
        for end in ends_of(connection):
            joined.setdefault(end.port, []).append(end.address)
            yield end.address, end.connection == connection.address, "the end does not point to its connection"
    for element in elements:
        for port in ports_of(element):
            ends, word = joined.get(port.address, []), port.address + PortBlock.unconnected.offset
            yield port.address, port.element == element.address, "the port does not point to its element"
            same_ends = sorted(end.address for end in ends_at(port)) == sorted(ends)
            yield port.address, same_ends, "the port and the connections disagree about what joins it"
            in_place = (word in before) == bool(port.unconnected) != bool(ends) and port.before == before.get(word, 0)
            yield port.address, in_place, "a port must be in R, the set of unconnected ports, or else in a connection"
