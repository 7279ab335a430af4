"""Tours as a curator writes them: steps, each with words to say and things to do."""

import re
from pathlib import Path
from typing import NamedTuple

from museum.exhibit.gallery import find_network
from museum.exhibit.stanzas import Line, Stanza, StanzaFile

PLACE = r"(-?\d{1,4}) ?, ?(-?\d{1,4})"
# What may follow each action's key, and how to say so.
ACTIONS = {
    "tap": (r".+", "what to tap: a light button, an element, a port, or X,Y"),
    "point": (r".+", "what to point at: a light button, an element, a port, or X,Y"),
    "drag": (rf"(.+) by {PLACE}", "what to drag and how far, such as SLIDER by 80,0"),
    "type": (r".+", "the keys to type"),
    "open": (r".+", "a network's name"),
    "show": (r"console|room", "console or room"),
    "press": (r".+", "the label of a button outside the tube"),
    "spotlight": (r".+", "buttons, dataphone, monitor, switches, or a button's label"),
    "wait": (r"\d{1,2}(?:\.\d+)?", "a number of seconds below 100"),
    "expect": (r"(.+?) ?= ?(\d+(?:\.\d+)?)", "a result and its value, such as expectation line = 1.3955"),
    "see": (r".+", "words that must be on the tube or beside it"),
}


class Action(NamedTuple):
    """`parts` are the groups of the action's pattern, or else its whole text."""

    verb: str
    parts: tuple[str, ...]
    line: int


class Step(NamedTuple):
    words: str
    actions: tuple[Action, ...]


class Tour(NamedTuple):
    path: Path
    title: str
    summary: str
    steps: tuple[Step, ...]

    @property
    def name(self) -> str:
        """The file's name, less the number that puts it in order."""
        return re.sub(r"^\d+-", "", self.path.stem)

    @property
    def visits_room(self) -> bool:
        return any(action.verb == "show" and "room" in action.parts for step in self.steps for action in step.actions)


def read_tour(path: Path) -> Tour:
    file = StanzaFile(path)
    head, *steps = file.stanzas or [Stanza("", 0, [])]
    if head.heading == "tour":
        file.check_keys(head, ("title", "summary"))
    else:
        file.complain("a tour begins with [tour], its title and its summary", head.number)
    if not steps:
        file.complain("a tour needs at least one [step]", head.number)
    tour = Tour(path, head.text("title"), head.text("summary"), tuple(_step(file, stanza) for stanza in steps))
    file.refuse_if_faulty()
    return tour


def _step(file: StanzaFile, stanza: Stanza) -> Step:
    if stanza.heading != "step":
        file.complain("every heading after the first is [step]", stanza.number)
    file.check_keys(stanza, ("say",), ACTIONS)
    return Step(stanza.text("say"), tuple(_action(file, line) for line in stanza.lines if line.key in ACTIONS))


def _action(file: StanzaFile, line: Line) -> Action:
    pattern, meaning = ACTIONS[line.key]
    found = re.fullmatch(pattern, line.text)
    if found is None:
        file.complain(f"after '{line.key}:' write {meaning}", line.number)
        return Action(line.key, (), line.number)
    if line.key == "open":
        return Action(line.key, (str(find_network(file, line.text, line.number, file.path.parent)),), line.number)
    return Action(line.key, found.groups() or (line.text,), line.number)
