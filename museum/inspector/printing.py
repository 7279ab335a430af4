"""The text of `qas core`, from the same values as its JSON."""

import shutil
import sys
import textwrap
from collections.abc import Iterator, Sequence

from emulator.grades import Grade
from museum.inspector.summaries import shown
from museum.inspector.views import View
from qas_core.audit.free_core import CATEGORY_NAMES
from qas_core.names import listed

_USUAL_WIDTH = 120
_NARROWEST_COLUMN = 32
_GRADES = [grade.value for grade in Grade]
_DUMP_ROW = 32
_BRIEF_BYTES = 16
_MOST_FAULTS = 50
_MOST_NAMES = 12
_EMPTY_BLOCKS = {
    "unused": "Part of a page that nothing needs.",
    "leaked": "These bytes are not free, and no record owns them: core is damaged.",
}


def print_map(view: View) -> Iterator[str]:
    if view["title"]:
        yield shown(view["title"], _width())
    names = [shown(name) for name in view["elements"]]
    yield f"Elements: {_some(names) or 'none'}"
    yield f"Commands in the queue: {_some(view['commands'], '; ') or 'none'}"
    yield ""
    rows = [["Area", "Root", "Segments", "Pages", "Records", "In use", "Free", ""]]
    for area in view["areas"]:
        segments = " ".join(f"{each['segment']:X}" for each in area["segments"])
        counts = sum(each["pages"] for each in area["segments"]), area["records"]
        numbers = map(str, (*counts, area["bytes"]["record"], area["bytes"]["free"]))
        rows.append([shown(area["name"]), f"{area['root']:06X}", segments, *numbers, area["purpose"]])
    yield from _table(rows, right=(3, 4, 5, 6))
    yield ""
    yield "Free blocks in each category, by size in words (TR-14 Appendix A)"
    rows = [["Area", *(name.split(" word")[0].replace(" or more", "+") for name in CATEGORY_NAMES)]]
    rows += [[shown(area["name"]), *(str(each["blocks"]) for each in area["free_core"])] for area in view["areas"]]
    yield from _table([[*row, ""] for row in rows], right=range(1, len(rows[0])))
    yield ""
    yield "Add an element's name, an area or an address to see the records there."


def print_records(view: View) -> Iterator[str]:
    explained: set[str] = set()
    sources: dict[tuple[str, str], int] = {}
    inside = view["blocks"] and view["address"] != view["blocks"][0]["address"]
    if inside and view["fields"]:
        yield from (f"{view['address']:06X} is in {listed(view['fields'])}.", "")
    for block in view["blocks"]:
        yield from _block(block, view["address"] if inside else -1, explained, sources)
        yield ""
    if view["left_out"]:
        yield from (f"... and {view['left_out']:,} more blocks. --limit N shows more.", "")
    for (grade, citation), number in sources.items():
        yield from textwrap.wrap(f"[{number}] {grade}: {citation}", _width(), subsequent_indent="    ")


def print_brief(view: View) -> Iterator[str]:
    """One line for each block, with its first bytes, and one for each item that has something to say."""
    for block in view["blocks"]:
        record = block["record"] or {"hex": "", "summary": ""}
        name = record["layout"] if block["kind"] != "free" and block["record"] else block["kind"]
        items = [item for item in block["items"] if item["summary"]]
        yield _brief_line(block["address"], "" if items else record["hex"], name, record["summary"])
        yield from (_brief_line(item["address"], item["hex"], f"  {item['layout']}", item["summary"]) for item in items)
    if view["left_out"]:
        yield f"... and {view['left_out']:,} more blocks. --limit N shows more."


def _brief_line(address: int, digits: str, name: str, summary: str) -> str:
    words = bytes.fromhex(digits[: 2 * _BRIEF_BYTES]).hex(" ", -4).upper() + "+" * (len(digits) > 2 * _BRIEF_BYTES)
    return f"{address:06X}  {words:36}  {name:18}  {summary}".rstrip()


def print_dump(view: View) -> Iterator[str]:
    for span in view["spans"]:
        data, previous, repeats = bytes.fromhex(span["hex"]), b"", 0
        for offset in range(0, len(data), _DUMP_ROW):
            row = data[offset : offset + _DUMP_ROW]
            if row == previous and offset + _DUMP_ROW < len(data):
                repeats += 1
                continue
            if repeats:
                yield f"        {repeats} LINE{'S' * (repeats > 1)} SAME AS ABOVE"
            halves = "  ".join(row[start : start + 16].hex(" ", -4).upper() for start in (0, 16))
            letters = "".join(letter if " " <= letter <= "~" else "." for letter in row.decode("cp037"))
            yield f"{span['address'] + offset:06X}  {halves:72}  *{letters}*"
            previous, repeats = row, 0


def print_translation(view: View) -> Iterator[str]:
    yield (
        "Virtual address {virtual:06X} is segment {segment:X}, page {page:02X}, byte {byte:03X}.\n"
        "1. Control register 0 puts the segment table at {segment_table:06X}.\n"
        "2. Its entry {segment:X}, at {segment_entry_address:06X}, is {segment_entry:08X}: "
        "pages 00 to {last:02X}, with their table at {table:06X}.\n"
        "3. That table's entry {page:02X}, at {page_entry_address:06X}, is {page_entry:04X}: frame {frame:03X}.\n"
        "4. Byte {byte:03X} of frame {frame:03X} is real address {real:06X}.\n"
        "It holds: {holds}"
    ).format(
        **view, last=view["segment_entry"] >> 24, table=view["segment_entry"] & 0xFFFFFF, frame=view["page_entry"] >> 4
    )


