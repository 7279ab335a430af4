"""Picking several elements: to make them one symbol, or to count their tasks in a `while` test."""

from collections.abc import Iterable

from selma9.dialogue.desk import Desk
from selma9.dialogue.keypad import Keypad
from selma9.dialogue.mode import Drag, Mode
from selma9.network import wiring
from selma9.network.diagram import Diagram, Guard, Point
from selma9.network.grouping import group
from selma9.network.values import checked_value, fresh_name
from selma9.paper.geometry import Box, box_around
from selma9.picture.buttons import Button
from selma9.picture.figures import BRIGHT, Piece, Target, rectangle, sketch
from selma9.picture.look import Look, element_target

_RELATIONS = {"<": "fewer than", "<=": "at most", ">": "more than", ">=": "at least"}


def guard_in_words(guard: Guard, diagram: Diagram) -> str:
    names = " + ".join(diagram.elements[number].name for number in guard.elements) or "they"
    verb = "holds" if len(guard.elements) == 1 else "hold"
    return f"It is open only while {names} {verb} {_RELATIONS[guard.relation]} {guard.bound} tasks."


class _Picking(Mode):
    def __init__(self, desk: Desk, picked: Iterable[int] = ()) -> None:
        super().__init__(desk)
        self.picked = list(picked)
        self.lasso: Box | None = None

    def look(self, usual: Look) -> Look:
        return usual._replace(chosen=frozenset(map(element_target, self.picked)), rings=False)

    def marks(self) -> list[Piece]:
        return [sketch([rectangle(self.lasso)], BRIGHT)] if self.lasso else []

    def first_focus(self) -> Target | None:
        return next(map(element_target, self.desk.diagram.elements), None)

    def tap(self, place: Point, target: Target | None) -> None:
        if target and target.kind == "element" and target.number in self.picked:
            self.picked.remove(target.number)
        elif target and target.kind == "element":
            self.picked.append(target.number)

    def grab(self, place: Point, target: Target | None) -> Drag:
        return _Lasso(self, place)


class _Lasso(Drag):
    def __init__(self, mode: _Picking, corner: Point) -> None:
        self._mode, self._corner = mode, corner

    def move(self, place: Point, target: Target | None) -> None:
        self._mode.lasso = box_around(map(self._mode.desk.camera.window.nearest, (self._corner, place)))

    def drop(self) -> None:
        mode, camera = self._mode, self._mode.desk.camera
        if box := mode.lasso:
            caught = (
                number for number, site in camera.plan.sites.items() if box.holds(camera.view.to_tube(site.centre))
            )
            mode.picked, mode.lasso = list(dict.fromkeys([*mode.picked, *caught])), None


class Grouping(_Picking):
    def hint(self) -> str:
        return (
            "Tap more elements, or tap NAME."
            if self.picked
            else "Tap the elements to make into one symbol, or drag a box round them."
        )

    def buttons(self) -> list[Button]:
        return [
            Button("NAME", self._ask_name, key="n", enabled=bool(self.picked), lit=bool(self.picked)),
            self.back_button(),
        ]

    def _ask_name(self) -> None:
        taken = self.desk.catalogue.names(self.desk.diagram)
        suggestion = fresh_name("part", taken) if "part" in taken else "part"
        self.desk.enter(Keypad(self.desk, "Name of the new symbol", suggestion, self._define, letters=True))

    def _define(self, name: str) -> None:
        desk = self.desk
        desk.finish(group(desk.diagram, self.picked, name, desk.catalogue))
        desk.say("The new symbol is in the menu above, ready to be used again.")


class Guarding(_Picking):
    def __init__(self, desk: Desk, connection: int) -> None:
        self._connection = connection
        guard = desk.diagram.connections[connection].guard or Guard((), "<", "3")
        super().__init__(desk, guard.elements)
        self._relation, self._bound = guard.relation, guard.bound

    def hint(self) -> str:
        return (
            "Set the TEST and the LIMIT, then tap ENTER."
            if self.picked
            else "Tap the elements whose tasks are to be counted."
        )

    def remark(self) -> str:
        return guard_in_words(Guard(tuple(self.picked), self._relation, self._bound), self.desk.diagram)

    def buttons(self) -> list[Button]:
        guard = Guard(tuple(self.picked), self._relation, self._bound)
        return [
            Button("ENTER", lambda: self._set(guard), key="n", enabled=bool(self.picked), lit=bool(self.picked)),
            Button("TEST", self._next_relation, self._relation, "t"),
            Button(
                "LIMIT", lambda: self.desk.enter(Keypad(self.desk, "Limit", self._bound, self._limit)), self._bound, "l"
            ),
            Button(
                "REMOVE",
                lambda: self._set(None),
                key="m",
                enabled=bool(self.desk.diagram.connections[self._connection].guard),
            ),
            self.back_button(),
        ]

    def _next_relation(self) -> None:
        order = [*_RELATIONS, "<"]
        self._relation = order[order.index(self._relation) + 1]

    def _limit(self, text: str) -> None:
        self._bound = checked_value(text)

    def _set(self, guard: Guard | None) -> None:
        self.desk.finish(wiring.set_guard(self.desk.diagram, self._connection, guard))
