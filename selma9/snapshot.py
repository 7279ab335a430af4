"""Unsaved work as bytes: a heading, the file's name, and the commands that build the drawing."""

from selma9.network.commands import listing
from selma9.network.diagram import Diagram, blank
from selma9.network.replay import replay

_HEADING = "SELMA DRAWING 1"


def write_snapshot(diagram: Diagram) -> bytes:
    return "\n".join([_HEADING, diagram.file, *listing(diagram)]).encode()


def read_snapshot(snapshot: bytes) -> Diagram:
    heading, _, rest = snapshot.decode().partition("\n")
    if heading != _HEADING:
        raise ValueError("it is not a drawing that this version of SELMA wrote")
    file, *commands = rest.split("\n")
    return replay(blank(), filter(None, commands))._replace(file=file)
