"""Working out a VALUE: arithmetic on numbers and params."""

import math
import re
from collections.abc import Iterable, Mapping

from qas_core.errors import Mistakes, Problem, Refusal
from qas_core.names import fold, quote, suggestion
from qas_core.syntax.formulas import NUMBER, Node, parse_value
from qas_core.syntax.habits import NO_INFINITY, is_infinity, value_advice

# A System/360 hexadecimal float reaches from 5.4e-79 to 7.2e75.
SMALLEST = 1e-75
LARGEST = 1e75

_ROUNDING = 4e-16
_PLAIN_NUMBER = re.compile(rf"[+-]?{NUMBER}")


def is_number(text: str) -> bool:
    return _PLAIN_NUMBER.fullmatch(text.strip()) is not None


def names_in(text: str) -> frozenset[str]:
    return parse_value(text).names()


def evaluate(text: str, params: Mapping[str, float]) -> float:
    """`params` goes by folded name. One that is NaN has been refused already, and is refused again without a word."""
    return work_out(parse_value(text), params, text)


def work_out(node: Node, params: Mapping[str, float], text: str) -> float:
    return _value_and_scale(node, params, text)[0]


def _value_and_scale(node: Node, params: Mapping[str, float], text: str) -> tuple[float, float]:
    """The scale is the largest term of a sum. It tells a true zero, such as 1 - 0.9 - 0.1, from a small number."""
    if node.operator == "number":
        value = float(node.text)
        if value == 0 and node.text.lower().partition("e")[0].strip("0."):
            value = math.ulp(0)
        return _in_range(value, text), value
    if node.operator == "name":
        value = _param(node.text, params)
        return value, abs(value)
    left, left_scale = _value_and_scale(node.operands[0], params, text)
    right, right_scale = _value_and_scale(node.operands[1], params, text)
    if node.operator == "/" and right == 0:
        raise Refusal(f"{quote(text)} divides by zero. Change the divisor.")
    value = operate(node.operator, left, right)
    scale = max(left_scale, right_scale) if node.operator in "+-" else abs(value)
    return (0.0 if abs(value) <= _ROUNDING * scale else _in_range(value, text)), scale


def operate(operator: str, left: float, right: float) -> float:
    if operator in "+-":
        return left + right if operator == "+" else left - right
    return left * right if operator == "*" else left / right


def _in_range(value: float, text: str) -> float:
    if abs(value) > LARGEST:
        raise Refusal(f"{quote(text)} is too large for the 360's floating point. Keep values below 1e75.")
    if 0 < abs(value) < SMALLEST:
        raise Refusal(f"{quote(text)} is too small for the 360's floating point. Write 0, or a value above 1e-75.")
    return value


def _param(name: str, params: Mapping[str, float]) -> float:
    value = params.get(fold(name))
    if value is None:
        factor = name.lstrip("0123456789")
        if factor != name and fold(factor) in params:
            advice = f" To multiply, write {quote(name.removesuffix(factor) + '*' + factor)}."
        elif is_infinity(name):
            advice = f" {NO_INFINITY}"
        elif habit := value_advice(name):
            advice = f" {habit}"
        else:
            advice = suggestion(name, params, "Write a number, or declare it with 'param NAME = VALUE'.")
        raise Refusal(f"there is no param called {quote(name)}.{advice}")
    if math.isnan(value):
        raise Refusal()
    return value


def evaluate_params(texts: Mapping[str, str]) -> dict[str, float]:
    """The value of every param, each after those that it names."""
    mistakes = Mistakes()
    values = gather_params({fold(name): text for name, text in texts.items()}, {}, mistakes)
    mistakes.refuse_if_any()
    return values


def gather_params(
    texts: Mapping[str, str], lines: Mapping[str, int], mistakes: Mistakes, refused: Iterable[str] = ()
) -> dict[str, float]:
    """As `evaluate_params`, but a param that fails is recorded in `mistakes` and comes to NaN.

    So does any name in `refused` that has no text.
    """
    values = dict.fromkeys((*refused, *texts), math.nan)
    done: set[str] = set()
    for first in texts:
        if first in done:
            continue
        # A path of params, each waiting for the next. A stack of our own, as a chain may be thousands long.
        path = {first: _needs(texts[first], texts)}
        while path:
            name = next(reversed(path))
            if not path[name]:
                del path[name]
                with mistakes.at(lines.get(name, 0)):
                    values[name] = evaluate(texts[name], values)
                done.add(name)
            elif (needed := path[name].pop()) in path:
                names = list(path)
                circle = [*names[names.index(needed) :], needed]
                route = quote(" -> ".join(circle))
                message = f"the param {quote(needed)} depends on itself, in the circle {route}. Give one a number."
                mistakes.add(Problem(message, lines.get(needed, 0)))
            elif needed not in done:
                path[needed] = _needs(texts[needed], texts)
    return values


def _needs(text: str, texts: Mapping[str, str]) -> list[str]:
    try:
        return sorted(name for name in names_in(text) if name in texts)
    except Refusal:
        return []  # evaluating it will say why
