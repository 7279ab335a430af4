"""Every edit, made with the pen, reaches QAS."""

import math
from collections import Counter

import pytest

from console339 import keys
from tests.selma9.visitor import mean_waiting, to_five_digits


def test_an_element_moves_by_a_drag_or_by_taps(shop):
    x, y = shop.find("queue1")
    shop.drag("queue1", (x, y - 250))
    assert shop.find("queue1") == pytest.approx((x, y - 250), abs=16)
    shop.tap("exit1", "MOVE", (700, 400))
    assert shop.find("exit1") == pytest.approx((700, 400), abs=70)
    assert shop.both_ends_agree()


def test_an_element_dropped_on_another_steps_aside(shop):
    shop.drag("queue1", "server1")
    (x0, y0), (x1, y1) = shop.find("queue1"), shop.find("server1")
    assert max(abs(x0 - x1), abs(y0 - y1)) > 120


def test_names_and_numbers_need_no_keyboard(shop):
    shop.tap("server1", "RENAME", "CAPITAL", "A")
    shop.enter("nn")
    shop.tap("RATE")
    shop.enter("3/2")
    assert shop.statements("CREATE 3") == ["CREATE 3 server Ann rate=3/2 at=600,740"]
    assert shop.solved("expectation queue1") == to_five_digits(mean_waiting(service=1.5))


@pytest.mark.parametrize(
    ("button", "typed", "reason"),
    [("RENAME", "QUEUE1", "Another element"), ("RENAME", "a-b", "letters"), ("RATE", "0,5", "not a comma")],
)
def test_a_bad_entry_is_explained_and_can_be_tried_again(shop, button, typed, reason):
    before = shop.selma.listing()
    shop.tap("server1", button)
    shop.type(typed + "\r")
    assert reason in shop.selma.notice and shop.selma.locate("ENTER")
    assert shop.selma.listing() == before


def test_a_value_that_qas_refuses_is_taken_back(shop):
    before = shop.selma.listing()
    shop.tap("queue1", "SIZE")
    shop.enter("999")
    assert "255" in shop.selma.notice
    assert shop.selma.listing() == before and shop.both_ends_agree()


def test_a_choice_and_a_param(shop):
    shop.tap("queue1", "OPTIONS", "FULL", "BACK", "DONE", "PARAMS", "ADD ONE…")
    shop.type("mu\r2\r")
    shop.tap("BACK", "server1")
    shop.type("=mu\r")
    assert "full=lose" in shop.statements("CREATE 2")[0]
    assert shop.solved("expectation queue1") == to_five_digits(mean_waiting(service=2))
    shop.tap("DONE", "PARAMS", "mu", "DELETE")
    assert "in use" in shop.selma.notice


def test_deleting_takes_the_arrows_too(shop):
    shop.tap("server1", "DELETE")
    assert shop.statements("CONNECT") == ["CONNECT 1 connect 1 -> 2"]
    shop.tap("arrival1->queue1")
    shop.press(keys.DELETE)
    assert shop.statements("CONNECT") == [] and shop.both_ends_agree()


@pytest.mark.parametrize(
    ("kind", "third", "statement"),
    [
        ("OVERFLOW", "EXIT", "overflow 3 -> 4, 5"),
        ("RANDOM", "EXIT", "random 3 -> 4 0.5, 5 0.5"),
        ("FORK", "EXIT", "fork 3 -> 4, 5"),
        ("MERGE", "ARRIVAL", "merge 3, 5 -> 4"),
        ("JOIN", "SOURCE", "join 3, 5 -> 4"),
    ],
)
def test_each_kind_of_connection_is_made_and_broken(shop, kind, third, statement):
    shop.tap("server1->exit1", "KIND", kind, third)
    assert shop.statements("CONNECT 3") == [f"CONNECT 3 {statement}"]
    assert shop.both_ends_agree()
    new = shop.selma.names[5]
    shop.tap(f"server1->{new}" if third == "EXIT" else f"{new}->exit1", "DELETE")
    assert shop.statements("CONNECT 3") == ["CONNECT 3 connect 3 -> 4"]


