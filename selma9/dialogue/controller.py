"""Passing the pen, the keys and the push buttons to whatever should have them."""

from collections.abc import Iterator
from contextlib import contextmanager

from console339 import keys
from selma9.dialogue import commands
from selma9.dialogue.desk import Desk
from selma9.dialogue.mode import PALETTE, Drag
from selma9.dialogue.placing import ARROWS, CarryPaper
from selma9.dialogue.scene import Scene
from selma9.dialogue.slider import TRACK, Slider
from selma9.network.diagram import EditError, Point
from selma9.picture.figures import Target

_PAN_KEYS = {keys.SHIFT_LEFT: (1, 0), keys.SHIFT_RIGHT: (-1, 0), keys.SHIFT_UP: (0, -1), keys.SHIFT_DOWN: (0, 1)}
_PAN_STEP = 120
_ZOOM_KEYS = {keys.ZOOM_IN: 1, keys.ZOOM_OUT: -1}
_OTHER_KEYS = {keys.HOME: "f", "z": "\x1a", "Z": "\x19"}


class Controller:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._slider = Slider(desk)
        self.scene = Scene(desk, self._slider)
        self._press: tuple[Point, Target | None] | None = None
        self._sheet_pressed = desk.diagram

    @property
    def wants_targets(self) -> bool:
        return self._desk.drag is not None and self._desk.drag.wants_targets

    @contextmanager
    def acting(self) -> Iterator[None]:
        """Whatever the user does, the tube is drawn again, and an edit that makes no sense is explained."""
        try:
            yield
        except EditError as error:
            self._desk.let_go()
            self._desk.say(str(error))
        self._desk.changes += 1

    def press(self, place: tuple[int, int], target: Target | None) -> None:
        desk = self._desk
        with self.acting():
            placed = self.scene.button(target)
            # The pen sees a little way beyond a button, but that does not make the paper there part of it.
            if placed and not placed.box.grown(6).holds(place):
                target = None
            desk.typing, desk.focus = False, None
            self._press, self._sheet_pressed = (place, target), desk.diagram
            self.scene.pen, self.scene.pressed = place, target

    def drag(self, place: tuple[int, int], target: Target | None) -> None:
        desk = self._desk
        with self.acting():
            self.scene.pen = place
            placed = self.scene.button(self.scene.pressed)
            if self._press and not (placed and placed.box.grown(6).holds(place)):
                press, self.scene.pressed = self._take_press(), None
                desk.drag = self._grab(*press) if press else None
            if desk.drag:
                desk.drag.move(place, target)

    def lift(self) -> None:
        desk = self._desk
        with self.acting():
            self.scene.pen = self.scene.pressed = None
            drag, desk.drag = desk.drag, None
            if drag:
                drag.drop()
            elif press := self._take_press():
                self._tap(*press)

    def key(self, key: str) -> None:
        desk = self._desk
        with self.acting():
            self._press = None
            desk.let_go()
            if key in _ZOOM_KEYS:
                commands.zoom(desk, _ZOOM_KEYS[key])
                return
            desk.typing, desk.notice = True, ""
            if not desk.mode.key(key):
                self._ordinary_key(_OTHER_KEYS.get(key, key))

    def push_button(self, number: int) -> None:
        with self.acting():
            self._press = None
            self._desk.let_go()
            self._desk.notice = ""
            commands.push_buttons(self._desk)[number].action()

    def _take_press(self) -> tuple[Point, Target | None] | None:
        """What was pressed may have gone, if a reply has changed the drawing since."""
        press, self._press = self._press, None
        drawn = press and press[1] and press[1].kind != "button"
        return None if drawn and self._sheet_pressed is not self._desk.diagram else press

    def _tap(self, place: Point, target: Target | None) -> None:
        desk = self._desk
        desk.notice = ""
        if placed := self.scene.button(target):
            if placed.button.enabled:
                placed.button.action()
        elif target == TRACK:
            self._slider.move(place, target)
            self._slider.drop()
        elif target is None or target.kind != "button":
            desk.mode.tap(place, target)

    def _grab(self, place: Point, target: Target | None) -> Drag | None:
        desk = self._desk
        desk.notice = ""
        if target == TRACK:
            return self._slider
        if placed := self.scene.button(target):
            if placed.group != PALETTE or not placed.button.icon:
                return None
            placed.button.action()
        return desk.mode.grab(place, target) or (CarryPaper(desk, place) if desk.camera.window.holds(place) else None)

    def _ordinary_key(self, key: str) -> None:
        desk, scene = self._desk, self.scene
        worked = (
            placed.button for placed in scene.buttons if placed.button.key == key.casefold() and placed.button.enabled
        )
        if button := next(worked, None):
            button.action()
        elif key == keys.ESCAPE:
            desk.back()
        elif key in _PAN_KEYS:
            desk.camera.pan(_PAN_KEYS[key][0] * _PAN_STEP, _PAN_KEYS[key][1] * _PAN_STEP)
        elif key in (keys.TAB, keys.BACK_TAB):
            targets, step = scene.targets(), 1 if key == keys.TAB else -1
            place = targets.index(desk.focus) + step if desk.focus in targets and desk.focus else min(step, 0)
            desk.focus = targets[place % len(targets)]
        elif key in ARROWS:
            desk.focus = self._neighbour(ARROWS[key])
        elif key in (keys.RETURN, " ") and (box := scene.box_of(desk.focus)):
            self._tap(box.centre, desk.focus)

    def _neighbour(self, heading: tuple[int, int]) -> Target | None:
        """The nearest target that way, favouring those straight ahead."""
        scene = self.scene
        here = scene.box_of(self._desk.focus) or scene.box_of(self._desk.selection)
        if here is None:
            return scene.targets()[0]
        ahead = []
        for target in scene.targets():
            if box := scene.box_of(target):
                dx, dy = box.centre[0] - here.centre[0], box.centre[1] - here.centre[1]
                forward, aside = dx * heading[0] + dy * heading[1], abs(dx * heading[1] + dy * heading[0])
                if forward > 4:
                    ahead.append((forward + 3 * aside, target))
        return min(ahead, key=lambda each: each[0])[1] if ahead else self._desk.focus
