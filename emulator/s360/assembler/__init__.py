"""A small assembler in IBM's notation."""

from emulator.s360.assembler.passes import assemble
from emulator.s360.assembler.program import AssemblyFailed, Program

__all__ = ["AssemblyFailed", "Program", "assemble"]
