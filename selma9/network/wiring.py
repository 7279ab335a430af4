"""Edits of connections. Each gives a new diagram, or raises EditError."""

from typing import NamedTuple

from selma9.network.diagram import Connection, Diagram, EditError, End, Guard, Port
from selma9.network.values import checked_value, number_in, number_text

SPLITTING = ("overflow", "random", "fork")
GATHERING = ("merge", "join")


class Branch(NamedTuple):
    """One end of a connection, counting the givers first."""

    connection: int
    end: int


def link(diagram: Diagram, giver: Port, taker: Port) -> Diagram:
    """One more arrow from `giver`. Its second arrow makes an overflow."""
    existing = diagram.leaving(giver)
    if existing is None:
        number = max(diagram.connections, default=0) + 1
        return diagram.with_connections(Connection(number, "connect", (End(giver),), (End(taker),)))
    if existing.kind == "merge":
        name = diagram.elements[giver.element].name
        raise EditError(f"{name} feeds a merge, which has only one way out. Tap its arrow and DELETE it first.")
    kind = {"connect": "overflow", "join": "sync"}.get(existing.kind, existing.kind)
    return add_taker(diagram, existing._replace(kind=kind), taker)


def add_taker(diagram: Diagram, connection: Connection, taker: Port) -> Diagram:
    if any(end.port == taker for end in connection.takers):
        raise EditError(f"That arrow already leads to {diagram.elements[taker.element].name}.")
    takers = (*connection.takers, End(taker))
    return diagram.with_connections(
        connection._replace(takers=_even(takers) if connection.kind == "random" else takers)
    )


def add_giver(diagram: Diagram, connection: Connection, giver: Port) -> Diagram:
    """A plain arrow from the giver to the same place is taken into the connection."""
    if existing := diagram.leaving(giver):
        if existing not in siblings(diagram, connection):
            raise EditError(f"{diagram.elements[giver.element].name} already has an arrow. DELETE that first.")
        diagram = diagram.without_connections(existing.number)
    return diagram.with_connections(connection._replace(givers=(*connection.givers, End(giver))))


def siblings(diagram: Diagram, connection: Connection) -> list[Connection]:
    """The other plain arrows that end where this connection does."""
    others = diagram.entering(connection.takers[0].port)
    return [each for each in others if each.kind == "connect" and not each.guard and each.number != connection.number]


def gather(diagram: Diagram, connection: Connection, others: list[Connection]) -> Diagram:
    """Make one connection of several arrows to the same place. It settles where the first of them did."""
    numbers = sorted(each.number for each in (connection, *others))
    givers = tuple(diagram.connections[number].givers[0] for number in numbers)
    return diagram.without_connections(*numbers).with_connections(connection._replace(number=numbers[0], givers=givers))


def kinds_for(connection: Connection) -> list[str]:
    """The kinds that have room for all of its branches."""
    one_giver, one_taker = len(connection.givers) == 1, len(connection.takers) == 1
    return [*["connect"] * (one_giver and one_taker), *SPLITTING * one_giver, *GATHERING * one_taker, "sync"]


def as_kind(connection: Connection, kind: str) -> Connection:
    if kind == connection.kind:
        return connection
    givers, takers = (tuple(End(end.port) for end in side) for side in (connection.givers, connection.takers))
    return connection._replace(kind=kind, givers=givers, takers=_even(takers) if kind == "random" else takers)


def cut(diagram: Diagram, branch: Branch) -> Diagram:
    """Remove one branch. Without its only giver or taker, the whole connection goes."""
    connection = diagram.connections[branch.connection]
    return _keeping(diagram, connection, [index != branch.end for index in range(len(connection.ends))])


def detach(diagram: Diagram, element: int) -> Diagram:
    """Remove every branch and test that mentions the element."""
    for connection in diagram.connections.values():
        if (guard := connection.guard) and element in guard.elements:
            rest = tuple(number for number in guard.elements if number != element)
            connection = connection._replace(guard=guard._replace(elements=rest) if rest else None)
            diagram = diagram.with_connections(connection)
        keep = [end.port.element != element for end in connection.ends]
        if not all(keep):
            diagram = _keeping(diagram, connection, keep)
    return diagram


def put_first(diagram: Diagram, branch: Branch) -> Diagram:
    connection = diagram.connections[branch.connection]
    chosen = connection.ends[branch.end]
    givers, takers = (
        tuple(sorted(side, key=lambda end: end is not chosen)) for side in (connection.givers, connection.takers)
    )
    return diagram.with_connections(connection._replace(givers=givers, takers=takers))


def settle_at(diagram: Diagram, number: int, position: int) -> Diagram:
    """Move a connection to this position (from 0) in the settling order."""
    order = [each for each in diagram.connections.values() if each.number != number]
    order.insert(position, diagram.connections[number])
    return diagram.with_connections(
        *(each._replace(number=new) for new, each in zip(diagram.connections, order, strict=True))
    )


def set_amount(diagram: Diagram, branch: Branch, text: str) -> Diagram:
    """Set a branch's count or odds. The other odds give way, so that all still sum to 1."""
    connection = diagram.connections[branch.connection]
    value = checked_value(text)
    ends = list(connection.ends)
    ends[branch.end] = ends[branch.end]._replace(amount=value)
    givers = len(connection.givers)
    if connection.kind == "random":
        if not 0 <= (number_in(value) or 0) <= 1:
            raise EditError("Odds lie between 0 and 1.")
        others = [index for index in range(givers, len(ends)) if index != branch.end]
        for index, end in zip(others, _sharing([ends[index] for index in others], value), strict=True):
            ends[index] = end
    return diagram.with_connections(connection._replace(givers=tuple(ends[:givers]), takers=tuple(ends[givers:])))


def set_guard(diagram: Diagram, number: int, guard: Guard | None) -> Diagram:
    return diagram.with_connections(diagram.connections[number]._replace(guard=guard))


def _keeping(diagram: Diagram, connection: Connection, keep: list[bool]) -> Diagram:
    givers = tuple(end for end, kept in zip(connection.givers, keep, strict=False) if kept)
    takers = tuple(end for end, kept in zip(connection.takers, keep[len(connection.givers) :], strict=True) if kept)
    if not givers or not takers:
        return diagram.without_connections(connection.number)
    rest = connection._replace(givers=givers, takers=takers)
    if len(rest.ends) == 2 and not (rest.kind == "sync" and any(end.amount for end in rest.ends)):
        rest = as_kind(rest, "connect")
    elif rest.kind == "random":
        rest = rest._replace(takers=_sharing(list(takers), "0"))
    return diagram.with_connections(rest)


def _even(ends: tuple[End, ...]) -> tuple[End, ...]:
    share = 1 / len(ends)
    amount = number_text(share) if round(share, 3) == share else f"1/{len(ends)}"
    return tuple(end._replace(amount=amount) for end in ends)


def _sharing(ends: list[End], taken: str) -> tuple[End, ...]:
    """Share what `taken` leaves among these ends: in their present proportions if those are plain, else evenly."""
    weights = [number_in(end.amount) or 0 for end in ends]
    if not all(weights):
        weights = [1] * len(ends)
    parts = [weight / sum(weights) for weight in weights]
    if (number := number_in(taken)) is not None:
        amounts = [number_text(part * (1 - number)) for part in parts]
    else:
        left = f"1-{taken}" if taken.isidentifier() else f"1-({taken})"
        amounts = [left if part == 1 else f"({left})*{number_text(part)}" for part in parts]
    return tuple(end._replace(amount=amount) for end, amount in zip(ends, amounts, strict=True))
