import pytest

import qas_core

OPEN = "arrival door rate=1\nqueue q size=2\nserver s rate=1\nexit done\nconnect door -> q\nconnect s -> done\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("queue q size=3\nserver s rate=1\nconnect q -> s -> q", "nothing ever happens"),
        (OPEN + "connect q -> s while q >= 3", "waiting in q for ever"),
        (OPEN + "sync q 3 -> s", "waiting in q for ever"),
        (OPEN.replace("s rate=1", "s rate=0") + "connect q -> s", "s can end up working on one task for ever"),
    ],
)
def test_a_network_that_stands_still_says_why(text, words):
    solution = qas_core.solve(text)
    assert solution.stuck == ()
    assert [words in warning for warning in solution.warnings] == [True]


@pytest.mark.parametrize(
    "text",
    [
        OPEN + "connect q -> s",
        "source a\nserver s rate=1\nexit done\nconnect a -> s -> done",
        "queue q size=3 tasks=3\nsource a\nserver s rate=1\nexit e\nmerge q, a -> s\nconnect s -> e\n"
        "arrival never rate=0\nconnect never -> q",
    ],
    ids=["queue", "one state", "drained"],
)
def test_one_that_works_gets_no_warning(text):
    assert qas_core.solve(text).warnings == ()


def test_a_jam_gives_the_mean_time_until_it_comes():
    # Two services fill the queue, and the third leaves the server holding its task.
    text = "source a\nserver s rate=4\nqueue q size=2\nexit e\nconnect a -> s -> q\nsync q 3 -> e"
    solution = qas_core.solve(text)
    assert solution.stuck == ("s",)
    assert "The chance that it does is 1, and the mean time until then is 0.75" in solution.warnings[0]
