import numpy as np
import pytest

from qas_core.definition.flat import Quantity
from qas_core.definition.flatten import flatten, structure_key
from qas_core.description import Setting
from qas_core.documentation.reader import read_network
from qas_core.errors import Refusal

STATION = """
type station
  param mu
  param room whole 0..255 = 2
  param full = block | lose
  queue line size=room full=full
  server cpu rate=2*mu
  connect line -> cpu
  port in = line.in
  port out = cpu.out
end
"""


def flat(text):
    return flatten(read_network(text))


def alone(element):
    return flat(f"{element}\nconnect x -> x").parts[0]


def events(rules):
    return [(np.argwhere(rule.where).tolist(), rule.increment, rule.weight.value) for rule in rules]


def with_cells(description, **values):
    """As if loaded from core, where every setting has an address."""
    elements = [
        element._replace(
            settings={
                name: Setting(setting.text, values.get(name, setting.value), 100 * element.number + 8 * place)
                for place, (name, setting) in enumerate(element.settings.items())
            }
        )
        for element in description.elements
    ]
    return description._replace(elements=tuple(elements))


def test_the_built_in_types_are_those_of_table_4_1():
    source, queue, server, exit_ = flat("source a\nqueue q size=2\nserver s rate=3\nexit z\nconnect a->q->s->z").parts
    assert events(source.ports[0].rules) == events(exit_.ports[0].rules) == [([[0]], (0,), 1)]
    assert [events(port.rules) for port in queue.ports] == [[([[0], [1]], (1,), 1)], [([[1], [2]], (-1,), 1)]]
    assert events(server.autoevents) == [([[1, 0]], (1, 0), 3)]
    assert [events(port.rules) for port in server.ports] == [[([[0, 0]], (1, 0), 1)], [([[2, 0]], (-2, 0), 1)]]
    assert not (queue.autoevents or queue.works or server.lapses)


def test_a_queue_with_no_room_has_no_exoevents():
    assert [port.rules for port in alone("queue x size=0").ports] == [(), ()]


def test_a_rate_that_depends_on_the_state_gives_a_rule_for_each_value():
    assert events(alone("pool x servers=2 rate=0.5").autoevents) == [
        ([[1, 0], [1, 1]], (-1, 1), 0.5),
        ([[2, 0]], (-1, 1), 1),
    ]


def test_a_rule_of_weight_zero_is_left_out_but_a_branch_of_odds_zero_stays():
    network = flat("server x rate=0\nexit z\nrandom x -> x 1, z 0")
    assert network.parts[0].works and not network.parts[0].autoevents
    assert [taker.odds.value for taker in network.links[0].takers] == [1, 0]


def test_a_sub_network_opens_out_with_its_own_links_first():
    network = flat(STATION + "station a mu=1 full=lose\nstation b mu=2 room=4\nconnect a -> b -> a while b < 3")
    assert [part.name for part in network.parts] == ["a.line", "a.cpu", "b.line", "b.cpu"]
    assert [(link.number, link.givers[0].part, link.takers[0].part) for link in network.links] == [
        (0, 0, 1),
        (0, 2, 3),
        (1, 1, 2),
        (2, 3, 0),
    ]
    assert network.links[2].sensor.parts == (2, 3)
    assert [any(rule.loses for rule in network.parts[at].ports[0].rules) for at in (0, 2)] == [True, False]
    assert network.parts[2].states.shape == (5,)


def test_arithmetic_reaches_down_to_the_cells_and_the_value_is_the_truth():
    description = with_cells(read_network(STATION + "station a mu=1\nconnect a -> a"), mu=5)
    weight = flatten(description).parts[1].autoevents[0].weight
    assert weight == Quantity(10, 0, "*", (Quantity(2), Quantity(5, 100)))


def test_the_structure_changes_with_a_size_or_a_zero_and_not_with_a_rate():
    description = read_network(STATION + "station a mu=1 room=2\nconnect a -> a")
    keys = [
        structure_key(flatten(with_cells(description, **values))) for values in ({}, {"mu": 7}, {"mu": 0}, {"room": 3})
    ]
    assert keys[0] == keys[1]
    assert len(set(keys)) == 3


def test_a_port_named_twice_in_a_fork_takes_two():
    link = flat("server x rate=1\nexit z\nfork x -> x, z, z").links[0]
    assert [(taker.part, taker.tasks) for taker in link.takers] == [(0, 1), (1, 2)]


def test_the_default_report_covers_every_element():
    results = flat("source a\nqueue q size=2\nserver s rate=3\nexit z\nconnect a->q->s->z").results
    assert {spec[:4] for spec in results} >= {
        ("flow", 1, "out", None),
        ("expectation", 2, "", None),
        ("probability", 2, "", (2, 2)),
        ("wait", 2, "", None),
        ("flow", 2, "in", None),
        ("probability", 3, "", (1, 1)),
        ("probability", 3, "", (2, 2)),
        ("flow", 4, "in", None),
    }


def test_elements_too_large_between_them_are_refused():
    pools = "".join(f"pool p{n} servers={n} rate=1\nconnect p{n} -> p{n}\n" for n in range(255, 200, -1))
    with pytest.raises(Refusal, match="too many states and events") as caught:
        flat(pools)
    assert len(caught.value.problems) == 1
