import codecs
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qas_core.description import End, Guard, Setting
from qas_core.documentation.reader import read_network
from qas_core.errors import Refusal

CLEAN = """\
title Café
param p = 0.25
arrival entrée rate=2*p at=10,20  # a comment
queue line size=3 full=lose
server cpu rate=1
exit done
connect entrée -> line -> cpu
random cpu -> line p, done 1-p while line + cpu <= 3
result probability cpu 1..2
"""
LINE = "source a\nserver s rate=1\nexit z\n"


def meaning(description):
    """All that decides the answers."""
    elements = [(e.type_name, {k: s.value for k, s in e.settings.items()}, e.at) for e in description.elements]
    connections = [
        (c.kind, [(e.element, e.port, e.amount and e.amount.value) for e in c.givers + c.takers], c.guard)
        for c in description.connections
    ]
    return elements, connections, description.results


def problems(text, **options):
    with pytest.raises(Refusal) as caught:
        read_network(text, complete=True, **options)
    return [(problem.line, problem.message) for problem in caught.value.problems]


def test_a_network_is_read_in_file_order():
    network = read_network(CLEAN)
    assert network.title == "Café"
    assert [(e.number, e.name, e.line) for e in network.elements][:2] == [(1, "entrée", 3), (2, "line", 4)]
    assert network.elements[0].settings == {"rate": Setting("2*p", 0.5)}
    assert [(c.number, c.kind, c.line) for c in network.connections] == [
        (1, "connect", 7),
        (2, "connect", 7),
        (3, "random", 8),
    ]
    assert network.connections[2].takers == (End(2, "in", Setting("p", 0.25)), End(4, "in", Setting("1-p", 0.75)))
    assert network.connections[2].guard == Guard((2, 3), "<=", Setting("3", 3))
    assert network.results[0][:4] == ("probability", 3, "", (1, 2))


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(codecs.BOM_UTF8 + CLEAN.encode(), id="mark"),
        *(
            pytest.param(CLEAN.encode(name), id=name)
            for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        pytest.param(CLEAN.replace("\n", "\r\n"), id="crlf"),
        pytest.param(CLEAN.replace("\n", "\r"), id="cr"),
        pytest.param(CLEAN.rstrip() + "\x1a", id="control-z"),
        pytest.param(CLEAN.replace(" ", "\t"), id="tabs"),
        pytest.param(CLEAN.replace(" ", "\xa0").encode("cp1252"), id="no-break"),
        pytest.param(CLEAN.replace("e=", "e = ").replace(",", " , ").replace("..", " .. "), id="spaced"),
        pytest.param(CLEAN.replace(" -> ", "->").replace(", ", ",").replace(" + ", "+"), id="tight"),
        pytest.param(CLEAN.replace("->", "→").replace("<=", "≤").replace("1-p", "1−p"), id="typographic"),
        pytest.param(CLEAN.replace("->", "–>").encode("cp1252"), id="dash"),
        pytest.param(CLEAN.upper(), id="upper"),
        pytest.param(CLEAN.replace("t entrée", unicodedata.normalize("NFD", "t entrée")), id="decomposed"),
        pytest.param(CLEAN.replace("size=3 ", "size=3, "), id="commas"),
    ],
)
def test_a_file_as_people_save_it_means_the_same(data):
    assert meaning(read_network(data, complete=True)) == meaning(read_network(CLEAN))


@pytest.mark.parametrize("name", ["queue", "while", "end", "type", "in", "7", "1e3", "窓口１", "कतार", "a_b", "rate"])
def test_no_word_is_reserved(name):
    network = read_network(
        f"connect {name}.out -> {name} while {name} + {name} < 4\nserver {name} rate=1\nresult flow {name}.in\n",
        complete=True,
    )
    assert network.elements[0].name == name
    assert network.connections[0].guard.elements == (1, 1)


def test_names_of_digits_are_told_from_odds():
    network = read_network("source 1\nserver 2 rate=1\nexit 3\nconnect 1->2\nrandom 2 -> 3 .5, 3.in 1/2", complete=True)
    assert [(end.element, end.amount.value) for end in network.connections[1].takers] == [(3, 0.5), (3, 0.5)]


def test_an_unfinished_network_is_read_but_is_not_complete():
    text = "server cpu\nexit a\nexit b\nrandom cpu -> a, b\n"
    assert len(read_network(text).elements) == 3
    assert [line for line, _ in problems(text)] == [1, 1, 4]


