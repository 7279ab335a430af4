"""`NAME = VALUE`: a param, or the settings that follow an element's name."""

import math
import re
from collections.abc import Mapping

from qas_core.errors import Mistakes, Refusal
from qas_core.expressions import evaluate, is_number, names_in
from qas_core.names import NAME, NAME_CHARACTER, check_name, fold, listed, quote
from qas_core.signature import Parameter, Signature
from qas_core.syntax.habits import ONE_A_LINE, meant
from qas_core.syntax.text import first_word, plain

PLACE = "at"
_KEY = re.compile(rf"(?<!{NAME_CHARACTER})({NAME}) ?=")
_WHOLE_TOLERANCE = 1e-9


def parse_param(text: str) -> tuple[str, str]:
    """The name and the VALUE of `mu = 2*x`."""
    name, equals, value = plain(text).partition("=")
    if not equals:
        raise Refusal("a param needs a name, '=' and a value, as in 'param mu = 2'.")
    if "=" in value.lstrip("="):
        raise Refusal(f"this param has more than one '='. {ONE_A_LINE}")
    return check_param_name(name.rstrip(" :")), value.strip(" ,")


def check_param_name(name: str) -> str:
    if is_number(fold(check_name(name))):
        raise Refusal(f"a value would read {quote(name)} as a number, so it cannot name a param. Begin with a letter.")
    return name


def split_element(text: str) -> tuple[str, str]:
    """The name and the settings of `line size=5`."""
    name, settings = first_word(text)
    if "(" in name[1:] or settings.startswith("("):
        raise Refusal("settings need no parentheses. Write them after the name, as in 'queue line size=5'.")
    if not name or "=" in name or settings.startswith("="):
        raise Refusal("this element has no name. Write one after its type, as in 'queue line size=5'.")
    return check_name(name.rstrip(",:")), settings


def split_settings(text: str, signature: Signature, mistakes: Mistakes) -> dict[str, str]:
    """The text of each setting, `at` among them, by folded name."""
    stray, *pieces = _KEY.split(plain(text))
    known = [parameter.name for parameter in signature.parameters] + [PLACE]
    takes = f"The type {signature.name} takes {listed(name + '=' for name in known)}."
    if stray.strip(" ,"):
        with mistakes:
            raise Refusal(_stray_setting(stray.strip(" ,"), known, takes))
    texts: dict[str, str] = {}
    for key, value in zip(pieces[::2], pieces[1::2], strict=True):
        with mistakes:
            if fold(key) not in known:
                raise Refusal(
                    f"{signature.name} has no setting called {quote(key)}.{_setting_advice(key, known, takes)}"
                )
            if texts.setdefault(fold(key), value.strip(" ,;")) != value.strip(" ,;"):
                raise Refusal(f"{key} is given twice. Remove one.")
    return texts


def _stray_setting(text: str, known: list[str], takes: str) -> str:
    """What to say of words between an element's name and its first `KEY=`."""
    key, value = first_word(text.replace(":", " "))
    if fold(key) in known and value:
        return f"{quote(text)} has no '='. Write {quote(f'{key}={value}')}."
    if is_number(key) and len(known) > 1:
        return f"{quote(text)} does not say what it sets. Write it as in {quote(f'{known[0]}={key}')}."
    return f"{quote(text)} is not a setting. A line declares one element, and its name is one word. {takes}"


def _setting_advice(key: str, known: list[str], takes: str) -> str:
    if fold(key) in ("mean", "time", "duration", "interval") and "rate" in known:
        return " A rate is 1 over the mean time: for a mean of 5, write rate=1/5."
    if fold(key) == "rate" and known == [PLACE]:
        return " For tasks that come at a rate, write 'arrival NAME rate=R'."
    if fold(key) == "servers" and "rate" in known:
        return " For several side by side, write 'pool NAME servers=K rate=R'."
    return meant(key, known[:-1], takes)


def parse_place(text: str, params: Mapping[str, float] | None = None) -> tuple[float, float]:
    text = plain(text)
    across, comma, up = text.partition(",")
    if across.startswith("(") and up.endswith(")") and across.count("(") > across.count(")"):
        across, up = across[1:], up[:-1]
    if not comma or "," in up:
        raise Refusal(f"{quote(text)} is not a place. Write two numbers, as in at=400,512.")
    return evaluate(across, params or {}), evaluate(up, params or {})


def choose(parameter: Parameter, word: str) -> int:
    if fold(word) not in parameter.choices:
        options = listed((f"{parameter.name}={choice}" for choice in parameter.choices), "or")
        raise Refusal(f"{parameter.name} cannot be {quote(word)}. Write {options}.")
    return parameter.choices.index(fold(word))


def check_setting(parameter: Parameter, value: float, earlier: Mapping[str, float], owner: str = "") -> float:
    """The value, once it is known to suit the parameter. A bound that names a value not in `earlier` is passed over."""
    subject = f"{owner}.{parameter.name}" if owner else parameter.name
    if parameter.choices:
        if value not in range(len(parameter.choices)):
            raise Refusal(f"{subject} is none of its choices. Set it to {listed(parameter.choices, 'or')}.")
        return value
    if parameter.whole:
        value = whole_number(value, subject)
    low, high = _bound(parameter.low, earlier, -math.inf), _bound(parameter.high, earlier, math.inf)
    if value < low:
        cure = "it cannot be negative. Make it 0 or more" if low == 0 else f"it must be at least {low:.12g}. Raise it"
        raise Refusal(f"{subject} is {value:.12g}, but {cure}.")
    if value > high:
        limit = f"{high:.12g}" if is_number(parameter.high or "") else f"{parameter.high}, which is {high:.12g}"
        raise Refusal(f"{subject} is {value:.12g}, but it may be at most {limit}. Lower it.")
    return value


def whole_number(value: float, subject: str) -> int:
    if abs(value - round(value)) > _WHOLE_TOLERANCE:
        raise Refusal(f"{subject} is {value:.12g}, but it must be a whole number. Round it.")
    return round(value)


def _bound(text: str | None, earlier: Mapping[str, float], otherwise: float) -> float:
    if text is None or not names_in(text) <= earlier.keys():
        return otherwise
    return evaluate(text, earlier)
