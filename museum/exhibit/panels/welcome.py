"""The caption beside the tube: what this is, and three things to do."""

from functools import partial

from museum.exhibit.guide import Guide
from museum.exhibit.panels.card import Button, label
from museum.window.canvas import Canvas


class Welcome:
    def __init__(self, guide: Guide) -> None:
        self._guide = guide

    def look(self) -> object:
        guide, installation = self._guide, self._guide.installation
        return guide.story, guide.story_changed, guide.attracting, installation.recovered, installation.work_at_risk

    def draw(self, canvas: Canvas) -> None:
        guide, say = self._guide, partial(self._guide.say, "welcome")
        tour = Button(say("tour"), lambda: guide.show("tours"))
        if guide.story is not None and not guide.story_changed:
            words = say("attract" if guide.attracting else "story", name=guide.story.name, teaser=guide.story.teaser)
            buttons = [Button(say("guess"), self._ask, lit=True), tour, Button(say("draw"), guide.start_drawing)]
        else:
            words = say("at risk" if guide.installation.work_at_risk else "drawing")
            buttons = [Button(say("stories"), guide.browse), tour, Button(say("clean"), guide.start_drawing)]
            if guide.installation.recovered:
                buttons[-1] = Button(say("back"), guide.offer_unsaved_work)
        label(canvas, say("heading"), words, buttons)

    def _ask(self) -> None:
        self._guide.browsing = False
        self._guide.show("gallery")
