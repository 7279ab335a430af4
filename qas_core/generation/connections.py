"""The generation routines of TR-14 table 3.2 that work on connections."""

from qas_core.description import Connection, Guard, Setting
from qas_core.errors import Problem, Refusal
from qas_core.generation.loading import load_connection
from qas_core.generation.network import Draft, Network, ends_at, ends_of
from qas_core.generation.parameters import draft_formula, draft_parameter, rewrite
from qas_core.structures.network import (
    CONNECTION_KINDS,
    RELATIONS,
    ConnectionBlock,
    ElementBlock,
    EndBlock,
    GuardBlock,
    NetworkBlock,
    ParameterBlock,
    PortBlock,
    SensedElement,
)
from qas_core.structures.rings import Ring


def connect(network: Network, connection: Connection) -> None:
    """Its ports leave R, the set of unconnected ports."""
    if network.connections.find(connection.number):
        raise Refusal(f"there is already a connection {connection.number}. Choose another number, or ALTER it.")
    with Draft(network.area) as draft:
        block = _draft_connection(network, draft, connection)
        network.connections.reserve(connection.number)
    _join(network, block)
    network.connections.add(connection.number, block)


def alter(network: Network, old: ConnectionBlock, connection: Connection) -> bool:
    """The result says whether only values changed, which then stay in the same blocks."""
    before = load_connection(network, old)
    if _shape(before) == _shape(connection):
        with Draft(network.area) as draft:
            formulas = [draft_formula(draft, setting) for setting in settings_of(connection)]
        for present, setting, formula in zip(settings_of(before), settings_of(connection), formulas, strict=True):
            block = ParameterBlock(network.memory, present.cell - ParameterBlock.value.offset)
            rewrite(network, block, setting.value, formula)
        return True
    with Draft(network.area) as draft:
        new = _draft_connection(network, draft, connection._replace(line=connection.line or before.line))
    _unjoin(network, old)
    _join(network, new)
    network.connections.repoint(connection.number, new)
    return False


def disconnect(network: Network, block: ConnectionBlock) -> None:
    """Ports that no other connection joins go back to R."""
    network.connections.remove(block.number)
    _unjoin(network, block)


def settings_of(connection: Connection) -> list[Setting]:
    amounts = [end.amount for end in connection.givers + connection.takers if end.amount]
    return [*amounts, connection.guard.bound] if connection.guard else amounts


def _shape(connection: Connection) -> object:
    ends = [(end.element, end.port, end.amount is None) for end in connection.givers + connection.takers]
    return connection.kind, ends, connection.guard and (connection.guard.elements, connection.guard.relation)


def _draft_connection(network: Network, draft: Draft, connection: Connection) -> ConnectionBlock:
    _check_givers_free(network, connection)
    block = draft.new(ConnectionBlock)
    block.kind, block.number, block.line = CONNECTION_KINDS.index(connection.kind), connection.number, connection.line
    previous = None
    for end in connection.givers + connection.takers:
        nub = draft.new(EndBlock)
        nub.port, nub.connection = network.port(end.element, end.port).address, block.address
        if end.amount:
            nub.amount = draft_parameter(draft, end.amount).address
        ends_of(block).insert(nub, previous)
        previous = nub
    if connection.guard:
        block.guard = _draft_guard(network, draft, connection.guard).address
    return block


def _draft_guard(network: Network, draft: Draft, guard: Guard) -> GuardBlock:
    block = draft.new(GuardBlock, len(guard.elements))
    block.relation, block.bound = RELATIONS.index(guard.relation), draft_parameter(draft, guard.bound).address
    for index, number in enumerate(guard.elements):
        SensedElement(network.memory, block.item(index).address).element = network.element(number).address
    return block


def _check_givers_free(network: Network, connection: Connection) -> None:
    seen = set()
    for end in connection.givers:
        port = network.port(end.element, end.port)
        others = {ConnectionBlock(network.memory, nub.connection).number for nub in ends_at(port)} - {connection.number}
        if others or port.address in seen:
            name = f"{network.name_of(ElementBlock(network.memory, port.element))}.{end.port}"
            number = min(others, default=connection.number)
            message = f"{name} is already in connection {number}. To send its tasks two ways, use overflow or random."
            raise Refusal(Problem(message, elements=(end.element,)))
        seen.add(port.address)


def _join(network: Network, block: ConnectionBlock) -> None:
    for nub in ends_of(block):
        port = PortBlock(network.memory, nub.port)
        if port.unconnected:
            network.leave_unconnected(port)
        ends_at(port).insert(nub)
    Ring(network.block, NetworkBlock.connections, ConnectionBlock).insert(block)


def _unjoin(network: Network, block: ConnectionBlock) -> None:
    for nub in reversed(list(ends_of(block))):
        port = PortBlock(network.memory, nub.port)
        ends_at(port).extract(nub)
        if not ends_at(port):
            network.join_unconnected(port)
    Ring(network.block, NetworkBlock.connections, ConnectionBlock).extract(block)
    network.area.destroy(block)
