"""The plot of a distribution, DETAIL to pick its range, and a result plotted against a parameter."""

from collections.abc import Sequence
from functools import partial

from console339 import keys
from selma9.dialogue.choice import Choice
from selma9.dialogue.desk import Desk
from selma9.dialogue.keypad import ask_number
from selma9.dialogue.mode import Drag, Mode
from selma9.dialogue.slider import usual_top
from selma9.exchange.sweep import Sweep
from selma9.network.diagram import EditError, Point, Result
from selma9.network.knobs import Knob, all_knobs
from selma9.network.values import number_text
from selma9.paper.geometry import Box
from selma9.picture import plots, screen, wording
from selma9.picture.buttons import Button
from selma9.picture.figures import BRIGHT, Piece, Target, dotted, sketch

_SWEEP_STEPS = 20
_INVISIBLE = 0.002
_FEWEST_BARS = 12


def distribution(desk: Desk) -> tuple[float, ...]:
    """The one on show, if any is."""
    answers = desk.solver.current
    return (
        answers.distribution(desk.plotted) if answers and desk.plotted in desk.diagram.elements and desk.plotted else ()
    )


def span_of(desk: Desk, shares: Sequence[float]) -> range:
    """The states to plot. Unless the user has chosen them, a long tail too low to be seen is left off."""
    if desk.span and desk.span.stop <= len(shares):
        return desk.span
    visible = max(shares, default=0) * _INVISIBLE
    needed = max((state + 1 for state, share in enumerate(shares) if share > visible), default=0)
    return range(max(needed, _FEWEST_BARS) if len(shares) > 1.4 * max(needed, _FEWEST_BARS) else len(shares))


def distribution_plot(desk: Desk, box: Box) -> list[Piece]:
    exact = distribution(desk)
    if not exact or desk.plotted is None:
        return []
    element, span, stale = desk.diagram.elements[desk.plotted], span_of(desk, exact), desk.solver.looks_stale
    labels = wording.plot_labels(element, desk.diagram)
    title = "OLD  " * stale + labels.title
    if len(span) < len(exact):
        title += f" ({span[0]} to {span[-1]}: {wording.figure(sum(exact[state] for state in span), 4)} in all)"
    return plots.bar_chart(box, labels._replace(title=title), exact, span, stale=stale)


