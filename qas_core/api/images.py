"""Reading a core image from Python."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from emulator.areas import Areas
from emulator.image import ImageError, load_image
from emulator.memory import CoreError, Memory
from qas_core.api.network import Network
from qas_core.api.solver import Solver
from qas_core.audit.faults import check_sound
from qas_core.documentation.writer import write_network
from qas_core.errors import Refusal
from qas_core.generation.loading import load_description
from qas_core.reporting.solution import Solution
from qas_core.supervisor.loop import Supervisor
from qas_core.supervisor.session import Session


class Image:
    """The whole 360 as it was saved. Nothing that is done with it changes it."""

    def __init__(self, memory: Memory, file: str) -> None:
        self._memory = memory
        self._file = file
        with _refusing(file):
            check_sound(memory)
            self.areas = {area.name: area.used() for area in Areas(memory)}

    def _solver(self) -> Solver:
        """A copy of the 360, once it has made any edits that were waiting."""
        session = Session(Supervisor(self._memory.copy()), self._file)
        session.finish_edits()
        return Solver(session, load_description(session.supervisor.areas))

    @property
    def network(self) -> Network:
        with _refusing(self._file):
            return Network.parse(write_network(self._solver().description))

    def read(self, address: int, length: int) -> bytes:
        """The bytes at a virtual address."""
        try:
            return bytes(self._memory.read(address, length))
        except CoreError as error:
            raise Refusal(f"these bytes cannot be read: {error}.", file=self._file) from None

    def solve(self) -> Solution:
        """Carries on from wherever QAS had got to."""
        with _refusing(self._file):
            solver = self._solver()
            solver.session.run()
            solution = solver.solution()
            solution.vector = solver.vector()
        return solution


def read_image(path: str | os.PathLike[str]) -> Image:
    """The image that `qas solve --save-image` wrote. A cut, altered or newer one is refused."""
    with _refusing(os.fspath(path)):
        return Image(load_image(path), os.fspath(path))


@contextmanager
def _refusing(file: str) -> Iterator[None]:
    try:
        yield
    except ImageError as error:
        raise Refusal(str(error), file=file) from None
    except CoreError as error:
        raise Refusal(f"core is damaged: {error}. `qas core IMAGE --check` lists every fault.", file=file) from None
