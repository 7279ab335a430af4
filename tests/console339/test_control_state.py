"""Every field of every control instruction, and the push-down list."""

import pytest

from console339.iots import Iot
from tests.console339.rig import LARGEST_PAPER, beam, go_to, loaded, run, settings, skips, tick

# Pen on, scale code 2, intensity 5, increment mode
CALLER = "0675 1110"
# Pen off, scale code 1, intensity 2, vector mode
CALLEE = "0552 1120"
OFF_SCREEN = "1121 1777 1777 0013 4025"


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("0000", (1, 2, 1, 5)),
        ("0327", (1, 2, 1, 5)),
        ("0500", (1, 1, 1, 5)),
        ("0040", (0, 2, 1, 5)),
        ("0040 0060", (1, 2, 1, 5)),
        *((f"001{level}", (1, 2, 1, level)) for level in range(8)),
    ],
)
def test_parameter_loads_only_the_fields_that_it_enables(word, expected):
    assert settings(run(f"{CALLER} {word}")) == expected


def test_stop_raises_the_internal_stop_flag():
    console = run("1400 0017")
    assert (console.iot(Iot.SPSF), console.iot(Iot.RDAC), settings(console)[3]) == (1, 0o1001, 0)


@pytest.mark.parametrize(("word", "flags"), [("1200", 0o040), ("1000", 0o060)])
def test_mode_clears_the_push_button_flag_and_not_the_manual_interrupt(word, flags):
    console = loaded(f"{word} 1400")
    console.press_button(3)
    console.press_manual_interrupt()
    assert tick(console).iot(Iot.RS1) & 0o060 == flags


@pytest.mark.parametrize("mode", range(8))
def test_mode_is_loaded_only_when_enabled(mode):
    assert settings(run(f"11{mode}0 1030"))[2] == mode


@pytest.mark.parametrize(
    ("word", "place"), [("1000", (1044, 1034)), ("1004", (20, 10)), ("1002", (1024, 1024)), ("1006", (0, 0))]
)
def test_mode_zeroes_the_sector_bits_and_the_low_bits(word, place):
    assert beam(run(f"{OFF_SCREEN} {word}", conditions=LARGEST_PAPER)) == place


def test_enter_data_state_uses_the_mode_last_loaded():
    assert beam(run("1120 1001 0003 4004")) == (4, 3)


@pytest.mark.parametrize("field", range(8))
def test_jump_loads_the_break_field_the_address_the_scale_and_the_pen(field):
    console = run(f"276{field} 4321", {field << 12 | 0o4321: "1400"})
    assert (console.iot(Iot.RS1) & 7, console.iot(Iot.RDAC)) == (field, 0o4322)
    assert settings(console)[:2] == (1, 3)
    assert console.iot(Iot.RPDP) == 0o100


def test_push_jump_saves_the_callers_own_settings_and_return_address():
    console = run(f"{CALLER} 2550 2000", {0o2000: "1400"}, at=0o57000)
    assert console.core.read(0o100, 2) == [0o5615, 0o7004]
    assert console.iot(Iot.RPDP) == 0o102
    assert settings(console)[:2] == (0, 1)
    assert console.return_addresses() == [0o57004]


@pytest.mark.parametrize(
    ("pop", "expected"),
    [
        ("3000", (1, 2, 1, 5)),
        ("3010", (1, 2, 2, 5)),
        ("3004", (0, 1, 1, 5)),
        ("3002", (1, 2, 1, 2)),
        ("3700", (1, 3, 1, 5)),
        ("3040", (0, 2, 1, 5)),
    ],
)
def test_pop_restores_what_it_is_not_told_to_keep_and_then_loads_its_own_fields(pop, expected):
    console = run(f"{CALLER} 2010 2000", {0o2000: f"{CALLEE} {pop}"}, at=0o57000)
    assert settings(console) == expected
    assert (console.iot(Iot.RS1) & 7, console.iot(Iot.RDAC), console.iot(Iot.RPDP)) == (5, 0o7005, 0o100)


def test_pop_can_enter_data_state():
    assert beam(run("1120 2010 2000 0003 4004", {0o2000: "1140 3001"})) == (4, 3)


def test_subroutines_nest():
    console = run("2010 2000", {0o2000: "2010 3000 1121 0000 4001 3000", 0o3000: "1121 0002 4000 3000"})
    assert beam(console) == (1, 2)
    assert console.core.read(0o100, 4) == [0, 0o1002, 0, 0o2002]


