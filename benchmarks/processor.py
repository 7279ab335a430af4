"""The emulator's speed on the solver routine, over that of a real 360/67 by our timing table. The target is 1."""

import time

from benchmarks.outline import loaded_routine
from qas_core.solution.on360.routine import is_report

# From short blocks, where the cheap fixed-point instructions dominate, to long runs of floating point.
CASES = (
    "answers/single-server",
    "answers/central-server",
    "answers/three-tellers",
    "large/ring-5x12",
    "large/line-3x20",
)
SLICES = 100


def speed(case: str) -> float:
    _, routine = loaded_routine(case)
    routine.request(1_000_000)
    emulated, began = routine.processor.seconds, time.process_time()
    for _ in range(SLICES):
        if is_report(routine.run_slice()):
            raise RuntimeError("the routine ran out of iterations")
    return (routine.processor.seconds - emulated) / (time.process_time() - began)


def main() -> None:
    print("Speed of the emulator on the solver's loop, in times a 360/67 (target: at least 1)")
    speeds = {case: speed(case) for case in CASES}
    for case, ratio in speeds.items():
        print(f"  {case:24} {ratio:5.2f}")
    print("Target met." if min(speeds.values()) >= 1 else "Target NOT met.")


if __name__ == "__main__":
    main()
