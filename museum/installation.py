"""The whole installation with no window: the 339 running SELMA, the line, and the 360 running QAS, on one clock."""

from contextlib import suppress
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
_NAMES_IN_A_SUMMARY = 4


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
        self.threaded = threaded
        self._address = dial
        self._seed = seed
        self._recovery = Recovery(None if kiosk else recovery)
        self._demonstrating = False
        self._power_on(RemoteHost.calling(dial) if dial else None)

    @classmethod
    def for_user(cls, dial: Address | None = None) -> Self:
        """For a window on someone's own computer."""
        return cls(Path.cwd(), threaded=True, dial=dial, recovery=user_folder())

    def _power_on(self, remote: RemoteHost | None) -> None:
        self._files = FolderStore(self._folder) if self._folder else MemoryStore()
        self.host = remote or self._local_host()
        self.clock = Clock()
        self.phone = Dataphone(self.clock, self._no_delay, self._seed)
        self._attachment = Attachment(self.clock, self.phone, self.host)
        self.console = Console339(self.clock)
        self.selma = Selma(self.console, self.phone.console_end, kiosk=self.kiosk)
        self._path = ""
        self._demonstrated: int | None = None
        self._kept = (self.selma.revision, False)
        self._sheet = self.selma.sheet
        self._keep_work_regularly()

    def _local_host(self) -> Host:
        if self.threaded:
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
            name, path_text = self._files.example_name(path.stem), ""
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
        answering = not (isinstance(self.host, RemoteHost) and self.host.lost)
        self.host.close()
        self._power_on(_call_again(self._address, answering) if self._address else None)

    def close(self) -> None:
        self._kept = (-1, False)
        self._keep_work()
        self.host.close()

    def begin_demonstration(self) -> None:
        """Put unsaved work on offer. What is drawn from now on is a tour's work, and is not kept."""
        self._set_work_aside()
        self._demonstrating = True

    def end_demonstration(self) -> None:
        """The drawing becomes the user's at their first edit."""
        self._demonstrating, self._demonstrated = False, self.selma.revision

    @property
    def recovered(self) -> list[Work]:
        """The unsaved work on offer, from an earlier run or from before a tour, with the latest last."""
        return list(self._recovery.on_offer.values())

    @property
    def work_at_risk(self) -> bool:
        """The drawing is unsaved, and its spare copy cannot be written."""
        return self._recovery.failing

    def restore(self) -> None:
        """Go back to the work on offer. Unsaved work on the tube goes on offer in its place."""
        work = self._recovery.take(displaced=self._unsaved_work())
        self._path = work.path
        if work.path:
            self._files.attach(Path(work.path))
        try:
            self.selma.restore(work.snapshot.encode())
        except ValueError as error:
            self._recovery.set_aside(work)
            raise Refusal(f"the unsaved work cannot be read: {error}") from None

    def discard_recovered(self) -> None:
        self._recovery.discard()

    def _unsaved_work(self) -> Work | None:
        selma = self.selma
        if self.kiosk or self._demonstrating or selma.revision == self._demonstrated or not selma.unsaved:
            return None
        names = list(selma.names.values())
        summary = ", ".join(names[:_NAMES_IN_A_SUMMARY]) + "…" * (len(names) > _NAMES_IN_A_SUMMARY)
        return Work(selma.snapshot().decode(), self._path, summary)

    def _set_work_aside(self) -> None:
        self._recovery.set_aside(self._unsaved_work())
        self._kept = (self.selma.revision, self.selma.unsaved)

    def _keep_work(self) -> None:
        if self._sheet != self.selma.sheet:
            self._sheet = self.selma.sheet
            self._recovery.set_aside(self._recovery.in_hand)
        state = (self.selma.revision, self.selma.unsaved)
        if state != self._kept:
            self._kept = state
            self._recovery.keep(self._unsaved_work())

    def _keep_work_regularly(self) -> None:
        self._keep_work()
        self.clock.after(_KEEP_WORK_EVERY, self._keep_work_regularly)


def _call_again(address: Address, answering: bool) -> RemoteHost:
    """A host that is down is left to the attachment, which dials it in the background."""
    if answering:
        with suppress(Refusal):
            return RemoteHost.calling(address)
    return RemoteHost(address)


def _find(path: Path) -> Path:
    """The file or example that `qas solve` would take this name to mean."""
    if str(path) == STANDARD_INPUT:
        raise Refusal("the console cannot read standard input. Name a .qas file or an example")
    open_source(path)
    files = (candidate for candidate in (path, Path(f"{path}.qas")) if candidate.is_file())
    return next(files, EXAMPLES / f"{path.name.lower().removesuffix('.qas')}.qas")
