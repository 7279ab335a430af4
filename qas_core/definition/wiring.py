"""The rules for connections, the same in a network and inside a sub-network."""

import math
from collections.abc import Iterable, Mapping, Sequence

from qas_core.definition.literal import ODDS_TOLERANCE
from qas_core.description import Connection, End
from qas_core.errors import Problem, Refusal
from qas_core.syntax.connections import Target
from qas_core.syntax.settings import whole_number

MAX_COUNT = 255


def doubled_ports(connections: Iterable[Connection], targets: Mapping[int, Target]) -> list[Problem]:
    """An `out` port is in exactly one connection."""
    problems = []
    used: set[tuple[int, str]] = set()
    for connection in connections:
        for element, port, _ in connection.givers:
            if (element, port) in used:
                message = (
                    f"{targets[element].name}.{port} is connected twice, and an out port is in one connection only. "
                    "To branch, use overflow, random or fork."
                )
                problems.append(Problem(message, connection.line, (element,)))
            used.add((element, port))
    return problems


def open_ports(connections: Iterable[Connection], targets: Iterable[Target]) -> list[tuple[Target, str, bool]]:
    """Each port that is in no connection, and whether it gives."""
    used = {(end.element, end.port) for connection in connections for end in connection.givers + connection.takers}
    return [
        (target, port.name, port.gives)
        for target in targets
        for port in target.signature.ports
        if (target.number, port.name) not in used
    ]


def check_odds_given(connection: Connection, targets: Mapping[int, Target]) -> None:
    for end in connection.takers:
        if connection.kind == "random" and end.amount is None and len(connection.takers) > 1:
            name = targets[end.element].name
            raise Refusal(f"the branch to {name} has no odds. Write them after its name, as in '{name} 0.5'.")


def check_odds(odds: Sequence[float]) -> None:
    if min(odds) < 0:
        raise Refusal(f"odds of {min(odds):.12g} are negative. Give each branch odds from 0 to 1.")
    if abs(math.fsum(odds) - 1) > ODDS_TOLERANCE:
        hint = ": write 30% as 0.3" if round(math.fsum(odds)) == 100 else "; a third can be written 1/3"
        raise Refusal(f"the odds sum to {math.fsum(odds):.12g}. Make them sum to 1{hint}.")


def check_count(value: float, end: End, name: str, bulk: bool) -> int:
    count = whole_number(value, f"the count of {name}")
    if not 1 <= count <= MAX_COUNT:
        raise Refusal(f"the count of {name} is {count}. Make it a whole number from 1 to {MAX_COUNT}.")
    if count > 1 and not bulk:
        raise Refusal(f"{name}.{end.port} moves one task at a time, not {count}. Put a queue between.")
    return count
