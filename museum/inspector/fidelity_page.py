"""docs/fidelity.md: every graded claim, from each package's `claims` module and from the record declarations."""

import importlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from emulator import grades
from emulator.grades import Grade, Source
from museum.inspector.format_page import GENERATED, declared_layouts, link, table_row

_PACKAGES = {
    "emulator": "The 360/67 and the line",
    "qas_core": "QAS",
    "console339": "The DEC 339",
    "selma9": "SELMA",
    "museum": "The gallery",
}
_INTRODUCTION = """\
# Fidelity: what is history, and what is our guess

{generated}

No code of QAS or SELMA was to hand, so every line here is new. The main source is TR-14: K. B. Irani and V. L. Wallace,
*A System for the Solution of Simple Stochastic Networks*, CONCOMP Technical Report 14, University of Michigan, 1969.
TR-21 is V. L. Wallace, *On the Representation of Markovian Systems by Network Models*, CONCOMP Technical Report 21,
1969. Only extracts of it were to hand, and only the opening pages of the other CONCOMP reports.

TR-14 is a proposal, written in 1967 before the program. By its preface, the QAS that was finished in early 1969 kept to
its principles, but did not use the solution technique of sections 6 and 7 directly. So what TR-14 documents is the
design, and the program may have differed. Our copy is scanned text, without the figures or the opening of section 3: a
figure that is called lost here is missing from that copy. A citation such as TR-14 3.4 is of a section.

| Grade | Meaning | Claims | Record fields |
|---|---|---|---|"""
_DEPARTURES = "The grade is that of what is done here. The source says what the report has instead."


def claims_modules() -> dict[str, list[ModuleType]]:
    """Every module called `claims`, under the heading of its package."""
    root = Path(grades.__file__).parent.parent
    return {
        heading: [
            importlib.import_module(".".join(path.relative_to(root).with_suffix("").parts))
            for path in sorted((root / package).rglob("claims.py"), key=lambda path: (len(path.parts), path.parts))
        ]
        for package, heading in _PACKAGES.items()
    }


def fidelity_page() -> str:
    modules = claims_modules()
    lines = [_INTRODUCTION.format(generated=GENERATED), *_grade_rows(modules)]
    for title, name, column in (("Claims", "CLAIMS", "Claim"), ("Departures from the reports", "DEPARTURES", "Here")):
        lines += ["", f"## {title}", *(["", _DEPARTURES] if name == "DEPARTURES" else [])]
        for heading, members in modules.items():
            if claims := [claim for module in members for claim in _claims(module, name)]:
                lines += ["", f"### {heading}", "", f"| {column} | Grade | Source |", "|---|---|---|"]
                lines += [table_row(text, source.grade.value, source.citation) for text, source in claims]
    lines += ["", "## Open historical questions", ""]
    for members in modules.values():
        lines += [f"- {question}" for module in members for question in getattr(module, "OPEN_QUESTIONS", ())]
    lines += ["", "## Records in core", "", "[Record formats](formats.md) grades each field.", ""]
    lines += ["| Record | Grade | Source |", "|---|---|---|"]
    for layouts in declared_layouts().values():
        lines += [
            table_row(link(layout.__name__, "formats.md"), layout.source.grade.value, layout.source.citation)
            for layout in layouts
        ]
    return "\n".join(lines) + "\n"


def _claims(module: ModuleType, name: str) -> tuple[tuple[str, Source], ...]:
    return getattr(module, name, ())


def _grade_rows(modules: dict[str, list[ModuleType]]) -> Iterator[str]:
    claims = Counter(
        source.grade for members in modules.values() for module in members for _, source in _claims(module, "CLAIMS")
    )
    fields = Counter(
        (field.source or layout.source).grade
        for layouts in declared_layouts().values()
        for layout in layouts
        for field in layout.fields
        if field.name != "spare"
    )
    for grade in Grade:
        meaning = getattr(grades, grade.name.lower()).__doc__
        yield table_row(grade.value, meaning, str(claims[grade]), str(fields[grade]))
