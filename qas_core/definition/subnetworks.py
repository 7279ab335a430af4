"""A sub-network's elements, connections and ports, checked against the types that they name."""

import math
from collections.abc import Callable

from qas_core.definition.model import Literal, Sketch, Subnetwork
from qas_core.definition.values import no_value
from qas_core.definition.wiring import check_odds, check_odds_given, doubled_ports, open_ports
from qas_core.description import Connection, Element, End, Setting
from qas_core.errors import Mistakes, Problem, Refusal
from qas_core.expressions import evaluate, names_in
from qas_core.names import check_name, fold, quote, suggestion
from qas_core.signature import Parameter, PortName
from qas_core.syntax.connections import Target, parse_port, read_connection, with_values
from qas_core.syntax.settings import PLACE, check_setting, choose, parse_place, split_element, split_settings
from qas_core.syntax.text import CONNECTION_KINDS, first_word, plain

MAX_ELEMENTS = 1000
MAX_DEPTH = 20
_OUTSIDE = "Declare it in the type or, for a way in or out, write a port, as in 'port in = line.in'."


class SubnetworkReader:
    """A problem's line is the place of its statement in the definition."""

    def __init__(self, sketch: Sketch, find: Callable[[str], Literal | Subnetwork]) -> None:
        self._sketch = sketch
        self._name = sketch.signature.name
        self._find = find
        self._mistakes = Mistakes()
        self._targets: dict[str, Target] = {}
        self._elements: list[Element] = []
        self._connections: list[Connection] = []
        self._ports: dict[str, End] = {}
        self._port_names: list[PortName] = []
        self._exposures: list[Connection] = []
        self._parts = self._depth = 0

    def subnetwork(self) -> Subnetwork:
        sketch = self._sketch
        statements = {place: plain(sketch.statements[place - 1]) for place in sketch.body}
        wiring = {
            place for place, text in statements.items() if fold(first_word(text)[0]) in (*CONNECTION_KINDS, "port")
        }
        for place in statements.keys() - wiring:
            with self._mistakes.at(place):
                word, rest = first_word(statements[place])
                if "->" in word or rest.startswith("->"):
                    raise Refusal("this connection does not say its kind. Begin it with 'connect'.")
                if "=" in word or rest.startswith("="):
                    raise Refusal("this line does not say what it declares. Begin it with 'param' or 'port'.")
                self._find(word)
        self._mistakes.refuse_if_any()
        for wired, read in ((False, self._read_element), (True, self._read_wiring)):
            for place, text in statements.items():
                if (place in wiring) == wired:
                    with self._mistakes.at(place):
                        read(text, place)
            self._mistakes.refuse_if_any()
        self._check_whole()
        return Subnetwork(
            sketch.statements,
            sketch.signature._replace(ports=tuple(self._port_names)),
            tuple(self._elements),
            tuple(self._connections),
            self._ports,
            sketch.reports,
            self._parts,
            self._depth + 1,
        )

    def _read_element(self, text: str, place: int) -> None:
        type_name, rest = first_word(text)
        inner = self._find(type_name)
        name, rest = split_element(rest)
        if fold(name) in self._targets:
            raise Refusal(f"{self._name} has two elements called {name}. Rename one.")
        number = len(self._elements) + 1
        self._targets[fold(name)] = Target(number, name, inner.signature)
        texts = split_settings(rest, inner.signature, self._mistakes)
        settings = {}
        for parameter in inner.signature.parameters:
            with self._mistakes:
                if texts.get(parameter.name):
                    settings[parameter.name] = self._setting(parameter, texts[parameter.name], name)
                elif parameter.default is None:
                    raise Refusal(no_value(name, parameter.name, parameter.whole))
        at = parse_place(texts[PLACE]) if texts.get(PLACE) else None
        self._elements.append(Element(number, inner.signature.name, name, settings, at, place))
        self._parts += inner.parts if isinstance(inner, Subnetwork) else 1
        self._depth = max(self._depth, inner.depth if isinstance(inner, Subnetwork) else 0)

    def _setting(self, parameter: Parameter, text: str, owner: str) -> Setting:
        if parameter.choices:
            passed = self._sketch.signature.parameter(fold(text))
            for word in passed.choices if passed and passed.choices else (text,):
                choose(parameter, word)
            return Setting(fold(text), math.nan)
        setting = self._checked(Setting(text, math.nan))
        if not math.isnan(setting.value):
            check_setting(parameter, setting.value, {}, owner)
        return setting

    def _checked(self, setting: Setting) -> Setting:
        """The setting, with its value if that needs no param."""
        known = [parameter.name for parameter in self._sketch.signature.parameters]
        names = names_in(setting.text)
        for name in sorted(names.difference(known)):
            advice = suggestion(name, known, "A type sees only its own params: declare it between 'type' and 'end'.")
            raise Refusal(f"{self._name} has no param called {quote(name)}.{advice}")
        return setting if names else setting._replace(value=evaluate(setting.text, {}))

    def _resolve(self, name: str) -> Target:
        if fold(name) not in self._targets:
            advice = suggestion(name, (target.name for target in self._targets.values()), _OUTSIDE)
            raise Refusal(f"{self._name} has no element called {quote(name)}.{advice}")
        return self._targets[fold(name)]

    def _read_wiring(self, text: str, place: int) -> None:
        keyword, rest = first_word(text)
        if fold(keyword) == "port":
            self._read_port(rest, place)
            return
        for connection in read_connection(text, self._resolve, len(self._connections) + 1):
            self._connections.append(with_values(connection, self._checked)._replace(line=place))

    def _read_port(self, text: str, place: int) -> None:
        word, equals, inner = (piece.strip() for piece in text.partition("="))
        if not equals:
            raise Refusal("a port names the port inside that it stands for, as in 'port in = line.in'.")
        name = fold(check_name(word))
        if name in self._ports:
            raise Refusal(f"{self._name} has two ports called {word}. Rename one.")
        end = parse_port(inner, self._resolve, None if "." in inner else {"in": False, "out": True}.get(name))
        gives = PortName(end.port, True) in self._resolve(self._elements[end.element - 1].name).signature.ports
        self._ports[name] = end
        self._port_names.append(PortName(name, gives))
        self._exposures.append(Connection(0, "port", (end,) if gives else (), () if gives else (end,), line=place))

    def _check_whole(self) -> None:
        mistakes = self._mistakes
        targets = {target.number: target for target in self._targets.values()}
        if not targets:
            mistakes.add(Problem(f"the type {self._name} is empty. Give it states and events, or elements.", 1))
        if self._parts > MAX_ELEMENTS:
            mistakes.add(Problem(f"{self._name} opens out to more than {MAX_ELEMENTS} elements. Use fewer.", 1))
        if self._depth >= MAX_DEPTH:
            mistakes.add(Problem(f"types may lie {MAX_DEPTH} deep, one inside another. Use fewer levels.", 1))
        for problem in doubled_ports(self._connections + self._exposures, targets):
            mistakes.add(problem._replace(elements=()))
        for target, port, _ in open_ports(self._connections + self._exposures, targets.values()):
            inner = f"{target.name}.{port}"
            message = f"{inner} is not connected. Connect it, or leave it open with 'port NAME = {inner}'."
            mistakes.add(Problem(message, self._elements[target.number - 1].line))
        for connection in self._connections:
            with mistakes.at(connection.line):
                check_odds_given(connection, targets)
                odds = [end.amount.value if end.amount else 1.0 for end in connection.takers]
                if connection.kind == "random" and not any(map(math.isnan, odds)):
                    check_odds(odds)
        mistakes.refuse_if_any()
