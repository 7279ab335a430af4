import csv
import io
import itertools
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from museum.cli.progress import ProgressBar
from qas_core.documentation.files import EXAMPLES
from qas_core.reporting.text import histogram
from qas_core.steps import Progress

CASES = Path(__file__).parents[2] / "cases"
MEAN = 1.3955070374629504
ONE = "arrival a rate=1\nserver {name} rate={rate}\nexit z\nconnect a -> {name} -> z\n"


def value(found, kind, of):
    return next(result["value"] for result in found["results"] if (result["kind"], result["of"]) == (kind, of))


def test_the_report_has_plain_words_and_a_histogram(qas):
    lines = [" ".join(line.split()) for line in qas("solve", "single-server").out.splitlines()]
    assert "mean length 1.39551 expectation line" in lines
    assert "0 0.455532 " + "#" * 30 in lines


@pytest.mark.parametrize("shares", [np.full(256, 1 / 256), 0.5 ** np.arange(1, 200), np.eye(100)[99], np.ones(1)])
def test_a_histogram_is_small_and_loses_nothing(shares):
    rows = [row.split() for row in histogram(shares)]
    assert len(rows) <= 22
    assert rows[-1][0].endswith(str(len(shares) - 1))
    assert sum(float(row[1]) for row in rows) == pytest.approx(1, abs=1e-5)


def test_csv_has_a_row_for_each_value(qas):
    rows = list(csv.DictReader(io.StringIO(qas("solve", "single-server", "--csv").out)))
    assert [row["state"] for row in rows if row["kind"] == "distribution"] == list("012345")
    assert [float(row["value"]) for row in rows if row["kind"] == "expectation"] == pytest.approx([MEAN])


def test_standard_input_and_set(qas, monkeypatch):
    text = "param mu = 1\n" + ONE.format(name="s", rate="mu")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
    found = qas("solve", "-", "--set", "MU = 6/2", "--set", "a.rate=2", "--json").json
    assert value(found, "probability", "s") == pytest.approx(2 / 5)


def test_a_file_of_ones_own_comes_before_an_example_and_can_use_one(qas):
    Path("bank.qas").write_text(
        "use coxian\n" + ONE.format(name="s", rate=1).replace("server s rate", "coxian s more=0 second=1 first")
    )
    assert value(qas("solve", "bank", "--json").json, "probability", "s") == pytest.approx(0.5)


