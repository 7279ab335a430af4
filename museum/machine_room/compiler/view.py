"""The compiler's steps, forwards and backwards."""

from collections.abc import Callable
from functools import partial

from console339.frame import Line
from emulator.grades import documented
from museum.machine_room.compiler import wording
from museum.machine_room.compiler.picture import ARROW_COLOURS, CUT, STATE, draw_plane
from museum.machine_room.compiler.plane import AUTOEVENT, EXOEVENT, SPONTANEOUS, Axes, Plane, natural_axes, plane
from museum.machine_room.compiler.stages import Compilation, Stage, compilation, core_after
from museum.machine_room.fittings import KEY_GAP, LEGEND_HEIGHT, WIDE, Key, counted, draw_legend, keys_below
from museum.machine_room.snapshots import Snapshot, StandIn
from museum.machine_room.view import Machines, View
from museum.machine_room.worker import Worker
from museum.tracing.notation import variable_name
from museum.window import theme
from museum.window.canvas import Align, Box, Canvas
from qas_core.structures.pieces import Variable

_KINDS = {AUTOEVENT: "by itself", EXOEVENT: "at a port", SPONTANEOUS: "at once"}
_BRACKET_ACROSS, _BRACKET_UP, _BRACKET_ARM = 66, 37, 16
_MOST_BRACKETS = 12
_LIST_LINE = 19


