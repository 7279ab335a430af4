"""The two questions that the exhibit asks in front of everything else."""

from collections.abc import Callable
from functools import partial

from museum.exhibit.guide import Guide
from museum.exhibit.panels.card import Button, label
from museum.window import theme
from museum.window.canvas import Canvas


class UnsavedWork:
    def __init__(self, guide: Guide) -> None:
        self._guide = guide

    def look(self) -> object:
        return len(self._guide.installation.recovered)

    def draw(self, canvas: Canvas) -> None:
        guide, say = self._guide, partial(self._guide.say, "unsaved")
        if not guide.installation.recovered:
            self._close()
            return
        *earlier, work = guide.installation.recovered
        words = say("text", elements=work.summary) + (f"\n{say('earlier', count=len(earlier))}" if earlier else "")
        buttons = [
            Button(say("restore"), self._restore, lit=True),
            Button(say("later"), self._close),
            Button(say("discard"), self._discard),
        ]
        label(canvas, say("heading"), words, buttons, theme.TITLE - 2)

    def _close(self) -> None:
        self._guide.window.overlay = None

    def _restore(self) -> None:
        self._close()
        self._guide.restore()

    def _discard(self) -> None:
        self._close()
        self._guide.installation.discard_recovered()
        self._guide.offer_unsaved_work()


class StillThere:
    def __init__(
        self, guide: Guide, seconds_left: Callable[[], int], stay: Callable[[], None], reset: Callable[[], None]
    ) -> None:
        self._say = partial(guide.say, "idle")
        self._seconds_left = seconds_left
        self._buttons = [Button(self._say("stay"), stay, lit=True), Button(self._say("reset"), reset)]

    def look(self) -> object:
        return self._seconds_left()

    def draw(self, canvas: Canvas) -> None:
        words = self._say("text", seconds=self._seconds_left())
        label(canvas, self._say("heading"), words, self._buttons, theme.TITLE - 2)
