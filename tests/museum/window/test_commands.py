"""`qas display` and its window, and `qas console` where there is no display."""

import os

import numpy as np
import pygame
import pytest
from PIL import Image

from museum.cli.main import main
from museum.display_file import find
from museum.window.viewer import Viewer
from tests.museum.window.hands import click, drag, send

DOT = "top, INT 7\nPOINT EDS\nXY {} 256 LIT ESC\nJUMP top\n"
SMALL = (640, 480)


@pytest.fixture(autouse=True)
def no_display(monkeypatch, tmp_path):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def dot(tmp_path):
    (path := tmp_path / "dot.339").write_text(DOT.format(512))
    return path


def points(viewer):
    viewer.step(400_000)
    return viewer.console.frame.points()


def test_with_no_display_qas_says_so_and_prints_an_examples_report(capsys):
    assert main([]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("There is no display")
    assert "1.3955" in printed


def test_with_no_display_a_missing_file_or_a_call_is_refused(capsys):
    assert main(["console", "missing.qas"]) == 2
    assert main(["console", "--dial", "localhost:1"]) == 2
    assert "qas tty --dial" in capsys.readouterr().err


@pytest.mark.parametrize("sample", ["square", "modes", "buttons"])
def test_each_sample_draws_and_comes_back_to_its_start(sample, capsys):
    assert main(["display", sample, "--trace"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert "JUMP 1000" in lines[-1]
    assert any("DRAW" in line for line in lines)


def test_with_no_display_the_listing_is_printed(dot, capsys):
    assert main(["display", dot.name]) == 0
    printed = capsys.readouterr()
    assert "01002  4400 5000    XY 512 256 LIT ESC" in printed.out
    assert "no display" in printed.err


def test_raw_words_are_disassembled(dot, capsys):
    dot.write_text("WORD 1121 4000 4144\n*2000\nWORD 3000")
    assert main(["display", dot.name, "--disassemble"]) == 0
    statements = [line.partition("/")[0].strip() for line in capsys.readouterr().out.splitlines()]
    assert statements == ["*1000", "VEC EDS", "DRAW 100 0 ESC", "*2000", "POP"]


def test_a_picture_is_written(dot):
    assert main(["display", dot.name, "--png", "dot.png", "--size", "256"]) == 0
    picture = np.array(Image.open("dot.png").convert("L"))
    assert np.unravel_index(picture.argmax(), picture.shape) == pytest.approx((192, 128), abs=1)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["missing.339"], "The samples are"),
        (["."], "cannot be read"),
        (["binary"], "not a text file"),
        (["long"], "at most 1 MiB"),
        (["wrong"], "wrong:2:"),
        (["dot.339", "--png", "dot.339"], ".png"),
        (["dot.339", "--png", "nowhere/dot.png"], "cannot be written"),
        (["dot.339", "--png", "dot.png", "--size", "0"], "--size"),
    ],
)
def test_bad_input_is_refused(dot, words, reason, capsys):
    for name, data in {"binary": b"\x89PNG\0\0\0\1", "long": b"NOP\n" * 300_000, "wrong": b"NOP\nDRAW 1"}.items():
        dot.with_name(name).write_bytes(data)
    assert main(["display", *words]) == 2
    assert reason in capsys.readouterr().err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_may_be_saved_in_any_usual_encoding(dot, encoding, capsys):
    dot.write_text('TEXT 16 "café"', encoding=encoding)
    assert main(["display", dot.name, "--list"]) == 0
    assert "café" in capsys.readouterr().out


def test_the_viewer_follows_the_file_and_keeps_its_picture_through_a_mistake(dot):
    def save(text, second):
        dot.write_text(text)
        os.utime(dot, (second, second))

    viewer = Viewer(dot, SMALL)
    assert points(viewer) == {(512, 256)}
    save(DOT.format(100), 1)
    assert points(viewer) == {(100, 256)}
    save(DOT.format("far"), 2)
    assert points(viewer) == {(100, 256)}
    assert "dot.339:3:" in viewer.texts()[-1]
    send(viewer, pygame.DROPFILE, file=str(find("square")))
    assert (250, 560) in points(viewer)


def test_stepping_shows_the_beam_and_a_touched_line_shows_what_it_draws(dot):
    viewer = Viewer(dot, SMALL)
    for _ in range(3):
        click(viewer, "Step")
    viewer.step()
    assert "Beam at 512, 256" in " ".join(viewer.texts())
    assert [mark[:2] for mark in viewer.marks] == [(512, 256)]
    viewer.open(str(find("square")))
    viewer.step()
    pane = viewer.scene.panes["tab"]
    row = next(item.rect for item in pane.canvas.lettered if item.text == "PJMP square")
    drag(viewer, row.move(pane.rect.topleft).center)
    viewer.step()
    assert [mark[:2] for mark in viewer.marks] == [(150, 460), (250, 460), (250, 560), (150, 560)]


def test_the_buttons_sample_answers_the_push_buttons_and_the_pen():
    viewer = Viewer(find("buttons"), SMALL)
    assert (260, 650) not in points(viewer)
    click(viewer, "0")
    assert (260, 650) in points(viewer)
    click(viewer, "CLEAR")
    empty = points(viewer)
    assert (260, 650) not in empty
    viewer.console.pen_down(260, 500)
    assert points(viewer) > empty
