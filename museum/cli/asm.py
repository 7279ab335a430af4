"""Assemble a System/360 routine and list it, or run it against a saved QAS. A run never changes the image."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from emulator.areas import AreaFull
from emulator.memory import Memory
from emulator.s360.assembler import AssemblyFailed
from emulator.s360.disassembler import disassemble
from emulator.s360.interruptions import ProgramInterruption
from emulator.s360.processor import Reason
from museum.inspector.images import open_image
from museum.workbench.task import SAMPLE, Task, printable
from qas_core.errors import Problem, Refusal
from qas_core.solution.on360.routine import SOURCE as SOLVER
from qas_core.supervisor import Supervisor

EXAMPLE = "qas asm names --run --image solved"
BUILT_IN = {"names": SAMPLE, "solver": SOLVER}
LARGEST_SOURCE = 1 << 20
MOST_MISTAKES = 20
DID_NOT_END = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROGRAM", help="a source file, - for standard input, `names` or `solver`")
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--run", action="store_true", help="run the routine instead of listing it")
    action.add_argument("--trace", action="store_true", help="run it, and show each instruction and what it changed")
    action.add_argument("--source", action="store_true", help="print the source, to start a routine of your own from")
    parser.add_argument("--image", help="a core image, or the name of a study image (default: QAS with no network)")
    parser.add_argument("--limit", type=int, default=1_000_000, metavar="N", help="stop after N instructions (1000000)")
    parser.add_argument("--registers", action="store_true", help="after a run, print the PSW and the registers")
    parser.add_argument("--privileged", action="store_true", help="run in supervisor state, which LRA needs")


def run(arguments: argparse.Namespace) -> int:
    if arguments.limit < 1:
        raise Refusal("--limit must be at least 1.")
    if arguments.registers and not (arguments.run or arguments.trace):
        raise Refusal("--registers shows what a run leaves. Add --run.")
    source = _read(arguments.program)
    if arguments.source:
        print(*map(printable, source.expandtabs().splitlines()), sep="\n")
        return 0
    task = _load(open_image(arguments.image) if arguments.image else Supervisor().memory, source, arguments)
    if not (arguments.run or arguments.trace):
        print(*map(printable, task.program.listing()), sep="\n")
        return 0
    if source == SOLVER.read_text(encoding="ascii"):
        raise Refusal("the solver needs vectors that QAS sets up. Run it with: qas solve FILE --method 360")
    at, trouble = _execute(task, arguments.limit, arguments.trace)
    sys.stdout.flush()
    if trouble:
        line = task.program.line_at(at)
        place = f":{line.number}: " if line else f": at {at:06X}, outside the routine: "
        if not line and 0 <= at - task.program.origin < len(task.program.code) + 8:
            place = ": the routine ran on past its instructions (BR 14 ends it): "
        print(printable(arguments.program + place + trouble), *_dump(task), sep="\n", file=sys.stderr)
    elif arguments.registers:
        print(*_dump(task), sep="\n", flush=True)
    count, milliseconds = task.processor.instructions, 1000 * task.processor.seconds
    print(f"{count:,} instruction{'s' * (count != 1)}, {milliseconds:,.3f} ms on a 360/67", file=sys.stderr)
    return DID_NOT_END if trouble else 0


def _read(name: str) -> str:
    try:
        if name == "-":
            data = sys.stdin.buffer.read(LARGEST_SOURCE + 1)
        else:
            path = Path(name) if Path(name).is_file() else BUILT_IN.get(name, Path(name))
            with path.open("rb") as file:
                data = file.read(LARGEST_SOURCE + 1)
    except OSError as error:
        raise Refusal(f"cannot be read: {error.strerror}. Built in: {', '.join(BUILT_IN)}.", file=name) from None
    if len(data) > LARGEST_SOURCE:
        raise Refusal("a source file may have 1 MB at most.", file=name)
    if b"\0" in data:
        raise Refusal("this is not assembler source in UTF-8. A core image goes after --image.", file=name)
    return data.decode("utf-8-sig", errors="replace")


def _load(memory: Memory, source: str, arguments: argparse.Namespace) -> Task:
    try:
        task = Task(memory, source, print, arguments.privileged)
    except AssemblyFailed as failure:
        problems = [Problem(printable(message), line) for line, message in failure.mistakes[:MOST_MISTAKES]]
        if more := len(failure.mistakes) - len(problems):
            problems.append(Problem(f"and {more} more."))
        raise Refusal(*problems, file=arguments.program) from None
    except AreaFull:
        raise Refusal("this image has no segment free for a routine.", file=arguments.image) from None
    if (arguments.run or arguments.trace) and not task.program.code:
        raise Refusal("there are no instructions to run.", file=arguments.program)
    return task


def _execute(task: Task, limit: int, trace: bool) -> tuple[int, str]:
    """The address at which the routine ended, and what was wrong, if anything."""
    processor = task.processor
    while processor.instructions < limit:
        if trace:
            text, before = _next_instruction(task), _registers(task)
            stop = processor.run(1)
            print(f"{text:52} {' '.join(now for now in _registers(task) if now not in before)}".rstrip())
        else:
            stop = processor.run(limit - processor.instructions)
        if stop.reason is not Reason.LIMIT and (trouble := task.serve(stop)) is not None:
            return stop.at, trouble
    return processor.address, "stopped here at the instruction limit. If the routine needs more, raise --limit"


def _next_instruction(task: Task) -> str:
    address = task.processor.address
    try:
        _, code, text = next(disassemble(task.processor.storage.instruction_at(address)))
    except ProgramInterruption:
        code, text = b"", "(cannot be fetched)"
    line = task.program.line_at(address)
    return f"{address:06X} {code.hex(' ', 2).upper():14} {line.number if line else '':>5} {text}"


def _registers(task: Task) -> list[str]:
    processor = task.processor
    general = [f"R{number}={processor.general[number]:08X}" for number in range(16)]
    floating = [f"F{number}={processor.floating[number]:016X}" for number in range(0, 8, 2)]
    return [*general, *floating, f"CC={processor.condition}"]


def _dump(task: Task) -> Iterator[str]:
    yield f"PSW={task.processor.psw:016X}"
    registers = _registers(task)
    for first in range(0, 20, 4):
        yield "  ".join(f"{register:>12}" for register in registers[first : first + 4])
