"""What Hercules cannot judge: where a 370 differs, the model 67's translation, and the emulator's controls."""

import pytest

from emulator.memory import SEGMENT_TABLE, Memory
from emulator.s360.assembler import assemble
from emulator.s360.execution import BUILDERS
from emulator.s360.instructions import TABLE
from emulator.s360.interruptions import Code
from emulator.s360.processor import Processor, Reason

ORIGIN = 0x500000


class Rig:
    """A program at the start of segment 5, which has 16 pages, with R12 as its base."""

    def __init__(self, source, registers=(), **modes):
        self.memory = Memory()
        self.memory.resize_segment(5, 16)
        self.program = assemble(f" USING *,12\n{source}", ORIGIN)
        self.memory.write(ORIGIN, self.program.code)
        self.cpu = Processor(self.memory, **modes)
        self.cpu.address = self.cpu.general[12] = ORIGIN
        for number, value in dict(registers).items():
            self.cpu.general[number] = value

    def set_page_entry(self, address, entry):
        place = self.memory.translate(address).page_entry_address
        self.memory.core[place : place + 2] = entry.to_bytes(2)
        return place


@pytest.mark.parametrize(
    "statement",
    ["L 1,2(2)", "ST 1,1(2)", "LH 1,1(2)", "LD 0,4(2)", "STE 0,2(2)", "CVD 1,4(2)", "STM 0,1,2(2)", "EX 0,1(2)"],
)
def test_an_operand_off_its_boundary_is_a_specification_exception(statement):
    rig = Rig(f" {statement}", {1: 7, 2: ORIGIN + 0x100})
    stop = rig.cpu.run(1)
    assert (stop.code, stop.at, rig.cpu.address) == (Code.SPECIFICATION, ORIGIN, ORIGIN + 4)
    assert rig.cpu.general[1] == 7
    assert not any(rig.memory.read(ORIGIN + 0x100, 16))


def test_a_branch_to_an_odd_address_interrupts_there():
    stop = Rig(" B 1(,12)").cpu.run(2)
    assert (stop.code, stop.at) == (Code.SPECIFICATION, ORIGIN + 1)


@pytest.mark.parametrize(("address", "code"), [(0x700000, 16), (0x510000, 17), (0x503000, 17)])
@pytest.mark.parametrize("statement", ["L 1,0(2)", "MVC 0(4,12),0(2)", "BR 2"])
def test_a_missing_segment_or_page_interrupts(statement, address, code):
    rig = Rig(f" {statement}", {2: address})
    rig.set_page_entry(0x503000, 0x0008)
    stop = rig.cpu.run(2)
    assert (stop.code, stop.failing_address) == (code, address)
    assert rig.memory.core[0x12:0x14] == code.to_bytes(2)


def test_an_instruction_that_met_a_missing_page_changed_nothing_and_can_run_again():
    rig = Rig(" MVC 0(4,2),=C'ABCD'\n SVC 0", {2: 0x502FFE})
    place = rig.set_page_entry(0x503000, 0x0008)
    assert rig.cpu.run(9).code == Code.PAGE_TRANSLATION
    assert rig.memory.read(0x502FFE, 2) == b"\0\0"
    rig.memory.core[place : place + 2] = (0xABC0).to_bytes(2)
    assert rig.cpu.run(9).reason is Reason.SUPERVISOR_CALL
    assert rig.memory.read(0x502FFE, 2) + rig.memory.core[0xABC000:0xABC002] == "ABCD".encode("cp037")


def test_a_page_that_has_moved_is_seen_only_after_a_purge():
    rig = Rig("AGAIN L 1,0(2)\n B AGAIN", {2: 0x503000})
    rig.memory.core[0xABC003] = 42
    rig.cpu.run(2)
    rig.set_page_entry(0x503000, 0xABC0)
    rig.cpu.run(2)
    assert rig.cpu.general[1] == 0
    rig.cpu.purge()
    rig.cpu.run(2)
    assert rig.cpu.general[1] == 42


def test_a_page_entry_must_end_in_three_zero_bits():
    rig = Rig(" L 1,0(2)", {2: 0x503000})
    rig.set_page_entry(0x503000, 0x1231)
    assert rig.cpu.run(1).code == Code.SPECIFICATION


def test_a_page_table_past_the_end_of_core_is_an_addressing_exception():
    rig = Rig(" L 1,0(2)", {2: 0x7FF000})
    rig.memory.core[SEGMENT_TABLE + 28 : SEGMENT_TABLE + 32] = bytes.fromhex("FFFFFFFE")
    assert rig.cpu.run(1).code == Code.ADDRESSING


