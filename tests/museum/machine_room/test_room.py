import random
import threading
import time

import pytest

from emulator.areas import Areas
from emulator.clock import SECOND
from emulator.dataphone.tcp import Address
from emulator.image import save_image
from museum.hosts.switchboard import Switchboard
from museum.inspector.studies import STUDIES
from museum.machine_room.snapshots import Snapshot
from museum.machine_room.worker import Worker
from qas_core.errors import Refusal
from tests.museum.machine_room.visiting import CASES, VIEWS, Visitor

COMPILED_VIEWS = ("Compiler", "Matrix", "Iteration")


def wander(visitor, chance, presses):
    for view in VIEWS:
        visitor.press(view)
        for _ in range(presses):
            yield view
            if keys := visitor.keys[len(VIEWS) + 1 :]:
                visitor.press(chance.choice(keys))


@pytest.mark.parametrize("solved", [False, True])
def test_looking_changes_nothing(solved):
    visitor = Visitor("single-server")
    installation = visitor.installation
    if solved:
        installation.selma.solve()
        installation.settle()

    def machines():
        return visitor.core(), installation.host.steps, installation.console.core.words[:], installation.selma.revision

    before = machines()
    for view in wander(visitor, random.Random(1), 8):
        if view == "Display file":
            visitor.click(visitor.window.scene.tube.rect.center)
    visitor.press("Compiler", "First" if "First" in visitor.keys else "Compiler", "See its bytes", "Iteration")
    visitor.wait(SECOND)
    assert machines() == before


@pytest.mark.parametrize(
    ("network", "size", "place"),
    [
        ("answers/three-way-branch.qas", (1024, 768), ()),
        ("vocabulary/wallace.qas", (1280, 800), ("Hide tube",)),
        ("answers/one-station-loop.qas", (1920, 1080), ()),
    ],
)
def test_every_view_is_legible_and_fit_for_a_finger(network, size, place):
    visitor = Visitor(CASES / network, size)
    visitor.press(*place)
    for view in wander(visitor, random.Random(2), 3):
        if view != "Front panel":
            assert visitor.faults() == [], view


def test_the_room_stands_beside_the_tube_or_in_its_place():
    visitor = Visitor()

    def tube_shows_after(label):
        visitor.press(label)
        visitor.window.texts()
        return visitor.window.scene.tube is not None

    labels = ("Matrix", "Hide tube", "Show tube", "Front panel", "Records")
    assert [tube_shows_after(label) for label in labels] == [True, False, True, False, True]


@pytest.mark.parametrize(
    ("commands", "reason"), [((), "no elements"), (("CREATE 1 queue line size=2",), "line.in")], ids=["empty", "open"]
)
def test_a_drawing_that_cannot_be_compiled_says_why_and_offers_an_example(commands, reason):
    visitor = Visitor()
    visitor.tell_qas(*commands)
    before = visitor.core()
    for view in COMPILED_VIEWS:
        visitor.press(view)
        assert reason in visitor.words
        assert visitor.faults() == []
    visitor.press("One server")
    assert "An example: One server" in visitor.texts
    assert len(visitor.view.iterate.vector) == 7
    visitor.press("Put it away")
    assert reason in visitor.words
    assert visitor.core() == before


def test_an_example_gives_way_to_a_new_drawing():
    visitor = Visitor(view="Matrix")
    visitor.press("A random branch")
    visitor.installation.open("single-server")
    visitor.installation.settle()
    visitor.wait()
    assert "Put it away" not in visitor.keys
    assert visitor.view.runs.size == 7


def test_a_reset_leaves_nothing_of_the_last_visitor():
    visitor = Visitor("single-server", view="Display file")
    visitor.press("Step", "Hide tube")
    visitor.installation.reset()
    visitor.wait()
    assert "Hide tube" in visitor.keys
    assert visitor.texts.count("empty ring") == 4
    assert (visitor.window.marks, visitor.window.on_tube) == ([], None)


def test_a_distant_360_is_said_to_be_distant(tmp_path):
    switchboard = Switchboard(Address("127.0.0.1", 0), tmp_path)
    threading.Thread(target=switchboard.serve_forever, args=[0.02], daemon=True).start()
    visitor = Visitor(dial=Address(*switchboard.server_address[:2]))
    try:
        for view in ("Records", "Free core", *COMPILED_VIEWS):
            visitor.press(view)
            assert "The 360 is somewhere else." in visitor.texts
        visitor.press("One server", "Records")
        assert "queue line" in visitor.keys
        visitor.press("Put it away")
        assert "The 360 is somewhere else." in visitor.texts
        visitor.press("Display file")
        assert "Step" in visitor.keys
    finally:
        visitor.installation.close()
        switchboard.shutdown()
        switchboard.server_close()


def test_a_saved_image_is_shown_in_every_view(tmp_path):
    save_image(STUDIES["absorbing"].build(), tmp_path / "part-way.core")
    visitor = Visitor()
    visitor.window.open(str(tmp_path / "part-way.core"))
    assert "A saved image: part-way.core" in visitor.texts
    visitor.press("Areas")
    assert "WORKNET" in visitor.keys
    visitor.press("Matrix")
    assert visitor.view.runs.size == 7
    (tmp_path / "cut.core").write_bytes((tmp_path / "part-way.core").read_bytes()[:200])
    with pytest.raises(Refusal):
        visitor.room.open_image(str(tmp_path / "cut.core"))


def test_with_qas_on_a_thread_the_room_sees_the_same_core():
    visitor = Visitor("single-server", view="Matrix", threaded=True)
    try:
        visitor.installation.selma.solve()
        visitor.installation.settle()
        deadline = time.monotonic() + 30
        while "Next run" not in visitor.keys and time.monotonic() < deadline:
            time.sleep(0.005)
        assert visitor.view.runs.size == 7
        with visitor.installation.host.look(5) as qas:
            assert visitor.room.machines.watch.latest.pages == Snapshot(Areas(qas.memory)).pages
    finally:
        visitor.installation.close()


def brief():
    yield
    return "the answer"


def test_a_worker_gives_up_work_that_is_no_longer_wanted():
    def endless():
        while True:
            yield

    worker, deadline = Worker(threaded=True), time.monotonic() + 30
    worker.want("first", endless)
    while worker.result is None and time.monotonic() < deadline:
        worker.want("second", brief)
        time.sleep(0.001)
    assert (worker.result, worker.busy) == ("the answer", False)


def test_a_fault_in_the_room_s_own_work_is_told_and_not_raised():
    def faulty():
        yield 1 / 0

    worker = Worker(threaded=False)
    worker.want("key", faulty)
    assert worker.result is None
    assert "ZeroDivisionError" in worker.trouble


def test_a_result_from_a_thread_arrives_only_when_it_is_asked_for():
    """Or it could change between the laying out of a view and its drawing."""
    worker = Worker(threaded=True)
    worker.want("key", brief)
    for thread in threading.enumerate():
        if thread.name == "machine room":
            thread.join(30)
    assert worker.result is None
    worker.want("key", brief)
    assert worker.result == "the answer"
