"""Run a case on our processor, through page tables that scatter its pages."""

from emulator.memory import Memory
from emulator.s360.processor import Processor, Reason
from tests.emulator.s360.cases import CODE, DATA, DATA_LENGTH, LANDING, LANDING_CODE, Machine, describe

HALF = DATA_LENGTH // 2


class Ours:
    def __init__(self):
        self.memory = Memory()
        self.memory.resize_segment(CODE >> 20, 3)
        last_entry = self.memory.translate(DATA + HALF).page_entry_address
        self.memory.core[last_entry : last_entry + 2] = (0x7770).to_bytes(2)
        self.halves = [self.memory.translate(address).real for address in (DATA, DATA + HALF)]
        self.memory.write(LANDING, LANDING_CODE)

    def outcome(self, case):
        core, (low, high) = self.memory.core, self.halves
        self.memory.write(CODE, case.code)
        core[low : low + HALF], core[high : high + HALF] = case.before.data[:HALF], case.before.data[HALF:]
        cpu = Processor(self.memory)
        cpu.general[:16], cpu.floating[::2] = case.before.general, case.before.floating
        cpu.address = CODE
        cpu.condition, cpu.program_mask = divmod(case.before.status, 16)
        stop = cpu.run(2)
        data = bytes(core[low : low + HALF]) + bytes(core[high : high + HALF])
        after = Machine(cpu.general[:16], cpu.floating[::2], cpu.psw >> 40 & 0xFF, data)
        kind = {Reason.SUPERVISOR_CALL: "S", Reason.PROGRAM_INTERRUPTION: "P"}[stop.reason]
        return describe(case, after, f"{kind}{stop.code:d}", cpu.address)
