"""Makes the README's moving picture and the docs' screenshots from the real exhibit, with no display.

python -m museum.exhibit.pictures images
"""

import sys
from pathlib import Path

import pygame
from PIL import Image

from emulator.clock import SECOND
from museum.exhibit.guide import Guide
from museum.exhibit.rehearsal import perform, rehearse, stage
from museum.installation import FRAME
from museum.window.window import Window

FILM_SIZE = (960, 600)
_FILMED_STEPS = (1, 2, 3, 4, 6, 8)
_FRAMES_A_PICTURE = 16
_PICTURE_MILLISECONDS = 110
_LAST_PICTURE_MILLISECONDS = 2000
_COLOURS = 96


def film(guide: Guide) -> list[Image.Image]:
    """The part of the first tour that draws, solves and runs, less the pauses for reading."""
    window, pictures = guide.window, []
    last_moved, pen = 0, None
    for count, player in enumerate(perform(guide, guide.content.tours[0])):
        if player.step > _FILMED_STEPS[-1]:
            break
        if window.shown_pen != pen or guide.installation.busy:
            last_moved, pen = count, window.shown_pen
        lively = (count - last_moved) * FRAME < 2 * SECOND or player.step == _FILMED_STEPS[-1]
        if player.step in _FILMED_STEPS and lively and count % _FRAMES_A_PICTURE == 0:
            pictures.append(_picture(window).resize(FILM_SIZE, Image.Resampling.LANCZOS))
    return pictures


def save_film(pictures: list[Image.Image], path: Path) -> None:
    """One palette and no dithering, so that what stays still is stored only once."""
    samples = pictures[:: max(1, len(pictures) // 4)]
    sheet = Image.new("RGB", (FILM_SIZE[0], FILM_SIZE[1] * len(samples)))
    for row, sample in enumerate(samples):
        sheet.paste(sample, (0, row * FILM_SIZE[1]))
    palette = sheet.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    durations = [_PICTURE_MILLISECONDS] * len(rest) + [_LAST_PICTURE_MILLISECONDS]
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)


def screenshots(folder: Path) -> None:
    guide = stage()
    guide.installation.open("single-server")
    guide.installation.selma.solve()
    _still(guide, folder / "console.png")

    story = guide.content.stories[1]
    guide.tell(story)
    guide.show("gallery")
    guide.installation.advance(SECOND)
    guide.make_guess(story.guesses[0])
    _still(guide, folder / "gallery.png")

    for tour in guide.content.tours[1:]:
        rehearse(guide, tour._replace(steps=tour.steps[:-2]))
        _still(guide, folder / f"tour-{tour.name}.png")


def _still(guide: Guide, path: Path) -> None:
    """Wait for the afterglow of earlier pictures to fade."""
    guide.installation.settle()
    for _ in range(10):
        guide.window.step(SECOND // 2)
    _picture(guide.window).save(path, optimize=True)


def _picture(window: Window) -> Image.Image:
    window.draw()
    return Image.frombytes("RGB", window.surface.get_size(), pygame.image.tobytes(window.surface, "RGB"))


if __name__ == "__main__":
    destination = Path(sys.argv[1] if len(sys.argv) > 1 else "images")
    destination.mkdir(parents=True, exist_ok=True)
    screenshots(destination)
    save_film(film(stage()), destination / "tour.gif")
