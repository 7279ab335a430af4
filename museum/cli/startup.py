"""Settings for a process that is all ours. Together they save about a quarter of a short command's time."""

import atexit
import functools
import gc
import importlib.util
import os
import sys

# scipy touches every name in numpy as it loads, and so would load these for nothing.
UNUSED = ("f2py", "testing", "ma", "polynomial")


@functools.cache
def before_imports() -> None:
    # Starting threads costs more than our small matrices gain, and on a busy machine far more.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading makes many objects and no garbage, and the search for garbage at exit frees nothing that matters.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def after_imports() -> None:
    """Put off loading parts of numpy until they are really used."""
    if "numpy" not in sys.modules:
        return
    for name in UNUSED:
        spec = None if f"numpy.{name}" in sys.modules else importlib.util.find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(sys.modules["numpy"], name, module)
