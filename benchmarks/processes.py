"""Time whole processes, taking turns so that each meets the same machine."""

import compileall
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


class Cost(NamedTuple):
    seconds: float  # by the clock on the wall
    processor: float  # seconds, over all threads
    megabytes: float
    output: str


def qas(*words: object) -> list[str]:
    return [sys.executable, "-m", "museum", *map(str, words)]


def compare(commands: Mapping[str, Sequence[str]], rounds: int) -> dict[str, Cost]:
    """Each command's median times and greatest memory."""
    for package in ("emulator", "qas_core", "museum"):
        compileall.compile_dir(ROOT / package, quiet=2)  # as installing does
    turns = [{name: _run(command) for name, command in commands.items()} for _ in range(rounds)]
    return {
        name: Cost(
            statistics.median(turn[name].seconds for turn in turns),
            statistics.median(turn[name].processor for turn in turns),
            max(turn[name].megabytes for turn in turns),
            turns[-1][name].output,
        )
        for name in commands
    }


def verdict(met: bool) -> str:
    return "met" if met else "NOT MET"


def _run(command: Sequence[str]) -> Cost:
    began = time.perf_counter()
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if status:
        raise SystemExit(f"this failed: {' '.join(command)}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6, output)
