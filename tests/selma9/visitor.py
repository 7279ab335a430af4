"""Someone at the console of a whole installation, who has only the pen, the keys and their eyes."""

import json
import math
import shutil
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from museum.installation import FRAME, Installation
from qas_core.supervisor.session import Session
from selma9.network.diagram import blank
from selma9.network.replay import replay

CASES = Path(__file__).parent.parent / "cases"


def case_answer(case, kind, of):
    results = json.loads(next(CASES.glob(f"*/{case}.json")).read_text())["results"]
    return next(result["value"] for result in results if (result["kind"], result["of"]) == (kind, of))


def shares_of_waiting(arrivals=0.8, service=1, size=5):
    """M/M/1/K: the chance of each number waiting. One more task may be in service."""
    weights = [(arrivals / service) ** tasks for tasks in range(size + 2)]
    return [weight / sum(weights) for weight in (weights[0] + weights[1], *weights[2:])]


def mean_waiting(arrivals=0.8, service=1, size=5):
    return sum(count * share for count, share in enumerate(shares_of_waiting(arrivals, service, size)))


def to_five_digits(value):
    return pytest.approx(value, rel=1e-4)


class Visitor:
    def __init__(self, folder=None, **options):
        self.installation = Installation(folder, **options)
        self.console, self.selma = self.installation.console, self.installation.selma
        self._scratch = TemporaryDirectory()
        self.taps = 0
        self.patient = True
        self.settle()

    def settle(self):
        self.installation.settle()

    def wait(self, frames):
        for _ in range(frames):
            self.installation.advance(FRAME)

    def _pause(self):
        while self.console.input_waiting:
            self.wait(1)
        self.settle() if self.patient else self.wait(1)

    def find(self, what):
        place = self.selma.locate(what) if isinstance(what, str) else what
        assert place, f"{what} is not on the tube, which shows {self.words()}"
        return place

    def tap(self, *things):
        for thing in things:
            self.console.pen_down(*self.find(thing))
            self.console.pen_up()
            self.taps += 1
            self._pause()

    def drag(self, start, end, steps=4, lift=True):
        (x0, y0), (x1, y1) = self.find(start), self.find(end)
        self.console.pen_down(x0, y0)
        for step in range(1, steps + 1):
            self.wait(1)
            self.console.pen_move(x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps)
        if lift:
            self.console.pen_up()
        self._pause()

    def press(self, *keys):
        for key in keys:
            self.console.type_key(key)
            self._pause()

    def type(self, text):
        self.press(*text)

    def open(self, network):
        """A case is copied first, for SAVE writes to the file that was opened."""
        if case := next(CASES.glob(f"*/{network}.qas"), None) if isinstance(network, str) else None:
            network = Path(shutil.copy(case, self._scratch.name))
        self.installation.open(network)
        self._pause()

    def open_text(self, text):
        path = Path(self._scratch.name, "typed.qas")
        path.write_text(text, encoding="utf-8")
        self.open(path)

    def draw_a_queue(self):
        """Arrivals, a queue, a server and an exit, as they come."""
        self.tap("ARRIVAL", (160, 740), "QUEUE", (380, 750), "SERVER", (600, 730), "EXIT", (820, 740))
        self.tap("arrival1.out", "queue1", "queue1.out", "server1", "server1.out", "exit1")

    def enter(self, text):
        """Use the keypad on the tube."""
        self.tap(*text, "ENTER")

    def solved(self, question):
        self.tap("SOLVE")
        return self.selma.answers[question]

    def blinking(self):
        """The elements under which something blinks."""
        lines = [line for line in self.console.frame.lines() if line.blink]
        places = {name: self.find(name) for name in self.selma.names.values()}
        return {name for name, at in places.items() if any(math.dist(at, line[:2]) < 45 for line in lines)}

    def commands_sent(self):
        return [entry.text for entry in self.installation.phone.monitor.entries if entry.direction == ">"]

    def words(self):
        return [text.string for text in self.selma.texts()]

    def sees(self, words):
        return any(words in string for string in self.words())

    def statements(self, verb):
        return [command for command in self.selma.listing() if command.startswith(verb)]

    def spoilt_text(self):
        """Words that run into each other or off the tube."""
        texts = self.selma.texts()
        clipped = [text for text in texts if min(text.box) < 0 or max(text.box) > 1023]
        return clipped + [(one, other) for one, other in combinations(texts, 2) if one.box.grown(-1).meets(other.box)]

    def network_at_the_360(self):
        with self.installation.host.look() as supervisor:
            records = Session(supervisor).send("LIST")
        return replay(blank(), [record.removeprefix("IS ") for record in records if record.startswith("IS ")])

    def both_ends_agree(self):
        return replay(blank(), self.selma.listing()) == self.network_at_the_360()
