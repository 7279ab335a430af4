"""Our own stroke font. The 339 had none built in: every letter was a shape in core."""

from console339.font.metrics import descent, fit, width, wrap
from console339.font.typecase import Typecase, TypecaseFull

__all__ = ["Typecase", "TypecaseFull", "descent", "fit", "width", "wrap"]
