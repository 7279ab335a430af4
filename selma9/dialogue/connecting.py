"""Drawing arrows: from a port to the element that takes its tasks, or from one more giver into a connection."""

import math
from collections.abc import Callable
from functools import partial

from selma9.dialogue.choice import Choice
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import Drag, Mode
from selma9.dialogue.placing import finish_adding
from selma9.network import edits, wiring
from selma9.network.diagram import Connection, Diagram, EditError, Point, Port
from selma9.paper.geometry import clipped
from selma9.paper.inserting import place_beside
from selma9.picture.buttons import Button
from selma9.picture.figures import BRIGHT, Piece, Target, arrowhead, circle, sketch
from selma9.picture.look import Look, element_target, symbol_box

_ON_ELEMENTS = ("element", "port")
_WELL_CLEAR = 56


class Connecting(Mode):
    """Waits for the element at the far end of an arrow. With `gives`, that element is a giver."""

    def __init__(
        self, desk: Desk, hint: str, anchor: Port, edit: Callable[[Diagram, Port], Diagram], gives: bool = False
    ) -> None:
        super().__init__(desk)
        self._hint, self.anchor, self._edit, self._gives = hint, anchor, edit, gives
        self.pen: Point | None = None
        self.over: Target | None = None

    def hint(self) -> str:
        return self._hint

    def remark(self) -> str:
        return "A type from the top makes a new element, already joined."

    def take_type(self, name: str) -> bool:
        desk, kind = self.desk, self.desk.catalogue[name]
        ports = kind.gives if self._gives else kind.takes
        if ports:
            added = edits.add(desk.diagram, kind, place_beside(desk.diagram, self.anchor, self._gives))
            self._join(Port(max(added.elements), ports[0]), added)
        return bool(ports)

    def look(self, usual: Look) -> Look:
        under_pen = [element_target(self.over.number)] if self.over else []
        return usual._replace(chosen=frozenset(under_pen), rings=self._gives, inlets=not self._gives)

    def marks(self) -> list[Piece]:
        camera = self.desk.camera
        start = camera.view.to_tube(camera.plan.port(self.anchor))
        if self.pen:
            end = camera.window.grown(-14).nearest(self.pen)
            return [sketch([*clipped([start, end], camera.window), arrowhead(start, end, 14)], BRIGHT)]
        x, y = start
        stub = [[(x, y), (x + 34, y)], arrowhead(start, (x + 34, y), 14)] if not self._gives else [circle(8, start)]
        return [sketch(stub, BRIGHT)._replace(blink=True)] if camera.window.grown(-34).holds(start) else []

    def first_focus(self) -> Target | None:
        """The nearest element that lacks such an arrow, those further on first."""
        plan = self.desk.camera.plan
        start = plan.port(self.anchor)
        ports = self.desk.catalogue.open_ports(self.desk.diagram)[not self._gives]
        others = [(plan.port(port), port.element) for port in ports if port.element != self.anchor.element]
        nearest = min(
            others,
            key=lambda other: ((other[0][0] < start[0]) != self._gives, math.dist(other[0], start)),
            default=None,
        )
        return element_target(nearest[1] if nearest else self.anchor.element)

    def tap(self, place: Point, target: Target | None) -> None:
        if target is None or target.kind not in _ON_ELEMENTS:
            self.desk.back()
            return
        element = self.desk.diagram.elements[target.number]
        ports = self.desk.catalogue.outs(element) if self._gives else self.desk.catalogue.ins(element)
        if not ports:
            raise EditError(f"{element.name} {'gives' if self._gives else 'takes'} no tasks. Choose another element.")
        choose_port(self.desk, ports, self._join)

    def grab(self, place: Point, target: Target | None) -> Drag | None:
        near_start = target and target.kind in _ON_ELEMENTS and target.number == self.anchor.element
        return RubberBand(self) if near_start else None

    def _join(self, port: Port, added: Diagram | None = None) -> None:
        desk = self.desk
        before = desk.diagram.leaving(self.anchor)
        if added:
            finish_adding(desk, self._edit(added, port))
        else:
            desk.finish(self._edit(desk.diagram, port))
        desk.selection = None
        after = desk.diagram.leaving(self.anchor)
        if before and after and (before.kind, after.kind) == ("connect", "overflow"):
            desk.say(
                "Each task now takes the first way that has room. To choose by chance instead, tap an arrow, then KIND."
            )


class RubberBand(Drag):
    """It must leave its own element before it can end there, or an unsteady tap would draw a loop."""

    wants_targets = True

    def __init__(self, mode: Connecting) -> None:
        self._mode = mode
        self._has_left = False

    def move(self, place: Point, target: Target | None) -> None:
        over = target if target and target.kind in _ON_ELEMENTS else None
        camera, own = self._mode.desk.camera, self._mode.anchor.element
        near_start = symbol_box(camera.plan.sites[own], camera.view).grown(_WELL_CLEAR).holds(place)
        self._has_left |= not near_start or (over is not None and over.number != own)
        self._mode.pen, self._mode.over = place, over if self._has_left else None

    def drop(self) -> None:
        mode = self._mode
        place, target, mode.pen, mode.over = mode.pen, mode.over, None, None
        if place and target:
            mode.tap(place, target)


def choose_port(desk: Desk, ports: list[Port], then: Callable[[Port], object]) -> None:
    """Asks only if there is a choice."""
    if len(ports) == 1:
        then(ports[0])
    else:
        hint = f"Which port of {desk.diagram.elements[ports[0].element].name}?"
        desk.enter(Choice(desk, hint, lambda: [Button(port.name, partial(then, port)) for port in ports], columns=4))


def connect_from(desk: Desk, giver: Port) -> Connecting:
    desk.rest()
    hint = f"Tap the element that takes tasks from {desk.diagram.elements[giver.element].name}."
    mode = Connecting(desk, hint, giver, lambda diagram, taker: wiring.link(diagram, giver, taker))
    desk.enter(mode)
    return mode


def add_branch(desk: Desk, connection: Connection, gives: bool) -> None:
    """The connection need not be in the diagram as it is given: it goes in together with its new branch."""
    desk.rest()
    anchor = (connection.takers if gives else connection.givers)[0].port
    name = desk.diagram.elements[anchor.element].name
    hint = (
        f"Tap one more element to give tasks to {name}."
        if gives
        else f"Tap one more element to take tasks from {name}."
    )
    add = wiring.add_giver if gives else wiring.add_taker
    desk.enter(Connecting(desk, hint, anchor, lambda diagram, port: add(diagram, connection, port), gives))
