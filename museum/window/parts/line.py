"""The dataphone with its lamps, the telephone line, and the 360 at the far end."""

from emulator.clock import MILLISECOND
from museum.installation import Installation
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas, Point
from museum.window.parts.activity import Activity, activity
from museum.window.parts.scenery import Setting, backdrop, setting

_LAMPS = (("line", theme.GREEN), ("send", theme.AMBER), ("hear", theme.AMBER), ("error", theme.RED))
_BEAT = 70 * MILLISECOND
# The 360's lamps change less than three times a second.
_BEATS_TO_A_PATTERN = 5
_PULSE_SPACING = 9
_LAMP_ROWS, _LAMP_COLUMNS = 4, 10


class TelephoneLine:
    def __init__(self, installation: Installation) -> None:
        self._installation = installation

    def look(self) -> tuple[object, Activity, int]:
        """The lamps, what the 360 is doing, and a count that runs while anything moves."""
        phone = self._installation.phone
        lamps, doing = phone.lamps, activity(phone.monitor) if phone.connected else Activity("Not connected")
        moving = lamps.send or lamps.receive or doing.working
        return lamps, doing, self._installation.clock.now // _BEAT if moving else 0

    def draw(self, canvas: Canvas) -> None:
        lamps, (_, doing, beat) = self._installation.phone.lamps, self.look()
        parts = setting(canvas.box)
        canvas.surface.blit(backdrop(canvas.surface.get_size(), canvas.scale, lamps.carrier), (0, 0))
        canvas.text("Dataphone", parts.data_set.centre[0], 7, theme.SMALL, align=Align.CENTRE)
        name = "The distant IBM 360/67" if canvas.box.w >= 420 else "The distant 360"
        canvas.text(name, (parts.stores[0].x + parts.tapes[-1].right) / 2, 7, theme.SMALL, align=Align.CENTRE)
        for place, lit, (name, colour) in zip(parts.data_set.inset(4).columns(4), lamps, _LAMPS, strict=True):
            canvas.lamp(place.centre[0], place.y + 11, lit, colour, radius=5)
            canvas.text(name, place.centre[0], place.bottom - 13, theme.SMALLEST, theme.QUIET, Align.CENTRE)
        # The line is half duplex. When both lamps are lit, one end is only acknowledging.
        if lamps.send and (self._installation.phone.console_end.backlog or not lamps.receive):
            _draw_pulses(canvas, parts.wire, beat, theme.AMBER)
        elif lamps.receive:
            _draw_pulses(canvas, parts.wire[::-1], beat, theme.GREEN)
        _draw_front_panel(canvas, parts.front_panel, doing, beat)
        _draw_words(canvas, parts, doing)


def _draw_pulses(canvas: Canvas, wire: list[Point], beat: int, colour: theme.Colour) -> None:
    for x, y in wire[beat % _PULSE_SPACING :: _PULSE_SPACING]:
        canvas.circle(x, y, 7, colour, softness=7)
        canvas.circle(x, y, 2, colour)


def _draw_front_panel(canvas: Canvas, panel: Box, doing: Activity, beat: int) -> None:
    """The bottom row fills as the work goes on. The others only show that there is work."""
    pattern = (beat // _BEATS_TO_A_PATTERN * doing.working + 1) * 0x9E3779B97F4A7C15
    for row, strip in enumerate(panel.rows(_LAMP_ROWS)):
        for column, place in enumerate(strip.columns(_LAMP_COLUMNS)):
            if row == _LAMP_ROWS - 1:
                lit = doing.percent is not None and column * 100 <= doing.percent * _LAMP_COLUMNS
            else:
                lit = bool(pattern >> 20 + row * _LAMP_COLUMNS + column & 1)
            canvas.circle(
                *place.centre, 1.5, theme.mix(theme.WELL, theme.AMBER, 0.2 if not lit else 1 if doing.working else 0.55)
            )


def _draw_words(canvas: Canvas, parts: Setting, doing: Activity) -> None:
    words = doing.words if doing.percent is None else f"{doing.percent}% {doing.words}"
    box, middle = parts.words, (parts.stores[0].x + parts.tapes[-1].right) / 2
    under_360 = box.cut_right(min(2 * (box.right - middle), box.w))[0]
    fits = canvas.width(words, theme.SMALL) <= under_360.w
    canvas.label(words, under_360 if fits else box, theme.SMALL, theme.AMBER if doing.working else theme.QUIET)
