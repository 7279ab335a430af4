"""The processor as a whole: its words, addresses, states and coordinates."""

import pytest

from console339.core import Core
from console339.iots import Iot
from tests.console339.rig import LARGEST_PAPER, beam, go_to, loaded, run, settings, tick


def test_core_holds_32k_words_of_18_bits():
    core = Core()
    core[0o77777] = 0o777777
    assert (len(core), core[0o77777]) == (32768, 0o777777)
    with pytest.raises(ValueError, match="777777"):
        core[0] = 0o1000000
    with pytest.raises(IndexError):
        core.write(0o77777, [1, 2])


def test_the_display_fetches_from_the_programs_core_as_it_runs():
    console = tick(loaded("1101 4010 4020 2000 1000"))
    assert console.frame.points() == {(16, 8)}
    console.core[0o1002] = 0o4030
    assert tick(console).frame.points() == {(24, 8)}


def test_the_top_six_bits_of_a_word_are_free_for_software():
    assert run("771101 524010 254020").frame.points() == {(16, 8)}


def test_the_address_counter_wraps_within_its_4k_field():
    console = tick(loaded("0015", {0o20000: "1400", 0o30000: "0017 1400"}, at=0o27777))
    assert settings(console)[3] == 5
    assert (console.iot(Iot.RS1) & 7, console.iot(Iot.RDAC)) == (2, 1)


def test_the_push_down_list_stays_in_the_lowest_4k():
    console = loaded("2010 2000", {0o2000: "1400"})
    console.iot(Iot.SPDP, 0o17777)
    tick(console)
    assert (console.core[0], console.core[0o10000], console.iot(Iot.RPDP)) == (0o1002, 0, 1)


def test_it_starts_in_control_state_enters_data_state_and_escapes():
    console = loaded("1121 0000 0001 0000 4001")
    console.held = True
    in_control = []
    for _ in range(4):
        in_control.append(bool(console.iot(Iot.RS1) & 0o100))
        console.step()
    assert in_control == [True, False, False, True]


def test_x_and_y_have_thirteen_bits():
    assert beam(run("1121 2001 6002", conditions=LARGEST_PAPER | 4)) == (8190, 8191)


@pytest.mark.parametrize("move", ["0000 1777 0000 4005", "1777 0000 0005 4000"])
def test_the_beam_lights_only_in_sector_zero(move):
    console = run(f"1121 {move} 1101 4010 4010", conditions=LARGEST_PAPER)
    assert console.frame.points() == set()
    assert max(beam(console)) == 1024 + 8


@pytest.mark.parametrize(("word", "step"), [("0400", 1), ("0500", 2), ("0600", 4), ("0700", 8)])
def test_scale_spreads_the_same_dots_and_leaves_absolute_points_alone(word, step):
    console = run(f"{word} {go_to(100, 50)} 1121 4000 4003")
    assert console.frame.points() == {(100 + step * dot, 50) for dot in (1, 2, 3)}


def test_a_line_is_a_row_of_dots_that_steps_and_then_lights():
    assert run(f"{go_to(10, 10)} 1121 4002 4006").frame.points() == {
        *((11, 10), (12, 11), (13, 11)),
        *((14, 11), (15, 12), (16, 12)),
    }


def test_a_whole_display_file_draws_its_square():
    console = loaded("0414 1107 0400 4400 2010 1010 2000 1000 1121 4000 0144 4144 0000 4000 2144 6144 4000 3000")
    tick(console, 3)
    side = range(256, 357)
    assert console.frame.points() == {(x, y) for x in side for y in side if {x, y} & {256, 356}}
    assert {line.intensity for line in console.frame.lines()} == {4}
    assert console.core.read(0o100, 2) == [0o0004, 0o1006]
    assert console.frames == 3
