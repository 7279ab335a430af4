import pytest

from emulator.clock import SECOND
from museum.cli.main import main
from museum.exhibit.content import read_content
from museum.exhibit.panels.touring import Narration
from museum.exhibit.rehearsal import rehearse, stage
from museum.installation import FRAME
from tests.museum.exhibit.visiting import click, click_tube, wait, words

TOURS = read_content().tours


@pytest.mark.parametrize("tour", TOURS, ids=lambda tour: tour.name)
def test_a_tour_works_to_its_end_and_its_words_fit_the_smallest_window(tour):
    guide = stage(size=(1024, 768), kiosk=True)
    player = rehearse(guide, tour)
    assert player.step == len(tour.steps) - 1
    assert guide.installation.selma.answers
    assert isinstance(guide.window.narration, Narration)
    for tab in ("console", "room"):
        guide.show(tab)
        for step in tour.steps:
            player.tour = tour._replace(steps=(step,))
            guide.window.narration = Narration(guide, player)
            assert step.words in words(guide.window)


def test_a_visitor_pauses_steps_back_and_takes_over():
    guide = stage()
    window = guide.window

    def drawn():
        return list(guide.installation.selma.names.values())

    click(window, "Take a tour")
    click(window, TOURS[0].title)
    for _ in range(3):
        click(window, "Next")
    wait(window, 8 * FRAME, FRAME)
    assert window.shown_pen is not None
    click(window, "Pause")
    pen = window.shown_pen
    wait(window, 30 * SECOND)
    assert (window.shown_pen, drawn()) == (pen, ["arrival1", "queue1"])
    assert "4 of" in words(window)

    click(window, "Back")
    click(window, "Pause")
    assert drawn() == ["arrival1"]
    assert "3 of" in words(window)

    click(window, "Play")
    click_tube(window, "POOL")
    click_tube(window, "HERE")
    wait(window, 30 * SECOND)
    assert (window.shown_pen, window.narration, drawn()) == (None, None, ["arrival1", "pool1"])


@pytest.mark.parametrize(
    ("action", "complaint"),
    [
        ("tap: SOLV", "Did you mean 'SOLVE'"),
        ("press: Hang upp", "Did you mean 'Hang up'"),
        ("spotlight: moniter", "Did you mean 'monitor'"),
        ("expect: expectation line = 1.5", "not 1.5"),
    ],
)
def test_an_action_that_cannot_be_done_is_named_by_line(action, complaint, tmp_path, capsys):
    tour = f"[tour]\ntitle: A\nsummary: B\n[step]\nsay: C\nopen: single-server\ntap: SOLVE\n{action}\n"
    (tmp_path / "mine.tour").write_text(tour)
    assert main(["tour", "--check", "--content", str(tmp_path)]) == 2
    message = capsys.readouterr().err
    assert "mine.tour:8: " in message
    assert complaint in message


def test_with_no_display_a_tour_is_run_and_recited(capsys):
    assert main(["tour", "drawing"]) == 0
    assert TOURS[0].steps[-1].words in " ".join(capsys.readouterr().out.split())
    assert main(["tour", "drawng"]) == 2
