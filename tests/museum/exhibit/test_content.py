import re

import pytest

from museum.cli.main import main
from museum.exhibit.content import BUILT_IN, GALLERY, read_content
from museum.exhibit.figures import false_claims, rounds_to
from museum.exhibit.stanzas import StanzaFile
from qas_core.documentation.files import example_names
from qas_core.errors import Refusal

STORY = """[single-server]
name: Ein Laden
teaser: Warten
story: Es kommen [0,8 = lambda]
    Kunden.
question: Wie lang?
right: [1,40 = expectation(line)]
wrong: Lang
answer: Kurz.
"""


def mistakes(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    with pytest.raises(Refusal) as refusal:
        read_content(folder)
    assert refusal.value.file == str(folder / name)
    return {problem.line: problem.message for problem in refusal.value.problems}


@pytest.mark.parametrize("story", read_content().stories, ids=lambda story: story.network.stem)
def test_every_claim_in_the_gallery_is_true(story):
    assert story.claims
    assert false_claims(story) == []


def test_no_figure_in_the_gallery_escapes_the_check():
    for stanza in StanzaFile(BUILT_IN / GALLERY).stanzas:
        for line in stanza.lines:
            if line.key != "check":
                assert not re.search(r"\d", re.sub(r"\[.*?\]|1969|1 in", "", line.text)), line


def test_a_false_claim_is_named_by_line(tmp_path, capsys):
    checks = "check: wait(line) > 2\ncheck: wait(line; lambda=0.9) > 2\ncheck: wait(lien) = 1\n"
    (tmp_path / GALLERY).write_text(STORY.replace("1,40", "1,39") + checks)
    assert main(["examples", "--check", "--content", str(tmp_path)]) == 2
    assert re.findall(r"gallery.txt:(\d+):", capsys.readouterr().err) == ["7", "10", "12"]


def test_a_figure_is_right_to_its_last_digit():
    assert rounds_to(0.0663, "6.6%")
    assert not rounds_to(0.0663, "6.60%")
    assert rounds_to(15.07, "15")


def test_a_translation_replaces_only_what_it_has(tmp_path):
    (tmp_path / GALLERY).write_text(STORY, encoding="utf-16")
    (tmp_path / "captions.txt").write_bytes(b"\xef\xbb\xbf[tours]\r\nplace: {step} von {steps}\r\n")
    content = read_content(tmp_path)
    assert content.stories[0].story == "Es kommen 0,8 Kunden."
    assert false_claims(content.stories[0]) == []
    assert content.captions("tours", "place", step=1, steps=2) == "1 von 2"
    assert content.captions("tours", "pause") == "Pause"
    assert content.tours == read_content().tours


def test_mistakes_in_the_gallery(tmp_path):
    found = mistakes(
        tmp_path, GALLERY, STORY.replace("single-server", "bnak").replace("answer", "anser") + "oops\nname: [x]"
    )
    assert sorted(found) == [1, 9, 10, 11]
    assert "Did you mean 'answer'" in found[9]


def test_mistakes_in_captions(tmp_path):
    found = mistakes(tmp_path, "captions.txt", "[tours]\nplace: {stepp}\npaws: Halt\nplay:\n[toors]\n")
    assert sorted(found) == [2, 3, 4, 5]
    assert "Did you mean 'step'" in found[2]


def test_mistakes_in_a_tour(tmp_path):
    found = mistakes(tmp_path, "a.tour", "[tour]\ntitle: A\nsummary: B\n[step]\ntapp: X\nwait: soon\nopen: bnk\n")
    assert sorted(found) == [4, 5, 6, 7]
    assert "Did you mean 'bank'" in found[7]


def test_examples_are_listed_printed_and_copied(tmp_path, capsys):
    assert main(["examples"]) == 0
    listed = {line.split()[0] for line in capsys.readouterr().out.splitlines() if line}
    assert listed >= set(example_names())
    assert main(["examples", "bank"]) == 0
    assert capsys.readouterr().out.startswith("title One line or two")
    assert main(["examples", "--copy-content", str(tmp_path)]) == 0
    assert read_content(tmp_path).gallery_file == tmp_path / GALLERY
    assert main(["examples", "--copy-content", str(tmp_path)]) == main(["examples", "bnak"]) == 2
