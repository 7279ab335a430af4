import argparse
import io
import random
import socket
from contextlib import closing, suppress

import pytest

from emulator.dataphone.tcp import LONGEST_COMMAND, Address, parse_address
from museum.cli import host as host_command
from museum.cli.main import main
from museum.hosts.remote import RemoteHost
from qas_core.errors import Refusal
from tests.museum.hosts.talk import ask, eventually

ANSWER = "ANSWER expectation 3 = 1.3955"


def still_answers(switchboard):
    with closing(RemoteHost.calling(switchboard.address)) as caller:
        return ANSWER in ask(caller, "OPEN single-server", "RESULTS")


def test_each_caller_has_a_qas_of_its_own_and_they_share_the_folder(start_host, tmp_path):
    address = start_host().address
    with closing(RemoteHost.calling(address)) as first, closing(RemoteHost.calling(address)) as second:
        assert ask(first, "CREATE 1 queue line size=2", "SAVE shop")[-1] == "OK"
        assert ask(second, "LIST") == ["OK"]
        assert "IS CREATE 1 queue line size=2" in ask(second, "OPEN shop")
        assert ask(first, "SAVE ../outside")[-1] == "FAILED"
    assert [path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.qas")] == ["files/shop.qas"]


def test_a_full_host_says_so_and_a_vanished_caller_frees_its_line(start_host):
    switchboard = start_host(callers=1)
    first = RemoteHost.calling(switchboard.address)
    with pytest.raises(Refusal, match="every line is busy"):
        RemoteHost.calling(switchboard.address)
    first.submit(b"\xc8\xc5\xd3\xd7")
    first.wait(0)
    first.close()

    def answers_again():
        with suppress(Refusal):
            return still_answers(switchboard)

    assert eventually(answers_again)


def test_the_host_outlives_garbage_and_long_records(start_host):
    switchboard = start_host()
    with socket.create_connection(switchboard.address) as stranger:
        stranger.sendall(random.Random(0).randbytes(3000))
        with suppress(ConnectionResetError):
            assert stranger.recv(100) == b""
    with closing(RemoteHost.calling(switchboard.address)) as caller:
        caller.submit(random.Random(1).randbytes(300))
        assert ask(caller)[-1] == "FAILED"
        assert ask(caller, "TITLE " + "x" * LONGEST_COMMAND) == ["ERROR - a record may have at most 65,536 bytes"]
        assert caller.lost
    assert still_answers(switchboard)


@pytest.mark.parametrize("dialled", [False, True])
def test_the_teletype_prints_each_reply(dialled, start_host, monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stdin", io.StringIO("help\n\nOPEN single-server\nresults\nnonsense\nquit\nLIST\n"))
    assert main(["tty", *(["--dial", str(start_host().address)] if dialled else [])]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("TEXT")
    assert ANSWER in lines
    assert lines[-1] == "FAILED"


def test_the_teletype_refuses_a_long_line_whole_and_goes_on(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"TITLE kept\nLIST{' ' * 3 * LONGEST_COMMAND}CLEAR\nLIST"))
    assert main(["tty"]) == 0
    first, error, *rest = capsys.readouterr().out.splitlines()
    assert "at most 65,536" in error
    assert [first, *rest] == ["OK", "FAILED", "IS TITLE kept", "OK"]


def test_nobody_answering_and_a_port_in_use_each_get_one_line(start_host, capsys):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        assert main(["tty", "--dial", f"127.0.0.1:{silent.getsockname()[1]}"]) == 2
    assert main(["host", "--port", str(start_host().address.port)]) == 2
    no_answer, in_use = capsys.readouterr().err.splitlines()
    assert "Is `qas host` running" in no_answer
    assert "cannot listen" in in_use


def test_the_host_listens_on_loopback_unless_told():
    parser = argparse.ArgumentParser()
    host_command.add_arguments(parser)
    assert parser.parse_args([]).listen == "127.0.0.1"


def test_addresses():
    assert parse_address("localhost") == Address("localhost", 1969)
    assert parse_address("[::1]:70") == Address("::1", 70)
    for text in ("", ":70", "localhost:", "localhost:x", "localhost:65536"):
        with pytest.raises(ValueError, match="HOST:PORT"):
            parse_address(text)
