"""Rebuild the study images and the generated pages of a checkout: `python -m museum.inspector.rebuild`."""

from pathlib import Path

from emulator.image import save_image
from museum.inspector.fidelity_page import fidelity_page
from museum.inspector.format_page import format_page
from museum.inspector.studies import STUDIES

CHECKOUT = Path(__file__).parents[2]
PAGES = {"docs/formats.md": format_page, "docs/fidelity.md": fidelity_page}


def rebuild(root: Path) -> None:
    for folder in ("docs", "images"):
        (root / folder).mkdir(exist_ok=True)
    for name, study in STUDIES.items():
        save_image(study.build(), root / "images" / f"{name}.core")
    for name, page in PAGES.items():
        (root / name).write_text(page(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if not (CHECKOUT / "pyproject.toml").exists():
        raise SystemExit(
            "This rebuilds files in a checkout of the project. `qas core` opens the study images anywhere."
        )
    rebuild(CHECKOUT)
