"""Everything that the exhibit says, from the built-in files or a curator's folder."""

import shutil
from pathlib import Path
from typing import NamedTuple

from museum.exhibit.captions import Captions
from museum.exhibit.gallery import Story, read_gallery
from museum.exhibit.stanzas import choose_from
from museum.exhibit.tours import Tour, read_tour
from qas_core.errors import Refusal

BUILT_IN = Path(__file__).parent / "english"
CAPTIONS = "captions.txt"
GALLERY = "gallery.txt"
TOURS = "*.tour"


class Content(NamedTuple):
    captions: Captions
    gallery_file: Path
    stories: tuple[Story, ...]
    tours: tuple[Tour, ...]

    def tour(self, name: str) -> Tour:
        tours = {tour.name: tour for tour in self.tours}
        if name not in tours:
            raise Refusal(f"there is no tour called {name}. {choose_from(name, tours)}")
        return tours[name]


def read_content(folder: Path | None = None) -> Content:
    """The captions, the gallery and the set of tours each come from `folder` if it has them."""
    folder = folder or BUILT_IN
    if not folder.is_dir():
        raise Refusal("is not a folder. `qas examples --copy-content FOLDER` makes one to start from", file=str(folder))
    captions, gallery = (folder / name if (folder / name).exists() else BUILT_IN / name for name in (CAPTIONS, GALLERY))
    tours = sorted(folder.glob(TOURS)) or sorted(BUILT_IN.glob(TOURS))
    return Content(
        Captions(BUILT_IN / CAPTIONS, captions), gallery, read_gallery(gallery), tuple(map(read_tour, tours))
    )


def copy_content(folder: Path) -> None:
    """Give a curator the built-in files to edit."""
    try:
        if folder.exists() and any(folder.iterdir()):
            raise Refusal("already has files in it. Name a new or empty folder", file=str(folder))
        folder.mkdir(parents=True, exist_ok=True)
        for file in BUILT_IN.iterdir():
            shutil.copyfile(file, folder / file.name)
    except OSError as error:
        raise Refusal(f"cannot be written: {error.strerror}", file=str(folder)) from None
