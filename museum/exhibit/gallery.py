"""The gallery's stories: each has a network, a question to guess at, and claims that the solver can check."""

import re
from pathlib import Path
from typing import NamedTuple

from museum.exhibit.stanzas import Line, Stanza, StanzaFile, choose_from
from qas_core.documentation.files import EXAMPLES, example_names

MOST_GUESSES = 3
_FIGURE = re.compile(r"\[\s*([^\[\]=]*?)\s*=\s*([^\[\]]*?)\s*\]")
_NUMBER = re.compile(r"\d+([.,]\d+)? ?%?")
# An = inside brackets gives a param its value.
_COMPARISON = re.compile(r"([^<>]+)([<>]|=(?![^()]*\)))([^<>]+)")


class Claim(NamedTuple):
    """`left` and `right` are formulas. With the relation `~`, `left` is a figure that `right` must round to."""

    left: str
    relation: str
    right: str
    line: int


class Guess(NamedTuple):
    text: str
    right: bool


class Story(NamedTuple):
    network: Path
    name: str
    teaser: str
    story: str
    question: str
    guesses: tuple[Guess, ...]
    answer: str
    claims: tuple[Claim, ...]


def read_gallery(path: Path) -> tuple[Story, ...]:
    file = StanzaFile(path)
    stories = tuple(_story(file, stanza) for stanza in file.stanzas)
    if not stories:
        file.complain("the gallery needs at least one [network] with its story")
    file.refuse_if_faulty()
    return stories


def find_network(file: StanzaFile, name: str, number: int, folder: Path) -> Path:
    """A curator's own network, or else a built-in one."""
    for place in (folder, EXAMPLES):
        if name in (path.stem for path in place.glob("*.qas")):
            return place / f"{name}.qas"
    file.complain(f"there is no {name}.qas here, and no such example. {choose_from(name, example_names())}", number)
    return folder


def _story(file: StanzaFile, stanza: Stanza) -> Story:
    file.check_keys(stanza, ("name", "teaser", "story", "question", "right", "wrong", "answer"), ("check",))
    guesses = [line for line in stanza.lines if line.key in ("right", "wrong")]
    if len(guesses) > MOST_GUESSES:
        file.complain(f"there is room for only {MOST_GUESSES} guesses", guesses[MOST_GUESSES].number)
    return Story(
        find_network(file, stanza.heading, stanza.number, file.path.parent),
        _shown(stanza.text("name")),
        _shown(stanza.text("teaser")),
        _shown(stanza.text("story")),
        _shown(stanza.text("question")),
        tuple(Guess(_shown(line.text), line.key == "right") for line in guesses),
        _shown(stanza.text("answer")),
        tuple(claim for line in stanza.lines for claim in _claims(file, line)),
    )


def _shown(text: str) -> str:
    return _FIGURE.sub(r"\1", text)


def _claims(file: StanzaFile, line: Line) -> list[Claim]:
    if line.key == "check":
        if found := _COMPARISON.fullmatch(line.text):
            return [Claim(found[1].strip(), found[2], found[3].strip(), line.number)]
        file.complain("a check compares two formulas with <, > or =", line.number)
        return []
    figures = _FIGURE.findall(line.text)
    if re.search(r"[\[\]]", _shown(line.text)) or not all(_NUMBER.fullmatch(figure) for figure, _ in figures):
        file.complain("write a figure as [NUMBER = FORMULA], such as [4.5 = wait(line)]", line.number)
        return []
    return [Claim(figure, "~", formula, line.number) for figure, formula in figures]
