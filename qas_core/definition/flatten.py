"""Opening a description out into parts and links, with every check that a complete network must pass."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from qas_core.definition.flat import FlatNetwork, Link, Part, Quantity, Rule, Sensor, Terminal, Whole
from qas_core.definition.literal import PartMaker
from qas_core.definition.model import Literal, Subnetwork
from qas_core.definition.reports import reported
from qas_core.definition.types import TypeTable, locate
from qas_core.definition.values import ONE, Values, bind, numbers, quantity_of
from qas_core.definition.wiring import check_count, check_odds, check_odds_given, doubled_ports, open_ports
from qas_core.description import Connection, Description, Element, End, ResultSpec, Setting
from qas_core.errors import Mistakes, Problem, Refusal
from qas_core.syntax.connections import Target
from qas_core.syntax.formulas import parse_value

MAX_PARTS = 1000


class Excused(NamedTuple):
    """Elements whose settings or connections could not be read. What is missing from them is no further mistake."""

    settings: Collection[int] = ()
    ports: Collection[int] = ()


def flatten(description: Description) -> FlatNetwork:
    mistakes = Mistakes()
    if not description.elements:
        raise Refusal("the network has no elements. Add some, such as 'queue line size=5', and connect them.")
    flat = gather_flat(description, TypeTable(description.definitions), mistakes, Excused())
    mistakes.refuse_if_any()
    return flat


def gather_flat(description: Description, types: TypeTable, mistakes: Mistakes, excused: Excused) -> FlatNetwork:
    """As `flatten`, but it records mistakes and goes on. The network is whole only if there were none."""
    opener = _Opener(types)
    targets: dict[int, Target] = {}
    wholes: dict[int, Whole] = {}
    defaults: list[ResultSpec] = []
    for element in description.elements:
        with mistakes.at(element.line, (element.number,)):
            found = types.find(element.type_name)
            targets[element.number] = Target(element.number, element.name, found.signature)
            if element.number not in excused.settings and not opener.exhausted:
                values = _own_values(element, found)
                wholes[element.number] = opener.open(found, values, element.name, element.number)
                defaults += reported(found, numbers(values), element.number)
    connections = sorted(description.connections, key=lambda connection: connection.number)
    connections = [each for each in connections if all(end.element in targets for end in each.givers + each.takers)]
    _check_ports(description, connections, targets, mistakes, excused)
    links = opener.links
    for connection in connections:
        with mistakes.at(connection.line, tuple(end.element for end in connection.givers)):
            check_odds_given(connection, targets)
            links += opener.link(connection, wholes, _own_quantity)
    return FlatNetwork(tuple(opener.parts), tuple(links), wholes, description.results or tuple(defaults))


def _check_ports(
    description: Description,
    connections: list[Connection],
    targets: dict[int, Target],
    mistakes: Mistakes,
    excused: Excused,
) -> None:
    for problem in doubled_ports(connections, targets):
        mistakes.add(problem)
    lines = {element.number: element.line for element in description.elements}
    for target, port, gives in open_ports(description.connections, targets.values()):
        if target.number not in excused.ports:
            cure = "Lead it to another element, such as an exit" if gives else "Lead another element to it"
            message = f"{target.name}.{port} is not connected. {cure}."
            mistakes.add(Problem(message, lines[target.number], (target.number,)))


def default_results(description: Description) -> tuple[ResultSpec, ...]:
    """What the elements' types report unasked."""
    types = TypeTable(description.definitions)
    results: list[ResultSpec] = []
    for element in description.elements:
        found = types.find(element.type_name)
        results += reported(found, numbers(_own_values(element, found)), element.number)
    return tuple(results)


def _own_quantity(setting: Setting) -> Quantity:
    return Quantity(setting.value, setting.cell)


def _own_values(element: Element, found: Literal | Subnetwork) -> Values:
    given = {name: _own_quantity(setting) for name, setting in element.settings.items()}
    return bind(found.signature, given, element.name)


