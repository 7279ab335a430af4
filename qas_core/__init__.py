"""QAS, the Queue Analyzer System.

The names in `__all__` are public (docs/api.md). Everything else in this package is internal, and may change.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qas_core.api.functions import simulate, solve, sweep
    from qas_core.api.images import Image, read_image
    from qas_core.api.network import Network
    from qas_core.errors import Refusal
    from qas_core.reporting.answers import Result
    from qas_core.reporting.estimate import Estimate
    from qas_core.reporting.series import Sweep
    from qas_core.reporting.solution import Solution

__all__ = [
    "Estimate",
    "Image",
    "Network",
    "Refusal",
    "Result",
    "Solution",
    "Sweep",
    "read_image",
    "simulate",
    "solve",
    "sweep",
]

# Each is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    **dict.fromkeys(("simulate", "solve", "sweep"), "api.functions"),
    **dict.fromkeys(("Image", "read_image"), "api.images"),
    "Network": "api.network",
    "Refusal": "errors",
    "Result": "reporting.answers",
    "Estimate": "reporting.estimate",
    "Sweep": "reporting.series",
    "Solution": "reporting.solution",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