class Detailing(Mode):
    """The first tap marks one end of the range, and the second the other."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.ends: list[int] = []
        self._box = screen.paper_above(screen.FLOOR)

    def hint(self) -> str:
        return (
            "Now tap the last bar to show."
            if self.ends
            else "Tap the first bar to show, or drag across the bars, or set FROM and TO."
        )

    def buttons(self) -> list[Button]:
        span = self._span() or range(1)
        first, last = str(span[0]), str(span[-1])
        return [
            Button(
                "FROM",
                partial(ask_number, self.desk, "Show from", first, lambda n: self.show(n, max(n, span[-1]))),
                first,
                "m",
            ),
            Button(
                "TO",
                partial(ask_number, self.desk, "Show up to", last, lambda n: self.show(min(n, span[0]), n)),
                last,
                "t",
            ),
            Button("WHOLE", lambda: self.show(0, len(distribution(self.desk)) - 1), key="w"),
            self.back_button("DONE"),
        ]

    def panel_height(self) -> float:
        return screen.PANEL_HEIGHT

    def panel(self, box: Box) -> list[Piece]:
        self._box, span = plots.plotting_area(box), self._span()
        xs = [
            self._box.left + (end - span.start + 0.5) * self._box.width / len(span) for end in self.ends if end in span
        ]
        return [
            *distribution_plot(self.desk, box),
            sketch(dotted([(x, self._box.bottom), (x, self._box.top)] for x in xs), BRIGHT),
        ]

    def state_at(self, place: Point) -> int:
        span = self._span()
        return (
            span[min(max(int((place[0] - self._box.left) / self._box.width * len(span)), 0), len(span) - 1)]
            if span
            else 0
        )

    def tap(self, place: Point, target: Target | None) -> None:
        if self._box.grown(30).holds(place):
            self.ends.append(self.state_at(place))
            if len(self.ends) == 2:
                self.show(min(self.ends), max(self.ends))

    def grab(self, place: Point, target: Target | None) -> Drag | None:
        return _Stretch(self, place) if self._box.grown(30).holds(place) else None

    def show(self, first: float, last: float) -> None:
        top = len(distribution(self.desk)) - 1
        if last > top or first % 1 or last % 1:
            raise EditError(f"Give a whole number from 0 to {top}.")
        self.desk.span, self.ends = range(int(first), int(last) + 1), []

    def _span(self) -> range:
        return span_of(self.desk, distribution(self.desk))


class _Stretch(Drag):
    def __init__(self, mode: Detailing, start: Point) -> None:
        self._mode, self._first = mode, mode.state_at(start)

    def move(self, place: Point, target: Target | None) -> None:
        self._mode.ends = sorted((self._first, self._mode.state_at(place)))

    def drop(self) -> None:
        if len(self._mode.ends) == 2:
            self._mode.show(*self._mode.ends)


def choose_sweep(desk: Desk, result: Result) -> None:
    def start(knob: Knob) -> None:
        desk.rest()
        desk.enter(Sweeping(desk, result, knob))

    knobs = all_knobs(desk.diagram, desk.catalogue)
    items = [Button(knob.label, partial(start, knob), knob.read(desk.diagram)) for knob in knobs]
    desk.enter(Choice(desk, f"Plot {wording.describe(result, desk.diagram)} against what?", lambda: items, columns=4))


class Sweeping(Mode):
    def __init__(self, desk: Desk, result: Result, knob: Knob) -> None:
        super().__init__(desk)
        self._present = desk.bench.value_of(knob.read(desk.diagram))
        top = usual_top(knob, self._present or 0)
        low = knob.least if knob.whole or knob.most else top / _SWEEP_STEPS
        self._sweep = Sweep(desk.bench, result, knob, _steps(low, top, knob.whole))
        self._box = screen.paper_above(screen.FLOOR)
        self._marked: tuple[float, float | None] | None = None

    def hint(self) -> str:
        sweep = self._sweep
        if sweep.running:
            return f"QAS is solving the network for each value: {len(sweep.points)} of {len(sweep.values)}."
        return "Tap a point to read it. FROM and TO change the range."

    def remark(self) -> str:
        if self._marked:
            (x, y), sweep = self._marked, self._sweep
            what = wording.describe(sweep.result, self.desk.diagram)
            return f"With {sweep.knob.label} {wording.figure(x)}: {what} {wording.figure(y)}."
        return "A cross marks a value for which there is no answer." * any(y is None for _, y in self._sweep.points)

    def buttons(self) -> list[Button]:
        low, high = self._sweep.values[0], self._sweep.values[-1]
        first, last = wording.figure(low), wording.figure(high)
        return [
            Button(
                "FROM", partial(ask_number, self.desk, "Plot from", first, lambda n: self._again(n, high)), first, "m"
            ),
            Button("TO", partial(ask_number, self.desk, "Plot up to", last, lambda n: self._again(low, n)), last, "t"),
            self.back_button("DONE"),
        ]

    def panel_height(self) -> float:
        return screen.PANEL_HEIGHT

    def panel(self, box: Box) -> list[Piece]:
        sweep, diagram = self._sweep, self.desk.diagram
        title = f"{diagram.elements[sweep.result.element].name}: {wording.describe(sweep.result, diagram)}"
        self._box = plots.plotting_area(box)
        return plots.curve(box, title, sweep.knob.label, sweep.values, sweep.points, self._present, self._marked)

    def tap(self, place: Point, target: Target | None) -> None:
        values = self._sweep.values
        if self._box.grown(30).holds(place):
            x = values[0] + (values[-1] - values[0]) * (place[0] - self._box.left) / self._box.width
            self._marked = min(self._sweep.points, key=lambda point: abs(point[0] - x), default=None)

    def key(self, key: str) -> bool:
        points, step = self._sweep.points, {keys.LEFT: -1, keys.RIGHT: 1}.get(key)
        if step and points:
            self._marked = points[(points.index(self._marked) + step) % len(points) if self._marked else 0]
        return bool(step)

    def leave(self) -> None:
        self._sweep.stop()

    def _again(self, low: float, high: float) -> None:
        result, knob = self._sweep.result, self._sweep.knob
        if knob.whole:
            low, high = round(low), round(high)
        if high - low <= max(1e-6 * high, 1e-70):
            raise EditError("FROM must be less than TO.")
        if knob.most and high > knob.most:
            raise EditError(f"{knob.label} cannot be more than {knob.most}.")
        self._sweep.stop()
        self._marked = None
        self._sweep = Sweep(self.desk.bench, result, knob, _steps(low, high, knob.whole))


def _steps(low: float, high: float, whole: bool) -> list[float]:
    count = _SWEEP_STEPS - (0 < low <= high / _SWEEP_STEPS * 1.0001)
    values = (low + (high - low) * step / count for step in range(count + 1))
    return list(dict.fromkeys(round(value) if whole else float(number_text(value)) for value in values))
