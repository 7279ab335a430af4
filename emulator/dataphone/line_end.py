"""One machine's end of the line. It delivers each record once and in order, whatever happens on the wire.

An end sends one block and waits. Every block, with data or without, carries the number of the block that its sender
expects next: that acknowledges a block, or asks for it again. Numbers alternate, so a repeat is seen for what it is.
"""

from collections import deque
from collections.abc import Callable

from emulator.clock import MILLISECOND, SECOND
from emulator.dataphone.blocks import SYNC, Block, frame, unframe
from emulator.dataphone.monitor import Monitor
from emulator.dataphone.records import MAX_RECORD, RecordTooLongError, Unpacker, pack
from emulator.dataphone.wire import Wire

LONGEST_BLOCK = 480
SHORTEST_BLOCK = 15
TIME_OUT = SECOND
_TIME_OUT_WITH_NO_DELAY = 10 * MILLISECOND


class LineEnd:
    """The owner sets `on_record`, and `on_restart` to learn that the far machine has forgotten everything."""

    def __init__(self, wire: Wire, monitor: Monitor, incoming: str) -> None:
        self.on_record: Callable[[bytes], None] = lambda record: None
        self.on_restart: Callable[[], None] = lambda: None
        self._wire = wire
        self._monitor = monitor
        self._incoming = incoming
        self._transmissions = 0
        self.forget()
        wire.attach(self)

    def forget(self) -> None:
        """Drop all that is waiting, and start counting blocks afresh."""
        self._outgoing = bytearray()
        self._record_ends: deque[int] = deque()
        self._acknowledged = 0
        self._unpacker = Unpacker()
        self._number = self._expected = 0
        self._block_length = LONGEST_BLOCK
        self._in_doubt = 0
        self._awaiting_reply = self._owes_reply = self._heard_damage = False

    @property
    def connected(self) -> bool:
        return self._wire.connected

    @property
    def backlog(self) -> int:
        """How many records the other end has yet to acknowledge."""
        return len(self._record_ends)

    def send(self, record: bytes) -> None:
        if len(record) > MAX_RECORD:
            raise RecordTooLongError(MAX_RECORD)
        self._outgoing += pack(record)
        self._record_ends.append(self._acknowledged + len(self._outgoing))
        self.line_free()

    def line_free(self) -> None:
        if self._owes_reply or (self._outgoing and not self._awaiting_reply):
            self._wire.seize(self)

    def speak(self) -> bytes:
        self._transmissions += 1
        self._owes_reply = False
        if self._heard_damage or not self._outgoing:
            # Asking again carries no data, so that it gets through where a long block cannot.
            self._heard_damage = False
            return frame(Block(self._number, self._expected))
        # The other end may already hold a block that is in doubt, so that one must be repeated exactly.
        self._in_doubt = self._in_doubt or min(len(self._outgoing), self._block_length)
        self._awaiting_reply = True
        self._start_timer()
        return frame(Block(self._number, self._expected, bytes(self._outgoing[: self._in_doubt])))

    def hear(self, signal: bytes) -> None:
        if not signal.startswith(SYNC):
            return  # A data set that never found the beat has heard nothing.
        self._awaiting_reply = False
        block = unframe(signal)
        if block is None:
            self._monitor.trouble("A block failed its check, and is asked for again", signal)
            self._owes_reply = self._heard_damage = True
            return
        if self._in_doubt:
            self._learn_fate(arrived=block.expected != self._number)
        if block.data:
            self._owes_reply = True
            if block.number == self._expected:
                self._accept(block.data)

    def _learn_fate(self, arrived: bool) -> None:
        """Blocks shrink while they fail and grow while they pass, so that a bad line is slow but never stuck."""
        if arrived:
            del self._outgoing[: self._in_doubt]
            self._acknowledged += self._in_doubt
            while self._record_ends and self._record_ends[0] <= self._acknowledged:
                self._record_ends.popleft()
            self._number ^= 1
            self._block_length = min(LONGEST_BLOCK, self._block_length * 3 // 2)
        else:
            self._block_length = max(SHORTEST_BLOCK, self._in_doubt // 2)
        self._in_doubt = 0

    def _accept(self, data: bytes) -> None:
        self._expected ^= 1
        for record in self._unpacker.feed(data):
            self._monitor.record(self._incoming, record)
            self.on_record(record)

    def _start_timer(self) -> None:
        transmission = self._transmissions
        period = _TIME_OUT_WITH_NO_DELAY if self._wire.no_delay else TIME_OUT

        def check() -> None:
            if transmission != self._transmissions or not self._awaiting_reply:
                return
            if self._wire.speaker is not None:
                self._wire.clock.after(period, check)
                return
            self._awaiting_reply = False
            if self.connected:
                self._monitor.trouble("No reply came, so the block goes again")
            self.line_free()

        self._wire.clock.after(period, check)
