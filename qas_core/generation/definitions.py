"""The type structure: definitions in core, from which the type finder of TR-14 4.5 works."""

from itertools import count

from qas_core.definition.types import Signature, TypeTable, builtin_definitions, is_builtin
from qas_core.description import Definition
from qas_core.documentation.blocks import MAX_TYPES
from qas_core.errors import Problem, Refusal
from qas_core.generation.loading import load_definition, load_definitions
from qas_core.generation.network import Draft, Network
from qas_core.names import fold, quote, suggestion
from qas_core.structures.network import DefinitionBlock, StatementBlock, SymbolTable
from qas_core.structures.rings import Ring
from qas_core.structures.text import free_text
from qas_core.syntax.text import first_word


def find_type(network: Network, name: str) -> DefinitionBlock:
    block = network.type_names.find(name)
    if block is None:
        known = [network.name_of(other) for other in network.types]
        raise Refusal(f"there is no type called {quote(name)}.{suggestion(name, known, 'TYPES lists them.')}")
    return block


def signature_of(network: Network, block: DefinitionBlock) -> Signature:
    """Only this definition and those that it builds on are loaded."""
    needed = {block.address: load_definition(network, block)}
    waiting = [] if is_builtin(needed[block.address].name) else [needed[block.address]]
    while waiting:
        for word in {first_word(statement)[0] for statement in waiting.pop().statements}:
            inner = network.type_names.find(word)
            if inner and inner.address not in needed:
                needed[inner.address] = load_definition(network, inner)
                waiting.append(needed[inner.address])
    return TypeTable(needed.values()).signature(network.name_of(block))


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
    with Draft(network.area) as draft:
        block = draft.new(StatementBlock)
        block.text, block.line = draft.text(statement), line
    if first:
        _forget_statements(network)
    _statements(network).insert(block)


def unfinished_statements(network: Network) -> list[tuple[str, int]]:
    _check_begun(network)
    return [(network.text(block.text), block.line) for block in reversed(list(_statements(network)))]


def finish_definition(network: Network, definition: Definition) -> None:
    """A type that nothing uses may be defined anew, and any type may be defined again as it is."""
    old = network.type_names.find(definition.name)
    if old is None or load_definition(network, old).statements != definition.statements:
        if old:
            _check_unused(network, old)
        others = [other for other in load_definitions(network) if fold(other.name) != fold(definition.name)]
        TypeTable(others).check(definition)
        if old:
            with Draft(network.area) as draft:
                statements = draft.text("\n".join(definition.statements))
            free_text(network.area, old.statements)
            old.statements, old.line = statements, definition.line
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
