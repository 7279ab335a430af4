"""What a word on the command line means in an image, and which blocks to show for it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from emulator.fields import RingHead, RingLink
from emulator.layout import LAYOUTS
from emulator.memory import ADDRESS_MASK, CoreError
from museum.inspector.atlas import Atlas
from qas_core.areas import PURPOSES
from qas_core.audit.blocks import Block, Kind, pointers_in
from qas_core.errors import Refusal
from qas_core.generation.network import Network, parameters_of, ports_of, tail_text
from qas_core.names import fold, listed, quote, suggestion
from qas_core.structures.network import DefinitionBlock, ElementBlock, EndBlock, PortBlock
from qas_core.structures.text import TextBlock

_HEXADECIMAL = re.compile(r"(?:0x|X')?([0-9A-F]+)'?", re.IGNORECASE)


class Choice(NamedTuple):
    """`kind` is address, area, object (one with a name) or layout."""

    kind: str
    address: int
    name: str = ""


def choose(atlas: Atlas, word: str) -> Choice:
    """A name wins over an address that is spelt the same, such as `cafe`: write 0xCAFE for that."""
    if word not in atlas.areas and (address := _named(atlas, word)):
        return Choice("object", address)
    if word.upper() in atlas.areas:
        return Choice("area", atlas.areas[word.upper()].entry.root, word.upper())
    if layout := {fold(name): name for name in LAYOUTS}.get(fold(word)):
        first = next(_of_layout(atlas, layout), None)
        if first is None:
            raise Refusal(f"no block of this image is a {layout}.")
        return Choice("layout", first.address, layout)
    if found := _HEXADECIMAL.fullmatch(word):
        if int(found[1], 16) > ADDRESS_MASK:
            raise Refusal(f"{quote(word)} is too long for an address, which has six hexadecimal digits.")
        return Choice("address", int(found[1], 16))
    areas = [area.name for area in atlas.areas]
    if word.upper() in PURPOSES:
        raise Refusal(f"this image has no {word.upper()} area. It has {listed(areas)}.")
    advice = suggestion(word, [*areas, *_element_names(atlas), *LAYOUTS], f"Its areas are {listed(areas)}.")
    raise Refusal(f"{quote(word)} is no address, area, element or record of this image.{advice}")


def blocks_for(atlas: Atlas, choice: Choice, follow: int = 0) -> list[Block]:
    """The chosen blocks, then those that `follow` more steps along pointers and rings lead to."""
    chosen = {block.address: block for block in _chosen(atlas, choice)}
    newest = list(chosen.values())
    for _ in range(follow):
        reached = {each.address: each for block in newest for each in _neighbours(atlas, block)}
        newest = [block for address, block in reached.items() if address not in chosen]
        if not newest:
            break
        chosen.update(reached)
    return list(chosen.values())


def _chosen(atlas: Atlas, choice: Choice) -> Iterator[Block]:
    if choice.kind == "layout":
        yield from _of_layout(atlas, choice.name)
        return
    block = atlas.block_at(choice.address)
    if block is None:
        raise Refusal(f"{choice.address:06X} is in no page that is in use. With no more words, `qas core` maps them.")
    if choice.kind == "address":
        yield block
        return
    # A text block's words are already shown beside the pointer to it, but a type's statements are too long for that.
    whole_text = isinstance(block.record, DefinitionBlock)
    family = [each for each in _family(atlas, block) if whole_text or not isinstance(each.record, TextBlock)]
    yield from family
    if isinstance(block.record, ElementBlock):
        for port in family:
            for end in _neighbours(atlas, port) if isinstance(port.record, PortBlock) else ():
                if isinstance(end.record, EndBlock) and (connection := atlas.block_at(end.owner)):
                    yield from (end, connection)


def _family(atlas: Atlas, block: Block) -> Iterator[Block]:
    waiting = [block]
    while waiting:
        yield (block := waiting.pop())
        if block.kind is Kind.RECORD:
            waiting += reversed(atlas.owned_by(block))


def _neighbours(atlas: Atlas, block: Block) -> Iterator[Block]:
    if block.record is None:
        return
    links = [(block.record, field) for field in block.record.fields if isinstance(field, RingLink)]
    for holder, field in (*links, *pointers_in(block.record)):
        try:
            is_ring = isinstance(field, RingHead)
            targets = [each.address for each in holder.targets(field)] if is_ring else [field.decode(field.raw(holder))]
        except CoreError:
            continue
        yield from (found for target in targets if target and (found := atlas.block_at(target)))


def _of_layout(atlas: Atlas, layout: str) -> Iterator[Block]:
    return (block for area in atlas.areas for block in atlas.blocks(area.name) if type(block.record).__name__ == layout)


def _named(atlas: Atlas, word: str) -> int:
    """The address of the element, param or type with this name, or of `cpu.rate` or `cpu.in`. 0 if there is none."""
    name, dot, part = word.partition(".")
    try:
        network = Network(atlas.areas)
        element = network.element_names.find(name)
        if dot:
            parts = [*parameters_of(element), *ports_of(element)] if element else []
            return next((each.address for each in parts if tail_text(each) == fold(part)), 0)
        record = element or network.param_names.find(name) or network.type_names.find(name)
    except CoreError:
        return 0
    return record.address if record else 0


def _element_names(atlas: Atlas) -> list[str]:
    """With those of their parameters and ports."""
    names = []
    with suppress(CoreError):
        network = Network(atlas.areas)
        for element in network.elements:
            name = network.name_of(element)
            names += [name, *(f"{name}.{tail_text(each)}" for each in (*parameters_of(element), *ports_of(element)))]
    return names
