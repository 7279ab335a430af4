"""The compiled network as a PRISM model: a command for each rectangle of each event (TR-14 eq. 4.1)."""

from collections.abc import Iterator

import numpy as np

from museum.export.compiled import Compiled
from museum.export.formulas import formula
from museum.export.identifiers import Identifiers, comment
from qas_core.definition.flat import Counts, Whole
from qas_core.description import ResultSpec
from qas_core.structures.events import COMPLETED, DROPPED, LOST, Counter, Event
from qas_core.structures.rectangles import Bounds, RectangleSet

# A model has one initial state. Where the start is drawn by chance, it is drawn this much faster than any event.
OPENING_HASTE = 1000


def prism_text(compiled: Compiled) -> str:
    return "\n".join(_Model(compiled).lines()) + "\n"


class _Model:
    """A variable's range is what it reaches, and one that never changes is left out."""

    def __init__(self, compiled: Compiled) -> None:
        self._compiled, self._network, self._piece = compiled, compiled.network, compiled.space.piece
        self._box = self._piece.states.bounding_box()
        self._low, self._high = self._box.low[0], self._box.high[0]
        self._identifiers = Identifiers()
        self._module, self._started, self._opening = map(self._identifiers.claim, ("network", "started", "opening"))
        self._axes: dict[tuple[int, int], int] = {}
        self._fixed = {(variable.part, variable.place): variable.top for variable in self._piece.fixed}
        for axis, (part, place, _) in sorted(enumerate(self._piece.variables), key=lambda each: each[1]):
            if self._low[axis] < self._high[axis]:
                self._axes[part, place] = axis
            else:
                self._fixed[part, place] = int(self._low[axis])
        axes = list(self._axes.values())
        self._names = dict(zip(axes, self._identifiers.claim_all(list(map(self._full_name, axes))), strict=True))
        self._gate = [self._started] if len(self._piece.start) > 1 else []

    def lines(self) -> Iterator[str]:
        if self._compiled.title:
            yield f"// Title: {comment(self._compiled.title)}"
        yield f"// From QAS. States: {self._compiled.chain.size}. Storm reads this model with --prismcompat."
        yield from ("", "ctmc", "")
        yield from self._module_lines()
        yield from self._reward_lines()

    def _reward_lines(self) -> Iterator[str]:
        rewards = Identifiers()
        elements = list(self._network.elements.values())
        names = rewards.claim_all([element.name for element in elements])
        states = self._identifiers.claim_all([f"{element.name}_state" for element in elements])
        for element, name, state in zip(elements, names, states, strict=True):
            yield from ("", f"// The state of {comment(element.name)}")
            yield f"formula {state} = {self._state(element)};"
            yield f'rewards "{name}" true : {state}; endrewards'
        counted = dict(filter(None, map(self._counted, self._network.results)))
        for (result, signs), name in zip(counted.items(), rewards.claim_all(list(counted)), strict=True):
            yield from ("", f"// The result: {comment(result)}", f'rewards "{name}"')
            yield from list(self._rates(signs)) or ["  true : 0;"]
            yield "endrewards"

    def _module_lines(self) -> Iterator[str]:
        values, first = self._compiled.values, self._piece.start[0].where.low[0]
        if self._gate:
            fastest = max((values[event.weight] for event in self._piece.autoevents), default=1)
            yield "// The start is drawn by chance, at this rate. The long run is the same whatever the rate is."
            yield from (f"const double {self._opening} = {_number(OPENING_HASTE * fastest)};", "")
        yield f"module {self._module}"
        for axis, name in self._names.items():
            declaration = f"{name} : [{self._low[axis]}..{self._high[axis]}] init {first[axis]};"
            yield f"  {declaration} // {comment(self._full_name(axis))}"
        if self._gate or not self._names:
            yield f"  {self._started} : bool init {'false' if self._gate else 'true'};"
        yield ""
        for event in self._piece.start if self._gate else ():
            updates = " & ".join([f"({self._started}'=true)", *self._updates(event.where.low[0] - first)])
            yield f"  [] !{self._started} -> {self._opening}*{_number(values[event.weight])} : {updates};"
        for event in self._piece.autoevents:
            if updates := " & ".join(self._updates(event.increment)):
                yield from (
                    f"  [] {guard} -> {_number(values[event.weight])} : {updates};" for guard in self._guards(event)
                )
        final = np.bincount(self._compiled.chain.rows, minlength=self._compiled.chain.size) == 0
        if final.any():
            yield "  // Nothing leaves these states. Without a loop, Storm would give them no rewards."
            ends = RectangleSet.of_points(self._compiled.space.states[final])
            yield from (f"  [] {guard} -> 1.0 : true;" for guard in self._tests(ends))
        yield "endmodule"

    def _full_name(self, axis: int) -> str:
        variable = self._piece.variables[axis]
        part = self._network.parts[variable.part]
        return f"{part.name}.{part.variables[variable.place]}"

    def _guards(self, event: Event) -> Iterator[str]:
        """A symbolic engine checks updates even in states that are never reached, so none may leave a range."""
        return self._tests(event.where & (self._box & self._box.back_projected(event.increment)))

    def _tests(self, where: RectangleSet) -> Iterator[str]:
        for lows, highs in zip(where.low.tolist(), where.high.tolist(), strict=True):
            tests = list(self._gate)
            for axis, name in self._names.items():
                low, high = lows[axis], highs[axis]
                if low == high:
                    tests.append(f"{name}={low}")
                else:
                    tests += [f"{name}>={low}"] if low > self._low[axis] else []
                    tests += [f"{name}<={high}"] if high < self._high[axis] else []
            yield " & ".join(tests) or "true"

    def _updates(self, increment: Bounds) -> list[str]:
        return [f"({name}'={name}{increment[axis]:+d})" for axis, name in self._names.items() if increment[axis]]

    def _state(self, element: Whole) -> str:
        terms = (self._on_grid(part, grid) for part, grid in self._compiled.grids(element))
        return " + ".join(term for term in terms if term != "0") or "0"

    def _on_grid(self, part: int, grid: Counts) -> str:
        points = np.argwhere(self._network.parts[part].states)
        names = []
        for place in range(grid.ndim):
            axis, fixed = self._axes.get((part, place)), self._fixed.get((part, place), 0)
            low, high = (fixed, fixed) if axis is None else (self._low[axis], self._high[axis])
            points = points[(low <= points[:, place]) & (points[:, place] <= high)]
            names.append("" if axis is None else self._names[axis])
        return formula(names, points, grid[tuple(points.T)])

    def _counted(self, result: ResultSpec) -> tuple[str, dict[Counter, int]] | None:
        """What a result counts, and with which sign. No expression in the variables could give it."""
        element = self._network.elements[result.element]
        if result.kind == "flow":
            return f"flow {element.name}.{result.port}", {element.ports[result.port]: 1}
        if result.kind == "wait":  # the divisor of eq. 8.2: the tasks that come in and stay
            inlets = [end for end in element.ports.values() if not self._network.parts[end[0]].ports[end[1]].gives]
            return f"inflow {element.name}", dict.fromkeys(inlets, 1) | {(part, DROPPED): -1 for part, _ in inlets}
        if kinds := {"rate": (COMPLETED,), "loss": (DROPPED, LOST)}.get(result.kind):
            return f"{result.kind} {element.name}", {(part, kind): 1 for part in element.parts for kind in kinds}
        return None

    def _rates(self, signs: dict[Counter, int]) -> Iterator[str]:
        values = self._compiled.values
        for event in self._piece.autoevents:
            if (mean := sum(signs.get(counter, 0) * values[line] for counter, line in event.tally)) > 0:
                yield from (f"  {guard} : {_number(values[event.weight] * mean)};" for guard in self._guards(event))


def _number(value: float) -> str:
    """Always with a point or an exponent, or it would be read as an integer of 32 bits."""
    return repr(float(value))
