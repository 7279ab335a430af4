"""Ask GNU's s390x assembler for the bytes of seeded statements, and keep them in vectors/binutils.txt.

python -m tests.emulator.s360.binutils
"""

import random
import re
import subprocess
import tempfile
from pathlib import Path

from emulator.s360.instructions import BRANCH_MASKS, TABLE, Format

VECTORS = Path(__file__).parent / "vectors" / "binutils.txt"
# IBM dropped these before the machines that binutils knows.
UNKNOWN_TO_BINUTILS = {"SSK", "ISK", "WRD", "RDD", "SIO", "TIO", "HIO", "TCH", "STMC", "LMC"}


def _statement(mnemonic, pattern, registers, choose):
    ranges = {
        **dict.fromkeys(("R3", "X2", "B1", "B2"), range(16)),
        **dict.fromkeys(("D1", "D2"), range(4096)),
        **dict.fromkeys(("I", "I2"), range(256)),
        **dict.fromkeys(("L1", "L2"), range(1, 17)),
        "L": range(1, 257),
        "R1": registers[0],
        "R2": registers[1],
    }
    return f"{mnemonic} " + re.sub(r"\w+", lambda field: str(choose(ranges[field[0]])), pattern)


def statements():
    """For each mnemonic: the lowest operands, the highest, and three sets by chance."""
    dice = random.Random(360)
    forms = [(name, "D2(X2,B2)", 0) for name in BRANCH_MASKS] + [(name + "R", "R2", 0) for name in BRANCH_MASKS]
    for definition in TABLE:
        if definition.mnemonic not in UNKNOWN_TO_BINUTILS:
            barred = definition.barred_register_bits & (0xFF if definition.format is Format.RR else 0xF0)
            forms.append((definition.mnemonic, definition.format.value, barred))
    for mnemonic, pattern, barred in forms:
        registers = [[number for number in range(16) if not number & bits] for bits in divmod(barred, 16)]
        for choose in (min, max, dice.choice, dice.choice, dice.choice):
            yield _statement(mnemonic, pattern, registers, choose)


def keep():
    texts = list(statements())
    with tempfile.TemporaryDirectory() as folder:
        listing = subprocess.run(
            ["s390x-linux-gnu-as", "-m31", "-mesa", "-aln", "-o", f"{folder}/code.o", f"{_source(folder, texts)}"],
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout
    codes = [""] * len(texts)
    for number, code in re.findall(r"^ *(\d+) [0-9a-f ]{4} ([0-9A-F]+)", listing, re.MULTILINE):
        codes[int(number) - 1] += code
    lines = ["# Statements, and the bytes that GNU as (binutils, s390x) gave them. Written by binutils.py."]
    VECTORS.write_text("\n".join(lines + [f"{text}|{code}" for text, code in zip(texts, codes, strict=True)]) + "\n")


def _source(folder, texts):
    path = Path(folder) / "code.s"
    path.write_text("".join(f" {text.lower()}\n" for text in texts))
    return path


if __name__ == "__main__":
    keep()
