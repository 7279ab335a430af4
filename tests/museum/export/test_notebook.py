"""What a notebook is given to show."""

from xml.etree import ElementTree

import qas_core
from qas_core.reporting import notebook
from tests.museum.export.networks import TITLE

SHOP = f"title {TITLE}\nparam mu = 2\narrival a rate=1\nserver b rate=mu\nexit c\nconnect a -> b -> c\n"


def cells(html):
    """The HTML is well-formed XML too, so a parser shows whether any text has become markup."""
    page = ElementTree.fromstring(html)
    assert {node.tag for node in page.iter()} <= {"div", "p", "b", "table", "tr", "th", "td", "span"}
    assert page.find("p/b").text.startswith("<script>")
    return [["".join(cell.itertext()) for cell in row] for row in page.iter("tr")]


def test_a_network_shows_as_its_drawing_even_when_unfinished():
    svg = qas_core.Network("<b> & co").add("queue", "line", size=3)._repr_svg_()
    assert [node.text for node in ElementTree.fromstring(svg).findall("{*}text")] == ["<b> & co", "line"]


def test_a_network_with_a_mistake_or_nothing_to_draw_with_shows_as_text(monkeypatch):
    assert qas_core.Network().add("qeueu", "line")._repr_svg_() is None
    monkeypatch.setattr(notebook, "entry_points", lambda **_: [])
    assert qas_core.Network.read("single-server")._repr_svg_() is None


def test_a_solution_shows_as_its_table():
    html = qas_core.solve(SHOP + "result expectation b\nresult distribution b\n")._repr_html_()
    assert cells(html)[1] == ["b", "mean state", "0.333333", "expectation b"]
    assert 'title="0: 0.666667"' in html


def test_an_estimate_shows_its_intervals():
    html = qas_core.simulate(SHOP + "result expectation b\n", time=3000)._repr_html_()
    value, low, _, high = (word.strip("()") for word in cells(html)[1][2].split())
    assert 0.25 < float(low) < float(value) < float(high) < 0.42


def test_a_sweep_has_a_row_for_each_point():
    html = qas_core.sweep(SHOP + "result expectation b\n", {"mu": [1, 3, -1]})._repr_html_()
    assert cells(html) == [
        ["mu", "expectation b", "Status"],
        ["1", "0.5", "ok"],
        ["3", "0.25", "ok"],
        ["-1", "-", "failed"],
    ]
