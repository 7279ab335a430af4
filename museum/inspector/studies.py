"""Small images worth studying. Each is made by giving QAS commands, and is the same every time."""

from collections.abc import Callable
from typing import NamedTuple

from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.areas import STATE_PROBABILITY
from qas_core.solution.vectors import ProbabilityHeader
from qas_core.steps import Progress
from qas_core.supervisor import Supervisor
from qas_core.supervisor.session import Session

SINGLE_SERVER = (
    "TITLE One server with a waiting room",
    "CREATE 1 source world",
    "CREATE 2 server arrive rate=0.8",
    "CREATE 3 queue line size=5",
    "CREATE 4 server cpu rate=1",
    "CREATE 5 exit lost",
    "CREATE 6 exit done",
    "CONNECT 1 connect 1 -> 2",
    "CONNECT 2 overflow 2 -> 3, 5",
    "CONNECT 3 connect 3 -> 4",
    "CONNECT 4 connect 4 -> 6",
    "RESULT expectation 3",
    "RESULT distribution 3",
)
# The report's fragment leaves four ports open. Here their connections wait behind the random branch.
FIGURE_5_14 = (
    "TITLE After TR-14 figure 5.14",
    "CREATE 1 queue line size=5",
    *(f"CREATE {number} server s{number - 1} rate=1" for number in (2, 3, 4)),
    "CREATE 5 arrival world rate=1",
    "CREATE 6 exit done",
    "CONNECT 1 random 1 -> 2 0.5, 3 0.25, 4 0.25",
    "CONNECT 2 connect 5 -> 1",
    "CONNECT 3 merge 2, 3, 4 -> 6",
)
FRAGMENTS = (
    "TITLE Forty elements drawn, and every other one rubbed out",
    *(
        f"CREATE {number} {('queue', 'server', 'exit')[number % 3]} {'abc'[number % 3] * (number % 7)}x{number} "
        + ("size=5 at=100,200", "rate=1", "")[number % 3]
        for number in range(1, 41)
    ),
    *(f"DESTROY {number}" for number in range(1, 41, 2)),
    *(f"RENAME {number} n{number}" for number in range(2, 41, 4)),
    *(f"ASSIGN {number} size=" for number in range(6, 41, 12)),
)


class Study(NamedTuple):
    about: str
    commands: tuple[str, ...]
    waiting: tuple[str, ...] = ()  # these are left in the queue. If a step is named, the first is stopped...
    step: str = ""  # ...after that step...
    times: int = 1  # ...has been done so many times

    def build(self) -> Memory:
        session = Session(Supervisor(timer=lambda: 0.0))
        for command in self.commands:
            session.send(command)
        session.submit(*self.waiting)
        if self.step:
            session.run(_stop_after(self.step, self.times))
        _round_error_up(session.supervisor.areas)
        return session.supervisor.memory


STUDIES = {
    "queued": Study("single-server's commands, waiting their turn", (), SINGLE_SERVER),
    "placed": Study("its elements, with every port still unconnected", SINGLE_SERVER[:7], SINGLE_SERVER[7:]),
    "drawn": Study("the whole network, just drawn", SINGLE_SERVER),
    "absorbing": Study("in the middle of absorbing line -> cpu", SINGLE_SERVER, ("SOLVE",), "absorb", 3),
    "trimmed": Study("every connection absorbed, and the states trimmed", SINGLE_SERVER, ("SOLVE",), "trim", 4),
    "solved": Study(
        "with its state mapping, matrices and probabilities", (*SINGLE_SERVER, "SOLVE METHOD=1969", "RESULTS")
    ),
    "figure-5-14": Study("TR-14's random branch, trimmed to its 37 states", FIGURE_5_14, ("SOLVE",), "trim"),
    "fragmented": Study("free core in splinters, after much drawing and rubbing out", FRAGMENTS),
}


def _round_error_up(areas: Areas) -> None:
    """Section 7's iteration gives the same bits on any computer. The last bits of its error estimate do not, as they
    come from the linear algebra library, so the study keeps the bound that the estimate has met."""
    if STATE_PROBABILITY in areas:
        header = areas[STATE_PROBABILITY].root(ProbabilityHeader)
        header.error = max(header.error, header.tolerance)


def _stop_after(step: str, times: int) -> Callable[[Progress], bool]:
    done: list[str] = []

    def watch(progress: Progress) -> bool:
        done.append(progress.step)
        return done.count(step) == times

    return watch
