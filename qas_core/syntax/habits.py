"""Words and signs that people bring from other notations, and what to write instead."""

import re
from collections.abc import Iterable

from qas_core.names import NAME_CHARACTER, fold, quote, suggestion

COMMENT = "A comment begins with #."
ONE_A_LINE = "Put each statement on a line of its own."
NO_INFINITY = "Nothing here is infinite. A queue of size 255 is as good, while its chance of being full is tiny."

# Each word of ours, and the words that people use for it.
_SYNONYMS = {
    "param": "parameter let const constant var variable set",
    "result": "print output show measure compute report",
    "use": "import include load",
    "type": "define def class module element",
    "connect": "link route edge path",
    "random": "branch split choose router",
    "exit": "sink drain departure",
    "queue": "buffer store fifo",
    "server": "service station machine processor",
    "arrival": "generator poisson",
    "size": "capacity length limit max places room k n",
    "tasks": "initial start init jobs tokens customers population",
    "rate": "mu lambda speed μ λ",
    "servers": "size count capacity number c k m n",
    "phases": "stages erlang k",
    "lose": "drop discard reject",
    "expectation": "mean average avg length expected",
    "distribution": "histogram pmf",
    "flow": "throughput",
    "wait": "delay sojourn response time latency",
    "loss": "lost drops dropped",
    "state": "var variable",
    "event": "autoevent transition",
    "take": "accept receive",
    "give": "emit send",
}
_DECIMAL_COMMA = re.compile(rf"(?<!{NAME_CHARACTER})(?<!\.)([0-9]++),([0-9]++)(?![.,][0-9])")
_GROUPED = re.compile(r"[0-9]{1,3}(?:[ ,.'’_][0-9]{3})+(?:[.,][0-9]+)?")
_PERCENTAGE = re.compile(r"([0-9]+(?:\.[0-9]+)?) ?%")
_VALUE_HABITS = (
    (r"//|/\*", COMMENT),
    (r";", ONE_A_LINE),
    (r"\^|\*\*", "There are no powers: multiply, or write 1e3 for a power of ten."),
    (r"&|\|\|", "Join tests with 'and' or 'or'."),
    (r"<>", "Write != for 'is not'."),
    (r"[\"“”]", "Leave out the quotation marks."),
    (r"[][{}]", "Use round brackets, or none."),
    (r"(?i)\b(?:sqrt|exp|log|ln|pow|abs|floor|ceil|round|sin|cos) ?\(", "There are no functions: write the number."),
    (r"(?i)[0-9] ?(?:per\b|(?:m?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|days?|hz)$)", "Leave out the unit."),
)


def meant(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """As `suggestion`, but a usual synonym comes before a near spelling."""
    names = list(known)
    for name in names:
        if fold(word) in _SYNONYMS.get(name, "").split():
            return f" Did you mean {quote(name)}?"
    return suggestion(word, names, otherwise)


def is_infinity(word: str) -> bool:
    return fold(word) in ("inf", "infinite", "infinity", "unlimited", "unbounded", "∞")


def decimal_comma(text: str) -> str:
    """What to say of a number with a comma in it, or "" if there is none."""
    found = _DECIMAL_COMMA.search(text)
    if not found:
        return ""
    point = quote(f"{found[1]}.{found[2]}")
    thousands = f", or {quote(found[1] + found[2])} if it marks thousands" if len(found[2]) == 3 else ""
    return f"{quote(found[0])} has a comma in it. Write {point} with a decimal point{thousands}."


def value_advice(text: str) -> str:
    """The cure for a habit that shows in a value which could not be read, or "" if none does."""
    if found := _PERCENTAGE.search(text):
        return f"Write {float(found[1]) / 100:.12g} for {quote(found[0])}."
    if _GROUPED.fullmatch(text):
        return "Write a number with no commas or spaces, and with a point before its decimals."
    return next((advice for pattern, advice in _VALUE_HABITS if re.search(pattern, text)), "")
