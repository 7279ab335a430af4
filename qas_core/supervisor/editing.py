"""The commands of the generation and definition phases. Each clears the areas that TR-14 table 9.1 lists for it."""

from functools import partial

from qas_core.areas import COMPILED, RESULTS_MATRIX
from qas_core.definition.notation import definition_name, ends_definition
from qas_core.description import Connection, Definition, Element
from qas_core.documentation.statements import (
    parse_connection,
    parse_place,
    parse_port,
    parse_result,
    parse_settings,
)
from qas_core.errors import Refusal
from qas_core.generation import connections, definitions, elements, specifications
from qas_core.generation.loading import load_element
from qas_core.generation.network import Network, ends_at
from qas_core.generation.whole import start_network
from qas_core.names import check_name, fold
from qas_core.structures.network import ConnectionBlock
from qas_core.supervisor.listing import connection_values, element_values
from qas_core.supervisor.request import Replies, Request, find_element, resolve, whole_number
from qas_core.supervisor.solving import evaluate_again
from qas_core.syntax.text import MAX_STATEMENT, caption, first_word


def create(request: Request) -> Replies:
    network = request.network
    word, rest = first_word(request.text)
    number = whole_number(word, "an element's number")
    type_name, rest = first_word(rest)
    if not type_name:
        raise Refusal(f"say what type element {number} has, as in CREATE {number} queue line size=5.")
    definition = definitions.find_type(network, type_name)
    signature = definitions.signature_of(network, definition)
    name, following = first_word(rest)
    if not name or "=" in name or following.startswith("="):
        name, following = f"{signature.name}{number}", rest
    given, at = parse_settings(following, signature, network.params, name)
    settings = {key: setting for key, setting in given.items() if setting}
    element = Element(number, signature.name, check_name(name), settings, at, request.line)
    elements.create_element(network, element, definition.number, signature)
    request.areas.release(*COMPILED)
    return element_values(element, signature)


def assign(request: Request) -> Replies:
    network = request.network
    word, rest = first_word(request.text)
    target = resolve(network, word)
    if not rest:
        raise Refusal(f"say what to assign, as in ASSIGN {target.number} rate=2.")
    settings, at = parse_settings(rest, target.signature, network.params, target.name)
    block = network.element(target.number)
    if elements.assign_parameters(network, block, settings, at):
        evaluate_again(request.areas)
    else:
        request.areas.release(*COMPILED)
    return element_values(load_element(network, block), target.signature)


def rename(request: Request) -> Replies:
    network = request.network
    word, name = first_word(request.text)
    block = find_element(network, word)
    if not name:
        raise Refusal(f"give the new name, as in RENAME {block.number} lobby.")
    elements.rename_element(network, block, check_name(name))
    return []


def move(request: Request) -> Replies:
    network = request.network
    word, place = first_word(request.text)
    elements.assign_parameters(network, find_element(network, word), {}, parse_place(place, network.params))
    return []


def destroy(request: Request) -> Replies:
    network = request.network
    elements.destroy_element(network, find_element(network, request.text))
    request.areas.release(*COMPILED)
    return []


def connect(request: Request) -> Replies:
    connection = _read_connection(request)
    connections.connect(request.network, connection)
    request.areas.release(*COMPILED)
    return connection_values(connection)


def alter(request: Request) -> Replies:
    network = request.network
    block = _find_connection(network, first_word(request.text)[0])
    connection = _read_connection(request)
    if connections.alter(network, block, connection):
        evaluate_again(request.areas)
    else:
        request.areas.release(*COMPILED)
    return connection_values(connection)


def disconnect(request: Request) -> Replies:
    network = request.network
    if "." in request.text:
        end = parse_port(request.text, partial(resolve, network), None)
        joined = sorted({nub.connection for nub in ends_at(network.port(end.element, end.port))})
        blocks = [ConnectionBlock(network.memory, address) for address in joined]
    else:
        blocks = [_find_connection(network, request.text)]
    for block in blocks:
        connections.disconnect(network, block)
        request.areas.release(*COMPILED)
    return []


def title(request: Request) -> Replies:
    if len(request.text) > MAX_STATEMENT:
        raise Refusal(f"a title may have {MAX_STATEMENT} characters. Shorten it.")
    request.network.set_title(caption(request.text))
    return []


def result(request: Request) -> Replies:
    network = request.network
    specification = parse_result(request.text, partial(resolve, network), network.params)
    specifications.create_specification(network, specification._replace(line=request.line))
    request.areas.release(RESULTS_MATRIX)
    return []


def unresult(request: Request) -> Replies:
    network = request.network
    if not request.text:
        specifications.delete_specifications(network, lambda _: True)
    elif not first_word(request.text)[1]:
        number = find_element(network, request.text).number
        specifications.delete_specifications(network, lambda asked: asked.element == number)
    else:
        unwanted = parse_result(request.text, partial(resolve, network), network.params)
        if not specifications.delete_specifications(network, lambda asked: asked[:4] == unwanted[:4]):
            raise Refusal(f"nobody has asked for {request.text}. LIST shows the results that there are.")
    request.areas.release(RESULTS_MATRIX)
    return []


def define(request: Request) -> Replies:
    network = request.network
    statement = " ".join(request.text.partition("#")[0].split())
    if not statement:
        raise Refusal("give one statement of a definition, as in DEFINE type shop.")
    if ends_definition(statement):
        statements, lines = zip(*definitions.unfinished_statements(network), (statement, request.line), strict=True)
        # With no lines to name, as at the teletype, a refusal quotes the statement at fault.
        definition = Definition(definition_name(statements[0]), statements, lines[0], lines if any(lines) else ())
        definitions.finish_definition(network, definition)
    else:
        first = fold(first_word(statement)[0]) == "type"
        if first:
            definition_name(statement)
        definitions.add_statement(network, statement, request.line, first=first)
    return []


def undefine(request: Request) -> Replies:
    if not request.text:
        raise Refusal("say which type to remove.")
    network = request.network
    if not definitions.abandon_definition(network, request.text):
        definitions.destroy_definition(network, definitions.find_type(network, request.text))
    return []


def clear(request: Request) -> Replies:
    request.expect_nothing()
    request.areas.release(*COMPILED)
    start_network(request.areas)
    return []


def _read_connection(request: Request) -> Connection:
    network = request.network
    word, statement = first_word(request.text)
    number = whole_number(word, "a connection's number")
    if not statement:
        raise Refusal(f"say what to connect, as in {request.verb} {number} connect 1 -> 2.")
    connection, *more = parse_connection(statement, partial(resolve, network), network.params, number)
    if more:
        raise Refusal("a connection has one arrow. Send a CONNECT for each.")
    return connection._replace(line=request.line)


def _find_connection(network: Network, word: str) -> ConnectionBlock:
    block = network.connections.find(whole_number(word, "a connection's number"))
    if block is None:
        raise Refusal(f"there is no connection {word}. LIST shows those that there are.")
    return block
