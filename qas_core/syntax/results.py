"""`result KIND TARGET`."""

import re
from collections.abc import Mapping

from qas_core.description import ResultSpec
from qas_core.errors import Refusal
from qas_core.expressions import evaluate
from qas_core.names import NAME, fold, listed, quote
from qas_core.syntax.connections import Resolver, parse_port
from qas_core.syntax.habits import meant
from qas_core.syntax.settings import whole_number
from qas_core.syntax.text import first_word, plain

RESULT_KINDS = ("distribution", "expectation", "probability", "rate", "flow", "endocondition", "wait", "loss")
PORT_KINDS = ("flow", "endocondition")
_TOP = 0xFFFF  # a span is kept in halfwords, and no element shows more


def parse_result(text: str, resolve: Resolver, params: Mapping[str, float]) -> ResultSpec:
    word, target = first_word(plain(text))
    kind = result_kind(word)
    if not target:
        raise Refusal(f"this result does not say what it is of. Write an element's name after {kind}.")
    if kind in PORT_KINDS:
        end = parse_port(target, resolve, None)
        return ResultSpec(kind, end.element, end.port)
    found = re.match(NAME, target)
    if not found:
        raise Refusal(f"{quote(target)} is not an element's name. Write the name alone after {kind}.")
    name, rest = found[0], target[found.end() :]
    if rest.startswith("."):
        raise Refusal(f"{kind} is of a whole element, not of a port or a part. Write {quote(name)} alone.")
    rest = rest.strip()
    if fold(name) in ("of", "at", "in") and rest and kind != "probability":
        raise Refusal(f"a result is its kind and an element's name. Write {quote(f'result {kind} {rest}')}.")
    element = resolve(name)
    if kind == "probability":
        return ResultSpec(kind, element.number, span=parse_span(rest, params))
    if rest:
        raise Refusal(f"{quote(rest)} cannot follow {element.name}. Ask for each result on a line of its own.")
    if kind == "wait" and all(port.gives for port in element.signature.ports):
        raise Refusal(f"no task enters {element.name}, so none waits there. Ask for the wait at a queue.")
    return ResultSpec(kind, element.number)


def result_kind(word: str) -> str:
    if fold(word) in RESULT_KINDS:
        return fold(word)
    if not word:
        raise Refusal(f"the kind of result is missing. Use {listed(RESULT_KINDS, 'or')}.")
    if fold(word) in ("utilization", "utilisation", "busy"):
        advice = " For the share of time that a server is busy, write 'result probability NAME 1..1'."
    else:
        advice = meant(word, RESULT_KINDS, f"The kind comes first: {listed(RESULT_KINDS, 'or')}.")
    raise Refusal(f"{quote(word)} is not a kind of result.{advice}")


def parse_span(text: str, params: Mapping[str, float]) -> tuple[int, int]:
    """`LO..HI`, or one value for both."""
    ends = re.split(r"\.{2,}", text)
    # Alone, 5-1 is more likely a range than a subtraction.
    if len(ends) > 2 or not all(ends) or re.search(r"[<>=:]| to |^[0-9]+ ?- ?[0-9]+$", text):
        raise Refusal("a probability needs a range of states, LO..HI, as in 'result probability line 1..5'.")
    low = whole_number(evaluate(ends[0], params), "the start of the range")
    high = whole_number(evaluate(ends[-1], params), "the end of the range")
    if not 0 <= low <= high:
        raise Refusal(f"{low}..{high} is not a range of states. Write LO..HI, with LO from 0 up to HI.")
    return min(low, _TOP), min(high, _TOP)
