"""The drawing with its answers, as SVG and PNG."""

import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageFont

from tests.museum.export.networks import CASES, TITLE, small_case_paths

SVG = "{http://www.w3.org/2000/svg}"
FAR_APART = "source a at=0,0\nserver b rate=1 at=9000,9000\nexit c at=9200,9000\nconnect a -> b -> c\n"


def texts(path):
    return [node.text for node in ElementTree.parse(path).iter(f"{SVG}text")]


def test_the_drawing_has_every_name_and_the_answers(export):
    found = texts(export("single-server", "net.svg"))
    assert {"One server with a waiting room", "world", "arrive", "line", "cpu", "lost", "done"} <= set(found)
    assert {"mean 1.3955", "1.39551", "0.8"} <= set(found)


def test_answers_at_a_time(export):
    found = texts(export("single-server", "net.svg", "--at", "5"))
    assert {"mean 0.79588", "0.795884"} <= set(found)
    assert any(text.startswith("At time 5.") for text in found)


def test_a_jam_is_warned_of_in_the_picture(export):
    assert any(text.startswith("Warning: ") for text in texts(export("deadlock", "net.svg")))


def test_a_title_and_names_stay_text(export):
    text = f"title {TITLE}\nsource 入口\nserver очередь rate=1\nexit svg\nconnect 入口 -> очередь -> svg\n"
    path = export(text, "net.svg")
    assert {"入口", "очередь", "svg"} <= set(texts(path))
    assert " ".join(texts(path)).startswith(TITLE)
    tags = {node.tag.removeprefix(SVG) for node in ElementTree.parse(path).iter()}
    assert tags <= {"svg", "title", "rect", "polyline", "circle", "text"}
    export(text, "net.png")


@pytest.mark.parametrize(
    "path", small_case_paths("vocabulary") + small_case_paths("answers")[::6], ids=lambda path: path.stem
)
def test_no_words_overlap_or_leave_the_page(export, path):
    page = ElementTree.parse(export(str(path), "net.svg")).getroot()
    boxes = []
    for node in page.iter(f"{SVG}text"):
        x, y, size = (float(node.get(key)) for key in ("x", "y", "font-size"))
        width = ImageFont.load_default(size).getlength(node.text)
        left = x - width / 2 * (node.get("text-anchor") == "middle")
        boxes.append((left, y - 0.7 * size, left + width, y + 0.1 * size, node.text))
        assert size >= 10
        assert 0 <= left <= float(page.get("width")) - width
        assert size <= y <= float(page.get("height"))
    for one, other in combinations(boxes, 2):
        assert not (one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]), (one, other)


def test_a_png_is_the_same_sheet_and_needs_no_display(export, tmp_path):
    program = "import sys; from museum.cli.main import main; main(['export', 'single-server', 'net.PNG']); "
    subprocess.run([sys.executable, "-c", program + "sys.exit('pygame' in sys.modules)"], check=True, env={})
    page, image = ElementTree.parse(export("single-server", "net.svg")).getroot(), Image.open(tmp_path / "net.PNG")
    assert (image.format, image.size) == ("PNG", (2 * int(page.get("width")), 2 * int(page.get("height"))))
    grey = np.array(image.convert("L"))
    for line in page.iter(f"{SVG}polyline"):
        x, y = (round(2 * float(each)) for each in line.get("points").split()[0].split(","))
        assert grey[y - 2 : y + 3, x - 2 : x + 3].min() < 230


@pytest.mark.parametrize("name", ["open-port", "too-many-states"])
def test_a_network_with_no_answers_can_still_be_drawn(export, name):
    path = str(CASES / "refusals" / f"{name}.qas")
    assert export(path, "net.svg", status=2).startswith(path)
    found = texts(export(path, "net.svg", "--no-answers"))
    assert found
    assert not any("mean" in text for text in found)


def test_a_drawing_too_large_for_a_png_is_refused_and_fits_an_svg(export):
    assert ".svg" in export(FAR_APART, "net.png", status=2)
    assert {"a", "b", "c"} <= set(texts(export(FAR_APART, "net.svg")))


def test_a_name_that_the_drawing_cuts_short_is_given_in_full(export):
    name = "the_second_counter_from_the_left_in_the_main_hall"
    found = texts(
        export(f"source a\nserver {name} rate=1\nexit c\nconnect a -> {name} -> c\n", "n.svg", "--no-answers")
    )
    assert " ".join(found).endswith(f"in the drawing: {name}")
