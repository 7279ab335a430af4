"""Operations on bits and single bytes, and the shifts."""

import operator
from collections.abc import Callable

from emulator.s360.execution.fixed_point import overflow
from emulator.s360.execution.site import WORD, Action, Site, comparison, executes, signed

CONNECTIVES: dict[str, Callable[[int, int], int]] = {"N": operator.and_, "O": operator.or_, "X": operator.xor}


@executes("LA")
def load_address(site: Site) -> Action:
    (_, registers, r1), locate = site.first_register(), site.address()

    def action() -> None:
        registers[r1] = locate()

    return action


@executes("IC")
def insert_character(site: Site) -> Action:
    (_, registers, r1), second = site.first_register(), site.second_operand()

    def action() -> None:
        registers[r1] = registers[r1] & 0xFFFFFF00 | second()

    return action


@executes("NR", "N", "OR", "O", "XR", "X")
def connect(site: Site) -> Action:
    (cpu, registers, r1), second = site.first_register(), site.second_operand()
    connective = CONNECTIVES[site.mnemonic[0]]

    def action() -> None:
        registers[r1] = bits = connective(registers[r1], second())
        cpu.condition = 1 if bits else 0

    return action


@executes("NI", "OI", "XI")
def connect_immediate(site: Site) -> Action:
    cpu, fetch, put, immediate = site.cpu, site.second_operand(), site.store(), site.instruction.byte
    connective = CONNECTIVES[site.mnemonic[0]]

    def action() -> None:
        put(bits := connective(fetch(), immediate))
        cpu.condition = 1 if bits else 0

    return action


@executes("MVI")
def move_immediate(site: Site) -> Action:
    put, immediate = site.store(), site.instruction.byte
    return lambda: put(immediate)


@executes("CLI")
def compare_immediate(site: Site) -> Action:
    cpu, fetch, immediate = site.cpu, site.second_operand(), site.instruction.byte

    def action() -> None:
        cpu.condition = comparison(fetch(), immediate)

    return action


@executes("TM")
def under_mask(site: Site) -> Action:
    cpu, fetch, mask = site.cpu, site.second_operand(), site.instruction.byte

    def action() -> None:
        bits = fetch() & mask
        cpu.condition = 0 if not bits else 3 if bits == mask else 1

    return action


@executes("TS")
def take_lock(site: Site) -> Action:
    cpu, fetch, put = site.cpu, site.second_operand(), site.store()

    def action() -> None:
        cpu.condition = fetch() >> 7
        put(0xFF)

    return action


@executes("SLL", "SRL")
def shift_single_logical(site: Site) -> Action:
    (_, registers, r1), locate = site.first_register(), site.address()
    move = operator.lshift if site.mnemonic == "SLL" else operator.rshift

    def action() -> None:
        registers[r1] = move(registers[r1], locate() & 63) & WORD

    return action


@executes("SLA", "SRA", "SLDA", "SRDA", "SLDL", "SRDL")
def shift(site: Site) -> Action:
    (cpu, registers, r1), locate = site.first_register(), site.address()
    move = operator.lshift if site.mnemonic.startswith("SL") else operator.rshift
    double, arithmetic = "D" in site.mnemonic, site.mnemonic.endswith("A")
    sign = 1 << (63 if double else 31)

    def action() -> None:
        bits = registers[r1] << 32 | registers[r1 + 1] if double else registers[r1]
        number = move(signed(bits, sign) if arithmetic else bits, locate() & 63)
        bits = number & sign - 1 | (bits if arithmetic else number) & sign
        if double:
            registers[r1], registers[r1 + 1] = bits >> 32, bits & WORD
        else:
            registers[r1] = bits
        if arithmetic:
            cpu.condition = comparison(number, 0)
            if not -sign <= number < sign:
                overflow(cpu)

    return action
