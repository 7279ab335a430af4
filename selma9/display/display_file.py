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
    """`callers` gives the piece for each address that a figure will return to. `figures` are those figures' own."""

    address: int
    pieces: tuple[Piece, ...]
    figures: list[int]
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
        standing = [self._pages.get(pieces) for pieces in wanted]
        self._release_all_but(wanted, standing)
        pages = list(self._loaded(wanted, standing))
        if len(pages) < len(wanted):
            self._clear()
            pages = list(self._loaded(wanted, [None] * len(wanted)))
        self.overflowed = len(pages) < len(wanted)
        self.pieces = [piece for page in wanted[: len(pages)] for piece in page]
        calls = [word for page in pages for word in _call(page.address)]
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

    def _release_all_but(self, wanted: list[tuple[Piece, ...]], standing: list[_Page | None]) -> None:
        """A page that stands already knows the addresses of its figures."""
        kept: set[int | None] = set()
        for pieces, page in zip(wanted, standing, strict=True):
            kept.update([page.address, *page.figures] if page else [self._figures.get(each.figure) for each in pieces])
        for page in [page for page in self._pages.values() if page.address not in kept]:
            self._shelf.release(self._pages.pop(page.pieces).address)
        for figure in [figure for figure, address in self._figures.items() if address not in kept]:
            self._shelf.release(self._figures.pop(figure))

    def _clear(self) -> None:
        self._shelf.clear()
        self._typecase.clear()
        self._figures.clear()
        self._pages.clear()

    def _loaded(self, wanted: list[tuple[Piece, ...]], standing: list[_Page | None]) -> Iterator[_Page]:
        for pieces, page in zip(wanted[:_MOST_PAGES], standing, strict=False):
            try:
                yield page or self._pages.get(pieces) or self._load_page(pieces)
            except (CoreFullError, TypecaseFull):
                return

    def _load_page(self, pieces: tuple[Piece, ...]) -> _Page:
        code: list[int] = []
        figures, returns = [], []
        intensity_now = None
        for figure, x, y, intensity, blink, target, _, _ in pieces:
            figures.append(self._figures.get(figure) or self._load_figure(figure))
            if not (0 <= x <= _LAST_POINT and 0 <= y <= _LAST_POINT):
                x, y = min(max(x, 0), _LAST_POINT), min(max(y, 0), _LAST_POINT)
            code += words.move_to(x, y)
            code += _styled_call(figures[-1], None if intensity == intensity_now else intensity, blink, bool(target))
            intensity_now = intensity
            returns.append(len(code))
            if blink:
                code += words.blink(False)
        address = self._shelf.store(code + words.pop())
        callers = {address + at: each for at, each in zip(returns, pieces, strict=True)}
        page = self._pages[pieces] = _Page(address, pieces, figures, callers)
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


_call = lru_cache(1024)(words.push_jump)


@lru_cache(1024)
def _styled_call(address: int, intensity: int | None, blink: bool, is_target: bool) -> list[int]:
    settings = words.parameter(intensity=intensity) * (intensity is not None) + words.blink(True) * blink
    return settings + words.push_jump(address, pen=None if is_target else False)
