"""The modern controls: the line's speed and noise, the hook, and the tube's flicker."""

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
        draw_switch(canvas, boxes[1], "Line noise", noise, phone.noise > 0, self._more_noise)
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
    canvas.fill(box, theme.KEY, theme.RADIUS)
    canvas.outline(box, theme.EDGE, 1, theme.RADIUS)
    canvas.lamp(box.x + 14, box.centre[1], on, radius=5)
    x, room = box.x + 26, box.w - 28
    canvas.text(name, x, box.centre[1] - 15, 14, room=room)
    canvas.text(setting, x, box.centre[1] + 3, theme.SMALLEST, theme.AMBER if on else theme.QUIET, room=room)
    canvas.target(box, action, name)
