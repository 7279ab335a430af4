"""The whole installation with no window: the 339 running SELMA, the line, and the 360 running QAS, on one clock."""

from itertools import count
from pathlib import Path
from typing import Self

from console339.console import Console339
from emulator.clock import MILLISECOND, SECOND, Clock
from emulator.dataphone import Dataphone
from emulator.dataphone.tcp import Address
from museum.hosts.attachment import Attachment
from museum.hosts.host import Host
from museum.hosts.local import STEP_TIME, InlineHost, ThreadedHost
from museum.hosts.remote import RemoteHost
from museum.recovery import Recovery, Work, user_folder
from qas_core.documentation.files import EXAMPLES, STANDARD_INPUT, open_source
from qas_core.errors import Refusal
from qas_core.supervisor import Supervisor
from qas_core.supervisor.stores import FolderStore, MemoryStore
from selma9.selma import Selma

FRAME = SECOND // 60 + 1
_KEEP_WORK_EVERY = 500 * MILLISECOND


class Installation:
    """QAS runs on the emulated clock, so that the same input gives the same run, unless `threaded` or `dial` is given.

    QAS keeps its files in `folder`, and unsaved work is kept in `recovery`; either stays in memory if None. A `kiosk`
    has no OPEN or SAVE and keeps no work.
    """

    def __init__(
        self,
        folder: Path | None = None,
        *,
        no_delay: bool = True,
        threaded: bool = False,
        dial: Address | None = None,
        recovery: Path | None = None,
        kiosk: bool = False,
        seed: int = 0,
    ) -> None:
        self.kiosk = kiosk
        self._folder = folder
        self._no_delay = no_delay
        self._threaded = threaded
        self._address = dial
        self._seed = seed
        self._recovery = Recovery(None if kiosk else recovery)
        self._power_on()

    @classmethod
    def for_user(cls, dial: Address | None = None) -> Self:
        """For a window on someone's own computer."""
        return cls(Path.cwd(), threaded=True, dial=dial, recovery=user_folder())

    def _power_on(self) -> None:
        self._files = FolderStore(self._folder) if self._folder else MemoryStore()
        self.host = self._new_host()
        self.clock = Clock()
        self.phone = Dataphone(self.clock, self._no_delay, self._seed)
        self._attachment = Attachment(self.clock, self.phone, self.host)
        self.console = Console339(self.clock)
        self.selma = Selma(self.console, self.phone.console_end, kiosk=self.kiosk)
        self._path = ""
        self._kept = (self.selma.revision, False)
        self._keep_work_regularly()

    def _new_host(self) -> Host:
        if self._address:
            return RemoteHost(self._address)
        if self._threaded:
            return ThreadedHost(Supervisor(files=self._files))
        # QAS's own stopwatch decides when it reports progress, and must not let real time into the run.
        return InlineHost(Supervisor(files=self._files, timer=count(0, STEP_TIME / SECOND).__next__))

    def advance(self, microseconds: int) -> None:
        self.clock.advance(microseconds)

    @property
    def busy(self) -> bool:
        """The line or QAS has work in hand."""
        return self.host.busy or not self.phone.idle

    def settle(self, limit: int = 3600 * SECOND) -> None:
        """Run until the input has been taken, the line and QAS are quiet, and the tube shows the outcome."""
        end, quiet_frames = self.clock.now + limit, 0
        while quiet_frames < 2:
            if self.clock.now > end:
                raise TimeoutError(f"the installation is still busy after {limit // SECOND} emulated seconds")
            if self.host.busy:
                self.host.wait(FRAME / SECOND)
            self.advance(FRAME)
            quiet_frames = 0 if self.busy or self.console.input_waiting else quiet_frames + 1

    def open(self, network: str | Path) -> None:
        """Open a file or an example. When the 360 is elsewhere, `network` names one of its files."""
        path = Path(network)
        if not self.host.local:
            name, path_text = path.stem if path.parent == EXAMPLES else str(network), ""
        elif (path := _find(path)).parent == EXAMPLES:
            name, path_text = path.stem, ""
        else:
            name, path_text = self._files.attach(path), str(path.resolve())
        self._set_work_aside()
        self._path = path_text
        self.selma.open(name)

    def hang_up(self) -> None:
        self._attachment.hang_up()

    def dial(self) -> None:
        self._attachment.dial()

    def reset(self) -> None:
        """A clean machine, made of new parts. Unsaved work goes on offer."""
        self._set_work_aside()
        self.host.close()
        self._power_on()

    def close(self) -> None:
        self._kept = (-1, False)
        self._keep_work()
        self.host.close()

    @property
    def recovered(self) -> bool:
        """Unsaved work is on offer, from an earlier run or from before a tour."""
        return bool(self._recovery.on_offer)

    def restore(self) -> None:
        """Go back to the work on offer. Unsaved work on the tube goes on offer in its place."""
        work = self._recovery.take(displaced=self._unsaved_work())
        self._path = work.path
        if work.path:
            self._files.attach(Path(work.path))
        try:
            self.selma.restore(work.snapshot.encode())
        except ValueError as error:
            raise Refusal(f"the unsaved work cannot be read: {error}") from None

    def discard_recovered(self) -> None:
        self._recovery.discard()

    def _unsaved_work(self) -> Work | None:
        return Work(self.selma.snapshot().decode(), self._path) if self.selma.unsaved and not self.kiosk else None

    def _set_work_aside(self) -> None:
        self._recovery.set_aside(self._unsaved_work())
        self._kept = (self.selma.revision, self.selma.unsaved)

    def _keep_work(self) -> None:
        state = (self.selma.revision, self.selma.unsaved)
        if state != self._kept:
            self._kept = state
            self._recovery.keep(self._unsaved_work())

    def _keep_work_regularly(self) -> None:
        self._keep_work()
        self.clock.after(_KEEP_WORK_EVERY, self._keep_work_regularly)


def _find(path: Path) -> Path:
    """The file or example that `qas solve` would take this name to mean."""
    if str(path) == STANDARD_INPUT:
        raise Refusal("the console cannot read standard input. Name a .qas file or an example")
    open_source(path)
    files = (candidate for candidate in (path, Path(f"{path}.qas")) if candidate.is_file())
    return next(files, EXAMPLES / f"{path.name.lower().removesuffix('.qas')}.qas")
