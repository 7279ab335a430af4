"""Finding nonsense in a definition before any element uses it."""

import math

from qas_core.definition.flat import Quantity
from qas_core.definition.grids import structural_parameters
from qas_core.definition.literal import PartMaker
from qas_core.definition.model import AUTOEVENT, Literal, Subnetwork
from qas_core.definition.values import Values, bind
from qas_core.errors import Mistakes, Problem, Refusal
from qas_core.expressions import evaluate, names_in
from qas_core.names import listed, quote

_SAMPLES = (2, 1, 12)


def check_reports(found: Literal | Subnetwork) -> None:
    mistakes = Mistakes()
    ports = [port.name for port in found.signature.ports]
    for report in found.reports:
        if report.port and report.port not in ports:
            mistakes.add(Problem(f"there is no port {quote(report.port)}. Name {listed(ports, 'or')}.", report.place))
        if report.kind == "wait" and all(port.gives for port in found.signature.ports):
            mistakes.add(Problem("no task enters this type, so it has no wait. Remove the line.", report.place))
    mistakes.refuse_if_any()


def check_conditions(literal: Literal, maker: PartMaker) -> None:
    """Refuses a clause that applies in no state, where no value of a param could change that."""
    if maker.exhausted or structural_parameters(literal):
        return
    applied = {piece.clause.place for piece in maker.grids(literal, {}).pieces}
    message = "no state meets this 'when', so it would never happen. Mend the test, or widen the range."
    if problems := [Problem(message, clause.place) for clause in literal.clauses if clause.place not in applied]:
        raise Refusal(*problems)


def try_out(literal: Literal, maker: PartMaker) -> None:
    """Evaluates a type with its defaults and sample values, and refuses it if no sample makes sense.

    Each element is checked again with its own values.
    """
    parameters = literal.signature.parameters
    required = {parameter.name for parameter in parameters if parameter.default is None}
    for parameter in parameters:
        if not parameter.choices and parameter.default and names_in(parameter.default) & required:
            required.add(parameter.name)
    # Weights that the user must supply cannot be judged by samples: three odds might be meant to sum to 1.
    judged = {(clause.role, clause.port) for clause in literal.clauses if clause.weight.names() & required}
    clauses = tuple(
        clause._replace(
            role=AUTOEVENT, port="", weight=clause.weight._replace(operator="number", operands=(), text="1")
        )
        if (clause.role, clause.port) in judged
        else clause
        for clause in literal.clauses
    )
    sample_type = literal._replace(clauses=clauses, statements=(*literal.statements, "")) if judged else literal
    refusals = []
    for sample in _SAMPLES if required else _SAMPLES[:1]:
        try:
            values = bind(literal.signature, _samples(literal, sample), literal.signature.name)
        except Refusal as refusal:
            if not required:
                raise Refusal(*(problem._replace(line=1) for problem in refusal.problems)) from None
            return
        try:
            maker.make(sample_type, values, literal.signature.name, 0)
        except Refusal as refusal:
            if maker.exhausted:
                return
            refusals.append(refusal)
        else:
            return
    raise refusals[0]


def _samples(literal: Literal, sample: int) -> Values:
    """A value near `sample` for each parameter that has no default."""
    values: Values = {}
    for parameter in literal.signature.parameters:
        if parameter.default is None:
            low, high = _constant(parameter.low, 0), _constant(parameter.high, math.inf)
            values[parameter.name] = Quantity(float(min(max(sample, low), high)))
    return values


def _constant(text: str | None, otherwise: float) -> float:
    return otherwise if text is None or names_in(text) else evaluate(text, {})
