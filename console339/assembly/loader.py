"""The least that the PDP-9 must do to keep a display file on the tube."""

from console339 import words
from console339.assembly.assembler import Program
from console339.console import Console339
from console339.encodings import Conditions
from console339.iots import Iot
from console339.registers import HALTING_FLAGS
from emulator.clock import Clock

_PUSH_DOWN_LIST = 0o100
_HALTS = Conditions.EDGE_INTERRUPT | Conditions.PEN_INTERRUPT | Conditions.STOP_INTERRUPT


def load(program: Program, clock: Clock, shortcuts: bool = True) -> Console339:
    """A console showing the program. It goes on after a pen hit or an edge, and starts again after a stop."""
    console = Console339(clock, shortcuts)
    start = next(row.address for row in program.rows if row.words) if program.start is None else program.start
    console.core.write(0, program.core.words)
    # A file that runs off its end stops there.
    for _, end in program.extents:
        console.core.write(end, words.stop())

    def serve() -> None:
        console.keyboard.clear()
        if console.iot(Iot.SPSF):
            console.iot(Iot.SPDP, _PUSH_DOWN_LIST)
            console.start(start)
        elif console.registers.flags & HALTING_FLAGS:
            console.iot(Iot.RES1)

    console.on_interrupt = serve
    console.iot(Iot.SIC, program.conditions | _HALTS)
    console.iot(Iot.SCG, program.table)
    console.iot(Iot.SPDP, _PUSH_DOWN_LIST)
    console.start(start)
    return console
