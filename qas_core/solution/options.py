"""What a caller may ask of the solution phase."""

from typing import NamedTuple

from qas_core.errors import Refusal

METHODS = ("auto", "1969", "360")
TOLERANCE = 1e-10
MOST_ITERATIONS = 2**31 - 1  # the count is kept in a fullword


class SolveOptions(NamedTuple):
    """The inputs of TR-14 table 7.1, a choice of method, and a time for those who do not want the long run."""

    method: str = "auto"
    tolerance: float = TOLERANCE
    max_iterations: int = 100_000
    at: float | None = None

    def check(self) -> None:
        problems = []
        if self.method not in METHODS:
            problems.append(f"there is no method called {self.method!r}. Choose auto, 1969 or 360.")
        if not 0 < self.tolerance < 1:
            problems.append(f"the tolerance must lie between 0 and 1, such as 1e-6, not {self.tolerance:g}.")
        if not 1 <= self.max_iterations <= MOST_ITERATIONS:
            problems.append(f"the iteration limit must be a whole number from 1 to {MOST_ITERATIONS}.")
        if self.at is not None and not (self.at == 0 or 1e-75 <= self.at <= 1e75):
            problems.append(f"the time must be 0, or lie between 1e-75 and 1e75, not {self.at:g}.")
        if self.at is not None and self.method in METHODS[1:]:
            problems.append(f"method {self.method} finds only the long run. For a given time, use method auto.")
        if problems:
            raise Refusal(*problems)
