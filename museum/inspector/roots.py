"""Now in `qas_core.audit.roots`."""

from qas_core.audit.roots import ROOTS

__all__ = ["ROOTS"]
