"""Joins a host to its end of the line."""

from emulator.clock import MILLISECOND, SECOND, Clock
from emulator.dataphone import Dataphone
from museum.hosts.host import Host
from museum.hosts.remote import RemoteHost

_POLL = 4 * MILLISECOND
_WATCH_CALL = 200 * MILLISECOND
_REDIAL = 2 * SECOND


class Attachment:
    """Commands go to the host as they arrive, and its replies are collected while it is busy.

    A TCP call that fails hangs up the line, and is made again until a new QAS answers.
    """

    def __init__(self, clock: Clock, phone: Dataphone, host: Host) -> None:
        self._clock = clock
        self._phone = phone
        self._host = host
        self._polling = False
        self._hung_up = False
        self._next_redial = 0
        phone.host_end.on_record = self._submit
        if isinstance(host, RemoteHost):
            self._watch_call(host)

    def hang_up(self) -> None:
        self._hung_up = True
        self._phone.hang_up()

    def dial(self) -> None:
        self._hung_up = False
        self._next_redial = self._clock.now
        if not (isinstance(self._host, RemoteHost) and self._host.lost):
            self._phone.dial()

    def _submit(self, record: bytes) -> None:
        self._host.submit(record)
        if not self._polling:
            self._polling = True
            self._clock.after(_POLL, self._poll)

    def _poll(self) -> None:
        for reply in self._host.run(_POLL):
            self._phone.host_end.send(reply)
        self._polling = self._host.busy
        if self._polling:
            self._clock.after(_POLL, self._poll)

    def _watch_call(self, host: RemoteHost) -> None:
        self._clock.after(_WATCH_CALL, lambda: self._watch_call(host))
        host.wait(0)
        if not host.lost:
            return
        self._phone.hang_up(f"The call to {host.address} ended: {host.lost}. Dialling again")
        if self._hung_up:
            return
        if host.answered():
            self._phone.restart()
        elif self._clock.now >= self._next_redial:
            self._next_redial = self._clock.now + _REDIAL
            host.redial()
