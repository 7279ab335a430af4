"""The way into the network area that all the generation routines share (TR-14 3.4)."""

from collections.abc import Iterator, Mapping
from typing import Self, TypeVar

from emulator import ebcdic
from emulator.areas import Area, Areas
from emulator.layout import Record
from emulator.memory import ADDRESS_MASK
from qas_core.areas import NETWORK
from qas_core.errors import Refusal
from qas_core.names import fold
from qas_core.structures.network import (
    ConnectionBlock,
    DefinitionBlock,
    ElementBlock,
    EndBlock,
    GuardBlock,
    NetworkBlock,
    ParameterBlock,
    PortBlock,
    SensedElement,
    SymbolTable,
)
from qas_core.structures.rings import Ring
from qas_core.structures.symbols import ByName, ByNumber
from qas_core.structures.text import TextBlock, free_text, load_text, store_text

R = TypeVar("R", bound=Record)


class Network:
    """A view of the network under a symbol table: by default the area's own. It holds addresses only."""

    def __init__(self, areas: Areas, table: SymbolTable | None = None) -> None:
        self.area = area = areas[NETWORK]
        self.memory = areas.memory
        self.table = table = table or area.root(SymbolTable)
        self.block = NetworkBlock(self.memory, table.network)
        self.elements = ByNumber(area, table, SymbolTable.elements, ElementBlock)
        self.connections = ByNumber(area, table, SymbolTable.connections, ConnectionBlock)
        self.types = ByNumber(area, table, SymbolTable.types, DefinitionBlock)
        self.element_names = ByName(area, table, SymbolTable.element_names, ElementBlock, self.name_of)
        self.type_names = ByName(area, table, SymbolTable.type_names, DefinitionBlock, self.name_of)
        self.param_names = ByName(area, table, SymbolTable.param_names, ParameterBlock, tail_text)
        self.unconnected = Ring(table, SymbolTable.unconnected, PortBlock)

    @property
    def params(self) -> Mapping[str, float]:
        return _ParamValues(self.param_names)

    def text(self, address: int) -> str:
        return load_text(self.memory, address)

    def name_of(self, block: ElementBlock | DefinitionBlock) -> str:
        return self.text(block.name)

    def element(self, number: int) -> ElementBlock:
        block = self.elements.find(number)
        if block is None:
            raise Refusal(f"there is no element {number}. LIST shows those that there are.")
        return block

    def port(self, number: int, name: str) -> PortBlock:
        for port in ports_of(self.element(number)):
            if tail_text(port) == name:
                return port
        raise Refusal(f"element {number} has no port called {name}. TYPES shows each type's ports.")

    def set_title(self, title: str) -> None:
        old, self.block.title = self.block.title, store_text(self.area, title)
        free_text(self.area, old)

    def join_unconnected(self, port: PortBlock) -> None:
        """Put a port first in R."""
        self.unconnected.insert(port)
        port.before = self.unconnected.head
        self._set_before(port.unconnected, port.address + PortBlock.unconnected.offset)

    def leave_unconnected(self, port: PortBlock) -> None:
        self.memory.set_unsigned(port.before + 1, 3, port.unconnected)
        self._set_before(port.unconnected, port.before)
        port.unconnected = port.before = 0

    def _set_before(self, word: int, before: int) -> None:
        if self.memory.word(word) <= ADDRESS_MASK:
            PortBlock(self.memory, word - PortBlock.unconnected.offset).before = before


class Draft:
    """Blocks that are not yet part of the network. If the `with` body fails, they are all given back.

    A routine gets every block that it needs here, and links them in only when nothing more can go wrong.
    """

    def __init__(self, area: Area) -> None:
        self._area = area
        self._blocks: list[Record] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure:
            for block in reversed(self._blocks):
                self._area.free(block.address, block.block_length)

    def new(self, layout: type[R], count: int = 0) -> R:
        block = self._area.new(layout, count)
        self._blocks.append(block)
        return block

    def named(self, layout: type[R], name: str) -> R:
        """A block whose tail is text."""
        data = ebcdic.encode(name)
        block = self.new(layout, len(data))
        block.memory.write(block.tail_address, data)
        return block

    def text(self, text: str) -> int:
        return self.named(TextBlock, text).address if text else 0


def tail_text(block: Record) -> str:
    return ebcdic.decode(block.tail_bytes())


def ports_of(element: ElementBlock) -> Ring[PortBlock]:
    return Ring(element, ElementBlock.ports, PortBlock)


def parameters_of(element: ElementBlock) -> Ring[ParameterBlock]:
    return Ring(element, ElementBlock.parameters, ParameterBlock)


def ends_of(connection: ConnectionBlock) -> Ring[EndBlock]:
    return Ring(connection, ConnectionBlock.ends, EndBlock)


def ends_at(port: PortBlock) -> Ring[EndBlock]:
    return Ring(port, PortBlock.ends, EndBlock)


def sensed_by(guard: GuardBlock) -> list[int]:
    """The address of each element that a `while` test counts."""
    return [SensedElement(guard.memory, guard.item(index).address).element for index in range(guard.sensed)]


class _ParamValues(Mapping[str, float]):
    """Reads from core just the params that a command names, each once."""

    def __init__(self, index: ByName[ParameterBlock]) -> None:
        self._index = index
        self._loaded: dict[str, float] = {}

    def __getitem__(self, name: str) -> float:
        if name not in self._loaded:
            block = self._index.find(name)
            if block is None:
                raise KeyError(name)
            self._loaded[name] = block.value
        return self._loaded[name]

    def __iter__(self) -> Iterator[str]:
        return (fold(tail_text(block)) for block in self._index)

    def __len__(self) -> int:
        return len(self._index)
