"""Writing a network as text (TR-14 9.2).

A network that came from a file is merged into that file's text: a statement that still says the same thing is left
exactly as it was, with its comment, and a new one goes in after the one that comes before it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from qas_core.definition.types import is_builtin
from qas_core.description import Connection, Definition, Description
from qas_core.documentation.blocks import FileFinder
from qas_core.documentation.decoding import decode, statements
from qas_core.documentation.phrases import Namer, connection_text, result_text, settings_text, title_text
from qas_core.documentation.reader import read_network
from qas_core.names import fold

SECTIONS = ("title", "params", "definitions", "elements", "connections", "results")


class Entry(NamedTuple):
    """One thing that a file says. `key` finds it again after an edit, and `meaning` tells whether it has changed."""

    key: Hashable
    text: str
    meaning: Hashable
    line: int


def write_network(description: Description, original: bytes | str | None = None, use: FileFinder | None = None) -> str:
    """The network's text. With an `original`, elements and connections are matched to it by their numbers."""
    text = decode(original or "")
    before = read_network(text, use=use)
    page = _Page(text)
    title_lines = [statement.line for statement in statements(text) if statement.keyword == "title"]
    old, new = _entries(before, title_lines), _entries(description, [0])
    for section in SECTIONS:
        if section == "definitions":
            _merge_definitions(page, before.definitions, description.definitions)
        elif section == "connections":
            _merge_connections(page, before, description)
        else:
            _merge(page, section, old[section], new[section])
    return page.text()


def _namer(description: Description) -> Namer:
    return {element.number: element.name for element in description.elements}.__getitem__


def _entries(description: Description, title_lines: Iterable[int]) -> dict[str, list[Entry]]:
    name_of = _namer(description)
    title = title_text(description.title)
    elements = []
    for element in sorted(description.elements, key=lambda element: element.number):
        text = f"{element.type_name} {element.name} {settings_text(element)}".rstrip()
        settings = frozenset((name, setting.text) for name, setting in element.settings.items())
        meaning = (fold(element.type_name), element.name, settings, element.at)
        elements.append(Entry(element.number, text, meaning, element.line))
    params = [(f"param {name} = {setting.text}", name, line) for name, setting, line in description.params]
    results = [(f"result {result_text(spec, name_of)}", spec) for spec in description.results]
    return {
        "title": [Entry("title", title, title, line) for line in title_lines if description.title],
        "params": [Entry(fold(name), text, text, line) for text, name, line in params],
        "elements": elements,
        "results": [Entry(spec[:4], text, text, spec.line) for text, spec in results],
    }


class _Page:
    """The original's lines, and the changes to them."""

    def __init__(self, text: str) -> None:
        self._lines = text.removesuffix("\n").split("\n") if text else []
        self._replaced: dict[int, list[str]] = {}
        self._after: dict[int, list[str]] = defaultdict(list)
        self._ends: dict[str, int] = {}

    def replace(self, line: int, texts: Sequence[str]) -> None:
        """Puts statements in place of a line's. Its comment stays, even when nothing else does."""
        code, mark, comment = self._lines[line - 1].partition("#")
        indent = code[: len(code) - len(code.lstrip())]
        lines = [indent + text for text in texts]
        if mark:
            first = f"{lines[0]} ".ljust(len(code)) if lines else indent
            lines[:1] = [first + mark + comment]
        self._replaced[line] = lines

    def insert(self, after: int, texts: Iterable[str]) -> None:
        self._after[after] += texts

    def begin(self, section: str, lines: Sequence[int], has_any: bool) -> int:
        """Notes where a section stands, and returns the line after which a new first statement of it belongs."""
        if lines:
            self._ends[section] = max(lines)
            return self._above_comments(min(lines))
        place = max(self._ends.values(), default=len(self._lines) if section in SECTIONS[3:] else self._heading())
        if has_any and section in SECTIONS[2:]:
            self.insert(place, [""])
        return place

    def _heading(self) -> int:
        """The last line of the comment that opens the file."""
        return next((at for at, text in enumerate(self._lines) if not text.startswith("#")), len(self._lines))

    def _above_comments(self, line: int) -> int:
        while line > 1 + self._heading() and self._lines[line - 2].lstrip().startswith("#"):
            line -= 1
        return line - 1

    def text(self) -> str:
        lines = list(self._after[0])
        for line, text in enumerate(self._lines, 1):
            lines += self._replaced.get(line, [text]) + self._after.get(line, [])
        text = "".join(line + "\n" for line in lines)
        return text if self._lines else text.lstrip("\n")


