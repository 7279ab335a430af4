import math

import pytest

from emulator.clock import SECOND
from tests.museum.machine_room.visiting import Visitor


@pytest.fixture
def visitor():
    return Visitor("single-server", view="Display file")


def test_a_line_on_the_tube_leads_to_its_instruction_and_lights_up(visitor):
    selma = visitor.installation.selma
    x, y = selma.locate("line")
    visitor.touch_tube("line")
    view = visitor.view
    step = view.frame.steps[view.index]
    assert "DRAW" in step.text
    assert step.text in visitor.texts
    assert list(step.words) == visitor.installation.console.core.read(step.address, len(step.words))
    assert math.dist((step.x, step.y), (x, y)) < 80
    assert set(step.lines) <= set(visitor.window.marks)
    assert "line" in view.frame.path(view.index)[1]
    assert selma.selected is None


def test_a_call_lights_all_that_it_draws(visitor):
    visitor.touch_tube("line")
    one_line = set(visitor.view.frame.lines_of(visitor.view.index))
    visitor.press("To the caller")
    assert visitor.view.frame.steps[visitor.view.index].text.startswith("PJMP")
    assert one_line < set(visitor.window.marks[:-4]) <= set(visitor.installation.console.frame.lines())


def test_stepping_moves_the_beam_as_the_instructions_say(visitor):
    view, checked = visitor.view, 0
    for _ in range(14):
        before = view.frame.steps[view.index]
        visitor.press("Step")
        after = view.frame.steps[view.index]
        verb, *numbers = after.text.split()
        if verb in ("DRAW", "MOVE"):
            x, y = before.x + int(numbers[0]), before.y + int(numbers[1])
            assert {f"x ({x})", f"y ({y})", f"{x:05o}"} <= set(visitor.texts)
            checked += 1
    assert checked
    visitor.press("Step back")
    assert view.index == 13


def test_step_over_passes_a_whole_subroutine(visitor):
    view = visitor.view
    while not view.frame.steps[view.index].text.startswith("PJMP"):
        visitor.press("Step")
    call = view.frame.steps[view.index]
    visitor.press("Step over")
    assert view.frame.steps[view.index].address == call.address + 2


def test_the_frame_under_study_stays_while_the_tube_moves_on(visitor):
    visitor.press("Step")
    frame = visitor.view.frame
    visitor.installation.selma.solve()
    visitor.installation.settle()
    visitor.wait(2 * SECOND, SECOND)
    assert visitor.view.frame is frame
    visitor.press("Start again")
    assert len(visitor.view.frame.steps) > len(frame.steps)


def test_the_pen_is_given_back_on_leaving(visitor):
    visitor.touch_tube("line")
    visitor.window.show("Console")
    visitor.room.frame(0)
    assert (visitor.window.marks, visitor.window.on_tube) == ([], None)
