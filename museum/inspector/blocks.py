"""Now in `qas_core.audit.blocks`."""

from qas_core.audit.blocks import Block, Fault, Kind, pointers_in

__all__ = ["Block", "Fault", "Kind", "pointers_in"]
