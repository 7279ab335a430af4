"""A modern aid: records over TCP, for a console and a 360 in different processes.

The caller opens with GREETING. The host's first record is ANSWER, or the reason why it will not take the call.
TCP is already reliable, so records go packed as on the line, but without blocks.
"""

import select
import socket
import time
from contextlib import suppress
from typing import NamedTuple

from emulator import ebcdic
from emulator.dataphone.records import MAX_RECORD, RecordTooLongError, Unpacker, pack

DEFAULT_PORT = 1969
GREETING = ebcdic.encode("SELMA CALLING 1")
ANSWER = ebcdic.encode("QAS ANSWERING 1")
REFUSAL = "ERROR - "
ENDINGS = frozenset(ebcdic.encode(word) for word in ("OK", "FAILED", "CANCELLED"))
LONGEST_COMMAND = 1 << 16
PATIENCE = 10.0
_CHUNK = 1 << 16
# Keep-alive probes find a machine that vanished without hanging up, in about a minute.
_KEEP_ALIVE = (("TCP_KEEPIDLE", 30), ("TCP_KEEPINTVL", 10), ("TCP_KEEPCNT", 3))


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class CallEndedError(Exception):
    """The call failed or is over. The message says why."""


def parse_address(text: str) -> Address:
    """HOST:PORT, HOST, or [IPv6]:PORT."""
    host, colon, port = text.rpartition(":")
    if not colon or text.endswith("]"):
        host, port = text, str(DEFAULT_PORT)
    host = host.strip("[]")
    if not (host and port.isdecimal() and len(port) <= 5 and 0 < int(port) < 65536):
        raise ValueError(f"{text!r} is not an address: write HOST:PORT, such as localhost:{DEFAULT_PORT}")
    return Address(host, int(port))


class Call:
    """One end of a TCP call."""

    def __init__(self, connection: socket.socket, limit: int = MAX_RECORD) -> None:
        self._socket = connection
        self._unpacker = Unpacker(limit)
        self._outgoing = bytearray()
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in _KEEP_ALIVE:
            if hasattr(socket, option):
                connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)

    @property
    def unsent(self) -> int:
        """Bytes that the other end has not yet taken."""
        return len(self._outgoing)

    def send(self, record: bytes) -> None:
        """Queue a record for the next exchange."""
        self._outgoing += pack(record)

    def exchange(self, wait: float, listen: bool = True) -> list[bytes]:
        """Send what can be sent and return the records that have come, waiting at most `wait` seconds."""
        try:
            readable, writable, _ = select.select(
                [self._socket] * listen, [self._socket] * bool(self._outgoing), [self._socket], wait
            )
            if writable:
                del self._outgoing[: self._socket.send(self._outgoing[:_CHUNK])]
            if not readable:
                return []
            data = self._socket.recv(_CHUNK)
            if not data:
                raise CallEndedError("the other end hung up")
            return self._unpacker.feed(data)
        except BlockingIOError:
            return []
        except RecordTooLongError as error:
            raise self.refuse(str(error)) from None
        except OSError as error:
            raise CallEndedError(_reason(error)) from None

    def first_records(self, patience: float = PATIENCE) -> list[bytes]:
        """Wait for the other end to say something."""
        deadline = time.monotonic() + patience
        while (left := deadline - time.monotonic()) > 0:
            if records := self.exchange(left):
                return records
        raise CallEndedError("nothing was said in time")

    def refuse(self, reason: str) -> CallEndedError:
        """Tell the other end why the call is over, if it is listening."""
        self.send(ebcdic.encode(REFUSAL + reason))
        with suppress(CallEndedError):
            self.exchange(0, listen=False)
        return CallEndedError(reason)

    def close(self) -> None:
        self._socket.close()


def dial(address: Address) -> Call:
    try:
        call = Call(socket.create_connection(address, timeout=PATIENCE))
    except (OSError, UnicodeError) as error:
        raise CallEndedError(_reason(error)) from None
    try:
        call.send(GREETING)
        answer = ebcdic.decode(call.first_records()[0])
        if answer.startswith(REFUSAL):
            raise CallEndedError(answer.removeprefix(REFUSAL))
        if answer != ebcdic.decode(ANSWER):
            raise CallEndedError("what answered is not QAS")
    except CallEndedError:
        call.close()
        raise
    return call


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
