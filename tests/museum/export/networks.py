"""Networks to export, each with answers that come from outside QAS."""

import json
import re
from pathlib import Path

from tests.reference.networks import random_network
from tests.reference.solver import Endless, solve_text

CASES = Path(__file__).parents[2] / "cases"
TITLE = "<script>\"a\" & 'b' */ // endmodule %% $x$ \\u000a λ 待ち ]]></script>"
ODD_NAMES = (
    "module", "init", "min", "true", "rate", "S", "endmodule", "endrewards", "2nd", "_", "__x", "café", "cafe", "待ち",
    "init_", "started", "opening", "network", "ma", "floor", "n_2nd", "очередь", "a", "a_count", "a_state", "E",
)  # fmt: skip

# The first task is sent left or right by chance, and then stays there: no one state can stand for this start.
CHANCE_START = """
queue first size=1 tasks=1
queue left size=1
queue right size=1
server slow rate=1
server fast rate=3
exit none
random first -> left 0.25, right 0.75
overflow slow -> left, first
overflow fast -> right, none
connect left -> slow
connect right -> fast
result expectation slow
result expectation fast
result rate slow
result rate fast
"""


def case_paths(*folders):
    return [path for folder in folders for path in sorted((CASES / folder).glob("*.qas"))]


def small_case_paths(*folders):
    """Those that a dense matrix solves at once."""
    paths = case_paths(*folders)
    return [path for path in paths if json.loads(path.with_suffix(".json").read_text())["reachable"] <= 400]


def case(path):
    text = path.read_text(encoding="utf-8")
    return text, _with_ranges(json.loads(path.with_suffix(".json").read_text())["results"], text)


def _with_ranges(results, text):
    ranges = iter(re.findall(r"^result +probability +\S+ +(\d+)\.\.(\d+)", text, re.M))
    return [result | {"range": next(ranges)} if result["kind"] == "probability" else result for result in results]


def random_case(seed):
    """A random network under an odd title, with its elements given awkward names. None if it never settles."""
    text = random_network(seed)
    try:
        results = _with_ranges(solve_text(text)["results"], text)
    except Endless:
        return None

    def renamed(text):
        return re.sub(r"\b[a-z]+(\d+)\b", lambda name: ODD_NAMES[(3 * seed + int(name[1])) % len(ODD_NAMES)], text)

    body = renamed(text.partition("\n")[2])
    return f"title {TITLE}\n{body}", [result | {"of": renamed(result["of"])} for result in results]
