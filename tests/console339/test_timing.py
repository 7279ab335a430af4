"""The time that the 339 takes, and flicker."""

import pytest

from tests.console339.rig import go_to, loaded, run, tick

FETCH = 4.5


def rows(count):
    """Lines of 1000 dots, 8 apart."""
    return f"0017 {go_to(0, 0)} 1121 {'4000 1750 0010 0000 4000 3750 0010 0000 ' * (count // 2)} 0000 4000 2000 1000"


LONG_FILE = rows(60)


@pytest.mark.parametrize(
    ("words", "microseconds"),
    [
        ("0000", FETCH),
        ("1121 0000 5750", 3 * FETCH + 1000 * 0.3),
        ("1121 4000 5750", 3 * FETCH + 1000 * 1.2),
        ("1121 5750 4764", 3 * FETCH + 1000 * 1.2),
        ("1101 0001 4001", 3 * FETCH + 35),
        ("1161 4001", 2 * FETCH + 20 + 1.2),
    ],
    ids=["fetch", "dark steps", "lit steps", "the longer axis", "random point", "graph point"],
)
def test_the_time_of_each_thing(words, microseconds):
    assert run(words).frame.duration == int(microseconds + FETCH)


def test_by_default_every_sixtieth_of_a_second_shows_the_whole_picture():
    console = loaded(LONG_FILE)
    for _ in range(3):
        assert len(tick(console).light.lines()) == 60
    assert console.frames == 3


def test_with_flicker_on_a_long_file_is_drawn_a_part_at_a_time():
    console = loaded(LONG_FILE)
    console.flicker = True
    parts = [{line.y0 for line in tick(console).light.lines()} for _ in range(60)][5:]
    # A line takes 1.22 ms, so a thirtieth of a second holds 27 or 28 of them.
    assert {len(part) for part in parts} <= {27, 28}
    assert set().union(*parts[:5]) == set(range(0, 480, 8))
    assert console.frames == 13


def test_with_flicker_on_thirty_frames_a_second_are_steady():
    console = loaded(rows(26))
    console.flicker = True
    tick(console)
    assert [len(tick(console).light.lines()) for _ in range(5)] == [26] * 5


def test_a_file_that_never_ends_is_shown_a_second_at_a_time_and_at_its_own_speed():
    console = tick(loaded("1121 4000 5750 2010 1000", conditions=0o0004))
    assert (console.frames, console.refresh.running_away) == (1, True)
    assert (tick(console, 58).frames, tick(console, 3).frames) == (1, 2)


def test_a_held_display_moves_only_when_stepped():
    console = loaded(LONG_FILE)
    console.held = True
    assert tick(console, 3).light.lines() == []
    for _ in range(7):
        console.step()
    assert [line.y0 for line in console.light.lines()] == [0, 8]
