"""The telephone line between the 339 and the 360: two 201A data sets, and the protocol that makes them reliable."""

from emulator.dataphone.line_end import LineEnd
from emulator.dataphone.monitor import Entry, Monitor
from emulator.dataphone.phone import Dataphone, Lamps
from emulator.dataphone.records import MAX_RECORD
from emulator.dataphone.wire import NOISE_LEVELS

__all__ = ["MAX_RECORD", "NOISE_LEVELS", "Dataphone", "Entry", "Lamps", "LineEnd", "Monitor"]
