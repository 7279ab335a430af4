"""Rebuild the study images, and the pages made from the declarations: `python -m museum.inspector.rebuild`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from emulator.atomic import write_atomically
from emulator.image import encode_image
from museum.inspector.fidelity_page import fidelity_page
from museum.inspector.format_page import format_page
from museum.inspector.studies import STUDIES
from museum.inspector.transcripts import OutOfDate, refreshed

CHECKOUT = Path(__file__).parents[2]


def _study(name: str) -> bytes:
    return encode_image(STUDIES[name].build())


def _transcripts(name: str) -> bytes:
    return refreshed((CHECKOUT / name).read_text(encoding="utf-8")).encode()


FILES: dict[str, Callable[[], bytes]] = {
    **{f"images/{name}.core": partial(_study, name) for name in STUDIES},
    "docs/formats.md": lambda: format_page().encode(),
    "docs/fidelity.md": lambda: fidelity_page().encode(),
    **{name: partial(_transcripts, name) for name in ("docs/images.md", "docs/walk-through.md")},
}


def rebuild() -> None:
    if not (CHECKOUT / "pyproject.toml").exists():
        raise SystemExit("This rebuilds files in a checkout. `qas core` opens the study images anywhere.")
    for name, make in FILES.items():
        path = CHECKOUT / name
        try:
            data = make()
        except OutOfDate as error:
            raise SystemExit(f"{name}: {error}") from None
        if not path.exists() or path.read_bytes() != data:
            write_atomically(path, data)
            print(f"rebuilt {name}")


if __name__ == "__main__":
    rebuild()
