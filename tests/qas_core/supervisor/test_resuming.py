"""An image saved after any command, or between any two steps, resumes in a new process to the same answer."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from qas_core.compilation.compiler import STEP_NAMES
from qas_core.documentation.files import load
from qas_core.supervisor.listing import building_commands
from tests.qas_core.supervisor.operating import EVERY_RECORD, Operator, answers_in, every_record_answers

CASES = Path(__file__).parents[2] / "cases"
RESUME = """
import json, sys
from emulator.image import load_image
from qas_core.audit.faults import check_sound
from qas_core.supervisor import Supervisor
from qas_core.supervisor.session import Session

for path in sys.argv[1:]:
    check_sound(memory := load_image(path))
    steps = []
    replies = Session(Supervisor(memory)).run(lambda progress: steps.append(progress.step))
    print(json.dumps([replies, [step for step in steps if step and step != "solve"]]))
"""


def resume_from_every_step(folder, commands, skipped=0):
    """The answers, which every image must give to the last bit, without doing again what it had done."""
    qas, saved, replies = Operator(*commands[:skipped]), {}, []
    qas.submit(*commands[skipped:], "RESULTS DIGITS=17")
    while qas.supervisor.busy:
        path = folder / f"{len(saved)}.core"
        path.write_bytes(qas.image())
        saved[path] = len(qas.steps)
        replies += qas.step()
    output = subprocess.run([sys.executable, "-c", RESUME, *saved], capture_output=True, text=True, timeout=100)
    assert not output.stderr
    for done, line in zip(saved.values(), output.stdout.splitlines(), strict=True):
        resumed, steps = json.loads(line)
        assert answers_in(resumed) == answers_in(replies)
        assert steps == [step for step in qas.steps[done:] if step != "solve"]
    assert set(qas.steps) == {*STEP_NAMES, "solve"}
    return answers_in(replies)


def test_from_every_command_and_every_step(tmp_path):
    assert resume_from_every_step(tmp_path, EVERY_RECORD) == pytest.approx(every_record_answers(), rel=1e-12)


def test_from_every_step_of_a_loop_in_which_one_event_moves_many_tasks(tmp_path):
    commands = [command for command, _ in building_commands(load(CASES / "answers/thinning.qas").description)]
    values = [each["value"] for each in json.loads((CASES / "answers/thinning.json").read_text())["results"]]
    expected = [value[0] if isinstance(value, list) else value for value in values]
    assert resume_from_every_step(tmp_path, commands, len(commands)) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("method", ["1969", "360"])
def test_from_the_middle_of_an_iteration(method):
    qas = Operator(*EVERY_RECORD, "COMPILE")
    qas.submit(f"SOLVE METHOD={method} TOLERANCE=1e-4", "RESULTS DIGITS=17")
    for _ in range(3):
        qas.step()
    assert "WORKPRB" in qas.names() and not qas.faults()
    resumed = Operator(memory=qas.memory.copy()).send()
    assert answers_in(resumed) == answers_in(qas.send()) == pytest.approx(every_record_answers(), abs=1e-3)
