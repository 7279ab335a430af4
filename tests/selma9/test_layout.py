"""Every network of the cases, and any other, is laid out so that it can be read."""

import random
from itertools import combinations, pairwise

import pytest

from qas_core.supervisor import Supervisor
from qas_core.supervisor.session import Session
from qas_core.supervisor.stores import FolderStore
from selma9.network import edits, wiring
from selma9.network.catalogue import Catalogue
from selma9.network.diagram import Port, blank
from selma9.network.replay import replay
from selma9.paper.geometry import Box, box_around
from selma9.paper.layout import place_the_unplaced, tidy
from selma9.paper.survey import survey
from tests.selma9.visitor import CASES

NETWORKS = [path for folder in ("answers", "large", "vocabulary") for path in sorted((CASES / folder).glob("*.qas"))]


def plan_of(diagram):
    return survey(edits.move(diagram, place_the_unplaced(diagram)), Catalogue())


def listed(path):
    records = Session(Supervisor(files=FolderStore(path.parent, read_only=True))).send(f"OPEN {path.stem}")
    return replay(blank(), [record.removeprefix("IS ") for record in records if record.startswith("IS ")])


def check_arrows_go_round_symbols(plan):
    symbols = [Box(x - 38, y - 27, x + 38, y + 27) for x, y in (site.centre for site in plan.sites.values())]
    assert not any(one.meets(other) for one, other in combinations(symbols, 2))
    for leg in plan.legs:
        for start, end in pairwise(leg.line):
            assert start[0] == end[0] or start[1] == end[1]
            assert not any(box_around([start, end]).grown(1).meets(symbol) for symbol in symbols)
        connection = plan.diagram.connections[leg.branch.connection]
        port = plan.port(connection.ends[leg.branch.end].port)
        assert port == leg.line[0 if leg.branch.end < len(connection.givers) else -1]


@pytest.mark.parametrize("path", NETWORKS, ids=lambda path: path.stem)
def test_a_case_is_tidy(path):
    plan = plan_of(listed(path))
    assert plan.sites
    check_arrows_go_round_symbols(plan)
    assert plan.bounds.width < 1400 and plan.bounds.height < 700
    for leg in plan.legs:
        assert leg.label_at or not plan.diagram.connections[leg.branch.connection].ends[leg.branch.end].amount


def test_tasks_flow_from_left_to_right_whatever_the_order_of_the_file():
    commands = [f"CREATE {number} server s{number}" for number in (1, 2, 3, 4)]
    commands += ["CONNECT 1 connect 2 -> 1", "CONNECT 2 connect 3 -> 4", "CONNECT 3 connect 4 -> 2"]
    places = tidy(replay(blank(), commands))
    assert sorted(places, key=places.get) == [3, 4, 2, 1] and len({y for _, y in places.values()}) == 1


@pytest.mark.parametrize("seed", range(10))
def test_a_random_network_with_loops(seed):
    luck, count = random.Random(seed), 4 + seed
    diagram = replay(blank(), [f"CREATE {number} queue q{number}" for number in range(1, count + 1)])
    for giver in diagram.elements:
        for taker in luck.sample(range(1, count + 1), luck.choice([1, 1, 2])):
            diagram = wiring.link(diagram, Port(giver, "out"), Port(taker, "in"))
    check_arrows_go_round_symbols(plan_of(diagram))


@pytest.mark.parametrize("gap", [100, 120, 140])
def test_close_neighbours_get_a_straight_arrow(gap):
    commands = ["CREATE 1 queue a at=0,0", f"CREATE 2 server b at={gap},0", "CONNECT 1 connect 1 -> 2"]
    assert [leg.line for leg in plan_of(replay(blank(), commands)).legs] == [((40, 0), (gap - 40, 0))]
