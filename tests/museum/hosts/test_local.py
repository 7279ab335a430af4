import threading
import time
from contextlib import closing

import pytest

from emulator import ebcdic
from emulator.clock import SECOND
from museum.hosts.local import InlineHost, ThreadedHost
from qas_core.supervisor import Supervisor
from tests.museum.hosts.talk import ask, eventually


@pytest.fixture(params=[InlineHost, ThreadedHost])
def host(request):
    with closing(request.param(Supervisor())) as host:
        yield host


def test_watchers_see_every_step(host):
    commands = []
    host.watchers.append(lambda supervisor: commands.append(supervisor.command))
    assert "ANSWER expectation 3 = 1.3955" in ask(host, "OPEN single-server", "RESULTS")
    assert len(commands) == host.steps > 3
    assert set(commands) == {"OPEN single-server", "RESULTS"}


def test_a_slowed_qas_takes_one_step_at_a_time_and_cancel_gets_through(host):
    ask(host, "OPEN bank")
    host.pace = 3600 * SECOND
    host.submit(ebcdic.encode("RESULTS"))
    for steps in (2, 3):
        host.run(host.pace)
        eventually(lambda steps=steps: host.run(SECOND) or host.steps >= steps)
        host.run(SECOND)
        assert host.steps == steps
    host.submit(ebcdic.encode("CANCEL"))
    host.pace = 0
    assert ask(host) == ["CANCELLED", "OK"]


def test_pace_puts_emulated_time_between_steps(host):
    host.pace = SECOND
    for _ in range(3):
        host.submit(ebcdic.encode("CLEAR"))
    host.run(SECOND - 1)
    host.wait(0.02)
    assert host.steps == 0
    host.run(1)
    assert eventually(lambda: host.steps) == 1


def test_a_step_under_way_blocks_nobody_and_core_is_not_shown_half_changed():
    in_step, go_on = threading.Event(), threading.Event()
    with closing(ThreadedHost(Supervisor())) as host:
        host.watchers.append(lambda _: (in_step.set(), go_on.wait(60)))
        host.submit(ebcdic.encode("CLEAR"))
        assert in_step.wait(60)
        host.submit(ebcdic.encode("CLEAR"))
        assert host.run(SECOND) == []
        with host.look(wait=0) as supervisor:
            assert supervisor is None
        threading.Timer(0.05, go_on.set).start()
        with host.look(wait=60) as supervisor:
            host.wait(0.02)
            assert supervisor.command == "CLEAR"
            assert host.steps == 1
        assert ask(host) == ["OK", "OK"]


def test_a_fault_on_the_worker_reaches_the_window():
    with closing(ThreadedHost(Supervisor())) as host:
        host.watchers.append(lambda _: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            ask(host, "CLEAR")


def test_qas_begins_no_step_during_a_frame_unless_it_is_waited_for():
    with closing(ThreadedHost(Supervisor())) as host:
        with host.giving_way():
            host.submit(ebcdic.encode("CLEAR"))
            time.sleep(0.05)
            assert host.steps == 0
            assert ask(host) == ["OK"]
        with host.giving_way():
            host.submit(ebcdic.encode("CLEAR"))
        assert eventually(lambda: host.steps == 2)
