"""A day at the kiosk: random visitors, idle resets and the attract loop, for eight emulated hours.

    python -m benchmarks.soak [--hours H] [--seed N]

Visitors press the real window's buttons and the tube by mouse events. To fit the day into minutes, the window is
painted after each touch and every few seconds, and while nobody is touching it the 339 draws two frames a second.
QAS runs on the emulated clock, so that a seed repeats a day, and takes only four steps a second once a job has lasted.

Any exception ends the run. It exits 1 if QAS reports a fault of its own, if a tour breaks down, or if memory grows.
Caches of a fixed size take many hours to fill, so growth in Python's blocks is judged with them emptied.
"""

import argparse
import gc
import random
import sys
import time
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import pygame

from emulator.clock import SECOND
from museum.exhibit.kiosk import GRACE, IDLE, Attendant
from museum.exhibit.rehearsal import pass_unpainted, stage
from museum.installation import FRAME
from qas_core.supervisor.loop import OWN_FAULT

HOUR = 3600 * SECOND
_LULL = SECOND // 2
_SLOW_STEP = SECOND // 4
_PAINT_EVERY = 10 * SECOND
_ALLOWED_GROWTH = 1.05


class Weight(NamedTuple):
    """Python's live blocks, with the caches and without, and resident memory (0 where the system does not say)."""

    blocks: int
    uncached_blocks: int
    megabytes: float


class Day:
    def __init__(self, seed: int) -> None:
        self.guide = stage(kiosk=True)
        self.window = self.guide.window
        self.attendant = Attendant(self.guide)
        self.now = self.visitors = self.touches = 0
        self.faults: set[str] = set()
        self._chance = random.Random(seed)

    def visit(self) -> None:
        """Someone stays a while, and the kiosk is then left until it has cleared itself."""
        self.visitors += 1
        for _ in range(self._chance.choice([2, 5, 20, 60, 120])):
            self._touch()
            self.wait(int(self._chance.expovariate(1 / 2) * SECOND))
        if self._chance.random() < 0.6:
            self.wait(IDLE + GRACE + self._chance.randrange(90 * SECOND))

    def wait(self, duration: int) -> None:
        for _ in range(duration // _LULL):
            self._pass(_LULL - FRAME, drawing=False)
            self._pass(FRAME)
            host = self.window.installation.host
            host.pace = _SLOW_STEP if host.busy else 0
            if self.now % _PAINT_EVERY < _LULL:
                self.window.draw()

    def _pass(self, duration: int, drawing: bool = True) -> None:
        self.window.console.held = not drawing
        pass_unpainted(self.window, duration)
        self.now += duration
        if self.guide.mishap is not None:
            self.faults.add(str(self.guide.mishap))

    def _touch(self) -> None:
        self.touches += 1
        start = self._aim()
        end = self._aim() if self._chance.random() < 0.15 else start
        events = ((pygame.MOUSEBUTTONDOWN, start), (pygame.MOUSEMOTION, end), (pygame.MOUSEBUTTONUP, end))
        for kind, pixel in events:
            self.window.handle(pygame.event.Event(kind, pos=pixel, button=pygame.BUTTON_LEFT))
            self._pass(2 * FRAME)
        self.window.draw()
        self.faults |= {
            entry.text for entry in self.window.installation.phone.monitor.entries if OWN_FAULT in entry.text
        }

    def _aim(self) -> tuple[int, int]:
        """Mostly at a word on the tube or a button beside it, and sometimes anywhere at all."""
        chance, scene = self._chance, self.window.scene
        tube, words = scene.live_tube, self.window.installation.selma.texts()
        buttons = [pane.place_of(tap).center for pane in scene.live_panes for tap in pane.taps]
        aim = chance.random()
        if aim < 0.5 and tube is not None and words:
            word = chance.choice(words)
            x, y = tube.to_pixel(word.x + 10, word.y + 5)
            return round(x), round(y)
        if aim < 0.8 and buttons:
            return chance.choice(buttons)
        width, height = self.window.surface.get_size()
        return chance.randrange(width), chance.randrange(height)

    def weigh(self) -> Weight:
        """On a clean machine."""
        self.attendant.reset()
        self.guide.start_drawing()
        self.wait(SECOND)
        self.window.draw()
        gc.collect()
        status = Path("/proc/self/status")
        words = status.read_text().split() if status.exists() else []
        megabytes = int(words[words.index("VmRSS:") + 1]) / 1024 if words else 0
        blocks = sys.getallocatedblocks()
        _empty_bounded_caches()
        return Weight(blocks, sys.getallocatedblocks(), megabytes)


def _empty_bounded_caches() -> None:
    cached_function = type(lru_cache(len))
    for thing in gc.get_objects():
        if type(thing) is cached_function and thing.cache_info().maxsize is not None:
            thing.cache_clear()
    gc.collect()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--hours", type=int, default=8)
    parser.add_argument("--seed", type=int, default=1969)
    arguments = parser.parse_args()
    if arguments.hours < 2:
        parser.error("it takes two hours to see whether memory grows")
    day, weights = Day(arguments.seed), []
    print("hour  visitors  touches  resets  live blocks  less caches  resident MB  CPU s")
    for hour in range(1, arguments.hours + 1):
        while day.now < hour * HOUR:
            day.visit()
        blocks, uncached_blocks, megabytes = day.weigh()
        weights.append((uncached_blocks, megabytes))
        counts = f"{hour:4}{day.visitors:10}{day.touches:9}{day.attendant.resets:8}"
        print(f"{counts}{blocks:13,}{uncached_blocks:13,}{megabytes:13.0f}{time.process_time():7.0f}", flush=True)
    # Libraries load during the first half, and resident memory wanders with the last visitor's work.
    early, late = map(max, zip(*weights[: len(weights) // 2], strict=True)), weights[-1]
    growth = [after / before if before else 1 for before, after in zip(early, late, strict=True)]
    print(f"No exception. The end over the first half's most: blocks {growth[0]:.3f}, resident {growth[1]:.3f}.")
    met = not day.faults and max(growth) <= _ALLOWED_GROWTH
    print(
        *sorted(day.faults),
        f"Target (no fault, growth at most {_ALLOWED_GROWTH}): {'met' if met else 'NOT met'}",
        sep="\n",
    )
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
