"""All that is wrong in core, and the refusal of an image that has anything wrong."""

from collections.abc import Iterable, Iterator

from emulator.areas import AREA_ENTRIES, AREA_TABLE, AreaEntry, Areas
from emulator.image import ImageError
from emulator.memory import SEGMENT, SEGMENTS, Memory
from qas_core.areas import NETWORK, SUPERVISOR
from qas_core.audit.blocks import Fault
from qas_core.audit.crosscheck import crosscheck
from qas_core.audit.survey import Survey, survey

LOW_CORE = "low core"


def find_faults(areas: Areas, surveys: Iterable[Survey] | None = None) -> list[Fault]:
    """Empty when every byte is exactly one record's or free, and every ring and pointer is sound."""
    surveys = map(survey, areas) if surveys is None else surveys
    faults = [*_table_faults(areas), *(fault for each in surveys for fault in each.faults)]
    # A wild pointer leaves leaks behind it, so it is told first.
    return sorted(faults, key=lambda fault: fault.kind == "leak") or crosscheck(areas)


def check_sound(memory: Memory) -> None:
    """Raises ImageError unless QAS can run on this core."""
    areas = Areas(memory)
    if faults := find_faults(areas):
        raise ImageError(f"core is damaged: {faults[0]}. `qas core IMAGE --check` lists every fault.")
    if SUPERVISOR not in areas or NETWORK not in areas:
        raise ImageError("QAS is not in this image. Make one with `qas solve FILE --save-image OUT.core`.")


def _table_faults(areas: Areas) -> Iterator[Fault]:
    lines = [AreaEntry(areas.memory, AREA_TABLE + line * AreaEntry.size) for line in range(AREA_ENTRIES)]
    names = [line.name for line in lines if line.name]
    if len(set(names)) < len(names) or (names and lines[0].name != SUPERVISOR):
        yield Fault("damage", LOW_CORE, AREA_TABLE, "the area table has a name twice, or no supervisor")
    for segment in range(SEGMENTS):
        holders = [area.name for area in areas if segment in area.segments]
        if len(holders) > 1:
            yield Fault("overlap", holders[0], segment * SEGMENT, f"{holders[1]} has this segment too")
        elif holders and not areas.memory.pages(segment):
            yield Fault("damage", holders[0], segment * SEGMENT, "the area holds a segment that has no pages")
        elif not holders and areas.memory.pages(segment):
            yield Fault("leak", LOW_CORE, segment * SEGMENT, "no area holds this segment")
