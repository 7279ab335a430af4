"""From words in core to statements that assemble to the same words."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from console339.assembly import mnemonics
from console339.assembly.mnemonics import DIRECTIONS, MNEMONICS, family_of
from console339.assembly.statements import encode
from console339.core import Core
from console339.data_state import short_sizes, signed_size
from console339.encodings import BANK, WORD, ButtonSkip, Graphplot, Increment, Jump, Long, Mode, ModeWord, Short

_TWO_WORD_MODES = (Mode.POINT, Mode.VECTOR, Mode.VECTOR_CONTINUE)


class Statement(NamedTuple):
    address: int
    words: tuple[int, ...]
    text: str


def disassemble(core: Core, start: int, end: int) -> Iterator[Statement]:
    """Read straight on from control state. What follows characters is guessed to be control words: `trace` knows."""
    mode, in_data, address = Mode.POINT, False, start
    while address < end:
        first = core[address] & WORD
        count = 2 if (mode in _TWO_WORD_MODES if in_data else family_of(first) == mnemonics.JUMP) else 1
        words = tuple(word & WORD for word in core.read(address, min(count, end - address)))
        text = describe(words, mode if in_data else None) if len(words) == count else _raw(words)
        yield Statement(address, words, text)
        address += count
        if in_data:
            in_data = not _escapes(words, mode)
        elif family_of(first) == mnemonics.MODE:
            if first & ModeWord.LOAD_MODE:
                mode = Mode((first & ModeWord.MODE) >> 3)
            in_data = bool(first & ModeWord.ENTER_DATA) and mode not in (Mode.CHARACTER, Mode.UNUSED)


@lru_cache(maxsize=8192)
def describe(words: tuple[int, ...], mode: int | None = None) -> str:
    """One instruction, or with a `mode` one item of data. A word with bits that no name covers is given in octal."""
    text = _control(words) if mode is None else _data(words, mode)
    try:
        if text and tuple(encode(text.split(), lambda address: int(address, 8))) == words:
            return text
    except ValueError:
        pass
    return _raw(words)


def _raw(words: Sequence[int]) -> str:
    return "WORD " + " ".join(f"{word:04o}" for word in words)


def _control(words: tuple[int, ...]) -> str:
    word, family = words[0], family_of(words[0])
    names = [name for name, part in MNEMONICS.items() if family in part.families and word & part.mask == part.bits]
    if not word:
        return "NOP"
    if family == mnemonics.JUMP:
        names.insert(0, f"{'PJMP' if word & Jump.PUSH else 'JUMP'} {(word & Jump.FIELD) << 12 | words[1]:o}")
    elif family in (mnemonics.LOW_BUTTONS, mnemonics.HIGH_BUTTONS):
        first = 0 if family == mnemonics.LOW_BUTTONS else BANK
        buttons = [str(first + number) for number in range(BANK) if word >> BANK - 1 - number & 1]
        names[:0] = ["SKIPON" if word & ButtonSkip.IF_ON else "SKIPOFF", *buttons]
    elif family & ~0o100 == mnemonics.COMPARE:
        names = [f"COMPARE {family >> 6 & 1} {word & ButtonSkip.BUTTONS:02o}"]
    return " ".join(names)


def _data(words: tuple[int, ...], mode: int) -> str:
    word, escape = words[0], " ESC" * _escapes(words, mode)
    if mode == Mode.POINT:
        y, x = ("-" if part & Long.LEAVE_ALONE else part & Long.SIZE for part in words)
        return f"XY {x} {y}{' LIT' * bool(word & Long.LIGHT)}{escape}"
    if mode in _TWO_WORD_MODES:
        return f"{'DRAW' if word & Long.LIGHT else 'MOVE'} {signed_size(words[1])} {signed_size(word)}{escape}"
    if mode == Mode.SHORT_VECTOR:
        dx, dy = short_sizes(word)
        return f"{'SDRAW' if word & Short.LIGHT else 'SMOVE'} {dx} {dy}{escape}"
    if mode == Mode.INCREMENT:
        return "STEPS " + " ".join(
            f"{DIRECTIONS[byte & Increment.DIRECTION]} {(byte & Increment.COUNT) >> 3}"
            + " DARK" * (not byte & Increment.LIGHT)
            for byte in divmod(word, 0o100)
        )
    if mode == Mode.GRAPHPLOT:
        return f"{'PLOTX' if word & Graphplot.LOAD_X else 'PLOTY'} {word & Graphplot.VALUE}{escape}"
    return ""


def _escapes(words: tuple[int, ...], mode: int) -> bool:
    if mode == Mode.INCREMENT:
        return not all(byte & Increment.COUNT for byte in divmod(words[0], 0o100))
    if mode == Mode.SHORT_VECTOR:
        return bool(words[0] & Short.ESCAPE)
    return bool(words[-1] & (Graphplot.ESCAPE if mode == Mode.GRAPHPLOT else Long.ESCAPE))
