"""An element's parameter values, each with the arithmetic that led to it (TR-14 9.3)."""

from collections.abc import Mapping

from qas_core.definition.flat import Quantity
from qas_core.errors import Mistakes, Refusal
from qas_core.expressions import operate, work_out
from qas_core.names import fold, quote
from qas_core.signature import Signature
from qas_core.syntax.formulas import Node, parse_value
from qas_core.syntax.settings import check_setting

MAX_TERMS = 600
ONE = Quantity(1.0)

Values = dict[str, Quantity]


def numbers(values: Mapping[str, Quantity]) -> dict[str, float]:
    return {name: quantity.value for name, quantity in values.items()}


def quantity_of(node: Node, values: Mapping[str, Quantity], text: str) -> Quantity:
    """What some arithmetic comes to. A zero is a constant: to or from zero, a change is a change of structure."""
    if node.operator == "name" and fold(node.text) in values:
        return values[fold(node.text)]
    value = work_out(node, numbers(values), text)
    if value == 0:
        return Quantity(0.0)
    quantity = _tree(node, values)
    if _terms_exceed(quantity, MAX_TERMS):
        raise Refusal(f"{quote(text)} comes to more than {MAX_TERMS} terms once its params are put in. Simplify it.")
    return quantity._replace(value=value)


def _tree(node: Node, values: Mapping[str, Quantity]) -> Quantity:
    if node.operator == "number":
        return Quantity(float(node.text))
    if node.operator == "name":
        return values[fold(node.text)]
    left, right = _tree(node.operands[0], values), _tree(node.operands[1], values)
    if node.operator in "*/" and right == ONE:
        return left
    value = operate(node.operator, left.value, right.value)
    if left.cell or left.operator or right.cell or right.operator:
        return Quantity(value, 0, node.operator, (left, right))
    return Quantity(value)


def _terms_exceed(quantity: Quantity, limit: int) -> bool:
    waiting = [quantity]
    for _ in range(limit):
        waiting += waiting.pop().operands
        if not waiting:
            return False
    return True


def bind(signature: Signature, given: Mapping[str, Quantity], owner: str) -> Values:
    """Every parameter's value: given, or else the default, and checked against its range."""
    mistakes = Mistakes()
    values: Values = {}
    known: dict[str, float] = {}
    for parameter in signature.parameters:
        with mistakes:
            if parameter.name in given:
                quantity = given[parameter.name]
            elif parameter.default is None:
                raise Refusal(no_value(owner, parameter.name, parameter.whole))
            elif parameter.choices:
                quantity = Quantity(0.0)
            elif (node := parse_value(parameter.default)).names() <= values.keys():
                quantity = quantity_of(node, values, parameter.default)
            else:
                continue  # it names a parameter that has been refused
            known[parameter.name] = value = float(check_setting(parameter, quantity.value, known, owner))
            values[parameter.name] = quantity if value == quantity.value else Quantity(value)
    mistakes.refuse_if_any()
    return values


def no_value(owner: str, parameter: str, whole: bool) -> str:
    return f"{owner} has no {parameter}. Give it one, as in {parameter}={5 if whole else 1}."
