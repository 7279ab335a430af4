"""Branches, and EX."""

from collections.abc import Callable

from emulator.memory import ADDRESS_MASK
from emulator.s360.execution.site import SIGN, WORD, Action, Site, executes, prepare
from emulator.s360.fields import decode
from emulator.s360.instructions import Format
from emulator.s360.interruptions import Code, ProgramInterruption


def _target(site: Site) -> Callable[[], int | None]:
    """In the RR format, register 0 means that there is no branch."""
    if site.instruction.definition.format is not Format.RR:
        return site.address()
    registers, r2 = site.cpu.general, site.instruction.r2
    return lambda: registers[r2] & ADDRESS_MASK if r2 else None


@executes("BCR", "BC")
def branch_on_condition(site: Site) -> Action:
    cpu, target = site.cpu, _target(site)
    taken = [bool(site.instruction.r1 & 8 >> condition) for condition in range(4)]
    return lambda: target() if taken[cpu.condition] else None


@executes("BALR", "BAL", "BASR", "BAS")
def branch_and_link(site: Site) -> Action:
    (cpu, registers, r1), target = site.first_register(), _target(site)
    with_status = site.mnemonic.startswith("BAL")

    def action() -> int | None:
        destination = target()
        status = site.length // 2 << 6 | cpu.condition << 4 | cpu.program_mask if with_status else 0
        registers[r1] = status << 24 | site.following
        return destination

    return action


@executes("BCTR", "BCT")
def branch_on_count(site: Site) -> Action:
    (_, registers, r1), target = site.first_register(), _target(site)

    def action() -> int | None:
        destination = target()
        registers[r1] = count = registers[r1] - 1 & WORD
        return destination if count else None

    return action


@executes("BXH", "BXLE")
def branch_on_index(site: Site) -> Action:
    (_, registers, r1), target = site.first_register(), site.address()
    increment, limit, on_high = site.instruction.r2, site.instruction.r2 | 1, site.mnemonic == "BXH"

    def action() -> int | None:
        index = registers[r1] + registers[increment] & WORD
        destination = target() if (index ^ SIGN > registers[limit] ^ SIGN) is on_high else None
        registers[r1] = index
        return destination

    return action


@executes("EX")
def execute(site: Site) -> Action:
    (cpu, registers, r1), locate = site.first_register(), site.address()

    def action() -> int | None:
        code = bytearray(cpu.storage.instruction_at(locate()))
        code[1] |= registers[r1] & 0xFF if r1 else 0
        subject = decode(bytes(code))
        if subject:
            if subject.definition.mnemonic == "EX":
                raise ProgramInterruption(Code.EXECUTE)
            cpu.time += cpu.time_of(subject)
        return prepare(cpu, subject, site.following, site.length)()

    return action
