from pathlib import Path

import pytest

from qas_core.description import Connection, Definition, Element, End, Param, ResultSpec, Setting
from qas_core.documentation.files import EXAMPLES
from qas_core.documentation.reader import read_network
from qas_core.documentation.writer import write_network
from tests.reference.networks import random_network

FILES = [*EXAMPLES.glob("*.qas"), *(Path(__file__).parents[2] / "cases").glob("[av]*/*.qas")]
ORIGINAL = """\
# About this file
title Shop
PARAM mu = 2   # per hour

result   wait line
source  in
queue   line size=5      # the waiting room
server  till rate=mu
exit    out

# The one path
connect in→line→till→out   # left to right
"""


def said(description):
    """What a description says, with names for numbers and no lines."""
    name = {element.number: element.name for element in description.elements}
    return (
        description.title,
        {param.name: param.setting for param in description.params},
        {definition.name: definition.statements for definition in description.definitions},
        {element.name: (element.type_name, element.settings, element.at) for element in description.elements},
        [
            (
                connection.kind,
                [(name[end.element], *end[1:]) for end in connection.givers + connection.takers],
                connection.guard and ([name[each] for each in connection.guard.elements], *connection.guard[1:]),
            )
            for connection in sorted(description.connections)
        ],
        [(spec.kind, name[spec.element], spec.port, spec.span) for spec in description.results],
    )


def merged(description, original=ORIGINAL, use=None):
    text = write_network(description, original, use)
    assert said(read_network(text, use=use)) == said(description)
    return text


def test_every_sample_is_written_and_read_back():
    for text in [path.read_text(encoding="utf-8") for path in FILES] + [random_network(seed) for seed in range(30)]:
        description = read_network(text)
        merged(description, None)
        assert merged(description, text).rstrip("\n") == text.rstrip("\n")


def test_any_network_can_be_merged_into_any_other():
    texts = [ORIGINAL, (EXAMPLES / "coxian.qas").read_text(), *(random_network(seed) for seed in range(30))]
    for before, after in zip(texts, texts[1:] + texts[:1], strict=True):
        merged(read_network(after), before)


def test_only_the_edited_line_changes_and_its_comment_stays():
    network = read_network(ORIGINAL)
    elements = list(network.elements)
    elements[1] = elements[1]._replace(settings={"size": Setting("8", 8)})
    assert merged(network._replace(elements=tuple(elements))) == ORIGINAL.replace(
        "queue   line size=5      #", "queue line size=8        #"
    )


def test_a_rename_reaches_every_statement_that_names_the_element():
    network = read_network(ORIGINAL)
    text = merged(network._replace(elements=tuple(e._replace(name=e.name + "2") for e in network.elements)))
    assert "connect in2 -> line2 -> till2 -> out2 # left to right" in text
    assert "result wait line2" in text


def test_new_statements_join_their_own_kind():
    network = read_network(ORIGINAL)
    edited = network._replace(
        params=(*network.params, Param("k", Setting("1", 1))),
        elements=(*network.elements, Element(9, "server", "spare", {}, (1.5, 2))),
        connections=(
            network.connections[0],
            network.connections[2],
            Connection(7, "connect", (End(2, "out"),), (End(9, "in"),)),
        ),
        results=(ResultSpec("rate", 9), *network.results),
    )
    lines = merged(edited).splitlines()
    assert lines[2:7] == ["PARAM mu = 2   # per hour", "param k = 1", "", "result rate spare", "result   wait line"]
    assert lines[lines.index("exit    out") + 1] == "server spare at=1.5,2"
    assert lines[-3:] == ["connect in -> line         # left to right", "connect till -> out", "connect line -> spare"]


def test_comments_outlive_their_statements():
    text = merged(read_network(""))
    assert [line for line in text.splitlines() if line] == [
        "# About this file",
        "# per hour",
        "# the waiting room",
        "# The one path",
        "# left to right",
    ]


@pytest.mark.parametrize("title", ["Till #2", "two\nlines", "two\u2028exit lines"])
def test_a_title_stays_one_title(title):
    network = read_network(write_network(read_network("")._replace(title=title)))
    assert len(network.title) == len(title)
    assert not network.elements


def test_used_types_stay_in_their_own_file_until_they_are_changed():
    def use(_):
        return b"type sink\n take in\nend\ntype tap\n give out\nend"

    original = "use parts\nsink hole\n"
    network = read_network(original, use=use)
    assert merged(network, original, use) == original
    changed = Definition("tap", ("type tap", "give out", "bulk", "end"))
    assert "use" not in merged(network._replace(definitions=(*network.definitions[:-1], changed)), original, use)
