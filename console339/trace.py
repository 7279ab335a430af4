"""One frame, word by word, with what each word draws. It runs on a copy, so the console is left as it was."""

from typing import Any, NamedTuple

from console339.assembly.disassembler import describe
from console339.console import Console339
from console339.control_state import Transfer
from console339.core import Core
from console339.encodings import WORD, Mode
from console339.frame import Line, lines_of
from console339.processor import step
from console339.refresh import LONGEST_FRAME, Laps
from console339.registers import Registers, from_state
from console339.strokes import Stroke

# Only a runaway file nests deeper, and then the outermost callers are dropped.
_DEEPEST = 64


class Step(NamedTuple):
    """`mode` is None in control state. `callers` are the addresses of the push jumps under way, outermost first.

    `x`, `y` and the settings are as the step left them.
    """

    address: int
    words: tuple[int, ...]
    mode: int | None
    callers: tuple[int, ...]
    strokes: tuple[Stroke, ...]
    x: int
    y: int
    scale: int
    intensity: int
    pen_enabled: bool

    @property
    def text(self) -> str:
        return describe(self.words, self.mode)

    @property
    def depth(self) -> int:
        return len(self.callers)

    @property
    def lines(self) -> list[Line]:
        return [line for stroke in self.strokes for line in lines_of(stroke)]


def trace(console: Console339) -> list[Step]:
    """The frame under way, or the next, from its start and with the pen lifted. It ends early at a halt."""
    return trace_from(console.core.words.copy(), console.refresh.first_state)


def trace_from(core_words: list[int], first_state: tuple[Any, ...]) -> list[Step]:
    """The same from a copy of core, which it may change, so that it can run on another thread."""
    core = Core()
    core.words = core_words
    registers = from_state(core, first_state)
    laps = Laps(registers)
    steps: list[Step] = []
    callers: tuple[int, ...] = ()
    while registers.running and registers.nanoseconds < LONGEST_FRAME:
        mode, resumed = _mode(registers), registers.unfinished and registers.shape_address is None
        transfer = step(registers)
        strokes, fetched = tuple(registers.strokes), registers.fetched
        if fetched and not resumed:
            words = tuple(core.words[address] & WORD for address in fetched[: 1 if mode == Mode.CHARACTER else 2])
            settings = registers.scale, registers.intensity, registers.pen_enabled
            steps.append(Step(fetched[0], words, mode, callers, strokes, registers.x, registers.y, *settings))
        elif steps:
            steps[-1] = steps[-1]._replace(strokes=steps[-1].strokes + strokes, x=registers.x, y=registers.y)
        if transfer is Transfer.PUSH:
            callers = (*callers[-_DEEPEST:], fetched[0])
        elif transfer is Transfer.POP:
            callers = callers[:-1]
        elif transfer is Transfer.JUMP and laps.completed():
            break
        registers.strokes.clear()
        registers.fetched.clear()
    return steps


def _mode(registers: Registers) -> int | None:
    if registers.shape_address is not None:
        return Mode.SHORT_VECTOR if registers.shape_is_short else Mode.INCREMENT
    return registers.mode if registers.data_state else None
