"""Makes the README's moving picture and the docs' screenshots from the real exhibit, with no display.

python -m museum.exhibit.pictures images
"""

import sys
from pathlib import Path

from PIL import Image

from emulator.clock import SECOND
from museum.exhibit.guide import Guide
from museum.exhibit.rehearsal import perform, stage
from museum.exhibit.tours import Tour
from museum.installation import FRAME
from museum.window.window import Window

FILM_SIZE = (1024, 640)
# The film plays the pen's work at twice its speed, and holds each step's outcome for a moment.
_FRAMES_A_PICTURE = 12
_PICTURE_MILLISECONDS = 100
_HELD_MILLISECONDS = 700
_LAST_MILLISECONDS = 2000
_FILMED_ACTIONS = {"tap", "drag"}
_PALETTE_SAMPLES = 6
_COLOURS = 128

Shot = tuple[Image.Image, int]


def film(guide: Guide, tour: Tour) -> list[Shot]:
    """The steps in which the pen works, less the pauses for reading. Each picture comes with its milliseconds."""
    window, shots, held = guide.window, list[Shot](), -1
    for count, player in enumerate(perform(guide, tour)):
        if not _FILMED_ACTIONS & {action.verb for action in tour.steps[player.step].actions}:
            continue
        if player.reading and held != player.step:
            held = player.step
            shots.append((_still(window), _HELD_MILLISECONDS))
        elif player.acting and count % _FRAMES_A_PICTURE == 0:
            shots.append((_picture(window), _PICTURE_MILLISECONDS))
    # The last picture comes first, for the readers that show only one.
    return [(shots[-1][0], _LAST_MILLISECONDS), *shots[:-1]]


def save_film(shots: list[Shot], path: Path) -> None:
    """One palette and no dithering, so that what stays still is stored only once."""
    pictures, durations = zip(*shots, strict=True)
    samples, (width, height) = pictures[:: max(1, len(pictures) // _PALETTE_SAMPLES)], pictures[0].size
    sheet = Image.new("RGB", (width, height * len(samples)))
    for row, sample in enumerate(samples):
        sheet.paste(sample, (0, row * height))
    palette = sheet.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    first.save(path, save_all=True, append_images=rest, duration=list(durations), loop=0, optimize=True)


def screenshots(folder: Path) -> None:
    guide = stage()
    guide.installation.open("single-server")
    guide.installation.settle()
    guide.installation.selma.solve()
    _still(guide.window).save(folder / "console.png", optimize=True)

    story = guide.content.stories[2]
    guide.tell(story)
    guide.show("gallery")
    guide.installation.advance(SECOND)
    guide.make_guess(story.guesses[0])
    _still(guide.window).save(folder / "gallery.png", optimize=True)

    next(
        player
        for player in perform(guide, guide.content.tour("matrix"), from_step=2)
        if player.reading and not player.hurrying
    )
    _still(guide.window).save(folder / "tour-matrix.png", optimize=True)


def _still(window: Window) -> Image.Image:
    """Wait for the line, and for the afterglow of earlier pictures to fade."""
    window.installation.settle()
    window.draw()
    window.advance(90 * FRAME)
    return _picture(window)


def _picture(window: Window) -> Image.Image:
    window.draw()
    return Image.frombytes("RGB", window.surface.get_size(), window.surface.get_buffer().raw, "raw", "BGRX")


if __name__ == "__main__":
    destination = Path(sys.argv[1] if len(sys.argv) > 1 else "images")
    destination.mkdir(parents=True, exist_ok=True)
    screenshots(destination)
    film_set = stage(size=FILM_SIZE)
    save_film(film(film_set, film_set.content.tours[0]), destination / "tour.gif")
