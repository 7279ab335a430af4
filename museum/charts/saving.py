"""A picture as the bytes of an SVG or PNG file."""

import io
import unicodedata
from functools import cache
from html import escape
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from emulator.atomic import write_atomically
from museum.charts.chart import Chart, Dot, Label, Line, Mark, Picture
from museum.charts.layout import lay_out
from qas_core.errors import Refusal

if TYPE_CHECKING:
    from PIL.ImageDraw import ImageDraw as Canvas
    from PIL.ImageFont import FreeTypeFont, ImageFont

# Pillow draws lines with hard edges, so a PNG is drawn large and then reduced.
_DRAWN, _REDUCED = 4, 2
_ANCHORS = {"start": 0, "middle": 0.5, "end": 1}
# Pillow's own font has few letters beyond ASCII, so for those we look for one on the computer.
_WORLD_FONTS = ("Arial Unicode.ttf", "DejaVuSans.ttf", "arial.ttf")
_EAST_ASIAN_FONTS = ("NotoSansCJK-Regular.ttc", "DroidSansFallbackFull.ttf", "msyh.ttc", *_WORLD_FONTS)


def check_chart_path(name: str) -> None:
    if Path(name).suffix.lower() not in (".png", ".svg"):
        raise Refusal("a plot is saved as .png or .svg. End its name with one of those.", file=name)
    if not Path(name).parent.is_dir():
        raise Refusal("there is no such folder to save the plot in. Make it first.", file=name)


def save_chart(chart: Chart, name: str) -> None:
    check_chart_path(name)
    picture = lay_out(chart)
    try:
        write_atomically(
            Path(name), svg_text(picture).encode() if name.lower().endswith(".svg") else png_bytes(picture)
        )
    except OSError as error:
        reason = (error.strerror or "it cannot be written").lower()
        raise Refusal(f"the plot cannot be saved: {reason}. Choose another name.", file=name) from None


def svg_text(picture: Picture) -> str:
    size = f'width="{picture.width}" height="{picture.height}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {picture.width} {picture.height}" '
        'font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">',
        f"<title>{_xml(picture.title)}</title>",
        f'<rect {size} fill="#ffffff"/>',
        *map(_svg_mark, picture.marks),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _xml(text: str) -> str:
    """XML has no way to write a control character, or U+FFFE and U+FFFF."""
    return escape("".join(letter for letter in text if letter >= " " and letter not in "\ufffe\uffff"))


def _svg_mark(mark: Mark) -> str:
    if isinstance(mark, Line):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in mark.points)
        return f'<polyline points="{points}" fill="none" stroke="{mark.colour}" stroke-width="{mark.width}"/>'
    if isinstance(mark, Dot):
        return f'<circle cx="{mark.x:.1f}" cy="{mark.y:.1f}" r="{mark.radius}" fill="{mark.colour}"/>'
    style = f'font-size="{mark.size}" text-anchor="{mark.anchor}" fill="{mark.colour}"'
    return f'<text x="{mark.x:.1f}" y="{mark.y:.1f}" {style}>{_xml(mark.text)}</text>'


def png_bytes(picture: Picture) -> bytes:
    from PIL import Image, ImageDraw

    image = Image.new("RGB", (picture.width * _DRAWN, picture.height * _DRAWN), "white")
    draw = ImageDraw.Draw(image)
    for mark in picture.marks:
        if isinstance(mark, Line):
            points = [(x * _DRAWN, y * _DRAWN) for x, y in mark.points]
            draw.line(points, mark.colour, round(mark.width * _DRAWN), joint="curve")
        elif isinstance(mark, Dot):
            x, y, radius = mark.x * _DRAWN, mark.y * _DRAWN, mark.radius * _DRAWN
            draw.ellipse((x - radius, y - radius, x + radius, y + radius), mark.colour)
        else:
            _draw_label(draw, mark)
    stream = io.BytesIO()
    image.reduce(_REDUCED).save(stream, "PNG")
    return stream.getvalue()


def _draw_label(draw: "Canvas", label: Label) -> None:
    """East Asian letters go in runs of their own, as a font for them may have no others."""
    other_fonts = () if label.text.isascii() else _WORLD_FONTS
    runs = [
        ("".join(letters), _font(label.size * _DRAWN, _EAST_ASIAN_FONTS if wide else other_fonts))
        for wide, letters in groupby(label.text, lambda letter: unicodedata.east_asian_width(letter) in "WF")
    ]
    x = label.x * _DRAWN - _ANCHORS[label.anchor] * sum(font.getlength(text) for text, font in runs)
    for text, font in runs:
        draw.text((x, label.y * _DRAWN), text, label.colour, font, "ls")
        x += font.getlength(text)


@cache
def _font(size: int, names: tuple[str, ...]) -> "FreeTypeFont | ImageFont":
    from PIL import ImageFont

    for name in names:
        try:
            return ImageFont.truetype(name, size)
        except OSError:
            continue
    return ImageFont.load_default(size)
