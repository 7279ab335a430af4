"""The seven data modes, and the character generator."""

import pytest

from console339.iots import Iot
from tests.console339.rig import LARGEST_PAPER, beam, go_to, loaded, run, settings

MIDDLE = go_to(100, 100)
COMPASS = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]


def drawn(words, more=None, **options):
    """The dots and the beam's last place, measured from where it began. The words must escape."""
    console = run(f"{MIDDLE} {words}", more, **options)
    assert console.iot(Iot.RS1) & 0o500 == 0o500
    x, y = beam(console)
    return {(x - 100, y - 100) for x, y in console.frame.points()}, (x - 100, y - 100)


@pytest.mark.parametrize(
    ("words", "lit", "place"),
    [
        ("5777 4002", True, (2, 1023)),
        ("0001 5777", False, (1023, 1)),
        ("6001 4002", True, (2, 100)),
        ("4001 6002", True, (100, 1)),
        ("0001 0002 4003 4004", True, (4, 3)),
    ],
)
def test_point(words, lit, place):
    console = run(f"{MIDDLE} 1101 {words}")
    assert (console.frame.points(), beam(console)) == ({place} if lit else set(), place)


def test_point_keeps_the_sector_bits():
    assert beam(run("0700 1121 0400 4200 1101 0001 4002", conditions=LARGEST_PAPER)) == (1024 + 2, 2048 + 1)


@pytest.mark.parametrize("direction", range(8))
@pytest.mark.parametrize("count", [1, 2, 3])
def test_increment_directions_and_counts(direction, count):
    x, y = COMPASS[direction]
    dots, place = drawn(f"1111 {4 + count}{direction}0{direction}")
    assert dots == {(x * step, y * step) for step in range(1, count + 1)}
    assert place == (x * (count + 1), y * (count + 1))


def test_increment_takes_the_left_byte_first_and_lights_its_escape():
    assert drawn("1111 6052 1040") == ({(1, 0), (2, 0), (2, 1), (4, 1)}, (4, 1))


def test_an_escape_in_the_left_byte_drops_the_right():
    assert drawn("1111 4270") == ({(0, 1)}, (0, 1))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("4002 4002", ({(1, 1), (2, 2)}, (2, 2))),
        ("6002 4000", ({(0, -1), (0, -2)}, (0, -2))),
        ("4000 6002", ({(-1, 0), (-2, 0)}, (-2, 0))),
        ("0003 0004 4000 4001", ({(5, 3)}, (5, 3))),
        ("1400 5001", (set(), (513, 768))),
    ],
)
def test_vector(words, expected):
    assert drawn(f"1121 {words}") == expected


def test_vector_continue_goes_on_to_the_edge_and_raises_no_flag():
    assert drawn("1131 6001 6001") == ({(-step, -step) for step in range(1, 101)}, (-100, -100))
    assert drawn("1131 0000 4005") == (set(), (923, 0))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("4242", ({(1, 1), (2, 2)}, (2, 2))),
        ("6140", ({(0, -1)}, (0, -1))),
        ("4061", ({(-1, 0)}, (-1, 0))),
        ("1717 3177", (set(), (0, 6))),
    ],
)
def test_short_vector(words, expected):
    assert drawn(f"1141 {words}") == expected


def test_graphplot_steps_one_axis_by_the_scale_and_lights_one_dot():
    assert drawn("0600 1161 0156 4170") == ({(4, 10), (8, 20)}, (8, 20))
    assert drawn("1161 2156 6170") == ({(10, 1), (20, 2)}, (20, 2))


def test_entering_mode_seven_is_an_internal_stop():
    console = run("1171 0017")
    assert (console.iot(Iot.SPSF), console.iot(Iot.RDAC), settings(console)[3]) == (1, 0o1001, 0)


def character_table(entry="7000"):
    """At 2000. Code 0 escapes, 1 is a dot to the right, 2 a dot up, 3 is `entry`, and 101 a dot to the left."""
    return {
        0o2000: f"6040 0400 2401 {entry}",
        0o2100: "6040 2402 7000 5000",
        0o2400: "4000 4140 4061",
        0o3400: "6140",
        0o25000: "6040 3400",
        0o25400: "6140",
        0o22000: "6040 2400",
        0o22400: "6140",
        0o5000: "6040 2400",
        0o5400: "6140",
    }


def typed(words, entry="7000", generator=0o02):
    return drawn(f"1151 {words}", character_table(entry), generator=generator)


def test_two_characters_to_a_word_left_first_in_increments_or_short_vectors():
    assert typed("0102 0100") == ({(1, 0), (1, 1), (2, 1)}, (2, 1))


def test_an_escape_in_the_left_character_drops_the_right():
    assert typed("0001") == (set(), (0, 0))


def test_the_case_bit_adds_100_to_a_six_bit_code():
    assert typed("0100", generator=0o402)[1] == (-1, 0)


def test_seven_bit_codes_come_one_to_a_word_and_ignore_the_case():
    assert typed("7701 0002 0000", generator=0o602) == ({(-1, 0), (-1, 1)}, (-1, 1))


def test_a_shapes_address_is_ored_with_the_tables():
    assert typed("0300", entry="3400")[1] == (0, -1)
    assert typed("0100", generator=0o25)[1] == (0, -1)


def test_a_table_entry_can_act_as_a_parameter_word():
    assert settings(run("1151 0300", character_table("4675"), generator=2)) == (1, 2, 5, 5)


def test_a_table_entry_can_change_the_case():
    assert typed("0301 0301 0000", entry="5400") == ({(-1, 0), (0, 0)}, (0, 0))


@pytest.mark.parametrize(("entry", "table"), [("5225", 0o22), ("5125", 0o05), ("5325", 0o25), ("5025", 0o02)])
def test_a_table_entry_can_load_either_half_of_the_starting_address(entry, table):
    console = run(f"{MIDDLE} 1151 0301 0000", character_table(entry), generator=2)
    assert console.iot(Iot.RCG) & 0o77 == table
    assert beam(console) == ((101, 100) if table == 2 else (100, 99))


@pytest.mark.parametrize(
    ("entry", "before", "after"),
    [("6640", 0o002, 0o200), ("6440", 0o202, 0), ("6240", 0o002, 0), ("6040", 0o202, 0o200)],
)
def test_a_table_entry_can_load_the_code_size(entry, before, after):
    word = "0003" if before & 0o200 else "0300"
    assert run(f"1151 {word}", character_table(entry), generator=before).iot(Iot.RCG) & 0o200 == after


def test_carriage_return_zeroes_the_low_ten_bits_of_x():
    assert typed("0300", entry="6100")[1] == (-100, 0)
    far = run("0700 1121 0000 4201 1151 0300", character_table("6100"), generator=2, conditions=LARGEST_PAPER)
    assert beam(far) == (1024, 0)


def test_an_unused_entry_does_nothing():
    assert typed("0301 0000", entry="7777") == ({(1, 0)}, (1, 0))


def test_rcg_shows_the_generator_at_work_on_each_character():
    console = loaded("1151 0102", character_table(), generator=2)
    console.held = True
    seen = []
    for _ in range(4):
        console.step()
        seen.append(console.iot(Iot.RCG))
    assert seen == [0o0002, 0o4002, 0o0002, 0o6002]