def print_check(view: View) -> Iterator[str]:
    words = {"record": "in records", "manager": "the free-core manager's", "table": "in the tables of low core"}
    parts = [f"{size:,} {words.get(kind, kind)}" for kind, size in view["bytes"].items() if size]
    yield from textwrap.wrap(f"{view['total']:,} bytes: {listed(parts)}.", _width())
    faults = view["faults"]
    for fault in faults[:_MOST_FAULTS]:
        yield shown("{kind} at {address:06X} in {area}: {text}".format(**fault), 300)
    if len(faults) > _MOST_FAULTS:
        yield f"... and {len(faults) - _MOST_FAULTS:,} more. --json lists them all."
    if faults:
        yield f"Core is damaged: {len(faults):,} fault{'s' * (len(faults) > 1)}."
    else:
        yield "Every byte is accounted for once, and every ring and pointer is sound."


def _block(block: View, focus: int, explained: set[str], sources: dict[tuple[str, str], int]) -> Iterator[str]:
    record = block["record"]
    name = record["layout"] if record and block["kind"] != "free" else f"{block['kind'].capitalize()} block"
    heading = f"{name} at {block['address']:06X}, {block['length']} bytes, in {shown(block['area'])}"
    detail = block["via"] if block["kind"] in ("free", "manager") else record and record["summary"]
    yield f"{heading}: {detail}" if detail else heading
    if record is None:
        yield f"  {_EMPTY_BLOCKS[block['kind']]}"
        return
    rows = [_field_row(field, "", sources) for field in record["fields"]]
    if record["tail_text"]:
        start = 2 * (record["tail_address"] - record["address"])
        digits = record["hex"][start : start + 2 * record["items"]]
        cells = [shown(digits, 19), "tail", f"'{shown(record['tail_text'], 40)}'"]
        rows.append([f"{record['tail_address']:06X}", *cells, _grade(record["tail_source"], sources), record["tail"]])
    for item in block["items"]:
        rows += _item_rows(item, focus, sources)
    for each in (record, *block["items"]):
        if each["layout"] not in explained:
            explained.add(each["layout"])
            meaning = each["meaning"] if each is record else f"{each['layout']}: {each['meaning']}"
            yield from textwrap.wrap(meaning, _width(), initial_indent="  ", subsequent_indent="  ")
    yield from _table(rows, indent="  ")
    if record["tail_text"] and len(record["tail_text"]) > 40:
        yield from (f"  | {shown(line, _width())}" for line in record["tail_text"].split("\n")[:100])
    elif record["tail_text"] is None and (more := record["items"] - len(block["items"])) > 0:
        yield f"  ... and {more:,} more items. Give an address among them, or --limit N."
    for field in record["fields"]:
        if field["members"]:
            members = [f"{each['address']:06X} {each['summary']}" for each in field["members"]]
            ring = f"{field['name']}: {_some(members, ' → ')}"
            yield from textwrap.wrap(
                ring, _width(), initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
            )


def _item_rows(item: View, focus: int, sources: dict[tuple[str, str], int]) -> list[list[str]]:
    """An item with a summary takes one row, under its least certain grade, unless it is the one asked about."""
    if not item["summary"] or item["address"] <= focus < item["address"] + item["length"]:
        return [_field_row(field, f"{item['index']}.", sources) for field in item["fields"] if field["name"] != "spare"]
    cells = [" ".join(field["hex"] for field in item["fields"]), str(item["index"]), item["summary"]]
    names = ", ".join(field["name"] for field in item["fields"])
    source = max((field["source"] for field in item["fields"]), key=lambda each: _GRADES.index(each["grade"]))
    return [[f"{item['address']:06X}", *cells, _grade(source, sources), f"{item['layout']}: {names}"]]


def _field_row(field: View, prefix: str, sources: dict[tuple[str, str], int]) -> list[str]:
    cells = [field["hex"], prefix + field["name"], shown(field["text"], 36)]
    return [f"{field['address']:06X}", *cells, _grade(field["source"], sources), field["meaning"]]


def _grade(source: View, sources: dict[tuple[str, str], int]) -> str:
    number = sources.setdefault((source["grade"], source["citation"]), len(sources) + 1)
    return f"{source['grade']} [{number}]"


def _some(words: Sequence[str], separator: str = ", ") -> str:
    more = [f"and {len(words) - _MOST_NAMES:,} more"] if len(words) > _MOST_NAMES else []
    return separator.join([*words[:_MOST_NAMES], *more])


def _table(rows: list[list[str]], right: Sequence[int] = (), indent: str = "") -> Iterator[str]:
    """The last column is prose. It wraps, or where there is little room it goes on a line of its own."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, prose in rows:
        fitted = ((cell.rjust if place in right else cell.ljust)(widths[place]) for place, cell in enumerate(cells))
        start = indent + "  ".join(fitted) + "  "
        if _width() - len(start) < min(_NARROWEST_COLUMN, widths[-1]) or not prose:
            yield start.rstrip()
            start = " " * 10
        yield from textwrap.wrap(prose, _width(), initial_indent=start, subsequent_indent=" " * len(start))


def _width() -> int:
    return max(60, shutil.get_terminal_size().columns) if sys.stdout.isatty() else _USUAL_WIDTH
