"""DSECTs, generated from the declarations of the records in core.

The field `name` of `ElementBlock` is the symbol ELEMENTBLOCK_NAME, and ELEMENTBLOCK_SIZE is the length of the fixed
fields. Where a record has a tail, ELEMENTBLOCK_TAIL is its first item.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from emulator.fields import Chars, Code, Field, LongFloat, Pointer
from emulator.layout import Record


def library(layouts: Iterable[type[Record]]) -> dict[str, str]:
    """A member for each layout, for the assembler's COPY."""
    return {layout.__name__.upper(): "\n".join(_dsect(layout)) for layout in layouts}


def _dsect(layout: type[Record]) -> Iterator[str]:
    name = layout.__name__.upper()

    def card(suffix: str, operation: str, operand: str, remark: str) -> str:
        return f"{(name + suffix).upper():26} {operation:5} {operand:8} {' '.join(remark.split())[:200]}".rstrip()

    yield card("", "DSECT", ",", (layout.__doc__ or "").partition("\n")[0])
    offset = 0
    for field in layout.fields:
        suffix, end = f"_{field.name}", field.bit + field.bits
        if field.bit % 8 or field.bits % 8:
            yield card(suffix, "EQU", f"{name}+{field.offset}", f"{field.bits} bits from bit {field.bit % 8}")
            if end // 8 > offset:
                yield f"{'':26} DS    XL{end // 8 - offset}"
        else:
            yield card(suffix, "DS", _type_of(field), field.meaning + _choices(field))
        offset = end // 8
    yield card("_SIZE", "EQU", f"*-{name}", "")
    if layout.tail:
        yield card("_TAIL", "DS", "0X", layout.tail.meaning)


def _type_of(field: Field[Any]) -> str:
    length = field.bits // 8
    if isinstance(field, Chars):
        return f"CL{length}"
    if isinstance(field, LongFloat):
        natural = {4: "E", 8: "D"}
    else:
        natural = {4: "A"} if isinstance(field, Pointer) else {2: "H", 4: "F"}
    # An explicit length keeps the assembler from aligning a field that the record does not.
    if length in natural and field.offset % length == 0:
        return natural[length]
    return f"{'A' if isinstance(field, Pointer) else 'X'}L{length}"


def _choices(field: Field[Any]) -> str:
    if not isinstance(field, Code):
        return ""
    return ": " + ", ".join(f"{number} {name}" for number, name in enumerate(field.names))
