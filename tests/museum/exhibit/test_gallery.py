import pytest

from emulator.clock import SECOND
from museum.exhibit.furnish import furnish
from museum.exhibit.rehearsal import stage
from museum.installation import Installation
from museum.window.window import Window
from tests.museum.exhibit.visiting import click, click_tube, wait, words


def opened(**options):
    window = Window(Installation(**options))
    furnish(window, opening=True)
    wait(window, SECOND)
    return window


def test_the_exhibit_opens_on_something_alive_and_two_taps_give_an_answer():
    window = opened()
    before = window.console.frame.lines()
    wait(window, SECOND)
    assert window.console.frame.lines() != before
    click(window, "Make a guess")
    click(window, "About half")
    window.installation.settle()
    full = 0.8**6 / sum(0.8**n for n in range(7))
    assert window.installation.selma.answers["flow gave_up.in"] == pytest.approx(0.8 * full, abs=1e-5)
    assert "Not quite" in words(window)
    assert "6.6% are turned away" in words(window)


def test_a_guess_is_answered_though_someone_had_hung_up():
    window = opened()
    for label in ("Hang up", "Make a guess", "About half"):
        click(window, label)
    window.installation.settle()
    assert "6.6% are turned away" in words(window)


def test_a_story_owns_up_once_its_network_is_changed():
    window = opened()
    click(window, "Make a guess")
    assert "You have changed" not in words(window)
    click_tube(window, "QUEUE")
    click_tube(window, "HERE")
    wait(window, SECOND)
    assert "You have changed" in words(window)


@pytest.mark.parametrize("size", [(1024, 768), (1280, 800), (1920, 1080)])
def test_no_story_is_cut_short(size):
    guide = stage(size=size)
    guide.installation.settle()
    guide.browse()
    assert all(f"{story.name} {story.teaser}" in words(guide.window) for story in guide.content.stories)
    guide.browsing = False
    for story in guide.content.stories:
        guide.story, guide.guess = story, None
        assert all(guess.text in words(guide.window) for guess in guide.story.guesses)
        guide.guess = guide.story.guesses[0]
        assert all(
            text in words(guide.window) for text in (guide.story.story, guide.story.question, guide.story.answer)
        )


def test_a_long_gallery_has_pages():
    content = stage().content
    stories = tuple(content.stories[0]._replace(name=f"Story {number}") for number in range(30))
    guide, seen = stage(content._replace(stories=stories)), set()
    guide.browse()
    for _ in range(3):
        seen.update(guide.window.targets())
        click(guide.window, "More stories")
    assert seen >= {story.name for story in stories}


def test_unsaved_work_is_offered_on_opening(tmp_path):
    first = opened(recovery=tmp_path)
    click(first, "Draw your own")
    wait(first, SECOND)
    click_tube(first, "QUEUE")
    click_tube(first, "HERE")
    wait(first, SECOND)

    second = opened(recovery=tmp_path)
    assert second.targets() == ["Bring it back", "Not now", "Throw it away"]
    assert "In it: queue1" in words(second)
    click(second, "Not now")
    click(second, "Draw your own")
    click(second, "Not now")
    click(second, "My drawing")
    click(second, "Bring it back")
    assert list(second.installation.selma.names.values()) == ["queue1"]
