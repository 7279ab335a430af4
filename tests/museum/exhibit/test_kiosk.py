import io

import pygame
import pytest

from emulator.clock import SECOND
from museum.cli.main import main
from museum.exhibit.kiosk import STORY_TIME, Attendant, Heartbeat
from museum.exhibit.rehearsal import stage
from museum.installation import FRAME
from tests.museum.exhibit.visiting import click, click_tube, wait, words

QUESTION = "Are you still there?"


@pytest.fixture
def guide():
    guide = stage(kiosk=True)
    Attendant(guide)
    wait(guide.window, SECOND)
    return guide


def draw_something(window):
    click(window, "Draw your own")
    wait(window, SECOND)
    click_tube(window, "QUEUE")
    click_tube(window, "HERE")


def test_with_nobody_there_stories_and_tours_take_turns(guide):
    shown = []
    for _ in range(3):
        shown.append(guide.story)
        guide.window.console.held = True  # Nobody is watching, and moving pictures are slow.
        wait(guide.window, STORY_TIME)
    assert shown == list(guide.content.stories[:3])
    assert guide.player.tour == guide.content.tours[0]
    assert QUESTION not in words(guide.window)


def test_it_asks_after_three_minutes_and_is_clean_twenty_seconds_later(guide):
    window, installation = guide.window, guide.installation
    draw_something(window)
    for label in ("1969 speed", "Line noise", "Hang up", "Tours"):
        click(window, label)
    wait(window, 179 * SECOND)
    assert QUESTION not in words(window)
    wait(window, 2 * SECOND)
    click(window, "I am still here")
    wait(window, 199 * SECOND)
    assert QUESTION in words(window)
    assert list(installation.selma.names.values()) == ["queue1"]
    wait(window, 2 * SECOND)
    assert QUESTION not in words(window)
    assert "queue1" not in installation.selma.names.values()
    assert not any("queue1" in entry.text for entry in installation.phone.monitor.entries)
    assert (installation.phone.no_delay, installation.phone.noise, installation.phone.connected) == (True, 0, True)
    assert (window.tab, installation.recovered, guide.attracting) == ("Console", [], True)


def test_someone_who_interrupts_the_attract_loop_gets_a_working_line():
    guide = stage(kiosk=True)
    attendant = Attendant(guide)
    while guide.player is None or guide.player.tour.name != "core":
        attendant.reset()
    guide.player.go_to(4)
    phone = guide.installation.phone
    while phone.connected:
        wait(guide.window, FRAME, FRAME)
        phone = guide.installation.phone
    click_tube(guide.window, "cashier")
    assert (guide.player, phone.no_delay, phone.connected) == (None, True, True)


def test_a_visitor_cannot_quit_or_reach_files(guide, tmp_path):
    window = guide.window
    draw_something(window)
    (tmp_path / "mine.qas").write_text("exit mine\n")
    window.handle(pygame.event.Event(pygame.QUIT))
    window.handle(pygame.event.Event(pygame.KEYDOWN, key=pygame.K_q, mod=pygame.KMOD_CTRL, unicode="q"))
    window.handle(pygame.event.Event(pygame.DROPFILE, file=str(tmp_path / "mine.qas")))
    wait(window, SECOND)
    selma = guide.installation.selma
    assert not window.closed
    assert list(selma.names.values()) == ["queue1"]
    assert selma.locate("SAVE") is selma.locate("OPEN") is None


def test_the_heart_stops_when_qas_is_stuck():
    installation, watchdog = stage().installation, io.StringIO()
    heart = Heartbeat(installation, watchdog)
    installation.settle()
    heart.frame(SECOND)
    heart.frame(SECOND)
    installation.host.submit(b"")
    heart.frame(SECOND)
    assert watchdog.getvalue() == "\n\n"


def test_a_kiosk_that_cannot_work_says_so_at_once(tmp_path, capsys):
    (tmp_path / "captions.txt").write_text("[idle]\nhedding: Hallo\n")
    assert main(["kiosk", "--content", str(tmp_path)]) == main(["kiosk"]) == 2
    bad_caption, no_display = capsys.readouterr().err.splitlines()
    assert "captions.txt:2: " in bad_caption
    assert "no display" in no_display
