"""The order of absorption: the connections as they settle, and then what lapses when none can move a task."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from qas_core.compilation.limits import TooManyVariables
from qas_core.definition.flat import FlatNetwork, Link, Terminal
from qas_core.structures.pieces import LAPSE, PortName
from qas_core.structures.sets import MAX_DIMENSION


class Turn(NamedTuple):
    """What is absorbed in one go: a connection, with any others that share an input port with it."""

    links: tuple[Link, ...]

    @property
    def ports(self) -> list[PortName]:
        ends = (end for link in self.links for end in (*link.givers, *link.takers))
        return list(dict.fromkeys((end.part, end.port) for end in ends))

    @property
    def associates(self) -> list[int]:
        """The parts that it joins or senses (TR-14 section 5)."""
        sensed = [part for link in self.links if link.sensor for part in link.sensor.parts]
        return list(dict.fromkeys([part for part, _ in self.ports] + sensed))

    def describe(self, network: FlatNetwork) -> str:
        def names(ends: tuple[Terminal, ...]) -> str:
            listed = [network.parts[end.part].name for end in ends]
            return ", ".join(listed if len(listed) <= 4 else [*listed[:3], "..."])

        link = self.links[0]
        if not link.takers:
            return f"what {names(link.givers)} cannot pass on"
        more = f" and {len(self.links) - 1} more" if len(self.links) > 1 else ""
        return f"{names(link.givers)} -> {names(link.takers)}{more}"


def plan(network: FlatNetwork) -> list[Turn]:
    first_at: dict[PortName, int] = {}
    shared = [
        (first_at.setdefault((end.part, end.port), index), index)
        for index, link in enumerate(network.links)
        for end in link.takers
    ]
    groups: dict[int, list[Link]] = {}
    for leader, link in zip(leaders(len(network.links), shared), network.links, strict=True):
        groups.setdefault(leader, []).append(link)
    lapses = [Link("lapse", (Terminal(index, LAPSE),), ()) for index, part in enumerate(network.parts) if part.lapses]
    return [Turn(tuple(links)) for links in groups.values()] + [Turn((link,)) for link in lapses]


def check_dimensions(network: FlatNetwork, turns: list[Turn]) -> None:
    """Refuse at once what collection would refuse after much work."""
    pairs = [pair for turn in turns for pair in pairwise(turn.associates)]
    dimensions: Counter[int] = Counter()
    for leader, part in zip(leaders(len(network.parts), pairs), network.parts, strict=True):
        dimensions[leader] += sum(length > 1 for length in part.states.shape)
    if max(dimensions.values(), default=0) > MAX_DIMENSION:
        raise TooManyVariables


def leaders(count: int, pairs: list[tuple[int, int]]) -> list[int]:
    """For each of `count` things, the lowest-numbered one that a chain of `pairs` joins it to."""
    leader = list(range(count))

    def find(thing: int) -> int:
        while leader[thing] != thing:
            leader[thing] = leader[leader[thing]]
            thing = leader[thing]
        return thing

    for one, other in pairs:
        low, high = sorted((find(one), find(other)))
        leader[high] = low
    return [find(thing) for thing in range(count)]
