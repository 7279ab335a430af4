"""Putting an element on the paper, moving one, and moving the paper itself: by a drag, a tap or the arrow keys."""

from console339 import keys
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import Drag, Mode
from selma9.network import edits
from selma9.network.diagram import Diagram, Point
from selma9.network.wiring import Branch
from selma9.paper.geometry import GRID, PITCH, ROOM_BELOW, Box, on_grid
from selma9.paper.inserting import can_splice, splice
from selma9.paper.layout import free_spot
from selma9.picture import symbols
from selma9.picture.buttons import Button
from selma9.picture.figures import BRIGHT, DIM, Piece, Target, brackets, sketch
from selma9.picture.legend import MEANINGS
from selma9.picture.look import Look

ARROWS = {keys.LEFT: (-1, 0), keys.RIGHT: (1, 0), keys.UP: (0, 1), keys.DOWN: (0, -1)}
HERE = Target("place")
_KEY_STEP = 2 * GRID


class _Aiming(Mode):
    """Waits for a place on the paper. The keyboard steers a ghost, and RETURN takes the ghost's place."""

    def __init__(self, desk: Desk, type_name: str, start: Point) -> None:
        super().__init__(desk)
        self.type_name, self.ghost = type_name, start
        self.over: Target | None = None

    def put(self, at: Point, on: Target | None = None) -> None:
        raise NotImplementedError

    def look(self, usual: Look) -> Look:
        return usual._replace(rings=False)

    def marks(self) -> list[Piece]:
        camera = self.desk.camera
        x, y = (round(each) for each in camera.view.to_tube(self.ghost))
        frame = Box(x, y, x, y).grown(48 * camera.view.scale)
        if not camera.window.encloses(frame):
            return []
        figure = symbols.emblem(self.desk.catalogue[self.type_name], camera.view.scale)
        if self.desk.drag:
            return [Piece(figure, x, y, BRIGHT)]
        return [Piece(figure, x, y, DIM, target=HERE), sketch(brackets(frame), BRIGHT)._replace(blink=True)]

    def tap(self, place: Point, target: Target | None) -> None:
        camera = self.desk.camera
        if camera.window.holds(place):
            self.put(self.ghost if target == HERE else camera.view.to_paper(place), target)

    def grab(self, place: Point, target: Target | None) -> Drag:
        return _CarryGhost(self)

    def key(self, key: str) -> bool:
        if key in ARROWS:
            self.ghost = (self.ghost[0] + ARROWS[key][0] * _KEY_STEP, self.ghost[1] + ARROWS[key][1] * _KEY_STEP)
            self.show_ghost()
        elif key == keys.RETURN and self.desk.focus in (None, HERE):
            self.put(self.ghost)
        else:
            return False
        return True

    def show_ghost(self) -> None:
        self.desk.camera.reveal(Box(*self.ghost, *self.ghost).grown(ROOM_BELOW))


class _CarryGhost(Drag):
    wants_targets = True

    def __init__(self, mode: _Aiming) -> None:
        self._mode = mode
        self._on_paper = False

    def move(self, place: Point, target: Target | None) -> None:
        camera = self._mode.desk.camera
        self._on_paper = camera.window.holds(place)
        self._mode.ghost, self._mode.over = camera.view.to_paper(place), target

    def drop(self) -> None:
        if self._on_paper:
            self._mode.put(self._mode.ghost, self._mode.over)
        else:
            self._mode.desk.rest()


class Placing(_Aiming):
    def __init__(self, desk: Desk, type_name: str) -> None:
        super().__init__(desk, type_name, free_spot(desk.diagram, _next_along(desk)))
        if desk.typing:
            self.show_ghost()

    def hint(self) -> str:
        if self.desk.typing:
            return f"Steer the {self.type_name} with the arrow keys, then press RETURN."
        return f"Tap the paper where the {self.type_name} should go."

    def remark(self) -> str:
        splices = self.desk.diagram.connections and can_splice(self.desk.catalogue[self.type_name])
        return f"{MEANINGS.get(self.type_name, '')}{' Tap an arrow to put it in between.' * bool(splices)}".strip()

    def buttons(self) -> list[Button]:
        desk, name = self.desk, self.type_name
        forget = Button("FORGET", lambda: desk.finish(edits.undefine(desk.diagram, name)), "this type", "g")
        return [self.back_button(), *[forget] * (name in desk.diagram.definitions)]

    def look(self, usual: Look) -> Look:
        return (
            super().look(usual)._replace(chosen=frozenset([self.over] if self.over and self._arrow(self.over) else []))
        )

    def put(self, at: Point, on: Target | None = None) -> None:
        desk, kind = self.desk, self.desk.catalogue[self.type_name]
        if branch := self._arrow(on):
            finish_adding(desk, splice(desk.diagram, kind, branch, at))
        else:
            finish_adding(desk, edits.add(desk.diagram, kind, free_spot(desk.diagram, at)))

    def _arrow(self, target: Target | None) -> Branch | None:
        """The arrow that the new element would go into."""
        if target and target.kind == "branch" and can_splice(self.desk.catalogue[self.type_name]):
            return Branch(target.number, int(target.part))
        return None


