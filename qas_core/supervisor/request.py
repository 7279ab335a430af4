"""What a command's routine is given, what it gives back, and the reading of its words."""

import re
from collections.abc import Generator
from typing import NamedTuple

from emulator.areas import Areas
from qas_core.documentation.statements import Target
from qas_core.errors import Refusal
from qas_core.generation.definitions import signature_of
from qas_core.generation.loading import type_of
from qas_core.generation.network import Network
from qas_core.names import listed, quote, suggestion
from qas_core.steps import Progress
from qas_core.structures.network import ElementBlock
from qas_core.supervisor.stores import Store

HIGHEST_NUMBER = 65535

Replies = list[str]
Work = Generator[Progress, None, Replies]


class Notice(Progress):
    """Progress that the caller is sent at once, however short the work has been."""


class Request(NamedTuple):
    areas: Areas
    files: Store
    verb: str
    text: str  # all that follows the verb
    line: int = 0

    @property
    def network(self) -> Network:
        return Network(self.areas)

    def expect_nothing(self) -> None:
        if self.text:
            raise Refusal(f"{self.verb} takes no more words. Send {self.verb} alone.")


def is_whole(word: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,18}", word))


def whole_number(word: str, what: str, lowest: int = 1, highest: int = HIGHEST_NUMBER) -> int:
    if not is_whole(word) or not lowest <= int(word) <= highest:
        instead = f", not {quote(word)}" if word else ""
        raise Refusal(f"{what} must be a whole number from {lowest} to {highest}{instead}.")
    return int(word)


def options(text: str, keys: tuple[str, ...], flags: tuple[str, ...] = ()) -> dict[str, str]:
    """`KEY=value` words and bare flags, by upper-case name."""
    found: dict[str, str] = {}
    for word in "=".join(piece.strip() for piece in text.split("=")).split():
        key, equals, value = word.partition("=")
        key = key.upper()
        if key in found:
            raise Refusal(f"{key} is given twice. Give it once.")
        if not ((key in keys and value) or (key in flags and not equals)):
            known = listed([*(f"{key}=" for key in keys), *flags], "or")
            raise Refusal(f"{quote(word)} is not understood here. Use {known}.")
        found[key] = value
    return found


def find_element(network: Network, word: str) -> ElementBlock:
    """By number, as SELMA asks, or by name, as a person may."""
    if not word:
        raise Refusal("say which element, by its number or its name.")
    if is_whole(word):
        return network.element(int(word))
    block = network.element_names.find(word)
    if block is None:
        names = [network.name_of(other) for other in network.elements]
        raise Refusal(f"there is no element called {quote(word)}.{suggestion(word, names, 'LIST shows them all.')}")
    return block


def resolve(network: Network, word: str) -> Target:
    block = find_element(network, word)
    return Target(block.number, network.name_of(block), signature_of(network, type_of(network, block)))
