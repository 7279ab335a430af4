"""The study images and the generated pages."""

import hashlib
import os
import re
import subprocess
import sys

import numpy as np
import pytest

from emulator.grades import Source
from emulator.layout import LAYOUTS
from museum.inspector.atlas import Atlas
from museum.inspector.fidelity_page import claims_modules
from museum.inspector.format_page import bit_diagram, declared_layouts
from museum.inspector.rebuild import CHECKOUT, FILES
from museum.inspector.studies import STUDIES
from museum.inspector.transcripts import OutOfDate, refreshed
from qas_core.areas import WORKING_NETWORK
from qas_core.structures.working import Workspace
from tests.qas_core.supervisor.operating import Operator, answers_in, mean_waiting

# Where TR-14 has numbered parts, from its contents pages: the last number in each section.
SECTIONS = {3: 5, 4: 6, 5: 6, 6: 3, 8: 2, 9: 3}
FIGURES = {2: 1, 3: 4, 4: 4, 5: 19, 6: 5, 7: 1}
TABLES = {3: 3, 4: 2, 5: 3, 6: 1, 7: 1, 8: 3, 9: 1}


@pytest.mark.parametrize("name", FILES)
def test_it_is_current(name):
    current = (CHECKOUT / name).read_bytes() == FILES[name]()
    assert current, f"{name} is stale. Run `python -m museum.inspector.rebuild`."


def test_images_has_no_other_image():
    assert {path.stem for path in (CHECKOUT / "images").glob("*.core")} == set(STUDIES)


def test_the_images_do_not_depend_on_the_processor_or_the_linear_algebra():
    """A new process, with other hashes and no vector instructions, whose method auto is a few bits out."""
    script = """
import hashlib
from museum.inspector.rebuild import FILES
from qas_core.solution import iteration

def other_library(*words, real=iteration.long_run_steps):
    estimate = yield from real(*words)
    return estimate._replace(vector=estimate.vector * (1 + 3e-16))

iteration.long_run_steps = other_library
print(hashlib.sha256(b"".join(make() for name, make in FILES.items() if name.endswith(".core"))).hexdigest())
"""
    features = " ".join(np.show_config("dicts")["SIMD Extensions"].get("found", []))
    other = {**os.environ, "PYTHONHASHSEED": "77", "NPY_DISABLE_CPU_FEATURES": features}
    output = subprocess.run([sys.executable, "-c", script], env=other, capture_output=True, text=True, timeout=100)
    here = b"".join(make() for name, make in FILES.items() if name.endswith(".core"))
    assert output.stdout.strip() == hashlib.sha256(here).hexdigest(), output.stderr


@pytest.mark.parametrize("name", ["queued", "placed", "drawn", "absorbing", "trimmed", "solved"])
def test_each_study_of_single_server_is_sound_and_carries_on(name):
    qas = Operator(memory=STUDIES[name].build())
    assert not qas.faults()
    assert answers_in(qas.do("RESULTS DIGITS=17"))[0] == pytest.approx(mean_waiting(0.8), abs=1e-9)


@pytest.mark.parametrize(("name", "states"), [("trimmed", 7), ("figure-5-14", 37)])
def test_the_trimmed_studies_have_the_states_that_they_claim(name, states):
    workspace = Workspace(Atlas(STUDIES[name].build()).areas[WORKING_NETWORK])
    (element,) = (each for each in workspace.elements if each.literal)
    rectangles = workspace.load(element).states
    assert (rectangles.high - rectangles.low + 1).prod(1).sum() == states


def test_the_fragmented_study_has_every_category(qas):
    network = qas("core", "fragmented", "--json").json["areas"][1]
    assert all(category["blocks"] for category in network["free_core"])


def test_the_walk_through_has_the_bytes_that_its_words_explain():
    """Rebuilding copies whatever the commands print, so the hexadecimal floats and outline lines are checked here."""
    shown = " ".join(re.findall(r"```console(.*?)```", (CHECKOUT / "docs/walk-through.md").read_text("utf-8"), re.S))
    explained = ["TITLE".encode("cp037")[:4].hex().upper(), " 03000000 80", "41500000", "00FF0100", "40CCCCCC"]
    assert all(each in shown for each in [*explained, "03060001", "0002FFFF", "41200000", f"{mean_waiting(0.4):.6f}"])


def test_a_transcript_follows_addresses_and_nothing_else():
    page = "Words 000000.\n```console\n$ qas core solved cpu.rate --brief\n000000 00000000\n```\n"
    assert re.fullmatch(r"Words 000000.\n.*\n.*\n5\w{5}  41100000\n```\n", refreshed(page))
    with pytest.raises(OutOfDate, match="no longer prints"):
        refreshed(page.replace("00000000", "rate = 2"))


def test_a_bit_diagram():
    assert bit_diagram(LAYOUTS["IndexingLine"]) == [
        "     0               8               16              24",
        "    +---------------+---------------+-------------------------------+",
        "  0 |      code     |    repeats    |              step             |",
        "    +---------------+---------------+-------------------------------+",
    ]


def test_every_citation_names_a_part_that_tr14_has():
    layouts = [layout for chapter in declared_layouts().values() for layout in chapter]
    modules = [module for package in claims_modules().values() for module in package]
    sources = [source for module in modules for _, source in (*module.CLAIMS, *getattr(module, "DEPARTURES", ()))]
    sources += [each.source for layout in layouts for each in (layout, *layout.fields) if each.source]
    assert all(isinstance(source, Source) and source.citation for source in sources)
    cited = 0
    for citation in {
        source.citation for source in sources if "TR-14" in source.citation and "TR-21" not in source.citation
    }:
        for kind, numbers in re.findall(r"(figure|table|eq|)s?\.? ((?:\d\.\d+(?:, | and | to )?)+)", citation):
            last = {"figure": FIGURES, "table": TABLES, "": SECTIONS}.get(kind)
            for section, number in re.findall(r"(\d)\.(\d+)", numbers) if last else ():
                assert 1 <= int(number) <= last.get(int(section), 0), citation
                cited += 1
    assert cited > 50
