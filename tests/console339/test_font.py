"""The stroke font, as the display processor draws it."""

import string

import pytest

from console339.core import Core
from console339.font import Typecase, TypecaseFull, fit, width, wrap
from tests.console339.rig import beam, go_to, loaded, octal, tick


def written(text, size=28):
    console = loaded(go_to(100, 100))
    console.core.write(0o1003, Typecase(console.core, 0o10000, 0o30000).text(text, size) + octal("1400"))
    return tick(console)


def test_every_printed_character_has_a_shape_of_its_own():
    characters = string.ascii_letters + string.digits + string.punctuation + "éÜñ×→…μλ\N{SNOWMAN}"
    shapes = {frozenset(written(character).frame.points()) for character in characters}
    assert len(shapes) == len(characters)
    assert all(shapes)


@pytest.mark.parametrize("size", [10, 14, 23, 60])
def test_text_is_as_wide_as_measured_and_a_capital_as_high_as_its_size(size):
    assert beam(written("Queue 1.5, é", size)) == (100 + width("Queue 1.5, é", size), 100)
    assert max(y for _, y in written("H", size).frame.points()) == 100 + size


def test_an_accent_may_be_typed_either_way():
    assert written("e\u0301").frame.points() == written("é").frame.points()


def test_text_is_cut_or_wrapped_to_its_room():
    room = width("one two", 14)
    assert wrap("one two one\ntwo", 14, room) == ["one two", "one", "two"]
    assert fit("one two", 14, room) == "one two"
    assert fit("one two three", 14, room).endswith("…")
    assert width(fit("one two three", 14, room), 14) <= room


def test_a_full_typecase_says_so_and_can_be_cleared():
    typecase = Typecase(Core(), 0o1000, 0o1100)
    with pytest.raises(TypecaseFull):
        typecase.text(string.ascii_letters, 14)
    typecase.clear()
    assert typecase.text("z", 14) == octal("2010 1000")
