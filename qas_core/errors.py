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


class Mistakes:
    """Gathers refusals, so that all of a file's mistakes are reported at once.

    `with mistakes.at(line):` records a refusal and goes on after the block. One with no problems is the echo of a
    mistake that is already recorded: it counts as a failure and says nothing.
    """

    LIMIT = 100

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.failures = 0
        self._line = 0
        self._elements: tuple[int, ...] = ()

    def at(self, line: int = 0, elements: tuple[int, ...] = ()) -> "Mistakes":
        self._line, self._elements = line, elements
        return self

    def add(self, *problems: Problem) -> None:
        self.failures += 1
        self.problems += problems
        if len(self.problems) > self.LIMIT:
            enough = Problem(f"there are more mistakes than these {self.LIMIT}. Mend them, and try again.")
            raise TooManyMistakes(*self._in_order()[: self.LIMIT], enough)

    def refuse_if_any(self) -> None:
        if self.failures:
            raise Refusal(*self._in_order())

    def _in_order(self) -> list[Problem]:
        return sorted(dict.fromkeys(self.problems), key=lambda problem: (problem.line == 0, problem.line))

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if not isinstance(error, Refusal) or isinstance(error, TooManyMistakes):
            return False
        self.add(*(Problem(text, line or self._line, at or self._elements) for text, line, at in error.problems))
        return True


class TooManyMistakes(Refusal):
    """Ends a reading early, so that a megabyte of nonsense is refused quickly."""
