import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from emulator.clock import SECOND
from emulator.dataphone.tcp import parse_address
from museum.installation import FRAME, Installation
from qas_core.errors import Refusal
from qas_core.supervisor.session import Session
from tests.museum.hosts.talk import eventually

# M/M/1/6 at a load of 0.8: the mean number waiting.
MEAN_QUEUE = sum(max(n - 1, 0) * 0.8**n for n in range(7)) / sum(0.8**n for n in range(7))
PLACING = ["ARRIVAL", (200, 700), "QUEUE", (430, 700), "SERVER", (660, 700), "EXIT", (880, 700)]
JOINING = ["arrival1.out", "queue1", "queue1.out", "server1", "server1.out", "exit1"]


def tap(installation, *targets):
    """Taps without waiting for the line, as a person does."""
    for target in targets:
        installation.console.pen_down(*(installation.selma.locate(target) if isinstance(target, str) else target))
        installation.console.pen_up()
        installation.advance(8 * FRAME)


def ready(*arguments, **options):
    installation = Installation(*arguments, **options)
    installation.settle()
    return installation


def mean_queue(installation, name="queue1"):
    tap(installation, "SOLVE")
    installation.settle()
    return installation.selma.answers[f"expectation {name}"]


def network_in_core(installation):
    with installation.host.look(wait=60) as supervisor:
        return Session(supervisor).send("LIST")