class CompilerView(View):
    name = "Compiler"
    caption = (
        "How the drawing becomes a set of states, one connection at a time. The compiler works on whole "
        "rectangles of states at once."
    )
    source = documented("method of TR-14 section 5; our code")

    def __init__(self, machines: Machines, open_record: Callable[[int], None]) -> None:
        super().__init__(machines)
        self._open_record = open_record
        self._replayer = Worker[Snapshot](machines.installation.threaded)
        self._opening: Plane | None = None
        self._compiler = Worker[Compilation](machines.installation.threaded)
        self._projector = Worker[Plane](machines.installation.threaded)
        self._place = 0
        self._chosen_axes: list[Variable] = []
        self._event: int | None = None

    @property
    def plane(self) -> Plane | None:
        """The one on show. It may lag a moment behind the keys."""
        return self._projector.result if self._compiler.result else None

    @property
    def behind(self) -> bool:
        return self._compiler.busy

    def look(self) -> object:
        self.machines.work_on_drawing(self._compiler, compilation)
        if compiled := self._compiler.result:
            self._place = min(self._place, len(compiled.stages) - 1)
            stage = compiled.stages[self._place]
            axes = self._axes(compiled, stage)
            self._projector.want((self._compiler.changes, self._place, axes), partial(plane, compiled, stage, axes))
        if self._opening:
            self._open(self._opening.compilation, self._opening.stage)
        return self._compiler.changes, self._projector.changes, self._opening is None

    def leave(self) -> None:
        self._compiler.give_up()
        self._replayer.give_up()
        self._opening = None

    def marks(self) -> list[Line]:
        """Brackets around the elements that the connection joins."""
        if (shown := self.plane) is None or self.machines.watch.example:
            return []
        compiled, turn = shown.compilation, shown.stage.turn
        parts = compiled.turns[turn].associates[:_MOST_BRACKETS] if turn < len(compiled.turns) else []
        names = {compiled.network.elements[compiled.network.parts[part].element].name for part in parts}
        spots = filter(None, map(self.machines.installation.selma.locate, sorted(names)))
        return [line for spot in spots for line in _brackets(*spot)]

    def draw(self, canvas: Canvas, box: Box) -> None:
        latest, shown = self._compiler.result, self.plane
        if latest is None or shown is None:
            self.draw_nothing(canvas, box, self._compiler.trouble)
            return
        compiled, stage = shown.compilation, shown.stage
        variables = [stage.piece.variables[axis] for axis in shown.axes if axis is not None]
        names = [variable_name(variable, compiled.network) for variable in variables]
        box = keys_below(canvas, box, self._step_keys(latest))
        box = keys_below(canvas, box._replace(h=box.h + KEY_GAP), self._picture_keys(shown, names))
        steps, box = box.cut_top(112 if box.w < WIDE else 94, KEY_GAP)
        self._draw_steps(canvas, steps, shown)
        if box.w >= WIDE:
            lists, box = box.cut_right(0.3 * box.w, KEY_GAP)
            self._draw_lists(canvas, lists, compiled, shown)
        canvas.fill(box, theme.WELL, theme.RADIUS)
        legend, box = box.inset(8, 4).cut_bottom(LEGEND_HEIGHT)
        event = None if self._event is None or self._event >= len(shown.events) else shown.events[self._event]
        titles = [wording.axis_title(compiled, variable) for variable in variables]
        draw_plane(canvas, box, shown, titles, [event] if event else shown.events)
        if event:
            draw_legend(
                canvas, legend, [(ARROW_COLOURS[event.kind], wording.event_words(compiled, stage, event))], True
            )
            return
        cut = [(CUT, "cut away")] * bool(stage.cut)
        legend = legend.cut_left(draw_legend(canvas, legend, [(STATE, "states"), *cut]) - legend.x + 6)[1]
        kinds = {each.kind for each in shown.events}
        draw_legend(canvas, legend, [(ARROW_COLOURS[kind], _KINDS[kind]) for kind in _KINDS if kind in kinds], True)

    def _open(self, compiled: Compilation, stage: Stage) -> None:
        """The core of each step is not kept, so the compiler is run again as far as this one."""
        self._replayer.want((compiled.snapshot, stage.number), partial(core_after, compiled, stage))
        if not self._replayer.busy and self._replayer.result:
            about = f"The compiler's copy of core, after step {stage.number + 1}: {stage.step}"
            self.machines.watch.step, self._opening = StandIn(self._replayer.result, about), None
            self._open_record(stage.address)

    def _axes(self, compiled: Compilation, stage: Stage) -> Axes:
        variables = stage.piece.variables
        if self._chosen_axes and all(each in variables for each in self._chosen_axes):
            return variables.index(self._chosen_axes[0]), variables.index(self._chosen_axes[1])
        return natural_axes(compiled, stage)

    def _go(self, place: int) -> None:
        self._place, self._event = place, None

    def _step_keys(self, compiled: Compilation) -> list[Key]:
        stages, place = compiled.stages, self._place
        last = len(stages) - 1
        following = next((index for index in range(place, last) if stages[index].turn > stages[place].turn), last)
        return [
            Key("First", partial(self._go, 0), place > 0),
            Key("Step back", partial(self._go, place - 1), place > 0),
            Key("Next step", partial(self._go, place + 1), place < last, on=True),
            Key("Next connection", partial(self._go, following), place < last),
            Key("Last", partial(self._go, last), place < last),
        ]

    def _picture_keys(self, shown: Plane, names: list[str]) -> list[Key]:
        def turn_axis(which: int) -> None:
            variables, axes = shown.stage.piece.variables, [shown.axes[0], shown.axes[1] or 0]
            following = (axes[which] + 1) % len(variables)
            if following == axes[1 - which] and len(variables) > 2:
                following = (following + 1) % len(variables)
            axes[1 - which] = axes[which] if following == axes[1 - which] else axes[1 - which]
            axes[which] = following
            self._chosen_axes = [variables[axis] for axis in axes]

        def next_event() -> None:
            number = 0 if self._event is None else self._event + 1
            self._event = number if number < len(shown.events) else None

        def see_bytes() -> None:
            self._opening = shown

        return [
            Key(f"Across: {names[0]}", partial(turn_axis, 0), len(names) > 1),
            Key(f"Up: {names[1] if len(names) > 1 else 'nothing'}", partial(turn_axis, 1), len(names) > 1),
            Key("Next event", next_event, bool(shown.events)),
            Key("See its bytes", see_bytes, on=self._opening is not None),
        ]

    def _draw_steps(self, canvas: Canvas, box: Box, shown: Plane) -> None:
        compiled, stage = shown.compilation, shown.stage
        canvas.fill(box, theme.CARD, theme.RADIUS)
        title, box = box.inset(10, 7).cut_top(22)
        canvas.text(wording.heading(compiled, stage), title.x, title.y, 16, theme.BLUE, room=title.w)
        strip, box = box.cut_top(22, 6)
        for step in (each.step for each in compiled.stages if each.turn == stage.turn):
            chip, strip = strip.cut_left(canvas.width(step, theme.SMALL) + 14, 3)
            canvas.fill(chip, theme.IVORY if step == stage.step else theme.WELL, 11)
            canvas.label(step, chip, theme.SMALL, theme.DARK_INK if step == stage.step else theme.QUIET)
        canvas.text(wording.figures(stage), strip.right, strip.y + 5, 12, theme.QUIET, Align.RIGHT, strip.w - 4)
        refused = compiled.refusal and stage is compiled.stages[-1]
        canvas.paragraph(wording.explanation(shown), box, 14, theme.AMBER if refused else theme.INK)

    def _draw_lists(self, canvas: Canvas, box: Box, compiled: Compilation, shown: Plane) -> None:
        canvas.fill(box, theme.CARD, theme.RADIUS)
        box, stage = box.inset(10, 8), shown.stage
        states, room = stage.piece.states, int(box.h // _LIST_LINE) - 2
        listed = len(states) if len(states) <= room // 2 else room // 2 - 1
        order = (variable_name(variable, compiled.network) for variable in stage.piece.variables)
        lines = [(f"Rectangles: {' × '.join(order)}", theme.BLUE)]
        lines += [(wording.rectangle_words(states, row), theme.INK) for row in range(listed)]
        lines += [(f"and {len(states) - listed:,} more", theme.QUIET)] * (listed < len(states))
        lines.append((counted(len(shown.events), "event"), theme.BLUE))
        room -= len(lines) - 2
        first = max((self._event or 0) - room + 1, 0)
        for number, event in list(enumerate(shown.events))[first : first + room]:
            colour = ARROW_COLOURS[event.kind] if self._event in (None, number) else theme.QUIET
            lines.append((wording.event_words(compiled, stage, event), colour))
        for index, (words, colour) in enumerate(lines):
            canvas.text(words, box.x, box.y + index * _LIST_LINE, theme.SMALL, colour, room=box.w)


def _brackets(x: int, y: int) -> list[Line]:
    lines = []
    for across in (-1, 1):
        for up in (-1, 1):
            corner = x + across * _BRACKET_ACROSS, y + up * _BRACKET_UP
            lines.append(Line(*corner, corner[0] - across * _BRACKET_ARM, corner[1], 7, False))
            lines.append(Line(*corner, corner[0], corner[1] - up * _BRACKET_ARM, 7, False))
    return lines
