"""The dataphone with its lamps, the telephone line, and the 360 at the far end."""

import math
import re
from typing import NamedTuple

from emulator.dataphone.monitor import TO_CONSOLE, TO_HOST, Monitor
from museum.installation import Installation
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas

_LAMPS = (("line", theme.GREEN), ("send", theme.AMBER), ("hear", theme.AMBER), ("error", theme.RED))
_PROGRESS = re.compile(r"PROGRESS (\d+) (.*)")
_SOLVED = re.compile(r"SOLVED .*STATES=(\d+)")
_ENDINGS = ("OK", "FAILED", "CANCELLED")
_PHONE_WIDTH = 156
_PANEL_LAMPS = 10


class Activity(NamedTuple):
    words: str
    percent: int | None = None


def activity(monitor: Monitor) -> Activity:
    """What the 360 is doing, as far as the line tells."""
    ended = asked_again = False
    for entry in reversed(monitor.entries):
        if entry.direction == TO_CONSOLE:
            if not ended and (progress := _PROGRESS.match(entry.text)):
                return Activity(progress[2], int(progress[1]))
            if not asked_again and (solved := _SOLVED.match(entry.text)):
                return Activity(f"Solved {int(solved[1]):,} state{'s' * (solved[1] != '1')}")
            ended |= entry.text in _ENDINGS
        elif entry.direction == TO_HOST:
            if not ended:
                return Activity("Working")
            asked_again = True
        if ended and asked_again:
            break
    return Activity("Waiting for work")


class TelephoneLine:
    def __init__(self, installation: Installation) -> None:
        self._installation = installation

    def look(self) -> object:
        phone = self._installation.phone
        return phone.lamps, activity(phone.monitor)

    def draw(self, canvas: Canvas) -> None:
        phone = self._installation.phone
        canvas.fill(canvas.box, theme.CARD, theme.RADIUS)
        inside = canvas.box.inset(theme.GAP)
        near, rest = inside.cut_left(_PHONE_WIDTH)
        wire, far = rest.cut_left(min(max(rest.w - 210, 16), 110))
        self._draw_phone(canvas, near)
        _draw_wire(canvas, wire, phone.connected)
        _draw_360(canvas, far, activity(phone.monitor) if phone.connected else Activity("Not connected"))

    def _draw_phone(self, canvas: Canvas, box: Box) -> None:
        lamps = self._installation.phone.lamps
        canvas.text("Dataphone", box.x, box.y, theme.SMALL)
        body = Box(box.x, box.y + 40, box.w, box.h - 40)
        # The receiver is off its cradle during a call.
        handset = Box(body.centre[0] - 48, body.y - (21 if lamps.carrier else 15), 96, 8)
        for x in (handset.x + 28, handset.right - 34):
            canvas.fill(Box(x, body.y - 7, 6, 8), theme.EDGE)
        canvas.fill(handset, theme.BEZEL, 4)
        for x in (handset.x - 2, handset.right - 20):
            canvas.fill(Box(x, handset.y + 1, 22, 14), theme.BEZEL, 6)
        canvas.fill(body, theme.BEZEL, theme.RADIUS)
        canvas.fill(body.inset(3), theme.WELL, theme.RADIUS - 2)
        for place, lit, (name, colour) in zip(body.inset(5).columns(4), lamps, _LAMPS, strict=True):
            canvas.lamp(place.centre[0], place.y + 14, lit, colour)
            canvas.text(name, place.centre[0], place.bottom - 15, theme.SMALLEST, theme.QUIET, Align.CENTRE)


def _draw_wire(canvas: Canvas, box: Box, connected: bool) -> None:
    """A line sagging from a pole, where there is room for one."""
    x, low, high = box.centre[0], box.y + 58, box.y + 30
    if box.w < 40:
        high = low
    else:
        canvas.fill(Box(x - 1, high - 6, 3, box.bottom - high + 6), theme.EDGE)
        canvas.fill(Box(x - 9, high, 19, 2), theme.EDGE)
    for end in (box.x, box.right) if connected else (box.x,):
        shares = [step / 8 for step in range(9)]
        span = [(end + (x - end) * t, low + (high - low) * t + math.sin(math.pi * t) * box.w / 12) for t in shares]
        canvas.line(span, theme.QUIET)


def _draw_360(canvas: Canvas, box: Box, doing: Activity) -> None:
    name = "The distant IBM 360/67"
    canvas.text(name if canvas.width(name, theme.SMALL) <= box.w else "IBM 360/67", box.x, box.y, theme.SMALL)
    cabinet = Box(box.x, box.y + 19, box.w, box.h - 19)
    canvas.fill(cabinet, theme.CABINET_BLUE, 3)
    lamps, words = cabinet.inset(4).cut_top(20, 3)
    canvas.fill(lamps, theme.WELL, 2)
    canvas.fill(words, theme.WELL, 2)
    for number, place in enumerate(lamps.inset(3, 0).columns(_PANEL_LAMPS)):
        lit = doing.percent is not None and number * 100 <= doing.percent * _PANEL_LAMPS
        canvas.lamp(*place.centre, lit, radius=3.5)
    if doing.percent is None:
        canvas.label(doing.words, words.inset(4, 0), theme.SMALL, theme.QUIET)
    else:
        canvas.paragraph(f"{doing.percent}% {doing.words}", words.inset(4, 2), theme.SMALL, theme.AMBER)
