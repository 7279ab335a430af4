"""What each instruction does.

An instruction is decoded once, into a closure that holds its registers and operands, and then run many times.
Importing this package registers every builder of such closures.
"""

from emulator.s360.execution import branching, characters, fixed_point, floating_point, logical, status
from emulator.s360.execution.site import BUILDERS, Action, Site, prepare

__all__ = [
    "BUILDERS",
    "Action",
    "Site",
    "branching",
    "characters",
    "fixed_point",
    "floating_point",
    "logical",
    "prepare",
    "status",
]
