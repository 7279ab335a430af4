"""`qas core`, as a student would use it."""

import io
import random
import re
import sys
from pathlib import Path

import pytest

from emulator.image import decode_image, encode_image
from museum.inspector import printing, views
from museum.inspector.atlas import Atlas
from museum.inspector.decoding import decode
from museum.inspector.selection import Choice
from qas_core.audit.blocks import Kind
from tests.museum.inspector.keeping import KEPT
from tests.qas_core.supervisor.operating import Operator, mean_waiting

COMPILING, ITERATING, SOLVED = (KEPT / f"version-1-{stage}.core" for stage in ("compiling", "iterating", "solved"))


def records(outcome):
    return [block["record"] for block in outcome.json["blocks"]]


def field(record, name):
    return next(each for each in record["fields"] if each["name"] == name)


def test_the_map_has_areas_segments_pages_and_free_core(qas):
    found = qas("core", SOLVED, "--json").json
    assert found["elements"] == ["door", "приём", "done", "elsewhere"]
    assert {"SUPERVSR", "NETWORK", "MATRIX", "STATEMAP", "STATEPRB", "RESULTS"} < {
        each["name"] for each in found["areas"]
    }
    for area in found["areas"]:
        assert sum(area["bytes"].values()) == 4096 * sum(segment["pages"] for segment in area["segments"])
        assert len(area["free_core"]) == 8 and sum(each["bytes"] for each in area["free_core"]) == area["bytes"]["free"]
    assert "Commands in the queue: SOLVE METHOD=360 TOLERANCE=1e-3; SOLVE; RESULTS" in qas("core", COMPILING).out


def test_an_element_is_decoded_with_hex_value_meaning_and_grade(qas):
    element, size, *others = records(qas("core", "solved", "LINE", "--json"))
    assert (element["summary"], field(element, "number")["hex"]) == ("queue line", "0003")
    assert field(element, "type_number")["source"] == {"grade": "documented", "citation": "TR-14 4.4"}
    assert [each["summary"] for each in field(element, "ports")["members"]] == ["line.in", "line.out"]
    assert (field(size, "value")["hex"], field(size, "value")["value"]) == ("4150000000000000", 5)
    assert {"overflow arrive -> line, lost", "connect line -> cpu"} < {each["summary"] for each in others}
    assert re.search(r"4150000000000000 +value +5 +reconstructed \[\d\] +the value", qas("core", "solved", "line").out)


def test_an_address_names_its_field_and_pointers_are_followed(qas):
    (port,) = records(qas("core", "solved", "cpu.out", "--json"))
    inside = f"{field(port, 'element')['address'] + 2:x}"
    assert "is in PortBlock.element" in qas("core", "solved", inside).out
    assert len(records(qas("core", "solved", f"X'{inside}'", "--json"))) == 1
    followed = records(qas("core", "solved", "cpu.in", "--follow", 1, "--json"))
    assert [each["summary"] for each in followed] == ["cpu.in", "cpu.out", "server cpu", "cpu.in"]


def test_a_name_wins_over_an_address(qas):
    Path("a.core").write_bytes(Operator("CREATE 1 exit add", "CREATE 2 exit network").image())
    assert "exit add" in qas("core", "a.core", "add", "--brief").out
    assert "ExtentTable" in qas("core", "a.core", "0xADD").out
    assert qas("core", "a.core", "network").out.startswith("ElementBlock")
    assert qas("core", "a.core", "NETWORK").out.startswith("SymbolTable")


def test_definitions_tests_and_the_compilers_records_have_names(qas):
    assert "| server clerk rate=speed" in qas("core", COMPILING, "desk").out
    assert "while приём < 3" in qas("core", COMPILING, "GuardBlock", "--brief").out
    assert "type unfinished" in qas("core", COMPILING, "StatementBlock", "--brief").out
    assert "приём.hall" in qas("core", COMPILING, "StateVariable", "--brief").out
    assert "door.rate" in qas("core", SOLVED, "VALUES", "--brief").out


def test_the_limit_is_said(qas):
    assert "and 11 more blocks" in qas("core", "queued", "CommandBlock", "--limit", 2).out


def test_a_dump(qas):
    (name,) = (each for each in records(qas("core", "drawn", "TextBlock", "--json")) if each["tail_text"] == "arrive")
    line = qas("core", "drawn", f"{name['tail_address']:X}", "--length", 6).out
    assert line.split() == [f"{name['tail_address']:06X}", "81999989", "A585", "*arrive*"]
    assert "LINES SAME AS ABOVE" in qas("core", "drawn", "NETWORK", "--dump").out
    spans = qas("core", SOLVED, "--dump", "--json").json["spans"]
    assert all(bytes.fromhex(span["hex"]) in SOLVED.read_bytes() for span in spans) and len(spans) > 5


def test_a_translation_agrees_with_the_file(qas):
    found, image = qas("core", SOLVED, "door.rate", "--translate", "--json").json, SOLVED.read_bytes()
    count = int.from_bytes(image[12:16])
    frames = [int.from_bytes(image[at : at + 2]) for at in range(16, 16 + 2 * count, 2)]

    def at(real, length):
        return int.from_bytes(image[16 + 2 * count + 4096 * frames.index(real >> 12) + real % 4096 :][:length])

    address = found["virtual"]
    page_entry = at((at(0x100 + 4 * (address >> 20), 4) & 0xFFFFFF) + 2 * (address >> 12 & 0xFF), 2)
    assert found["real"] == page_entry >> 4 << 12 | address % 4096 and at(found["real"], 2) == 0x4120
    assert f"is real address {found['real']:06X}" in qas("core", SOLVED, "door.rate", "--translate").out


