"""Asking QAS for the answers, with never more than one request on the line."""

from collections.abc import Callable

from emulator.clock import MILLISECOND, Clock
from selma9.exchange.answers import DIGITS, Answers, read_answers
from selma9.exchange.exchanger import FAILED, LOST, Reply
from selma9.exchange.workbench import Workbench
from selma9.network.diagram import Diagram

METHODS = ("auto", "1969", "360")
# An answer that comes sooner than this needs no progress bar and no CANCEL.
_NOTICEABLE = 300 * MILLISECOND


class Solver:
    def __init__(self, bench: Workbench, clock: Clock) -> None:
        self.method = METHODS[0]
        self.answers: Answers | None = None
        self.on_answers: Callable[[], None] = lambda: None
        self._bench = bench
        self._refused: Diagram | None = None
        self._clock = clock
        self._wanted = self._following = self._quietly = self._cancelled = False
        self._asked_at: int | None = None
        self._solved_by = METHODS[0]

    @property
    def busy(self) -> bool:
        return self._wanted or self._asked_at is not None

    @property
    def slow(self) -> bool:
        return self._asked_at is not None and self._clock.now - self._asked_at > _NOTICEABLE

    @property
    def current(self) -> Answers | None:
        """The answers, stale or not, unless they belong to another drawing altogether."""
        return self.answers if self.answers and self.answers.of.sheet == self._bench.diagram.sheet else None

    @property
    def stale(self) -> bool:
        return self.current is not None and not self.current.of.behaves_like(self._bench.diagram)

    @property
    def fresh(self) -> Answers | None:
        return None if self.stale else self.current

    @property
    def refused(self) -> bool:
        """QAS has tried this very network, and has no answer."""
        return self._refused is not None and self._refused.behaves_like(self._bench.diagram)

    @property
    def looks_stale(self) -> bool:
        """Answers that are following a slider are about to be replaced, and should not flicker meanwhile."""
        return self.stale and not (self._following and self.busy and not self.slow)

    def solve(self, following: bool = False, quietly: bool = False) -> None:
        """Ask now, or as soon as the last request has been answered. `quietly` keeps a refusal to itself."""
        self._wanted, self._following, self._quietly = True, following, quietly
        self.ask_if_free()

    def cancel(self) -> None:
        self._wanted, self._cancelled = False, True
        if self._asked_at is not None:
            self._bench.exchanger.send("CANCEL")

    def ask_if_free(self) -> None:
        if not self._wanted or self._asked_at is not None or self._bench.opening:
            return
        self._wanted = self._cancelled = False
        if not self._bench.diagram.elements:
            return
        self._asked_at = self._clock.now
        self._bench.mirror.bring(self._bench.diagram)
        if self.method == self._solved_by and (self.method == METHODS[0] or self.fresh):
            self._ask_for_results()
        else:
            method = self.method
            self._bench.exchanger.send(f"SOLVE METHOD={method}", lambda reply: self._solved(method, reply))

    def _solved(self, method: str, reply: Reply) -> None:
        if reply.ok and not self._bench.opening:
            self._solved_by = method
            self._ask_for_results()
        else:
            self._finish(reply)

    def _ask_for_results(self) -> None:
        self._bench.exchanger.send(f"RESULTS DIGITS={DIGITS} ALL", self._answered)

    def _answered(self, reply: Reply) -> None:
        if reply.ok:
            self.answers = read_answers(reply, self._bench.mirror.held)
        self._finish(reply)
        if reply.ok:
            self.on_answers()

    def _finish(self, reply: Reply) -> None:
        self._asked_at = None
        if reply.ending == LOST:
            # A new QAS has answered the line. The next frame asks it, once it has been sent the drawing.
            self._wanted, self._solved_by = self._wanted or not self._cancelled, METHODS[0]
        self._refused = self._bench.mirror.held if reply.ending == FAILED else None
        if reply.ending == FAILED and not self._wanted and not self._quietly:
            self._bench.on_faults(reply.faults())
        if reply.ok or reply.ending == FAILED:
            self.ask_if_free()
