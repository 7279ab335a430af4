"""RUN: what is seen on the tube, and the bookkeeping of tasks in flight."""

import re

import pytest

from selma9.run.seats import pool_seats, queue_seats
from selma9.run.traffic import Traffic
from tests.selma9.visitor import mean_waiting


def start(visitor, faster=0):
    visitor.patient = False
    visitor.tap("RUN", *["FASTER"] * faster)


def watch(visitor, seconds):
    """All the words that pass. The display is left to draw only some of the frames."""
    seen = set()
    for _ in range(seconds * 4):
        visitor.console.held = True
        visitor.wait(14)
        visitor.console.held = False
        visitor.wait(1)
        seen.update(visitor.words())
        assert not visitor.spoilt_text()
    return seen


def test_the_measured_mean_comes_close_to_the_exact_one(shop):
    start(shop, faster=6)
    watch(shop, 20)
    measured, exact = (float(word.split()[1]) for word in shop.words() if re.fullmatch(r"mean [\d.]+", word))
    assert exact == round(mean_waiting(), 2)
    assert measured == pytest.approx(exact, abs=0.3)


def test_queues_fill_and_servers_block(visitor):
    visitor.open_text(
        "source s\nserver fast rate=5\nqueue q size=2\nserver slow rate=1\nexit e\nconnect s -> fast -> q -> slow -> e"
    )
    start(visitor, faster=2)
    assert {"0 waiting", "2 waiting", "busy", "blocked"} <= watch(visitor, 6)


def test_tasks_move_until_pause(shop):
    def still():
        before = shop.console.frame.lines()
        shop.wait(20)
        return shop.console.frame.lines() == before

    start(shop, faster=3)
    watch(shop, 1)
    assert not still()
    shop.tap("PAUSE")
    shop.wait(3)
    assert still()
    shop.tap("STOP")
    assert not shop.sees("waiting")


def test_a_new_rate_takes_effect_during_the_run(shop):
    start(shop, faster=4)
    shop.tap("server1", *["←"] * 10)
    watch(shop, 3)
    assert shop.sees("5 waiting") and any(word.endswith(" lost") for word in shop.words())


def test_a_jam_ends_the_run_and_again_starts_another(visitor):
    visitor.open_text(
        "queue q size=3 tasks=3\nserver s rate=1\nexit e\nconnect q -> s -> e\nserver t rate=0\nsource w\n"
        "connect w -> t\nconnect t -> q"
    )
    start(visitor, faster=2)
    watch(visitor, 4)
    assert visitor.sees("3 out") and "Nothing can ever move" in visitor.selma.hint
    visitor.tap("AGAIN")
    visitor.wait(2)
    assert "Each dot" in visitor.selma.hint


def test_a_burst_does_not_leave_the_picture_far_behind():
    traffic = Traffic()
    traffic.move([(1, 2)] * 40, crossing=1, counted=True)
    traffic.advance(5)
    assert traffic.shown() == {2: 40} and not traffic.flights


def test_a_task_counts_where_it_is_seen():
    traffic = Traffic()
    traffic.move([(1, 2), (2, 3)], crossing=1, counted=True)
    assert [(flight.leaves, flight.lands) for flight in traffic.flights] == [(0, 1), (1, 2)]
    counts = []
    for _ in range(3):
        traffic.advance(0.75)
        counts.append(dict(traffic.shown()))
    assert counts == [{}, {}, {3: 1}]


def test_the_head_of_a_queue_need_not_wait_for_its_tail_to_land():
    traffic = Traffic()
    traffic.hold(2, 1)
    traffic.move([(1, 2), (2, 3)], crossing=1, counted=True)
    assert [flight.leaves for flight in traffic.flights] == [0, 0]


@pytest.mark.parametrize("count", [1, 2, 6, 7, 9, 45, 255])
def test_every_task_has_a_seat_inside_its_symbol(count):
    queue, pool = queue_seats(count), pool_seats(count)
    assert len(set(queue.places)) == len(set(pool.places)) == count
    assert all(abs(x) + queue.radius <= 40 and abs(y) + queue.radius <= 20 for x, y in queue.places)
    assert all(abs(complex(x + 5, y)) + pool.radius <= 27 for x, y in pool.places)
