"""The examples in the docs, run page by page in an empty folder.

A `qas` or `text` block whose first line is `# NAME.EXT` is saved as that file. In a `console` block, each `$ qas` line
is run, and the lines after it must be found in its output in order. `python` blocks are executed.
"""

import argparse
import importlib
import io
import re
import shlex
import sys
from pathlib import Path

import pytest

from museum.cli.main import COMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def run(command, capsys, monkeypatch):
    words, typed, saved_as = shlex.split(command, comments=True), "", None
    if words[0] == "printf":
        typed, words = words[1].replace("\\n", "\n"), words[3:]
    if ">" in words:
        words, saved_as = words[:-2], words[-1]
    assert words[0] == "qas", command
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed.encode())))
    status = main(words[1:])
    out, err = capsys.readouterr()
    if saved_as:
        Path(saved_as).write_text(out, encoding="utf-8")
    return status, [" ".join(line.split()) for line in (out + err).splitlines()]


def replay(transcript, capsys, monkeypatch):
    for step in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        command, *expected = step.splitlines()
        expected = [" ".join(line.split()) for line in expected if line.strip() not in ("", "...")]
        status, output = run(command, capsys, monkeypatch)
        assert expected or status == 0, f"`{command}` failed: {output}"
        remaining = iter(output)
        for line in expected:
            assert any(line in found for found in remaining), f"`{command}` does not print `{line}`: {output[:40]}"


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|python)", page.read_text("utf-8"))],
    ids=lambda page: page.stem,
)
def test_its_examples_do_what_a_page_says(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, body in BLOCK.findall(page.read_text("utf-8")):
        if language in ("qas", "text", "asm") and (name := re.match(r"[#*/;] ([\w-]+\.\w+)\n", body)):
            Path(name[1]).write_text(body, encoding="utf-8")
        elif language == "console":
            replay(body, capsys, monkeypatch)
        elif language == "python":
            exec(body, names)
            capsys.readouterr()


@each_page
def test_a_pages_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", page.read_text("utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text("utf-8")] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_has_help_with_an_example_and_its_flags_are_listed(name, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    assert f"qas {name}" in capsys.readouterr().out.partition("example:")[2]
    parser = argparse.ArgumentParser(add_help=False)
    importlib.import_module(f"museum.cli.{name}").add_arguments(parser)
    rows = [row for row in (ROOT / "docs/commands.md").read_text("utf-8").splitlines() if row.startswith("|")]
    own = " ".join(row for row in rows if re.search(rf"`qas {name}\b|[|,] {name}[, ]", row))
    assert [flag for flag in re.findall(r"--[\w-]+", parser.format_usage()) if flag not in own] == []