@pytest.mark.parametrize("threaded", [False, True])
def test_a_drawing_gets_its_answer(threaded):
    with closing(ready(threaded=threaded)) as installation:
        tap(installation, *PLACING, *JOINING)
        assert mean_queue(installation) == pytest.approx(MEAN_QUEUE, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_noise_and_a_hang_up_in_mid_edit_leave_both_ends_with_the_same_network(seed):
    clean = ready()
    tap(clean, *PLACING, *JOINING)
    clean.settle()

    noisy = ready(seed=seed)
    noisy.phone.no_delay, noisy.phone.noise = False, 0.002
    tap(noisy, *PLACING[:5])
    noisy.hang_up()
    tap(noisy, *PLACING[5:], *JOINING[:3])
    assert len(noisy.selma.names) == 4 and noisy.phone.console_end.backlog > 0
    noisy.dial()
    tap(noisy, *JOINING[3:])
    noisy.settle()

    def commands(installation):
        return [entry.text for entry in installation.phone.monitor.entries if entry.direction == ">"]

    assert noisy.phone.monitor.troubles > 0
    assert commands(noisy) == commands(clean)
    assert network_in_core(noisy) == network_in_core(clean) == [f"IS {line}" for line in noisy.selma.listing()]


def test_the_same_input_gives_the_same_run():
    def run():
        installation = Installation(no_delay=False)
        installation.phone.noise = 0.0005
        installation.open("single-server")
        installation.selma.solve()
        installation.settle()
        with installation.host.look() as supervisor:
            return list(installation.phone.monitor.entries), bytes(supervisor.memory.core)

    assert run() == run()


@contextmanager
def qas_host(folder, port=0):
    command = [sys.executable, "-m", "museum", "host", "--port", str(port), "--folder", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield parse_address(process.stdout.readline().split()[4])
        finally:
            process.kill()


def test_the_drawing_outlives_its_host(tmp_path):
    with qas_host(tmp_path) as address:
        installation = ready(dial=address)
        tap(installation, *PLACING)
        installation.settle()
    with closing(installation):
        eventually(lambda: installation.advance(SECOND // 4) or not installation.phone.connected)
        tap(installation, *JOINING)
        with qas_host(tmp_path, address.port):
            eventually(lambda: installation.advance(SECOND // 4) or installation.phone.connected)
            assert mean_queue(installation) == pytest.approx(MEAN_QUEUE, abs=1e-4)


def test_a_clean_sheet_with_the_host_down_waits_for_it(tmp_path):
    with qas_host(tmp_path) as address:
        installation = ready(dial=address)
    with closing(installation):
        installation.reset()
        installation.settle()
        tap(installation, *PLACING, *JOINING)
        assert not installation.phone.connected
        with qas_host(tmp_path, address.port):
            eventually(lambda: installation.advance(SECOND // 4) or installation.phone.connected)
            assert mean_queue(installation) == pytest.approx(MEAN_QUEUE, abs=1e-4)


def test_opening_a_path_an_example_and_neither(tmp_path):
    (tmp_path / "single-server.qas").write_text("queue mine size=1\n")
    installation = ready(tmp_path)
    installation.open(tmp_path / "single-server.qas")
    installation.settle()
    assert list(installation.selma.names.values()) == ["mine"]
    installation.open("single-server")
    installation.settle()
    assert mean_queue(installation, "line") == pytest.approx(MEAN_QUEUE, abs=1e-4)
    for name, reason in ((tmp_path, "folder"), ("single-sever", "single-server"), ("-", "standard input")):
        with pytest.raises(Refusal, match=reason):
            installation.open(name)


@pytest.mark.parametrize("ending", [Installation.close, lambda crashed: crashed.advance(SECOND)])
def test_unsaved_work_is_offered_at_the_next_start(ending, tmp_path):
    first = ready(recovery=tmp_path)
    tap(first, *PLACING, *JOINING)
    ending(first)
    (tmp_path / "damaged.json").write_text("[")

    ignored = ready(recovery=tmp_path)
    ignored.close()
    second = ready(recovery=tmp_path)
    second.restore()
    second.settle()
    assert second.selma.listing() == first.selma.listing()
    assert second.selma.unsaved and not second.recovered
    assert mean_queue(second) == pytest.approx(MEAN_QUEUE, abs=1e-4)
    second.close()

    third = ready(recovery=tmp_path)
    third.discard_recovered()
    assert not third.recovered
    assert [path.name for path in tmp_path.iterdir()] == ["damaged.json"]


def test_a_reset_or_another_file_puts_unsaved_work_on_offer():
    installation = ready()
    tap(installation, *PLACING[:2])
    installation.open("bank")
    installation.settle()
    installation.reset()
    installation.settle()
    assert installation.selma.names == {}
    installation.restore()
    assert list(installation.selma.names.values()) == ["arrival1"]
    assert not installation.recovered


def test_work_that_new_displaces_is_kept_once_however_often_it_comes_back(tmp_path):
    installation = ready(recovery=tmp_path)
    tap(installation, *PLACING[:2])
    for button, offered in (("NEW", 1), ("UNDO", 0), ("NEW", 1)):
        installation.advance(SECOND)
        tap(installation, button)
        installation.advance(SECOND)
        assert len(installation.recovered) == offered
    installation.close()
    assert [work.summary for work in ready(recovery=tmp_path).recovered] == ["arrival1"]


def test_work_that_cannot_be_read_is_refused_and_left_on_disk(tmp_path):
    (tmp_path / "later.json").write_text('{"snapshot": "SELMA DRAWING 99", "path": "", "summary": "later"}')
    installation = ready(recovery=tmp_path)
    with pytest.raises(Refusal, match="cannot be read"):
        installation.restore()
    installation.close()
    assert [work.summary for work in ready(recovery=tmp_path).recovered] == ["later"]


def test_two_consoles_with_the_same_drawing_never_write_over_each_other(tmp_path):
    first = ready(recovery=tmp_path)
    tap(first, *PLACING[:2])
    first.advance(SECOND)
    second = ready(recovery=tmp_path)
    second.restore()
    second.settle()
    tap(first, *PLACING[2:4])
    first.close()
    second.close()
    assert {work.summary for work in ready(recovery=tmp_path).recovered} == {"arrival1", "arrival1, queue1"}


def test_a_disk_that_cannot_be_written_is_noticed_and_stops_nothing(tmp_path):
    (tmp_path / "file").touch()
    installation = ready(recovery=tmp_path / "file" / "unsaved")
    assert not installation.work_at_risk
    tap(installation, *PLACING, *JOINING)
    assert installation.work_at_risk
    assert mean_queue(installation) == pytest.approx(MEAN_QUEUE, abs=1e-4)


def test_a_kiosk_keeps_nothing(tmp_path):
    installation = ready(recovery=tmp_path, kiosk=True)
    tap(installation, *PLACING)
    installation.reset()
    installation.close()
    assert not installation.recovered
    assert list(Path(tmp_path).iterdir()) == []
