"""The gallery's tab: the list of stories, or one story with its question and, after a guess, its answer."""

from functools import partial

from museum.exhibit.gallery import Story
from museum.exhibit.guide import Guide
from museum.exhibit.panels.card import Button, button_row, card, entry, heading
from museum.window import theme
from museum.window.canvas import Box, Canvas

_SHORTEST_ENTRY = theme.TARGET + 2
_TALLEST_ENTRY = 62
_ENTRY_GAP = 5


class Stories:
    def __init__(self, guide: Guide) -> None:
        self._guide = guide
        self._page = 0

    def look(self) -> object:
        guide = self._guide
        return guide.story, guide.guess, guide.browsing, guide.story_changed, self._working

    @property
    def _working(self) -> bool:
        selma = self._guide.installation.selma
        return selma.waiting and not selma.answers

    def draw(self, canvas: Canvas) -> None:
        story = self._guide.story
        if story is None or self._guide.browsing:
            self._draw_list(canvas, card(canvas))
        else:
            self._draw_story(canvas, card(canvas), story)

    def _draw_list(self, canvas: Canvas, box: Box) -> None:
        guide, stories = self._guide, self._guide.content.stories
        box = heading(canvas, box, guide.say("gallery", "heading"))
        if len(stories) > _entries_in(box):
            box = button_row(canvas, box, [Button(guide.say("gallery", "more"), self._turn_page)])
            pages = range(0, len(stories), _entries_in(box))
            first = pages[self._page % len(pages)]
            stories = stories[first : first + pages.step]
        box = box._replace(h=min(box.h, len(stories) * _TALLEST_ENTRY))
        for place, story in zip(box.rows(len(stories), _ENTRY_GAP), stories, strict=True):
            entry(canvas, place, story.name, story.teaser, partial(guide.tell, story), story is guide.story)

    def _turn_page(self) -> None:
        self._page += 1

    def _draw_story(self, canvas: Canvas, box: Box, story: Story) -> None:
        guide, say = self._guide, self._guide.say
        onward = Button(say("gallery", "next"), guide.tell_next, lit=guide.guess is not None)
        box = button_row(
            canvas, heading(canvas, box, story.name), [Button(say("gallery", "all"), guide.browse), onward]
        )
        size = theme.BODY + (4 if box.w > 400 else 1)
        box = _write(canvas, box, story.story, size, theme.INK, share=0.36)
        box = _write(canvas, box, story.question, size + 1, theme.AMBER, share=0.25)
        if guide.guess is None:
            for guess in story.guesses:
                place, box = box.cut_top(theme.TARGET + 10, theme.GAP)
                canvas.button(place, guess.text, partial(guide.make_guess, guess))
        elif self._working:
            box = _write(canvas, box, say("gallery", "working"), size, theme.QUIET)
        else:
            right = next(guess for guess in story.guesses if guess.right)
            verdict = say("gallery", "right" if guide.guess.right else "wrong", guess=right.text)
            box = _write(canvas, box, verdict, size + 1, theme.GREEN if guide.guess.right else theme.RED, share=0.25)
            box = _write(canvas, box, story.answer, size, theme.INK, share=0.78)
            if not guide.story_changed:
                box = _write(canvas, box, say("gallery", "try"), size - 2, theme.QUIET)
        if guide.story_changed:
            _write(canvas, box, say("gallery", "changed"), size - 2, theme.QUIET)


def _entries_in(box: Box) -> int:
    return max(1, int((box.h + _ENTRY_GAP) // (_SHORTEST_ENTRY + _ENTRY_GAP)))


def _write(canvas: Canvas, box: Box, text: str, size: int, colour: theme.Colour, share: float = 1) -> Box:
    """A paragraph in at most this share of the box. Gives the rest."""
    bottom = canvas.paragraph(text, box._replace(h=box.h * share), size, colour)
    return box.cut_top(bottom - box.y, 1.5 * theme.GAP)[1]
