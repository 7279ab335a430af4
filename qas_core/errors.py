"""How QAS says no."""

from typing import NamedTuple


class Problem(NamedTuple):
    """One mistake: what is wrong and what to do, the line at fault (0 for none), and the elements at fault."""

    message: str
    line: int = 0
    elements: tuple[int, ...] = ()


class Refusal(Exception):
    """A bad file, a bad network or a limit. It carries every problem that was found."""

    def __init__(self, *problems: Problem | str, file: str = "") -> None:
        self.problems = tuple(Problem(problem) if isinstance(problem, str) else problem for problem in problems)
        self.file = file
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(self._place(problem) + problem.message for problem in self.problems)

    def _place(self, problem: Problem) -> str:
        if self.file:
            return f"{self.file}:{problem.line}: " if problem.line else f"{self.file}: "
        return f"line {problem.line}: " if problem.line else ""
