import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.areas import Areas
from emulator.fields import RingHead, RingLink, Word
from emulator.grades import modern_aid
from emulator.layout import LAYOUTS, Record
from emulator.memory import CoreError, Memory
from qas_core.structures.rings import Ring


@pytest.fixture(scope="module")
def layouts():
    """Declared for this module alone, so that they stay out of the generated format docs."""

    class Bead(Record):
        source = modern_aid("a test")
        number = Word("a label")
        ring = RingLink("the next bead")

    class Necklaces(Record):
        source = Bead.source
        left = RingHead("some beads", "Bead")
        right = RingHead("the others", "Bead")

    yield Bead, Necklaces
    del LAYOUTS["Bead"], LAYOUTS["Necklaces"]


def two_rings(layouts):
    bead, necklaces = layouts
    area = Areas(Memory()).acquire("TEST", necklaces)
    owner = area.new(necklaces)
    return area, owner, [Ring(owner, necklaces.left, bead), Ring(owner, necklaces.right, bead)]


@given(st.lists(st.tuples(st.sampled_from("iabxc"), st.integers(0, 1), st.integers(0, 99)), max_size=40))
def test_rings_behave_like_lists(layouts, operations):
    area, owner, rings = two_rings(layouts)
    lists = [[], []]
    for label, (operation, side, pick) in enumerate(operations):
        ring, model = rings[side], lists[side]
        place = pick % len(model) if model else None
        if operation == "c":
            ring.concatenate(rings[1 - side])
            model += lists[1 - side]
            lists[1 - side].clear()
        elif operation == "x" and model:
            member = list(ring)[place]
            ring.extract(member)
            area.destroy(member)
            del model[place]
        else:
            member = area.new(layouts[0])
            member.number = label
            if operation == "a":
                ring.append(member)
                model.append(label)
            elif operation == "b" and model:
                ring.insert(member, behind=list(ring)[place])
                model.insert(place + 1, label)
            else:
                ring.insert(member)
                model.insert(0, label)
        assert [[member.number for member in each] for each in rings] == lists
    area.destroy(owner)
    assert area.used() == owner.size


def test_a_ring_that_misses_its_head_is_an_error_and_no_hang(layouts):
    area, _, (ring, _) = two_rings(layouts)
    for _ in range(9):
        ring.append(area.new(layouts[0]))
    members = list(ring)
    members[-1].ring = members[3].address + 4
    with pytest.raises(CoreError, match="broken"):
        len(ring)
