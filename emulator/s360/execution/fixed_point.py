"""Binary arithmetic in the general registers, with its loads, stores and conversions."""

from collections.abc import Callable

from emulator.s360.execution.site import SIGN, WORD, Action, Site, comparison, executes, signed
from emulator.s360.interruptions import OVERFLOW_MASK, Code, ProgramInterruption
from emulator.s360.state import State

_SIGN_CHANGES: dict[str, Callable[[int], int]] = {
    "LTR": lambda number: number,
    "LCR": lambda number: -number,
    "LPR": abs,
    "LNR": lambda number: -abs(number),
}


def overflow(cpu: State) -> None:
    cpu.condition = 3
    if cpu.program_mask & OVERFLOW_MASK:
        raise ProgramInterruption(Code.FIXED_POINT_OVERFLOW)


@executes("LR", "L", "LH", "LDR", "LD")
def load(site: Site) -> Action:
    (_, registers, r1), second = site.first_register(), site.second_operand()

    def action() -> None:
        registers[r1] = second()

    return action


@executes(*_SIGN_CHANGES)
def load_with_sign(site: Site) -> Action:
    (cpu, registers, r1), r2, change = site.first_register(), site.instruction.r2, _SIGN_CHANGES[site.mnemonic]

    def action() -> None:
        number = change((registers[r2] ^ SIGN) - SIGN)
        registers[r1] = number & WORD
        cpu.condition = 2 if number > 0 else 1 if number else 0
        if number == SIGN:
            overflow(cpu)

    return action


@executes("ST", "STH", "STC", "STD")
def store(site: Site) -> Action:
    (_, registers, r1), put = site.first_register(), site.store()
    kept = (1 << 8 * site.instruction.definition.width) - 1
    return lambda: put(registers[r1] & kept)


@executes("LM", "STM")
def move_multiple(site: Site) -> Action:
    (cpu, registers, r1), locate = site.first_register(), site.address()
    numbers = [(r1 + count) % 16 for count in range(site.instruction.units)]

    def load_all() -> None:
        for number, word in zip(numbers, cpu.storage.fetch_words(locate(), len(numbers)), strict=True):
            registers[number] = word

    def store_all() -> None:
        cpu.storage.store_words(locate(), [registers[number] for number in numbers])

    return load_all if site.mnemonic == "LM" else store_all


@executes("AR", "A", "AH", "SR", "S", "SH")
def add(site: Site) -> Action:
    (cpu, registers, r1), second = site.first_register(), site.second_operand()
    subtract = site.mnemonic.startswith("S")

    def action() -> None:
        # With its sign bit inverted, a word is its value plus 2^31.
        if subtract:
            total = (registers[r1] ^ SIGN) - (second() ^ SIGN)
        else:
            total = (registers[r1] ^ SIGN) + (second() ^ SIGN) - 2 * SIGN
        registers[r1] = total & WORD
        if -SIGN <= total < SIGN:
            cpu.condition = 2 if total > 0 else 1 if total else 0
        else:
            overflow(cpu)

    return action


@executes("ALR", "AL", "SLR", "SL")
def add_logical(site: Site) -> Action:
    (cpu, registers, r1), second = site.first_register(), site.second_operand()
    inversion, carry_in = (WORD, 1) if site.mnemonic.startswith("S") else (0, 0)

    def action() -> None:
        total = registers[r1] + (second() ^ inversion) + carry_in
        registers[r1] = total & WORD
        cpu.condition = 2 * (total > WORD) + (registers[r1] != 0)

    return action


@executes("CR", "C", "CH", "CLR", "CL")
def compare(site: Site) -> Action:
    (cpu, registers, r1), second = site.first_register(), site.second_operand()
    sign = 0 if site.mnemonic.startswith("CL") else SIGN

    def action() -> None:
        cpu.condition = comparison(registers[r1] ^ sign, second() ^ sign)

    return action


@executes("MR", "M")
def multiply(site: Site) -> Action:
    (_, registers, r1), second = site.first_register(), site.second_operand()

    def action() -> None:
        product = signed(registers[r1 + 1]) * signed(second())
        registers[r1], registers[r1 + 1] = product >> 32 & WORD, product & WORD

    return action


@executes("MH")
def multiply_halfword(site: Site) -> Action:
    (_, registers, r1), second = site.first_register(), site.second_operand()

    def action() -> None:
        registers[r1] = registers[r1] * second() & WORD

    return action


@executes("DR", "D")
def divide(site: Site) -> Action:
    (_, registers, r1), second = site.first_register(), site.second_operand()

    def action() -> None:
        dividend, divisor = signed(registers[r1]) << 32 | registers[r1 + 1], signed(second())
        if not divisor:
            raise ProgramInterruption(Code.FIXED_POINT_DIVIDE)
        quotient = abs(dividend) // abs(divisor) * (1 if (dividend < 0) == (divisor < 0) else -1)
        if not -SIGN <= quotient < SIGN:
            raise ProgramInterruption(Code.FIXED_POINT_DIVIDE)
        registers[r1], registers[r1 + 1] = dividend - quotient * divisor & WORD, quotient & WORD

    return action


@executes("CVB")
def convert_to_binary(site: Site) -> Action:
    (_, registers, r1), second = site.first_register(), site.second_operand()

    def action() -> None:
        packed = f"{second():016X}"
        digits, sign = packed[:-1], packed[-1]
        if not digits.isdigit() or sign.isdigit():
            raise ProgramInterruption(Code.DATA)
        number = -int(digits) if sign in "BD" else int(digits)
        registers[r1] = number & WORD
        if not -SIGN <= number < SIGN:
            raise ProgramInterruption(Code.FIXED_POINT_DIVIDE)

    return action


@executes("CVD")
def convert_to_decimal(site: Site) -> Action:
    (_, registers, r1), put = site.first_register(), site.store()

    def action() -> None:
        number = signed(registers[r1])
        put(int(f"{abs(number)}{'D' if number < 0 else 'C'}", 16))

    return action