def test_every_mistake_is_reported_once_in_line_order():
    found = problems(
        "param a = 1/0\nsource stock\nsever cpu rate=1\nqueue line size=300 taks=1\nserver disk rate=a\nexit done\n"
        "server idle\nconnect stock -> cpu -> line -> disc -> done\nconnect idle -> idle\nresult wiat line\n"
    )
    assert [line for line, _ in found] == [1, 3, 4, 4, 7, 8, 10]
    text = " ".join(message for _, message in found)
    for word in ("zero", "'server'", "255", "'tasks'", "no rate", "'disk'", "'wait'"):
        assert word in text


@pytest.mark.parametrize(
    ("tail", "words"),
    [
        ("connect a -> s -> z\nexit Z", "already used on line 3"),
        ("connect a s z", "no arrow"),
        ("a -> s -> z", "'connect'"),
        ("conect a -> s -> z", "'connect'"),
        ("connect z <- s <- a", "point to the right"),
        ("connect a -> s -> z, z", "overflow, random or fork"),
        ("connect a, s -> z", "merge or join"),
        ("connect a -> s -> a z", "cannot take"),
        ("connect a -> s.inn -> z", "s.in"),
        ("connect a -> s ->", "missing"),
        ("connect a -> s -> z while s = 1", "tests with"),
        ("connect a -> s -> z\nparam 2 = 3", "as a number"),
        ("connect a -> s -> z\nmu = 3", "'param'"),
        ("connect a -> s -> z\nqueue size=3", "no name"),
        ("connect a -> s -> z\nqueue a-b size=3", "letters, digits"),
        ("connect a -> s -> z\nresult flow s", "s.in or s.out"),
        ("connect a -> s -> z\nresult wait a", "no task enters"),
        ("connect a -> s -> z\nresult probability s 2..1", "not a range"),
        ("connect a -> s\nrandom s -> z 0,5, z 0,5", "decimal point"),
        ("connect a -> s\nrandom s -> z 1.5, z -0.5", "negative"),
        ("sync a -> s 2\nconnect s -> z", "one task at a time"),
        ("sync a 0 -> s\nconnect s -> z", "from 1 to 255"),
        ("queue q size=2 tasks=3\nconnect a -> q -> s -> z", "at most size"),
        ("queue q size=2.5\nconnect a -> q -> s -> z", "whole number"),
        ("queue q size=2 full=drop\nconnect a -> q -> s -> z", "full=block or full=lose"),
        ("connect a -> s -> z\nuse parts", "in no folder"),
        ("connect a -> s -> z\nend", "closes no definition"),
    ],
)
def test_a_mistake_gets_a_message_that_names_its_cure(tail, words):
    assert any(words in message and line > 3 for line, message in problems(LINE + tail))


def test_overrides_replace_params_and_settings():
    network = read_network(CLEAN, overrides={"P": "1/8", "CPU.rate": "8*p"})
    assert [network.elements[at].settings["rate"].value for at in (0, 2)] == [0.25, 1]
    assert "Did you mean 'line'" in problems(CLEAN, overrides={"lime.size": "1"})[0][1]
    assert "no param 'mu'" in problems(CLEAN, overrides={"mu": "1"})[0][1]


def test_limits():
    assert "1 MB" in problems(b"#" * (2**20 + 1))[0][1]
    assert len(read_network("".join(f"exit e{n}\n" for n in range(1000))).elements) == 1000
    assert problems("".join(f"exit e{n}\n" for n in range(1001)))[0][0] == 1001
    assert len(problems("connect nothing\n" * 50_000)) == 101
    assert [line for line, _ in problems("# a letter\n" + "Dear reader,\n" * 50_000)] == [2]
    assert read_network("exit e" + " " * 20_000 + "#" * 20_000).elements
    assert "no elements" in problems("# nothing\n")[0][1]


def test_a_users_text_cannot_command_a_terminal():
    assert "\x1b" not in read_network("title \x1b[2Jgone").title
    assert "\x1b" not in problems("exit \x1b[2J")[0][1]


WORDS = (Path(__file__).parents[3] / "qas_core/examples/coxian.qas").read_text().replace("\n", " \n ").split(" ")
WORDS = [word for word in WORDS if word]


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(0, len(WORDS) - 1), st.sampled_from(WORDS) | st.text(max_size=3)), max_size=3))
def test_a_damaged_file_is_read_or_refused_with_a_reason(changes):
    words = list(WORDS)
    for place, word in changes:
        words[place] = word
    try:
        assert read_network(" ".join(words), complete=True).elements
    except Refusal as refusal:
        assert refusal.problems
