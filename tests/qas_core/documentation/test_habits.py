"""Files as people type them when they are used to another notation."""

import pytest

from qas_core.documentation.reader import read_network
from qas_core.errors import Refusal
from tests.qas_core.documentation.test_reader import meaning

SHOP = """\
title Shop
param lam = 0.8
type rest
  state stage 0..2
  take in when stage = 0 -> stage = 1
  event rate=1 when stage = 1 -> stage = 2
  give out when stage = 2 -> stage = 0
end
arrival door rate=lam
queue line size=5
server till rate=1
rest bench
exit done
connect door -> line -> till
random till -> done 0.3, bench 0.7
connect bench -> done
result probability line 1..5
"""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", ";\n"),
        ("title Shop", "title:Shop"),
        ("param lam = 0.8", "param: lam := ０.８,"),
        ("type rest", "type rest:"),
        ("  take", "  TAKE:"),
        ("1..5", "1...5"),
        ("queue", "\x1b[32mqueue\x1b[0m"),
    ],
)
def test_a_harmless_habit_changes_nothing(old, new):
    assert meaning(read_network(SHOP.replace(old, new), complete=True)) == meaning(read_network(SHOP))


@pytest.mark.parametrize(
    ("old", "new", "cure"),
    [
        ("title Shop", "// Shop", "begins with #"),
        ("param lam = 0.8", "lam = 0.8", "'param'"),
        ("param lam = 0.8", "let lam = 0.8", "'param'"),
        ("param lam = 0.8", "param lam: 0.8", "'param mu = 2'"),
        ("0.8", "80%", "Write 0.8"),
        ("0.8", "0.8 per hour", "unit"),
        ("0.8", "0.8 // hourly", "begins with #"),
        ("0.8", "1,000.5", "no commas"),
        ("0.8", "2(1+1)", "write *"),
        ("0.8", "0.8; param mu = 2", "line of its own"),
        ("size=5", "size 5", "'size=5'"),
        ("size=5", "capacity=5", "'size'"),
        ("size=5", "size=inf", "255"),
        (" size=5", "\n  size=5", "line above"),
        (" size=5", "(size=5)", "no parentheses"),
        ("queue line", "line queue", "'queue line'"),
        ("queue line", 'queue "line"', "letters, digits"),
        ("till rate=1", "till mean=5", "rate=1/5"),
        ("till rate=1", "till rate=1 servers=2", "pool"),
        ("arrival door", "source door", "arrival NAME"),
        ("exit done", "sink done", "'exit'"),
        ("connect door -> line", "door→line", "'connect'"),
        ("line -> till", "line; connect line -> till", "line of its own"),
        ("line -> till", "line -> till while 2*line < 3", "'while A + B < 4'"),
        ("done 0.3, bench 0.7", "done 30, bench 70", "0.3"),
        ("done 0.3, bench 0.7", "done 0.3 bench 0.7", "B 0.3, C 0.7"),
        ("result probability line 1..5", "result mean line", "'expectation'"),
        ("result probability line 1..5", "result utilization till", "probability NAME 1..1"),
        ("result probability", "probability", "'result probability line 1..5'"),
        ("1..5", "5-1", "LO..HI"),
        ("type rest", "type rest(rate)", "'type NAME' alone"),
        ("state stage 0..2", "var stage 0..2", "'state'"),
        ("state stage 0..2", "state stage: 0..2", "'state count 0..5'"),
        ("state stage 0..2", "state stage 0..2 = 1", "start=2"),
        ("when stage = 0", "when stage = 0 or 2", "two whole tests"),
        ("when stage = 0", "when stage = 7", "never happen"),
        ("when stage = 0", "if stage = 0", "'when'"),
        ("-> stage = 1", "-> stage += 1", "count = count + 1"),
        ("-> stage = 1", "-> stage = 1 and stage = 1", "count + 1, phase"),
    ],
)
def test_any_other_gets_one_message_with_its_cure(old, new, cure):
    with pytest.raises(Refusal) as caught:
        read_network(SHOP.replace(old, new, 1), complete=True)
    (problem,) = caught.value.problems
    assert cure in problem.message
    assert problem.line == SHOP[: SHOP.index(old)].count("\n") + new.count("\n") + 1


@pytest.mark.parametrize(
    ("words", "encoding"), [("Очередь", "cp1251"), ("排队系统", "gbk"), ("待ち行列", "cp932"), ("대기열", "cp949")]
)
def test_another_code_page_is_not_guessed_at_unless_it_is_only_in_a_comment(words, encoding):
    with pytest.raises(Refusal, match=r"line 1: .* as UTF-8"):
        read_network(SHOP.replace("Shop", words).encode(encoding))
    assert read_network(SHOP.replace("Shop", f"Shop # {words}").encode(encoding)).title == "Shop"


@pytest.mark.parametrize(
    ("data", "title"),
    [
        ("title Þýðing “æði” –– ÉTÉ\xa0à".encode("cp1252"), "Þýðing “æði” –– ÉTÉ à"),
        ("title Sînâ-Muç Go".encode() + b"\xeb", "Sînâ-Muç Goë"),
        ("title Cafe\u0301".encode(), "Café"),
    ],
)
def test_accents_survive(data, title):
    assert read_network(data).title == title


def test_a_turkish_name_matches_in_capitals():
    assert read_network("exit giriş\nresult flow GİRİŞ").results[0].element == 1


def test_one_chain_may_join_a_thousand_long_names_but_arrows_have_a_limit():
    names = [f"a_rather_long_name_for_station_{number}" for number in range(1000)]
    text = "".join(f"server {name} rate=1\n" for name in names) + "connect " + " -> ".join(names)
    assert len(read_network(text).connections) == 999
    with pytest.raises(Refusal, match="20,000 arrows"):
        read_network("server s rate=1\nconnect " + "s->" * 20_001 + "s")
