"""Reading a definition, from `type NAME` to `end`. A problem's line is the place of its statement, counted from 1."""

import re
from functools import lru_cache

from qas_core.definition.clauses import CLAUSE_KEYWORDS, Vocabulary, read_clause, read_report, read_variable
from qas_core.definition.model import EXOEVENT, Clause, Formula, Literal, Report, Sketch, Variable
from qas_core.errors import Mistakes, Refusal
from qas_core.expressions import is_number
from qas_core.names import NAME, check_name, fold, listed, quote
from qas_core.signature import Parameter, PortName, Signature, Stroke
from qas_core.syntax.formulas import Node, number, parse_value
from qas_core.syntax.habits import meant
from qas_core.syntax.settings import PLACE, check_param_name
from qas_core.syntax.text import NETWORK_KEYWORDS, first_word, plain

MAX_STATEMENTS = 4000  # in all of a network's types
MAX_DECLARATIONS = 60  # params, and state variables too: each is an axis, and an array may have only a few more
SYMBOL_REACH = 100
LITERAL_KEYWORDS = ("state", "only", "shows", "holds", "bulk", *CLAUSE_KEYWORDS)
KEYWORDS = (*NETWORK_KEYWORDS, *LITERAL_KEYWORDS, "port", "report", "stroke")


def definition_name(statement: str) -> str:
    keyword, name = first_word(plain(statement))
    name = name.removesuffix(":").rstrip()
    if fold(keyword) != "type" or not name or re.search("[({]", name):
        raise Refusal("a definition begins with 'type NAME' alone. Its params follow, each on a line, and then 'end'.")
    if fold(check_name(name)) in KEYWORDS:
        raise Refusal(f"{quote(name)} begins a statement of its own, so it cannot name a type. Choose another name.")
    return name


def ends_definition(statement: str) -> bool:
    return fold(first_word(statement)[0]) == "end"


@lru_cache(maxsize=256)
def read_definition(statements: tuple[str, ...]) -> Literal | Sketch:
    mistakes = Mistakes()
    with mistakes.at(1):
        name = definition_name(statements[0] if statements else "")
        if not ends_definition(statements[-1]):
            raise Refusal(f"the definition of {name} never ends. Close it with a line 'end'.")
    mistakes.refuse_if_any()
    draft = _Draft(name, statements)
    keywords = {place: fold(first_word(statements[place - 1])[0]) for place in range(2, len(statements))}
    is_literal = any(keyword in LITERAL_KEYWORDS for keyword in keywords.values())
    # Declarations come first, so that a name may be used above the line that declares it. So do unknown statements,
    # which may have been meant as declarations.
    rounds = {"param": 0, "state": 1}
    for place in sorted(keywords, key=lambda at: rounds.get(keywords[at], 2 if keywords[at] in KEYWORDS else 1)):
        keyword, text, failures = keywords[place], first_word(statements[place - 1])[1], mistakes.failures
        with mistakes.at(place):
            draft.read(keyword, text, place, is_literal)
        if mistakes.failures > failures and (keyword in rounds or keyword not in KEYWORDS):
            draft.vocabulary.refused.update(re.findall(NAME, fold(text)))
    mistakes.refuse_if_any()
    return draft.literal() if is_literal else draft.sketch()


