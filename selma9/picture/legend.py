"""What each symbol means, for someone who has never met a queueing network. It fills the paper while that is bare."""

from selma9.network.catalogue import Catalogue
from selma9.paper.geometry import Box
from selma9.picture import symbols
from selma9.picture.figures import BODY, BRIGHT, CENTRE, LARGE, LEFT, MEDIUM, NORMAL, Piece, Target, writing

MEANINGS = {
    "arrival": "Tasks turn up at random, at an average rate.",
    "queue": "Tasks wait here in turn, while there is room.",
    "server": "It works on one task at a time, at an average rate.",
    "exit": "Tasks leave here.",
    "pool": "Several servers work side by side.",
    "source": "It always has another task to give.",
}
_SPACING = 84


def legend(window: Box, catalogue: Catalogue) -> list[Piece]:
    """The pen can take a type from it, as from the menu."""
    middle, top = window.centre[0], window.top
    pieces = [
        writing("Draw a system in which things wait", middle, top - 66, LARGE, CENTRE, BRIGHT),
        writing("A task is a customer, a telephone call or a computer job.", middle, top - 104, BODY, CENTRE, NORMAL),
    ]
    for row, (name, meaning) in enumerate(MEANINGS.items()):
        x, y, target = round(window.left + 130), round(top - 184 - row * _SPACING), Target("type", part=name)
        pieces += [
            Piece(symbols.emblem(catalogue[name], 0.9), x, y, NORMAL, target=target, about=f"the {name} symbol"),
            writing(name, x + 70, y - BODY / 2, BODY, LEFT, NORMAL)._replace(target=target),
            writing(meaning, x + 190, y - BODY / 2, BODY, LEFT, MEDIUM),
        ]
    return pieces
