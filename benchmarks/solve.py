"""`qas solve` as a whole process: beside Storm, beside Python's own start, and on a closed network.

Storm comes with the `peers` extra. Name parts to run only those: python -m benchmarks.solve start closed
"""

import importlib.util
import json
import sys
from collections.abc import Sequence

from benchmarks.processes import CASES, Cost, compare, qas, verdict

LINES = {"line-3x36": "36 1.2 1.1 1.3", "line-4x12": "12 1.2 1.1 1.3 1.25", "line-2x250": "250 1.2 1.1"}
MOST_MEGABYTES = 500


def beside_storm() -> None:
    if not importlib.util.find_spec("stormpy"):
        print("Storm is not installed: pip install '.[peers]'")
        return
    pairs = []
    for name, arguments in LINES.items():
        storm = [sys.executable, "-m", "benchmarks.storm_line", *arguments.split()]
        costs = compare({"QAS": _solve(name), "Storm": storm}, rounds=3)
        ours = [result["value"] for result in json.loads(costs["QAS"].output)["results"]]
        theirs = json.loads(costs["Storm"].output.splitlines()[-1])  # its warnings come first
        _show(f"{name}, QAS", costs["QAS"], f"off by {_error(name, ours):.0e}")
        _show(f"{name}, Storm", costs["Storm"], f"off by {_error(name, theirs):.0e}")
        pairs.append((costs["QAS"], costs["Storm"]))
    _target("QAS over Storm, in all", sum(q.seconds for q, _ in pairs) / sum(s.seconds for _, s in pairs), 0.25)
    _target("QAS over Storm, at worst", max(q.seconds / s.seconds for q, s in pairs), 1)
    _target("QAS's megabytes, at worst", max(q.megabytes for q, _ in pairs), MOST_MEGABYTES)


def start() -> None:
    commands = {"single-server": qas("solve", "single-server"), "import numpy": [sys.executable, "-c", "import numpy"]}
    _ratio(compare(commands, rounds=21), 2.5)


def closed() -> None:
    _ratio(compare({name: _solve(name) for name in ("ring-5x30", "line-4x12")}, rounds=5), 3)


def _solve(name: str) -> list[str]:
    return qas("solve", CASES / "large" / f"{name}.qas", "--json")


def _error(name: str, values: Sequence[float]) -> float:
    """The largest relative difference from the answers in the case's file."""
    expected = [result["value"] for result in json.loads((CASES / "large" / f"{name}.json").read_text())["results"]]
    return float(max(abs(found / right - 1) for found, right in zip(values, expected, strict=True)))


def _ratio(costs: dict[str, Cost], most: float) -> None:
    for name, cost in costs.items():
        _show(name, cost)
    first, second = costs.values()
    _target(" over ".join(costs), first.seconds / second.seconds, most)


def _show(name: str, cost: Cost, remark: str = "") -> None:
    print(f"  {name:18} {cost.seconds:7.3f} s, processor {cost.processor:7.3f} s, {cost.megabytes:5.0f} MB  {remark}")


def _target(what: str, figure: float, most: float) -> None:
    print(f"{what}: {figure:.3g} (target: at most {most}) {verdict(figure <= most)}")


def main() -> None:
    parts = {"storm": beside_storm, "start": start, "closed": closed}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
