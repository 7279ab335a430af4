from pathlib import Path

import pytest

from museum.cli.main import main


@pytest.fixture
def export(capsys, monkeypatch, tmp_path):
    """Exports a network's text or an example's name, in an empty folder. Gives the file, or a refusal's message."""
    monkeypatch.chdir(tmp_path)

    def run(network, out, *flags, status=0):
        if "\n" in network:
            Path("net.qas").write_text(network, encoding="utf-8")
            network = "net.qas"
        found = main(["export", network, out, *flags])
        printed = capsys.readouterr()
        assert found == status, printed.err
        assert bool(printed.out) == (status != 2)
        return printed.err if status == 2 else Path(out)

    return run
