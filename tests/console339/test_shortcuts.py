"""Repeating what a subroutine did before must be the same as stepping it, whatever the words."""

import random

import pytest

from console339 import refresh
from console339.console import Console339
from console339.iots import Iot
from console339.trace import trace
from emulator.clock import Clock
from tests.console339.rig import go_to, loaded, octal, tick

SUBROUTINES = 6


def address_of(number):
    return 0o1000 + 0o200 * number


def random_routine(rng, number):
    """Mostly sensible words, calling only later routines."""
    words = []
    for _ in range(rng.randrange(2, 9)):
        word, small = rng.getrandbits(12), rng.getrandbits(12) & 0o6077
        callee = rng.randrange(number + 1, SUBROUTINES + 1)
        call = [0o2010 | word & 0o760 * (rng.random() < 0.3), address_of(callee)] * (callee < SUBROUTINES)
        common = [call, call, call, [0o1121, small, rng.getrandbits(12) & 0o2077 | 0o4000], [0o1141, word | 0o40]]
        rare = [
            [word & 0o777],
            [0o1101, word, rng.getrandbits(12) | 0o4000],
            [0o1111, word & 0o7747 | 0o1000],
            [0o1131, small, 0o4003],
            [0o1161, word | 0o4000],
            [0o1000 | word & 0o206],
            [0o6300 | word & 0o77],
            [0o6200 | word & 0o77, *octal("0012 0500")],
            [0o4000 | word & 0o1777, *octal("0013 0400")],
        ]
        words += rng.choice(common if rng.random() < 0.7 else rare)
    return words + ([0o3000 | rng.choice([0, 0, 0, 0o16, 0o500])] if number else [0o2000, 0o1000])


def history(seed, shortcuts):
    rng = random.Random(seed)
    console = Console339(Clock(), shortcuts)
    seen = []

    def serve():
        seen.append((console.registers.state(), console.return_addresses()))
        console.iot(Iot.RES1)

    console.on_interrupt = serve
    for number in range(SUBROUTINES):
        console.core.write(address_of(number), random_routine(rng, number))
    console.iot(Iot.SPDP, 0o100)
    console.iot(Iot.SIC, 0o6000 | rng.choice([0, 0o364, 0o364, 0o1124, 0o1760]))
    console.start(0o1000)
    for _ in range(12):
        frame = tick(console).frame
        lines = sorted(frame.lines())
        seen.append((lines, frame.duration, console.registers.state(), console.core.read(0o100, 16)))
        change = rng.randrange(6)
        if change == 0:
            number = rng.randrange(SUBROUTINES)
            console.core.write(address_of(number), random_routine(rng, number))
        elif change == 1 and lines:
            console.pen_down(*rng.choice(lines)[:2])
        elif change == 2:
            console.pen_up()
        elif change == 3:
            console.press_button(rng.randrange(12))
    return seen


@pytest.mark.parametrize("seeds", [range(start, start + 20) for start in (0, 20, 40)], ids=str)
def test_random_display_files_run_the_same_with_and_without_shortcuts(seeds):
    for seed in seeds:
        assert history(seed, shortcuts=True) == history(seed, shortcuts=False), seed


def test_any_words_at_all_run_the_same_and_every_frame_ends(monkeypatch):
    monkeypatch.setattr(refresh, "LONGEST_FRAME", 3_000_000)
    for seed in range(12):
        rng = random.Random(seed)
        words = [rng.getrandbits(12) for _ in range(0o10000)] * 8
        outcomes = []
        for shortcuts in (True, False):
            console = Console339(Clock(), shortcuts)
            console.core.write(0, words)
            console.on_interrupt = lambda console=console: (console.iot(Iot.RES1), console.iot(Iot.RES2))
            console.iot(Iot.SIC, 0o4365)
            console.start(0o1000)
            frames = [sorted(tick(console).frame.lines()) for _ in range(3)]
            outcomes.append((frames, console.frames, console.registers, console.core.words))
        assert outcomes[0] == outcomes[1], seed
        assert outcomes[0][1] >= 3


def test_a_trace_gives_each_words_lines_and_callers_and_changes_nothing():
    console = tick(loaded(f"{go_to(10, 20)} 2010 2000 2000 1000", {0o2000: "1121 4000 4005 3000"}))
    before = console.registers.state(), console.core.words.copy()
    steps = trace(console)
    assert [(step.address, step.text, step.callers) for step in steps] == [
        (0o1000, "POINT EDS", ()),
        (0o1001, "XY 10 20 ESC", ()),
        (0o1003, "PJMP 2000", ()),
        (0o2000, "VEC EDS", (0o1003,)),
        (0o2001, "DRAW 5 0 ESC", (0o1003,)),
        (0o2003, "POP", (0o1003,)),
        (0o1005, "JUMP 1000", ()),
    ]
    assert [line[:4] for line in steps[4].lines] == [(10, 20, 15, 20)]
    assert (console.registers.state(), console.core.words) == before
