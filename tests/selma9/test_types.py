"""Every type is in the menu with a symbol, and part of a drawing can become a type."""

from selma9.network.catalogue import Type
from selma9.picture.symbols import emblem, symbol
from tests.selma9.visitor import mean_waiting, to_five_digits

BUILT_IN = ("arrival", "queue", "server", "exit", "pool", "source")


def test_each_built_in_type_can_be_placed_and_looks_like_no_other(visitor):
    for name in BUILT_IN:
        visitor.tap(name.upper(), "HERE")
    assert list(visitor.selma.names.values()) == [f"{name}1" for name in BUILT_IN]
    assert visitor.both_ends_agree()
    assert len({emblem(Type(name), 1) for name in (*BUILT_IN, "other")}) == 7


def test_a_defined_type_has_its_own_strokes_or_a_labelled_box():
    own = symbol(Type("gate", strokes=(((-100, -100), (100, 100)),)), 1, 0, (), (0,), (0,))
    assert ((-26, -26), (26, 26)) in own.strokes and not own.texts
    assert [text.string for text in symbol(Type("gate"), 1, 0, (), (0,), (0,)).texts] == ["gate"]


def test_a_type_from_a_file_joins_the_menu_and_leaves_with_it(visitor):
    visitor.open("breakdown")
    visitor.tap("MACHINE", (500, 400))
    assert "machine1" in visitor.selma.names.values() and visitor.both_ends_agree()
    visitor.tap("NEW")
    assert visitor.selma.locate("MACHINE") is None


def test_a_group_behaves_like_its_parts_and_can_be_used_again(shop):
    throughput = shop.solved("flow exit1.in")
    shop.tap("GROUP", "queue1", "server1", "NAME")
    shop.type("station\r")
    assert list(shop.selma.names.values()) == ["arrival1", "exit1", "station1"]
    assert shop.solved("flow exit1.in") == throughput
    shop.tap("STATION", "station1->exit1")
    assert len(shop.selma.names) == 4
    assert 0.7 < shop.solved("flow exit1.in") < throughput
    shop.tap("UNDO", "UNDO")
    assert shop.solved("expectation queue1") == to_five_digits(mean_waiting())
    assert shop.selma.locate("STATION") is None


def test_each_copy_of_a_group_has_numbers_of_its_own(shop):
    shop.tap("GROUP", "queue1", "server1", "NAME", "ENTER", "SOLVE", "part1")
    assert shop.sees("part1 server1_rate")
    shop.tap("OPTIONS", "QUEUE1_SIZE", "1", "ENTER")
    assert shop.solved("flow exit1.in") == to_five_digits(0.8 * (1 - 0.64 / (1 + 0.8 + 0.64)))


def test_a_box_dragged_round_elements_picks_them(shop):
    (left, y), (right, _) = shop.find("queue1"), shop.find("server1")
    shop.tap("GROUP")
    shop.drag((left - 90, y + 90), (right + 90, y - 90))
    shop.tap("NAME", "ENTER")
    assert list(shop.selma.names.values()) == ["arrival1", "exit1", "part1"]


def test_a_type_is_forgotten_only_when_nothing_uses_it(shop):
    shop.tap("GROUP", "server1", "NAME", "ENTER", "PART", "FORGET")
    assert "part1 is of this type" in shop.selma.notice
    shop.tap("BACK", "part1", "DELETE", "PART", "FORGET")
    assert shop.selma.locate("PART") is None and shop.both_ends_agree()


def test_types_that_the_menu_has_no_room_for_are_in_a_list(visitor):
    visitor.open_text("".join(f"type t{n}\nserver s rate=1\nport in = s.in\nport out = s.out\nend\n" for n in range(5)))
    visitor.tap("TYPES…", "T4", "HERE")
    assert list(visitor.selma.names.values()) == ["t4_1"]
