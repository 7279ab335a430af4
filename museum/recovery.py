"""Keeps unsaved work, so that closing the window, a crash or starting a tour loses nothing."""

import json
import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs

_VERSION = 1


class Work(NamedTuple):
    """SELMA's snapshot, the path of the file that it was opened from, if any, and a few words to know it by."""

    snapshot: str
    path: str = ""
    summary: str = ""


def user_folder() -> Path:
    return platformdirs.user_state_path("selma-qas", appauthor=False) / "unsaved"


class Recovery:
    """The drawing in hand, and earlier ones `on_offer` (latest last). With no folder, nothing outlives the process.

    Each drawing has a file of its own, so that two consoles never write over each other. `failing` is true while
    the drawing in hand cannot be written.
    """

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._key = uuid.uuid4().hex
        self.in_hand: Work | None = None
        self.failing = False
        self.on_offer = _find_work(folder) if folder else {}

    def keep(self, work: Work | None) -> None:
        """Record the drawing in hand, or with None that it has been saved. Once in hand, it is not on offer too."""
        self.in_hand = work
        self.failing = not self._write(self._key, work) and work is not None
        if work is not None and not self.failing:
            for key in [key for key, offered in self.on_offer.items() if offered.snapshot == work.snapshot]:
                del self.on_offer[key]
                self._write(key, None)

    def set_aside(self, work: Work | None) -> None:
        """Put the drawing in hand on offer, if it is unsaved, and start another."""
        self.keep(work)
        if work:
            self.on_offer[self._key] = work
        self._key, self.in_hand = uuid.uuid4().hex, None

    def take(self, displaced: Work | None) -> Work:
        """The latest on offer becomes the drawing in hand, and the one that it displaces goes on offer."""
        key, work = self.on_offer.popitem()
        self.set_aside(displaced)
        # It moves to a file of our own, because the console that drew it may still be running.
        if self._write(self._key, work):
            self._write(key, None)
        return work

    def discard(self) -> None:
        self._write(self.on_offer.popitem()[0], None)

    def _write(self, key: str, work: Work | None) -> bool:
        """Says whether it worked, because a full or read-only disk must not stop the drawing."""
        if self._folder is None:
            return True
        place = self._folder / f"{key}.json"
        try:
            if work is None:
                place.unlink(missing_ok=True)
            else:
                # Not `write_atomically`: waiting for the disk after each edit would stall the window.
                self._folder.mkdir(parents=True, exist_ok=True)
                draft = place.with_suffix(".draft")
                draft.write_text(json.dumps({"version": _VERSION, **work._asdict()}), encoding="utf-8")
                draft.replace(place)
        except OSError:
            return False
        return True


def _find_work(folder: Path) -> dict[str, Work]:
    """A file that cannot be read is left alone."""
    dated = []
    with suppress(OSError):
        for place in folder.glob("*.json"):
            with suppress(OSError, ValueError, KeyError, TypeError):
                kept = json.loads(place.read_text(encoding="utf-8"))
                work = Work(*(str(kept[field]) for field in Work._fields))
                dated.append((place.stat().st_mtime_ns, place.stem, work))
    return {key: work for _, key, work in sorted(dated)}
