import itertools
import math
import subprocess
import sys

import numpy as np
import pytest

import qas_core
from museum.cli.main import main
from qas_core import Network, Refusal
from qas_core.api.forecast import Forecast
from qas_core.api.sweeping import sweep_values
from qas_core.documentation.files import Source, open_source
from qas_core.solution.options import SolveOptions

LOOP = """
param mu = 2
param p = 0.25
param n = 3
param slow = mu / (4 - n)
arrival door rate=1
queue line size=n full=lose
pool cpu servers=2 rate=slow
exit done
connect door -> line -> cpu
random cpu -> line p, done 1-p
"""


def mm1k(load, places):
    """The chance of each number in an M/M/1/K system."""
    weights = load ** np.arange(places + 1.0)
    return weights / weights.sum()


def test_a_built_network_gives_numpy_results_and_the_whole_vector(tmp_path):
    network = Network("Shop #1").param("load", 0.5).add("arrival", "door", rate="load", at=(1, 2))
    network.add("queue", "line", size=np.int64(3)).add("server", "till", rate=1).add("exit", "out")
    network.connect("door", "line", "till", "out").result("distribution line").result("flow", "out")
    solution = qas_core.solve(network, {"load": 0.8})
    chances = mm1k(0.8, 4)
    assert solution["Distribution LINE"] == pytest.approx(np.array([chances[0] + chances[1], *chances[2:]]))
    assert solution["flow out.in"] == pytest.approx(0.8 * (1 - chances[4]))
    vector = solution.vector
    tasks = vector.column("line.count") + vector.column("till.stage")
    assert vector.probabilities == pytest.approx(chances[tasks])
    network.save(tmp_path / "shop.qas")
    assert Network.read(tmp_path / "shop.qas").text == network.text
    with pytest.raises(KeyError, match="flow out"):
        solution["wait line"]


def test_the_builder_writes_every_kind_of_connection():
    network = Network().overflow("a", ["b", "c"]).merge(["a", "b.out"], "c").random("a", {"b": 0.25, "c": "1 - p"})
    network.fork("a", ["b", "c"], only_while="b + c < 2").join(["a", "b"], "c").sync({"a": 2, "b": 1}, "c")
    assert network.text.splitlines() == [
        "overflow a -> b, c",
        "merge a, b.out -> c",
        "random a -> b 0.25, c 1 - p",
        "fork a -> b, c while b + c < 2",
        "join a, b -> c",
        "sync a 2, b 1 -> c",
    ]


@pytest.mark.parametrize(
    "build",
    [
        lambda network: network.add("exit", "a\nexit b"),
        lambda network: network.add("server", "a", rate="1 phases=3"),
        lambda network: network.add("server", "a", rate=math.inf),
        lambda network: network.add("title", "a"),
        lambda network: network.connect("a -> b", "c"),
    ],
)
def test_the_builder_keeps_names_and_values_from_becoming_statements(build):
    with pytest.raises(Refusal):
        build(Network())


def test_each_point_of_a_sweep_equals_a_fresh_solve():
    axes = {"n": [1, 4, 3], "p": [0, 0.5, 1.5], "door.rate": [2, 0]}
    sweep = qas_core.sweep(LOOP, axes)
    assert sweep["expectation line"].shape == (3, 3, 2)
    for point in sweep.points:
        if point.values["n"] == 4 or point.values["p"] > 1:
            assert point.solution is None and ("zero" in point.failure or "negative" in point.failure)
            continue
        fresh = qas_core.solve(LOOP, point.values)
        assert point.solution.states == fresh.states
        for swept, alone in zip(point.solution.results, fresh.results, strict=True):
            assert swept.name == alone.name
            assert swept.value == pytest.approx(alone.value, abs=1e-12)
    assert np.isnan(sweep["expectation line"][1]).all()


def test_a_sweep_of_rates_and_odds_compiles_once():
    texts = []
    source = open_source("coxian")
    sweep_values(source, {"calls": [0.2, 0.4], "long": [0.1, 0.2]}, {}, SolveOptions(), lambda p: texts.append(p.text))
    counts = [sum(text.startswith(f"point {point} ") for text in texts) for point in (1, 2, 3, 4)]
    assert counts[0] > 10 and max(counts[1:]) <= 3


@pytest.mark.parametrize("names", [("calls", "line.size"), ("line.size", "calls")])
def test_a_grid_compiles_once_for_each_size_whichever_name_comes_first(names):
    texts = []
    axes = {name: [1, 2, 3] if name == "calls" else [2, 3, 4, 5] for name in names}
    sweep = sweep_values(open_source("coxian"), axes, {}, SolveOptions(), lambda piece: texts.append(piece.text))
    assert sum(sum(text.startswith(f"point {point} ") for text in texts) > 10 for point in range(1, 13)) == 4
    assert [tuple(point.values.values()) for point in sweep.points] == list(itertools.product(*axes.values()))


