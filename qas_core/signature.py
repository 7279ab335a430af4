"""What a type shows to those who use it: its ports, its parameters and its symbol."""

from typing import NamedTuple

Stroke = tuple[tuple[int, int], ...]


class PortName(NamedTuple):
    name: str  # folded
    gives: bool


class Parameter(NamedTuple):
    """`default`, `low` and `high` are VALUEs, which may name the parameters declared earlier."""

    name: str  # folded
    default: str | None = None  # None where it must be given
    choices: tuple[str, ...] = ()  # the first is the default
    whole: bool = False
    low: str = "0"
    high: str | None = None


class Signature(NamedTuple):
    name: str
    ports: tuple[PortName, ...]
    parameters: tuple[Parameter, ...]
    strokes: tuple[Stroke, ...] = ()
    bulk: bool = False  # a `sync` may move several tasks through one of its ports

    def parameter(self, name: str) -> Parameter | None:
        return next((parameter for parameter in self.parameters if parameter.name == name), None)
