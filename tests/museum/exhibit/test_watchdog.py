import sys
import threading

import pytest

from museum.exhibit.watchdog import Watchdog
from tests.museum.hosts.talk import eventually

# It misbehaves the first time, and from then on beats for ever, noting each beat.
PROGRAM = """
import pathlib, sys, time
marker = pathlib.Path(sys.argv[1])
if not marker.exists():
    marker.touch()
    {fault}
with marker.open("a") as notes:
    print("start", file=notes, flush=True)
    while True:
        print(flush=True)
        print("beat", file=notes, flush=True)
        time.sleep(0.05)
"""


@pytest.mark.parametrize(
    ("fault", "logged"),
    [("1 / 0", "ZeroDivisionError"), ("sys.exit(0)", "status 0"), ("time.sleep(600)", "no sign of life")],
)
def test_a_crash_or_a_hang_is_logged_and_a_healthy_run_is_left_alone(fault, logged, tmp_path, capfd):
    marker, log = tmp_path / "marker", tmp_path / "log"
    watchdog = Watchdog([sys.executable, "-S", "-c", PROGRAM.format(fault=fault), str(marker)], log, silence=1.5)
    watching = threading.Thread(target=watchdog.run)
    watching.start()
    try:
        eventually(lambda: marker.exists() and marker.read_text().count("beat") > (40 if "sleep" in fault else 0))
    finally:
        watchdog.stop()
        watching.join()
    assert marker.read_text().count("start") == 1
    assert logged in log.read_text()
    assert capfd.readouterr() == ("", "")
