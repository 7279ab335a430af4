"""Puts the exhibit into a window: its captions, tabs and hooks."""

from museum.exhibit.content import Content, read_content
from museum.exhibit.guide import Guide
from museum.exhibit.panels.questions import UnsavedWork
from museum.exhibit.panels.stories import Stories
from museum.exhibit.panels.touring import Narration, TourList
from museum.exhibit.panels.welcome import Welcome
from museum.window.window import Window


def furnish(window: Window, opening: bool = False, content: Content | None = None) -> Guide:
    """With `opening`, the tube starts on the gallery's first story."""
    guide = Guide(window, content or read_content())

    def narrate() -> None:
        window.narration = Narration(guide, guide.player) if guide.player else None

    def add_tabs() -> None:
        window.add_tab(guide.tabs["gallery"], Stories(guide))
        window.add_tab(guide.tabs["tours"], TourList(guide))

    add_tabs()
    window.caption = Welcome(guide)
    window.each_frame.append(guide.frame)
    window.on_takeover.append(guide.end_tour)
    guide.on_tour_change.append(narrate)
    guide.on_clean.append(add_tabs)
    if opening:
        guide.tell(guide.content.stories[0])
    if window.installation.recovered:
        window.overlay = UnsavedWork(guide)
    return guide
