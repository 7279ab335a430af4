"""Ask Hercules, as a System/370, what each case does. It has no console or other device that listens on a network.

python -m tests.emulator.s360.hercules               rewrite vectors/hercules.txt
python -m tests.emulator.s360.hercules --compare N   compare N cases of each instruction with our processor
"""

import argparse
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from emulator.s360.assembler import assemble
from tests.emulator.s360.cases import (
    CODE,
    DATA,
    LANDING,
    LANDING_CODE,
    MNEMONICS,
    Machine,
    cases,
    describe,
    fingerprint,
)
from tests.emulator.s360.ours import Ours

VECTORS = Path(__file__).parent / "vectors" / "hercules.txt"
KEPT_CASES = 64
FIRST_CASE = 0x600000
RECORD = struct.Struct(">16I4Q Q 16s 512s")
BATCH = 16_000
PAUSES = (1, 4, 16)  # seconds. Its script cannot wait for the machine to stop, so a busy host gets more tries
PROBLEM_STATE = 1 << 48
CONFIGURATION = "ARCHMODE S/370\nMAINSIZE 16\nNUMCPU 1\n000E 1403 printer.txt\n"

DRIVER = """
CASE     DSECT
GENERAL  DS    16F
FLOATING DS    4D
PSW      DS    D                  on return, the first byte is S or P
CODE     DS    XL16
DATA     DS    2XL256
FOLLOWER EQU   *
DRIVER   CSECT
         USING DRIVER,0
         USING CASE,1
         DC    A(0,NEXTCASE)      restart PSW
         ORG   DRIVER+X'60'
         DC    A(0,BYSVC,0,BYPROG)
         ORG   DRIVER+X'200'
NEXT     DC    A({first})
NEXTCASE L     1,NEXT
         C     1,=A({end})
         BL    LOAD
         LPSW  WAIT
LOAD     LM    2,3,=A({code},{data})
         MVC   0(16,2),CODE
         MVC   0(256,3),DATA
         MVC   256(256,3),DATA+256
         LD    0,FLOATING
         LD    2,FLOATING+8
         LD    4,FLOATING+16
         LD    6,FLOATING+24
         MVC   HELD,PSW
         LM    0,15,GENERAL
         LPSW  HELD
BYSVC    MVC   HELD,X'20'
         MVI   HELD,X'53'
         B     SAVE
BYPROG   MVC   HELD,X'28'
         MVI   HELD,X'50'
SAVE     STM   0,15,SAVED
         L     1,NEXT
         MVC   GENERAL(64),SAVED
         STD   0,FLOATING
         STD   2,FLOATING+8
         STD   4,FLOATING+16
         STD   6,FLOATING+24
         MVC   PSW,HELD
         L     3,=A({data})
         MVC   DATA,0(3)
         MVC   DATA+256,256(3)
         LA    1,FOLLOWER
         ST    1,NEXT
         B     NEXTCASE
HELD     DS    D
WAIT     DC    X'0002000000000000'
SAVED    DS    16F
         END
"""


def outcomes(all_cases):
    return [outcome for start in range(0, len(all_cases), BATCH) for outcome in _run(all_cases[start : start + BATCH])]


def _run(batch):
    end = FIRST_CASE + RECORD.size * len(batch)
    driver = assemble(DRIVER.format(first=FIRST_CASE, end=end, code=CODE, data=DATA))
    core = driver.code.ljust(LANDING, b"\0") + LANDING_CODE.ljust(FIRST_CASE - LANDING, b"\0")
    core += b"".join(
        RECORD.pack(*before.general, *before.floating, PROBLEM_STATE | before.status << 24 | CODE, code, before.data)
        for code, before in batch
    )
    for pause in PAUSES:
        after, log = _hercules(core, end, pause)
        if int.from_bytes(after[driver.symbols["NEXT"] :][:4]) == end:
            break
    else:
        sys.exit(f"Hercules did not finish the cases:\n{log[-2000:]}")
    for case, fields in zip(batch, RECORD.iter_unpack(after[FIRST_CASE:end]), strict=True):
        psw = fields[20]
        machine = Machine(list(fields[:16]), list(fields[16:20]), psw >> 24 & 0xFF, fields[22])
        yield describe(case, machine, f"{psw >> 56:c}{psw >> 32 & 0xFFFF}", psw & 0xFFFFFF)


def _hercules(core, end, pause):
    """Core after a run from the restart PSW, and the log."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "before").write_bytes(core)
        (folder / "machine.cnf").write_text(CONFIGURATION)
        commands = ("loadcore before 0", "restart", "stop", f"savecore after 0 {end:X}")
        (folder / "commands").write_text("".join(f"pause {pause}\n{command}\n" for command in commands) + "quit\n")
        log = subprocess.run(
            ["hercules", "-d", "-f", "machine.cnf"],
            cwd=folder,
            env={**os.environ, "HERCULES_RC": "commands"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=60 + 4 * pause,
        )
        after = (folder / "after").read_bytes() if (folder / "after").exists() else b""
    return after, (log.stdout + log.stderr).decode(errors="replace")


def keep():
    by_mnemonic = {mnemonic: cases(mnemonic, KEPT_CASES) for mnemonic in MNEMONICS}
    results = iter(outcomes([case for some in by_mnemonic.values() for case in some]))
    lines = [
        "# What Hercules (S/370 mode) made of the cases of cases.py. Written by hercules.py.",
        "# Mnemonic|checksum of its cases|for each: SVC or Program interruption, PSW status byte, PSW address, changes",
    ]
    lines += ["|".join([name, fingerprint(some), *(next(results) for _ in some)]) for name, some in by_mnemonic.items()]
    VECTORS.write_text("\n".join(lines) + "\n")


def compare(count):
    named = [(mnemonic, case) for mnemonic in MNEMONICS for case in cases(mnemonic, count)]
    ours, differences = Ours(), 0
    for (mnemonic, case), expected in zip(named, outcomes([case for _, case in named]), strict=True):
        if (found := ours.outcome(case)) != expected:
            differences += 1
            print(f"{mnemonic} {case.code.hex()}: Hercules {expected}; ours {found}")
    print(f"{len(named)} cases, {differences} differences")
    return differences


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--compare", type=int, metavar="N")
    count = parser.parse_args().compare
    sys.exit(bool(compare(count)) if count else keep())
