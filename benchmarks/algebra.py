"""For an open network, the algebra's time follows the number of rectangles, not of states."""

import statistics
import time
from typing import NamedTuple

from benchmarks.processes import CASES, verdict
from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.areas import WORKING_NETWORK
from qas_core.compilation.compiler import compile_steps
from qas_core.definition.flatten import flatten
from qas_core.documentation.reader import read_network
from qas_core.structures.working import Workspace

ROUNDS = 15
MOST_RATIO = 1.5


class Run(NamedTuple):
    seconds: float
    states: int
    rectangles: int
    events: int


def run(case: str, size: int) -> Run:
    """Collect, absorb, consolidate and trim, until no connection is left."""
    text = (CASES / "large" / f"{case}.qas").read_text().replace(f"size={case.partition('x')[2]}", f"size={size}")
    areas, network = Areas(Memory()), flatten(read_network(text))
    began = time.perf_counter()
    for _ in compile_steps(areas, network):
        if not (workspace := Workspace(areas[WORKING_NETWORK])).connections:
            break
    seconds = time.perf_counter() - began
    piece = workspace.load(workspace.elements.first())
    return Run(seconds, piece.states.cardinality(), len(piece.states), len(piece.autoevents))


def main() -> None:
    for case, size in (("line-3x20", 20), ("line-4x12", 12)):
        sizes = (size, 10 * size)
        turns = [[run(case, each) for each in sizes] for _ in range(ROUNDS)]
        medians = [statistics.median(turn[column].seconds for turn in turns) for column in (0, 1)]
        for each, found, seconds in zip(sizes, turns[0], medians, strict=True):
            print(
                f"{case}, queues of {each}: {found.states:,} states, {found.rectangles} rectangles, "
                f"{found.events} events, {1000 * seconds:.0f} ms"
            )
        ratio = medians[1] / medians[0]
        print(f"ratio {ratio:.2f}, at most {MOST_RATIO}: {verdict(ratio <= MOST_RATIO)}")


if __name__ == "__main__":
    main()
