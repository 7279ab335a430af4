"""A simulated run, fetched a little ahead in batches and played at the user's speed."""

from collections import Counter, defaultdict, deque
from functools import partial
from typing import NamedTuple

from selma9.exchange.exchanger import FAILED, Reply
from selma9.exchange.workbench import Workbench
from selma9.run.traffic import Move, Traffic

# In the simplest network, this luck soon fills the queue and turns a task away.
FIRST_SEED = 19
SPEEDS = (1, 2, 4, 10, 30, 100, 300)
# Faster than this no eye follows one task. The symbols then show what they hold every so often, and so never flash.
_FASTEST_FOLLOWED, _BETWEEN_GLIMPSES = 4, 0.25
# Seconds that a task takes over an arrow, at the slowest speed and at the least.
_CROSSING, _QUICKEST_CROSSING = 0.45, 0.2
# At the slowest speed: autoevents a second for each element that has any, the longest lull, and the time that the
# measured bars take to reach their full height.
_EVENTS_A_SECOND, _LONGEST_LULL, _FILLING = 0.6, 5, 20
_FIRST_BATCH, _SMALLEST_BATCH, _LARGEST_BATCH = 12, 2, 600
_STEPS_REMEMBERED = 300
_UNTIMED = ("queue", "source", "exit")


class Step(NamedTuple):
    """One autoevent: the time since the last, the tasks that it moves, and the states that change."""

    delay: float
    moves: list[Move]
    states: dict[int, int]


class Glimpse(NamedTuple):
    """What the symbols show, by element: the tasks in each, those that it has lost, and its state."""

    tasks: Counter[int]
    lost: Counter[int]
    states: Counter[int]


class Playback:
    """`time` is the network's own. A run is `starved` while the line cannot keep up with it."""

    def __init__(self, bench: Workbench, speed: int = 1, seed: int = FIRST_SEED) -> None:
        self.speed = speed
        self.time = 0.0
        self.traffic = Traffic()
        self.glimpse = Glimpse(Counter(), Counter(), Counter())
        self.jammed = self.failed = self.starved = False
        self._bench, self._seed = bench, seed
        self._timed = max(sum(each.type not in _UNTIMED for each in bench.diagram.elements.values()), 2)
        self._states: dict[int, int] = {}
        self._steps: deque[Step] = deque()
        self._token = ""
        self._asking = self._ended = False
        self._waited = self._mean_delay = self._round_trip = self._glimpsed_at = 0.0
        self._steps_seen = self._edition = 0
        self._measure_afresh()

    @property
    def followable(self) -> bool:
        return self.speed <= _FASTEST_FOLLOWED

    def another(self) -> "Playback":
        """A run from the start, at the same speed, with other luck."""
        return Playback(self._bench, self.speed, self._seed + 1)

    def take_new_values(self) -> None:
        """The rates have changed. What was fetched under the old ones happens at once, and so is not measured."""
        self._hurry()
        self._edition += 1
        self._ended = self.jammed = False

    def advance(self, seconds: float) -> None:
        self.traffic.advance(seconds)
        lull = self._steps[0].delay if self._steps else 0
        left = seconds * self.speed * max(self._pace, lull / _LONGEST_LULL)
        while self._steps and self._steps[0].delay - self._waited <= left:
            step = self._steps.popleft()
            passed = max(step.delay - self._waited, 0)
            left, self.time, self._waited = left - passed, self.time + passed, 0
            self._play(step)
        if self._steps:
            self.time += left
            self._waited += left
        traffic = self.traffic
        if self.followable or traffic.watch - self._glimpsed_at >= _BETWEEN_GLIMPSES:
            self._glimpsed_at = traffic.watch
            self.glimpse = Glimpse(traffic.shown(), traffic.shown_lost(), Counter(self._states))
        self.jammed = self._ended and not self._steps
        self.starved = not self._steps and not self._ended and self._round_trip > 0.3
        self._fetch_ahead()

    def state(self, element: int) -> int:
        return self._states.get(element, 0)

    def histogram(self, element: int) -> tuple[float, ...]:
        """The share of the time measured that the element has spent in each state."""
        times = Counter({self.state(element): self.time - self._since.get(element, self._measured_from)})
        times.update(self._time_in[element])
        total = self.time - self._measured_from
        return tuple(times[state] / total for state in range(max(times) + 1)) if total else ()

    @property
    def filled(self) -> float:
        """Rises from 0 to 1 in the first moments, when the histogram would be one bar far too tall."""
        return min((self.time - self._measured_from) / (self._pace * _FILLING), 1) if self._pace else 0

    @property
    def _pace(self) -> float:
        """The network's time that passes in a second, at the slowest speed."""
        return _EVENTS_A_SECOND * self._timed * self._mean_delay

    def _hurry(self) -> None:
        self.time += max(sum(step.delay for step in self._steps) - self._waited, 0)
        self._steps, self._waited = deque(step._replace(delay=0) for step in self._steps), 0
        self._measure_afresh()

    def _measure_afresh(self) -> None:
        self._measured_from = self.time
        self._since: dict[int, float] = {}
        self._time_in: dict[int, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))

    def _play(self, step: Step) -> None:
        self.traffic.move(step.moves, max(_CROSSING / self.speed**0.75, _QUICKEST_CROSSING), self.followable)
        elements = self._bench.diagram.elements
        for number, state in step.states.items():
            self._time_in[number][self.state(number)] += self.time - self._since.get(number, self._measured_from)
            self._since[number] = self.time
            self._states[number] = state
        for number in {*step.states, *(number for move in step.moves for number in move if number)} & elements.keys():
            if elements[number].type in ("queue", "pool"):
                self.traffic.hold(number, self.state(number))
            elif elements[number].type == "server":
                self.traffic.hold(number, min(self.state(number), 1))

    def _fetch_ahead(self) -> None:
        """No further than the line needs, so that a new rate soon shows. Each request costs more in a large network."""
        ahead = min(max(self._timed / 15, 0.5), 1)
        needed = _EVENTS_A_SECOND * self._timed * self.speed * (ahead + 2 * min(self._round_trip, 2))
        batch = min(max(round(needed), _SMALLEST_BATCH if self._token else _FIRST_BATCH), _LARGEST_BATCH)
        if self._asking or self._ended or self.failed or len(self._steps) > batch or self._bench.opening:
            return
        self._asking = True
        self._bench.restore_copy()
        resume = f"FROM={self._token}" if self._token else f"SEED={self._seed}"
        then = partial(self._fetched, batch, self._edition, self.traffic.watch)
        self._bench.exchanger.send(f"RUN {batch} {resume}", then)

    def _fetched(self, batch: int, edition: int, asked_at: float, reply: Reply) -> None:
        self._asking, self._round_trip = False, self.traffic.watch - asked_at
        if reply.ending == FAILED and self._token:
            # The network has changed shape under the run, which must begin again.
            self._token = ""
            self.take_new_values()
        elif reply.ending == FAILED:
            self.failed = True
            self._bench.on_faults(reply.faults())
        elif reply.ok:
            steps = [_read_step(record) for record in reply.all("STEP")]
            current = edition == self._edition
            self._steps += steps
            if not current:
                self._hurry()
            self._token = "".join(reply.all("AT"))
            self._ended = current and len(steps) < batch
            # The pace follows the network slowly, so that bursts and lulls still look like what they are.
            for delay in filter(None, (step.delay for step in steps)):
                self._steps_seen = min(self._steps_seen + 1, _STEPS_REMEMBERED)
                self._mean_delay += (delay - self._mean_delay) / self._steps_seen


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
