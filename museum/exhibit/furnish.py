"""Puts the exhibit into a window: its captions, tabs and hooks."""

from museum.exhibit.content import Content, read_content
from museum.exhibit.guide import Guide
from museum.exhibit.panels.questions import UnsavedWork
from museum.exhibit.panels.stories import Stories
from museum.exhibit.panels.touring import Narration, TourList
from museum.exhibit.panels.welcome import Welcome
from museum.machine_room.room import add_machine_room
from museum.window.window import Window


def furnish(window: Window, opening: bool = False, content: Content | None = None) -> Guide:
    """With `opening`, the tube starts on the gallery's first story."""
    guide = Guide(window, content or read_content())

    def narrate() -> None:
        window.narration = Narration(guide, guide.player) if guide.player else None

    def add_tabs() -> None:
        window.add_tab(guide.tabs["gallery"], Stories(guide))
        window.add_tab(guide.tabs["tours"], TourList(guide))

    def ask_about_work() -> None:
        window.overlay = UnsavedWork(guide)

    add_tabs()
    guide.room = add_machine_room(window, guide.tabs["room"])
    window.caption = Welcome(guide)
    window.each_frame.append(guide.frame)
    window.on_takeover.append(guide.end_tour)
    guide.on_tour_change.append(narrate)
    guide.on_clean.append(add_tabs)
    guide.on_unsaved_work.append(ask_about_work)
    if opening:
        guide.tell(guide.content.stories[0])
    guide.offer_unsaved_work()
    return guide
