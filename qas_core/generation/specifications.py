"""The results specification routines of TR-14 table 8.2."""

from collections.abc import Callable

from qas_core.description import ResultSpec
from qas_core.documentation.reader import MAX_RESULTS
from qas_core.errors import Refusal
from qas_core.generation.loading import load_specification
from qas_core.generation.network import Draft, Network
from qas_core.structures.network import RESULT_KINDS, NetworkBlock, SpecificationBlock
from qas_core.structures.rings import Ring

_HIGHEST_STATE = 2**32 - 1


def create_specification(network: Network, specification: ResultSpec) -> None:
    low, high = specification.span or (0, 0)
    if not 0 <= low <= high <= _HIGHEST_STATE:
        raise Refusal(f"no element has the states {low}..{high}. Give an interval such as 0..5.")
    if network.block.result_count >= MAX_RESULTS:
        raise Refusal(f"a network may ask for {MAX_RESULTS:,} results. UNRESULT one first.")
    with Draft(network.area) as draft:
        block = draft.new(SpecificationBlock)
        block.element = network.element(specification.element).address
        if specification.port:
            block.port = network.port(specification.element, specification.port).address
    block.kind, block.line = RESULT_KINDS.index(specification.kind) + 1, specification.line
    block.low, block.high = low, high
    Ring(network.block, NetworkBlock.results, SpecificationBlock).insert(block)
    network.block.result_count += 1


def delete_specifications(network: Network, unwanted: Callable[[ResultSpec], bool]) -> int:
    """How many there were."""
    ring = Ring(network.block, NetworkBlock.results, SpecificationBlock)
    blocks = list(ring)
    doomed = [unwanted(load_specification(network, block)) for block in blocks]
    # Each comes off the front, where extracting is quick, and those that stay go back in their old order.
    for block in blocks:
        ring.extract(block)
    for block, goes in zip(reversed(blocks), reversed(doomed), strict=True):
        if goes:
            network.area.destroy(block)
        else:
            ring.insert(block)
    network.block.result_count -= sum(doomed)
    return sum(doomed)
