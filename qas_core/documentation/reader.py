"""Reading a network from the text of a `.qas` file."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from qas_core.definition.flatten import MAX_PARTS, Excused, flatten, gather_flat
from qas_core.definition.types import TypeTable, builtin_definitions, is_builtin
from qas_core.definition.wiring import doubled_ports
from qas_core.description import Connection, Description, Element, Param, ResultSpec, Setting
from qas_core.documentation.blocks import FileFinder, gather_definitions, split_blocks
from qas_core.documentation.decoding import Statement, decode, statements
from qas_core.documentation.statements import Target, parse_connection, parse_param, parse_result, parse_settings
from qas_core.documentation.strays import stray_message
from qas_core.errors import Mistakes, Problem, Refusal
from qas_core.expressions import gather_params, is_number
from qas_core.names import NAME, fold, listed, nearest, quote, suggestion
from qas_core.syntax.formulas import parse_value
from qas_core.syntax.settings import split_element
from qas_core.syntax.text import (
    CONNECTION_KINDS,
    MAX_CONNECTION,
    MAX_STATEMENT,
    NETWORK_KEYWORDS,
    caption,
    in_ascii,
    plain,
)

MAX_ELEMENTS = MAX_PARTS
MAX_PARAMS = 10_000
MAX_RESULTS = 10_000
MAX_BRANCHES = 20_000
_MANY_STRAYS = 12


def read_network(
    data: bytes | str,
    *,
    file: str = "",
    overrides: Mapping[str, str] | None = None,
    use: FileFinder | None = None,
    complete: bool = False,
) -> Description:
    """The network in a file, or a refusal with all of its mistakes.

    An unfinished network, with open ports or missing values, is refused only if it must be `complete`. `overrides`
    replace the values of params (`mu`) or of settings (`cpu.rate`). `use` gives the bytes of a used file.
    """
    try:
        return _Reader(statements(decode(data)), use).read(overrides or {}, complete)
    except Refusal as refusal:
        raise Refusal(*refusal.problems, file=file) from None


class _Reader:
    def __init__(self, found: list[Statement], use: FileFinder | None) -> None:
        self._mistakes = Mistakes()
        own, self._statements = split_blocks(found, self._mistakes)
        failures = self._mistakes.failures
        definitions = gather_definitions(own, self._statements, use, self._mistakes)
        unnamed = len(own) < sum(statement.keyword == "type" for statement in found)
        self._types_missing = unnamed or self._mistakes.failures > failures
        self._definitions = tuple(definition for definition in definitions if not is_builtin(definition.name))
        self._types = TypeTable(self._definitions)
        for definition in definitions:
            with self._mistakes.at(definition.line):
                self._types.check(definition)
        self._params: dict[str, float] = {}
        self._targets: dict[str, Target] = {}
        self._declared: dict[str, int] = {}  # the line of every element
        self._maybe_declared: set[str] = set()  # words in the declarations that could not be read
        self._bad_settings: set[int] = set()
        self._bad_wiring: set[str] = set()  # words in the lines that could not be read

    def read(self, overrides: Mapping[str, str], complete: bool) -> Description:
        self._refuse_other_text()
        title = self._title()
        params = self._read_params({name: text for name, text in overrides.items() if "." not in name})
        elements = self._elements({name: text for name, text in overrides.items() if "." in name})
        definitions = builtin_definitions() + self._definitions
        description = Description(title, params, definitions, elements, self._connections(), self._results())
        if complete:
            ports = {target.number for name, target in self._targets.items() if name in self._bad_wiring}
            gather_flat(description, self._types, self._mistakes, Excused(self._bad_settings, ports))
        else:
            for problem in doubled_ports(description.connections, {t.number: t for t in self._targets.values()}):
                self._mistakes.add(problem)
        self._mistakes.refuse_if_any()
        if complete and not elements:
            flatten(description)
        return description

    def _select(self, *keywords: str) -> list[Statement]:
        return [statement for statement in self._statements if statement.keyword in keywords]

    def _is_stray(self, statement: Statement) -> bool:
        return statement.keyword not in NETWORK_KEYWORDS and statement.keyword not in self._types

    def _refuse_other_text(self) -> None:
        """A letter or a table gets one line, not one for each of its own."""
        strays = [statement for statement in self._statements if self._is_stray(statement)]
        if len(strays) >= max(_MANY_STRAYS, 0.8 * len(self._statements)) and not self._types_missing:
            message = (
                "this does not read as a network: few of its lines begin with a word such as queue, server or connect. "
                "Check that it is the right file."
            )
            raise Refusal(Problem(message, strays[0].line))

    def _title(self) -> str:
        title = ""
        for statement in self._select("title"):
            with self._mistakes.at(statement.line):
                if len(statement.rest) > MAX_STATEMENT:
                    raise Refusal(f"a title may have {MAX_STATEMENT:,} characters. Shorten it.")
                if title and caption(statement.rest) != title:
                    raise Refusal("the network already has a title. Remove one, or make it a comment with #.")
                title = caption(statement.rest)
        return title

    def _read_params(self, overrides: Mapping[str, str]) -> tuple[Param, ...]:
        params: dict[str, Param] = {}
        # A name on a line that will be refused may be meant as a param, so its uses are no further mistake.
        written = [
            name
            for statement in self._statements
            if statement.keyword == "param" or self._is_stray(statement)
            for name in _words(statement.text.partition("=")[0])[:3]
            if name != "param"
        ]
        for statement in _at_most(MAX_PARAMS, "params", self._select("param")):
            with self._mistakes.at(statement.line):
                name, text = parse_param(statement.rest)
                if fold(name) in params:
                    raise Refusal(f"the param {name} is already set on line {params[fold(name)].line}. Remove one.")
                params[fold(name)] = Param(name, Setting(text, math.nan), statement.line)
        texts = {key: param.setting.text for key, param in params.items()}
        lines = {key: param.line for key, param in params.items()}
        for name, text in overrides.items():
            with self._mistakes.at(0):
                if fold(name) not in params:
                    known = [param.name for param in params.values()]
                    otherwise = (
                        f"Its params are {listed(known[:20])}."
                        if known
                        else "To set an element's value, write ELEMENT.SETTING, as in cpu.rate."
                    )
                    raise Refusal(f"the network has no param {quote(name)} to set.{suggestion(name, known, otherwise)}")
                with _setting(name, text):
                    parse_value(text)
                texts[fold(name)], lines[fold(name)] = plain(text), 0
        self._params = gather_params(texts, lines, self._mistakes, refused=written)
        return tuple(param._replace(setting=Setting(texts[key], self._params[key])) for key, param in params.items())

    def _elements(self, overrides: Mapping[str, str]) -> tuple[Element, ...]:
        found = [statement for statement in self._statements if statement.keyword not in NETWORK_KEYWORDS]
        _at_most(MAX_ELEMENTS, "elements", [statement for statement in found if statement.keyword in self._types])
        elements: list[Element] = []
        for statement in found:
            failures = self._mistakes.failures
            with self._mistakes.at(statement.line):
                self._read_element(statement, elements)
            if self._mistakes.failures > failures:
                wiring = self._is_stray(statement) and (">" in in_ascii(statement.text) or not statement.rest)
                (self._bad_wiring if wiring else self._maybe_declared).update(_words(statement.text))
        for name, text in overrides.items():
            with self._mistakes.at(0), _setting(name, text):
                owner, _, setting = name.partition(".")
                target = self._resolve(owner)
                element = elements[target.number - 1]
                given, _ = parse_settings(f"{setting}={text}", target.signature, self._params, target.name)
                if list(given) != [fold(setting)]:
                    raise Refusal("only one value can be set. Write it as cpu.rate=2.")
                settings = {key: value for key, value in (element.settings | given).items() if value}
                elements[target.number - 1] = element._replace(settings=settings)
        return tuple(elements)

    def _read_element(self, statement: Statement, elements: list[Element]) -> None:
        if self._is_stray(statement):
            above = [element for element in elements[-1:] if element.line == statement.line - 1]
            self._bad_settings.update(element.number for element in above if "=" in statement.keyword)
            raise self._unknown_statement(statement, above)
        name, rest = split_element(plain(statement.rest))
        if self._declared.get(fold(name)):
            raise Refusal(f"the name {name} is already used on line {self._declared[fold(name)]}. Rename one.")
        self._declared[fold(name)] = statement.line
        try:
            signature = self._types.signature(statement.keyword)
        except Refusal:
            raise Refusal() from None  # the definition has been refused at its own line
        number = len(elements) + 1
        self._targets[fold(name)] = Target(number, name, signature)
        elements.append(Element(number, signature.name, name, {}, None, statement.line))
        self._bad_settings.add(number)
        settings, place = parse_settings(rest, signature, self._params, name)
        self._bad_settings.remove(number)
        given = {key: setting for key, setting in settings.items() if setting}
        elements[-1] = elements[-1]._replace(settings=given, at=place)

    def _unknown_statement(self, statement: Statement, above: Sequence[Element]) -> Refusal:
        if self._types_missing and "->" not in statement.text and "=" not in statement.keyword:
            return Refusal()
        settings = [each.name for each in self._types.signature(above[0].type_name).parameters] if above else []
        return Refusal(stray_message(plain(statement.text), self._types.names, settings))

    def _resolve(self, name: str) -> Target:
        if target := self._targets.get(fold(name)):
            return target
        if fold(name) in self._maybe_declared:
            raise Refusal()
        if fold(name) in self._params or is_number(name):
            raise Refusal(f"there is no element called {quote(name)}: that is a value. Put an element's name here.")
        meant = nearest(name, (target.name for target in self._targets.values()))
        self._bad_wiring.add(fold(meant or name))
        advice = f"Did you mean {quote(meant)}?" if meant else "Declare it, as in 'queue NAME size=5'."
        raise Refusal(f"there is no element called {quote(name)}. {advice}")

    def _connections(self) -> tuple[Connection, ...]:
        connections: list[Connection] = []
        branches = 0
        for statement in self._select(*CONNECTION_KINDS):
            failures = self._mistakes.failures
            with self._mistakes.at(statement.line):
                text = plain(statement.text, MAX_CONNECTION)
                branches += sum(map(text.count, ("->", ",", "+")))
                if branches <= MAX_BRANCHES:
                    made = parse_connection(text, self._resolve, self._params, len(connections) + 1)
                    connections += (connection._replace(line=statement.line) for connection in made)
            if branches > MAX_BRANCHES:
                message = f"a network may have {MAX_BRANCHES:,} arrows and branches. Use fewer."
                raise Refusal(Problem(message, statement.line))
            if self._mistakes.failures > failures:
                self._bad_wiring.update(_words(statement.text))
        return tuple(connections)

    def _results(self) -> tuple[ResultSpec, ...]:
        results = []
        for statement in _at_most(MAX_RESULTS, "results", self._select("result")):
            with self._mistakes.at(statement.line):
                results.append(parse_result(statement.rest, self._resolve, self._params)._replace(line=statement.line))
        return tuple(results)


@contextmanager
def _setting(name: str, text: str) -> Iterator[None]:
    """Says which override a refusal is about, as it has no line."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(*(f"in {quote(f'{name}={text}')}, {each.message}" for each in refusal.problems)) from None


def _words(text: str) -> list[str]:
    return re.findall(NAME, fold(in_ascii(text)))


def _at_most(limit: int, what: str, found: list[Statement]) -> list[Statement]:
    if len(found) > limit:
        message = f"a network may have {limit:,} {what}, and this one has {len(found):,}. Use {limit} or fewer."
        raise Refusal(Problem(message, found[limit].line))
    return found
