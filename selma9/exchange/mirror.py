"""Keeping QAS's copy of the network in step, while SELMA runs ahead of it (TR-14 section 2)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from selma9.exchange.exchanger import LOST, Exchanger, Fault, Reply
from selma9.network.catalogue import Catalogue
from selma9.network.commands import commands_between
from selma9.network.diagram import Diagram, blank
from selma9.network.replay import read_settings, replay
from selma9.network.values import number_in

_UNKNOWN_SHEET = -1


@dataclass
class Change:
    """The commands for one edit, on their way."""

    before: Diagram
    after: Diagram
    unanswered: int
    accepted: list[str] = field(default_factory=list)
    refused: bool = False


class Mirror:
    """`sent` is what QAS will hold once it has obeyed all that is on the line, and `held` is what it holds now.

    After a refusal the two part. When the last edit has been answered, `on_refusal` is given the refused change,
    all those sent after it, and the reasons.
    """

    def __init__(self, exchanger: Exchanger, catalogue: Catalogue) -> None:
        self.sent = self.held = blank()
        self.on_refusal: Callable[[list[Change], list[Fault]], None] = lambda changes, faults: None
        self.values_heard = 0
        self._exchanger = exchanger
        self._catalogue = catalogue
        self._on_the_way = 0
        self._doubtful: list[Change] = []
        self._faults: list[Fault] = []
        self._worked_out: dict[str, float] = {}
        self.ask_for_types()

    def bring(self, diagram: Diagram) -> None:
        """Send whatever makes QAS's network this one."""
        if diagram is self.sent:
            return
        commands = commands_between(self.sent, diagram)
        change = Change(self.sent, diagram, len(commands))
        self.sent = diagram
        self._on_the_way += bool(commands)
        for command in commands:
            self._exchanger.send(command, partial(self._answered, change, command))
        if diagram.definitions != change.before.definitions:
            self.ask_for_types()

    def adopt(self, diagram: Diagram, listed: Reply) -> None:
        """QAS has opened a file, and this is its listing."""
        built_in = set(self._catalogue.names(blank())) - self.held.definitions.keys()
        self._catalogue.learn(listed.records, keeping=built_in)
        self.sent = self.held = diagram
        self._worked_out = {}
        self._note_values(diagram, listed)

    def forget(self) -> None:
        """QAS has lost everything, so the next `bring` sends everything."""
        self.sent = self.held = blank(_UNKNOWN_SHEET)
        self._on_the_way, self._doubtful, self._faults = 0, [], []
        self.ask_for_types()

    def ask_for_types(self) -> None:
        self._exchanger.send("TYPES", lambda reply: self._catalogue.learn(reply.records) if reply.ok else None)

    def value_of(self, text: str, diagram: Diagram) -> float | None:
        """What a VALUE comes to, if it is plain or QAS has said."""
        number = number_in(diagram.params.get(diagram.param_named(text) or "", text))
        return self._worked_out.get(text) if number is None else number

    def _answered(self, change: Change, command: str, reply: Reply) -> None:
        if reply.ending == LOST:
            return
        change.unanswered -= 1
        if reply.ok:
            change.accepted.append(command)
            self._note_values(change.after, reply)
        else:
            change.refused = True
            self._faults += reply.faults()
        if not change.unanswered:
            self._finish(change)

    def _finish(self, change: Change) -> None:
        self._on_the_way -= 1
        if change.refused or self._doubtful:
            self._doubtful.append(change)
            self.held = replay(self.held, change.accepted)._replace(sheet=change.after.sheet, file=change.after.file)
        else:
            self.held = change.after
        if self._doubtful and not self._on_the_way:
            changes, faults = self._doubtful, self._faults
            self.sent, self._doubtful, self._faults = self.held, [], []
            self.on_refusal(changes, faults)

    def _note_values(self, diagram: Diagram, reply: Reply) -> None:
        for record in reply.all("VALUE"):
            self.values_heard += 1
            for text, value in _worked_values(diagram, record):
                if (number := number_in(value)) is not None:
                    self._worked_out[text] = number


def _worked_values(diagram: Diagram, record: str) -> list[tuple[str, str]]:
    """A VALUE record's numbers, each with the text that it is the value of."""
    subject, _, rest = record.partition(" ")
    if subject == "CONNECTION":
        number, *values = rest.split()
        connection = diagram.connections.get(int(number))
        amounts = [end.amount for end in connection.ends if end.amount] if connection else []
        return list(zip(amounts, values, strict=False))
    if subject == "PARAM":
        params = {diagram.param_named(name): value for name, value in read_settings(rest).items()}
        return [(text, value) for name, value in params.items() if name for text in (name, diagram.params[name])]
    element = diagram.elements.get(int(subject))
    settings = element.settings if element else {}
    return [(settings[name], value) for name, value in read_settings(rest).items() if name in settings]
