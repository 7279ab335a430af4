from emulator.dataphone.plain_words import Interpreter
from qas_core.supervisor.commands import COMMANDS
from qas_core.supervisor.session import Session


def test_the_monitor_has_words_for_every_command_and_for_what_qas_replies():
    asked = ["OPEN breakdown", "TYPES", "FILES", "HELP", "RUN 5", "OPEN deadlock", "RESULTS ALL"]
    records = [*(command.example for command in COMMANDS.values()), *Session().send(*asked), "LINE 7", "LINE 7 CLEAR"]
    interpreter = Interpreter()
    unknown = interpreter.explain("xyzzy")
    assert [record for record in records if interpreter.explain(record) == unknown] == []
