"""The generation routines of TR-14 table 3.2 that work on elements."""

from collections.abc import Mapping

from emulator import hexfloat
from qas_core.definition.types import Signature
from qas_core.description import Element, Setting
from qas_core.documentation.reader import MAX_ELEMENTS
from qas_core.errors import Problem, Refusal
from qas_core.generation.network import Draft, Network, parameters_of, ports_of, sensed_by, tail_text
from qas_core.generation.parameters import draft_formula, draft_parameter, rewrite
from qas_core.generation.specifications import delete_specifications
from qas_core.names import fold
from qas_core.structures.network import (
    ElementBlock,
    GuardBlock,
    NetworkBlock,
    PlaceBlock,
    PortBlock,
)
from qas_core.structures.rings import Ring
from qas_core.structures.text import free_text

Place = tuple[float, float]


def create_element(network: Network, element: Element, type_number: int, signature: Signature) -> None:
    """Its ports join R, the set of unconnected ports."""
    if taken := network.elements.find(element.number):
        raise _fault(taken, f"element {element.number} is already {network.name_of(taken)}. Choose another number.")
    if len(network.elements) >= MAX_ELEMENTS:
        raise Refusal(f"a network may have {MAX_ELEMENTS:,} elements. Destroy one first.")
    _check_name_free(network, element.name)
    with Draft(network.area) as draft:
        block = draft.new(ElementBlock)
        block.type_number, block.number, block.line = type_number, element.number, element.line
        block.name = draft.text(element.name)
        ports = [draft.named(PortBlock, fold(port.name)) for port in signature.ports]
        parameters = [draft_parameter(draft, setting, name) for name, setting in element.settings.items()]
        block.place = _draft_place(draft, element.at)
        network.elements.reserve(element.number)
        network.element_names.reserve()
    for port, declared in reversed(list(zip(ports, signature.ports, strict=True))):
        port.element, port.direction = block.address, declared.gives
        ports_of(block).insert(port)
        network.join_unconnected(port)
    for parameter in reversed(parameters):
        parameters_of(block).insert(parameter)
    Ring(network.block, NetworkBlock.elements, ElementBlock).insert(block)
    network.elements.add(element.number, block)
    network.element_names.add(block)


def assign_parameters(
    network: Network, block: ElementBlock, settings: Mapping[str, Setting | None], at: Place | None = None
) -> bool:
    """Merge values into the parameter list. The result says whether the list still has the same blocks."""
    ring = parameters_of(block)
    present = {tail_text(parameter): parameter for parameter in ring}
    given = {name: setting for name, setting in settings.items() if setting is not None}
    with Draft(network.area) as draft:
        formulas = {name: draft_formula(draft, setting) for name, setting in given.items() if name in present}
        added = [draft_parameter(draft, setting, name) for name, setting in given.items() if name not in present]
        place = _draft_place(draft, at)
    for name, formula in formulas.items():
        rewrite(network, present[name], given[name].value, formula)
    for parameter in added:
        ring.append(parameter)
    removed = [present[name] for name in settings if name in present and name not in given]
    for parameter in removed:
        ring.extract(parameter)
        network.area.destroy(parameter)
    if place:
        if block.place:
            network.area.destroy(PlaceBlock(network.memory, block.place))
        block.place = place
    return not added and not removed


def rename_element(network: Network, block: ElementBlock, name: str) -> None:
    if fold(name) != fold(network.name_of(block)):
        _check_name_free(network, name)
    with Draft(network.area) as draft:
        old, new = block.name, draft.text(name)
    network.element_names.rename(block, lambda: setattr(block, "name", new))
    free_text(network.area, old)


def destroy_element(network: Network, block: ElementBlock) -> None:
    """The results that refer to it go too (8.1)."""
    name, ports = network.name_of(block), list(ports_of(block))
    for port in ports:
        if not port.unconnected:
            cure = f"DISCONNECT {block.number}.{tail_text(port)}"
            raise _fault(block, f"{name} is still connected. {cure} first.")
    for connection in network.connections:
        if connection.guard and block.address in sensed_by(GuardBlock(network.memory, connection.guard)):
            raise _fault(block, f"the `while` of connection {connection.number} counts {name}. ALTER it first.")
    delete_specifications(network, lambda specification: specification.element == block.number)
    for port in ports:
        network.leave_unconnected(port)
    network.element_names.remove(block)
    network.elements.remove(block.number)
    Ring(network.block, NetworkBlock.elements, ElementBlock).extract(block)
    network.area.destroy(block)


def _draft_place(draft: Draft, at: Place | None) -> int:
    if at is None:
        return 0
    if not all(abs(coordinate) <= hexfloat.LARGEST for coordinate in at):
        raise Refusal("that place is too far off the paper. Give one such as 400,512.")
    place = draft.new(PlaceBlock)
    place.x, place.y = at
    return place.address


def _check_name_free(network: Network, name: str) -> None:
    if taken := network.element_names.find(name):
        raise _fault(taken, f"there is already an element called {network.name_of(taken)}. Choose another name.")


def _fault(block: ElementBlock, message: str) -> Refusal:
    return Refusal(Problem(message, elements=(block.number,)))
