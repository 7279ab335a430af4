"""The floating-point instructions. LD, LDR and STD only move bits, and are with the other loads and stores."""

from collections.abc import Callable

from emulator.s360 import floating
from emulator.s360.execution.site import WORD, Action, Operand, Site, comparison, executes
from emulator.s360.floating import FRACTION, LONG, SHORT, SIGN, Completed
from emulator.s360.instructions import Format

_SIGN_CHANGES: dict[str, Callable[[int], int]] = {
    "LT": lambda bits: bits,
    "LC": lambda bits: bits ^ SIGN,
    "LP": lambda bits: bits & ~SIGN,
    "LN": lambda bits: bits | SIGN,
}


def _operand(site: Site) -> tuple[Operand, int]:
    """Fetches the second operand as 64 bits; and the bits of a register that the instruction's precision covers."""
    second, definition = site.second_operand(), site.instruction.definition
    if not definition.code & 0x10:
        return second, LONG
    return (lambda: second() & SHORT) if definition.format is Format.RR else (lambda: second() << 32), SHORT


def _condition(bits: int) -> int:
    return 0 if not bits & FRACTION else 1 if bits >= SIGN else 2


@executes("LER", "LE")
def load_short(site: Site) -> Action:
    (_, registers, r1), (second, _) = site.first_register(), _operand(site)

    def action() -> None:
        registers[r1] = second() | registers[r1] & WORD

    return action


@executes("STE")
def store_short(site: Site) -> Action:
    (_, registers, r1), put = site.first_register(), site.store()
    return lambda: put(registers[r1] >> 32)


@executes("LTDR", "LCDR", "LPDR", "LNDR", "LTER", "LCER", "LPER", "LNER")
def load_with_sign(site: Site) -> Action:
    (cpu, registers, r1), (second, precision) = site.first_register(), _operand(site)
    change = _SIGN_CHANGES[site.mnemonic[:2]]

    def action() -> None:
        bits = change(second())
        registers[r1] = bits | registers[r1] & ~precision
        cpu.condition = _condition(bits)

    return action


@executes("CDR", "CD", "CER", "CE")
def compare(site: Site) -> Action:
    (cpu, registers, r1), (second, precision) = site.first_register(), _operand(site)

    def action() -> None:
        difference, _ = floating.aligned_sum(registers[r1] & precision, second() ^ SIGN, precision)
        cpu.condition = comparison(difference, 0)

    return action


@executes("ADR", "AD", "SDR", "SD")
def add_long(site: Site) -> Action:
    """`arithmetic` less its masking, for speed: the solver spends its time here and in the long multiply."""
    (cpu, registers, r1), second, add = site.first_register(), site.second_operand(), floating.add
    subtract = site.mnemonic.startswith("S")

    def action() -> None:
        try:
            bits = add(registers[r1], second() ^ SIGN if subtract else second(), LONG, cpu.program_mask)
        except Completed as interruption:
            registers[r1], cpu.condition = interruption.result, _condition(interruption.result)
            raise
        registers[r1] = bits
        cpu.condition = 0 if not bits else 1 if bits >= SIGN else 2

    return action


@executes("MDR", "MD", "MER", "ME")
def multiply(site: Site) -> Action:
    """The product of two short numbers is long."""
    (cpu, registers, r1), (second, precision) = site.first_register(), _operand(site)

    def action() -> None:
        try:
            registers[r1] = floating.multiply(registers[r1] & precision, second(), precision, cpu.program_mask)
        except Completed as interruption:
            registers[r1] = interruption.result
            raise

    return action


_OPERATIONS = {
    **dict.fromkeys(("AER", "AE", "SER", "SE"), floating.add),
    **dict.fromkeys(("AWR", "AW", "SWR", "SW", "AUR", "AU", "SUR", "SU"), floating.add_unnormalized),
    **dict.fromkeys(("DDR", "DD", "DER", "DE"), floating.divide),
    **dict.fromkeys(("HDR", "HER"), floating.halve),
}


@executes(*_OPERATIONS)
def arithmetic(site: Site) -> Action:
    (cpu, registers, r1), (second, precision) = site.first_register(), _operand(site)
    operation, sets_condition = _OPERATIONS[site.mnemonic], site.mnemonic[0] in "AS"
    negation = SIGN if site.mnemonic.startswith("S") else 0

    def finish(bits: int) -> None:
        registers[r1] = bits & precision | registers[r1] & ~precision
        if sets_condition:
            cpu.condition = _condition(bits & precision)

    def action() -> None:
        try:
            finish(operation(registers[r1] & precision, second() ^ negation, precision, cpu.program_mask))
        except Completed as interruption:
            finish(interruption.result)
            raise

    return action
