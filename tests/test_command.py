import subprocess
import sys
from pathlib import Path

import pytest

from museum.cli.main import main


@pytest.mark.parametrize(("word", "advice"), [("slove", "Did you mean 'solve'?"), ("shop.qas", "put `solve` first")])
def test_a_word_that_is_no_command(word, advice, capsys):
    assert main([word]) == 2
    assert advice in capsys.readouterr().err


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_gets_one_line():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "museum", "solve", "single-server"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, cwd=Path(__file__).parents[1])
    assert (done.returncode, done.stderr) == (2, "qas: the output: no space left on device\n")