def _merge(page: _Page, section: str, old: list[Entry], new: list[Entry]) -> None:
    place = page.begin(section, [entry.line for entry in old], bool(new))
    waiting: dict[Hashable, list[Entry]] = defaultdict(list)
    for entry in reversed(old):
        waiting[entry.key].append(entry)
    for entry in new:
        candidates = waiting[entry.key]
        # The order of results is their meaning, so one that has moved is written again.
        if candidates and (section != "results" or candidates[-1].line > place):
            was = candidates.pop()
            place = max(place, was.line)
            if was.meaning != entry.meaning:
                page.replace(was.line, [entry.text])
        else:
            page.insert(place, [entry.text])
    for entries in waiting.values():
        for entry in entries:
            page.replace(entry.line, [])


def _merge_definitions(page: _Page, old: Iterable[Definition], new: Iterable[Definition]) -> None:
    was = {fold(each.name): each for each in old if not is_builtin(each.name)}
    now = {fold(each.name): each for each in new if not is_builtin(each.name)}
    changed = {name for name in was if name in now and _words(now[name]) != _words(was[name])}
    # A used type that has been redefined would now be defined twice, so the file takes its own copy of them all.
    unused = any(not was[name].lines for name in changed)
    stale = {name for name, each in was.items() if (name in changed or name not in now if each.lines else unused)}
    for name in stale:
        for line in was[name].lines or (was[name].line,):
            page.replace(line, [])
    lines = [max(each.lines or (each.line,)) for each in was.values()]
    place = max([page.begin("definitions", lines, False), *lines])
    for name, definition in now.items():
        if name in stale or name not in was:
            first, *body, last = definition.statements
            page.insert(place, ["", first, *(f"  {statement.replace('#', '＃')}" for statement in body), last])


def _words(definition: Definition) -> list[list[str]]:
    return [statement.split() for statement in definition.statements]


def _merge_connections(page: _Page, before: Description, description: Description) -> None:
    """Connections settle in the order of their lines, so each goes on the line that had its number, or after it."""
    old_name, new_name = _namer(before), _namer(description)
    remaining = sorted(description.connections, key=lambda connection: -connection.number)
    place = page.begin("connections", [connection.line for connection in before.connections], bool(remaining))
    for place, group in groupby(before.connections, lambda connection: connection.line):
        was, now = list(group), []
        while remaining and remaining[-1].number <= was[-1].number:
            now.append(remaining.pop())
        if [connection_text(each, old_name) for each in was] != [connection_text(each, new_name) for each in now]:
            page.replace(place, _chained(now, new_name))
    page.insert(place, _chained(remaining[::-1], new_name))


def _chained(connections: Sequence[Connection], name_of: Namer) -> list[str]:
    """The statements for some connections, with `A -> B` and `B -> C` written as `A -> B -> C`."""
    texts: list[str] = []
    tail = None  # the name at the end of the last statement, if another arrow may follow it
    for connection in connections:
        text = connection_text(connection, name_of)
        simple = connection.kind == "connect" and not connection.guard
        words = text.split()
        if simple and words[1] == tail and len(texts[-1]) + len(words[-1]) < 100:
            texts[-1] += f" -> {words[-1]}"
        else:
            texts.append(text)
        tail = words[-1] if simple and "." not in words[-1] else None
    return texts
