"""A file's type definitions: its own `type ... end` blocks, and those that `use` brings from other files."""

import posixpath
from collections.abc import Callable, Iterable

from qas_core.definition.notation import MAX_STATEMENTS, definition_name
from qas_core.description import Definition
from qas_core.documentation.decoding import MAX_BYTES, Statement, decode, statements
from qas_core.errors import Mistakes, Problem, Refusal
from qas_core.names import fold, quote
from qas_core.syntax.text import caption

MAX_TYPES = 200
MAX_CHARACTERS = 160_000
MAX_USED_FILES = 50

FileFinder = Callable[[str], bytes]


def split_blocks(found: list[Statement], mistakes: Mistakes) -> tuple[list[Definition], list[Statement]]:
    """The definitions, and the statements outside them."""
    blocks: list[list[Statement]] = []
    outside = []
    inside = False
    for statement in found:
        if statement.keyword == "type":
            blocks.append([])
            inside = True
        if inside:
            blocks[-1].append(statement)
            inside = statement.keyword != "end"
        elif statement.keyword == "end":
            mistakes.add(Problem("this 'end' closes no definition. Remove it, or add 'type NAME'.", statement.line))
        else:
            outside.append(statement)
    definitions = []
    for block in blocks:
        with mistakes.at(block[0].line):
            texts = tuple(" ".join(statement.text.split()) for statement in block)
            lines = tuple(statement.line for statement in block)
            definitions.append(Definition(definition_name(texts[0]), texts, lines[0], lines))
    return definitions, outside


def gather_definitions(
    own: list[Definition], outside: list[Statement], find: FileFinder | None, mistakes: Mistakes
) -> list[Definition]:
    """The used definitions, which take the line of their `use`, and then the file's own."""
    library = _Library(find)
    used: list[Definition] = []
    for statement in outside:
        if statement.keyword == "use":
            with mistakes.at(statement.line):
                used += (each._replace(line=statement.line, lines=()) for each in library.read(statement.rest, ""))
    # Two files that use each other bring a file's own definitions back to it.
    texts = {definition.statements for definition in own}
    definitions: dict[str, Definition] = {}
    for definition in [each for each in used if each.statements not in texts] + own:
        if len(definitions) >= MAX_TYPES:
            raise Refusal(Problem(f"a network may define {MAX_TYPES} types. Remove some.", definition.line))
        first = definitions.setdefault(fold(definition.name), definition)
        if first.statements != definition.statements:
            message = f"the type {definition.name} is already defined by line {first.line}. Rename one."
            mistakes.add(Problem(message, definition.line))
    check_total(definitions.values())
    return list(definitions.values())


def check_total(definitions: Iterable[Definition]) -> None:
    count = characters = 0
    for definition in definitions:
        count += len(definition.statements)
        characters += sum(map(len, definition.statements))
        if count > MAX_STATEMENTS or characters > MAX_CHARACTERS:
            limit = f"{MAX_STATEMENTS:,} statements" if count > MAX_STATEMENTS else f"{MAX_CHARACTERS:,} characters"
            message = f"a network's types may have {limit} in all. Use fewer types, or shorter ones."
            raise Refusal(Problem(message, definition.line))


class _Library:
    """Reads each used file once."""

    def __init__(self, find: FileFinder | None) -> None:
        self._find = find
        self._seen: set[str] = set()
        self._bytes = 0

    def read(self, written: str, folder: str) -> list[Definition]:
        name = caption(written).strip("\"'“”‘’").replace("\\", "/")
        if not name:
            raise Refusal("use needs the name of a file, as in 'use parts.qas'.")
        path = posixpath.normpath(posixpath.join(folder, name if posixpath.splitext(name)[1] else f"{name}.qas"))
        if path in self._seen:
            return []
        self._seen.add(path)
        data = self._fetch(path)
        mistakes = Mistakes()
        try:
            own, outside = split_blocks(statements(decode(data)), mistakes)
            mistakes.refuse_if_any()
        except Refusal as refusal:
            places = [(f"{path}:{line}" if line else path, message) for message, line, _ in refusal.problems]
            raise Refusal(*(f"in {place}, {message}" for place, message in places)) from None
        uses = [statement.rest for statement in outside if statement.keyword == "use"]
        return [definition for other in uses for definition in self.read(other, posixpath.dirname(path))] + own

    def _fetch(self, path: str) -> bytes:
        if self._find is None:
            raise Refusal(f"{quote(path)} cannot be used, as this network is in no folder. Copy its definitions in.")
        if len(self._seen) > MAX_USED_FILES:
            raise Refusal(f"a network may use {MAX_USED_FILES} files. Gather the definitions into fewer.")
        try:
            data = self._find(path)
        except OSError as error:
            reason = (error.strerror or "it cannot be read").lower()
            cure = "Write one use for each file" if "," in path else "Put it beside this file"
            raise Refusal(f"{quote(path)} cannot be used: {reason}. {cure}.") from None
        except Refusal as refusal:
            raise Refusal(*(f"{quote(path)} cannot be used: {each.message}" for each in refusal.problems)) from None
        self._bytes += len(data)
        if self._bytes > MAX_BYTES:
            raise Refusal("the used files come to more than the limit of 1 MB. Use fewer.")
        return data
