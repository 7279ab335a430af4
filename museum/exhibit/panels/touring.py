"""The list of tours, and the words and controls of the one that is playing."""

from functools import partial

from museum.exhibit.guide import Guide
from museum.exhibit.panels.card import Button, button_row, card, entry, fitted_line, heading
from museum.exhibit.player import Player
from museum.window import theme
from museum.window.canvas import Align, Canvas

_TALLEST_ENTRY = 130


class TourList:
    def __init__(self, guide: Guide) -> None:
        self._guide = guide

    def look(self) -> object:
        return None

    def draw(self, canvas: Canvas) -> None:
        guide, tours = self._guide, self._guide.tours
        about, box = heading(canvas, card(canvas), guide.say("tours", "heading")).cut_top(72, theme.GAP)
        canvas.paragraph(guide.say("tours", "about"), about)
        box = box._replace(h=min(box.h, len(tours) * _TALLEST_ENTRY))
        for place, tour in zip(box.rows(len(tours), theme.GAP), tours, strict=True):
            entry(canvas, place, tour.title, tour.summary, partial(guide.start_tour, tour))


class Narration:
    def __init__(self, guide: Guide, player: Player) -> None:
        self._guide = guide
        self._player = player

    def look(self) -> object:
        return self._player.shown_step, self._player.paused, self._player.finished

    def draw(self, canvas: Canvas) -> None:
        player, say = self._player, partial(self._guide.say, "tours")
        step, steps = player.shown_step, len(player.tour.steps)
        onward = Button(say("next"), lambda: player.go_to(player.shown_step + 1))
        if step == steps - 1:
            onward = Button(say("another"), self._guide.start_next_tour)
        buttons = [
            Button(say("back"), lambda: player.go_to(player.shown_step - 1)),
            Button(say("play" if player.paused else "pause"), player.toggle_pause, player.paused, not player.finished),
            onward,
            Button(say("take over"), self._guide.end_tour, lit=step == steps - 1),
        ]
        top, box = button_row(canvas, card(canvas), buttons).cut_top(24)
        place = say("place", step=step + 1, steps=steps)
        taken = canvas.text(place, top.right, top.y, theme.SMALL + 1, theme.QUIET, Align.RIGHT)
        fitted_line(canvas, top.cut_right(taken, theme.GAP)[1], player.tour.title, theme.SMALL + 1, theme.AMBER)
        canvas.paragraph(player.tour.steps[step].words, box, theme.BODY + 3)