def test_counts_odds_and_order(shop):
    shop.tap("server1->exit1", "KIND", "SYNC", "server1->exit1", "COUNT")
    shop.enter("2")
    assert shop.solved("flow exit1.in") == to_five_digits(2 * shop.selma.answers["flow arrival1.out"])
    shop.tap("arrival1", "CONNECT", "EXIT", "arrival1->exit2", "FIRST")
    assert shop.statements("CONNECT 1") == ["CONNECT 1 overflow 1 -> 5, 2"]
    shop.tap("KIND", "RANDOM", "arrival1->queue1", "ODDS")
    shop.enter(".25")
    shop.tap("ORDER")
    shop.enter("3")
    assert shop.statements("CONNECT 3") == ["CONNECT 3 random 1 -> 5 0.75, 2 .25"]
    assert shop.both_ends_agree()


def test_while_is_set_drawn_dotted_and_removed(shop):
    def dashes():
        lines = shop.console.frame.lines()
        ends = Counter(end for line in lines for end in (line[:2], line[2:4]))
        return sum(ends[line[:2]] == ends[line[2:4]] == 1 and math.dist(line[:2], line[2:4]) <= 2 for line in lines)

    plain = dashes()
    shop.tap("arrival1->queue1", "WHILE", "queue1", "server1", "LIMIT")
    shop.enter("4")
    shop.tap("ENTER")
    assert shop.sees("<4") and dashes() > plain + 25
    assert shop.solved("expectation queue1") == to_five_digits(mean_waiting(size=3))
    shop.tap("WHILE", "REMOVE")
    assert shop.statements("CONNECT 1") == ["CONNECT 1 connect 1 -> 2"]


def test_a_type_put_on_an_arrow_goes_in_between(visitor):
    visitor.tap("ARRIVAL", "HERE", "arrival1.out", "SERVER", "server1.out", "EXIT", "QUEUE", "arrival1->server1")
    xs = [visitor.find(name)[0] for name in ("arrival1", "queue1", "server1", "exit1")]
    assert xs == sorted(xs)
    assert visitor.solved("expectation queue1") == to_five_digits(mean_waiting())
    visitor.tap("UNDO")
    assert len(visitor.selma.names) == 3 and len(visitor.statements("CONNECT")) == 2


def test_an_unsteady_tap_on_a_ring_draws_no_loop(visitor):
    visitor.tap("QUEUE", "HERE")
    x, y = visitor.find("queue1.out")
    visitor.drag((x + 8, y), (x - 25, y))
    assert visitor.statements("CONNECT") == []


def test_undo_and_redo_pass_through_every_drawing(visitor):
    seen = [visitor.selma.listing()]
    for taps in (("QUEUE", "HERE"), ("queue1.out", "SERVER"), ("queue1", "→"), ("DELETE",), ("NEW",), ("EXIT", "HERE")):
        visitor.tap(*taps)
        seen.append(visitor.selma.listing())
    for button, expected in (("UNDO", seen[-2::-1]), ("REDO", seen[1:])):
        for listing in expected:
            visitor.tap(button)
            assert visitor.selma.listing() == listing and visitor.both_ends_agree()


def test_pan_and_zoom_move_the_view_and_not_the_drawing(shop):
    def span():
        return shop.find("exit1")[0] - shop.find("arrival1")[0]

    listing, fitted, (x, y) = shop.selma.listing(), span(), shop.find("queue1")
    shop.drag((500, 450), (540, 350))
    assert shop.find("queue1") == pytest.approx((x + 40, y - 100), abs=3)
    shop.tap("PAN", "queue1", "DONE")
    assert shop.find("queue1")[0] == pytest.approx(512, abs=3)
    shop.tap("FIT", "ZOOM -")
    assert span() == pytest.approx(fitted / 1.25, abs=2)
    assert shop.selma.listing() == listing
