"""SELMA's side of a slow, noisy or broken line."""

from qas_core.supervisor.session import Session
from tests.selma9.visitor import Visitor, mean_waiting, to_five_digits


def lose_the_host(visitor):
    """The line drops, and the QAS that answers next will know nothing."""
    visitor.settle()
    with visitor.installation.host.look() as supervisor:
        Session(supervisor).send("CLEAR")
    visitor.installation.hang_up()


def test_selma_runs_ahead_of_a_slow_line():
    visitor = Visitor(no_delay=False)
    visitor.patient = False
    visitor.draw_a_queue()
    assert len(visitor.statements("CONNECT")) == 3 and not visitor.network_at_the_360().connections
    visitor.settle()
    assert visitor.both_ends_agree()


def test_noise_and_a_hang_up_in_the_middle_of_a_drag_lose_and_repeat_nothing():
    def session(troubled):
        visitor = Visitor(no_delay=not troubled, seed=4)
        visitor.installation.phone.noise, visitor.patient = 0.003 * troubled, False
        visitor.draw_a_queue()
        visitor.drag("exit1", (820, 500), lift=False)
        if troubled:
            visitor.installation.hang_up()
        visitor.console.pen_up()
        visitor.tap("server1", "DELETE", "UNDO")
        assert visitor.sees("The line is down") == troubled
        visitor.installation.dial()
        visitor.settle()
        return visitor

    clean, noisy = session(False), session(True)
    assert noisy.installation.phone.monitor.troubles
    assert noisy.commands_sent() == clean.commands_sent()
    assert noisy.network_at_the_360() == clean.network_at_the_360() and noisy.both_ends_agree()


def test_edits_made_after_one_that_qas_refuses_are_kept(shop):
    shop.installation.phone.no_delay = shop.patient = False
    shop.tap("queue1")
    shop.type("999\r")
    shop.tap("server1")
    shop.type("2\r")
    shop.patient = True
    shop.settle()
    assert "255" in shop.selma.notice and shop.both_ends_agree()
    assert shop.solved("expectation queue1") == to_five_digits(mean_waiting(service=2))


def test_a_new_host_is_sent_the_drawing_and_the_question_that_was_waiting(shop):
    lose_the_host(shop)
    shop.patient = False
    shop.tap("server1", "RATE", "2", "ENTER", "SOLVE")
    shop.installation.phone.restart()
    shop.settle()
    assert shop.both_ends_agree()
    assert shop.selma.answers["expectation queue1"] == to_five_digits(mean_waiting(service=2))


def test_a_save_that_died_with_its_host_is_not_called_saved(visitor):
    visitor.tap("QUEUE", "HERE", "SAVE", "NEW NAME…", "x")
    lose_the_host(visitor)
    visitor.patient = False
    visitor.tap("ENTER")
    visitor.installation.phone.restart()
    visitor.settle()
    assert "may not have been saved" in visitor.selma.notice and visitor.selma.unsaved
