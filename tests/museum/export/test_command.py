"""What `qas export` refuses. Each refusal leaves the folder as it was."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("single-server", "old.pdf"), "old.pdf: the extension says what to export"),
        (("single-server", "old"), ".svg, .png, .sm or .mtx"),
        (("single-server", "nowhere/old.sm"), "no such folder"),
        (("single-server", "folder.svg"), "not a plain file"),
        (("single-server", "taken.mtx"), "taken.states.csv: it is not a plain file"),
        (("single-server", "x" * 300 + ".sm"), "cannot be saved"),
        (("single-server", "old.sm", "--at", "5"), "has no answers"),
        (("single-server", "old.svg", "--at", "soon"), "--at needs a number"),
        (("single-server", "old.sm", "--set", "lamda=1"), "lambda"),
        (("single-sever", "old.sm"), "single-server"),
        (("old.sm", "old.sm"), "the network's own file"),
        (("old", "old.sm"), "old:1:"),
    ],
)
def test_a_refusal(export, words, message):
    Path("old.sm").write_text("kept")
    Path("old").write_text("nonsense")
    Path("folder.svg").mkdir()
    Path("taken.states.csv").mkdir()
    before = set(Path().iterdir())
    assert message in export(*words, status=2)
    assert (set(Path().iterdir()), Path("old.sm").read_text()) == (before, "kept")
