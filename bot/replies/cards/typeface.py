"""The Inter font, and what to print in place of characters that it lacks."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from itertools import groupby

from PIL import ImageFont

FONT_FILE = str(files("fontpkg_inter") / "files" / "Inter[opsz,wght].ttf")

# Inter keeps its equal-width digits at these private code points, where no shaping engine is needed to reach them.
TABULAR_DIGITS = {ord("0") + digit: 0xE071 + digit for digit in range(10)}

_NEVER_A_CHARACTER = "\uffff"
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]")
_SURELY_PRESENT = re.compile("[ -~₹€£·–−…]*")


def printable(text: str, fallback: str = "") -> str:
    """One line that the font can draw.

    If the font lacks any of the text, `fallback` replaces all of it. Without one, each gap becomes an ellipsis,
    or the generic sign ¤ for a currency.
    """
    if _SURELY_PRESENT.fullmatch(text) and text.strip():
        return text.strip()
    line = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", text)).split())
    if fallback and not (line and all(map(_has_glyph, line))):
        return printable(fallback)
    return "".join("".join(run) if present else _stand_in(next(run)) for present, run in groupby(line, _has_glyph))


def _stand_in(character: str) -> str:
    return "¤" if unicodedata.category(character) == "Sc" else "…"


@lru_cache(maxsize=2048)
def _has_glyph(character: str) -> bool:
    # Controls and private code points mean nothing, and loose accents pile up over the line above.
    if unicodedata.category(character)[0] in "CM":
        return False
    return _outline(character) != _outline(_NEVER_A_CHARACTER)


def _outline(character: str) -> bytes:
    return bytes(_probe().getmask(character))


@cache
def _probe() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(FONT_FILE, 16, layout_engine=ImageFont.Layout.BASIC)
