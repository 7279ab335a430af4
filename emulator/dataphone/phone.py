"""The whole line, with the switches and lamps that a visitor sees."""

from typing import NamedTuple

from emulator.clock import MILLISECOND, Clock
from emulator.dataphone.line_end import LineEnd
from emulator.dataphone.monitor import TO_CONSOLE, TO_HOST, Monitor
from emulator.dataphone.wire import MAX_NOISE, Wire

# A lamp stays lit this long, so that none can flash three times in a second.
LAMP_HOLD = 350 * MILLISECOND


class Lamps(NamedTuple):
    """As seen from the console."""

    carrier: bool
    send: bool
    receive: bool
    error: bool


class Dataphone:
    def __init__(self, clock: Clock, no_delay: bool = True, seed: int = 0) -> None:
        self._wire = Wire(clock, no_delay, seed)
        self.monitor = Monitor(clock)
        self.console_end = LineEnd(self._wire, self.monitor, incoming=TO_CONSOLE)
        self.host_end = LineEnd(self._wire, self.monitor, incoming=TO_HOST)

    @property
    def no_delay(self) -> bool:
        return self._wire.no_delay

    @no_delay.setter
    def no_delay(self, value: bool) -> None:
        self._wire.no_delay = value

    @property
    def noise(self) -> float:
        """The chance that a bit is flipped or dropped."""
        return self._wire.noise

    @noise.setter
    def noise(self, chance: float) -> None:
        if not 0 <= chance <= MAX_NOISE:
            raise ValueError(f"noise must lie between 0 and {MAX_NOISE}")
        self._wire.noise = chance

    @property
    def connected(self) -> bool:
        return self._wire.connected

    @property
    def idle(self) -> bool:
        """Nothing is on its way, and nothing will be until a machine sends or the call is made again."""
        waiting = self.console_end.backlog or self.host_end.backlog
        return not self.connected or not (waiting or self._wire.speaker)

    @property
    def lamps(self) -> Lamps:
        trouble = self.monitor.last_trouble
        return Lamps(
            carrier=self.connected,
            send=self._wire.spoke_within(self.console_end, LAMP_HOLD),
            receive=self._wire.spoke_within(self.host_end, LAMP_HOLD),
            error=trouble is not None and self._wire.clock.now - trouble < LAMP_HOLD,
        )

    def hang_up(self, why: str = "Hung up. Records wait until the call is made again") -> None:
        if self.connected:
            self._wire.hang_up()
            self.monitor.event(why)

    def dial(self) -> None:
        if not self.connected:
            self.monitor.event("Dialled the 360, and it answered")
            self._wire.dial()

    def restart(self) -> None:
        """The call has reached a QAS that knows nothing of the last one."""
        self._wire.hang_up()
        self.console_end.forget()
        self.host_end.forget()
        self.dial()
        self.console_end.on_restart()
