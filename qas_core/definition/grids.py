"""A literal type's formulas, worked out in every state at once: the type-evaluation routine of TR-14 4.5.

All that is found here depends only on the type's structural parameters. Rates and odds stay as arithmetic.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qas_core.definition.flat import Counts, Mask
from qas_core.definition.model import LAPSE, Clause, Formula, Literal, Variable
from qas_core.errors import Mistakes, Problem, Refusal
from qas_core.syntax.formulas import ARITHMETIC, Node
from qas_core.syntax.settings import whole_number

MAX_VALUE = 255
MAX_POINTS = 1 << 18
MAX_SHOWN = 0xFFFF

Field = NDArray[np.float64]
Scope = Mapping[str, float | Field]

_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "min": np.minimum, "max": np.maximum},
    **{"=": np.equal, "!=": np.not_equal, "<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal},
    **{"and": np.logical_and, "or": np.logical_or, "not": np.logical_not},
}


class Piece(NamedTuple):
    """The states in which a clause has one increment and one weight. The weight names parameters only."""

    clause: Clause
    where: Mask
    increment: tuple[int, ...]
    weight: Node


class Grids(NamedTuple):
    states: Mask
    start: tuple[int, ...]
    shows: Counts
    holds: Counts
    pieces: tuple[Piece, ...]


def field(node: Node, scope: Scope) -> Field:
    """A formula's value in every state. True is 1 and false is 0."""
    if not node.operands:
        return np.asarray(float(node.text) if node.operator == "number" else scope[node.text], dtype=np.float64)
    with np.errstate(all="ignore"):
        value = _OPERATIONS[node.operator](*[field(operand, scope) for operand in node.operands])
    return np.asarray(value, dtype=np.float64)


def structural_parameters(literal: Literal) -> tuple[str, ...]:
    """The parameters on which the grids depend."""
    parameters = {parameter.name for parameter in literal.signature.parameters}
    nodes = [formula.node for formula in (*literal.constraints, literal.shows, literal.holds)]
    for variable in literal.variables:
        nodes += (variable.low, variable.high, variable.start)
    for clause in literal.clauses:
        nodes += (clause.condition, *(change for _, change in clause.changes), *_factors(clause.weight, parameters))
    return tuple(sorted(parameters & {name for node in nodes for name in node.names()}))


def _factors(weight: Node, parameters: set[str]) -> Iterator[Node]:
    """The parts of a weight that are worked out state by state. What is left is arithmetic on parameters."""
    if weight.operator in ARITHMETIC and weight.names() & parameters:
        for operand in weight.operands:
            yield from _factors(operand, parameters)
    elif weight.operator != "number" and weight.text not in parameters:
        yield weight


def _substituted(weight: Node, factors: dict[Node, float]) -> Node:
    if weight in factors:
        return Node("number", text=repr(factors[weight]))
    return weight._replace(operands=tuple(_substituted(operand, factors) for operand in weight.operands))


def state_text(literal: Literal, state: Any) -> str:
    return ", ".join(f"{variable.name}={value:g}" for variable, value in zip(literal.variables, state, strict=True))


