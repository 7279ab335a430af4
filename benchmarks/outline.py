"""What walking the outline adds to the bare arithmetic, in emulated time. TR-14 section 6 aims at 10 to 20%."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from emulator.areas import Areas
from emulator.s360.instructions import ASSOCIATIVE_HIT_TIME, BY_MNEMONIC
from emulator.s360.processor import Reason
from qas_core.documentation.reader import read_network
from qas_core.solution import vectors
from qas_core.solution.on360.routine import SolverRoutine, is_report
from qas_core.structures.chain import Chain
from qas_core.structures.matrix import read_chain
from qas_core.supervisor import Supervisor
from qas_core.supervisor.session import Session

CASES = Path(__file__).parent.parent / "tests" / "cases"
MEASURED = (
    "answers/single-server",
    "answers/central-server",
    "answers/three-tellers",
    "large/line-2x30",
    "large/ring-5x12",
    "large/line-3x20",
    "large/line-4x12",
    "large/ring-5x30",
    "large/line-3x36",
    "large/line-2x250",
)
# One element's y := y + rate × x, with both vectors in storage and no indexing; and its multiply and add alone.
WHOLE_UPDATE = ("LD", "MDR", "AD", "STD")
ARITHMETIC_ALONE = ("MD", "AD")


class Walk(NamedTuple):
    states: int
    elements: int
    seconds: float
    walking_seconds: float  # the part spent on misses in the associative registers

    def overhead(self, bare: tuple[str, ...]) -> float:
        each = sum(BY_MNEMONIC[name].time + ASSOCIATIVE_HIT_TIME * bool(BY_MNEMONIC[name].width) for name in bare)
        return self.seconds / (self.elements * each * 1e-9) - 1


def loaded_routine(case: str) -> tuple[Chain, SolverRoutine]:
    """The routine at its first report, with no probability zero: a zero would flatter the emulator."""
    supervisor = Supervisor()
    session = Session(supervisor)
    session.load(read_network((CASES / f"{case}.qas").read_bytes()))
    session.send("COMPILE")
    areas: Areas = supervisor.areas
    chain = read_chain(areas)
    even = np.full(chain.size, 1 / chain.size)
    vectors.acquire_probabilities(areas, even)
    vectors.acquire_working(areas, even)
    routine = SolverRoutine.load(areas)
    if not is_report(routine.processor.run(10**9)):
        raise RuntimeError("the routine did not report")
    return chain, routine


def one_walk(case: str) -> Walk:
    """From the call of WALK to its return, table walks included."""
    chain, routine = loaded_routine(case)
    routine.request(1)
    marks = []
    for label in ("MULTIPLY", "OUTFLOWS"):
        if routine.processor.run(10**9, stop_at=routine.program.symbols[label]).reason is not Reason.ADDRESS_STOP:
            raise RuntimeError(f"the routine did not reach {label}")
        marks.append(np.array([routine.processor.seconds, routine.processor.storage.walking_time / 1e9]))
    return Walk(chain.size, len(chain.rates), *(marks[1] - marks[0]))


def main() -> None:
    print(
        "| Network | States | Elements | Over load, multiply, add, store | Over multiply and add alone | Table walks |"
    )
    print("|---|--:|--:|--:|--:|--:|")
    for case in MEASURED:
        walk = one_walk(case)
        overheads = f"{walk.overhead(WHOLE_UPDATE):.0%} | {walk.overhead(ARITHMETIC_ALONE):.0%}"
        figures = f"{walk.states:,} | {walk.elements:,} | {overheads} | {walk.walking_seconds / walk.seconds:.1%}"
        print(f"| `{case.partition('/')[2]}` | {figures} |")


if __name__ == "__main__":
    main()
