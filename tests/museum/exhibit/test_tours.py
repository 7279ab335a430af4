import pytest

from emulator.clock import SECOND
from museum.cli.main import main
from museum.exhibit.content import read_content
from museum.exhibit.rehearsal import perform, rehearse, stage
from museum.installation import FRAME
from tests.museum.exhibit.eyes import faint_words_beside_the_tube
from tests.museum.exhibit.visiting import click, click_tube, wait, words

TOURS = read_content().tours


@pytest.mark.parametrize("tour", TOURS, ids=lambda tour: tour.name)
def test_a_tour_takes_about_two_minutes_and_every_step_is_legible_in_the_smallest_window(tour):
    guide = stage(size=(1024, 768), kiosk=True)
    window, seen, pen_was_down = guide.window, [], False
    for player in perform(guide, tour):
        pen_was_down |= window.console.pen.down and window.shown_pen is not None
        if player.reading and player.step not in seen:
            seen.append(player.step)
            assert f"{tour.title} {tour.steps[player.step].words}" in words(window)
            assert faint_words_beside_the_tube(window) == []
    assert seen == list(range(len(tour.steps)))
    assert pen_was_down
    assert 100 * SECOND < guide.installation.clock.now < 140 * SECOND
    phone = guide.installation.phone
    assert (phone.no_delay, phone.noise, phone.connected) == (True, 0, True)
    assert (phone.monitor.troubles > 0) == any("noise" in step.words for step in tour.steps)


def test_there_are_three_tours_and_one_leads_to_the_next():
    guide = stage(size=(1024, 768))
    guide.show("tours")
    assert all(f"{tour.title} {tour.summary}" in words(guide.window) for tour in TOURS)
    guide.start_tour(TOURS[1]).go_to(len(TOURS[1].steps))
    click(guide.window, "Next tour")
    assert [tour.name for tour in TOURS] == ["drawing", "core", "matrix"]
    assert guide.player.tour == TOURS[2]


def test_a_visitor_pauses_steps_back_and_takes_over():
    guide = stage()
    window = guide.window

    def drawn():
        return list(guide.installation.selma.names.values())

    click(window, "Take a tour")
    click(window, TOURS[0].title)
    for _ in range(3):
        click(window, "Next")
    wait(window, 3 * SECOND // 2, FRAME)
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


def test_back_stays_under_the_finger_while_the_tour_is_replayed():
    guide = stage()
    player = guide.start_tour(TOURS[2])
    player.go_to(6)
    while player.hurrying:
        wait(guide.window, FRAME, FRAME)
    back = guide.window.find("Back")
    for _ in range(3):
        click(guide.window, back, frames=1)
    assert (guide.player, player.shown_step) == (player, 3)


def test_only_what_a_visitor_draws_is_kept_as_unsaved_work():
    guide = stage()
    window, installation = guide.window, guide.installation
    installation.settle()
    click_tube(window, "POOL")
    click_tube(window, "HERE")
    tour = TOURS[0]._replace(steps=TOURS[0].steps[:3])
    rehearse(guide, tour)
    rehearse(guide, tour)
    guide.end_tour()
    installation.reset()
    assert [work.summary for work in installation.recovered] == ["pool1"]

    rehearse(guide, tour)
    click_tube(window, "EXIT")
    click_tube(window, "HERE")
    installation.reset()
    assert [work.summary for work in installation.recovered] == ["pool1", "arrival1, queue1, exit1"]


@pytest.mark.parametrize(
    ("action", "complaint"),
    [
        ("tap: SOLV", "Did you mean 'SOLVE'"),
        ("press: Hang upp", "Did you mean 'Hang up'"),
        ("spotlight: moniter", "Did you mean 'monitor'"),
        ("expect: expectation line = 1.5", "not 1.5"),
        ("see: Own words", "neither on the tube nor beside it"),
    ],
)
def test_an_action_that_cannot_be_done_is_named_by_line(action, complaint, tmp_path, capsys):
    tour = f"[tour]\ntitle: A\nsummary: B\n[step]\nsay: Own words\nopen: single-server\ntap: SOLVE\n{action}\n"
    (tmp_path / "mine.tour").write_text(tour)
    assert main(["tour", "--check", "--content", str(tmp_path)]) == 2
    message = capsys.readouterr().err
    assert "mine.tour:8: " in message
    assert complaint in message


def test_with_no_display_a_tour_is_run_and_recited(capsys):
    assert main(["tour", "drawing"]) == 0
    assert TOURS[0].steps[-1].words in " ".join(capsys.readouterr().out.split())
    assert main(["tour", "drawng"]) == 2
