"""What the front panel's keys do. QAS itself is only ever looked at."""

from collections.abc import Callable
from functools import partial

from emulator.clock import SECOND
from emulator.memory import Memory
from emulator.s360.processor import Reason
from museum.hosts.host import Host
from museum.machine_room.front_panel_jobs import Job, load_names, load_solver
from museum.machine_room.worker import Steps, Worker
from qas_core.solution.on360.routine import is_loaded

Loader = Callable[[Memory | None], Steps[Job]]
ROUTINES: dict[str, Loader] = {"Solver": load_solver, "Names": load_names}

# The lamps change at most three times a second, for visitors who are sensitive to flashing.
GLANCE = SECOND // 3 + 1
SLOW_STEP = SECOND // 2
FAST_RATE = 0.3  # instructions a microsecond: a little under the real machine's
LONGEST_FRAME = SECOND // 30


class Operator:
    def __init__(self, host: Callable[[], Host], threaded: bool) -> None:
        self._host = host
        self._loader: Worker[Job] = Worker(threaded)
        self.routine = "Solver"
        self.job: Job | None = None
        self.running = self.fast = self.ended = False
        self.following = False  # the lamps show QAS's own run of the solver
        self.stop_at: int | None = None
        self.at_address_stop = False
        self.changes = 0
        self.trouble = ""  # why there is no job
        self._loading: Callable[[], Steps[Job]] | None = None
        self._touched = False  # once a key has been pressed, the copy is the visitor's until they reset it
        self._copied: tuple[Host, int] | None = None
        self._since_change = GLANCE

    def advance(self, microseconds: int) -> None:
        self._since_change += microseconds
        if self._copied and self._copied[0] is not self._host():  # the whole installation has been reset
            self.choose("Solver")
            self.fast = False
        if not self._touched and not self._loading and self._since_change >= GLANCE:
            self._copy_core()
        if self._loading:
            self._load(self._loading)
        elif self.running and self.fast:
            self._execute(round(FAST_RATE * min(microseconds, LONGEST_FRAME)))
            if not self.running or self._since_change >= GLANCE:
                self._changed()
        elif self.running and self._since_change >= SLOW_STEP:
            self._execute(1)
            self._changed()

    def run(self, fast: bool) -> None:
        self._take_over()
        self.running, self.fast = True, fast

    def stop(self) -> None:
        self._take_over()

    def step(self) -> None:
        self._take_over()
        self._execute(1)

    def toggle_address_stop(self, address: int) -> None:
        running = self.running
        self._take_over()
        self.stop_at, self.running = None if address == self.stop_at else address, running

    def choose(self, routine: str) -> None:
        """Start again, from a fresh copy of core."""
        self.routine, self.trouble = routine, ""
        self.job = self._loading = self._copied = self.stop_at = None
        self.running = self.ended = self.following = self.at_address_stop = self._touched = False
        self.changes += 1
        self._since_change = GLANCE

    def _take_over(self) -> None:
        self._touched, self._loading = True, None
        self.running = self.following = self.at_address_stop = False
        self._changed()

    def _copy_core(self) -> None:
        host = self._host()
        if self._copied == (host, host.steps):
            return
        self._since_change = 0
        with host.look() as qas:
            if qas is None and host.local:
                return
            following = qas is not None and self.routine == "Solver" and is_loaded(qas.areas)
            if self.job and host.busy and not following:
                return
            self.following, self._copied = following, (host, host.steps)
            self._loading = partial(ROUTINES[self.routine], qas.memory.copy() if qas else None)

    def _load(self, loading: Callable[[], Steps[Job]]) -> None:
        self._loader.want(loading, loading)
        if not self._loader.busy:
            self.job, self.trouble, self._loading = self._loader.result, self._loader.trouble, None
            self._changed()

    def _execute(self, count: int) -> None:
        if self.job is None or self.ended:
            self.running = False
            return
        processor = self.job.processor
        end = processor.instructions + count
        while processor.instructions < end:
            stop = processor.run(end - processor.instructions, self.stop_at)
            self.ended = stop.reason not in (Reason.LIMIT, Reason.ADDRESS_STOP) and not self.job.serve(stop)
            self.at_address_stop = processor.address == self.stop_at
            if self.ended or self.at_address_stop:
                self.running = False
                return

    def _changed(self) -> None:
        self.changes += 1
        self._since_change = 0
