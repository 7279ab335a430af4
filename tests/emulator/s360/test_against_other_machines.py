"""The processor against what Hercules returned, and the assembler against what GNU as returned."""

import pytest

from emulator.s360.assembler import assemble
from emulator.s360.disassembler import disassemble
from emulator.s360.instructions import TABLE
from tests.emulator.s360 import binutils, hercules
from tests.emulator.s360.cases import MNEMONICS, cases, fingerprint
from tests.emulator.s360.ours import Ours


def rows(path):
    return [line.split("|") for line in path.read_text().splitlines() if not line.startswith("#")]


OUTCOMES = {mnemonic: rest for mnemonic, *rest in rows(hercules.VECTORS)}
ENCODINGS = rows(binutils.VECTORS)


@pytest.fixture(scope="module")
def ours():
    return Ours()


@pytest.mark.parametrize("mnemonic", MNEMONICS)
def test_each_instruction_does_what_hercules_did(mnemonic, ours):
    checksum, *expected = OUTCOMES[mnemonic]
    operands = cases(mnemonic, len(expected))
    assert fingerprint(operands) == checksum, "the cases have changed: run python -m tests.emulator.s360.hercules"
    assert [ours.outcome(case) for case in operands] == expected


def test_the_cases_reach_every_interruption_that_a_370_shares():
    reached = {outcome.split()[0] for _, *outcomes in OUTCOMES.values() for outcome in outcomes}
    assert reached >= {f"P{code}" for code in (2, 3, 6, 7, 8, 9, 12, 13, 14, 15)}


def test_encodings_are_those_of_binutils():
    program = assemble("\n".join(f" {text}" for text, _ in ENCODINGS))
    found = [[line.text.strip(), line.code.hex().upper()] for line in program.lines if line.instruction]
    assert found == ENCODINGS


def test_binutils_was_asked_about_every_instruction_it_knows():
    asked = {text.split()[0] for text, _ in ENCODINGS}
    assert {definition.mnemonic for definition in TABLE} - asked == binutils.UNKNOWN_TO_BINUTILS


def test_disassembly_of_what_binutils_made_assembles_to_the_same_bytes():
    code = bytes.fromhex("".join(code for _, code in ENCODINGS))
    texts = [line.text for line in disassemble(code)]
    assert not [text for text in texts if text.startswith("DC")]
    assert assemble("\n".join(f" {text}" for text in texts)).code == code
