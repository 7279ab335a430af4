"""The display file. Its top list calls pages, a page calls a few figures, and a figure calls letters.

Equal figures share one subroutine, and one that has not changed stays where it is, so a frame writes only what is new.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from console339 import words
from console339.core import Core
from console339.font import Typecase, TypecaseFull
from selma9.display.core_map import LETTERS, TOP_LIST
from selma9.display.shelf import CoreFullError, Shelf
from selma9.picture.figures import Figure, Piece, width

# The top list opens with two words that the light pen's routines own. The picture follows them.
PEN_SWITCH, PICTURE = TOP_LIST.start, TOP_LIST.start + 1
_PAGE_LENGTH = 8
_MOST_PAGES = (len(TOP_LIST) - 4) // 2
_LAST_POINT = 1023


class _Page(NamedTuple):
    """`callers` gives the piece for each address that a figure will return to."""

    address: int
    callers: dict[int, Piece]


class DisplayFile:
    """`pieces` is what is on show. `overflowed` says that the last of those asked for had no room in core."""

    def __init__(self, core: Core) -> None:
        self.pieces: list[Piece] = []
        self.overflowed = False
        self._core = core
        self._shelf = Shelf(core)
        self._typecase = Typecase(core, LETTERS.start, LETTERS.stop)
        self._figures: dict[Figure, int] = {}
        self._pages: dict[tuple[Piece, ...], _Page] = {}
        core.write(PEN_SWITCH, words.nop() + words.nop() + words.jump(TOP_LIST.start))

    def show(self, layers: Sequence[Sequence[Piece]]) -> None:
        """The layers come in order of importance. A change in one leaves the pages of the others alone."""
        wanted = [tuple(layer[n : n + _PAGE_LENGTH]) for layer in layers for n in range(0, len(layer), _PAGE_LENGTH)]
        self._release_all_but(wanted)
        pages = list(self._loaded(wanted))
        if len(pages) < len(wanted):
            self._clear()
            pages = list(self._loaded(wanted))
        self.overflowed = len(pages) < len(wanted)
        self.pieces = [piece for page in wanted[: len(pages)] for piece in page]
        calls = [word for page in pages for word in words.push_jump(page.address)]
        self._core.write(PICTURE + 1, calls + words.jump(TOP_LIST.start))

    def piece_under_way(self, return_addresses: Sequence[int]) -> Piece | None:
        """The piece that the display was drawing when it had this push-down list."""
        if len(return_addresses) < 2:
            return None
        found = (page.callers.get(return_addresses[1]) for page in self._pages.values())
        return next(filter(None, found), None)

    def subroutines(self) -> dict[int, str]:
        about = dict.fromkeys((page.address for page in self._pages.values()), "a page of calls")
        for piece in reversed(self.pieces):
            words = piece.about or " ".join(text.string for text in piece.figure.texts)
            about[self._figures[piece.figure]] = words or "lines"
        return about

    def _release_all_but(self, wanted: list[tuple[Piece, ...]]) -> None:
        kept = set(wanted)
        for pieces in [pieces for pieces in self._pages if pieces not in kept]:
            self._shelf.release(self._pages.pop(pieces).address)
        for figure in self._figures.keys() - {piece.figure for page in wanted for piece in page}:
            self._shelf.release(self._figures.pop(figure))

    def _clear(self) -> None:
        self._shelf.clear()
        self._typecase.clear()
        self._figures.clear()
        self._pages.clear()

    def _loaded(self, wanted: list[tuple[Piece, ...]]) -> Iterator[_Page]:
        for pieces in wanted[:_MOST_PAGES]:
            try:
                yield self._pages.get(pieces) or self._load_page(pieces)
            except (CoreFullError, TypecaseFull):
                return

    def _load_page(self, pieces: tuple[Piece, ...]) -> _Page:
        code: list[int] = []
        returns = []
        intensity = None
        for piece in pieces:
            figure = self._figures.get(piece.figure) or self._load_figure(piece.figure)
            code += words.move_to(min(max(piece.x, 0), _LAST_POINT), min(max(piece.y, 0), _LAST_POINT))
            if piece.intensity != intensity:
                intensity = piece.intensity
                code += words.parameter(intensity=intensity)
            code += _call(figure, piece.blink, piece.target is not None)
            returns.append(len(code))
            code += words.blink(False) * piece.blink
        address = self._shelf.store(code + words.pop())
        page = self._pages[pieces] = _Page(
            address, {address + at: each for at, each in zip(returns, pieces, strict=True)}
        )
        return page

    def _load_figure(self, figure: Figure) -> int:
        moves = []
        x = y = 0
        for stroke in figure.strokes:
            for index, (next_x, next_y) in enumerate(stroke):
                if index or (next_x, next_y) != (x, y):
                    moves.append((next_x - x, next_y - y, index > 0))
                x, y = next_x, next_y
        code = words.path(moves)
        for text in figure.texts:
            if (text.x, text.y) != (x, y):
                code += words.move_by(text.x - x, text.y - y)
            code += self._typecase.text(text.string, text.size)
            x, y = text.x + width(text.string, text.size), text.y
        address = self._figures[figure] = self._shelf.store(code + words.pop())
        return address


@lru_cache(1024)
def _call(address: int, blink: bool, is_target: bool) -> list[int]:
    return words.blink(True) * blink + words.push_jump(address, pen=None if is_target else False)
