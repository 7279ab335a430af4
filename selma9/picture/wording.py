"""Results and numbers in plain words, as short as the tube needs."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from selma9.exchange.answers import DIGITS, Answers
from selma9.network.diagram import Diagram, Element, Result

_NEGLIGIBLE = 1e-4
SERVER_STATES = ("idle", "busy", "blocked")
_SHORT_NAMES = {"expectation": "mean", "loss": "lost"}


class PlotLabels(NamedTuple):
    """`states` has the names of the first few states, where they have any."""

    title: str
    across: str
    states: tuple[str, ...] = ()


def figure(value: float | None, digits: int = DIGITS) -> str:
    if value is None:
        return "none"
    return _tight(f"{value:.{digits}g}")


@lru_cache(1024)
def shorter_forms(value: float) -> tuple[str, ...]:
    """For a small space. A rounded form says that it is one."""
    forms = []
    for form in (*(figure(value, digits) for digits in (6, 3, 2, 1)), _tight(f"{value:.0e}")):
        mark = "" if math.isclose(float(form), value, rel_tol=1e-11) else "≈"
        forms += [mark + form, mark + (form[1:] if form.startswith("0.") else form)]
    return tuple(dict.fromkeys(forms))


def _tight(number: str) -> str:
    return re.sub(r"e\+?(-?)0?", r"e\1", number)


def percent(value: float) -> str:
    """Never 0% or 100% unless it is."""
    if 0 < value < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= value < 1 else f"{value:.0%}"


def ordinal(number: int) -> str:
    return f"{number}{'th' if 10 < number % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def plot_labels(element: Element, diagram: Diagram) -> PlotLabels:
    if diagram.counts_tasks(element):
        return PlotLabels(f"{element.name}: share of the time with each number of tasks", "tasks present")
    states = SERVER_STATES if element.type == "server" else ()
    return PlotLabels(f"{element.name}: share of the time in each state", "state", states)


def describe(result: Result, diagram: Diagram) -> str:
    """What a result measures, without its element's name."""
    server = diagram.elements[result.element].type == "server"
    low, _, high = result.span.partition("..")
    match result.kind:
        case "probability" if server and low == high and low in ("0", "1", "2"):
            return "share of time " + SERVER_STATES[int(low)]
        case "probability":
            return f"chance of {low}" if low == high else f"chance of {low} to {high}"
        case "expectation":
            return "mean tasks" if diagram.counts_tasks(diagram.elements[result.element]) else "mean state"
        case "flow":
            return f"flow {result.port}"
        case "endocondition":
            usual = {"in": "chance it can take a task", "out": "chance it has a task to give"}
            return usual.get(result.port, f"chance that {result.port} is ready")
        case "rate" if diagram.elements[result.element].type in ("server", "pool"):
            return "rate of service"
    return {"rate": "rate of events", "wait": "mean wait", "loss": "rate of loss"}.get(result.kind, result.kind)


def captions(answers: Answers, results: list[Result]) -> list[tuple[str, ...]]:
    """What to write below one element, best first. Each comes in forms that grow shorter."""
    scalars = [result for result in results if answers.number(result) is not None]
    reported = [result for result in answers.reported if result in scalars]
    asked = [result for result in reversed(scalars) if result in answers.of.results]
    first_choices = [
        *reported[:1],
        *(result for result in reported if result.kind in ("wait", "loss") or result.span == "2..2"),
    ]
    ranked = dict.fromkeys([*first_choices[:1], *asked, *first_choices, *reported])
    greatest = max((answers.number(result) or 0 for result in scalars), default=0)
    notable = [result for result in scalars if (answers.number(result) or 0) > _NEGLIGIBLE * greatest]
    worth_saying = (result for result in ranked if result in (*asked, *reported[:1], *notable))
    return [_caption(answers, result) for result in worth_saying][:2]


def _caption(answers: Answers, result: Result) -> tuple[str, ...]:
    value = answers.number(result) or 0
    if result.kind == "probability":
        state = _state_in_a_word(answers, result)
        return f"{percent(value)} {state}", percent(value)
    if result.kind == "endocondition":
        return f"{percent(value)} {'open' if result.port == 'in' else 'ready'}", percent(value)
    name = _SHORT_NAMES.get(result.kind, result.kind)
    return f"{name} {figure(value)}", f"{name} {figure(value, 3)}", f"{name} {figure(value, 2)}", figure(value, 3)


def details(answers: Answers, element: int) -> str:
    """Every single figure that is known for an element."""
    results = [result for result in answers.values if result.element == element and result.kind != "distribution"]
    names = {result: _full_name(answers, result) for result in results}
    return "  ·  ".join(f"{name} {figure(answers.number(result))}" for result, name in names.items())


def _full_name(answers: Answers, result: Result) -> str:
    """A type's own words for a flow or a loss are too long to stand in a list."""
    own = answers.reported.get(result) if result.kind not in ("flow", "loss") else None
    return own or describe(result, answers.of)


def solution(answers: Answers) -> str:
    solved = answers.solved
    states = int(solved.get("STATES", "0"))
    return f"{states:,} state{'s' * (states != 1)}" + (
        "" if solved.get("CONVERGED", "YES") == "YES" else ", not converged"
    )


def effort(answers: Answers) -> str:
    """What one of the historical methods had to do."""
    solved = answers.solved
    method = solved.get("METHOD")
    iterations = f" in {int(solved['ITERATIONS']):,} iterations" if "ITERATIONS" in solved else ""
    if "INSTRUCTIONS" in solved:
        work = f"{int(solved['INSTRUCTIONS']):,} instructions, {figure(float(solved['SECONDS']), 3)} s on a 360/67"
        return f"Solved in 360 machine code{iterations}: {work}."
    return f"Solved by the method of 1969{iterations}." if method == "1969" else ""


def _state_in_a_word(answers: Answers, result: Result) -> str:
    """The last word of a type's own label, such as "share of time busy", names the state."""
    low, _, high = result.span.partition("..")
    if answers.of.elements[result.element].type == "server" and low == high and low in ("0", "1", "2"):
        return SERVER_STATES[int(low)]
    if answers.of.elements[result.element].type == "server" and (low, high) == ("1", "2"):
        return "in use"
    if result in answers.reported:
        return answers.reported[result].split()[-1]
    return f"at {low}" if low == high else f"at {low}-{high}"


def state_name(answers: Answers, element: int, state: int) -> str:
    """What a defined type's own report calls this state, if it has a word for it."""
    for result in answers.reported:
        low, _, high = result.span.partition("..")
        if result.element == element and result.span and int(low) <= state <= int(high):
            return _state_in_a_word(answers, result)
    return ""
