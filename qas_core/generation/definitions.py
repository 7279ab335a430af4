"""The type structure: definitions in core, from which the type finder of TR-14 4.5 works."""

from functools import lru_cache
from itertools import count

from emulator import ebcdic
from qas_core.definition.notation import MAX_STATEMENTS, definition_name
from qas_core.definition.types import Signature, TypeTable, builtin_definitions, is_builtin
from qas_core.description import Definition
from qas_core.documentation.blocks import MAX_TYPES, check_total
from qas_core.errors import Problem, Refusal
from qas_core.generation.loading import load_definition, load_definitions
from qas_core.generation.network import Draft, Network
from qas_core.names import fold, quote, suggestion
from qas_core.structures.network import DefinitionBlock, StatementBlock, SymbolTable
from qas_core.structures.rings import Ring
from qas_core.structures.text import TextBlock, free_text
from qas_core.syntax.text import NETWORK_KEYWORDS, first_word


def find_type(network: Network, name: str) -> DefinitionBlock:
    block = network.type_names.find(name)
    if block is None:
        known = [network.name_of(other) for other in network.types]
        raise Refusal(f"there is no type called {quote(name)}.{suggestion(name, known, 'TYPES lists them.')}")
    return block


def signature_of(network: Network, block: DefinitionBlock) -> Signature:
    """Only this definition and those that it builds on are loaded."""
    needed = {block.address: _stored_text(network, block)}
    waiting = list(needed.values())
    while waiting:
        for word in _inner_types(waiting.pop()):
            inner = network.type_names.find(word)
            if inner and inner.address not in needed:
                needed[inner.address] = _stored_text(network, inner)
                waiting.append(needed[inner.address])
    return _read_signature(tuple(needed.values()))


def _stored_text(network: Network, block: DefinitionBlock) -> bytes:
    return TextBlock(network.memory, block.statements).tail_bytes()


# These two go by the bytes that are in core now, so they spare the parsing and can never be out of date.
@lru_cache(maxsize=MAX_TYPES)
def _inner_types(text: bytes) -> tuple[str, ...]:
    """The words that open statements, among which are the types that a sub-network uses."""
    definition = _as_definition(text)
    words = (fold(first_word(statement)[0]) for statement in definition.statements)
    return (
        ()
        if is_builtin(definition.name)
        else tuple(word for word in dict.fromkeys(words) if word not in NETWORK_KEYWORDS)
    )


@lru_cache(maxsize=MAX_TYPES)
def _read_signature(texts: tuple[bytes, ...]) -> Signature:
    definitions = [_as_definition(text) for text in texts]
    return TypeTable(definitions).signature(definitions[0].name)


def _as_definition(text: bytes) -> Definition:
    statements = tuple(ebcdic.decode(text).split("\n"))
    return Definition(first_word(statements[0])[1], statements)


def create_definition(network: Network, definition: Definition) -> None:
    """The caller has checked that it makes sense, and that its name is free."""
    if len(network.types) >= len(builtin_definitions()) + MAX_TYPES:
        raise Refusal(f"a network may define {MAX_TYPES} types. UNDEFINE one first.")
    number = next(number for number in count(1) if not network.types.find(number))
    with Draft(network.area) as draft:
        block = draft.new(DefinitionBlock)
        block.number, block.line = number, definition.line
        block.name, block.statements = draft.text(definition.name), draft.text("\n".join(definition.statements))
        network.types.reserve(number)
        network.type_names.reserve()
    Ring(network.table, SymbolTable.definitions, DefinitionBlock).insert(block)
    network.types.add(number, block)
    network.type_names.add(block)


def destroy_definition(network: Network, block: DefinitionBlock) -> None:
    _check_unused(network, block)
    network.type_names.remove(block)
    network.types.remove(block.number)
    Ring(network.table, SymbolTable.definitions, DefinitionBlock).extract(block)
    network.area.destroy(block)


def add_statement(network: Network, statement: str, line: int, *, first: bool) -> None:
    """A first statement takes the place of any definition that was left unfinished."""
    if not first:
        _check_begun(network)
    place = 1 if first else _statements(network).first().place + 1
    if place >= MAX_STATEMENTS:
        raise Refusal(f"a definition may have {MAX_STATEMENTS} statements. Send DEFINE end, or start a smaller one.")
    with Draft(network.area) as draft:
        block = draft.new(StatementBlock)
        block.text, block.line, block.place = draft.text(statement), line, place
    if first:
        _forget_statements(network)
    _statements(network).insert(block)


def unfinished_statements(network: Network) -> list[tuple[str, int]]:
    _check_begun(network)
    return [(network.text(block.text), block.line) for block in reversed(list(_statements(network)))]


def abandon_definition(network: Network, name: str) -> bool:
    """Forget the unfinished definition, if there is one of this name."""
    begun = bool(_statements(network)) and fold(definition_name(unfinished_statements(network)[0][0])) == fold(name)
    if begun:
        _forget_statements(network)
    return begun


def finish_definition(network: Network, definition: Definition) -> None:
    """A type that nothing uses may be defined anew, and any type may be defined again as it is."""
    old = network.type_names.find(definition.name)
    if old is None or load_definition(network, old).statements != definition.statements:
        if old:
            _check_unused(network, old)
        others = [other for other in load_definitions(network) if fold(other.name) != fold(definition.name)]
        check_total([*(other for other in others if not is_builtin(other.name)), definition])
        TypeTable(others).check(definition)
        if old:
            with Draft(network.area) as draft:
                name, statements = draft.text(definition.name), draft.text("\n".join(definition.statements))
            free_text(network.area, old.name)
            free_text(network.area, old.statements)
            old.name, old.statements, old.line = name, statements, definition.line
        else:
            create_definition(network, definition)
    _forget_statements(network)


def _check_unused(network: Network, block: DefinitionBlock) -> None:
    name = network.name_of(block)
    if is_builtin(name):
        raise Refusal(f"{name} is a built-in type, and stays as it is. Define one under another name.")
    users = [element for element in network.elements if element.type_number == block.number]
    if users:
        message = f"{network.name_of(users[0])} is of type {name}. Destroy the elements of that type first."
        raise Refusal(Problem(message, elements=tuple(user.number for user in users)))
    definitions = load_definitions(network)
    types = TypeTable(definitions)
    for other in definitions:
        if fold(name) in map(fold, types.uses(other.name)):
            raise Refusal(f"the type {other.name} is built from {name}. UNDEFINE {other.name} first.")


def _check_begun(network: Network) -> None:
    if not _statements(network):
        raise Refusal("no definition has been started. Send DEFINE type NAME first.")


def _statements(network: Network) -> Ring[StatementBlock]:
    return Ring(network.table, SymbolTable.statements, StatementBlock)


def _forget_statements(network: Network) -> None:
    ring = _statements(network)
    for block in ring:
        ring.extract(block)
        network.area.destroy(block)
