"""Layouts for the tables in low core, so that their bytes can explain themselves like any record's."""

from emulator.areas import AREA_ENTRIES, AREA_TABLE, EXTENT_ENTRIES, EXTENT_TABLE, AreaEntry, ExtentEntry
from emulator.fields import Bits, Byte, Spare
from emulator.grades import inferred, reconstructed
from emulator.layout import Record, Tail
from emulator.memory import PAGE_TABLE_SIZE, PAGE_TABLES, PAGES_PER_SEGMENT, SEGMENT_TABLE, SEGMENTS, Memory

_HARDWARE = inferred("the SIMH IBM 360 simulator's Model 67; IBM's own manual was not to hand")


class SegmentEntry(Record):
    """Where one megabyte of virtual memory has its page table."""

    source = _HARDWARE
    last_page = Byte("the highest page number that the table covers")
    page_table = Bits(23, "the page table's real address, less its low bit")
    unavailable = Bits(1, "1 if the segment is not in use")


class SegmentTable(Record):
    """The first step of translating an address. Control register 0 points here."""

    source = _HARDWARE
    tail = Tail("an entry for each value of an address's top four bits", SegmentEntry)


class PageEntry(Record):
    """Which frame of core holds one page of 4096 bytes."""

    source = _HARDWARE
    frame = Bits(12, "the top twelve bits of the real address")
    unavailable = Bits(1, "1 if the page is not in use")
    spare = Spare(3)


class PageTable(Record):
    """The second step of translating an address. Each segment has one."""

    source = _HARDWARE
    tail = Tail("an entry for each value of an address's next eight bits", PageEntry)


class AreaTable(Record):
    """The supervisor's table of area names, through which every structure is reached."""

    source = AreaEntry.source
    tail = Tail("a line for each area", AreaEntry)


class ExtentTable(Record):
    """Which pages each area has."""

    source = reconstructed("TR-14 Appendix A allows an area any number of regions")
    tail = Tail("a line for each extent", ExtentEntry)


def low_core_tables(memory: Memory) -> list[Record]:
    """In the order of their addresses."""
    page_tables = range(PAGE_TABLES, PAGE_TABLES + SEGMENTS * PAGE_TABLE_SIZE, PAGE_TABLE_SIZE)
    return [
        SegmentTable(memory, SEGMENT_TABLE, SEGMENTS),
        AreaTable(memory, AREA_TABLE, AREA_ENTRIES),
        ExtentTable(memory, EXTENT_TABLE, EXTENT_ENTRIES),
        *(PageTable(memory, address, PAGES_PER_SEGMENT) for address in page_tables),
    ]