class GridMaker:
    """Evaluates one type for one set of structural values. `spend` is told of the work, and may refuse it."""

    def __init__(self, literal: Literal, values: Mapping[str, float], spend: Callable[[int], None]) -> None:
        self._literal = literal
        self._spend = spend
        self._parameters = {parameter.name for parameter in literal.signature.parameters}
        lows, highs, self._start = zip(*(_range(variable, values) for variable in literal.variables), strict=True)
        self._shape = tuple(high + 1 for high in highs)
        self._points = math.prod(self._shape)
        if self._points > MAX_POINTS:
            message = (
                f"its variables span {self._points} states, and a type may span {MAX_POINTS}. Narrow their ranges."
            )
            raise Refusal(Problem(message, 1))
        axes = np.indices(self._shape, dtype=np.float64, sparse=True)
        self._scope: Scope = {**values, **{v.name: axis for v, axis in zip(literal.variables, axes, strict=True)}}
        self._states = np.ones(self._shape, dtype=np.bool_)
        for axis, low in zip(axes, lows, strict=True):
            self._states &= axis >= low

    def grids(self) -> Grids:
        literal = self._literal
        for constraint in literal.constraints:
            self._states &= self._field(constraint.node) != 0
            if not self._states[self._start]:
                start = state_text(literal, self._start)
                message = f"this rules out the start state, {start}. Change it, or give the state a start= value."
                raise Refusal(Problem(message, constraint.place))
        mistakes = Mistakes()
        pieces: list[Piece] = []
        for clause in literal.clauses:
            with mistakes.at(clause.place):
                pieces += self._pieces(clause)
        mistakes.refuse_if_any()
        grids = Grids(
            self._states, self._start, self._counts(literal.shows), self._counts(literal.holds), tuple(pieces)
        )
        # Elements share these arrays.
        for array in (grids.states, grids.shows, grids.holds, *(piece.where for piece in pieces)):
            array.flags.writeable = False
        return grids

    def _field(self, node: Node) -> Field:
        self._spend(self._points * sum(1 for _ in node.walk()))
        return np.broadcast_to(field(node, self._scope), self._shape)

    def _counts(self, formula: Formula) -> Counts:
        values = np.where(self._states, self._field(formula.node), 0)
        wrong = ~((values >= 0) & (values <= MAX_SHOWN) & (values == np.round(values)))
        if wrong.any():
            state = state_text(self._literal, np.argwhere(wrong)[0])
            message = f"this comes to {values[wrong][0]:g} at {state}. Make it a whole number in 0..{MAX_SHOWN}."
            raise Refusal(Problem(message, formula.place))
        self._spend(8 * self._points)
        return values.astype(np.int64)

    def _pieces(self, clause: Clause) -> list[Piece]:
        where = self._states & (self._field(clause.condition) != 0)
        origins = np.argwhere(where)
        if not len(origins):
            return []
        self._spend(8 * origins.size)
        increments = self._targets(clause, where, origins) - origins
        if clause.role == LAPSE and not increments.any(axis=1).all():
            state = state_text(self._literal, origins[~increments.any(axis=1)][0])
            raise Refusal(f"at {state} this changes nothing, so it would happen for ever. Make it change the state.")
        factors = list(_factors(clause.weight, self._parameters))
        table = np.column_stack([increments, *(self._field(factor)[where] for factor in factors)])
        if not np.isfinite(table).all():
            state = state_text(self._literal, origins[~np.isfinite(table).all(axis=1)][0])
            raise Refusal(f"this divides by zero at {state}. Rule that state out with 'when'.")
        order = np.lexsort(table.T[::-1])
        breaks = np.flatnonzero((table[order[1:]] != table[order[:-1]]).any(axis=1)) + 1
        self._spend((len(breaks) + 1) * self._points)
        pieces = []
        for rows in np.split(order, breaks):
            mask = np.zeros(self._shape, dtype=np.bool_)
            mask[tuple(origins[rows].T)] = True
            weight = _substituted(clause.weight, dict(zip(factors, table[rows[0], where.ndim :].tolist(), strict=True)))
            pieces.append(Piece(clause, mask, tuple(increments[rows[0]].tolist()), weight))
        return pieces

    def _targets(self, clause: Clause, where: Mask, origins: Counts) -> Counts:
        """The state that each origin leads to, which must be in the state set (TR-14 eqs. 4.1 and 4.4)."""
        targets = origins.astype(np.float64)
        names = [variable.name for variable in self._literal.variables]
        for name, change in clause.changes:
            targets[:, names.index(name)] = self._field(change)[where]
        inside = ((targets >= 0) & (targets < self._shape) & (targets == np.round(targets))).all(axis=1)
        inside[inside] = self._states[tuple(targets[inside].astype(np.int64).T)]
        if not inside.all():
            origin, target = (state_text(self._literal, states[~inside][0]) for states in (origins, targets))
            raise Refusal(
                f"this leaves the state set: from {origin} it leads to {target}. Narrow its 'when', or widen the range."
            )
        return targets.astype(np.int64)


def _range(variable: Variable, values: Mapping[str, float]) -> tuple[int, int, int]:
    """A variable's lowest, highest and start values."""
    low, high, start = (float(field(node, values)) for node in (variable.low, variable.high, variable.start))
    try:
        if not 0 <= low <= high <= MAX_VALUE:
            raise Refusal(f"{variable.name} runs over {low:g}..{high:g}. Keep a state variable within 0..{MAX_VALUE}.")
        if not low <= start <= high:
            raise Refusal(f"{variable.name} starts at {start:g}. Start it within {low:g}..{high:g}.")
        subject = f"a bound of {variable.name}"
        return whole_number(low, subject), whole_number(high, subject), whole_number(start, "the start")
    except Refusal as refusal:
        raise Refusal(Problem(refusal.problems[0].message, variable.place)) from None
