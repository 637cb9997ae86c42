"""A4 pages with a footer, and the few marks that a statement makes on them. Lengths are in points."""

from typing import Literal, cast

from fpdf import FPDF

from bot.replies.cards.theme import INK, MUTED, Colour
from bot.replies.exports.pdf.fonts import FAMILY

MARGIN = 42
_FOOT = 54


class Paper(FPDF):
    def __init__(self, footnote: str) -> None:
        super().__init__(unit="pt", format="A4")
        self._footnote = footnote
        self.set_margins(MARGIN, MARGIN)
        self.set_auto_page_break(True, _FOOT)
        self.c_margin = 0

    @property
    def right(self) -> float:
        return self.w - MARGIN

    def footer(self) -> None:
        self.pen(8, MUTED)
        self.text(MARGIN, self.h - 28, self.shortened(self._footnote, self.epw - 90))
        # The page count is filled in later, so this cannot be measured and set flush right.
        self.set_xy(self.right - 56, self.h - 35.4)
        self.cell(56, 10, f"Page {self.page_no()} of {{nb}}")

    def pen(self, size: float, colour: Colour = INK, weight: Literal["", "B"] = "") -> None:
        self.set_font(FAMILY, weight, size)
        self.set_text_color(*colour)

    def text_before(self, right: float, baseline: float, text: str) -> None:
        self.text(right - self.get_string_width(text), baseline, text)

    def paragraph(self, text: str) -> None:
        self.multi_cell(0, self.font_size * 1.4, text, align="L", new_x="LMARGIN", new_y="NEXT")

    def paragraph_height(self, text: str) -> float:
        return cast(float, self.multi_cell(0, self.font_size * 1.4, text, align="L", dry_run=True, output="HEIGHT"))

    def box(self, left: float, top: float, width: float, height: float, colour: Colour) -> None:
        self.set_fill_color(*colour)
        self.rect(left, top, width, height, style="F")

    def make_room(self, height: float) -> None:
        if self.will_page_break(height):
            self.add_page(same=True)

    def shortened(self, text: str, room: float) -> str:
        if self.get_string_width(text) <= room:
            return text
        text = text[: int(room)]  # no character is narrower than a point
        while text and self.get_string_width(text + "…") > room:
            text = text[:-1]
        return text.rstrip() + "…"
