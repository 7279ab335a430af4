"""The frame as far as the beam has got, and the display processor's registers."""

import numpy as np
import pygame

from console339.encodings import SCREEN, Mode
from console339.frame import Line
from console339.trace import Step
from museum.machine_room.display_file.traced import NEVER, Traced
from museum.machine_room.fittings import KEY_GAP
from museum.window import theme
from museum.window.canvas import Box, Canvas

_TO_COME, _DRAWN = theme.mix(theme.WELL, theme.QUIET, 0.32), (190, 228, 255)
_CROSS_GAP, _CROSS_ARM = 8, 30
_OVERSAMPLED_BELOW = 560


def beam_cross(step: Step) -> list[Line]:
    """Nothing, while the beam is off the screen."""
    x, y = step.x, step.y
    arms = [
        (x + dx * _CROSS_GAP, y + dy * _CROSS_GAP, x + dx * _CROSS_ARM, y + dy * _CROSS_ARM)
        for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1))
    ]
    return [Line(*arm, 7, False) for arm in arms if min(arm) >= 0 and max(arm) < SCREEN]


def draw_frame(canvas: Canvas, box: Box, frame: Traced, index: int) -> None:
    side = canvas.pixels(box).w
    # A small picture is drawn larger, thickened and shrunk, or its letters would be blots.
    raster = frame.raster(side * 2 if side < _OVERSAMPLED_BELOW else side)
    shades = (raster != NEVER).view(np.uint8) + (raster <= index)
    if len(raster) > side:
        shades[1:] = np.maximum(shades[1:], shades[:-1])
        shades[:, 1:] = np.maximum(shades[:, 1:], shades[:, :-1])
    picture = pygame.image.frombuffer(shades.tobytes(), raster.shape, "P")
    picture.set_palette([theme.WELL, _TO_COME, _DRAWN])
    full = pygame.Surface(raster.shape, 0, 32)
    full.blit(picture, (0, 0))
    canvas.image(full, box, smooth=True)

    def place(x: float, y: float) -> tuple[float, float]:
        return box.x + (x + 0.5) * box.w / SCREEN, box.bottom - (y + 0.5) * box.h / SCREEN

    with canvas.clipped(box):
        lines = frame.lines_of(index)
        for line in lines:
            canvas.line([place(line.x0, line.y0), place(line.x1, line.y1)], theme.AMBER, 2 if len(lines) < 8 else 1)
        step = frame.steps[index]
        if max(step.x, step.y) < SCREEN:
            canvas.lamp(*place(step.x, step.y), True, theme.GREEN, 3)


def draw_registers(canvas: Canvas, box: Box, step: Step) -> None:
    """Octal, as DEC wrote them, with decimal beside the beam's place."""
    registers = (
        ("address", f"{step.address:05o}"),
        (f"x ({step.x})", f"{step.x:05o}"),
        (f"y ({step.y})", f"{step.y:05o}"),
        ("intensity", str(step.intensity)),
        ("scale", f"×{1 << step.scale}"),
        ("light pen", "on" if step.pen_enabled else "off"),
        ("read as", "control" if step.mode is None else Mode(step.mode).name.lower().replace("_", " ")),
        ("calls deep", str(step.depth)),
    )
    top, middle, bottom = box.rows(3, KEY_GAP)
    cells = [*top.columns(3, KEY_GAP), *middle.columns(3, KEY_GAP), *bottom.cut_left(middle.w * 2 / 3 - 1.3, KEY_GAP)]
    for cell, (name, value) in zip(cells, registers, strict=True):
        canvas.fill(cell, theme.CARD, 4)
        canvas.text(name, cell.x + 7, cell.centre[1] - 15, theme.SMALLEST, theme.QUIET, room=cell.w - 9)
        canvas.text(value, cell.x + 7, cell.centre[1] - 1, 15, theme.GREEN, room=cell.w - 9)
