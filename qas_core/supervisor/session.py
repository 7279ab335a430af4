"""A caller in QAS's own process. It sends the same records as SELMA does, with no line in between."""

from collections.abc import Callable
from itertools import groupby

from emulator import ebcdic
from qas_core.description import Description
from qas_core.errors import Refusal
from qas_core.steps import Progress
from qas_core.supervisor.commands import COMMANDS
from qas_core.supervisor.listing import building_commands
from qas_core.supervisor.loop import Supervisor
from qas_core.supervisor.replies import read_problems
from qas_core.syntax.text import first_word

Watch = Callable[[Progress], bool | None]


class Session:
    def __init__(self, supervisor: Supervisor | None = None, file: str = "") -> None:
        self._fresh = supervisor is None
        self.supervisor = supervisor or Supervisor()
        self.file = file

    def load(self, description: Description) -> None:
        """Build a network by its commands. A refusal has every problem of the first kind of command that had one."""
        if not self._fresh:
            self.send("CLEAR")
        for _, commands in groupby(building_commands(description), key=lambda each: each[0].partition(" ")[0]):
            records: list[str] = []
            for command, line in commands:
                self.submit(f"LINE {line} {command}" if line else command)
                records += self._drain(None)
            self._check(records)

    def send(self, *commands: str, watch: Watch | None = None) -> list[str]:
        self.submit(*commands)
        return self.run(watch)

    def submit(self, *commands: str) -> None:
        self._fresh = False
        for command in commands:
            self.supervisor.submit(ebcdic.encode(command))

    def run(self, watch: Watch | None = None) -> list[str]:
        """Work until the queue is empty or `watch` returns True, and give the replies other than OK.

        After a command fails, the long ones behind it are cancelled, and its problems are raised.
        """
        records = self._drain(watch)
        self._check(records)
        return [record for record in records if record != "OK"]

    def finish_edits(self) -> None:
        """Work up to the last waiting command that may change the network, as an image saved part way may have some."""
        verbs = [first_word(command)[0].upper() for command in self.supervisor.waiting()]
        edits = max(
            (place for place, verb in enumerate(verbs, 1) if verb not in COMMANDS or not COMMANDS[verb].long), default=0
        )
        records: list[str] = []
        while edits:
            records += map(ebcdic.decode, self.supervisor.step())
            edits -= self.supervisor.progress is None
        self._check(records)

    def _drain(self, watch: Watch | None) -> list[str]:
        records: list[str] = []
        while self.supervisor.busy:
            replies = [ebcdic.decode(reply) for reply in self.supervisor.step()]
            records += replies
            if "FAILED" in replies and self.supervisor.busy:
                self.submit("CANCEL")
            if watch and self.supervisor.progress and watch(self.supervisor.progress):
                break
        return records

    def _check(self, records: list[str]) -> None:
        if "FAILED" in records:
            raise Refusal(*read_problems("ERROR", records), file=self.file)
