"""The modern controls: the line's speed and noise, the hook, and the tube's flicker."""

import math
from collections.abc import Callable

from emulator.dataphone import NOISE_LEVELS
from museum.installation import Installation
from museum.window import theme
from museum.window.canvas import Box, Canvas
from museum.window.layout import ONE_ROW_SWITCHES
from qas_core.errors import Refusal

_GAP = 4


class Switches:
    """A kiosk has no flicker switch, since nothing there may flash more than three times a second."""

    def __init__(self, installation: Installation, kiosk: bool, say: Callable[[str], None]) -> None:
        self._installation = installation
        self._kiosk = kiosk
        self._say = say

    def look(self) -> object:
        phone = self._installation.phone
        return phone.no_delay, phone.noise, phone.connected, self._installation.console.flicker

    def draw(self, canvas: Canvas) -> None:
        phone, console = self._installation.phone, self._installation.console
        if canvas.box.w >= ONE_ROW_SWITCHES:
            boxes = canvas.box.columns(3 if self._kiosk else 4, _GAP)
        else:
            top, bottom = canvas.box.rows(2, _GAP)
            boxes = top.columns(2, _GAP) + bottom.columns(1 if self._kiosk else 2, _GAP)
        noise = f"1 bit in {1 / phone.noise:,.0f}" if phone.noise else "off"
        speed = "off" if phone.no_delay else "2000 bit/s"
        draw_switch(canvas, boxes[0], "1969 speed", speed, not phone.no_delay, self._toggle_speed)
        levels = [level for level in NOISE_LEVELS if level]
        turned = sum(level <= phone.noise for level in levels) / len(levels)
        _draw_knob(canvas, boxes[1], "Line noise", noise, turned, self._more_noise)
        if phone.connected:
            canvas.button(boxes[2], "Hang up", self._installation.hang_up)
        else:
            canvas.button(boxes[2], "Redial", self._dial, on=True)
        if not self._kiosk:
            draw_switch(canvas, boxes[3], "Flicker", "on" if console.flicker else "off", console.flicker, self._flicker)

    def _toggle_speed(self) -> None:
        self._installation.phone.no_delay = not self._installation.phone.no_delay

    def _more_noise(self) -> None:
        phone = self._installation.phone
        phone.noise = next((level for level in NOISE_LEVELS if level > phone.noise), 0)

    def _flicker(self) -> None:
        self._installation.console.flicker = not self._installation.console.flicker

    def _dial(self) -> None:
        try:
            self._installation.dial()
        except Refusal as refusal:
            self._say(str(refusal))


def draw_switch(canvas: Canvas, box: Box, name: str, setting: str, on: bool, action: Callable[[], None]) -> None:
    """A toggle, whose lever is up when it is on."""
    x, y = _draw_plate(canvas, box, name, setting, on, action)
    tip = y - 11 if on else y + 11
    canvas.circle(x, y, 8, theme.EDGE)
    canvas.circle(x, y, 5, theme.WELL)
    canvas.shade(Box(x - 2, min(y, tip) - 1, 4, 13), theme.IVORY, theme.BEZEL, 2)
    canvas.circle(x, tip, 4, theme.AMBER if on else theme.IVORY)


def _draw_knob(canvas: Canvas, box: Box, name: str, setting: str, turned: float, action: Callable[[], None]) -> None:
    x, y = _draw_plate(canvas, box, name, setting, turned > 0, action)
    canvas.circle(x, y, 10, theme.BEZEL)
    canvas.circle(x, y, 9, theme.WELL)
    angle = (turned - 0.5) * 1.5 * math.pi
    for reach in range(1, 8):
        canvas.circle(
            x + reach * math.sin(angle), y - reach * math.cos(angle), 1.5, theme.AMBER if turned else theme.IVORY
        )


def _draw_plate(
    canvas: Canvas, box: Box, name: str, setting: str, on: bool, action: Callable[[], None]
) -> tuple[float, float]:
    """Gives the place for the lever or knob."""
    canvas.shade(box, theme.KEY, theme.mix(theme.KEY, theme.WELL, 0.12), theme.RADIUS)
    canvas.outline(box, theme.EDGE, 1, theme.RADIUS)
    x, room, size = box.x + 30, box.w - 32, 14 if box.w >= 120 else theme.SMALL
    canvas.text(name, x, box.centre[1] - 15, size, room=room)
    canvas.text(setting, x, box.centre[1] + 3, theme.SMALLEST, theme.AMBER if on else theme.QUIET, room=room)
    canvas.target(box, action, name)
    return box.x + 16, box.centre[1]
