"""The mouse, the keyboard and dropped files, on the tube and beside it."""

import pygame
import pytest

from console339 import keys
from emulator.dataphone import NOISE_LEVELS
from museum.window.keyboard import console_keys
from museum.window.panel import Place
from tests.museum.window.hands import click, drag, key, on_tube, send, settled, window_on

SMALL = (640, 480)
NETWORK = "arrival come rate=1\nqueue wait size=3\nserver work rate=2\nexit go\nconnect come -> wait -> work -> go\n"


class Button:
    def __init__(self):
        self.presses = 0

    def look(self):
        return None

    def draw(self, canvas):
        canvas.button(canvas.box, "Yes", self.press)

    def press(self):
        self.presses += 1


@pytest.fixture
def window():
    return window_on(size=SMALL)


def names(window):
    return set(settled(window).installation.selma.names.values())


@pytest.mark.parametrize("size", [(400, 300), (1280, 800), (700, 1200)])
def test_the_mouse_is_the_pen_at_any_size(window, size):
    window.resize(size)
    drag(window, on_tube(window, "cpu"))
    selma = settled(window).installation.selma
    assert selma.names[selma.selected] == "cpu"


def test_a_drag_that_leaves_the_tube_or_loses_the_focus_lifts_the_pen(window):
    drag(window, on_tube(window, "cpu"), (-50, 5000))
    assert not settled(window).console.pen.down
    send(window, pygame.MOUSEBUTTONDOWN, pos=on_tube(window, "line"), button=1)
    assert settled(window).console.pen.down
    send(window, pygame.WINDOWFOCUSLOST)
    assert not settled(window).console.pen.down


def test_a_push_button_solves_and_the_monitor_shows_words_and_bytes(window):
    click(window, "SOLVE")
    texts = settled(window).texts()
    assert window.installation.selma.answers["expectation line"] == pytest.approx(1.3955, abs=1e-4)
    assert {"Solved 7 states", "OK", "OK".encode("cp037").hex(" ").upper()} <= set(texts)
    click(window, "Show more")
    assert {"O", "K", "D6", "D2", "Show less"} <= set(window.texts())


def test_the_monitor_scrolls_back(window):
    send(window, pygame.MOUSEMOTION, pos=window.find("monitor"))
    send(window, pygame.MOUSEWHEEL, y=2)
    assert "On the line, 2 back" in window.texts()


def test_a_press_that_slides_off_its_button_does_nothing(window):
    drag(window, window.find("Hang up"), window.find("dataphone"))
    assert window.installation.phone.connected


def test_the_switches(window):
    phone = window.installation.phone
    assert (phone.no_delay, phone.noise, window.console.flicker) == (True, 0, False)
    for label in ("1969 speed", "Flicker", "Hang up"):
        click(window, label)
    assert (phone.no_delay, window.console.flicker, phone.connected) == (False, True, False)
    assert "Not connected" in window.texts()
    click(window, "Redial")
    assert phone.connected
    levels = set()
    for _ in NOISE_LEVELS:
        click(window, "Line noise")
        levels.add(phone.noise)
    assert (levels, phone.noise) == (set(NOISE_LEVELS), 0)


def test_the_send_lamp_lights_while_a_record_goes_out(window):
    def lamp():
        window.draw()
        pane = window.scene.panes["dataphone"]
        label = next(item.rect for item in pane.canvas.lettered if item.text == "send")
        return pane.canvas.surface.get_at((label.centerx, label.top - round(11 * pane.canvas.scale))).r

    window.advance(1_000_000)
    dark = lamp()
    click(window, "1969 speed")
    click(window, "SOLVE")
    window.advance(300_000)
    assert dark < 100 < 200 < lamp()


def test_selma_works_with_flicker_on(window):
    click(window, "Flicker")
    drag(window, on_tube(window, "cpu"))
    selma = settled(window).installation.selma
    assert selma.names[selma.selected] == "cpu"


@pytest.mark.parametrize(
    ("details", "typed"),
    [
        ({"key": pygame.K_RETURN, "mod": 0}, ["\r"]),
        ({"key": pygame.K_TAB, "mod": pygame.KMOD_LSHIFT}, [keys.BACK_TAB]),
        ({"key": pygame.K_z, "mod": pygame.KMOD_LCTRL}, ["\x1a"]),
        ({"key": pygame.K_z, "mod": 0}, []),
        ({"key": pygame.K_z, "mod": pygame.KMOD_LCTRL | pygame.KMOD_RALT}, []),
    ],
)
def test_keys(details, typed):
    assert console_keys(pygame.event.Event(pygame.KEYDOWN, **details)) == typed


def test_typing_goes_to_the_teletype_until_f6_moves_it_to_the_controls(window):
    heard = []
    window.console.type_key = heard.append
    send(window, pygame.TEXTINPUT, text="é1")
    key(window, pygame.K_F6)
    key(window, pygame.K_TAB, pygame.KMOD_LSHIFT)
    key(window, pygame.K_RETURN)
    assert window.console.flicker
    key(window, pygame.K_ESCAPE)
    key(window, pygame.K_TAB)
    assert heard == ["é", "1", "\t"]


def test_full_screen_and_quitting(window):
    key(window, pygame.K_F11)
    assert window.full_screen
    click(window, "Full screen")
    key(window, pygame.K_q)
    assert (window.full_screen, window.closed) == (False, False)
    key(window, pygame.K_q, pygame.KMOD_LCTRL)
    assert window.closed


def test_a_dropped_file_opens_on_the_console(window, tmp_path):
    (path := tmp_path / "my café.qas").write_text(NETWORK)
    window.add_tab("Other", Button(), Place.WHOLE)
    click(window, "Other")
    send(window, pygame.DROPFILE, file=str(path))
    assert names(window) == {"come", "wait", "work", "go"}
    assert window.tab == "Console"


@pytest.mark.parametrize("name", ["missing.qas", "", "picture.png"])
def test_what_cannot_be_opened_is_explained_and_the_drawing_stays(window, tmp_path, name):
    (tmp_path / "picture.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    before = names(window)
    send(window, pygame.DROPFILE, file=str(tmp_path / name))
    assert names(window) == before
    if name == "picture.png":
        assert "text" in window.installation.selma.notice
    else:
        assert str(tmp_path / name) in window.texts()[-1]


def test_a_dropped_core_image_goes_to_the_machine_room(window):
    opened = []
    window.open_image = opened.append
    send(window, pygame.DROPFILE, file="saved.core")
    assert opened == ["saved.core"]


def test_an_overlay_takes_all_input(window):
    hang_up, question = window.find("Hang up"), Button()
    window.overlay = question
    drag(window, hang_up)
    send(window, pygame.MOUSEBUTTONDOWN, pos=(20, 20), button=1)
    assert (settled(window).console.pen.down, window.installation.phone.connected) == (False, True)
    click(window, "Yes")
    assert question.presses == 1


def test_a_kiosk_cannot_be_closed_typed_at_given_a_file_or_made_to_flicker(tmp_path):
    window = window_on(None, SMALL, kiosk=True)
    (path := tmp_path / "mine.qas").write_text(NETWORK)
    send(window, pygame.QUIT)
    key(window, pygame.K_q, pygame.KMOD_LCTRL)
    key(window, pygame.K_F11)
    send(window, pygame.TEXTINPUT, text="q")
    assert not (window.closed or window.full_screen or window.console.input_waiting)
    send(window, pygame.DROPFILE, file=str(path))
    assert names(window) == set()
    assert not {"Flicker", "Full screen"} & set(window.targets())
