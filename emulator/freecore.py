"""The free-core manager of TR-14 Appendix A: ALLOC, GET and FREE within one region.

Sizes and pointers here count words from the region's start. A block in use has no reserved bits, so its bytes may
look exactly like a free block's. FREE therefore asks a bit map, kept after the category heads, whether a neighbour is
free.
"""

from collections.abc import Iterator

from emulator.fields import Half, Word
from emulator.grades import documented, reconstructed
from emulator.layout import Record, Tail
from emulator.memory import CoreError, Memory

MAX_WORDS = 1 << 16
CATEGORY_LIMITS = (1, 2, 3, 4, 6, 8, 16, MAX_WORDS)  # the largest block of each; the last is "miscellaneous"
CATEGORIES = len(CATEGORY_LIMITS)
_CATEGORY_OF = [next(index for index, limit in enumerate(CATEGORY_LIMITS) if size <= limit) for size in range(18)]


class CategoryHead(Record):
    """One of the eight words that open a region: the head of a ring of free blocks of similar size."""

    source = documented("TR-14 Appendix A")
    first = Half("word number of the first free block, or of this head if there is none")
    members = Half("how many blocks the ring has")


class FreeMapWord(Record):
    """Thirty-two bits of a region's free map."""

    source = reconstructed("TR-14 Appendix A does not say how FREE knows that a neighbour is free")
    free = Word("one bit for each word of the region, set where that word is free")


class FreeMap(Record):
    """Which words of a region are free. It follows the category heads."""

    source = FreeMapWord.source
    tail = Tail("the bits", FreeMapWord)


class FreeLink(Record):
    """The first word of a free block, and the whole of a one-word block."""

    source = reconstructed("TR-14 Appendix A; figure A1 is lost")
    following = Half("word number of the next block in the category, or of its head")
    previous = Half("word number of the block before, or of the head")


class FreeSize(Record):
    """The second word of a longer free block, and again its last."""

    source = FreeLink.source
    words = Half("the block's size in words")
    start = Half("word number of the block's first word")


def header_words(words: int) -> int:
    return CATEGORIES + (words + 31) // 32


class Region:
    def __init__(self, memory: Memory, address: int, words: int) -> None:
        self.memory, self.address, self.words = memory, address, words
        self._map = address + 4 * CATEGORIES

    def alloc(self) -> None:
        """ALLOC: every category empty but "miscellaneous", which holds the rest of the region."""
        first = header_words(self.words)
        self.memory.write(self._map, bytes(4 * (first - CATEGORIES)))
        for category in range(CATEGORIES):
            self._store(category, category, 0)
        self._mark(first, self.words - first, free=True)
        self._link(first, self.words - first)

    def get(self, words: int) -> int | None:
        """GET: the address of a block, split from a larger one if need be, or None if there is no room."""
        for category in range(_category(words), CATEGORIES):
            for start, size in self.free_blocks(category):
                if size >= words:
                    self._unlink(start, size)
                    if size > words:
                        self._link(start + words, size - words)
                    self._mark(start, words, free=False)
                    return self.address + 4 * start
        return None

    def free(self, address: int, words: int) -> None:
        """FREE: put a block back, joined to its neighbours if they are free too."""
        start = (address - self.address) // 4
        end = start + words
        if address % 4 or start < header_words(self.words) or end > self.words:
            raise CoreError(f"the block at {address:06X} is not inside its region")
        self._mark(start, words, free=True)
        if self.is_free(start - 1):
            size = self._load(start - 1)[0] if self.is_free(start - 2) else 1
            start -= size
            self._unlink(start, size)
        if self.is_free(end):
            size = self._load(end + 1)[0] if self.is_free(end + 1) else 1
            self._unlink(end, size)
            end += size
        self._link(start, end - start)

    def free_blocks(self, category: int) -> Iterator[tuple[int, int]]:
        """The first word and the size of each block in a category."""
        start, members = self._load(category)
        for _ in range(members):
            yield start, self._load(start + 1)[0] if category else 1
            start = self._load(start)[0]
        if start != category:
            raise CoreError(f"a ring of free blocks in the region at {self.address:06X} is broken")

    def is_free(self, word: int) -> bool:
        return 0 <= word < self.words and bool(self.memory.unsigned(self._map + (word >> 3), 1) & 0x80 >> (word & 7))

    def _link(self, start: int, size: int) -> None:
        head = _category(size)
        first, members = self._load(head)
        self._store(head, start, members + 1)
        self._store(start, first, head)
        if first != head:
            self._store(first, self._load(first)[0], start)
        if size > 1:
            self._store(start + 1, size, start)
            self._store(start + size - 1, size, start)

    def _unlink(self, start: int, size: int) -> None:
        head = _category(size)
        following, previous = self._load(start)
        first, members = self._load(head)
        if not members:
            raise CoreError(f"the free block at {self.address + 4 * start:06X} is in no category")
        self._store(head, following if previous == head else first, members - 1)
        if previous != head:
            self._store(previous, following, self._load(previous)[1])
        if following != head:
            self._store(following, self._load(following)[0], previous)

    def _mark(self, start: int, words: int, *, free: bool) -> None:
        address, length = self._map + (start >> 3), ((start & 7) + words + 7) >> 3
        mask = ((1 << words) - 1) << (-(start + words) & 7)
        bits = self.memory.unsigned(address, length)
        if bits & mask != (0 if free else mask):
            raise CoreError(f"the block at {self.address + 4 * start:06X} is {'already' if free else 'not'} free")
        self.memory.set_unsigned(address, length, bits ^ mask)

    def _load(self, word: int) -> tuple[int, int]:
        """Appendix A's F1 and F2: the left and right halves of a word."""
        return divmod(self.memory.word(self.address + 4 * word), 1 << 16)

    def _store(self, word: int, left: int, right: int) -> None:
        self.memory.set_word(self.address + 4 * word, left << 16 | right)


def _category(words: int) -> int:
    return _CATEGORY_OF[words] if words < len(_CATEGORY_OF) else CATEGORIES - 1
