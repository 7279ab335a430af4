"""The reply to RESULTS, as values."""

from typing import NamedTuple

from selma9.exchange.exchanger import Fault, Reply, element_numbers
from selma9.network.diagram import Diagram, Result
from selma9.network.replay import read_result

DIGITS = 5
Value = float | tuple[float, ...] | None


class Answers(NamedTuple):
    """`of` is the network that QAS held when it answered. `reported` has the results that types give unasked."""

    of: Diagram
    solved: dict[str, str]
    values: dict[Result, Value]
    reported: dict[Result, str]
    stuck: tuple[int, ...]
    warnings: list[Fault]

    def number(self, result: Result) -> float | None:
        value = self.values.get(result)
        return value if isinstance(value, float) else None

    def distribution(self, element: int) -> tuple[float, ...]:
        value = self.values.get(Result("distribution", element))
        return value if isinstance(value, tuple) else ()


def read_answers(reply: Reply, of: Diagram) -> Answers:
    values: dict[Result, Value] = {}
    reported = {}
    for record in reply.all("ANSWER"):
        question, _, rest = record.partition(" = ")
        figures, _, label = rest.partition(";")
        result = read_result(question)
        numbers = tuple(float(each) for each in figures.replace(",", " ").split() if each != "NONE")
        values[result] = numbers if result.kind == "distribution" else numbers[0] if numbers else None
        if label:
            reported[result] = label.strip()
    words = (word.partition("=") for record in reply.all("SOLVED") for word in record.split())
    stuck = tuple(number for record in reply.all("STUCK") for number in element_numbers(record))
    return Answers(of, {key: value for key, _, value in words}, values, reported, stuck, reply.faults("WARNING"))
