"""Asking for answers, and what the tube shows of them."""

import pytest

from console339.console import Console339
from emulator import ebcdic
from emulator.clock import SECOND, Clock
from emulator.dataphone import Dataphone
from selma9.selma import Selma
from tests.selma9.visitor import mean_waiting, shares_of_waiting, to_five_digits

SHARES = shares_of_waiting()
THROUGHPUT = 0.8 * (1 - SHARES[-1])


@pytest.mark.parametrize(
    ("where", "button", "question", "value"),
    [
        ("queue1", "mean tasks", "expectation queue1", mean_waiting()),
        ("queue1", "mean wait", "wait queue1", mean_waiting() / THROUGHPUT),
        ("queue1", "chance it can take a task", "endocondition queue1.in", 1 - SHARES[-1]),
        ("server1", "share of time busy", "probability server1 1..1", THROUGHPUT),
        ("server1", "rate of service", "rate server1", THROUGHPUT),
        ("queue1->server1", "flow in", "flow server1.in", THROUGHPUT),
    ],
)
def test_a_result_is_asked_for_by_pointing(shop, where, button, question, value):
    shop.tap(where, "RESULTS", button)
    assert shop.selma.answers[question] == to_five_digits(value)
    assert f"{value:.5g}" in shop.words()


def test_the_chance_of_a_range(shop):
    shop.tap("queue1", "RESULTS", "chance of a range…", "2", "ENTER", "4", "ENTER")
    assert shop.selma.answers["probability queue1 2..4"] == to_five_digits(sum(SHARES[2:5]))
    assert shop.sees("32% at 2-4")


def test_a_distribution_is_plotted_and_detail_picks_a_range(shop):
    def bars():
        return [state for state, share in enumerate(SHARES) if f"{share:.3f}" in shop.words()]

    def bar(state):
        return next(text.box.centre for text in shop.selma.texts() if text.string == f"{SHARES[state]:.3f}")

    shop.tap("queue1", "RESULTS", "distribution")
    assert bars() == [0, 1, 2, 3, 4, 5] and shop.sees("tasks present")
    shop.tap("DETAIL")
    shop.tap(bar(1), bar(4))
    assert bars() == [1, 2, 3, 4]
    shop.tap("FROM", "3", "ENTER")
    assert bars() == [3, 4]
    shop.tap("WHOLE")
    shop.drag(bar(2), bar(3))
    assert bars() == [2, 3]


def test_an_edit_makes_answers_old_but_a_move_does_not(shop):
    shop.tap("SOLVE")
    shop.drag("exit1", (800, 600))
    assert not shop.selma.stale
    shop.tap("server1", "RATE", "2", "ENTER")
    assert shop.sees("answers are old") and "SOLVE" in shop.selma.hint
    shop.tap("UNDO")
    assert not shop.sees("answers are old")


def test_open_ports_blink_with_the_reason(shop):
    shop.tap("queue1->server1", "DELETE", "SOLVE")
    assert shop.blinking() == {"queue1", "server1"}
    assert shop.selma.notice == "Tasks have no way out of queue1. No arrow leads into server1."


def test_a_deadlock_blinks_with_the_reason(visitor):
    visitor.open("deadlock")
    visitor.tap("SOLVE")
    assert "cpu" in visitor.blinking() and "lost" not in visitor.blinking()
    assert "jam" in visitor.selma.notice and not visitor.spoilt_text()


def test_a_network_too_large_to_solve_points_to_run(visitor):
    visitor.open("too-many-states")
    visitor.tap("SOLVE")
    assert "states" in visitor.selma.notice and "RUN" in visitor.selma.hint


@pytest.mark.parametrize(("method", "words"), [("1969", "method of 1969"), ("360", "instructions")])
def test_the_method_switch(shop, method, words):
    shop.tap("METHOD", method)
    assert shop.solved("expectation queue1") == to_five_digits(mean_waiting())
    assert words in shop.selma.notice
    assert shop.console.button_is_lit(shop.console.button_labels.index(method))
    shop.console.press_button(shop.console.button_labels.index("AUTO"))
    shop.settle()
    assert words not in shop.selma.notice


def test_an_answer_that_is_slow_to_come_can_be_cancelled(visitor):
    visitor.open("line-3x36")
    visitor.installation.hang_up()
    visitor.patient = False
    visitor.tap("SOLVE")
    visitor.wait(20)
    visitor.tap("CANCEL")
    visitor.installation.dial()
    visitor.settle()
    assert not visitor.selma.answers and visitor.selma.locate("SOLVE") and visitor.both_ends_agree()


def test_a_long_solve_shows_its_progress():
    console = Console339(Clock())
    phone = Dataphone(console.clock)
    selma, heard = Selma(console, phone.console_end), []
    phone.host_end.on_record = heard.append
    selma.restore(b"SELMA DRAWING 1\n\nCREATE 1 source a\nCREATE 2 exit b\nCONNECT 1 connect 1 -> 2")
    selma.solve()
    console.clock.advance(SECOND)
    for reply in ["OK"] * (len(heard) - 1) + ["PROGRESS 40 absorbing connections"]:
        phone.host_end.send(ebcdic.encode(reply))
    console.clock.advance(SECOND // 10)
    assert {"40%", "absorbing connections", "CANCEL"} <= {text.string for text in selma.texts()}


def rate_of_server(visitor):
    return float(visitor.statements("CREATE 3")[0].split("rate=")[1].split()[0])


def test_the_answers_follow_the_slider_before_the_pen_lifts(shop):
    shop.tap("SOLVE", "server1")
    x, y = shop.find("SLIDER")
    shop.drag("SLIDER", (x + 150, y), lift=False)
    assert rate_of_server(shop) == pytest.approx(1.5, abs=0.05)
    assert shop.selma.answers["expectation queue1"] == to_five_digits(mean_waiting(service=rate_of_server(shop)))
    shop.console.pen_up()
    shop.tap("UNDO")
    assert rate_of_server(shop) == 1


def test_the_slider_works_by_taps_and_keys(shop):
    shop.tap("SOLVE", "server1", "→")
    shop.press("]", "]", "[")
    assert rate_of_server(shop) == 1.2
    x, y = shop.find("SLIDER")
    shop.tap((x - 200, y))
    assert rate_of_server(shop) < 0.6
    assert shop.selma.answers["expectation queue1"] == to_five_digits(mean_waiting(service=rate_of_server(shop)))


def test_a_result_is_plotted_against_a_parameter(shop):
    before = shop.selma.listing()
    shop.tap("queue1", "RESULTS", "PLOT", "queue1 size")
    for size in (1, 2, 3):
        shop.press("right")
        assert shop.selma.notice == f"With queue1 size {size}: mean tasks {mean_waiting(size=size):.5g}."
    shop.tap("TO", "2", "0", "ENTER", (975, 400))
    assert shop.selma.notice == f"With queue1 size 20: mean tasks {mean_waiting(size=20):.5g}."
    shop.tap("DONE")
    assert shop.selma.listing() == before and shop.both_ends_agree()
