"""The tasks of a run on the drawing: waiting in queues, in service, blocked, and on their way along the arrows."""

import math
from collections import Counter
from collections.abc import Callable, Iterator

from selma9.exchange.answers import Answers
from selma9.network.diagram import Element, Point
from selma9.paper.geometry import HALF_HEIGHT, PORT_REACH, Box, along
from selma9.paper.plan import Plan
from selma9.paper.view import View
from selma9.picture import symbols, wording
from selma9.picture.figures import (
    BRIGHT,
    CENTRE,
    DIM,
    NORMAL,
    SMALL,
    STRONG,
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
from selma9.run.playback import Playback
from selma9.run.seats import TASK_RADIUS, Seats, crowd, pool_seats, queue_seats
from selma9.run.traffic import Flight

_BLOCKED = 2
_FALL = 70
_SPECK = 3
_RIM = circle(HALF_HEIGHT - 10)[:-1] * 2
_BARRIER = [[(PORT_REACH - 6 + dx, -18), (PORT_REACH - 6 + dx, 18)] for dx in range(5)]


class Animator:
    """Draws a run over one plan, as it is seen through one view."""

    def __init__(self, plan: Plan, view: View, window: Box, value_of: Callable[[str], float | None]) -> None:
        self.made_for = (plan, view, window)
        self._plan, self._view, self._window, self._value_of = plan, view, window, value_of
        self._seen = [
            plan.diagram.elements[number]
            for number, site in plan.sites.items()
            if window.encloses(symbol_box(site, view))
        ]
        self._ways: dict[tuple[int, int], list[Point]] = {}

    def tasks(self, playback: Playback) -> list[Piece]:
        traffic, (shown, _, states) = playback.traffic, playback.glimpse
        under_way = [flight for flight in traffic.flights if flight.leaves <= traffic.watch]
        # Those behind a task that has just left are still moving up.
        gaps = {
            flight.giver: 1 - flight.progress(traffic.watch) for flight in under_way if flight.counted and flight.taker
        }
        pieces: list[Piece] = []
        for element in self._seen:
            tasks = shown[element.number]
            if element.type == "server" and tasks:
                pieces += self._at_work(element, states[element.number] == _BLOCKED, traffic.watch)
            elif seats := self._seats(element):
                pieces += self._seated(element, seats, tasks, gaps.get(element.number, 0))
        for flight in under_way:
            pieces += self._in_flight(flight, flight.progress(traffic.watch), shown)
        return pieces

    def notes(self, playback: Playback, answers: Answers | None) -> list[Piece]:
        """A word or a count below each symbol."""
        (shown, lost, states), pieces = playback.glimpse, []
        for element in self._seen:
            number, box = element.number, symbol_box(self._plan.sites[element.number], self._view)
            room, baseline = self._plan.elbow_room[number], box.bottom
            # Tasks that have yet to be seen to leave must not make a queue look fuller than it can be.
            tasks = min(shown[number], len(seats.places)) if (seats := self._seats(element)) else shown[number]
            words = [_note(element, tasks, states[number], answers)]
            if element.type not in symbols.COUNTS and self._plan.diagram.counts_tasks(element):
                words = [f"{states[number]} inside"]
            words += [f"{lost[number]:,} lost"] * (lost[number] > 0)
            size = SMALL if self._view.scale > 0.8 else TINY
            for note in filter(None, words) if room.below else ():
                baseline -= size + 8
                fits = width(note, size) <= room.width * self._view.scale
                if fits and baseline > max(self._window.bottom, box.bottom - 58 * self._view.scale):
                    pieces.append(writing(note, box.centre[0], baseline, size, CENTRE, STRONG))
        return [piece for piece in pieces if self._window.encloses(piece.box)]

    def _seats(self, element: Element) -> Seats | None:
        if element.type not in symbols.COUNTS:
            return None
        count = int(min(max(self._value_of(element.settings.get(symbols.COUNTS[element.type], "")) or 1, 1), 255))
        return queue_seats(count) if element.type == "queue" else pool_seats(count)

    def _upon(self, element: Element, figure: Figure, intensity: int, about: str) -> Piece:
        x, y = self._view.to_tube(self._plan.sites[element.number].centre)
        return Piece(figure, round(x), round(y), intensity, about=about)

    def _task(self, at: Point, radius: float, intensity: int = BRIGHT) -> Iterator[Piece]:
        x, y = self._view.to_tube(at)
        size = max(round(radius * self._view.scale), 2)
        if self._window.grown(-size).holds((x, y)):
            yield Piece(symbols.task(size), round(x), round(y), intensity, about="a task")

    def _seated(self, element: Element, seats: Seats, tasks: int, gap: float) -> Iterator[Piece]:
        if element.type == "queue" and len(seats.places) <= symbols.MOST_SLOTS:
            x, y = self._plan.sites[element.number].centre
            behind = symbols.slots(len(seats.places))[0].width * _eased(gap)
            for dx, dy in seats.places[:tasks]:
                yield from self._task((x + dx - behind, y + dy), seats.radius)
        else:
            taken, free = crowd(seats, tasks, self._view.scale)
            yield self._upon(element, taken, BRIGHT, "tasks")
            yield self._upon(element, free, DIM, "free places")

    def _at_work(self, server: Element, blocked: bool, watch: float) -> Iterator[Piece]:
        """A busy server turns. A blocked one stands still behind a barrier."""
        yield from self._task(self._plan.sites[server.number].centre, TASK_RADIUS)
        if blocked:
            yield self._upon(server, Figure(strokes(_BARRIER, self._view.scale)), BRIGHT, "a barrier")
        else:
            start = -math.floor(watch * 20) % 12
            arcs = [_RIM[start : start + 7], _RIM[start + 12 : start + 19]]
            yield self._upon(server, Figure(strokes(arcs, self._view.scale)), NORMAL, "a server at work")

    def _in_flight(self, flight: Flight, part: float, shown: Counter[int]) -> Iterator[Piece]:
        elements = self._plan.diagram.elements
        if flight.giver not in elements:
            return
        giver = elements[flight.giver]
        if flight.taker not in elements or flight.taker is None:
            yield from self._lost(giver, part, TASK_RADIUS - 2 if flight.counted else _SPECK)
            return
        way = self._way(flight.giver, flight.taker)
        if flight.counted:
            way = [*self._inside(giver, 0), *way, *self._inside(elements[flight.taker], shown[flight.taker])]
            yield from self._task(along(way, _eased(part)), TASK_RADIUS - 2)
        else:
            yield from self._task(along(way, part), _SPECK, STRONG)

    def _lost(self, loser: Element, part: float, radius: float) -> Iterator[Piece]:
        """It goes as far as the door that is shut, and falls."""
        ways_on = (
            each for each in self._plan.diagram.connections.values() if each.givers[0].port.element == loser.number
        )
        way_on = next(ways_on, None) if loser.type != "queue" else None
        x, y = self._plan.sites[loser.number].centre
        way = self._way(loser.number, way_on.takers[0].port.element) if way_on else [(x - PORT_REACH, y)] * 2
        if way_on and part < 0.5:
            yield from self._task(along(way, _eased(2 * part)), radius)
            return
        fall = 2 * part - 1 if way_on else part
        x, y = self._view.to_tube((way[-1][0] - 8 - 40 * fall, way[-1][1] - _FALL * fall**2))
        if self._window.grown(-8).holds((x, y)):
            x, y = round(x), round(y)
            cross = sketch([[(x - 7, y - tilt), (x + 7, y + tilt)] for tilt in (7, -7)], BRIGHT - round(4 * fall))
            yield cross._replace(about="a lost task")

    def _way(self, giver: int, taker: int) -> list[Point]:
        if (giver, taker) not in self._ways:
            self._ways[giver, taker] = self._plan.way(giver, taker)
        return self._ways[giver, taker]

    def _inside(self, element: Element, seat: int) -> list[Point]:
        """Where a journey starts or ends, if not at the port."""
        x, y = self._plan.sites[element.number].centre
        if seats := self._seats(element):
            dx, dy = seats.places[min(seat, len(seats.places) - 1)]
            return [(x + dx, y + dy)]
        return [(x, y)] * (element.type in ("server", "source", "exit"))


def _eased(part: float) -> float:
    return part * part * (3 - 2 * part)


def _note(element: Element, tasks: int, state: int, answers: Answers | None) -> str:
    match element.type:
        case "queue":
            return f"{tasks} waiting"
        case "server":
            return wording.SERVER_STATES[state or min(tasks, 1)]
        case "pool":
            return f"{tasks} inside"
        case "exit":
            return f"{tasks:,} out"
        case "arrival" | "source":
            return ""
    return (wording.state_name(answers, element.number, state) if answers else "") or f"state {state}" * (state > 0)
