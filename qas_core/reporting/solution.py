"""The exact answers for one network."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qas_core.description import Description
from qas_core.reporting.answers import Answers, name_results
from qas_core.reporting.data import plain_value
from qas_core.supervisor import replies


class StateVector(NamedTuple):
    """Every state: `probabilities[k]` is the chance that `variables` have the values in row k of `values`."""

    variables: tuple[str, ...]
    values: NDArray[np.int64]
    probabilities: NDArray[np.float64]

    def column(self, variable: str) -> NDArray[np.int64]:
        """One variable's value in every state, such as `line.count`."""
        if variable not in self.variables:
            raise KeyError(f"there is no variable {variable!r}. Choose from {', '.join(self.variables)}")
        return self.values[:, self.variables.index(variable)]


class Solution(Answers):
    """QAS's reply to RESULTS, with names for its numbers."""

    def __init__(self, description: Description, reply: replies.Answers) -> None:
        names = {element.number: element.name for element in description.elements}
        results = [
            result._replace(value=np.array(value) if isinstance(value, list) else value)
            for result, (_, value) in zip(
                name_results(description, (spec for spec, _ in reply.results)), reply.results, strict=True
            )
        ]
        solved = reply.solved
        stuck = [names[number] for number in reply.stuck]
        warnings = [warning.message for warning in reply.warnings]
        super().__init__(description.title, results, stuck, warnings, solved["CONVERGED"] == "YES")
        self.states = int(solved["STATES"])
        self.method = solved["METHOD"]
        self.error = float(solved["ERROR"])
        self.iterations = int(solved.get("ITERATIONS", 0))
        self.at = float(solved["AT"]) if "AT" in solved else None
        self.instructions = int(solved.get("INSTRUCTIONS", 0))
        self.seconds_360 = float(solved.get("SECONDS", 0))
        self._vector: StateVector | None = None

    @property
    def vector(self) -> StateVector:
        if self._vector is None:
            raise AttributeError("a sweep keeps no state vectors. Call solve for the point that you want")
        return self._vector

    @vector.setter
    def vector(self, vector: StateVector) -> None:
        self._vector = vector

    def summary(self) -> list[str]:
        from qas_core.reporting.text import duration_text

        when = "In the long run" if self.at is None else f"At time {self.at:.12g}"
        states = "1 state" if self.states == 1 else f"{self.states:,} states"
        iterations = f", {self.iterations:,} iterations" if self.iterations and self.method in ("1969", "360") else ""
        short = "" if self.converged else ", STOPPED SHORT"
        lines = [f"{when}. {states}, method {self.method}{iterations}, error about {self.error:.1g}{short}."]
        if self.method == "360":
            time = duration_text(self.seconds_360)
            lines.append(f"{self.instructions:,} instructions executed: a 360/67 would have taken {time}.")
        return lines

    def details(self) -> dict[str, Any]:
        details = {"states": self.states, "method": self.method, "error": plain_value(self.error)}
        details["iterations"] = self.iterations
        if self.at is not None:
            details["at"] = self.at
        if self.method == "360":
            details |= {"instructions": self.instructions, "seconds_360": self.seconds_360}
        return details
