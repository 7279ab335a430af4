import pytest

from qas_core.definition.types import TypeTable, builtin_definitions
from qas_core.description import Definition
from qas_core.documentation.reader import read_network
from qas_core.errors import Refusal
from qas_core.signature import Parameter, PortName


def refusal(text, **options):
    with pytest.raises(Refusal) as caught:
        read_network(text.replace("; ", "\n"), **options)
    return caught.value.problems


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("state n 0..2; take in -> n = n + 1", 3, "from n=2 it leads to n=3"),
        ("param k whole; state n 0..k; take in -> n = n + 1", 4, "leaves the state set"),
        ("state n 0..2; only n != 1; event rate=1 when n = 0 -> n = 1", 4, "leaves the state set"),
        ("state n 0..2; event rate=1 -> n = n / 2", 3, "n=0.5"),
        ("state n 0..1; take in odds=0.5 -> n = 1; take in odds=0.4 -> n = 0", 4, "sum to 0.9"),
        ("take in; drop in", 3, "sum to 2"),
        ("state n 0..2; event rate=1-n", 3, "negative"),
        ("state n 0..2; event rate=1/n", 3, "divides by zero at n=0"),
        ("state n 0..1; lapse when n = 1", 3, "for ever"),
        ("state n 0..256", 2, "0..255"),
        ("state n 0..2 start=3", 2, "starts at 3"),
        ("state n 0..2; only n > 0", 3, "start state"),
        ("state n 0..2; shows n - 1", 3, "whole number"),
        ("state a 0..255; state b 0..255; state c 0..255", 1, "Narrow"),
        ("state count 0..2; take in when cuont < 2", 3, "Did you mean 'count'"),
        ("state n 0..2; state m 0..n", 3, "cannot depend"),
        ("state n 0..2; event when n > 0", 3, "needs a rate"),
        ("state n 0..2; take in when 0 < n < 2", 3, "'and'"),
        ("param m = a | b; take in when m = c", 3, "a or b"),
        ("param k 0..1 = 2; take in", 1, "at most 1"),
        ("param k = j; take in", 2, "own params"),
        ("take x; give x", 3, "both takes and gives"),
        ("take in; report flow out", 3, "no port"),
        ("take in; stroke 0,0 500,0", 3, "box"),
        ("take in; queue q size=1", 3, "either"),
        ("bulk; type u; bulk", 1, "never ends"),
        ("param k", 1, "empty"),
        ("t inner", 2, "contains itself"),
        ("server s rate=1; port in = s.in", 2, "s.out is not connected"),
        ("server s; connect s -> s", 2, "no rate"),
        ("server s rate=mu; connect s -> s", 2, "own params"),
        ("server s rate=1; connect s -> s; port out = s.out", 4, "twice"),
        ("server s rate=1; random s -> s 0.5, s 0.4", 3, "sum to 0.9"),
    ],
)
def test_a_senseless_definition_is_refused_by_line_even_if_unused(body, line, words):
    (problem,) = refusal(f"type t; {body}; end")
    assert words in problem.message
    assert problem.line == line


def test_two_types_that_contain_each_other_are_refused_once():
    (problem,) = refusal("type a; b x; end; type b; a x; end; a first")
    assert "a -> b -> a" in problem.message


def test_a_definition_that_fails_for_one_element_names_it_and_the_line():
    text = "type t; param k whole; state n 0..3; event rate=1 -> n = k; end; t fine k=3; t big k=4"
    (problem,) = refusal(text, complete=True)
    assert (problem.line, problem.elements) == (4, (2,))
    assert problem.message.startswith("for big,")


def test_odds_that_the_user_supplies_are_judged_only_with_their_values():
    text = "type t\nparam p\nparam q\ntake in odds=p\ndrop in odds=q\ngive out\nend\nconnect x -> x\n"
    assert read_network(text + "t x p=0.3 q=0.7", complete=True).elements
    assert "sum to 0.9" in refusal(text + "t x p=0.3 q=0.6", complete=True)[0].message


def test_sub_networks_cannot_multiply_without_bound():
    text = "type t0; server s rate=1; connect s -> s; end; "
    text += "".join(f"type t{n + 1}; t{n} a; t{n} b; end; " for n in range(60))
    (problem,) = refusal(text)
    assert "more than 1000 elements" in problem.message


@pytest.mark.parametrize("name", ["queue", "connect", "state"])
def test_a_type_cannot_take_a_name_that_has_a_meaning(name):
    assert refusal(f"type {name}; take in; end")[0].line == 1


@pytest.mark.parametrize(
    ("statement", "count", "limit"),
    [("event rate=1", 1400, "4,000 statements"), (f"event rate={'1+' * 60}1", 420, "160,000 characters")],
)
def test_the_limits_on_types_count_all_of_them_together(statement, count, limit):
    body = f"{statement}\n" * count
    (problem,) = refusal("".join(f"type t{number}\n{body}end\n" for number in range(3)))
    assert limit in problem.message
    assert problem.line == 2 * (count + 2) + 1


def test_a_sub_network_follows_the_type_inside_it_from_file_to_file():
    pair = "type pair\ninner a\nport in = a.in\nend\n"
    read_network(f"type inner\ntake in\nend\n{pair}")
    (problem,) = refusal(f"type inner\ntake door\nend\n{pair}")
    assert problem.line == 6


def test_a_signature():
    queue = TypeTable().signature("QUEUE")
    assert queue.ports == (PortName("in", False), PortName("out", True))
    assert queue.parameters == (
        Parameter("size", None, (), True, "0", "255"),
        Parameter("tasks", "0", (), True, "0", "size"),
        Parameter("full", "block", ("block", "lose")),
    )
    own = Definition("v", ("type v", "take in", "stroke -100,50 0,-50 100, 50", "end"))
    assert TypeTable([own]).signature("v").strokes == (((-100, 50), (0, -50), (100, 50)),)


def test_the_built_in_definitions_pass_the_checks_of_a_users_own():
    assert len(builtin_definitions()) == 6
    text = "\n".join("\n".join((f"type my_{each.name}", *each.statements[1:])) for each in builtin_definitions())
    assert len(read_network(text).definitions) == 12


def test_a_definition_with_no_lines_is_quoted():
    with pytest.raises(Refusal, match="at 'take in -> n = 2'"):
        TypeTable().check(Definition("t", ("type t", "state n 0..1", "take in -> n = 2", "end")))


def test_used_files_are_found_beside_their_user_and_read_once():
    files = {
        "lib/all.qas": b"use sink\nuse ../main.qas\ntype pair\nsink a\nport in = a.in\nend\nexit ignored",
        "lib/sink.qas": b"type sink\ntake in\nend",
        "main.qas": b'use lib/all\nuse "lib\\sink.qas"\ntype own\nbulk\nend\npair p',
    }
    asked = []

    def use(path):
        asked.append(path)
        return files[path]

    network = read_network(files["main.qas"], use=use)
    assert [definition.name for definition in network.definitions[6:]] == ["sink", "pair", "own"]
    assert [element.name for element in network.elements] == ["p"]
    assert sorted(asked) == sorted(files)


def test_a_mistake_in_a_used_file_is_reported_at_the_use():
    (problem,) = refusal("exit z; use bad; t x", use=lambda _: b"type t\nstate n 0..1\ntake in -> n = 2\nend")
    assert problem.line == 2
    assert "in the type t" in problem.message
