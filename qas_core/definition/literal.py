"""From a literal type and an element's values to a part: grids from a cache, and weights worked out afresh."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from qas_core.definition.flat import Part, Port, Quantity, Rule
from qas_core.definition.grids import GridMaker, Grids, Piece, state_text, structural_parameters
from qas_core.definition.model import AUTOEVENT, LAPSE, Literal
from qas_core.definition.values import ONE, quantity_of
from qas_core.errors import Problem, Refusal
from qas_core.syntax.formulas import number

ODDS_TOLERANCE = 1e-9
MAX_WORK = 200_000_000  # array elements computed or kept, for a whole network
_RULE_WORK = 1500  # what one rule costs, in the same measure
_SMALL_WORK = 200_000
_KEPT = 256
_CERTAIN = number(1)

_Key = tuple[tuple[str, ...], tuple[float, ...]]
_small_grids: dict[_Key, Grids] = {}


class TooLarge(Refusal):
    """The types of one network have taken all the work that they may."""


class PartMaker:
    """Makes the parts of one network. A problem's line is the place of a statement in the definition."""

    def __init__(self) -> None:
        self._work = 0
        self._structural: dict[tuple[str, ...], tuple[str, ...]] = {}
        self._grids: dict[_Key, Grids] = {}
        self._odds_checked: set[tuple[object, ...]] = set()

    @property
    def exhausted(self) -> bool:
        return self._work > MAX_WORK

    def make(self, literal: Literal, values: Mapping[str, Quantity], name: str, element: int) -> Part:
        grids = self.grids(literal, values)
        self._spend(_RULE_WORK * len(grids.pieces))
        groups: dict[tuple[str, str], list[tuple[Piece, Rule]]] = defaultdict(list)
        for piece in grids.pieces:
            clause = piece.clause
            weight = _weight(literal, piece, values)
            rule = Rule(piece.where, piece.increment, weight, clause.completes, clause.loses)
            groups[clause.role, clause.port].append((piece, rule))
        rules: dict[str, tuple[Rule, ...]] = defaultdict(tuple)
        for (role, port), group in groups.items():
            if role != AUTOEVENT:
                self._check_odds(literal, grids, group)
            rules[f".{port}" if port else role] = tuple(rule for _, rule in group if rule.weight.value)
        return Part(
            name,
            element,
            literal.signature.name,
            tuple(variable.name for variable in literal.variables),
            grids.states,
            grids.start,
            grids.shows,
            grids.holds,
            rules[AUTOEVENT],
            tuple(Port(port.name, port.gives, rules[f".{port.name}"]) for port in literal.signature.ports),
            rules[LAPSE],
            any(clause.role == AUTOEVENT for clause in literal.clauses),
        )

    def grids(self, literal: Literal, values: Mapping[str, Quantity]) -> Grids:
        if literal.statements not in self._structural:
            self._structural[literal.statements] = structural_parameters(literal)
        structural = {name: values[name].value for name in self._structural[literal.statements]}
        key = (literal.statements, tuple(structural.values()))
        if key not in self._grids:
            before = self._work
            self._grids[key] = _small_grids.get(key) or GridMaker(literal, structural, self._spend).grids()
            if 0 < self._work - before <= _SMALL_WORK:
                if len(_small_grids) >= _KEPT:
                    _small_grids.clear()
                _small_grids[key] = self._grids[key]
        return self._grids[key]

    def _spend(self, work: int) -> None:
        self._work += work
        if self.exhausted:
            raise TooLarge("the elements have too many states and events between them. Make the largest smaller.")

    def _check_odds(self, literal: Literal, grids: Grids, group: list[tuple[Piece, Rule]]) -> None:
        """TR-14 eq. 4.8: in each state, a port's odds sum to 1 if it has any."""
        first = group[0][0]
        key = (id(first), *(rule.weight.value for _, rule in group))
        if key in self._odds_checked or (len(group) == 1 and key[1] == 1):
            return
        self._spend(grids.states.size * len(group))
        total = np.zeros(grids.states.shape)
        for piece, rule in group:
            total[piece.where] += rule.weight.value
        wrong = (total != 0) & (np.abs(total - 1) > ODDS_TOLERANCE)
        if wrong.any():
            state = tuple(np.argwhere(wrong)[0])
            owner = f"the port {first.clause.port}" if first.clause.port else "the lapses"
            raise Refusal(
                Problem(
                    f"the odds of {owner} sum to {total[state]:.12g} at {state_text(literal, state)}. "
                    "Make them sum to 1, with odds= or a narrower 'when'.",
                    max(piece.clause.place for piece, _ in group if piece.where[state]),
                )
            )
        self._odds_checked.add(key)


def _weight(literal: Literal, piece: Piece, values: Mapping[str, Quantity]) -> Quantity:
    if piece.weight == _CERTAIN:
        return ONE
    place = piece.clause.place
    try:
        weight = quantity_of(piece.weight, values, literal.statements[place - 1])
    except Refusal as refusal:
        raise Refusal(Problem(refusal.problems[0].message, place)) from None
    if weight.value < 0:
        what = "rate comes" if piece.clause.role == AUTOEVENT else "odds come"
        state = state_text(literal, np.argwhere(piece.where)[0])
        raise Refusal(Problem(f"the {what} to {weight.value:.12g} at {state}. Keep it from being negative.", place))
    return weight
