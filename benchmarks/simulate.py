"""Tasks per second through line-3x20, beside Ciw (the `peers` extra). The target is at least three times as many.

Both run as whole processes. The time of a very short run is taken off, so that neither is charged for loading.
"""

import importlib.util
import json
import sys

from benchmarks.processes import CASES, compare, qas, verdict

TIME = 50_000
LINE = CASES / "large" / "line-3x20.qas"


def main() -> None:
    if not importlib.util.find_spec("ciw"):
        raise SystemExit("Ciw is not installed: pip install '.[peers]'")
    commands = {}
    for label, time in (("", TIME), (" loading", 1)):
        commands[f"QAS{label}"] = qas("simulate", LINE, "--json", "--time", time)
        commands[f"Ciw{label}"] = [sys.executable, *f"-m benchmarks.ciw_line {time} 20 1.2 1.1 1.3".split()]
    costs = compare(commands, rounds=3)
    flows = {"QAS": _flow(costs["QAS"].output), "Ciw": float(costs["Ciw"].output)}
    print(f"Tasks leaving per unit of time: exactly {_flow(LINE.with_suffix('.json').read_text()):.4f}")
    speeds = {}
    for name, flow in flows.items():
        run, loading = costs[name], costs[f"{name} loading"]
        speeds[name] = flow * TIME / (run.processor - loading.processor)
        print(f"  {name} {flow:.4f}, {speeds[name]:8,.0f} tasks per second of processor, {run.megabytes:4.0f} MB")
    ratio = speeds["QAS"] / speeds["Ciw"]
    print(f"QAS over Ciw: {ratio:.3g} (target: at least 3) {verdict(ratio >= 3)}")


def _flow(answer: str) -> float:
    return float(next(result["value"] for result in json.loads(answer)["results"] if result["kind"] == "flow"))


if __name__ == "__main__":
    main()
