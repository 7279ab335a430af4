"""The cathode-ray tube: from a frame's strokes to pixels, at any size."""

from console339.tube.screen import Tube

__all__ = ["Tube"]
