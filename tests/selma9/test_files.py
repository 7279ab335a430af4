"""Opening and saving through QAS, and work that was never saved."""

import shutil

import pytest

from qas_core import solve
from selma9.snapshot import read_snapshot
from tests.selma9.visitor import CASES, Visitor, mean_waiting


def test_a_saved_drawing_is_a_network_file_and_opens_from_the_list(tmp_path):
    visitor = Visitor(tmp_path)
    visitor.draw_a_queue()
    visitor.tap("queue1", "RESULTS", "mean tasks", "BACK", "DONE", "SAVE", "NEW NAME…")
    visitor.enter("shop")
    assert visitor.sees("Saved as shop.") and not visitor.selma.unsaved
    assert solve(tmp_path / "shop.qas").results[0].value == pytest.approx(mean_waiting())
    later = Visitor(tmp_path)
    later.tap("OPEN", "shop")
    assert later.selma.listing() == visitor.selma.listing()


def test_another_file_is_replaced_only_after_a_second_tap(tmp_path):
    (tmp_path / "other.qas").write_text("exit precious\n")
    visitor = Visitor(tmp_path)
    visitor.tap("QUEUE", "HERE", "SAVE", "other")
    assert "precious" in (tmp_path / "other.qas").read_text()
    visitor.tap("REPLACE")
    assert "queue1" in (tmp_path / "other.qas").read_text()


def test_exploring_leaves_no_mark_on_the_file(tmp_path):
    def saved(*taps):
        path = shutil.copy(CASES / "answers" / "single-server.qas", tmp_path)
        visitor = Visitor(tmp_path)
        visitor.tap("OPEN", "single-server", *taps)
        visitor.press("\x13", "\r")
        assert visitor.sees("Saved as")
        return (tmp_path / path).read_text()

    plain = saved()
    assert "# Arrivals that find the room full" in plain
    assert saved("line", "RESULTS", "PLOT", "lambda", "DONE", "cpu", "DELETE", "UNDO") == plain


def test_a_bad_file_says_why_and_leaves_the_drawing(shop):
    before = shop.selma.listing()
    shop.open("misspelt-name")
    assert "not opened" in shop.selma.notice and "cpuu" in shop.selma.notice
    assert shop.selma.listing() == before and shop.both_ends_agree() and not shop.blinking()


def test_unsaved_work_that_a_file_replaces_is_one_undo_away(visitor):
    visitor.tap("QUEUE", "HERE", "OPEN", "single-server")
    assert "UNDO" in visitor.selma.notice
    visitor.tap("UNDO")
    assert list(visitor.selma.names.values()) == ["queue1"] and visitor.selma.unsaved


def test_a_snapshot_brings_back_the_whole_drawing():
    visitor = Visitor()
    visitor.open("wallace")
    visitor.tap("GROUP", "first", "NAME", "ENTER")
    snapshot, later = visitor.selma.snapshot(), Visitor()
    later.selma.restore(snapshot)
    later.settle()
    assert later.selma.listing() == visitor.selma.listing() and later.selma.unsaved and later.both_ends_agree()


@pytest.mark.parametrize("damaged", [b"", b"\xff\xfe", b"SELMA DRAWING 1\n\nCONNECT 1 connect 1 -> 2"])
def test_a_damaged_snapshot_is_refused(damaged):
    with pytest.raises(ValueError):
        read_snapshot(damaged)
