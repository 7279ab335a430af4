"""One result against one knob, a point at a time. QAS solves altered copies; the drawing stays as it is."""

from collections.abc import Sequence

from selma9.exchange.answers import DIGITS, read_answers
from selma9.exchange.exchanger import FAILED, Reply
from selma9.exchange.workbench import Workbench
from selma9.network.diagram import Diagram, Result
from selma9.network.knobs import Knob


class Sweep:
    """`points` grows as the answers come. A value that QAS refuses gives a point of None."""

    def __init__(self, bench: Workbench, result: Result, knob: Knob, values: Sequence[float]) -> None:
        self.result, self.knob, self.values = result, knob, values
        self.points: list[tuple[float, float | None]] = []
        self.running = True
        self._bench = bench
        self._start = bench.diagram._replace(results=(result,))
        self._ask()

    def stop(self) -> None:
        """Give QAS the drawing back."""
        if self.running:
            self._bench.exchanger.send("CANCEL")
            self._end()

    def _end(self) -> None:
        self.running = False
        self._bench.restore_copy()

    def _ask(self) -> None:
        altered = self.knob.turned(self._start, self.values[len(self.points)])
        self._bench.mirror.bring(altered)
        self._bench.exchanger.send(f"RESULTS DIGITS={DIGITS}", lambda reply: self._answered(altered, reply))

    def _answered(self, altered: Diagram, reply: Reply) -> None:
        if not self.running:
            return
        if not reply.ok and reply.ending != FAILED:
            self._end()
            return
        answered = reply.ok and self._bench.mirror.held.behaves_like(altered)
        value = read_answers(reply, altered).number(self.result) if answered else None
        self.points.append((self.values[len(self.points)], value))
        if len(self.points) < len(self.values) and not self._bench.opening:
            self._ask()
        else:
            self._end()
