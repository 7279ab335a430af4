"""The little that SELMA knows about a VALUE. Arithmetic is left to QAS."""

import math
import re
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

from selma9.network.diagram import EditError

LONGEST_NAME = 40
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")


def number_in(text: str) -> float | None:
    """What a plain number comes to; None for anything else."""
    return float(text) if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


def number_text(value: float) -> str:
    return f"{value:.12g}"


def names_in(text: str) -> set[str]:
    return {name.casefold() for name in _NAME.findall(text)}


def checked_value(text: str) -> str:
    """A VALUE as one word, with nothing in it that would end it early in a command."""
    if re.search(r"[\w.]\s+[\w.]", text) or not re.fullmatch(r"[\w\s.+*/()-]*[\w.)]\s*", text) or "->" in text:
        raise EditError("Give a number such as 0.5, or arithmetic such as 1/3. Use a point, not a comma.")
    return "".join(text.split())


def checked_name(text: str) -> str:
    name = "_".join(text.split())
    if not re.fullmatch(r"\w+", name) or len(name) > LONGEST_NAME:
        raise EditError(f"A name is letters, digits and _, up to {LONGEST_NAME} of them.")
    return name


def fresh_name(stem: str, taken: Iterable[str]) -> str:
    used = {name.casefold() for name in taken}
    stem += "_" * stem[-1].isdigit()
    return next(name for count in range(1, len(used) + 2) if (name := f"{stem}{count}").casefold() not in used)


def in_working_order(params: Mapping[str, str]) -> list[str]:
    """Each param after those that it mentions. A circle stays as it is, for QAS to refuse."""
    declared = {name.casefold(): name for name in params}
    needs = {name: [declared[each] for each in sorted(names_in(params[name])) if each in declared] for name in params}
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError:
        return list(params)
