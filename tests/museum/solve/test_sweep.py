import csv
import io
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageColor

from museum.charts.chart import Chart, Curve, Label, Line, Panel
from museum.charts.layout import COLOURS, FAILED, lay_out
from museum.charts.scales import vertical_scale

SVG = "{http://www.w3.org/2000/svg}"
LOSS = """title Erlang's <loss> & "more"
param load = 1
param lines = 2
arrival calls rate=load
pool trunk servers=lines rate=1
exit done
connect calls -> trunk -> done
result probability trunk lines..lines
"""


def erlang_b(load, lines):
    return load**lines / math.factorial(lines) / sum(load**n / math.factorial(n) for n in range(lines + 1))


@pytest.fixture(autouse=True)
def _file(qas):
    Path("loss.qas").write_text(LOSS)


def test_a_grid_as_csv(qas):
    outcome = qas("sweep", "loss.qas", "load=0.1:0.5:3", "lines=1,3", "--csv")
    _, *rows = csv.reader(io.StringIO(outcome.out))
    assert outcome.status == 0
    assert [row[:2] for row in rows] == [[load, lines] for load in ("0.1", "0.3", "0.5") for lines in ("1.0", "3.0")]
    assert [float(row[2]) for row in rows] == pytest.approx([erlang_b(a, n) for a in (0.1, 0.3, 0.5) for n in (1, 3)])


def test_values_may_be_spaced_out_or_be_a_run_of_whole_numbers(qas):
    found = qas("sweep", "loss.qas", *["load", "=", "1,", "1/4", "lines=2..4", "--json"]).json
    assert found["axes"] == {"load": [1, 0.25], "lines": [2, 3, 4]}


def test_values_over_many_decades_get_a_logarithmic_axis():
    scale = vertical_scale([erlang_b(1, lines) for lines in range(1, 20)])
    assert scale.share(1e-2) - scale.share(1e-4) == pytest.approx(scale.share(1e-10) - scale.share(1e-12))
    assert vertical_scale([1e-9, 0.2, 0.5]).ticks[0] == 0


def test_a_point_that_fails_is_marked_and_the_rest_go_on(qas):
    outcome = qas("sweep", "loss.qas", "lines=0,2,2.5,3", "--set", "load=2", "--json")
    points = outcome.json["points"]
    assert (outcome.status, [point["status"] for point in points]) == (1, ["failed", "ok", "failed", "ok"])
    assert points[0]["failure"].startswith("loss.qas:5: ")
    assert points[3]["results"][0]["value"] == pytest.approx(erlang_b(2, 3))
    rows = [line.split() for line in qas("sweep", "loss.qas", "lines=0,1").out.splitlines()]
    assert ["0", "-", "failed"] in rows and ["1", "0.5"] in rows


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("lod=1,2", "Did you mean 'load'"),
        ("lod=1:2:5000", "Did you mean 'load'"),
        ("load", "'='"),
        ("load=1:2", "FROM:TO:COUNT"),
        ("load=1:2:0", "COUNT"),
        ("load=1:2:0.1", "not a step"),
        ("load=low,high", "only numbers"),
        ("lines=5..1", "must rise"),
        ("load=1,2 --at 0:5:3", "one time"),
        ("load=1:2:1e9", "10,000"),
        ("load=1:2:200 lines=1:200:200", "10,000"),
        ("load=1 LOAD=2", "twice"),
        ("load=1,2 --set load=3", "both"),
        ("load=-1,-2", "negative"),
        ("load=1,2 --plot nowhere/a.svg", "folder"),
    ],
)
def test_refusals(qas, words, message):
    status, out, err = qas("sweep", "loss.qas", *words.split())
    assert (status, out) == (2, "")
    assert message in err


def test_an_svg_has_a_curve_for_each_value_of_the_second_name_and_text_as_text(qas):
    qas("sweep", "loss.qas", "load=1:4:4", "lines=1,2", "--plot", "out.svg")
    root = ElementTree.parse("out.svg").getroot()
    assert {'Erlang\'s <loss> & "more"', "load", "lines=2"} <= {text.text for text in root.iter(f"{SVG}text")}
    curves = [line.get("points").split() for line in root.iter(f"{SVG}polyline")]
    heights = [float(point.split(",")[1]) for points in curves if len(points) == 4 for point in points]
    assert np.corrcoef(heights, [erlang_b(load, n) for n in (1, 2) for load in (1, 2, 3, 4)])[0, 1] < -0.99999


def test_a_png_shows_the_curve_and_the_failed_point(qas):
    qas("sweep", "loss.qas", "lines=0:3:4", "--plot", "out.PNG")
    with Image.open("out.PNG") as image:
        colours = {colour for _, colour in image.getcolors(1 << 20)}
    assert {ImageColor.getrgb(COLOURS[0]), ImageColor.getrgb(FAILED)} <= colours


NUMBERS = st.floats(-1e75, 1e75).filter(lambda x: x == 0 or abs(x) > 1e-75)


@given(st.lists(st.tuples(NUMBERS, st.floats(0, 1e75) | st.just(math.nan)), min_size=1, max_size=5))
def test_any_values_are_drawn_inside_the_picture(pairs):
    xs, ys = zip(*pairs, strict=True)
    picture = lay_out(Chart("t" * 500, "x", xs, [Panel("y", "", [Curve("c" * 500, ys)])]))
    points = [point for mark in picture.marks if isinstance(mark, Line) for point in mark.points]
    assert all(0 <= x <= picture.width and 0 <= y <= picture.height for x, y in points)
    assert max(len(mark.text) for mark in picture.marks if isinstance(mark, Label)) < 100
