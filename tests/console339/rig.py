"""A bare 339, loaded in octal. The tests use none of the console's own encoders or names for bits."""

from console339.console import TICK, Console339
from console339.iots import Iot
from emulator.clock import Clock

START = 0o1000
STOP = "1400"
LARGEST_PAPER = 0o0360


def octal(text):
    return [int(word, 8) for word in text.split()]


def loaded(text, more=None, conditions=0, buttons=0, generator=0, pen=None, at=START):
    """Started, with no time passed. `more` gives words at other addresses."""
    console = Console339(Clock())
    for address, words in {at: text, **(more or {})}.items():
        console.core.write(address, octal(words))
    console.iot(Iot.SPDP, 0o100)
    console.iot(Iot.SIC, conditions)
    console.iot(Iot.SCG, generator)
    console.iot(Iot.LBF, 0o200 | buttons >> 6)
    console.iot(Iot.LBF, 0o300 | buttons & 0o77)
    if pen:
        console.pen.x, console.pen.y, console.pen.down, console.pen.aperture = *pen, True, 2
    console.start(at)
    return console


def tick(console, count=1):
    console.clock.advance(count * TICK)
    return console


def run(text, more=None, **settings):
    """Run the words as far as a halt, or else to a stop put after them."""
    return tick(loaded(f"{text} {STOP}", more, **settings))


def go_to(x, y):
    """Words that put the beam on a point, in the dark."""
    return f"1101 {y:04o} {0o4000 | x:04o}"


def beam(console):
    return console.registers.x, console.registers.y


def settings(console):
    """Pen enable, scale code, mode and intensity, from status word 2."""
    status = console.iot(Iot.RS2)
    return status >> 10 & 1, status >> 6 & 3, status >> 3 & 7, status & 7


def skips(word, **options):
    """The two words after the instruction would set the intensity and the scale."""
    _, scale, _, intensity = settings(run(f"{word} 0017 0700", **options))
    assert (scale, intensity) in ((0, 0), (3, 7))
    return intensity == 0


def interrupts(console):
    """A list that grows by one for each interrupt."""
    seen = []
    console.on_interrupt = lambda: seen.append(console.clock.now)
    return seen
