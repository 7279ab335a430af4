"""QAS in another process, called over TCP."""

import threading
from concurrent.futures import Future
from typing import Self

from emulator.dataphone.tcp import ENDINGS, Address, Call, CallEndedError, dial
from museum.hosts.host import Host
from qas_core.errors import Refusal


class RemoteHost(Host):
    """`lost` says why the call ended, and is empty while it stands. It starts with no call: see `calling`."""

    local = False

    def __init__(self, address: Address) -> None:
        super().__init__()
        self.address = address
        self.lost = "no answer"
        self._call: Call | None = None
        self._unanswered = 0
        self._replies: list[bytes] = []
        self._dialling: Future[Call] | None = None

    @classmethod
    def calling(cls, address: Address) -> Self:
        """Make the first call, and refuse if nobody answers."""
        host = cls(address)
        try:
            host._call, host.lost = dial(address), ""
        except CallEndedError as error:
            raise Refusal(f"cannot call {address}: {error}. Is `qas host` running there?") from None
        return host

    @property
    def busy(self) -> bool:
        return self._unanswered > 0 or bool(self._replies)

    def submit(self, record: bytes) -> None:
        if self._call is not None:
            self._unanswered += 1
            self._call.send(record)

    def run(self, duration: int) -> list[bytes]:
        self.wait(0)
        replies, self._replies = self._replies, []
        return replies

    def wait(self, seconds: float) -> None:
        if self._call is None:
            return
        try:
            records = self._call.exchange(seconds)
        except CallEndedError as error:
            self.close()
            self.lost, self._unanswered = str(error), 0
            return
        self._replies += records
        self._unanswered -= sum(record in ENDINGS for record in records)

    def close(self) -> None:
        if self._call is not None:
            self._call.close()
        self._call, self.lost = None, "hung up"

    def redial(self) -> None:
        """Start calling again, in the background because a call can take seconds to fail."""
        if self._dialling is None:
            self._dialling = Future()
            threading.Thread(target=self._dial, args=[self._dialling], name="dialling", daemon=True).start()

    def answered(self) -> bool:
        """True once, when a new QAS has taken the call."""
        if self._dialling is None or not self._dialling.done():
            return False
        attempt, self._dialling = self._dialling, None
        if attempt.exception() is not None:
            return False
        self._call, self.lost, self._replies = attempt.result(), "", []
        return True

    def _dial(self, attempt: Future[Call]) -> None:
        try:
            attempt.set_result(dial(self.address))
        except CallEndedError as error:
            attempt.set_exception(error)
