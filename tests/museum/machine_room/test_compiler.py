import numpy as np
import pygame

from museum.machine_room.compiler.picture import CUT
from tests.museum.machine_room.visiting import CASES, Visitor


def cells(mask):
    return {tuple(cell) for cell in np.argwhere(mask).tolist()}


def picture(visitor):
    return pygame.surfarray.array3d(visitor.pane.canvas.surface)


def test_forbidden_states_are_shown_and_then_cut_away():
    """A task never waits while the server is idle."""
    every = {(waiting, server) for waiting in range(6) for server in range(3)}
    forbidden = {(waiting, 0) for waiting in range(1, 6)}
    visitor = Visitor("single-server", view="Compiler")
    visitor.press("Next connection", "Next connection")
    assert {"Across: line", "Up: cpu"} <= set(visitor.keys)
    assert cells(visitor.view.plane.kept) == every
    visitor.press("Next step")
    plane = visitor.view.plane
    assert (cells(plane.kept), cells(plane.cut)) == (every - forbidden, forbidden)
    (transfer,) = (event for event in plane.events if event.kind == "spontaneous event")
    assert (cells(transfer.cells), transfer.across, transfer.up) == (forbidden, -1, 1)
    assert (picture(visitor) == CUT).all(2).sum() > 5000
    visitor.press("Next step")
    assert cells(visitor.view.plane.kept) == every - forbidden
    assert not (picture(visitor) == CUT).all(2).any()


def test_the_figures_of_the_report_appear_for_its_random_branch():
    visitor = Visitor(view="Compiler")
    visitor.press("A random branch")
    assert "162 states" in visitor.words
    visitor.press("Next step")
    assert "157 states" in visitor.words
    visitor.press("Next step", "Next step")
    assert "37 states" in visitor.words
    assert "120 states cut" in visitor.words


def test_going_back_gives_the_same_pictures_as_going_forwards():
    visitor = Visitor("single-server", view="Compiler")
    steps, pictures = [visitor.view.plane.stage.step], []
    while "Next step" in visitor.keys:
        pictures.append(picture(visitor))
        visitor.press("Next step")
        steps.append(visitor.view.plane.stage.step)
    assert steps == ["collect", "absorb", "consolidate", "trim"] * 4 + ["reach", "outline"]
    for expected in reversed(pictures):
        visitor.press("Step back")
        assert np.array_equal(picture(visitor), expected)


def test_the_axes_can_be_chosen_and_an_event_picked_out():
    visitor = Visitor("single-server", view="Compiler")
    visitor.press("Last")
    states = {(0, 0), *((waiting, 1) for waiting in range(6))}
    assert cells(visitor.view.plane.kept) == states
    visitor.press("Up: cpu", "Across: line", "Up: arrive")
    assert {"Across: cpu", "Up: line"} <= set(visitor.keys)
    assert cells(visitor.view.plane.kept.T) == states
    told = set()
    for _ in visitor.view.plane.events:
        visitor.press("Next event")
        told |= set(visitor.texts)
    assert {"At rate 0.8: line +1", "At rate 1: line -1", "At rate 0.8: cpu +1", "At rate 1: cpu -1"} <= told


def test_a_step_leads_to_its_bytes_and_back():
    visitor = Visitor("single-server", view="Compiler")
    visitor.press("Next connection", "Next connection", "See its bytes")
    assert visitor.view.block.area == "WORKNET"
    assert "Last change: collect" in visitor.texts
    assert "1 × 0..5 × 0..2" in visitor.keys
    visitor.press("Put it away")
    assert "Connection 3 of 4: line → cpu" in visitor.texts


def test_the_elements_being_joined_are_marked_on_the_tube():
    visitor = Visitor("single-server", view="Compiler")
    visitor.press("Next connection", "Next connection")
    selma = visitor.installation.selma
    middle = np.mean([mark[:2] for mark in visitor.window.marks], 0)
    assert np.allclose(middle, np.mean([selma.locate("line"), selma.locate("cpu")], 0))


def test_a_network_that_the_compiler_refuses_is_shown_as_far_as_it_got():
    visitor = Visitor(CASES / "refusals" / "endless.qas", view="Compiler")
    visitor.press("Last")
    assert "The compiler can go no further" in visitor.words
    assert "for ever" in visitor.words


def test_a_sub_network_is_opened_out_and_marked_as_one_symbol(tmp_path):
    shop = "type shop\n queue line size=2\n server till rate=2\n connect line -> till\n"
    ports = " port in = line.in\n port out = till.out\nend\n"
    (tmp_path / "shop.qas").write_text(shop + ports + "arrival door rate=1\nshop a\nexit z\nconnect door -> a -> z\n")
    visitor = Visitor(tmp_path / "shop.qas", view="Compiler")
    assert {"Across: a.line", "Up: a.till"} <= set(visitor.keys)
    assert np.allclose(np.mean([mark[:2] for mark in visitor.window.marks], 0), visitor.installation.selma.locate("a"))
    visitor.press("Last")
    assert "4 states" in visitor.words
