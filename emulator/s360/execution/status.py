"""The program mask, calls on the supervisor, and the model 67's LRA."""

from emulator.s360.execution.site import Action, Site, executes
from emulator.s360.interruptions import SupervisorCall


@executes("SPM")
def set_program_mask(site: Site) -> Action:
    cpu, registers, r1 = site.first_register()

    def action() -> None:
        cpu.condition, cpu.program_mask = registers[r1] >> 28 & 3, registers[r1] >> 24 & 15

    return action


@executes("SVC")
def call_supervisor(site: Site) -> Action:
    def action() -> None:
        raise SupervisorCall(site.instruction.byte)

    return action


@executes("LRA")
def load_real_address(site: Site) -> Action:
    """Condition 0 and the real address; or 1 or 2 and the address of the segment or page entry that failed."""
    (cpu, registers, r1), locate = site.first_register(), site.address()

    def action() -> None:
        walk = cpu.storage.walk(locate())
        if walk.real is not None:
            cpu.condition, registers[r1] = 0, walk.real
        elif walk.page_entry_at is None:
            cpu.condition, registers[r1] = 1, walk.segment_entry_at
        else:
            cpu.condition, registers[r1] = 2, walk.page_entry_at

    return action
