"""The queue of commands. A command stays at its head until it has ended, so core always says what is left to do."""

from emulator.areas import Area, AreaFull
from emulator.fields import Chars, Code, Pointer, RingHead, RingLink, Spare, Word
from emulator.grades import modern_aid, reconstructed
from emulator.layout import Record, Tail
from qas_core.structures.rings import Ring

MOST_WAITING = 4 * 2**20  # bytes
_ROOM_FOR_CANCELS = 4096


class SupervisorTable(Record):
    """The supervisor's own table: the commands that have arrived and not yet ended."""

    source = reconstructed("TR-14 section 2 has commands buffered and treated in order; figure 2.1 is lost")
    commands = RingHead("the queue, oldest first", "CommandBlock")
    last = Pointer("the newest command", "CommandBlock")
    waiting = Word("how many bytes the queue holds")
    cancels = Word("how many CANCELs are in the queue", modern_aid("TR-14 section 2 lets any phase be ended early"))
    turned_away = Word("how many records found no room, and are to be told so next")


class CommandCharacter(Record):
    """One EBCDIC character of a command."""

    source = reconstructed("TR-14 section 2 allows a teletypewriter in SELMA's place, and gives no spelling")
    character = Chars(1, "the character")


class CommandBlock(Record):
    """One record from the line, as it arrived."""

    source = SupervisorTable.source
    ring = RingLink("the next command")
    kind = Code("whether it stops long work ahead of it", ("an ordinary command", "CANCEL"))
    spare = Spare(24)
    turned_away = Word("how many records arrived after it and found no room")
    length = Word("how many bytes it has")
    tail = Tail("the record, in EBCDIC", CommandCharacter, count="length")


class CommandQueue:
    def __init__(self, area: Area) -> None:
        self._area = area
        self.table = area.root(SupervisorTable)
        self._ring = Ring(self.table, SupervisorTable.commands, CommandBlock)

    def __bool__(self) -> bool:
        return bool(self._ring) or bool(self.table.turned_away)

    def add(self, record: bytes, *, cancels: bool) -> None:
        """A record for which there is no room leaves only a count, so that it is still answered in its turn."""
        table = self.table
        last = CommandBlock(table.memory, table.last) if table.last else None
        block = self._new_block(len(record), MOST_WAITING + cancels * _ROOM_FOR_CANCELS)
        if block is None:
            (last or table).turned_away += 1
            return
        table.memory.write(block.tail_address, record)
        block.kind = cancels
        self._ring.insert(block, last)
        table.last = block.address
        table.waiting += block.block_length
        table.cancels += cancels

    def head(self) -> bytes | None:
        """The record whose turn it is, or None for one that was turned away."""
        return None if self.table.turned_away else self._ring.first().tail_bytes()

    def records(self) -> list[bytes]:
        return [block.tail_bytes() for block in self._ring]

    def remove_head(self) -> None:
        table = self.table
        if table.turned_away:
            table.turned_away -= 1
            return
        block = self._ring.first()
        self._ring.extract(block)
        table.waiting -= block.block_length
        table.cancels -= block.kind
        table.turned_away = block.turned_away
        if not self._ring:
            table.last = 0
        self._area.destroy(block)

    def _new_block(self, length: int, limit: int) -> CommandBlock | None:
        if self.table.waiting + CommandBlock.length_for(length) > limit:
            return None
        try:
            return self._area.new(CommandBlock, length)
        except AreaFull:
            return None
