"""From bare paper to 1.3955, by each of the ways in."""

import re

from console339 import keys
from tests.selma9.visitor import case_answer, to_five_digits


def test_single_server_is_drawn_and_solved_in_at_most_35_taps(visitor):
    visitor.tap("SOURCE", (100, 760), "SERVER", (270, 760), "QUEUE", (480, 760), "SERVER", (660, 760))
    visitor.tap("EXIT", (850, 760), "EXIT", (480, 590))
    visitor.tap("source1.out", "server1", "server1.out", "queue1", "queue1.out", "server2", "server2.out", "exit1")
    visitor.tap("server1", "CONNECT", "exit2", "server1", "RATE", ".", "8", "ENTER", "SOLVE")
    assert visitor.taps <= 35
    assert "CONNECT 2 overflow 2 -> 3, 6" in visitor.statements("CONNECT")
    assert visitor.sees("mean 1.3955")
    assert visitor.selma.answers["flow exit2.in"] == to_five_digits(case_answer("single-server", "flow", "lost.in"))
    replies = [entry.text for entry in visitor.installation.phone.monitor.entries if entry.direction == "<"]
    assert any(reply.startswith("ANSWER expectation 3 = 1.3955") for reply in replies)


def test_doing_only_what_the_hint_says_leads_to_an_answer(visitor):
    while not visitor.selma.answers:
        hint, names = visitor.selma.hint, list(visitor.selma.names.values())
        if hint.startswith("Tap the paper"):
            visitor.tap("HERE")
        elif found := re.match(r"Tap the ring beside (\w+)", hint):
            visitor.tap(f"{found[1]}.out")
        elif found := re.match(r"Tap the element that takes tasks from (\w+)", hint):
            visitor.tap(names[names.index(found[1]) + 1])
        else:
            visitor.tap(re.match(r"Tap ([A-Z]+)", hint)[1])
        assert visitor.taps <= 15
    assert visitor.sees("mean 1.3955")


def test_a_type_tapped_after_a_ring_comes_already_joined(visitor):
    visitor.tap("ARRIVAL", "HERE", "arrival1.out", "QUEUE", "queue1.out", "SERVER", "server1.out", "EXIT", "SOLVE")
    assert visitor.sees("mean 1.3955")


def test_by_dragging(visitor):
    for name, x in (("ARRIVAL", 150), ("QUEUE", 380), ("SERVER", 600), ("EXIT", 830)):
        visitor.drag(name, (x, 700))
    for giver, taker in (("arrival1", "queue1"), ("queue1", "server1"), ("server1", "exit1")):
        visitor.drag(f"{giver}.out", taker)
    visitor.tap("SOLVE")
    assert visitor.sees("mean 1.3955")


def test_by_the_keyboard_alone(visitor):
    visitor.type("a\rq\rs\re\rc\rc\rc\rv")
    assert visitor.sees("mean 1.3955")
    visitor.press(
        keys.TAB,
        keys.RIGHT,
        keys.RIGHT,
        keys.RETURN,
        "n",
        *"line\r",
        *"1\r",
        "m",
        keys.DOWN,
        keys.DOWN,
        keys.RETURN,
        "v",
    )
    assert visitor.statements("CREATE 2") == ["CREATE 2 queue line size=1 at=360,680"]
    assert visitor.selma.answers["expectation line"] == to_five_digits(0.64 / (1 + 0.8 + 0.64))
    assert visitor.taps == 0


def test_tab_reaches_buttons_that_have_no_letter(shop):
    shop.press("v", keys.TAB, keys.TAB, keys.TAB, keys.TAB, keys.TAB, keys.RETURN)
    assert shop.sees("arrival1 → queue1")
    shop.press(*[keys.TAB] * 6, keys.RETURN)
    assert shop.sees("Place in the order")


def test_the_symbols_on_bare_paper_work_as_a_menu(visitor):
    word = next(text for text in visitor.selma.texts() if text.string == "pool")
    visitor.tap(word.box.centre, (500, 600))
    assert list(visitor.selma.names.values()) == ["pool1"]
    assert not visitor.sees("side by side")