def test_the_list_has_no_limit_check():
    console = run("3000", {0o76: "0003 2000", 0o2000: "1400"})
    assert (console.iot(Iot.RPDP), console.iot(Iot.RDAC), settings(console)[3]) == (0o76, 0o2001, 3)


def test_position_and_blink_are_not_saved():
    console = run("2010 2000 1121 4000 4001", {0o2000: f"6302 {go_to(7, 9)} 3000"})
    assert [(line.x1, line.y1, line.blink) for line in console.frame.lines()] == [(8, 9, True)]


@pytest.mark.parametrize("button", range(12))
def test_each_button_has_its_bit_in_a_skip(button):
    bit, word = 0o4000 >> button, (0o4000 if button < 6 else 0o5000) | 0o40 >> button % 6
    assert skips(f"{word:o}", buttons=0o7777 ^ bit)
    assert not skips(f"{word:o}", buttons=bit)
    assert skips(f"{word | 0o400:o}", buttons=bit)
    assert not skips(f"{word | 0o400:o}", buttons=0o7777 ^ bit)


def test_one_of_several_selected_buttons_is_enough_to_skip():
    assert skips("4060", buttons=0o4000)
    assert skips("4460", buttons=0o4000)
    assert not skips("4060", buttons=0o6000)


@pytest.mark.parametrize(
    ("word", "buttons"),
    [("4260", 0o1151), ("4160", 0o3151), ("4360", 0o7151), ("5260", 0o5111), ("5160", 0o5131), ("5360", 0o5171)],
)
def test_a_button_skip_then_clears_inverts_or_sets(word, buttons):
    assert run(f"{word} 0000 0000", buttons=0o5151).iot(Iot.RPB) == buttons


def test_a_button_skip_tests_before_it_changes():
    assert skips("4640", buttons=0o4000)


@pytest.mark.parametrize(("word", "skipped"), [("6012", False), ("6034", True), ("6134", False), ("6112", True)])
def test_compare_skips_when_the_bank_differs(word, skipped):
    assert skips(word, buttons=0o1234) == skipped


def test_skip_always_and_skip_outside_sector_zero():
    assert skips("6240")
    assert not skips("6200")
    assert not skips("6220")
    assert skips(f"{OFF_SCREEN} 6220", conditions=LARGEST_PAPER)


@pytest.mark.parametrize(
    ("word", "button", "skipped"), [("6210", 5, True), ("6210", 6, False), ("6204", 6, True), ("6204", 5, False)]
)
def test_skip_on_a_banks_hit_flag(word, button, skipped):
    console = loaded(f"{word} 0017 0017 1400")
    console.press_button(button)
    assert (settings(tick(console))[3] == 0) == skipped


def test_a_lit_button_is_not_a_hit():
    assert not skips("6214", buttons=0o7777)


def test_michigans_sense_indicator_is_set_even_with_the_pen_disabled():
    dot = "0040 1101 4010 4010"
    assert skips(f"{dot} 6201", pen=(500, 500))
    assert not skips(f"{dot} 6201", pen=(8, 8))
    assert skips(f"{dot} 6202 6201", pen=(8, 8))


@pytest.mark.parametrize(
    ("words", "scale", "intensity"),
    [
        ("0513 6340", 2, 3),
        ("0513 6360", 0, 3),
        ("0513 6310", 1, 4),
        ("0513 6314", 1, 2),
        ("0513 6324", 1, 3),
        ("0717 6350", 3, 7),
        ("0410 6374", 0, 0),
    ],
)
def test_count_steps_scale_and_intensity_and_sticks_at_the_limits(words, scale, intensity):
    assert settings(run(words))[1::2] == (scale, intensity)


def test_count_turns_blink_on_and_off():
    dot = "1101 4010 4010"
    lines = run(f"{dot} 6302 {dot} 6300 {dot} 6301 {dot}").frame.lines()
    assert [line.blink for line in lines] == [False, True, True, False]


@pytest.mark.parametrize("word", ["6477", "6577", "6677", "6777", "7000", "7777"])
def test_slave_and_sync_words_do_nothing(word):
    assert run(f"{CALLER} {word} 0016").registers == run(f"{CALLER} 0000 0016").registers
