"""A simulated run, fetched ahead in batches and played at the user's speed. It is a modern aid."""

from collections import Counter, defaultdict, deque
from typing import NamedTuple

from selma9.exchange.exchanger import FAILED, Reply
from selma9.exchange.workbench import Workbench

# A task takes this many seconds over an arrow at the slowest speed.
_CROSSING = 0.6
_QUICKEST_CROSSING = 0.15
_MOST_FLIGHTS = 40
_SECONDS_AHEAD = 3
_SMALLEST_BATCH, _LARGEST_BATCH = 12, 400
_EVENTS_A_SECOND = 1.2


class Step(NamedTuple):
    """One autoevent. A move to None is a task lost."""

    delay: float
    moves: list[tuple[int, int | None]]
    states: dict[int, int]


class Flight(NamedTuple):
    """A task on its way, between two times on the viewer's watch."""

    giver: int
    taker: int | None
    leaves: float
    lands: float


class Playback:
    """`time` is the network's own, and `watch` the viewer's, in seconds."""

    def __init__(self, bench: Workbench, seed: int = 1) -> None:
        self.speed = 1
        self._seed = seed
        self.time = self.watch = 0.0
        self.flights: list[Flight] = []
        self.jammed = self.failed = self.starved = False
        self._bench = bench
        self._states: dict[int, int] = {}
        self._steps: deque[Step] = deque()
        self._token = ""
        self._asking = self._ended = False
        self._waited = 0.0
        self._mean_delay = 0.0
        self.measure_afresh()

    def another(self) -> "Playback":
        """A run from the start, at the same speed, with other luck."""
        playback = Playback(self._bench, self._seed + 1)
        playback.speed = self.speed
        return playback

    def measure_afresh(self) -> None:
        self.measured_from = self.time
        self._since: dict[int, float] = {}
        self._time_in: dict[int, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))

    def take_new_values(self) -> None:
        """The rates have changed. What was fetched under the old ones is hurried through, and not measured."""
        while self._steps:
            self._states |= self._steps.popleft().states
        self._ended = self.jammed = False
        self.measure_afresh()

    def advance(self, seconds: float) -> None:
        self.watch += seconds
        self.flights = [flight for flight in self.flights if flight.lands > self.watch]
        left = seconds * self.speed * _EVENTS_A_SECOND * self._mean_delay
        while self._steps and self._steps[0].delay - self._waited <= left:
            step = self._steps.popleft()
            passed = max(step.delay - self._waited, 0)
            left, self.time, self._waited = left - passed, self.time + passed, 0
            self._play(step)
        if self._steps:
            self.time += left
            self._waited += left
        self.jammed = self._ended and not self._steps
        self.starved = not self._steps and not self._ended
        self._fetch_ahead()

    def shown_states(self) -> dict[int, int]:
        """A task counts where the viewer sees it: not before it lands, and until it leaves."""
        shown = Counter(self._states)
        for flight in self.flights:
            if flight.leaves > self.watch:
                shown[flight.giver] += 1
            if flight.taker is not None:
                shown[flight.taker] -= 1
        return {number: count for number, count in shown.items() if count > 0}

    def state(self, element: int) -> int:
        return self._states.get(element, 0)

    def histogram(self, element: int) -> tuple[float, ...]:
        """The share of the time measured that the element has spent in each state."""
        times = Counter({self.state(element): self.time - self._since.get(element, self.measured_from)})
        times.update(self._time_in[element])
        total = self.time - self.measured_from
        return tuple(times[state] / total for state in range(max(times) + 1)) if total else ()

    def _play(self, step: Step) -> None:
        for element, state in step.states.items():
            self._time_in[element][self.state(element)] += self.time - self._since.get(element, self.measured_from)
            self._since[element] = self.time
            self._states[element] = state
        if len(self.flights) + len(step.moves) > _MOST_FLIGHTS:
            return
        crossing = max(_CROSSING / self.speed**0.5, _QUICKEST_CROSSING)
        landed: dict[int | None, float] = {}
        for giver, taker in step.moves:
            leaves = landed.get(giver, self.watch)
            landed[taker] = leaves + crossing
            self.flights.append(Flight(giver, taker, leaves, leaves + crossing))

    def _fetch_ahead(self) -> None:
        batch = min(max(round(self.speed * _EVENTS_A_SECOND * _SECONDS_AHEAD), _SMALLEST_BATCH), _LARGEST_BATCH)
        if self._asking or self._ended or self.failed or len(self._steps) > batch or self._bench.opening:
            return
        self._asking = True
        self._bench.restore_copy()
        resume = f"FROM={self._token}" if self._token else f"SEED={self._seed}"
        self._bench.exchanger.send(f"RUN {batch} {resume}", lambda reply: self._fetched(batch, reply))

    def _fetched(self, batch: int, reply: Reply) -> None:
        self._asking = False
        if reply.ending == FAILED and self._token:
            # The network has changed shape under the run, which must begin again.
            self._token, self._states = "", {}
            self.take_new_values()
        elif reply.ending == FAILED:
            self.failed = True
            self._bench.on_faults(reply.faults())
        elif reply.ok:
            steps = [_read_step(record) for record in reply.all("STEP")]
            self._steps += steps
            self._token = "".join(reply.all("AT"))
            self._ended = len(steps) < batch
            if delays := [step.delay for step in steps if step.delay]:
                # The pace follows the network slowly, so that bursts and lulls still look like what they are.
                mean = sum(delays) / len(delays)
                self._mean_delay += (mean - self._mean_delay) * (0.3 if self._mean_delay else 1)


def _read_step(record: str) -> Step:
    happening, _, changes = record.partition(":")
    delay, _, *moves = happening.split()
    pairs = (move.split(">") for move in moves)
    states = (change.split("=") for change in changes.split())
    return Step(
        float(delay),
        [(int(giver), int(taker) if taker.isdecimal() else None) for giver, taker in pairs if giver.isdecimal()],
        {int(element): int(state) for element, state in states},
    )
