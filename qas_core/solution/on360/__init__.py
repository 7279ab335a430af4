"""Method `360`: the iteration of TR-14 section 7, run as System/360 machine code."""

from qas_core.solution.on360.iteration import Iteration360

__all__ = ["Iteration360"]
