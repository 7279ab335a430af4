"""Flags and interrupts, the edges of the paper, the light pen and the push buttons."""

import pytest

from console339.iots import Iot
from tests.console339.rig import LARGEST_PAPER, beam, go_to, interrupts, loaded, run, settings, tick

LOOP = "2000 1000"
# From 100,100 to 200,100 with the pen enabled, then intensity 7 and a stop
LINE = f"0060 {go_to(100, 100)} 1121 4000 4144 0017"


def halted(console):
    return not console.registers.running


def raising(flag, conditions):
    """A console that raises this flag in its next frame."""
    words = {"stop": "1400", "edge": "1121 0000 6001", "pen": LINE}.get(flag, "")
    console = loaded(f"{words} {LOOP}", conditions=conditions, pen=(150, 100))
    if flag == "button":
        console.press_button(0)
    elif flag == "manual":
        console.press_manual_interrupt()
    elif flag == "external":
        console.iot(Iot.STPD)
    return console


@pytest.mark.parametrize("flag", ["stop", "external", "edge", "pen", "button", "manual"])
def test_four_flags_halt_the_display_and_two_do_not(flag):
    assert halted(tick(raising(flag, 0))) == (flag not in ("button", "manual"))


@pytest.mark.parametrize(("flag", "bit"), [("edge", 0o4000), ("pen", 0o2000), ("button", 0o0002), ("stop", 0o0001)])
@pytest.mark.parametrize("enabled", [False, True])
def test_four_flags_interrupt_only_if_enabled(flag, bit, enabled):
    console = raising(flag, bit if enabled else 0o6003 ^ bit)
    seen = interrupts(console)
    tick(console)
    assert len(seen) == enabled
    assert bool(console.iot(Iot.RS1) & 0o0010) == enabled


@pytest.mark.parametrize("flag", ["external", "manual"])
def test_external_stop_and_manual_interrupt_always_interrupt(flag):
    console = raising(flag, 0)
    seen = interrupts(console)
    assert tick(console).iot(Iot.RS1) & 0o0010
    assert len(seen) == 1


@pytest.mark.parametrize(("words", "flags"), [("2001 4000", 0o2000), ("0000 6001", 0o1000), ("2001 6001", 0o3000)])
def test_the_vertical_flag_is_for_y_and_the_horizontal_for_x(words, flags):
    assert run(f"1121 {words}").iot(Iot.RS1) & 0o7400 == flags


@pytest.mark.parametrize(("code", "width"), [(0, 1024), (1, 2048), (2, 4096), (3, 8192)])
def test_each_axis_has_its_own_paper_size_and_wraps_there(code, width):
    assert beam(run("1121 2001 6001", conditions=code << 4)) == (width - 1, 1023)
    assert beam(run("1121 2001 6001", conditions=code << 6)) == (1023, width - 1)
    far = run("0700 1121 0000 1777 0000 4001", conditions=code << 4)
    assert (beam(far), far.iot(Iot.SPEF)) == ((0, 0), 1)


def test_a_vector_halts_at_the_edge_and_goes_on_from_the_far_side():
    console = run(f"{go_to(1022, 5)} 1121 4000 4004")
    assert (beam(console), console.frame.points()) == ((0, 5), {(1023, 5), (0, 5)})
    console.iot(Iot.RES1)
    assert tick(console).frame.points() == {(1, 5), (2, 5)}


def test_graphplot_meets_the_edge_too():
    console = run(f"{go_to(1023, 5)} 1161 4007")
    assert (beam(console), console.iot(Iot.RS1) & 0o3400) == ((0, 7), 0o1000)


def test_drawing_goes_on_in_the_dark_beyond_the_screen():
    console = run(f"{go_to(1022, 5)} 1121 4000 0100 4002 0000 4000 6100", conditions=LARGEST_PAPER)
    assert console.frame.points() == {(1023, 5), (1023, 7), (1022, 7)}
    assert not console.iot(Iot.SPEF)


def test_edge_flags_can_be_suppressed():
    console = run(f"{go_to(1022, 5)} 1121 4000 4003", conditions=0o0004)
    assert (console.frame.points(), console.iot(Iot.SPEF)) == ({(1023, 5), (0, 5), (1, 5)}, 0)


