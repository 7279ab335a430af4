"""A network with every type evaluated and every sub-network opened out: the input of the compiler and the simulator.

A grid is an array with one axis for each state variable of a part, indexed by the variable's value. Every part has at
least one variable, as in TR-14 table 4.1, where a source's state set is {0}.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qas_core.description import ResultSpec

Mask = NDArray[np.bool_]
Counts = NDArray[np.int64]


class Quantity(NamedTuple):
    """A rate or odds, with the arithmetic that led to it, so that it can be worked out again (TR-14 9.3).

    With no `operator` it is a leaf: the long float at address `cell`, or a constant where `cell` is 0.
    """

    value: float
    cell: int = 0
    operator: str = ""  # one of + - * /
    operands: tuple["Quantity", ...] = ()  # left and right


class Rule(NamedTuple):
    """An autoevent or exoevent (TR-14 eqs. 4.1, 4.4). Rules whose weight is zero are left out."""

    where: Mask
    increment: tuple[int, ...]
    weight: Quantity  # a rate, or odds that sum to 1 in each state where the port has any rule
    completes: bool = False  # counted by `result rate`
    loses: bool = False  # counted by `result loss`


class Port(NamedTuple):
    name: str
    gives: bool
    rules: tuple[Rule, ...]


class Part(NamedTuple):
    """An element of literal type (TR-14 eq. 4.9): one of the user's, or one from inside a sub-network."""

    name: str  # `cpu`, or `shop.cpu` inside the sub-network `shop`
    element: int  # the number of the user's element that it is, or is inside
    type_name: str
    variables: tuple[str, ...]
    states: Mask
    start: tuple[int, ...]
    shows: Counts  # the state as results see it
    holds: Counts  # the tasks inside, for `while` and `wait`
    autoevents: tuple[Rule, ...]
    ports: tuple[Port, ...]
    lapses: tuple[Rule, ...]  # what happens at once when no connection can move a task: a lost arrival, a restart
    works: bool  # its type declares autoevents, so it can be named as stuck


class Terminal(NamedTuple):
    """A port of a link, as indices into `FlatNetwork.parts` and `Part.ports`."""

    part: int
    port: int
    tasks: int = 1  # how many move at once
    odds: Quantity | None = None


class Sensor(NamedTuple):
    """A `while` test on the tasks in some parts. A part named twice counts twice."""

    parts: tuple[int, ...]
    relation: str  # < <= > >=
    bound: float


class Link(NamedTuple):
    """A connection. `kind` is connect, overflow, merge, random, fork, join or sync."""

    kind: str
    givers: tuple[Terminal, ...]
    takers: tuple[Terminal, ...]
    sensor: Sensor | None = None
    line: int = 0
    number: int = 0  # of the user's connection; 0 inside a sub-network


class Whole(NamedTuple):
    """One of the user's elements, as results see it. With several parts, its state is the tasks that they hold."""

    name: str
    parts: tuple[int, ...]
    composite: bool
    ports: dict[str, tuple[int, int]]  # lower-case port name: (part, port)


class FlatNetwork(NamedTuple):
    parts: tuple[Part, ...]
    links: tuple[Link, ...]  # in settling order: those inside sub-networks come first
    elements: dict[int, Whole]  # by element number
    results: tuple[ResultSpec, ...]  # those asked for, or else those that the types report
