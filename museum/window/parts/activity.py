"""What the 360 is doing, as far as the records on the line tell."""

import re
from typing import NamedTuple

from emulator.dataphone.monitor import TO_CONSOLE, TO_HOST, Monitor

_PROGRESS = re.compile(r"PROGRESS (\d+) (.*)")
_SOLVED = re.compile(r"SOLVED .*STATES=(\d+)")
_ENDINGS = ("OK", "FAILED", "CANCELLED")


class Activity(NamedTuple):
    words: str
    working: bool = False
    percent: int | None = None


def activity(monitor: Monitor) -> Activity:
    ended = asked_again = False
    for entry in reversed(monitor.entries):
        if entry.direction == TO_CONSOLE:
            if not ended and (progress := _PROGRESS.match(entry.text)):
                return Activity(progress[2], True, int(progress[1]))
            if not asked_again and (solved := _SOLVED.match(entry.text)):
                return Activity(f"Solved {int(solved[1]):,} state{'s' * (solved[1] != '1')}")
            ended |= entry.text in _ENDINGS
        elif entry.direction == TO_HOST:
            if not ended:
                return Activity("Working", True)
            asked_again = True
        if ended and asked_again:
            break
    return Activity("Waiting for work")