def test_check_accounts_for_every_byte(qas):
    outcome = qas("core", ITERATING, "--check", "--json")
    assert outcome.status == 0 and outcome.json["sound"] and not outcome.json["bytes"]["leaked"]
    assert sum(outcome.json["bytes"].values()) == outcome.json["total"] == len(ITERATING.read_bytes()) // 4096 * 4096


@pytest.mark.parametrize(
    ("name", "value", "kind"),
    [
        ("name", "00000000", "leak"),
        ("ring", "00000100", "broken ring"),
        ("place", "00EEEEEC", "wild pointer"),
        ("name", "", "overlap"),
    ],
)
def test_a_fault_exits_1_and_solve_refuses_it(qas, name, value, kind):
    line, cpu = (records(qas("core", "drawn", element, "--json"))[0] for element in ("line", "cpu"))
    patch = f"{field(line, name)['address']:X}={value or field(cpu, name)['hex']}"
    outcome = qas("core", "drawn", "--check", "--patch", patch, "--save-image", "bad.core")
    assert outcome.status == 1 and f"\n{kind} at " in outcome.out
    assert qas("core", "bad.core", "NETWORK").status == qas("core", "bad.core").status == 0
    status, out, err = qas("solve", "bad.core")
    assert (status, out) == (2, "") and err.startswith(f"bad.core: core is damaged: {kind}")


def test_a_patched_rate_changes_the_answer_and_not_the_original(qas):
    qas("core", "solved", "--save-image", "a.core")
    before = Path("a.core").read_bytes()
    qas("core", "a.core", "--patch", "cpu.rate=4140", "--save-image", "b.core")
    assert qas("solve", "b.core", "--json").json["results"][0]["value"] == pytest.approx(mean_waiting(0.2))
    assert Path("a.core").read_bytes() == before


def test_an_image_saved_between_commands_is_solved_to_the_end(qas):
    qas("core", "placed", "--save-image", "a.core")
    found = qas("solve", "a.core", "--set", "cpu.rate=2", "--json").json["results"][0]
    assert (found["of"], found["value"]) == ("line", pytest.approx(mean_waiting(0.4)))


def test_an_image_from_standard_input(qas, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SOLVED.read_bytes())))
    assert qas("core", "-", "--check").status == 0


def test_text_from_core_cannot_command_the_terminal(qas):
    operator = Operator()
    operator.submit("TITLE \x1b[2J")
    Path("a.core").write_bytes(operator.image())
    for words in ([], ["SUPERVSR"], ["SUPERVSR", "--brief"], ["--dump"]):
        assert "[2J" in (out := qas("core", "a.core", *words).out) and "\x1b" not in out


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("nothing.core", "no such file"),
        ("solved.core", "qas core solved --save-image"),
        (".", "cannot read"),
        ("cut.core", "cut short"),
        ("solved lin", "Did you mean 'line'?"),
        ("solved cpu.rte", "Did you mean 'cpu.rate'?"),
        ("drawn MATRIX", "no MATRIX area"),
        ("drawn EventBlock", "no block"),
        ("solved F00000", "no page"),
        ("solved F00000 --translate", "translation exception"),
        ("solved 1000000", "too long"),
        ("solved --translate", "say where"),
        ("solved line --check", "whole image"),
        ("solved --patch line=4", "cannot read the patch"),
        ("solved --patch F00000=00", "cannot patch"),
        ("solved --patch 114=FF", "page tables"),
        ("solved --save-image mine.qas", "replace a network"),
        ("--check", "say which image"),
    ],
)
def test_a_mistake_gets_one_line(qas, words, said):
    Path("cut.core").write_bytes(SOLVED.read_bytes()[:9999])
    status, out, err = qas("core", *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1) and said in err


@pytest.mark.parametrize("path", [COMPILING, ITERATING, SOLVED], ids=lambda path: path.stem)
def test_every_record_says_what_it_is_and_looking_changes_nothing(path):
    atlas = Atlas(decode_image(path.read_bytes()))
    for block in (each for area in atlas.areas for each in atlas.blocks(area.name) if each.kind is Kind.RECORD):
        decoded = decode(atlas, block.record)
        assert decoded.meaning and all(each.meaning and each.source.citation for each in decoded.fields)
        assert sum(each.bits for each in decoded.fields) == 8 * block.record.size
        assert atlas.locate(block.end - 1).block == block
    assert not atlas.faults() and encode_image(atlas.memory) == path.read_bytes()


def test_damaged_records_can_still_be_looked_at():
    chance, image = random.Random(2), COMPILING.read_bytes()
    atlas = Atlas(decode_image(image))
    blocks = [each for area in atlas.areas for each in atlas.blocks(area.name) if each.kind is Kind.RECORD]
    for block in chance.sample(blocks, 25):
        memory = decode_image(image)
        memory.write(block.address + 4 * chance.randrange(block.length // 4), chance.randbytes(4))
        atlas = Atlas(memory)
        assert list(printing.print_map(views.map_view(atlas)))
        assert list(printing.print_records(views.records_view(atlas, Choice("address", block.address), 1, 10)))
