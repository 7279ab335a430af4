"""Single statements, written: the inverses of the parsers in `statements`."""

from collections.abc import Callable

from qas_core.description import Connection, Element, End, ResultSpec
from qas_core.syntax.text import caption

Namer = Callable[[int], str]


def number_text(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def title_text(title: str) -> str:
    """A # would begin a comment, so it is written in its full-width form."""
    return f"title {' '.join(caption(title).splitlines()).replace('#', '＃')}"


def place_text(place: tuple[float, float]) -> str:
    return f"{number_text(place[0])},{number_text(place[1])}"


def settings_text(element: Element) -> str:
    words = [f"{name}={setting.text}" for name, setting in element.settings.items()]
    if element.at is not None:
        words.append(f"at={place_text(element.at)}")
    return " ".join(words)


def connection_text(connection: Connection, name_of: Namer = str) -> str:
    givers = ", ".join(_end_text(end, "out", name_of) for end in connection.givers)
    takers = ", ".join(_end_text(end, "in", name_of) for end in connection.takers)
    text = f"{connection.kind} {givers} -> {takers}"
    if guard := connection.guard:
        text += f" while {' + '.join(map(name_of, guard.elements))} {guard.relation} {guard.bound.text}"
    return text


def _end_text(end: End, usual_port: str, name_of: Namer) -> str:
    port = "" if end.port == usual_port else f".{end.port}"
    return name_of(end.element) + port + (f" {end.amount.text}" if end.amount else "")


def result_text(spec: ResultSpec, name_of: Namer = str) -> str:
    span = f" {spec.span[0]}..{spec.span[1]}" if spec.span else ""
    return f"{spec.kind} {target_text(spec, name_of)}{span}"


def target_text(spec: ResultSpec, name_of: Namer = str) -> str:
    return name_of(spec.element) + (f".{spec.port}" if spec.port else "")
