"""Now in `qas_core.audit.free_core`."""

from qas_core.audit.free_core import CATEGORY_NAMES

__all__ = ["CATEGORY_NAMES"]
