"""A seeded monkey taps, drags and types at random, often faster than the line can follow."""

import random

import pytest

from console339 import keys
from tests.selma9.visitor import Visitor

KEYS = [*"aqsepucmnldkbwgtrv=1205./[]+- ", keys.RETURN, keys.RETURN, keys.TAB, keys.ESCAPE, keys.DELETE, keys.RIGHT]
KEYS += [keys.DOWN, keys.SHIFT_LEFT, keys.ZOOM_IN, "\x1a", "\x19", "é"]


def somewhere(visitor, luck):
    """Mostly something that can be pointed at, for bare paper teaches little."""
    drawn = [*visitor.selma.names.values(), "SLIDER", "HERE"]
    drawn += [f"{name}.out" for name in drawn] + [f"{one}->{other}" for one in drawn[:8] for other in drawn[:8]]
    labels = luck.choice([drawn, visitor.words(), visitor.words()])
    places = [place for label in luck.sample(labels, min(len(labels), 25)) if (place := visitor.selma.locate(label))]
    return places[0] if places and luck.random() < 0.85 else (luck.randrange(1024), luck.randrange(1024))


def play(visitor, luck, moves):
    visitor.patient = False
    for _ in range(moves):
        chance = luck.random()
        if chance < 0.7:
            visitor.tap(somewhere(visitor, luck))
        elif chance < 0.8:
            visitor.drag(somewhere(visitor, luck), somewhere(visitor, luck), steps=2)
        elif chance < 0.97:
            visitor.press(luck.choice(KEYS))
        else:
            visitor.console.press_button(luck.randrange(11))
            visitor.wait(2)
        assert visitor.selma.hint in visitor.words()
        assert not visitor.spoilt_text()


def calm_down(visitor):
    visitor.patient = True
    visitor.console.press_button(visitor.console.button_labels.index("CANCEL"))
    visitor.settle()


@pytest.mark.parametrize(
    ("seed", "network", "no_delay"), [(1, None, True), (2, "wallace", True), (3, "central-server", False)]
)
def test_nothing_breaks_and_undo_leads_all_the_way_back(seed, network, no_delay):
    visitor = Visitor(no_delay=no_delay, seed=seed)
    if network:
        visitor.open(network)
    play(visitor, random.Random(seed), 100)
    calm_down(visitor)
    assert visitor.both_ends_agree()
    visitor.patient = False
    visitor.press(*"\x1a" * 60)
    calm_down(visitor)
    assert visitor.selma.listing() == []
    assert visitor.both_ends_agree()
