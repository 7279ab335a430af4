"""`result KIND TARGET`."""

from collections.abc import Mapping

from qas_core.description import ResultSpec
from qas_core.errors import Refusal
from qas_core.expressions import evaluate
from qas_core.names import fold, listed, quote, suggestion
from qas_core.syntax.connections import Resolver, parse_port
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
    name, rest = first_word(target)
    if "." in name:
        raise Refusal(f"{kind} is of a whole element, not of a port. Write {quote(name.partition('.')[0])} alone.")
    element = resolve(name)
    if kind == "probability":
        return ResultSpec(kind, element.number, span=parse_span(rest, params))
    if rest:
        raise Refusal(f"{quote(rest)} cannot follow {element.name}. Ask for each result on a line of its own.")
    if kind == "wait" and all(port.gives for port in element.signature.ports):
        raise Refusal(f"no task enters {element.name}, so none waits there. Ask for the wait at a queue.")
    return ResultSpec(kind, element.number)


def result_kind(word: str) -> str:
    if fold(word) not in RESULT_KINDS:
        advice = suggestion(word, RESULT_KINDS, f"Use {listed(RESULT_KINDS, 'or')}.")
        raise Refusal(f"{quote(word)} is not a kind of result.{advice}")
    return fold(word)


def parse_span(text: str, params: Mapping[str, float]) -> tuple[int, int]:
    """`LO..HI`, or one value for both."""
    if not text:
        raise Refusal("a probability needs a range of states, as in 'result probability line 1..5'.")
    first, dots, last = text.partition("..")
    low = whole_number(evaluate(first, params), "the start of the range")
    high = whole_number(evaluate(last, params), "the end of the range") if dots else low
    if not 0 <= low <= high:
        raise Refusal(f"{low}..{high} is not a range of states. Write LO..HI, with LO from 0 up to HI.")
    return min(low, _TOP), min(high, _TOP)