def test_a_shape_with_too_many_states_is_compiled_only_once():
    text = "param n = 1\nparam r = 1\narrival a rate=r\nexit z\nconnect a -> q1 -> s1 -> q2 -> s2 -> z\n"
    text += "".join(f"queue q{n} size=n\nserver s{n} rate=1\n" for n in (1, 2))
    texts = []
    axes = {"n": [255, 1], "r": [1, 2]}
    sweep = sweep_values(Source("", text), axes, {}, SolveOptions(), lambda piece: texts.append(piece.text))
    assert ["65535" in point.failure for point in sweep.points] == [True, True, False, False]
    assert {text.split()[1] for text in texts} == {"1", "3", "4"}


def test_a_forecast_is_near_for_a_smooth_family_and_silent_for_a_wild_one():
    forecast = Forecast()
    for load in (0.5, 0.52, 0.54, 0.56, 0.58):
        forecast.learn(load, mm1k(load, 40))
    assert forecast.guess(0.6) == pytest.approx(mm1k(0.6, 40), rel=1e-9, abs=0)
    assert forecast.guess(0) is None and forecast.guess(1e6) is None
    forecast.learn(0.6, mm1k(0.6, 41))
    assert forecast.guess(0.62) is None


def test_a_large_sweep_starts_from_its_forecast_and_still_equals_a_fresh_solve():
    text = "param r = 1\narrival a rate=r\nexit z\nconnect a -> q1 -> s1 -> q2 -> s2 -> q3 -> s3 -> z\n"
    text += "".join(f"queue q{n} size=20\nserver s{n} rate=1.{n}\n" for n in (1, 2, 3))
    last = qas_core.sweep(text, {"r": "0.52:0.55:4"}).points[-1].solution
    fresh = qas_core.solve(text, {"r": 0.55})
    assert last.iterations < fresh.iterations
    for swept, alone in zip(last.results, fresh.results, strict=True):
        assert swept.value == pytest.approx(alone.value, rel=1e-7, abs=0)


def test_a_range_that_follows_a_swept_size_stays_one_column():
    text = "param n = 1\narrival a rate=1\nqueue q size=n\nserver s rate=2\nexit z\nconnect a -> q -> s -> z\n"
    full = [mm1k(0.5, size + 1)[-1] for size in (1, 2, 5)]
    assert qas_core.sweep(text, {"n": "1,2,5"})["probability q"] == pytest.approx(full)
    assert qas_core.sweep(text + "result probability q n..n", {"n": [1, 2, 5]})["probability q"] == pytest.approx(full)


def test_a_sweep_of_times_follows_the_closed_form():
    times = np.array([0.5, 0, 2, 1])
    sweep = qas_core.sweep("arrival a rate=1\nserver s rate=2\nexit z\nconnect a -> s -> z", at=times)
    assert sweep["probability s 1..1"] == pytest.approx((1 - np.exp(-3 * times)) / 3)


def test_a_simulation_has_intervals_near_the_exact_answer():
    result = qas_core.simulate("single-server", seed=3, time=10_000).result("expectation line")
    assert result.low < result.value < result.high
    assert result.value == pytest.approx(1.3955, abs=2 * (result.high - result.low))


def test_an_image_is_read_and_carries_on(tmp_path):
    path = tmp_path / "part.core"
    assert main(["solve", "single-server", "--save-image", str(path), "--stop-after", "absorb"]) == 0
    image = qas_core.read_image(path)
    assert "WORKNET" in image.areas and "MATRIX" not in image.areas
    assert image.solve()["expectation line"] == pytest.approx(1.3955070374629504)
    assert qas_core.solve(image.network)["expectation line"] == pytest.approx(1.3955070374629504)
    assert image.read(0x100, 16) in path.read_bytes()
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(Refusal, match="cut short"):
        qas_core.read_image(path)


def test_every_public_name_exists():
    assert [getattr(qas_core, name).__name__ for name in qas_core.__all__] == qas_core.__all__


def test_a_small_solve_loads_no_heavy_library():
    code = (
        "import sys, qas_core; assert 'numpy' not in sys.modules; from museum.cli.main import main;"
        "main(['solve', 'single-server']);"
        "sys.exit(' '.join({'scipy', 'pygame', 'rich', 'PIL'} & set(sys.modules)) or 0)"
    )
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (finished.returncode, finished.stderr) == (0, "")
