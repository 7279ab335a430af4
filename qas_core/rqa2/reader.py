"""Reading an RQA-2 file. TR-14 gives its input no notation, so this one is ours (docs/rqa2.md)."""

import re
from collections.abc import Mapping

import numpy as np

from qas_core.documentation.decoding import Statement, decode, statements
from qas_core.errors import Mistakes, Refusal
from qas_core.expressions import evaluate, gather_params
from qas_core.names import check_name, fold, listed, quote, suggestion
from qas_core.rqa2.model import Autoevent, Marginal, Model, WeightedSum
from qas_core.rqa2.tuples import Tuples
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.sets import MAX_DIMENSION
from qas_core.structures.states import MAX_STATES
from qas_core.syntax.settings import parse_param
from qas_core.syntax.text import caption, first_word, plain

KEYWORDS = ("title", "param", "variables", "states", "start", "event", "result")
MARGINALS = ("distribution", "expectation")
MAX_RECTANGLES = 2_000  # of states, of events and of results, each

_EVENT = re.compile(r"(.+?)->(.+?) ?\brate ?=(.+)", re.IGNORECASE)
_WEIGHT = re.compile(r" ?\bweight ?=", re.IGNORECASE)


def read_model(data: bytes | str, overrides: Mapping[str, str]) -> Model:
    return _Reader(statements(decode(data)), overrides).read()


