"""Problems and answers as reply records, and back again for a caller in the same process."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from qas_core.description import ResultSpec
from qas_core.errors import Problem

ENDINGS = ("OK", "FAILED", "CANCELLED")

Value = float | list[float] | None


class Answers(NamedTuple):
    solved: dict[str, str]  # the SOLVED record's words, by upper-case key
    stuck: tuple[int, ...]
    warnings: tuple[Problem, ...]
    results: tuple[tuple[ResultSpec, Value], ...]


def problem_records(kind: str, problems: Iterable[Problem]) -> Iterator[str]:
    """`kind` is ERROR or WARNING."""
    for problem in problems:
        if problem.line:
            yield f"LINE {problem.line}"
        yield f"{kind} {','.join(map(str, problem.elements)) or '-'} {problem.message}"


def read_problems(kind: str, records: Iterable[str]) -> tuple[Problem, ...]:
    problems, line = [], 0
    for record in records:
        word, _, rest = record.partition(" ")
        if word == kind:
            elements, _, message = rest.partition(" ")
            problems.append(Problem(message, line, _numbers(elements)))
        line = int(rest) if word == "LINE" else 0
    return tuple(problems)


def read_answers(records: Sequence[str]) -> Answers:
    """The reply to the last RESULTS among `records`."""
    start = max(place for place, record in enumerate(records) if record.startswith("SOLVED "))
    reply = [record.partition(" ") for record in records[start:]]
    return Answers(
        dict(word.split("=", 1) for word in reply[0][2].split()),
        next((_numbers(rest) for word, _, rest in reply if word == "STUCK"), ()),
        read_problems("WARNING", records[start:]),
        tuple(_read_answer(rest) for word, _, rest in reply if word == "ANSWER"),
    )


def _numbers(word: str) -> tuple[int, ...]:
    return () if word == "-" else tuple(map(int, word.split(",")))


def _read_answer(text: str) -> tuple[ResultSpec, Value]:
    asked, _, rest = text.partition(" = ")
    figures, _, label = rest.partition(" ; ")
    kind, target, *interval = asked.split()
    element, _, port = target.partition(".")
    low, _, high = "".join(interval).partition("..")
    specification = ResultSpec(kind, int(element), port, (int(low), int(high)) if interval else None, label)
    if figures == "NONE":
        return specification, None
    return specification, list(map(float, figures.split())) if kind == "distribution" else float(figures)
