"""The caption beside the tube: what this is, and three things to do."""

from museum.exhibit.guide import Guide
from museum.exhibit.panels.card import Button, label
from museum.window.canvas import Canvas


class Welcome:
    def __init__(self, guide: Guide) -> None:
        self._guide = guide

    def look(self) -> object:
        guide = self._guide
        return guide.story, guide.story_changed, guide.attracting, guide.installation.recovered

    def draw(self, canvas: Canvas) -> None:
        guide, say = self._guide, self._guide.say
        buttons = [Button(say("welcome", "tour"), lambda: guide.show("tours"))]
        if guide.story is None or guide.story_changed:
            words = say("welcome", "drawing")
            buttons.insert(0, Button(say("welcome", "stories"), guide.browse))
        else:
            words = say("welcome", "attract" if guide.attracting else "story", name=guide.story.name)
            buttons.insert(0, Button(say("welcome", "guess"), self._ask, lit=True))
        if guide.installation.recovered:
            buttons.append(Button(say("welcome", "back"), guide.restore))
        else:
            buttons.append(Button(say("welcome", "draw"), guide.start_drawing))
        label(canvas, say("welcome", "heading"), words, buttons)

    def _ask(self) -> None:
        self._guide.browsing = False
        self._guide.show("gallery")