class _Reader:
    def __init__(self, found: list[Statement], overrides: Mapping[str, str]) -> None:
        self._mistakes = Mistakes()
        self._by_keyword: dict[str, list[Statement]] = {keyword: [] for keyword in KEYWORDS}
        for statement in found:
            with self._mistakes.at(statement.line):
                if statement.keyword not in KEYWORDS:
                    others = f"An RQA-2 file has {listed(KEYWORDS)}. For a network, use `qas solve`."
                    advice = suggestion(statement.keyword, KEYWORDS, others)
                    raise Refusal(f"{quote(statement.keyword)} does not begin a statement.{advice}")
                self._by_keyword[statement.keyword].append(statement)
        for keyword, lines in self._by_keyword.items():
            most = 1 if keyword in ("title", "variables", "start") else MAX_RECTANGLES
            if len(lines) > most:
                with self._mistakes.at(lines[most].line):
                    raise Refusal(f"a file may have no more than {most} {quote(keyword)} line{'s' * (most > 1)}.")
                del lines[most:]
        self._params = self._read_params(overrides)
        self._variables = self._read_variables()
        self._tuples = Tuples(self._variables, self._params)

    def read(self) -> Model:
        states = self._read_states()
        start = RectangleSet(states.low[:1], states.low[:1])
        for statement in self._by_keyword["start"]:
            with self._mistakes.at(statement.line):
                start = self._tuples.state(plain(statement.rest))
                if states and not start.meets(states):
                    raise Refusal("the start is not in the state set. Choose one of its states.")
        autoevents = []
        for statement in self._by_keyword["event"]:
            with self._mistakes.at(statement.line):
                autoevents.append(self._autoevent(plain(statement.rest), states))
        results = self._read_results()
        self._mistakes.refuse_if_any()
        title = "".join(caption(statement.rest) for statement in self._by_keyword["title"])
        possible = [event for event in autoevents if event.rate and event.where]
        return Model(title, self._variables, states, start, possible, results)

    def _read_params(self, overrides: Mapping[str, str]) -> dict[str, float]:
        texts: dict[str, str] = {}
        lines: dict[str, int] = {}
        for statement in self._by_keyword["param"]:
            with self._mistakes.at(statement.line):
                name, text = parse_param(plain(statement.rest))
                if fold(name) in texts:
                    raise Refusal(f"the param {quote(name)} is declared on line {lines[fold(name)]} too. Remove one.")
                texts[fold(name)], lines[fold(name)] = text, statement.line
        for name, text in overrides.items():
            with self._mistakes.at():
                if fold(name) not in texts:
                    raise Refusal(f"there is no param called {quote(name)} to set.{suggestion(name, texts)}")
                texts[fold(name)] = text
        return gather_params(texts, lines, self._mistakes)

    def _read_variables(self) -> tuple[str, ...]:
        declared = self._by_keyword["variables"]
        with self._mistakes.at(declared[0].line if declared else 0):
            if not declared:
                raise Refusal("the state's variables have no names. Add a line such as 'variables waiting, serving'.")
            names = tuple(map(check_name, plain(declared[0].rest).replace(",", " ").split() or [""]))
            if len(set(map(fold, names))) < len(names) or len(names) > MAX_DIMENSION:
                raise Refusal(f"name each variable once, and no more than {MAX_DIMENSION} in all.")
            return names
        self._mistakes.refuse_if_any()
        raise AssertionError("a mistake was recorded")

    def _read_states(self) -> RectangleSet:
        """Empty after a mistake, so that events are not blamed for the states that are missing."""
        nothing = RectangleSet.box(np.zeros(len(self._variables), np.int16))[:0]
        states, failures = nothing, self._mistakes.failures
        for statement in self._by_keyword["states"]:
            with self._mistakes.at(statement.line):
                rectangle = self._tuples.rectangle(plain(statement.rest))
                if rectangle.cardinality() <= MAX_STATES:
                    rectangle = rectangle.cut(states)
                if len(states) + len(rectangle) > MAX_RECTANGLES or _size(states) + _size(rectangle) > MAX_STATES:
                    raise Refusal(
                        f"the state set may have {MAX_STATES} states in {MAX_RECTANGLES} rectangles, and with this "
                        "line it has more. Make the ranges shorter."
                    )
                states = RectangleSet.stack([states, rectangle])
            if self._mistakes.failures > failures:
                return nothing
        if not states:
            with self._mistakes.at():
                raise Refusal("there are no states. Give each rectangle of them on a line such as 'states 0..5, 1'.")
        return states

    def _autoevent(self, text: str, states: RectangleSet) -> Autoevent:
        if not (parts := _EVENT.fullmatch(text)):
            raise Refusal("an event is a rectangle, an increment and a rate, as in 'event 0..4, 1 -> +1, 0 rate=0.8'.")
        where, increment = self._tuples.rectangle(parts[1]), self._tuples.increment(parts[2])
        rate = evaluate(parts[3], self._params)
        if rate < 0:
            raise Refusal(f"a rate cannot be negative, and this is {rate:g}.")
        targets = where.common(states, *where.overlaps(states)).back_projected(-increment)
        if rate and _size(targets.common(states, *targets.overlaps(states))) < _size(targets):
            outside = targets.cut(states).low[0]
            before, after = (", ".join(map(str, state.tolist())) for state in (outside - increment, outside))
            raise Refusal(
                f"this event leads from ({before}) to ({after}), which is not in the state set. Narrow its rectangle, "
                "or add the state."
            )
        if states:
            # An increment is stored modulo 256, so the condition must not reach where the event would wrap round.
            where &= states.bounding_box() & states.bounding_box().back_projected(increment)
        return Autoevent(where, increment, rate)

    def _read_results(self) -> list[Marginal | WeightedSum]:
        results: list[Marginal | WeightedSum] = []
        sums: dict[str, WeightedSum] = {}
        for statement in self._by_keyword["result"]:
            with self._mistakes.at(statement.line):
                kind, rest = first_word(plain(statement.rest))
                if fold(kind) in MARGINALS:
                    results.append(Marginal(fold(kind), self._axis(rest)))
                elif fold(kind) == "sum":
                    name, rest = first_word(rest)
                    rectangle, *weight = _WEIGHT.split(rest, 1)
                    term = self._tuples.rectangle(rectangle), evaluate(weight[0], self._params) if weight else 1.0
                    if fold(check_name(name)) not in sums:
                        results.append(sums.setdefault(fold(name), WeightedSum(name, [])))
                    sums[fold(name)].terms.append(term)
                else:
                    raise Refusal(
                        "a result is 'distribution VARIABLE', 'expectation VARIABLE' or 'sum NAME RECTANGLE'."
                    )
        return results or [Marginal(kind, axis) for axis in range(len(self._variables)) for kind in MARGINALS[::-1]]

    def _axis(self, name: str) -> int:
        folded = list(map(fold, self._variables))
        if fold(name) not in folded:
            advice = suggestion(name, self._variables, "Name one from the 'variables' line.")
            raise Refusal(f"there is no variable called {quote(name)}.{advice}")
        return folded.index(fold(name))


def _size(states: RectangleSet) -> float:
    """Exact as far as the limit on states, and quicker than `cardinality`."""
    return float((states.high - states.low + 1).prod(1, np.float64).sum())
