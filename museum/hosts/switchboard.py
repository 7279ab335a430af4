"""Answers TCP calls, and gives each caller a QAS of its own."""

import logging
import socket
import socketserver
import threading
from pathlib import Path

from emulator.dataphone.tcp import ANSWER, ENDINGS, GREETING, LONGEST_COMMAND, Address, Call, CallEndedError
from qas_core.supervisor import Supervisor
from qas_core.supervisor.stores import FolderStore

DEFAULT_CALLERS = 8
# Past these, the host stops listening to a caller, or working for it, until it has caught up.
_MOST_UNANSWERED = 2000
_MOST_UNSENT = 1 << 20
_GREETING_PATIENCE = 5.0
_IDLE_WAIT = 0.25

log = logging.getLogger(__name__)


class Switchboard(socketserver.ThreadingTCPServer):
    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = 32

    def __init__(self, address: Address, folder: Path, callers: int = DEFAULT_CALLERS, read_only: bool = False) -> None:
        self.address_family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        self._folder = folder
        self._read_only = read_only
        self._callers = callers
        self._lines = threading.BoundedSemaphore(callers)
        # Those who have not yet greeted us hold no line, but their number is limited too.
        self._connections = threading.BoundedSemaphore(callers + self.request_queue_size)
        self._closing = threading.Event()
        super().__init__(address, socketserver.BaseRequestHandler)

    @property
    def address(self) -> Address:
        host, port = self.socket.getsockname()[:2]
        return Address(host, port)

    def server_close(self) -> None:
        self._closing.set()
        super().server_close()

    def verify_request(self, request: object, client_address: object) -> bool:
        return self._connections.acquire(blocking=False)

    def finish_request(self, request: object, client_address: tuple[str, int]) -> None:
        assert isinstance(request, socket.socket)
        caller = Address(*client_address[:2])
        try:
            self._answer(Call(request, LONGEST_COMMAND), caller)
        except (CallEndedError, OSError) as ending:
            log.info("%s: call ended: %s", caller, ending)
        finally:
            self._connections.release()

    def _answer(self, call: Call, caller: Address) -> None:
        greeting, *commands = call.first_records(_GREETING_PATIENCE)
        if greeting != GREETING:
            raise CallEndedError("the caller is not a console or a teletype")
        if not self._lines.acquire(blocking=False):
            raise call.refuse(f"every line is busy (this host takes {self._callers} at once)")
        try:
            log.info("%s: answered", caller)
            call.send(ANSWER)
            self._serve(call, commands)
        finally:
            self._lines.release()

    def _serve(self, call: Call, commands: list[bytes]) -> None:
        supervisor = Supervisor(files=FolderStore(self._folder, read_only=self._read_only))
        unanswered = 0
        while not self._closing.is_set():
            for command in commands:
                supervisor.submit(command)
            unanswered += len(commands)
            working = supervisor.busy and call.unsent < _MOST_UNSENT
            for reply in supervisor.step() if working else ():
                call.send(reply)
                unanswered -= reply in ENDINGS
            commands = call.exchange(0 if working else _IDLE_WAIT, listen=unanswered < _MOST_UNANSWERED)
        raise CallEndedError("the host is closing")
