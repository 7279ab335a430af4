"""The tasks of a simulated run: waiting in queues, in service, blocked, and on their way along the arrows."""

import math
from collections.abc import Callable, Iterator

from selma9.exchange.playback import Flight, Playback
from selma9.network.diagram import Element, Point
from selma9.paper.geometry import HALF_HEIGHT, PORT_REACH, Box, along
from selma9.paper.plan import Plan
from selma9.paper.view import View
from selma9.picture import symbols
from selma9.picture.figures import (
    BRIGHT,
    CENTRE,
    MEDIUM,
    NORMAL,
    SMALL,
    TINY,
    Figure,
    Piece,
    circle,
    sketch,
    strokes,
    width,
    writing,
)
from selma9.picture.look import symbol_box

_BLOCKED = 2
_FALL = 70
_POOL_SEATS = ((-14, 8), (4, 8), (-14, -9), (4, -9))


class Animator:
    """Draws a run over one plan."""

    def __init__(self, plan: Plan, value_of: Callable[[str], float | None]) -> None:
        self.plan = plan
        self._value_of = value_of
        self._ways: dict[tuple[int, int], list[Point]] = {}

    def pieces(self, playback: Playback, view: View, window: Box) -> list[Piece]:
        pieces: list[Piece] = []
        shown = playback.shown_states()
        for number, site in self.plan.sites.items():
            if window.encloses(box := symbol_box(site, view)):
                element, count = self.plan.diagram.elements[number], shown.get(number, 0)
                blocked = element.type == "server" and count > 0 and playback.state(number) == _BLOCKED
                pieces += self._contents(element, count, blocked, box.centre, view.scale, playback.watch)
                note = _note(element, count, blocked)
                size = SMALL if view.scale > 0.8 else TINY
                if note and width(note, size) < 146 * view.scale and box.bottom - 30 > window.bottom:
                    pieces.append(
                        writing(note, box.centre[0], box.bottom - size - 8, size, CENTRE, BRIGHT if count else MEDIUM)
                    )
        for flight in playback.flights:
            if flight.leaves <= playback.watch and flight.giver in self.plan.sites:
                pieces += self._in_flight(flight, playback.watch, view, window)
        return pieces

    def _contents(
        self, element: Element, count: int, blocked: bool, centre: Point, scale: float, watch: float
    ) -> Iterator[Piece]:
        def task(at: Point, radius: float) -> Piece:
            figure = symbols.task(max(round(radius * scale), 2))
            return Piece(
                figure, round(centre[0] + at[0] * scale), round(centre[1] + at[1] * scale), BRIGHT, about="a task"
            )

        if element.type == "queue":
            size = int(self._value_of(element.settings.get("size", "")) or 1)
            places = symbols.slots(size)
            # In a long queue each slot stands for several places, stacked three high.
            rows = (0,) if size <= symbols.MOST_SLOTS else (-12, 0, 12)
            seats = [(slot.centre[0], y) for slot in places for y in rows]
            yield from (task(seat, min(places[0].width / 2 - 1.5, 7)) for seat in seats[:count])
        elif element.type == "pool":
            yield from (task(seat, 6) for seat in _POOL_SEATS[:count])
        elif element.type == "server" and count:
            yield task((0, 0), 8)
            x, y = round(centre[0]), round(centre[1])
            if blocked:
                bar = [[(PORT_REACH - 6 + dx, -16), (PORT_REACH - 6 + dx, 16)] for dx in (0, 2, 4)]
                yield Piece(Figure(strokes(bar, scale)), x, y, BRIGHT, about="a blocked server")
            else:
                rim = circle(HALF_HEIGHT - 9)[:-1] * 2
                start = -math.floor(watch * 20) % 24
                yield Piece(
                    Figure(strokes([rim[start : start + 7], rim[start + 12 : start + 19]], scale)), x, y, NORMAL
                )

    def _in_flight(self, flight: Flight, watch: float, view: View, window: Box) -> Iterator[Piece]:
        part = (watch - flight.leaves) / (flight.lands - flight.leaves)
        if flight.taker is None or flight.taker not in self.plan.sites:
            x, y = self.plan.sites[flight.giver].centre
            x, y = view.to_tube((x + PORT_REACH + 25 * part, y - _FALL * part**2))
            if window.grown(-8).holds((x, y)):
                x, y = round(x), round(y)
                yield sketch([[(x - 6, y - tilt), (x + 6, y + tilt)] for tilt in (6, -6)], BRIGHT - round(4 * part))
            return
        key = (flight.giver, flight.taker)
        if key not in self._ways:
            self._ways[key] = self.plan.way(*key)
        x, y = view.to_tube(along(self._ways[key], part * part * (3 - 2 * part)))
        if window.grown(-8).holds((x, y)):
            yield Piece(symbols.task(max(round(7 * view.scale), 3)), round(x), round(y), BRIGHT, about="a task")


def _note(element: Element, count: int, blocked: bool) -> str:
    match element.type:
        case "queue":
            return f"{count} waiting"
        case "server":
            return "blocked" if blocked else "busy" if count else "idle"
        case "pool":
            return f"{count} inside"
        case "arrival" | "source" | "exit":
            return ""
    return f"state {count}"
