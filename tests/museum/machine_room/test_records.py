import numpy as np
import pygame

from emulator.grades import Grade
from emulator.layout import LAYOUTS
from museum.machine_room.records.rows import Rows
from museum.window import theme
from tests.museum.machine_room.visiting import CASES, Visitor


def amber_bytes(visitor):
    """Those of the record itself, at the left."""
    lettered = visitor.pane.canvas.lettered
    return [text for text, rect, colour in lettered if colour == theme.DARK_INK and rect.x < 200]


def test_pointing_at_an_element_shows_its_block_and_rings_over_the_real_bytes():
    visitor = Visitor("single-server")
    visitor.touch_tube("line")
    assert {"size = 5", "line.in", "line.out"} <= set(visitor.keys)
    assert "93 89 95 85" in visitor.words  # its name, in EBCDIC
    assert "41 50 00 00 00 00 00 00" in visitor.words  # 5, as a long float
    with visitor.installation.host.look() as qas:
        assert qas.memory.read(visitor.view.block.address, 4).hex(" ").upper() in visitor.words


def test_a_pointer_is_followed_with_a_tap_and_there_is_a_way_back():
    visitor = Visitor("single-server")
    visitor.touch_tube("cpu")
    start = visitor.view.block
    visitor.click(visitor.window.find("cpu.in"))
    assert type(visitor.view.block.record).__name__ == "PortBlock"
    visitor.press("server cpu")
    assert visitor.view.block == start
    visitor.press("Go back")
    assert type(visitor.view.block.record).__name__ == "PortBlock"
    visitor.press("Go back")
    assert visitor.view.block == start


def test_a_field_gives_its_meaning_grade_and_source():
    visitor = Visitor("single-server")
    visitor.touch_tube("line")
    assert {"documented", "reconstructed", "modern aid"} <= set(visitor.texts)
    visitor.press("type_number")
    assert "documented TR-14 4.4" in visitor.words


def test_only_the_bytes_that_a_command_changed_light_up():
    visitor = Visitor()
    visitor.tell_qas("CREATE 1 server cpu rate=1", "ASSIGN 1 rate=2")
    with visitor.installation.host.look() as qas:
        before = qas.memory.copy()
    visitor.tell_qas("ASSIGN 1 rate=3")
    visitor.press("server cpu", "rate = 3")
    block = visitor.view.block
    with visitor.installation.host.look() as qas:
        pairs = zip(before.read(block.address, block.length), qas.memory.read(block.address, block.length), strict=True)
    changed = [f"{new:02X}" for old, new in pairs if old != new]
    assert "30" in changed  # 3 is 4130…
    assert amber_bytes(visitor) == changed
    assert "Last change: ASSIGN 1 rate=3" in visitor.texts


def test_changed_goes_to_what_the_last_command_touched():
    visitor = Visitor("single-server")
    visitor.tell_qas("SOLVE")
    areas = set()
    for _ in range(3):
        visitor.press("Changed")
        assert amber_bytes(visitor)
        areas.add(visitor.view.block.area)
    assert "NETWORK" not in areas


def test_a_record_that_is_destroyed_leaves_the_trail():
    visitor = Visitor()
    visitor.tell_qas("CREATE 1 queue line size=2")
    visitor.press("queue line", "line.out")
    visitor.tell_qas("DESTROY 1")
    assert type(visitor.view.block.record).__name__ == "NetworkBlock"
    assert "Go back" not in visitor.keys


def test_an_element_is_shown_as_soon_as_it_is_drawn():
    visitor = Visitor()
    visitor.touch_tube("QUEUE", (500, 600))
    if visitor.installation.selma.selected is None:
        visitor.touch_tube("queue1")
    assert "queue1.in" in visitor.keys
    assert amber_bytes(visitor)


def test_every_member_of_a_long_ring_can_be_reached():
    visitor = Visitor()
    visitor.tell_qas(*(f"CREATE {number} exit e{number}" for number in range(1, 24)))
    seen = set()
    for _ in range(8):
        seen |= set(visitor.keys)
        visitor.press(next(key for key in visitor.keys if " of 23" in key))
    assert {f"exit e{number}" for number in range(1, 24)} <= seen


def test_the_rows_of_every_record_cover_its_bytes_and_each_has_a_grade():
    """With defined types and `while` tests, in every area that a solved network has."""
    seen = set()
    for network in ("vocabulary/wallace.qas", "vocabulary/two-shops.qas"):
        visitor = Visitor(CASES / network)
        visitor.installation.selma.solve()
        visitor.installation.settle()
        atlas = visitor.room.machines.surveyed().atlas
        for block in (block for area in atlas.areas for block in atlas.blocks(area.name)):
            if block.record and type(block.record) not in seen:
                seen.add(type(block.record))
                rows = Rows(atlas, block.record)
                listed = [row for group in range(min(rows.groups, 40)) for row in rows.group(group)]
                covered = {address for row in listed for address in range(row.address, row.address + row.length)}
                assert covered == set(range(block.address, block.address + len(covered)))
                assert rows.groups > 40 or len(covered) >= block.record.block_length - 3
                assert all(isinstance(row.source.grade, Grade) and row.source.citation for row in listed)
                visitor.view.go_to(block)
                assert visitor.faults() == [], block
    assert {LAYOUTS[name] for name in ("DefinitionBlock", "GuardBlock", "OutlineLines", "FreeLink")} <= seen


def test_free_core_splits_and_rejoins():
    visitor = Visitor(view="Free core")

    def free():
        return sorted(block.length for block in visitor.view.chart.free)

    visitor.tell_qas("CREATE 1 exit a", "CREATE 2 exit b", "CREATE 3 exit c", "DESTROY 3", "DESTROY 2")
    whole = free()
    visitor.tell_qas("CREATE 2 exit b")
    got = visitor.view.chart.got
    assert 4 * got == sum(whole) - sum(free()) > 0
    assert f"got {got} words and freed 0" in visitor.words
    visitor.tell_qas("CREATE 3 exit c", "DESTROY 2")
    assert len(free()) > len(whole)
    assert visitor.view.chart.freed == got
    visitor.tell_qas("DESTROY 3")
    assert free() == whole


def test_a_word_of_the_map_says_what_it_is_and_leads_to_its_bytes():
    visitor = Visitor(view="Free core")
    visitor.tell_qas("CREATE 1 exit a", "MOVE 1 16,32")
    pane = visitor.pane
    amber = np.argwhere((pygame.surfarray.array3d(pane.canvas.surface) == theme.AMBER).all(2))
    x, y = amber[amber[:, 1].argmin()] + 2
    visitor.click((pane.rect.x + int(x), pane.rect.y + int(y)))
    assert "16,32: 4 words" in visitor.words
    visitor.press("See its bytes")
    assert "42 20 00 00 00 00 00 00" in visitor.words
