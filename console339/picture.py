"""A photograph of the tube, taken with no window."""

from pathlib import Path

from PIL import Image

from console339.frame import Frame
from console339.tube import Tube


def photograph(frame: Frame, size: int = 768) -> Image.Image:
    tube = Tube(size)
    tube.show(frame, now=0)
    return Image.fromarray(tube.rgb())


def save_png(frame: Frame, path: str | Path, size: int = 768) -> None:
    photograph(frame, size).save(path, "PNG")
