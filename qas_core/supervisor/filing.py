"""The documentation phase (TR-14 9.2): networks saved to and restored from named files."""

import zlib
from functools import partial

from qas_core.areas import COMPILED
from qas_core.description import Description
from qas_core.documentation.encoding import encode, original_as_text, original_from_text
from qas_core.documentation.reader import read_network
from qas_core.errors import Problem, Refusal
from qas_core.generation.loading import load_description
from qas_core.generation.network import Draft, Network
from qas_core.generation.whole import replacement, store_description
from qas_core.structures.network import FileBlock
from qas_core.supervisor.listing import list_network
from qas_core.supervisor.replies import problem_records
from qas_core.supervisor.request import Replies, Request
from qas_core.supervisor.stores import SUFFIX, Store


def list_files(request: Request) -> Replies:
    request.expect_nothing()
    own = request.files.names()
    return [f"FILE {name}" for name in own] + [f"EXAMPLE {name}" for name in request.files.examples()]


def open_file(request: Request) -> Replies:
    if not request.text:
        raise Refusal("say which file to open. FILES lists them.")
    name = request.files.find(request.text)
    data = request.files.read(name)
    try:
        description = read_network(data, use=partial(request.files.read_used, name))
        with replacement(request.areas) as network:
            store_description(network, description)
            _file_block(network, name, original_as_text(data)).opened = zlib.crc32(data)
    except Refusal as refusal:
        raise Refusal(*(_in_file(name, problem) for problem in refusal.problems)) from None
    request.areas.release(*COMPILED)
    return list_network(request._replace(text=""))


def save_file(request: Request) -> Replies:
    """A file that this network neither came from nor was saved to is someone's work, so a copy of it is kept."""
    network, files = request.network, request.files
    known = FileBlock(network.memory, network.table.file) if network.table.file else None
    if not request.text:
        raise Refusal("give the file a name, as in SAVE shop.")
    name = files.saving_name(request.text)
    original = original_from_text(network.text(known.text)) if known else ""
    text, warnings = _text_to_save(load_description(request.areas), original, files, name)
    data, replaced = encode(text, original), files.stored(name)
    if replaced and replaced != data and not (known and zlib.crc32(replaced) in (known.saved, known.opened)):
        copy = files.write_beside(name, replaced)
        warnings.append(f"{name}{SUFFIX} held another network, which is now kept as {copy}{SUFFIX}.")
    block = known or _file_block(network, name, "")
    try:
        files.write(name, data)
    except Refusal:
        if not known:
            network.area.destroy(block)
            network.table.file = 0
        raise
    block.saved = zlib.crc32(data)
    return list(problem_records("WARNING", map(Problem, warnings)))


def _text_to_save(description: Description, original: bytes | str, files: Store, name: str) -> tuple[str, list[str]]:
    """The text, which is read back as a check, and any warning about it."""
    from qas_core.documentation.writer import write_network

    use, warnings = partial(files.read_used, name), []
    if original:
        try:
            text = write_network(description, original, use)
            read_network(text, use=use)
        except Refusal as refusal:
            warnings.append(f"the file is written afresh, without its comments: {refusal.problems[0].message}")
        else:
            return text, []
    text = write_network(description)
    try:
        read_network(text)
    except Refusal as refusal:
        warnings.append(f"the file is saved, but must be mended before it opens: {refusal.problems[0].message}")
    return text, warnings


def _file_block(network: Network, name: str, text: str) -> FileBlock:
    with Draft(network.area) as draft:
        block = draft.new(FileBlock)
        block.name, block.text = draft.text(name), draft.text(text)
    network.table.file = block.address
    return block


def _in_file(name: str, problem: Problem) -> Problem:
    """The elements that the reader blames are the file's, not those of the network that is still in core."""
    return Problem(f"{name}{SUFFIX}{f':{problem.line}' if problem.line else ''}: {problem.message}")
