"""What a solve or a simulation found, with elements by name."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qas_core.definition.flatten import default_results
from qas_core.description import Description, ResultSpec
from qas_core.documentation.phrases import target_text
from qas_core.names import fold, listed

Value = float | NDArray[np.float64] | None

_PLAIN_WORDS = {
    "distribution": "chance of each state",
    "expectation": "mean state",
    "rate": "completions per unit time",
    "flow": "tasks per unit time at port PORT",
    "endocondition": "chance that port PORT is ready",
    "wait": "mean time inside",
    "loss": "tasks lost per unit time",
}


class Result(NamedTuple):
    """One answer. `low` and `high` are the ends of a simulation's 95% interval."""

    kind: str
    of: str
    value: Value
    span: tuple[int, int] | None = None
    label: str = ""
    low: Value = None
    high: Value = None

    @property
    def name(self) -> str:
        """As a `result` statement asks for it."""
        return f"{self.kind} {self.of}" + (f" {self.span[0]}..{self.span[1]}" if self.span else "")


def name_results(description: Description, specs: Iterable[ResultSpec]) -> list[Result]:
    """A result for each specification, with its element's name and its plain words, and no value yet."""
    names = {element.number: element.name for element in description.elements}
    labels = {spec[:4]: spec.label for spec in default_results(description)} if description.results else {}
    results = []
    for spec in specs:
        label = spec.label or labels.get(spec[:4]) or _plain_words(spec)
        results.append(Result(spec.kind, target_text(spec, names.__getitem__), None, spec.span, label))
    return results


def _plain_words(spec: ResultSpec) -> str:
    if spec.span:
        low, high = spec.span
        return f"chance of state {low}" if low == high else f"chance of a state from {low} to {high}"
    return _PLAIN_WORDS[spec.kind].replace("PORT", spec.port)


class Answers:
    """A network's results. `answers["wait line"]` is one of their values, and `print(answers)` gives the report."""

    __iter__ = None  # or Python would try answers[0], answers[1] and so on

    def __init__(
        self, title: str, results: Sequence[Result], stuck: Sequence[str], warnings: Sequence[str], converged: bool
    ) -> None:
        self.title = title
        self.results = tuple(results)
        self.stuck = tuple(stuck)
        self.warnings = tuple(warnings)
        self.converged = converged

    def result(self, name: str) -> Result:
        """The result of that name. A port or a range may be left out where only one result fits."""
        key = " ".join(fold(name).split())
        exact = [result for result in self.results if fold(result.name) == key]
        found = exact[:1] or [result for result in self.results if fold(result.name).startswith((f"{key} ", f"{key}."))]
        if len(found) != 1:
            names = listed(repr(result.name) for result in found or self.results)
            raise KeyError(f"{name!r} must name one result. Choose from {names}, or ask for it with a result statement")
        return found[0]

    def __getitem__(self, name: str) -> Any:
        return self.result(name).value

    def summary(self) -> list[str]:
        """Lines that say how the results were found."""
        return []

    def details(self) -> dict[str, Any]:
        """The same, as keys of the JSON object."""
        return {}

    def as_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        from qas_core.reporting.data import result_object

        return {
            "title": self.title,
            **self.details(),
            "converged": self.converged,
            "stuck": list(self.stuck),
            "warnings": list(self.warnings),
            "results": [result_object(result) for result in self.results],
        }

    def __str__(self) -> str:
        from qas_core.reporting.text import report_text

        return report_text(self.title, self.summary(), self.results, self.warnings)

    def _repr_html_(self) -> str:
        from qas_core.reporting.notebook import answers_html

        return answers_html(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.title or 'a network'!r}: {len(self.results)} results>"