def test_names_reach_a_terminal_that_lacks_their_letters(qas, monkeypatch):
    Path("x.qas").write_text(ONE.format(name="窓口", rate=1), encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", terminal := io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert qas("solve", "x.qas").status == 0
    assert b"\\u7a93" in terminal.buffer.getvalue()


def test_stopping_short_exits_1_and_names_the_other_method(qas):
    outcome = qas("solve", CASES / "answers/stiff.qas", "--method", "1969", "--max-iterations", "50", "--json")
    assert (outcome.status, outcome.json["converged"]) == (1, False)
    assert "auto" in outcome.json["warnings"][0]


def test_method_360_adds_its_own_figures(qas):
    found = qas("solve", "single-server", "--method", "360", "--tolerance", "1e-6", "--json").json
    assert value(found, "expectation", "line") == pytest.approx(MEAN, abs=1e-4)
    assert found["instructions"] > found["iterations"] > 0 < found["seconds_360"]


def test_the_results_at_a_time(qas):
    found = qas("solve", "single-server", "--at", "5", "--json").json
    assert value(found, "expectation", "line") == pytest.approx(0.7958840799, abs=1e-9)
    assert (found["at"], value(found, "wait", "line")) == (5, None)
    points = qas("solve", "single-server", "--at", "0,5,10", "--json").json["points"]
    assert [value(point, "expectation", "line") for point in points[:2]] == pytest.approx([0, 0.7958840799])


@pytest.mark.parametrize("step", ["generate", "copy", "absorb:2", "7", "reach", "outline", "solve"])
def test_an_image_resumes_from_any_step(qas, step):
    assert qas("solve", "single-server", "--save-image", "a.core", "--stop-after", step, "--json").json["image"]
    assert value(qas("solve", "a.core", "--json").json, "expectation", "line") == pytest.approx(MEAN)


def test_an_image_keeps_its_options_unless_given_others(qas):
    qas("solve", "single-server", "--method", "1969", "--save-image", "image", "--stop-after", "trim")
    assert qas("solve", "image", "--json").json["method"] == "1969"
    found = qas("solve", "image", "--json", "--method", "auto", "--set", "lambda=1", "--set", "line.size=1").json
    assert (found["method"], value(found, "expectation", "line")) == ("gth", pytest.approx(1 / 3))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (bytes(range(256)) * 8, "binary"),
        (b"", "no elements"),
        (ONE.format(name="s", rate="1/0").encode(), ":2: '1/0' divides by zero"),
        (ONE.format(name="s", rate="1e999").encode(), ":2: '1e999' is too large"),
        (ONE.format(name="s", rate="(" * 10_000 + "1" + ")" * 10_000).encode(), ":2: "),
        (
            b"param p = " + b"(" * 10_000 + b"1" + b")" * 10_000 + b"\n" + ONE.format(name="s", rate="p").encode(),
            ":1: ",
        ),
    ],
    ids=["binary", "empty", "zero", "huge", "nested", "nested param"],
)
def test_a_bad_file_gets_one_line(qas, content, words):
    Path("bad.qas").write_bytes(content)
    status, out, err = qas("solve", "bad.qas")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("bad.qas:") and words in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("missing.qas", "no such file"),
        ("missing.core", "no such file"),
        ("single-sever", "'single-server'"),
        (".", "folder"),
        ("x" * 5000, "cannot be read"),
        ("single-server --set lambda", "'='"),
        ("single-server --set lamda=1", "'lambda'"),
        ("single-server --set lambda=0,5", "decimal point"),
        ("single-server --tolerance 0", "tolerance"),
        ("single-server --tolerance tight", "needs a number"),
        ("single-server --max-iterations 1.5", "whole number"),
        ("single-server --at=-1", "time"),
        ("single-server --at 0,5", "decimal point"),
        ("single-server --at 0:5", "FROM:TO:COUNT"),
        ("single-server --at 5 --method 1969", "long run"),
        ("single-server --plot a.png", "--at"),
        ("single-server --at 0:5:3 --plot a.gif", ".png or .svg"),
        ("single-server --stop-after trim", "--save-image"),
        ("single-server --stop-after trimm --save-image a.core", "'trim'"),
        ("single-server --save-image nowhere/a.core", "folder"),
        ("single-server --save-image a.qas", "replace a network"),
    ],
    ids=lambda text: text[-30:],
)
def test_bad_arguments_get_one_line(qas, words, message):
    status, out, err = qas("solve", *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_progress_shows_after_a_second_and_only_on_a_terminal(monkeypatch):
    def shown(is_terminal, pieces):
        stream = io.StringIO()
        stream.isatty = lambda: is_terminal
        monkeypatch.setattr(sys, "stderr", stream)
        with ProgressBar(clock=itertools.count(0, 0.4).__next__) as watch:
            for _ in range(pieces):
                watch(Progress(40, "absorbing [/b]"))
        return "absorbing [/b]" in stream.getvalue()

    monkeypatch.setenv("TERM", "xterm")
    assert [shown(True, 2), shown(True, 3), shown(False, 9)] == [False, True, False]


def command(*words):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, "-m", "museum", *map(str, words)], text=True, **pipes)


def test_a_closed_pipe_gets_one_line():
    with command("solve", "-") as process:
        process.stdout.close()
        process.stdin.write((EXAMPLES / "single-server.qas").read_text())
        process.stdin.close()
        assert process.stderr.read().count("\n") == 1
    assert process.returncode == 141


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_a_long_wait_is_announced_and_ctrl_c_ends_it_cleanly():
    with command("solve", CASES / "large/line-2x30.qas", "--method", "360") as process:
        try:
            assert "on a 360/67" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30) == ("", "qas: stopped\n")
        finally:
            process.kill()
    assert process.returncode == 130
