"""One statement of a display file, as words. A mistake raises ValueError with its reason."""

import re
from collections.abc import Callable
from difflib import get_close_matches

from console339 import words
from console339.assembly import mnemonics
from console339.assembly.mnemonics import DIRECTIONS, MNEMONICS, Mnemonic
from console339.encodings import BANK, BUTTONS, WORD, ButtonSkip, Character, Jump

Resolve = Callable[[str], int]

_VECTORS = {"DRAW": words.vector, "MOVE": words.vector, "SDRAW": words.short_vector, "SMOVE": words.short_vector}
_WITH_OPERANDS = ("INT", "JUMP", "PJMP", "SKIPON", "SKIPOFF", "COMPARE")
_OTHERS = ("NOP", "WORD", "SHAPE", "XY", "STEPS", "PLOTX", "PLOTY", "TEXT", "START", "TABLE", "CONDITIONS")
_NAMES = [*(name for name in MNEMONICS if " " not in name), *_WITH_OPERANDS, *_VECTORS, *_OTHERS]


def encode(tokens: list[str], resolve: Resolve) -> list[int]:
    """`resolve` gives the address that a label or an octal number stands for."""
    name, operands = tokens[0], tokens[1:]
    if name == "NOP":
        _expect(operands, 0, "NOP takes nothing after it")
        return words.nop()
    if name == "WORD":
        return [octal(operand, WORD) for operand in operands or [""]]
    if name == "SHAPE":
        short = _take(operands, "SHORT")
        _expect(operands, 1, "write SHAPE label, then SHORT if it is made of short vectors")
        return [resolve(operands[0]) & Character.SHAPE | Character.SHORT_VECTORS * short]
    if name == "STEPS":
        return _steps(operands)
    if name in ("XY", "PLOTX", "PLOTY", *_VECTORS):
        return _data(name, operands)
    return _control(list(tokens), resolve)


def octal(text: str, largest: int) -> int:
    if not re.fullmatch(r"[0-7]{1,8}", text) or int(text, 8) > largest:
        raise ValueError(f"expected an octal number from 0 to {largest:o}, not {text or 'nothing'}")
    return int(text, 8)


def decimal(text: str) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,8}", text):
        raise ValueError(f"expected a whole number, not {text or 'nothing'}")
    return int(text)


def _data(name: str, operands: list[str]) -> list[int]:
    escape = _take(operands, "ESC")
    if name == "XY":
        lit = _take(operands, "LIT")
        _expect(operands, 2, "write XY x y, then LIT and ESC if wanted")
        x, y = (None if operand == "-" else decimal(operand) for operand in operands)
        return words.point(x, y, lit, escape)
    if name in _VECTORS:
        _expect(operands, 2, f"write {name} dx dy, then ESC if wanted")
        return _VECTORS[name](decimal(operands[0]), decimal(operands[1]), name.endswith("DRAW"), escape)
    _expect(operands, 1, f"write {name} and one coordinate, then ESC if wanted")
    return words.graphplot(decimal(operands[0]), name == "PLOTX", escape)


def _steps(operands: list[str]) -> list[int]:
    half = rf"({'|'.join(DIRECTIONS)}) ([0-3])( DARK)?"
    match = re.fullmatch(f"{half} {half}", " ".join(operands))
    if match is None:
        raise ValueError("write STEPS and two moves, each a compass point and a count from 0 to 3: STEPS NE 3 E 0 DARK")
    left, right = ((DIRECTIONS.index(match[at]), int(match[at + 1]), not match[at + 2]) for at in (1, 4))
    return words.increment(left, right)


def _control(tokens: list[str], resolve: Resolve) -> list[int]:
    families: list[int] | None = None
    bits = used = 0
    second: list[int] = []
    names = []
    while tokens:
        names.append(name := tokens.pop(0))
        if name in ("JUMP", "PJMP"):
            if not tokens:
                raise ValueError(f"{name} needs a label or an octal address")
            first, *second = (words.jump if name == "JUMP" else words.push_jump)(resolve(tokens.pop(0)))
            part = Mnemonic((mnemonics.JUMP,), first & ~mnemonics.JUMP, Jump.PUSH | Jump.FIELD)
        else:
            part = _mnemonic(name, tokens)
        families = [family for family in families or part.families if family in part.families]
        if not families or used & part.mask:
            raise ValueError(f"{name} cannot share a word with {' '.join(names[:-1])}: put it on a line of its own")
        bits, used = bits | part.bits, used | part.mask
    assert families is not None
    if families[0] == mnemonics.POP and "POP" not in names:
        raise ValueError(f"{' '.join(names)} must go with POP")
    if len(families) > 1 and families[0] == mnemonics.LOW_BUTTONS:
        raise ValueError(f"{' '.join(names)} must go with SKIPON or SKIPOFF")
    return [families[0] | bits, *second]


def _mnemonic(name: str, tokens: list[str]) -> Mnemonic:
    """Takes the name's operands from the front of `tokens`."""
    if name in MNEMONICS:
        return MNEMONICS[name]
    if name not in _WITH_OPERANDS:
        if name in _NAMES:
            raise ValueError(f"{name} must begin a line of its own")
        near = [known for known in _NAMES if sorted(known) == sorted(name)] or get_close_matches(name, _NAMES, 1)
        raise ValueError(f"{name} is not a display instruction" + (f". Did you mean {near[0]}?" if near else ""))
    numbers = []
    while tokens and tokens[0].isascii() and tokens[0].isdigit():
        numbers.append(tokens.pop(0))
    if name == "INT":
        _expect(numbers, 1, "INT needs an intensity from 0 to 7")
        return MNEMONICS[f"INT {octal(numbers[0], 7)}"]
    if name == "COMPARE":
        _expect(numbers, 2, "write COMPARE, a bank (0 or 1), and its six buttons in octal")
        family = mnemonics.COMPARE | octal(numbers[0], 1) << 6
        return Mnemonic((family,), octal(numbers[1], ButtonSkip.BUTTONS), ButtonSkip.BUTTONS)
    buttons = {decimal(number) for number in numbers}
    if len({button // BANK for button in buttons}) != 1 or max(buttons) >= BUTTONS:
        raise ValueError(f"{name} needs buttons from one bank: 0 to 5, or 6 to 11")
    chosen = sum(1 << BANK - 1 - button % BANK for button in buttons)
    family = mnemonics.LOW_BUTTONS if max(buttons) < BANK else mnemonics.HIGH_BUTTONS
    return Mnemonic((family,), chosen | ButtonSkip.IF_ON * (name == "SKIPON"), ButtonSkip.BUTTONS | ButtonSkip.IF_ON)


def _take(operands: list[str], flag: str) -> bool:
    if flag not in operands:
        return False
    operands.remove(flag)
    return True


def _expect(operands: list[str], count: int, advice: str) -> None:
    if len(operands) != count:
        raise ValueError(advice)
