from itertools import combinations

import pygame
import pytest

from emulator import ebcdic
from emulator.clock import SECOND
from museum.installation import Installation
from museum.machine_room.front_panel import FrontPanel
from museum.window.canvas import Canvas
from museum.window.panel import Place
from museum.window.window import Window
from qas_core.solution.vectors import read_iterate

ENDS = ("1 -> 2", "2 -> 4", "4 -> 3", "3 -> 1")
LOOP = ("CREATE 1 queue line size=2 tasks=2", "CREATE 2 server slow rate=1", "CREATE 3 server fast rate=3")
LOOP += ("CREATE 4 queue back size=2", *(f"CONNECT {n} connect {ends}" for n, ends in enumerate(ENDS, 1)))


class Visit:
    def __init__(self, *commands, size=(1024, 768)):
        self.installation = Installation()
        self.tell_qas(*commands)
        self.installation.host.run(SECOND)
        self.window, self.panel = Window(self.installation, size), FrontPanel(self.installation)
        self.operator = self.panel.operator
        self.window.add_tab("Panel", self.panel, Place.WHOLE)
        self.window.show("Panel")
        self.wait_until(lambda: self.operator.job)

    @property
    def processor(self):
        return self.operator.job.processor

    def tell_qas(self, *commands):
        for command in commands:
            self.installation.host.submit(ebcdic.encode(command))

    def core(self):
        with self.installation.host.look() as qas:
            return dict(qas.memory.frames())

    def press(self, label):
        self.window.press(label)
        self.window.step()

    def wait_until(self, condition):
        for _ in range(200):
            self.window.step(SECOND // 30)
            if condition():
                return self.window.step()
        raise AssertionError("it never happened")

    def shows(self, words):
        return words in " ".join(self.window.texts())


def test_run_solves_a_copy_of_the_drawing_and_leaves_qas_alone():
    visit = Visit(*LOOP)
    before = visit.core()
    visit.press("Run")
    visit.wait_until(lambda: visit.operator.ended)
    assert visit.shows("Done. The 3 probabilities settled")
    # Two tasks circulate between servers of rates 1 and 3, so the states weigh 1, 3 and 9.
    assert sorted(read_iterate(visit.operator.job.areas).vector) == pytest.approx([1 / 13, 3 / 13, 9 / 13], abs=1e-9)
    assert visit.core() == before


def test_step_shows_the_next_line_and_translates_its_addresses():
    visit = Visit()
    visit.press("Step")
    visit.press("Step")
    assert visit.processor.instructions == 2
    assert visit.shows("How many states")
    assert visit.shows("LIMIT is R5")
    assert visit.shows(f"{visit.processor.general[12]:08X}")
    with_the_count = visit.operator.job.areas.memory.translate(visit.processor.general[2])
    assert visit.shows(f"{with_the_count.real:06X} STATEPRB")


def test_a_tapped_line_is_an_address_stop():
    visit = Visit()
    line = [line for line in visit.operator.job.program.lines if line.instruction][5]
    visit.press(f"line {line.number}")
    visit.press("Run")
    visit.wait_until(lambda: not visit.operator.running)
    assert (visit.processor.address, visit.processor.instructions) == (line.address, 5)
    assert visit.shows("At the address stop")
    visit.press("Address stop")
    assert visit.operator.stop_at is None


def test_run_slowly_stop_and_reset():
    visit = Visit()
    visit.press("Run slowly")
    visit.wait_until(lambda: visit.processor.instructions == 2)
    visit.press("Stop")
    visit.window.step(2 * SECOND)
    assert visit.processor.instructions == 2
    visit.press("Reset")
    visit.wait_until(lambda: visit.operator.job)
    assert visit.processor.instructions == 0


def test_the_other_routine_prints_the_names():
    visit = Visit(*LOOP)
    visit.press("Names")
    visit.wait_until(lambda: visit.operator.job)
    visit.press("Run")
    visit.wait_until(lambda: visit.operator.ended)
    assert visit.shows("Printed: 4 back, 3 fast, 2 slow, 1 line")
    assert visit.shows("Reset starts it again")
    assert not visit.shows("Next:")


def test_an_unfinished_drawing_gives_way_to_an_example():
    assert Visit(LOOP[0]).shows("single-server example, since the drawing cannot be solved")


def test_the_lamps_follow_a_solve_by_qas_and_can_carry_on_from_it():
    visit = Visit(*LOOP)
    host = visit.installation.host
    host.pace = 3600 * SECOND
    visit.tell_qas("SOLVE METHOD=360")
    with host.look() as qas:
        while not (iterate := read_iterate(qas.areas)) or iterate.iterations < 20:
            host.run(host.pace)
    visit.wait_until(lambda: visit.operator.following)
    assert visit.processor.instructions == iterate.instructions
    assert visit.shows(f"Iteration {iterate.iterations + 1},")
    visit.press("Run")
    visit.wait_until(lambda: visit.operator.ended)
    assert max(read_iterate(visit.operator.job.areas).vector) == pytest.approx(9 / 13, abs=1e-9)


@pytest.mark.parametrize(("size", "scale"), [((1004, 644), 1), ((1004, 466), 1), ((1893, 913), 1.35)])
def test_no_words_overlap_or_leave_the_panel(size, scale):
    visit = Visit()
    for instructions in (0, 30, 500):
        visit.processor.run(instructions)
        canvas = Canvas(pygame.Surface(size), scale)
        visit.panel.draw(canvas)
        assert len(canvas.lettered) > 70
        assert all(canvas.surface.get_rect().contains(each.rect) for each in canvas.lettered)
        assert [(a.text, b.text) for a, b in combinations(canvas.lettered, 2) if a.rect.colliderect(b.rect)] == []
