"""Keeps a program running: starts it again when it ends, or when its heart stops.

The program beats by writing to its standard output. What it writes to standard error goes to a log, never the screen.
"""

import os
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

SILENCE = 30.0
_LARGEST_LOG = 1_000_000
_FIRST_PAUSE = 0.1
_LONGEST_PAUSE = 30.0
_HEALTHY_RUN = 60.0


class Watchdog:
    def __init__(self, command: Sequence[str], log: Path, silence: float = SILENCE) -> None:
        self._command = command
        self._log = log
        self._silence = silence
        self._stopping = False
        self._last_beat = 0.0

    def stop(self) -> None:
        """Safe in a signal handler or on another thread."""
        self._stopping = True

    def run(self) -> None:
        pause = _FIRST_PAUSE
        while not self._stopping:
            started = time.monotonic()
            with self._open_log() as log:
                ending = self._run_once(log)
                with suppress(OSError):
                    log.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} the kiosk {ending}\n".encode())
            # A program that fails at once, again and again, must not take the whole computer with it.
            pause = _FIRST_PAUSE if time.monotonic() - started > _HEALTHY_RUN else min(2 * pause, _LONGEST_PAUSE)
            resume = time.monotonic() + pause
            while time.monotonic() < resume and not self._stopping:
                time.sleep(_FIRST_PAUSE)

    def _open_log(self) -> IO[bytes]:
        """A log that cannot be written must not close the exhibit."""
        try:
            if self._log.exists() and self._log.stat().st_size > _LARGEST_LOG:
                self._log.replace(self._log.with_name(f"{self._log.name}.old"))
            return self._log.open("ab", buffering=0)
        except OSError:
            return Path(os.devnull).open("wb")

    def _run_once(self, log: IO[bytes]) -> str:
        with subprocess.Popen(
            self._command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log, bufsize=0
        ) as child:
            self._last_beat = time.monotonic()
            listener = threading.Thread(target=self._listen, args=[child.stdout], daemon=True)
            listener.start()
            try:
                while child.poll() is None and not self._stopping:
                    if time.monotonic() - self._last_beat > self._silence:
                        return f"gave no sign of life for {self._silence:g} s, and is started again"
                    time.sleep(_FIRST_PAUSE)
            finally:
                child.kill()
                listener.join(1)
        return "was stopped" if self._stopping else f"ended with status {child.returncode}, and is started again"

    def _listen(self, heartbeat: IO[bytes]) -> None:
        while heartbeat.read(1):
            self._last_beat = time.monotonic()
