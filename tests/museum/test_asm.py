import pytest

from emulator.image import save_image
from emulator.layout import LAYOUTS
from emulator.s360.assembler import assemble
from emulator.s360.assembler.dsects import library
from museum.cli.main import main
from museum.inspector.atlas import Atlas
from museum.workbench.task import SAMPLE, Task
from qas_core.supervisor.session import Session


@pytest.fixture
def asm(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(source, *options):
        (tmp_path / "mine.asm").write_text(source)
        return main(["asm", "mine.asm", *options]), *capsys.readouterr()

    return run


def drawn(*commands):
    session = Session()
    session.send(*commands)
    return session.supervisor.memory


def test_the_sample_prints_the_names_in_a_saved_image_and_leaves_it_alone(tmp_path, capsys):
    image = tmp_path / "shop.core"
    save_image(drawn("CREATE 1 source Door", "CREATE 20 queue очередь size=2", "CREATE 300 exit out"), image)
    before = image.read_bytes()
    assert main(["asm", "names", "--run", "--image", str(image)]) == 0
    printed, summary = capsys.readouterr()
    assert printed.splitlines() == ["  300 out", "   20 очередь", "    1 Door"]
    assert "instructions" in summary
    assert image.read_bytes() == before


def test_a_loaded_routine_leaves_core_sound():
    memory = drawn("CREATE 1 source door")
    Task(memory, SAMPLE.read_text(), print)
    assert Atlas(memory).faults() == []


def test_every_dsect_agrees_with_its_layout():
    members = library(LAYOUTS.values())
    symbols = assemble("\n".join(f" COPY {name}" for name in members), library=members).symbols
    for name, layout in LAYOUTS.items():
        assert symbols[f"{name}_SIZE".upper()] == layout.size
        for field in layout.fields:
            assert symbols[f"{name}_{field.name}".upper()] == field.offset


def test_without_run_it_lists(asm):
    status, listing, _ = asm(" LR 1,2\n BR 14")
    assert (status, listing.splitlines()[1].split()[1:]) == (0, ["1812", "1", "LR", "1,2"])


def test_mistakes_are_refused_by_line(asm):
    assert asm(" LR 1,2\n LX 1,2\n B FAR", "--run")[:2] == (2, "")
    assert [line.split()[0] for line in asm(" LR 1,2\n LX 1,2\n B FAR")[2].splitlines()] == [
        "mine.asm:2:",
        "mine.asm:3:",
    ]


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (" LR 1,2\nAGAIN BR 15", ["--limit", "501"], "mine.asm:3: stopped here at the instruction limit"),
        (" LR 1,2\n DR 2,4", [], "mine.asm:3: fixed point divide exception"),
        (" L 1,=X'00F00000'\n L 1,0(1)", [], "mine.asm:3: segment translation exception"),
        (" LRA 1,0", [], "mine.asm:2: privileged operation exception"),
        (" LRA 1,0", [], "--privileged allows it"),
        (" ED 0(1,15),0(15)", [], "mine.asm:2: operation exception: this processor has no such instruction. ED (edit)"),
        (
            " LR 1,2\n DC H'0'",
            [],
            "mine.asm:3: operation exception: this processor has no such instruction. This line is",
        ),
        (" SVC 9", [], "there is no SVC 9"),
        (" LCR 0,15\n SVC 1", [], "1024 characters at most"),
        (" LA 0,1\n L 1,=X'00F00000'\n SVC 1", [], "cannot print"),
        (" LA 1,5", [], "BR 14 ends it"),
        (" B 1", [], "at 000001, outside the routine: specification exception"),
    ],
)
def test_a_run_that_goes_wrong_says_where_and_shows_the_registers(asm, source, options, words):
    status, _, message = asm(f" USING *,15\n{source}", "--run", *options)
    assert status == 1
    assert words in message
    assert "R15=" in message


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        (" LA R12,5", "write 12, or add the line R12 EQU 12"),
        ("AGAIN B AGIAN", "Did you mean AGAIN?"),
        (" COPY ELEMENT", "Did you mean ELEMENTBLOCK?"),
        (" SAVE (14,12)", "no macros"),
    ],
)
def test_a_newcomers_mistake_gets_advice(asm, source, advice):
    assert advice in asm(source)[2]


def test_registers_shows_what_a_run_left(asm):
    source = " USING *,15\n LA 4,100\nNEXT AR 3,4\n BCT 4,NEXT\n BR 14"
    assert f"R3={5050:08X}" in asm(source, "--run", "--registers")[1]


def test_trace_shows_what_each_instruction_changed(asm):
    status, trace, summary = asm(" LRA 2,X'123'\n LTR 2,2\n BR 14", "--trace", "--privileged")
    assert status == 0
    assert [line.split()[-1] for line in trace.splitlines()] == ["R2=00000123", "CC=2", "14", "0"]
    assert summary.startswith("4 instructions")


def test_control_characters_do_not_reach_the_terminal(asm):
    assert asm(" USING *,15\n LA 0,3\n LA 1,=X'C127C2'\n SVC 1\n BR 14", "--run")[1] == "A.B\n"


@pytest.mark.parametrize("words", [["missing.asm"], ["."], ["names", "--limit", "0"], ["solver", "--run"]])
def test_refusals(words, capsys):
    assert main(["asm", *words]) == 2
    printed, message = capsys.readouterr()
    assert not printed
    assert len(message.splitlines()) == 1
