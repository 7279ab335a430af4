"""The supervisor's loop. No record is ever fatal (TR-14 section 2): each ends in OK, FAILED or CANCELLED."""

import time
from collections.abc import Callable

from emulator import ebcdic
from emulator.areas import AreaFull, Areas
from emulator.memory import CoreError, Memory
from qas_core.areas import COMPILED, SUPERVISOR
from qas_core.errors import Problem, Refusal
from qas_core.generation.whole import start_network
from qas_core.steps import Progress
from qas_core.supervisor.commands import find_command
from qas_core.supervisor.queue import CommandQueue, SupervisorTable
from qas_core.supervisor.replies import problem_records
from qas_core.supervisor.request import Notice, Replies, Request, Work, whole_number
from qas_core.supervisor.solving import drop_unfinished
from qas_core.supervisor.stores import MemoryStore, Store
from qas_core.syntax.text import MAX_STATEMENT, first_word

# A PROGRESS record takes a fifth of a second on the line, so short work sends none.
SECONDS_BETWEEN_REPORTS = 0.5
LONGEST_MESSAGE = 2000
LONGEST_COMMAND = 2 * MAX_STATEMENT  # a statement grows a little as it becomes a command
OWN_FAULT = "QAS itself is at fault"


class Supervisor:
    """QAS on a machine just switched on, or on a restored `memory`, where it carries on with the queue.

    `timer` gives the host's seconds, and decides only when to send PROGRESS.
    """

    def __init__(
        self, memory: Memory | None = None, files: Store | None = None, timer: Callable[[], float] = time.monotonic
    ) -> None:
        self.memory = memory or Memory()
        self.areas = Areas(self.memory)
        self._restored = memory is not None
        self.files = files or MemoryStore()
        if SUPERVISOR not in self.areas:
            self.areas.acquire(SUPERVISOR, SupervisorTable)
            start_network(self.areas)
        self.command = ""  # the one that the last step worked on
        self.progress: Progress | None = None  # None when the last step ended a command
        self._queue = CommandQueue(self.areas[SUPERVISOR])
        self._timer = timer
        self._work: Work | None = None
        self._unreported_seconds = 0.0

    @property
    def busy(self) -> bool:
        return bool(self._queue)

    def waiting(self) -> list[str]:
        """The commands in the queue, oldest first."""
        return [ebcdic.decode(record) for record in self._queue.records()]

    def submit(self, record: bytes) -> None:
        self._queue.add(record, cancels=len(record) < 80 and ebcdic.decode(record).strip().upper() == "CANCEL")

    def step(self) -> list[bytes]:
        """Do one command, or one piece of a long one, and give the records to send."""
        if not self.busy:
            return []
        started = self._timer()
        work, self._work, self.progress = self._work, None, None
        try:
            replies = self._advance(work)
        except Exception as error:
            replies = [*problem_records("ERROR", self._recover(error)), "FAILED"]
        if self.progress is None:
            self._end_command()
        else:
            self._unreported_seconds += self._timer() - started
            if self._unreported_seconds >= SECONDS_BETWEEN_REPORTS or isinstance(self.progress, Notice):
                self._unreported_seconds = 0.0
                replies = [f"PROGRESS {self.progress.percent} {self.progress.text}"]
        return [ebcdic.encode(_one_line(reply)) for reply in replies]

    def _end_command(self) -> None:
        self._queue.remove_head()
        self._unreported_seconds = 0.0
        if len(self.areas[SUPERVISOR].extents) > 1 and not self.busy:
            # A flood of commands must not keep segments that the compiler may need.
            self._queue = CommandQueue(self.areas.acquire(SUPERVISOR, SupervisorTable))

    def _advance(self, work: Work | None) -> Replies:
        if work is None:
            request = self._read_head()
            if not request.verb:
                return ["OK"]
            command = find_command(request.verb)
            if command.long and self._queue.table.cancels:
                return self._cancelled()
            try:
                outcome = command.routine(request)
            except Refusal as refusal:
                raise Refusal(*(each._replace(line=each.line or request.line) for each in refusal.problems)) from None
            if isinstance(outcome, list):
                return [*outcome, "OK"]
            work = outcome
        elif self._queue.table.cancels:
            work.close()
            return self._cancelled()
        try:
            self.progress = next(work)
        except StopIteration as end:
            return [*end.value, "OK"]
        self._work = work
        return []

    def _read_head(self) -> Request:
        record = self._queue.head()
        self.command = _one_line(ebcdic.decode(record or b"")).strip()
        if record is None:
            raise Refusal("QAS's queue had no room for this command. Wait for the replies, and send it again.")
        if len(self.command) > LONGEST_COMMAND:
            self.command = self.command[:LONGEST_MESSAGE]
            raise Refusal(f"a command may have {LONGEST_COMMAND:,} characters, and this has more. Split it up.")
        verb, text = first_word(self.command)
        line = 0
        if verb.upper() == "LINE":
            number, rest = first_word(text)
            line = whole_number(number, "a line's number", 0, 2**32 - 1)
            self.command = rest
            verb, text = first_word(rest)
        return Request(self.areas, self.files, verb.upper(), text, line)

    def _cancelled(self) -> Replies:
        drop_unfinished(self.areas)
        return ["CANCELLED"]

    def _recover(self, error: Exception) -> list[Problem]:
        if isinstance(error, Refusal):
            drop_unfinished(self.areas)
            return [problem._replace(message=_shortened(problem.message)) for problem in error.problems]
        if isinstance(error, AreaFull):
            drop_unfinished(self.areas)
            return [Problem(f"{error}. Make the network smaller, or estimate its answers with `qas simulate`.")]
        self.areas.release(*COMPILED)
        cause = str(error) if isinstance(error, CoreError) else f"{type(error).__name__}: {error}"
        if self._restored:
            # Bytes that were patched in an image can pass every check of its structure and still mean nothing.
            message = f"core is damaged ({cause}). Make the image again from its network."
        elif isinstance(error, CoreError):
            message = f"core is damaged: {cause}. CLEAR starts afresh."
        else:
            message = f"{OWN_FAULT} ({cause}). Please report this network."
        return [Problem(_shortened(message))]


def _one_line(text: str) -> str:
    return " ".join(text.splitlines())


def _shortened(message: str) -> str:
    """A message may quote a huge word. Its end says what to do, so the middle goes."""
    half = LONGEST_MESSAGE // 2
    return message if len(message) <= LONGEST_MESSAGE else f"{message[:half]} ... {message[-half:]}"
