"""Inter, cut down for a PDF: one weight to a file, only the characters in use, and digits of equal width."""

import io
import string
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

# fontTools ships no types.
from fontTools.subset import Subsetter  # type: ignore[import-untyped]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]
from fontTools.varLib.instancer import instantiateVariableFont  # type: ignore[import-untyped]
from fpdf import FPDF

from bot.replies.cards.typeface import FONT_FILE, TABULAR_DIGITS

FAMILY = "Inter"

_WEIGHTS = {"": 400, "B": 600}
# Deleted before subsetting, which would spend a second reading them.
_UNUSED_TABLES = ("GSUB", "GPOS", "GDEF", "HVAR", "MVAR", "STAT")
# Nearly every statement needs no more than these, and so shares the cached fonts.
_USUAL = frozenset(string.ascii_letters + string.digits + string.punctuation + " ₹€£¥¤·–—−…‘’“”×")


def add_fonts(pdf: FPDF, text: str) -> None:
    """Regular and bold, able to print `text` as well as the usual characters."""
    characters = _USUAL.union(text)
    with TemporaryDirectory() as folder:  # fpdf2 takes fonts only from files
        for style, weight in _WEIGHTS.items():
            path = Path(folder, f"{weight}.ttf")
            path.write_bytes(_static_font(weight, characters))
            pdf.add_font(FAMILY, style, path)


@lru_cache(maxsize=8)
def _static_font(weight: int, characters: frozenset[str]) -> bytes:
    """Fixing the weight of the whole font takes seconds, so it is cut down first."""
    with TTFont(FONT_FILE) as font:
        for tag in _UNUSED_TABLES:
            del font[tag]
        for table in font["cmap"].tables:
            table.cmap.update({digit: table.cmap[code] for digit, code in TABULAR_DIGITS.items() if code in table.cmap})
        subsetter = Subsetter()
        subsetter.populate(text="".join(characters))
        subsetter.subset(font)
        instantiateVariableFont(font, {"opsz": 14, "wght": weight}, inplace=True)
        for name_id in (1, 4, 6):  # a viewer may take two fonts of one name for the same font
            font["name"].setName(f"{FAMILY}-{weight}", name_id, 3, 1, 0x409)
        file = io.BytesIO()
        font.save(file)
    return file.getvalue()
