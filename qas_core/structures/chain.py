"""The Markov chain as a solver loads it from the matrix area."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Chain(NamedTuple):
    """The off-diagonal intensities Q of TR-14 eq. 7.3, with states numbered from 0. Repeated entries add up."""

    size: int
    rows: NDArray[np.int64]  # from
    columns: NDArray[np.int64]  # to
    rates: NDArray[np.float64]
    start: NDArray[np.float64]  # the probability of each state at time 0
