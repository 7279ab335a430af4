"""Names and other text in core."""

from emulator import ebcdic
from emulator.areas import Area
from emulator.fields import Chars, Word
from emulator.grades import modern_aid
from emulator.layout import Record, Tail
from emulator.memory import Memory


class Character(Record):
    """One EBCDIC character."""

    source = modern_aid("TR-14 3.4 suggests consecutive integers for names")
    character = Chars(1, "the character")


class TextBlock(Record):
    """A name, a formula or a line of a file."""

    source = Character.source
    length = Word("how many bytes of text")
    tail = Tail("the text, in EBCDIC", Character, count="length")


def store_text(area: Area, text: str) -> int:
    """The address of a new text block, or 0 for no text."""
    if not text:
        return 0
    data = ebcdic.encode(text)
    block = area.new(TextBlock, len(data))
    area.memory.write(block.tail_address, data)
    return block.address


def load_text(memory: Memory, address: int) -> str:
    return ebcdic.decode(TextBlock(memory, address).tail_bytes()) if address else ""


def free_text(area: Area, address: int) -> None:
    if address:
        area.destroy(TextBlock(area.memory, address))
