"""The routine's source around the next instruction, that instruction in words, and its addresses translated."""

import re
from collections.abc import Callable
from functools import partial

from emulator.memory import CoreError
from emulator.s360.assembler.program import Line, Program
from emulator.s360.preview import preview
from museum.machine_room.front_panel_jobs import Job
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas

_ROW = 19
_FIELDS = re.compile(r"(\S*)\s+(\S+)\s*((?:C'[^']*'|\S)*)\s*(.*)")
_COLUMNS = (
    ("", 0.0),
    ("segment page byte", 0.17),
    ("segment entry", 0.41),
    ("page entry", 0.60),
    ("real", 0.75),
    ("area", 0.87),
)


class SourceView:
    def __init__(self) -> None:
        self.scrolled = 0
        self._top = 0
        self._centred_on = -1

    def draw(self, canvas: Canvas, box: Box, job: Job, stop_at: int | None, on_tap: Callable[[int], None]) -> None:
        canvas.fill(box, theme.WELL, theme.RADIUS)
        lines = [line for line in job.program.lines if not line.generated and line.text.strip("* ")]
        count, address = int((box.h - 8) // _ROW), job.processor.address
        current = next((index for index, line in enumerate(lines) if line.instruction and line.address == address), -1)
        # The page stays still while a loop runs within it.
        if address != self._centred_on and current >= 0 and not self._top < current < self._top + count - 1:
            self._top = current - count // 3
        self._centred_on = address
        self._top = max(0, min(self._top, len(lines) - count))
        canvas.scroll(box, self._scroll)
        for index, line in enumerate(lines[self._top : self._top + count], self._top):
            row = Box(box.x + 4, box.y + 4 + (index - self._top) * _ROW, box.w - 8, _ROW)
            if index == current:
                canvas.fill(row, theme.KEY, 3)
            if line.instruction and line.address == stop_at:
                canvas.circle(row.x + 8, row.centre[1], 5, theme.RED)
            _draw_line(canvas, row, line, theme.AMBER if index == current else theme.INK)
            if line.instruction and line.address is not None:
                canvas.target(row, partial(on_tap, line.address), f"line {line.number}")

    def _scroll(self, rows: int) -> None:
        self._top += rows
        self.scrolled += 1


def _draw_line(canvas: Canvas, row: Box, line: Line, colour: theme.Colour) -> None:
    x, y, size = row.x + 18, row.y + 3, theme.SMALL
    fields = _FIELDS.match(line.text)
    if line.text.startswith("*") or not fields:
        canvas.text(line.text.lstrip("* "), x, y, size, theme.BLUE, room=row.right - x)
        return
    name, operation, operands, remark = fields.groups()
    if line.code:
        canvas.text(f"{line.address:06X}", x, y, size, theme.QUIET, mono=True)
    x += canvas.width("0" * 7, size, mono=True)
    statement = f"{name:8} {operation:5} {operands:13} "
    x += canvas.text(statement, x, y, size, colour, room=row.right - x, mono=True)
    if row.right - x > 60:
        canvas.text(remark, x, y, size, theme.QUIET, room=row.right - x)


def draw_next_instruction(canvas: Canvas, box: Box, job: Job) -> None:
    canvas.fill(box, theme.CARD, theme.RADIUS)
    box, processor = box.inset(10, 8), job.processor
    code, instruction, operands = preview(processor)
    name = instruction.definition.name if instruction else "no instruction"
    cost = f"{code.hex(' ', 2).upper()}  {processor.time_of(instruction) / 1000:.2f} µs" if instruction else ""
    width = canvas.text(cost, box.right, box.y + 2, theme.SMALL, theme.QUIET, Align.RIGHT, mono=True)
    canvas.text(f"Next: {name}", box.x, box.y, theme.BODY, theme.AMBER, room=box.w - width - theme.GAP)
    canvas.text(_sentence(job.program, processor.address), box.x, box.y + 22, theme.SMALL, room=box.w)
    for heading, share in _COLUMNS:
        canvas.text(heading, box.x + share * box.w, box.y + 46, theme.SMALLEST, theme.QUIET)
    rows = [("instruction", processor.address), *(("operand", address) for address in operands)]
    for index, (role, address) in enumerate(rows):
        for (_, share), cell in zip(_COLUMNS, (role, *_translation(job, address)), strict=False):
            x, y = box.x + share * box.w, box.y + 62 + index * 18
            canvas.text(cell, x, y, 12, mono=bool(share), room=box.right - x)


def _sentence(program: Program, address: int) -> str:
    """The remark that covers an instruction. One that starts with a capital runs on over the lines below it."""
    if program.line_at(address) is None:
        return "This is the supervisor's, outside the routine"
    sentence: list[str] = []
    for line in program.lines:
        if line.instruction and line.address is not None and (fields := _FIELDS.match(line.text)):
            if fields[4][:1].isupper():
                if line.address > address:
                    break
                sentence = []
            sentence += fields[4].split()
    return " ".join(sentence)


def named_registers(program: Program, address: int) -> str:
    """Which lamps to watch: the registers that an instruction calls by name."""
    line = program.line_at(address)
    words = dict.fromkeys(re.findall(r"\w+", _operands(line))) if line else {}
    # A name that is ever a first operand, and is small enough, is a register's.
    firsts = {_operands(each).partition(",")[0] for each in program.lines if each.instruction}
    names = [word for word in words if word in firsts and program.symbols.get(word, 16) < 16]
    return ",  ".join(f"{name} is R{program.symbols[name]}" for name in names)


def _operands(line: Line) -> str:
    fields = _FIELDS.match(line.text)
    return fields[3] if fields else ""


def _translation(job: Job, address: int) -> tuple[str, ...]:
    virtual = f"{address >> 20:X} {address >> 12 & 0xFF:02X} {address & 0xFFF:03X}"
    try:
        steps = job.areas.memory.translate(address)
    except CoreError:
        return virtual, "no such page"
    area = next((area.name for area in job.areas if steps.segment in area.segments), "")
    return virtual, f"{steps.segment_entry:08X}", f"{steps.page_entry:04X}", f"{steps.real:06X}", area
