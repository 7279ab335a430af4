"""Storage-to-storage instructions. They work a byte at a time, so that overlapping fields behave as on the machine."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, repeat

from emulator.memory import ADDRESS_MASK
from emulator.s360.execution.logical import CONNECTIVES
from emulator.s360.execution.site import Action, Site, comparison, executes
from emulator.s360.instructions import Format

_COMBINATIONS: dict[str, Callable[[int, int], int]] = {
    "MVN": lambda first, second: first & 0xF0 | second & 0x0F,
    "MVZ": lambda first, second: first & 0x0F | second & 0xF0,
    **{letter + "C": connective for letter, connective in CONNECTIVES.items()},
}


def _fields(site: Site, store: bool = True) -> Callable[[], tuple[Sequence[int], Sequence[int]]]:
    """Finds the real address of every byte of both fields, so that a missing page interrupts before any changes."""
    storage, instruction = site.cpu.storage, site.instruction
    first, second = site.address(), storage.locator(instruction.second_address)
    length = instruction.units
    second_length = instruction.r2 + 1 if instruction.definition.format is Format.SS2 else length
    return lambda: (storage.field(first(), length, store), storage.field(second(), second_length))


@executes("MVC")
def move_characters(site: Site) -> Action:
    fields, core = _fields(site), site.cpu.storage.core

    def action() -> None:
        targets, sources = fields()
        if isinstance(targets, range) and isinstance(sources, range) and targets.start not in sources:
            core[targets.start : targets.stop] = core[sources.start : sources.stop]
        else:
            for target, source in zip(targets, sources, strict=True):
                core[target] = core[source]

    return action


@executes(*_COMBINATIONS)
def combine(site: Site) -> Action:
    cpu, fields, combination = site.cpu, _fields(site), _COMBINATIONS[site.mnemonic]
    core, sets_condition = cpu.storage.core, not site.mnemonic.startswith("MV")

    def action() -> None:
        targets, sources = fields()
        for target, source in zip(targets, sources, strict=True):
            core[target] = combination(core[target], core[source])
        if sets_condition:
            cpu.condition = int(any(core[target] for target in targets))

    return action


@executes("CLC")
def compare_characters(site: Site) -> Action:
    cpu, fields, core = site.cpu, _fields(site, store=False), site.cpu.storage.core

    def action() -> None:
        cpu.condition = comparison(*(int.from_bytes(core[place] for place in field) for field in fields()))

    return action


@executes("TR")
def translate(site: Site) -> Action:
    storage, first, length = site.cpu.storage, site.address(), site.instruction.units
    core, table = storage.core, storage.locator(site.instruction.second_address)

    def action() -> None:
        places = storage.field(first(), length, store=True)
        entries = [storage.field(table() + core[place] & ADDRESS_MASK, 1)[0] for place in places]
        for place, entry in zip(places, entries, strict=True):
            core[place] = core[entry]

    return action


@executes("TRT")
def translate_and_test(site: Site) -> Action:
    (cpu, registers, _), first, length = site.first_register(), site.address(), site.instruction.units
    storage, table = cpu.storage, cpu.storage.locator(site.instruction.second_address)

    def byte_at(address: int) -> int:
        return storage.core[storage.field(address & ADDRESS_MASK, 1)[0]]

    def action() -> None:
        for offset in range(length):
            address = first() + offset & ADDRESS_MASK
            if function := byte_at(table() + byte_at(address)):
                registers[1] = registers[1] & ~ADDRESS_MASK | address
                registers[2] = registers[2] & ~0xFF | function
                cpu.condition = 2 if offset == length - 1 else 1
                return
        cpu.condition = 0

    return action


def _swap_digits(byte: int) -> int:
    return byte >> 4 | byte << 4 & 0xF0


def _packed(last: int, source: Iterator[int]) -> Iterator[int]:
    yield _swap_digits(next(source))
    for low in source:
        yield low & 0x0F | next(source) << 4 & 0xF0


def _unpacked(last: int, source: Iterator[int]) -> Iterator[int]:
    yield _swap_digits(next(source))
    for byte in source:
        yield 0xF0 | byte & 0x0F
        yield 0xF0 | byte >> 4


def _offset(last: int, source: Iterator[int]) -> Iterator[int]:
    carried = last & 0x0F
    for byte in source:
        yield byte << 4 & 0xF0 | carried
        carried = byte >> 4


@executes("PACK", "UNPK", "MVO")
def move_digits(site: Site) -> Action:
    """Right to left. Each result byte is stored as soon as the source bytes that make it have been fetched."""
    fields, core = _fields(site), site.cpu.storage.core
    results = {"PACK": _packed, "UNPK": _unpacked, "MVO": _offset}[site.mnemonic]

    def action() -> None:
        targets, sources = fields()
        source = chain((core[place] for place in reversed(sources)), repeat(0))
        for target, byte in zip(reversed(targets), results(core[targets[-1]], source), strict=False):
            core[target] = byte

    return action
