"""The rows of lamps: one lamp for each bit of the PSW and of the registers."""

from emulator import hexfloat
from emulator.s360.state import PROBLEM_STATE_BIT, TRANSLATION_BIT, State
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas

_NAME_WIDTH, _VALUE_WIDTH = 36, 78
_BYTE_GAP = 0.6  # in lamps
_ROWS = 23.7  # of lamps and of headings, before the floating-point lamps
_FLOATING_ROWS = 8
_LEAST_ROW = 16
# For each word of the PSW: a field's first bit, its last, and its name.
_PSW_FIELDS = (
    (
        (TRANSLATION_BIT, TRANSLATION_BIT, "translate", Align.RIGHT),
        (PROBLEM_STATE_BIT, PROBLEM_STATE_BIT, "problem state", Align.RIGHT),
        (18, 19, "condition code", Align.LEFT),
    ),
    ((8, 31, "address of the next instruction", Align.CENTRE),),
)


def draw_lamps(canvas: Canvas, box: Box, cpu: State, note: str) -> None:
    """`note` is about the general registers. In a low box, the floating-point ones have values but no lamps."""
    canvas.fill(box, theme.WELL, theme.RADIUS)
    canvas.outline(box, theme.EDGE, 1, theme.RADIUS)
    inner = box.inset(10, 6)
    floating_lamps = inner.h / (_ROWS + _FLOATING_ROWS) >= _LEAST_ROW
    row = inner._replace(h=inner.h / (_ROWS + _FLOATING_ROWS * floating_lamps))

    def next_row(share: float = 1) -> Box:
        nonlocal row
        this, row = row, row._replace(y=row.y + share * row.h)
        return this

    _heading(canvas, next_row(1.1), "Program status word")
    for name, word, fields in zip(("PSW", ""), divmod(cpu.psw, 1 << 32), _PSW_FIELDS, strict=True):
        _word(canvas, next_row(), name, word, theme.GREEN)
        captions = next_row(1.05)
        for first, last, caption, align in fields:
            left, right = _lamp_x(captions, first) - 4, _lamp_x(captions, last) + 4
            canvas.line([(left, captions.y), (right, captions.y)], theme.QUIET)
            canvas.text(
                caption, left + (right - left) * align.value, captions.y + 2, theme.SMALLEST, theme.QUIET, align
            )
    _heading(canvas, next_row(1.1), "General registers", note)
    for number in range(16):
        _word(canvas, next_row(), f"R{number}", cpu.general[number], theme.AMBER)
    values = "  ".join(f"F{number}={hexfloat.decode(cpu.floating[number]):.3g}" for number in range(0, 8, 2))
    next_row(0.2)
    _heading(canvas, next_row(1.2), "Floating", values)
    for number in range(0, 8, 2) if floating_lamps else ():
        for name, word in zip((f"F{number}", ""), divmod(cpu.floating[number], 1 << 32), strict=True):
            _word(canvas, next_row(), name, word, theme.BLUE)


def _heading(canvas: Canvas, row: Box, text: str, note: str = "") -> None:
    width = canvas.text(text, row.x, row.y + 3, theme.SMALL)
    canvas.text(note, row.right, row.y + 4, 12, theme.QUIET, Align.RIGHT, row.w - width - theme.GAP)


def _lamp_x(row: Box, bit: int) -> float:
    pitch = (row.w - _NAME_WIDTH - _VALUE_WIDTH) / (32 + 3 * _BYTE_GAP)
    return row.x + _NAME_WIDTH + pitch * (bit + 0.5 + bit // 8 * _BYTE_GAP)


def _word(canvas: Canvas, row: Box, name: str, word: int, colour: theme.Colour) -> None:
    middle, dark = row.centre[1], theme.mix(theme.WELL, colour, 0.16)
    canvas.text(name, row.x, middle - 6.5, theme.SMALL, theme.QUIET)
    for bit in range(32):
        canvas.circle(_lamp_x(row, bit), middle, 4, colour if word >> 31 - bit & 1 else dark)
    canvas.text(f"{word:08X}", row.right, middle - 6.5, theme.SMALL, theme.INK, Align.RIGHT, mono=True)
