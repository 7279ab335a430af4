"""What the free-core manager has in a region: its heads, its map and its free blocks (TR-14 Appendix A)."""

from collections.abc import Iterator

import numpy as np

from emulator.freecore import (
    CATEGORIES,
    CATEGORY_LIMITS,
    CategoryHead,
    FreeLink,
    FreeMap,
    FreeSize,
    Region,
    header_words,
)
from emulator.memory import CoreError
from qas_core.audit.blocks import Block, Fault, Kind


def _category_name(category: int) -> str:
    low, high = CATEGORY_LIMITS[category - 1] + 1 if category else 1, CATEGORY_LIMITS[category]
    if category == CATEGORIES - 1:
        return f"{low} or more words"
    return f"{low}-{high} words" if low < high else f"{low} word{'s' * (low > 1)}"


CATEGORY_NAMES = tuple(map(_category_name, range(CATEGORIES)))


def survey_region(region: Region, area: str) -> Iterator[Block | Fault]:
    memory, first = region.memory, header_words(region.words)
    for category, name in enumerate(CATEGORY_NAMES):
        head = CategoryHead(memory, region.address + 4 * category)
        yield Block(head.address, head.size, Kind.MANAGER, area, head, via=name)
    free_map = FreeMap(memory, region.address + 4 * CATEGORIES, first - CATEGORIES)
    yield Block(free_map.address, free_map.block_length, Kind.MANAGER, area, free_map)
    listed = np.zeros(region.words, np.bool_)
    for category, name in enumerate(CATEGORY_NAMES):
        try:
            for start, words in _free_blocks(region, category):
                listed[start : start + words] = True
                link = FreeLink(memory, region.address + 4 * start)
                yield Block(link.address, 4 * words, Kind.FREE, area, link, via=name)
        except CoreError as error:
            yield Fault("broken ring", area, region.address + 4 * category, str(error))
    marked = np.unpackbits(np.frombuffer(free_map.tail_bytes(), np.uint8))[: region.words]
    if len(wrong := np.flatnonzero(marked != listed)):
        address = region.address + 4 * int(wrong[0])
        yield Fault("damage", area, address, "the free map and the rings of free blocks disagree about this word")


def _free_blocks(region: Region, category: int) -> Iterator[tuple[int, int]]:
    previous, memory = category, region.memory
    for start, words in region.free_blocks(category):
        address = region.address + 4 * start
        inside = header_words(region.words) <= start and start + words <= region.words
        fits = (CATEGORY_LIMITS[category - 1] if category else 0) < words <= CATEGORY_LIMITS[category]
        if not inside or not fits or FreeLink(memory, address).previous != previous:
            raise CoreError(f"the ring of free blocks of {CATEGORY_NAMES[category]} goes astray at {address:06X}")
        sizes = (FreeSize(memory, address + 4), FreeSize(memory, address + 4 * (words - 1))) if words > 1 else ()
        if any((size.words, size.start) != (words, start) for size in sizes):
            raise CoreError(f"the two ends of the free block at {address:06X} disagree")
        yield start, words
        previous = start
