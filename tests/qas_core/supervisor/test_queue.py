"""The supervisor's queue (TR-14 section 2)."""

import itertools
import re
from pathlib import Path

import pytest

from emulator import ebcdic
from qas_core.areas import NETWORK, SUPERVISOR
from qas_core.supervisor import Supervisor, queue
from qas_core.supervisor.commands import COMMANDS
from tests.qas_core.supervisor.operating import SINGLE_SERVER, Operator, answers_in, endings, mean_waiting


def test_commands_wait_in_core_and_are_answered_in_order():
    qas = Operator()
    qas.submit("CREATE 1 exit", "DESTROY 2", "", "LIST")
    assert "DESTROY 2".encode("cp037") in qas.image()
    assert [qas.step() for _ in range(5)] == [
        ["OK"],
        ["ERROR - there is no element 2. LIST shows those that there are.", "FAILED"],
        ["OK"],
        ["IS CREATE 1 exit exit1", "OK"],
        [],
    ]


def test_commands_that_arrive_during_long_work_wait_their_turn():
    qas = Operator(*SINGLE_SERVER)
    qas.submit("RESULTS DIGITS=17")
    assert qas.step() == qas.step() == []
    replies = qas.send("PARAM lambda = 2", "RESULTS DIGITS=17")
    assert answers_in(replies) == pytest.approx([mean_waiting(0.8), mean_waiting(2)])


@pytest.mark.parametrize("steps", [0, 1, 7, 18, 19, 21])
def test_cancel_stops_long_work_and_keeps_edits(steps):
    qas = Operator(*SINGLE_SERVER)
    qas.submit("SOLVE METHOD=1969")
    for _ in range(steps):
        assert qas.step() == []
    replies = qas.send("ASSIGN 4 rate=2", "RESULTS", " cancel ", "RESULTS DIGITS=17")
    assert endings(replies) == ["CANCELLED", "OK", "CANCELLED", "OK", "OK"]
    assert answers_in(replies) == pytest.approx([mean_waiting(0.4)])
    assert not qas.faults()


def test_cancel_leaves_nothing_half_made():
    qas = Operator(*SINGLE_SERVER)
    qas.submit("COMPILE")
    qas.step()
    assert qas.send("CANCEL") == ["CANCELLED", "OK"]
    assert qas.names() == {SUPERVISOR, NETWORK}


def test_progress_is_sent_only_when_the_work_is_slow():
    def reports(seconds_a_step):
        clock = itertools.count(0, seconds_a_step)
        qas = Operator(*SINGLE_SERVER)
        qas.supervisor = Supervisor(qas.memory, timer=lambda: next(clock))
        return [int(reply.split()[1]) for reply in qas.do("COMPILE")]

    slow = reports(0.25)
    assert reports(0.001) == [] and len(slow) >= 4 and slow == sorted(slow)


def test_a_command_that_finds_no_room_fails_in_its_turn(monkeypatch):
    monkeypatch.setattr(queue, "MOST_WAITING", 200)
    qas = Operator()
    replies = qas.send("TITLE a", "TITLE " + "b" * 200, "TITLE " + "c" * 200, "LIST", "CANCEL")
    assert endings(replies) == ["OK", "FAILED", "FAILED", "OK", "OK"]
    assert "no room" in replies[1] and "IS TITLE a" in replies


def test_a_flood_gives_its_segments_back():
    qas = Operator()
    size = len(qas.image())
    replies = qas.send(*[b"\x40" * 1_000_000] * 6)
    assert endings(replies) == ["OK"] * 4 + ["FAILED"] * 2
    assert len(qas.image()) == size and not qas.faults()


def test_no_reply_is_long_or_has_two_lines():
    replies = Operator().send("CREATE 1 exit " + "é-" * 9000, "TITLE a\nb\u2028c", "LIST")
    assert all(len(reply) < 2100 and len(reply.splitlines()) == 1 for reply in replies)
    assert "IS TITLE a b c" in replies


def test_help_and_the_manual_have_every_command():
    qas, manual = Operator(), (Path(__file__).parents[3] / "docs/records.md").read_text(encoding="utf-8")
    table = manual.partition("## Commands")[2].partition("\n## ")[0]
    listed = {
        verb for row in table.splitlines() if row[:1] == "|" for verb in re.findall("`([A-Z]+)", row.split(" | ")[0])
    }
    assert listed == set(COMMANDS) == {line.split()[1] for line in qas.do("HELP")[:-1]}
    assert all(qas.do(f"help {verb.lower()}")[0].startswith(f"TEXT {verb}") for verb in COMMANDS)
    assert all(len(line) <= len("TEXT ") + 80 for verb in ("", *COMMANDS) for line in qas.do(f"HELP {verb}"))


def test_records_are_ebcdic():
    supervisor = Supervisor()
    supervisor.submit(bytes.fromhex("C3D3C5C1D9"))
    assert supervisor.step() == [bytes.fromhex("D6D2")]
    supervisor.submit(b"CLEAR")
    assert ebcdic.decode(supervisor.step()[-1]) == "FAILED"
