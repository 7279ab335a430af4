"""The IOT instructions and the status words."""

import pytest

from console339.iots import Iot
from tests.console339.rig import LARGEST_PAPER, beam, go_to, loaded, octal, run, settings, tick

LOOP = "2000 1000"
SEEN_DOT = "0060 1101 4010 4010"
OVER_THE_EDGE = "1121 0000 6001"
SKIPS = (Iot.SPLP, Iot.SPSP, Iot.SPES, Iot.SPEF, Iot.SPSF, Iot.SPMI)


def skipping(console):
    return {iot for iot in SKIPS if console.iot(iot)}


def halted_by(iot):
    console = loaded({Iot.SPLP: SEEN_DOT, Iot.SPEF: OVER_THE_EDGE, Iot.SPSF: "1400"}.get(iot, "0") + " 0017 2000 1777")
    console.core.write(0o1777, octal("2000 1777"))
    console.pen.x, console.pen.y, console.pen.down = 8, 8, True
    if iot is Iot.SPES:
        console.iot(Iot.STPD)
    return tick(console)


each_halt = pytest.mark.parametrize("flag", [Iot.SPLP, Iot.SPEF, Iot.SPSF, Iot.SPES])


def test_the_338s_codes():
    table = """RPDP 6051 RXP 6052 RYP 6054 RDAC 6061 RS1 6062 RS2 6064 RPB 6071 RSG1 6072 RSG2 6074 SPLP 6132 SPDP 6135
    SPSP 6142 SIC 6145 SPES 6151 SPEF 6152 STPD 6154 LBF 6155 CFD 6161 RES2 6164 INIT 6165 SPSF 6171 SPMI 6172
    RES1 6174 SCG 6303 RCG 6304"""
    assert [word for iot in Iot for word in (iot.name, f"{iot.value:o}")] == table.split()


def test_the_push_down_pointer_is_loaded_and_ored_into_ac():
    console = loaded(LOOP)
    console.iot(Iot.SPDP, 0o1230)
    assert console.iot(Iot.RPDP, 0o4004) == 0o5234


def test_x_and_y_read_as_twelve_bits_with_the_top_bits_in_status_2():
    console = run("1121 0002 6002", conditions=LARGEST_PAPER)
    assert (console.iot(Iot.RXP), console.iot(Iot.RYP), console.iot(Iot.RS2) & 0o1400) == (0o7777, 1, 0o1000)
    console = run("1121 2001 4000", conditions=LARGEST_PAPER)
    assert (console.iot(Iot.RXP), console.iot(Iot.RYP), console.iot(Iot.RS2) & 0o1400) == (0, 0o7777, 0o0400)


def test_there_are_no_slave_tubes():
    console = run(SEEN_DOT, pen=(8, 8))
    assert [console.iot(iot) for iot in (Iot.RSG1, Iot.RSG2, Iot.SPSP)] == [0, 0, 0]


@each_halt
def test_each_skip_answers_its_own_flag_and_leaves_it_up(flag):
    console = halted_by(flag)
    assert skipping(console) == skipping(console) == {flag}


def test_spmi_clears_the_manual_interrupt():
    console = loaded(LOOP)
    console.press_manual_interrupt()
    assert (skipping(tick(console)), skipping(console)) == ({Iot.SPMI}, set())


@pytest.mark.parametrize("ac", [0o4000, 0o0200])
def test_stpd_and_spes_need_two_bits_of_ac_clear(ac):
    console = loaded(LOOP)
    console.iot(Iot.STPD, ac)
    assert not console.iot(Iot.SPES)
    console.iot(Iot.STPD, 0o3577)
    assert (console.iot(Iot.SPES, ac), console.iot(Iot.SPES, 0o3577)) == (0, 1)


@each_halt
def test_cfd_clears_the_halting_flags_and_does_not_start_the_display(flag):
    console = halted_by(flag)
    console.iot(Iot.CFD)
    assert (skipping(tick(console)), settings(console)[3]) == (set(), 0)


@each_halt
@pytest.mark.parametrize("resume", [Iot.RES1, Iot.RES2])
def test_res2_goes_on_after_an_internal_stop_and_res1_after_the_others(flag, resume):
    console = halted_by(flag)
    console.iot(resume)
    went_on = (flag is Iot.SPSF) == (resume is Iot.RES2)
    assert (skipping(tick(console)), settings(console)[3]) == ((set(), 7) if went_on else ({flag}, 0))


def test_res2_needs_ac_clear():
    console = halted_by(Iot.SPSF)
    console.iot(Iot.RES2, 1)
    assert skipping(tick(console)) == {Iot.SPSF}


def test_init_starts_afresh_in_control_state():
    console = run(f"0060 {go_to(100, 100)} 1121 4000 0144", {0o2000: "0013 1400"}, pen=(150, 100))
    console.iot(Iot.INIT, 0o2000)
    tick(console)
    assert (beam(console), settings(console)[3], skipping(console)) == ((148, 100), 3, {Iot.SPSF})


@pytest.mark.parametrize(
    ("ac", "field", "buttons"),
    [(0o6400, 5, 0o1234), (0o2477, 0, 0o1234), (0o0256, 0, 0o5634), (0o0356, 0, 0o1256), (0o7700, 7, 0o1200)],
)
def test_lbf_loads_the_break_field_and_a_bank_of_buttons(ac, field, buttons):
    console = loaded(LOOP, buttons=0o1234)
    console.iot(Iot.LBF, ac)
    assert (console.iot(Iot.RS1) & 7, console.iot(Iot.RPB)) == (field, buttons)


@pytest.mark.parametrize(("ac", "read"), [(0o0400, 0o0400), (0o0200, 0o0200), (0o0053, 0o0053), (0o7777, 0o0677)])
def test_scg_and_rcg(ac, read):
    assert loaded(LOOP, generator=ac).iot(Iot.RCG) == read


@pytest.mark.parametrize(
    ("words", "options", "status"),
    [
        ("", {}, 0o0700),
        ("", {"at": 0o31000, "conditions": 0o0001}, 0o0713),
        ("0060 1101 4010 0010", {"pen": (8, 8)}, 0o4200),
        ("1121 2001 0000", {}, 0o2200),
        ("1121 0000 2001", {"conditions": LARGEST_PAPER}, 0o1000),
    ],
)
def test_status_1(words, options, status):
    assert run(words, **options).iot(Iot.RS1) == status


def test_reading_status_1_clears_only_the_push_button_flag():
    console = loaded(LOOP)
    console.press_button(7)
    console.press_manual_interrupt()
    tick(console)
    assert [console.iot(Iot.RS1) for _ in range(2)] == [0o0370, 0o0350]


def test_status_2():
    assert run("0675 1130").iot(Iot.RS2) == 0o2235


@pytest.mark.parametrize(("word", "status"), [("5012", 0), ("1052", 0o4000)])
def test_status_2_says_which_increment_byte_was_hit(word, status):
    console = run(f"0060 {go_to(100, 100)} 1111 {word}", pen=(101, 100))
    assert (console.iot(Iot.SPLP), console.iot(Iot.RS2) & 0o4000) == (1, status)