def test_light_every_point_shows_dark_moves():
    assert run("1121 0000 4002", conditions=0o0010).frame.points() == {(1, 0), (2, 0)}


def test_a_hit_halts_at_the_dot_with_the_counter_past_the_vector():
    console = run(LINE, pen=(150, 100))
    assert [console.iot(iot) for iot in (Iot.SPLP, Iot.RXP, Iot.RYP, Iot.RDAC)] == [1, 148, 100, 0o1007]
    assert max(console.frame.points()) == (148, 100)


def test_res1_carries_on_from_the_dot():
    console = loaded(f"{LINE} 1400", pen=(150, 100), conditions=0o2000)
    hits = []

    def serve():
        hits.append(console.iot(Iot.RXP))
        console.iot(Iot.RES1)

    console.on_interrupt = serve
    assert tick(console).frame.points() == {(x, 100) for x in range(101, 201)}
    assert hits == [148, 149, 150, 151, 152]


@pytest.mark.parametrize(("conditions", "hit_at"), [(0o0000, 149), (0o1000, 152), (0o1400, None)])
def test_the_pen_can_be_disabled_on_resume_until_the_next_fetch_or_for_good(conditions, hit_at):
    console = run(f"{LINE} 1121 4000 6144", pen=(150, 100), conditions=conditions)
    console.iot(Iot.RES1)
    tick(console)
    assert (console.iot(Iot.RXP) if console.iot(Iot.SPLP) else None) == hit_at


@pytest.mark.parametrize(
    ("words", "pen"),
    [
        (f"0060 {go_to(100, 100)} 1121 0000 4144", (150, 100)),
        (f"0040 {go_to(100, 100)} 1121 4000 4144", (150, 100)),
        (LINE, (150, 103)),
        (LINE, None),
        (f"0760 {go_to(100, 100)} 1121 4000 4020", (112, 100)),
        (f"0060 {go_to(1023, 100)} 1121 4000 4020", (1023, 100)),
    ],
    ids=["dark", "disabled", "beside it", "lifted", "between the dots", "off the screen"],
)
def test_the_pen_sees_only_lit_dots_when_enabled(words, pen):
    console = run(words, pen=pen, conditions=LARGEST_PAPER)
    assert (console.iot(Iot.SPLP), console.iot(Iot.SPSF)) == (0, 1)


def test_a_hit_in_the_left_increment_keeps_the_right_for_later():
    console = run(f"0060 {go_to(100, 100)} 1111 5042", pen=(103, 100))
    assert (beam(console), console.iot(Iot.SPLP)) == ((101, 100), 1)
    console.iot(Iot.RES1)
    assert beam(tick(console)) == (101, 101)


def test_the_quickest_tap_is_seen_for_a_whole_frame():
    console = loaded(f"{LINE} {LOOP}")
    console.pen_down(150, 100)
    console.pen_up()
    assert tick(console).iot(Iot.SPLP)


@pytest.mark.parametrize("button", range(12))
def test_a_press_inverts_its_own_bit_and_lamp_and_raises_the_flag(button):
    console = loaded(LOOP, buttons=0o5252)
    console.press_button(button)
    tick(console)
    assert console.iot(Iot.RPB) == 0o5252 ^ 0o4000 >> button
    assert console.button_is_lit(button) == (button % 2 == 1)
    assert console.iot(Iot.RS1) & 0o0020


def test_there_are_just_twelve_buttons():
    with pytest.raises(ValueError, match="0 to 11"):
        loaded(LOOP).press_button(12)


@pytest.mark.parametrize(("bank", "left"), [(0, 0o0034), (1, 0o1200)])
def test_each_bank_has_a_clear_button(bank, left):
    console = loaded(LOOP, buttons=0o1234)
    console.press_clear(bank)
    assert tick(console).iot(Iot.RPB) == left


def test_keys_and_pen_reach_the_program_in_order():
    console = loaded(LOOP)
    seen = []
    console.on_interrupt = lambda: seen.append(console.keyboard.popleft() if console.keyboard else console.pen.down)
    console.type_key("a")
    console.pen_down(5, 5)
    console.pen_up()
    console.type_text("bc")
    tick(console, 5)
    assert seen == ["a", True, False, "b", "c"]
    assert not console.input_waiting
    assert settings(console) == (0, 0, 0, 0)
