"""SOLVE, and asking for results of any kind at an element or one of its ports (TR-14 table 8.1)."""

from functools import partial

from selma9.dialogue.choice import Choice
from selma9.dialogue.desk import Desk
from selma9.dialogue.keypad import ask_number
from selma9.dialogue.plotting import choose_sweep
from selma9.exchange.exchanger import Fault
from selma9.network import edits
from selma9.network.diagram import EditError, Element, Port, Result
from selma9.picture import screen, wording
from selma9.picture.buttons import Button

_STATELESS = ("arrival", "source", "exit")
_UNTIMED = ("queue", "source", "exit")
_MOST_NAMED = 4


def is_complete(desk: Desk) -> bool:
    """SELMA can see an open port for itself, and says so in terms of the drawing."""
    if desk.bench.opening:
        return True
    if not desk.diagram.elements:
        raise EditError("There is nothing on the paper yet.")
    outs, ins = desk.catalogue.open_ports(desk.diagram)
    complaints = ((outs, "Tasks have no way out of {}."), (ins, "No arrow leads into {}."))
    faults = [
        Fault(words.format(_names(desk, ports)), tuple(port.element for port in ports))
        for ports, words in complaints
        if ports
    ]
    if faults:
        desk.complain(faults)
    return not faults


def solve(desk: Desk) -> None:
    if is_complete(desk):
        desk.faulty, desk.wants_plot = frozenset(), True
        desk.solver.solve()


def offer_plot(desk: Desk) -> None:
    """When the answers to SOLVE come, plot the most telling distribution, if the drawing leaves room."""
    answers = desk.solver.fresh
    if not desk.wants_plot or desk.solver.busy:
        return
    desk.wants_plot = False
    if (
        answers
        and not (desk.plotted and answers.distribution(desk.plotted))
        and desk.camera.has_room_for(screen.PANEL_HEIGHT)
    ):
        desk.plot(most_telling(desk))


def most_telling(desk: Desk) -> int | None:
    """A distribution that the network asks for, or else that of the longest queue, or of whatever else is fullest."""
    diagram, answers = desk.diagram, desk.solver.fresh

    def rank(element: Element) -> tuple[bool, float]:
        return element.type == "queue", (answers and answers.number(Result("expectation", element.number))) or 0

    asked = (result.element for result in diagram.results if result.kind == "distribution")
    holders = sorted((each for each in diagram.elements.values() if diagram.counts_tasks(each)), key=rank, reverse=True)
    return next(asked, holders[0].number if holders else None)


class Asking(Choice):
    def __init__(self, desk: Desk, element: Element, first: Result | None = None) -> None:
        hint = "Tap a result to show it on the drawing. PLOT draws it against any parameter."
        super().__init__(desk, hint, self._results, extras=self._actions)
        self._element = element
        self._chosen = first or next(result for result in self._offered() if result.kind != "distribution")

    def remark(self) -> str:
        return f"Results for {self._element.name}."

    def _offered(self) -> list[Result]:
        number, kind = self._element.number, self.desk.catalogue[self._element.type]
        kinds = ["distribution", "expectation"] * (kind.name not in _STATELESS) + ["rate"] * (kind.name not in _UNTIMED)
        kinds += ["wait"] * (kind.name == "queue") + ["loss"] * (kind.name in ("queue", "arrival"))
        spans = ["1..1", "2..2"] * (kind.name == "server")
        offered = [Result("probability", number, span=span) for span in spans] + [
            Result(each, number) for each in kinds
        ]
        offered += (
            Result(each, number, port) for each in ("flow", "endocondition") for port in kind.takes + kind.gives
        )
        answers = self.desk.solver.current
        known = (
            *(answers.reported if answers and kind.name in self.desk.diagram.definitions else ()),
            *self.desk.diagram.results,
        )
        return list(dict.fromkeys(offered + [result for result in known if result.element == number]))

    def _results(self) -> list[Button]:
        buttons = [
            Button(
                wording.describe(result, self.desk.diagram),
                partial(self._ask, result),
                self._value(result),
                lit=result == self._chosen,
            )
            for result in self._offered()
        ]
        return buttons + [Button("chance of a range…", self._ask_range)] * (self._element.type not in _STATELESS)

    def _actions(self) -> list[Button]:
        desk, chosen = self.desk, self._chosen
        return [
            Button("PLOT", self._plot, "against…", "l"),
            Button(
                "FORGET",
                lambda: desk.edit(edits.withdraw(desk.diagram, chosen)),
                key="g",
                enabled=chosen in desk.diagram.results,
            ),
        ]

    def _plot(self) -> None:
        if is_complete(self.desk):
            choose_sweep(self.desk, self._chosen)

    def _value(self, result: Result) -> str:
        answers = self.desk.solver.fresh
        if result.kind == "distribution":
            return "as a plot"
        if answers and result in answers.values:
            return wording.figure(answers.number(result))
        return "…" if result in self.desk.diagram.results else "?"

    def _ask(self, result: Result) -> None:
        desk, answers = self.desk, self.desk.solver.fresh
        known = answers is not None and result in answers.values
        if result.kind != "distribution" or not known:
            desk.edit(edits.ask(desk.diagram, result))
        if result.kind == "distribution":
            desk.plot(result.element)
            desk.rest()
        else:
            self._chosen = result
        if not known and is_complete(desk):
            desk.solver.solve()

    def _ask_range(self) -> None:
        def take(low: float, high: float) -> None:
            if high % 1 or high < low:
                raise EditError(f"Give a whole number, {low:.0f} or more.")
            self._ask(Result("probability", self._element.number, span=f"{low:.0f}..{high:.0f}"))

        def take_low(low: float) -> None:
            if low % 1:
                raise EditError("Give a whole number.")
            ask_number(self.desk, f"Chance of from {low:.0f} up to", f"{low:.0f}", partial(take, low))

        ask_number(self.desk, "Chance of from", "0", take_low)


def _names(desk: Desk, ports: list[Port]) -> str:
    names = list(dict.fromkeys(desk.diagram.elements[port.element].name for port in ports))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} others"]
    return " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
