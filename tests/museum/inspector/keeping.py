"""Makes the kept images of a new version: `python -m tests.museum.inspector.keeping`. It never replaces one.

Between them they hold every area and nearly every layout.
"""

from pathlib import Path

from emulator.image import VERSION
from tests.qas_core.supervisor.operating import EVERY_RECORD, Operator

KEPT = Path(__file__).parent / "kept"


def images():
    qas = Operator(*EVERY_RECORD, "SAVE shop")
    qas.submit("SOLVE METHOD=360 TOLERANCE=1e-3", "SOLVE", "RESULTS")
    while qas.steps.count("absorb") < 3:
        qas.step()
    yield "compiling", qas.image()
    while "WORKPRB" not in qas.names():
        qas.step()
    yield "iterating", qas.image()
    qas.send()
    yield "solved", qas.image()


if __name__ == "__main__":
    for name, image in images():
        if not (path := KEPT / f"version-{VERSION}-{name}.core").exists():
            path.write_bytes(image)
