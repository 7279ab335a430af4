"""Starting a network afresh, and restoring a whole one from a file (TR-14 9.2)."""

from collections.abc import Iterator
from contextlib import contextmanager

from emulator.areas import Areas
from qas_core.areas import NETWORK
from qas_core.definition.types import TypeTable, builtin_definitions
from qas_core.description import Description
from qas_core.errors import Refusal
from qas_core.generation.connections import connect
from qas_core.generation.definitions import create_definition, find_type
from qas_core.generation.elements import create_element
from qas_core.generation.network import Network
from qas_core.generation.parameters import create_param
from qas_core.generation.specifications import create_specification
from qas_core.structures.network import NetworkBlock, SymbolTable


def start_network(areas: Areas) -> None:
    """An empty network that knows the built-in types."""
    area = areas.acquire(NETWORK, SymbolTable)
    area.root(SymbolTable).network = area.new(NetworkBlock).address
    network = Network(areas)
    for definition in builtin_definitions():
        create_definition(network, definition._replace(line=0))


@contextmanager
def replacement(areas: Areas) -> Iterator[Network]:
    """An empty network beside the present one, which it replaces only if the `with` body succeeds."""
    area = areas[NETWORK]
    table = area.new(SymbolTable)
    try:
        table.network = area.new(NetworkBlock).address
        yield Network(areas, table)
    except BaseException:
        area.destroy(table)
        raise
    area.destroy(area.root(SymbolTable))
    area.entry.root = table.address


def store_description(network: Network, description: Description) -> None:
    network.set_title(description.title)
    for definition in description.definitions:
        create_definition(network, definition)
    for param in description.params:
        with at_line(param.line):
            create_param(network, param)
    types = TypeTable(description.definitions)
    for element in description.elements:
        with at_line(element.line):
            type_number = find_type(network, element.type_name).number
            create_element(network, element, type_number, types.signature(element.type_name))
    for connection in description.connections:
        with at_line(connection.line):
            connect(network, connection)
    for specification in description.results:
        with at_line(specification.line):
            create_specification(network, specification)


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Blame this line for problems that name none."""
    try:
        yield
    except Refusal as refusal:
        problems = (problem._replace(line=problem.line or line) for problem in refusal.problems)
        raise Refusal(*problems, file=refusal.file) from None
