import threading

import pytest

from emulator.dataphone.tcp import Address
from museum.hosts.switchboard import Switchboard


@pytest.fixture
def start_host(tmp_path):
    """Starts hosts on loopback, with their files in tmp_path/files."""
    started = []
    (tmp_path / "files").mkdir()

    def start(port=0, **options):
        switchboard = Switchboard(Address("127.0.0.1", port), tmp_path / "files", **options)
        threading.Thread(target=switchboard.serve_forever, args=[0.02], daemon=True).start()
        started.append(switchboard)
        return switchboard

    yield start
    for switchboard in started:
        switchboard.shutdown()
        switchboard.server_close()