class _Opener:
    """Collects the parts, and the links inside sub-networks."""

    def __init__(self, types: TypeTable) -> None:
        self.parts: list[Part] = []
        self.links: list[Link] = []
        self._types = types
        self._maker = PartMaker()
        self._bulk: list[bool] = []

    @property
    def exhausted(self) -> bool:
        return self._maker.exhausted or len(self.parts) > MAX_PARTS

    def open(self, found: Literal | Subnetwork, values: Values, name: str, element: int) -> Whole:
        if isinstance(found, Subnetwork):
            return self._open_subnetwork(found, values, name, element)
        index = len(self.parts)
        try:
            self.parts.append(self._maker.make(found, values, name, element))
        except Refusal as refusal:
            if self._maker.exhausted:
                raise Refusal(refusal.problems[-1].message) from None
            raise locate(self._types.definition(found.signature.name), refusal, name) from None
        self._bulk.append(found.signature.bulk)
        if len(self.parts) > MAX_PARTS:
            raise Refusal(f"with its sub-networks opened out, the network has over {MAX_PARTS} elements. Use fewer.")
        return Whole(name, (index,), False, {port.name: (index, at) for at, port in enumerate(found.signature.ports)})

    def _open_subnetwork(self, found: Subnetwork, values: Values, name: str, element: int) -> Whole:
        def quantity(setting: Setting) -> Quantity:
            return quantity_of(parse_value(setting.text), values, setting.text)

        first = len(self.parts)
        wholes = {}
        for inner in found.elements:
            inner_type = self._types.find(inner.type_name)
            given = {}
            for parameter in inner_type.signature.parameters:
                if (setting := inner.settings.get(parameter.name)) and parameter.choices:
                    passed = found.signature.parameter(setting.text)
                    word = passed.choices[int(values[passed.name].value)] if passed and passed.choices else setting.text
                    given[parameter.name] = Quantity(float(parameter.choices.index(word)))
                elif setting:
                    given[parameter.name] = quantity(setting)
            path = f"{name}.{inner.name}"
            wholes[inner.number] = self.open(inner_type, bind(inner_type.signature, given, path), path, element)
        for connection in found.connections:
            try:
                self.links += self.link(connection._replace(number=0, line=0), wholes, quantity)
            except Refusal as refusal:
                placed = Refusal(*(problem._replace(line=connection.line) for problem in refusal.problems))
                raise locate(self._types.definition(found.signature.name), placed, name) from None
        ports = {port: wholes[end.element].ports[end.port] for port, end in found.ports.items()}
        return Whole(name, tuple(range(first, len(self.parts))), True, ports)

    def link(
        self, connection: Connection, wholes: Mapping[int, Whole], quantity: Callable[[Setting], Quantity]
    ) -> list[Link]:
        """The connection's link, or none if one of its elements has been refused."""
        kind, guard = connection.kind, connection.guard
        odds = [quantity(end.amount) if end.amount else ONE for end in connection.takers] if kind == "random" else []
        if odds:
            check_odds([chance.value for chance in odds])
        named = [end.element for end in connection.givers + connection.takers] + list(guard.elements if guard else ())
        if not all(number in wholes for number in named):
            return []
        if kind in ("fork", "sync"):
            givers, takers = (self._counted(ends, wholes, quantity) for ends in (connection.givers, connection.takers))
            kind = "sync" if any(taker.tasks > 1 for taker in takers) else kind
        else:
            givers = tuple(Terminal(*wholes[end.element].ports[end.port]) for end in connection.givers)
            takers = tuple(
                Terminal(*wholes[end.element].ports[end.port], odds=odds[at] if odds else None)
                for at, end in enumerate(connection.takers)
            )
        sensor = None
        if guard:
            parts = tuple(part for number in guard.elements for part in wholes[number].parts)
            sensor = Sensor(parts, guard.relation, quantity(guard.bound).value)
        return [Link(kind, givers, takers, sensor, connection.line, connection.number)]

    def _counted(
        self, ends: tuple[End, ...], wholes: Mapping[int, Whole], quantity: Callable[[Setting], Quantity]
    ) -> tuple[Terminal, ...]:
        """Terminals that move their tasks together. A port that is named twice moves the sum."""
        counts: dict[tuple[int, int], int] = {}
        for end in ends:
            name, place = wholes[end.element].name, wholes[end.element].ports[end.port]
            count = check_count(quantity(end.amount).value if end.amount else 1, end, name, True)
            counts[place] = check_count(counts.get(place, 0) + count, end, name, self._bulk[place[0]])
        return tuple(Terminal(*place, count) for place, count in counts.items())


def structure_key(flat: FlatNetwork) -> bytes:
    """A digest of all that a compilation depends on, but for the values in the cells of rates and odds."""
    import hashlib

    digest = hashlib.blake2b(digest_size=16)

    def add(rules: tuple[Rule, ...]) -> None:
        digest.update(b"%d rules" % len(rules))
        for rule in rules:
            digest.update(rule.where.tobytes())
            digest.update(repr((rule.increment, _arithmetic(rule.weight), rule.completes, rule.loses)).encode())

    for part in flat.parts:
        digest.update(repr((part.element, part.states.shape, part.start)).encode())
        for grid in (part.states, part.shows, part.holds):
            digest.update(grid.tobytes())
        for rules in (part.autoevents, part.lapses, *(port.rules for port in part.ports)):
            add(rules)
    for link in flat.links:
        takers = [(*end[:3], end.odds and _arithmetic(end.odds)) for end in link.takers]
        digest.update(repr((link.kind, link.givers, takers, link.sensor)).encode())
    return digest.digest()


def _arithmetic(quantity: Quantity) -> object:
    if quantity.operator:
        return (quantity.operator, *map(_arithmetic, quantity.operands))
    return (quantity.cell, quantity.value == 0) if quantity.cell else quantity.value
