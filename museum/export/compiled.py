"""What the compiler has left in core, loaded for the formats that describe the chain."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emulator.areas import Areas
from qas_core.areas import ARITHMETIC
from qas_core.definition.flat import Counts, FlatNetwork, Whole
from qas_core.definition.flatten import flatten
from qas_core.description import Description
from qas_core.structures.arithmetic import Arithmetic
from qas_core.structures.chain import Chain
from qas_core.structures.matrix import read_chain
from qas_core.structures.states import StateSpace


class Compiled(NamedTuple):
    """An event's weight and its tally's means are indices into `values`."""

    title: str
    network: FlatNetwork
    space: StateSpace
    values: NDArray[np.float64]
    chain: Chain

    def grids(self, element: Whole) -> list[tuple[int, Counts]]:
        """An element's state, as results see it, is the sum of a grid for each of its parts."""
        parts = self.network.parts
        return [(index, parts[index].holds if element.composite else parts[index].shows) for index in element.parts]


def load_compiled(areas: Areas, description: Description) -> Compiled:
    values = Arithmetic(areas[ARITHMETIC]).evaluate()
    return Compiled(description.title, flatten(description), StateSpace(areas), values, read_chain(areas))
