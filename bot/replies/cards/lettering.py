"""Text as cached masks.

Rasterising is the slow part of drawing text. Every card has new figures, but the same ten digits and much the same
words, so a line is cut into single digits and whole words, and each of those is rasterised once.
"""

import re
import threading
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageFont

from bot.replies.cards.typeface import FONT_FILE, TABULAR_DIGITS

REGULAR, MEDIUM, SEMIBOLD, BOLD = 400, 500, 600, 700

_PIECE = re.compile(r"[0-9]|[^0-9 ]{1,16} ?| ")
_DISPLAY_SIZE = 48
_CAP_HEIGHT = 0.727
_freetype = threading.Lock()  # a FreeType face serves one thread at a time


class Style(NamedTuple):
    size: int
    weight: int = REGULAR
    tabular: bool = False

    @property
    def cap_height(self) -> int:
        return round(self.size * _CAP_HEIGHT)

    def sized(self, size: int) -> "Style":
        return Style(size, self.weight, self.tabular)


class Stamp(NamedTuple):
    """A mask, its offset from the pen on the baseline, and how far it moves the pen."""

    mask: Image.Image
    left: int
    top: int
    advance: int


@lru_cache(maxsize=512)
def width(text: str, style: Style) -> int:
    return sum([_advance(piece, style) for piece in _PIECE.findall(text)])


def stamps(text: str, style: Style) -> Iterator[Stamp]:
    stamp = _display_stamp if style.size >= _DISPLAY_SIZE else _text_stamp
    return (stamp(piece, style) for piece in _PIECE.findall(text))


@lru_cache(maxsize=4096)
def _advance(piece: str, style: Style) -> int:
    with _freetype:
        return round(_font(style.size, style.weight).getlength(_spelled(piece, style)))


def _rasterise(piece: str, style: Style) -> Stamp:
    text = _spelled(piece, style)
    with _freetype:
        font = _font(style.size, style.weight)
        left, top, right, bottom = map(int, font.getbbox(text, anchor="ls"))
        mask = Image.new("L", (right - left, bottom - top))
        ImageDraw.Draw(mask).text((-left, -top), text, 255, font, anchor="ls")
    return Stamp(mask, left, top, _advance(piece, style))


# Large masks get a small cache of their own, so that a stream of people's names cannot fill the memory.
_text_stamp = lru_cache(maxsize=1024)(_rasterise)
_display_stamp = lru_cache(maxsize=128)(_rasterise)


def _spelled(piece: str, style: Style) -> str:
    return piece.translate(TABULAR_DIGITS) if style.tabular else piece


@lru_cache(maxsize=12)
def _font(size: int, weight: int) -> ImageFont.FreeTypeFont:
    font = ImageFont.truetype(FONT_FILE, size)
    optical_size = 28 if size >= _DISPLAY_SIZE else 14
    font.set_variation_by_axes([optical_size, weight])
    return font