def start_placing(desk: Desk, type_name: str) -> None:
    if not desk.mode.take_type(type_name):
        desk.rest()
        desk.selection = None
        desk.enter(Placing(desk, type_name))


def finish_adding(desk: Desk, diagram: Diagram) -> None:
    """The new element is kept in view, and so is the whole drawing if it was."""
    camera = desk.camera
    all_seen = camera.shows_all
    desk.finish(diagram)
    if all_seen and not camera.shows_all and camera.plan.bounds:
        camera.reveal(camera.plan.bounds)
    camera.reveal(camera.plan.sites[max(diagram.elements)].room)


class Moving(_Aiming):
    def __init__(self, desk: Desk, number: int) -> None:
        self._element = desk.diagram.elements[number]
        super().__init__(desk, self._element.type, self._element.place)

    def hint(self) -> str:
        if self.desk.typing:
            return f"Steer {self._element.name} with the arrow keys, then press RETURN."
        return f"Tap the paper where {self._element.name} should go."

    def put(self, at: Point, on: Target | None = None) -> None:
        _settle(self.desk, self._element.number, at)
        self.desk.rest()


class CarryElement(Drag):
    def __init__(self, desk: Desk, number: int, held_at: Point) -> None:
        self._desk, self._number = desk, number
        self._at = desk.diagram.elements[number].place
        x, y = desk.camera.view.to_paper(held_at)
        self._grip = (self._at[0] - x, self._at[1] - y)

    def move(self, place: Point, target: Target | None) -> None:
        camera = self._desk.camera
        x, y = camera.view.to_paper(camera.window.nearest(place))
        at = on_grid((x + self._grip[0], y + self._grip[1]))
        if at != self._at:
            self._at = at
            self._desk.bench.try_out(edits.move(self._desk.diagram, {self._number: at}))

    def drop(self) -> None:
        _settle(self._desk, self._number, self._at)


class CarryPaper(Drag):
    def __init__(self, desk: Desk, held_at: Point) -> None:
        self._camera, self._last = desk.camera, held_at

    def move(self, place: Point, target: Target | None) -> None:
        self._camera.pan(place[0] - self._last[0], place[1] - self._last[1])
        self._last = place


class Panning(Mode):
    def hint(self) -> str:
        return "Tap a place to bring it to the middle. You can also drag the paper at any time."

    def buttons(self) -> list[Button]:
        return [self.back_button("DONE")]

    def tap(self, place: Point, target: Target | None) -> None:
        camera = self.desk.camera
        if camera.window.holds(place):
            camera.pan(camera.window.centre[0] - place[0], camera.window.centre[1] - place[1])


def _settle(desk: Desk, number: int, at: Point) -> None:
    desk.edit(edits.move(desk.diagram, {number: free_spot(desk.diagram, at, number)}))
    desk.camera.reveal(desk.camera.plan.sites[number].room)


def _next_along(desk: Desk) -> Point:
    """To the right of the latest element, or on a new row when that is off the tube."""
    camera = desk.camera
    left, top = camera.view.to_paper((camera.window.left + 150, camera.window.top - 150))
    if not desk.diagram.elements:
        return left, top
    x, y = desk.diagram.elements[max(desk.diagram.elements)].place
    inside = camera.window.grown(-50 * camera.view.scale)
    following = ((x + PITCH + 2 * GRID, y), (x + PITCH, y), (left, y - PITCH))
    return next((at for at in following if inside.holds(camera.view.to_tube(at))), (left, y - PITCH))
