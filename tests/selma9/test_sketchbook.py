from selma9.dialogue import scene
from selma9.picture.drawing import draw_network
from selma9.picture.sketchbook import Sketchbook


def test_kept_sketches_give_the_picture_that_fresh_ones_do(visitor, monkeypatch):
    verdicts = []

    def draw_both_ways(*subject):
        pieces = draw_network(*subject)
        verdicts.append(pieces == draw_network(*subject[:-1], Sketchbook()))
        return pieces

    monkeypatch.setattr(scene, "draw_network", draw_both_ways)
    visitor.open_text(
        "param mu = 1/4\narrival door rate=mu/2\nqueue line size=12\nserver till rate=mu\nexit done\n"
        "connect door -> line -> till\nrandom till -> done 0.9, line 0.1\n"
    )
    visitor.tap("SOLVE")
    visitor.drag("till", (700, 400), steps=8)
    visitor.tap("till", "→", "DONE", "UNDO", "ZOOM +", "PAN")
    for start, end in (((900, 500), (100, 800)), ((100, 800), (950, 300))):
        visitor.drag(start, end, steps=20)
    assert len(verdicts) > 50
    assert all(verdicts)


def test_a_name_that_is_cut_short_keeps_its_number(visitor):
    visitor.open_text("queue a_very_long_waiting_room_17 size=3\nqueue a_very_long_waiting_room_18 size=3\n")
    assert sorted(words[-3:] for words in visitor.words() if words.startswith("a_very")) == ["…17", "…18"]