class _Draft:
    """What a definition has said so far."""

    def __init__(self, name: str, statements: tuple[str, ...]) -> None:
        self._name = name
        self._statements = statements
        self.vocabulary = Vocabulary(name)
        self._parameters: list[Parameter] = []
        self._variables: list[Variable] = []
        self._constraints: list[Formula] = []
        self._views: dict[str, Formula] = {}
        self._clauses: list[Clause] = []
        self._ports: dict[str, bool] = {}
        self._reports: list[Report] = []
        self._strokes: list[Stroke] = []
        self._body: list[int] = []
        self._bulk = False

    def read(self, keyword: str, text: str, place: int, is_literal: bool) -> None:
        if keyword == "report":
            self._reports.append(read_report(text, self.vocabulary, place))
            return
        text = plain(text)
        if keyword == "param":
            self._read_parameter(text)
        elif keyword == "stroke":
            self._strokes.append(_stroke(text))
        elif keyword == "result":
            raise Refusal("result cannot stand inside a definition. Write 'report' here, or put it after 'end'.")
        elif keyword in ("type", "title", "use", "end"):
            raise Refusal(f"{keyword} cannot stand inside a definition. Close {self._name} with 'end' first.")
        elif is_literal:
            self._read_literal(keyword, text, place)
        else:
            self._body.append(place)

    def _read_literal(self, keyword: str, text: str, place: int) -> None:
        if keyword == "state":
            if not re.fullmatch(rf"{NAME} (?!in |[=:[]).*\.\..*", text):
                raise Refusal("a state variable is a name and a range of numbers, as in 'state count 0..5'.")
            self._declare(first_word(text)[0], self.vocabulary.variables)
            self._variables.append(read_variable(text, self.vocabulary, place))
        elif keyword == "only":
            self._constraints.append(Formula(self.vocabulary.whole_formula(text), place))
        elif keyword in ("shows", "holds"):
            if keyword in self._views:
                raise Refusal(f"{self._name} has two lines '{keyword}'. Remove one.")
            self._views[keyword] = Formula(self.vocabulary.whole_formula(text), place)
        elif keyword == "bulk":
            if text:
                raise Refusal("bulk stands alone on its line. Remove the rest.")
            self._bulk = True
        elif keyword in CLAUSE_KEYWORDS:
            clause = read_clause(keyword, text, self.vocabulary, place)
            if clause.role == EXOEVENT and self._ports.setdefault(clause.port, keyword == "give") != (
                keyword == "give"
            ):
                raise Refusal(f"the port {clause.port} both takes and gives. Use a port for each.")
            self._clauses.append(clause)
        else:
            otherwise = "A type has either states and events, or elements and connections: make a type of each."
            advice = meant(keyword, (*LITERAL_KEYWORDS, "param", "report", "stroke"), otherwise)
            raise Refusal(f"{quote(keyword)} cannot begin a line of this definition.{advice}")

    def _declare(self, name: str, among: list[str]) -> str:
        key = fold(check_param_name(name))
        if key in self.vocabulary.variables or key in self.vocabulary.parameters:
            raise Refusal(f"{self._name} declares {quote(name)} twice. Rename one.")
        if key in (PLACE, "not"):
            raise Refusal(f"{quote(name)} has a meaning of its own here. Choose another name.")
        if len(among) >= MAX_DECLARATIONS:
            raise Refusal(f"a type may have {MAX_DECLARATIONS} params and as many state variables. Use fewer.")
        among.append(key)
        return key

    def _read_parameter(self, text: str) -> None:
        head, equals, default = (piece.strip() for piece in text.partition("="))
        word, span = first_word(head)
        earlier = set(self.vocabulary.parameters)
        name = self._declare(word, self.vocabulary.parameters)
        if "|" in default:
            choices = tuple(fold(check_param_name(choice.strip())) for choice in default.split("|"))
            if span or len(set(choices)) < len(choices):
                raise Refusal("a choice has only its different words, as in 'param full = block | lose'.")
            self.vocabulary.choices[name] = choices
            self._parameters.append(Parameter(name, choices[0], choices))
            return
        whole = fold(first_word(span)[0]) == "whole"
        span = first_word(span)[1] if whole else span
        low, dots, high = (piece.strip() for piece in span.partition(".."))
        if (span and not dots) or ".." in default or re.match(rf"{NAME} {NAME}", low):
            raise Refusal("a param is a name, and then any of whole, a range and a default: 'param k whole 0..9 = 5'.")
        if is_number(low) and is_number(high) and float(low) > float(high):
            raise Refusal(f"the range {low}..{high} is empty. Write LO..HI, the lower first.")
        parameter = Parameter(name, default if equals else None, (), whole, low or "0", high or None)
        for value in (parameter.default, parameter.low, parameter.high):
            if value is not None and (unknown := parse_value(value).names() - earlier):
                raise Refusal(
                    f"{listed(map(quote, sorted(unknown)))} must be declared above this line. "
                    "A type sees only its own params."
                )
        self._parameters.append(parameter)

    def _signature(self) -> Signature:
        ports = tuple(PortName(*port) for port in self._ports.items())
        return Signature(self._name, ports, tuple(self._parameters), tuple(self._strokes), self._bulk)

    def literal(self) -> Literal:
        # With no variable, the state set is {0}, as for TR-14's source and exit.
        variables = tuple(self._variables) or (Variable("state", number(0), number(0), number(0), 1),)
        first = Node("name", text=variables[0].name) if self._variables else number(0)
        shows = self._views.get("shows", Formula(first, 1))
        return Literal(
            self._statements,
            self._signature(),
            variables,
            tuple(self._constraints),
            shows,
            self._views.get("holds", shows),
            tuple(self._clauses),
            tuple(self._reports),
        )

    def sketch(self) -> Sketch:
        return Sketch(self._statements, self._signature(), tuple(self._body), tuple(self._reports))


def _stroke(text: str) -> Stroke:
    points = [point.split(",") for point in text.replace(" ,", ",").replace(", ", ",").split()]
    if len(points) < 2 or not all(len(point) == 2 and all(map(is_number, point)) for point in points):
        raise Refusal("a stroke is two or more points, as in 'stroke -100,0 0,50 100,0'.")
    if any(abs(float(value)) > SYMBOL_REACH for point in points for value in point):
        raise Refusal(f"this stroke leaves its box. Keep every point within -{SYMBOL_REACH}..{SYMBOL_REACH}.")
    return tuple((round(float(x)), round(float(y))) for x, y in points)