def test_lra_gives_the_real_address_or_the_entry_that_failed():
    rig = Rig(
        " LRA 1,X'123'(2)\n LRA 1,0(3)\n LRA 1,0(4)", {2: 0x503000, 3: 0x700000, 4: 0x504000}, problem_state=False
    )
    rig.set_page_entry(0x503000, 0xABC0)
    unavailable = rig.set_page_entry(0x504000, 0x0008)
    seen = []
    for _ in range(3):
        rig.cpu.run(1)
        seen.append((rig.cpu.condition, rig.cpu.general[1]))
    assert seen == [(0, 0xABC123), (1, SEGMENT_TABLE + 4 * 7), (2, unavailable)]


def test_with_translation_off_addresses_are_real():
    memory = Memory()
    memory.core[0xABC000:0xABC008] = bytes.fromhex("58102004 0000002A")
    cpu = Processor(memory, translating=False)
    cpu.address = cpu.general[2] = 0xABC000
    cpu.run(1)
    assert (cpu.general[1], cpu.psw >> 56, cpu.seconds) == (42, 0, pytest.approx(1.2e-6))


def test_svc_stores_its_number_and_the_extended_psw():
    rig = Rig(" SPM 1\n SVC 201", {1: 0x2A000000})
    stop = rig.cpu.run(9)
    assert (stop.reason, stop.code, stop.at) == (Reason.SUPERVISOR_CALL, 201, ORIGIN + 2)
    assert rig.memory.core[0x10:0x12].hex() == "00c9"
    assert rig.memory.core[0x20:0x28].hex() == "04016a0000500004"


def test_an_interruption_under_ex_has_the_length_code_of_ex():
    rig = Rig(" EX 0,SUBJECT\nSUBJECT DR 2,4")
    assert rig.cpu.run(1).code == Code.FIXED_POINT_DIVIDE
    assert rig.memory.core[0x28:0x30].hex() == "0401800000500004"


@pytest.mark.parametrize("statement", ["AP 0(1,12),0(1,12)", "DC X'BF11C000'", "DC H'0'", "SIO 0"])
def test_what_is_left_out_is_an_operation_exception(statement):
    assert Rig(f" {statement}", problem_state=False).cpu.run(1).code == Code.OPERATION


def test_exactly_the_instructions_with_a_time_are_executed():
    assert {definition.mnemonic for definition in TABLE if definition.time} == set(BUILDERS)


@pytest.mark.parametrize("store", ["MVI ADD+3,10", "STH 3,ADD+2", "MVC ADD+3(1),=X'0A'", "STM 4,4,ADD", "OI ADD+3,10"])
def test_a_store_into_code_that_has_already_run_takes_effect(store):
    rig = Rig(f"ADD LA 1,0(,1)\n {store}\n BCT 2,ADD\n SVC 0", {2: 3, 3: 0x100A, 4: 0x4110100A})
    rig.cpu.run(99)
    assert rig.cpu.general[1] == 20


def test_the_host_may_change_code_between_runs():
    rig = Rig("ADD LA 1,1(,1)\n B ADD")
    rig.cpu.run(2)
    rig.memory.write(ORIGIN + 3, b"\x05")
    rig.cpu.run(2)
    assert rig.cpu.general[1] == 6


def test_the_limit_and_the_address_stop():
    rig = Rig("ADD LA 1,1(,1)\n B ADD")
    assert rig.cpu.run(7).reason is Reason.LIMIT
    assert (rig.cpu.instructions, rig.cpu.general[1]) == (7, 4)
    for instructions in (8, 10):  # it leaves the address that it has stopped at
        assert rig.cpu.run(99, stop_at=ORIGIN).reason is Reason.ADDRESS_STOP
        assert (rig.cpu.instructions, rig.cpu.address) == (instructions, ORIGIN)


@pytest.mark.parametrize(("pages", "table_walks"), [(8, 8), (9, 18)])
def test_time_counts_a_table_walk_when_the_eight_associative_registers_miss(pages, table_walks):
    rig = Rig("AGAIN LR 2,12\n" + " L 1,0(2)\n AR 2,3\n" * pages + " BCT 4,AGAIN", {3: 0x1000, 4: 2})
    rig.cpu.run(2 * (2 * pages + 2))
    microseconds = 2 * (0.65 + pages * (1.2 + 0.15 + 0.65) + 1.2) + 2 * table_walks
    assert rig.cpu.seconds == pytest.approx(microseconds * 1e-6)


def test_a_restored_status_has_the_same_future():
    source = " LD 0,=D'3'\nAGAIN DD 0,=D'-7'\n LTDR 0,0\n BM AGAIN\n BALR 1,0\n B AGAIN"
    first, second = Rig(source).cpu, Rig(source).cpu
    first.run(3)
    second.restore(first.status())
    first.run(20)
    second.run(20)
    assert (second.psw, second.general, second.floating) == (first.psw, first.general, first.floating)
