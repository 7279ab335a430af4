"""Checks what a story says against the solver.

A formula is a VALUE of the network language, in which `wait(line)` stands for `result wait line`, and
`wait(line; users=15)` for the same with a param changed.
"""

import math
import re
from pathlib import Path

from museum.exhibit.gallery import Claim, Story
from qas_core.documentation.files import load
from qas_core.errors import Problem, Refusal
from qas_core.expressions import evaluate
from qas_core.names import fold
from qas_core.supervisor.replies import read_answers
from qas_core.supervisor.session import Session

_RESULT = re.compile(r"(\w+)\(([^();]*)(?:;([^()]*))?\)")
_SAME = 1e-7


def rounds_to(value: float, figure: str) -> bool:
    """Whether a figure such as 4, 2.50, 2,5 or 80% is right to its last digit."""
    digits = figure.rstrip("% ").replace(",", ".")
    shown = value * 100 if figure.endswith("%") else value
    return abs(shown - float(digits)) <= 0.5 * 10.0 ** -len(digits.partition(".")[2])


def false_claims(story: Story) -> list[Problem]:
    network = _Network(story.network)
    problems = []
    for claim in story.claims:
        try:
            if fault := _fault(network, claim):
                problems.append(Problem(fault, claim.line))
        except Refusal as refusal:
            problems.append(Problem(refusal.problems[0].message, claim.line))
    return problems


class _Network:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._description = load(path).description
        self._sessions: dict[str, Session] = {}

    def value(self, formula: str) -> float:
        params = {fold(param.name): param.setting.value for param in self._description.params}
        return evaluate(_RESULT.sub(lambda call: f"({self._result(*call.groups(''))!r})", formula), params)

    def _result(self, kind: str, target: str, settings: str) -> float:
        name, rest = re.split(r"(?=[. ])", target.strip() + " ", maxsplit=1)
        numbers = {fold(element.name): element.number for element in self._description.elements}
        if fold(name) not in numbers:
            raise Refusal(f"{self._path.name} has no element called {name}")
        records = self._session(settings).send(
            "UNRESULT", f"RESULT {kind} {numbers[fold(name)]}{rest}", "RESULTS DIGITS=17"
        )
        value = read_answers(records).results[0][1]
        if not isinstance(value, float):
            raise Refusal(f"{kind}({target}) is not a single number")
        return value

    def _session(self, settings: str) -> Session:
        if settings not in self._sessions:
            pairs = (setting.partition("=") for setting in settings.split())
            description = load(self._path, {name: value for name, _, value in pairs}).description
            self._sessions[settings] = Session()
            self._sessions[settings].load(description)
        return self._sessions[settings]


def _fault(network: _Network, claim: Claim) -> str:
    right = network.value(claim.right)
    if claim.relation == "~":
        return "" if rounds_to(right, claim.left) else f"{claim.right} is {right:.6g}, not {claim.left}"
    left = network.value(claim.left)
    same = math.isclose(left, right, rel_tol=_SAME, abs_tol=_SAME**2)
    found = "=" if same else "<" if left < right else ">"
    return "" if found == claim.relation else f"this check fails: {left:.6g} {found} {right:.6g}"
