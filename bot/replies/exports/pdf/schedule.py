"""The table of instalments, over as many pages as it takes.

Cells are placed directly: fpdf2's own tables lay out every cell as a paragraph, which is slow over thousands of rows.
"""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate

from bot.replies.cards.parts import Tone
from bot.replies.cards.theme import INK, NIGHT, PANEL, PAPER, RULE, TONES
from bot.replies.exports.pdf.paper import MARGIN, Paper
from bot.replies.exports.schedule_table import OCCASIONAL, is_dated, leading_headings, money_columns
from bot.replies.exports.statement import Statement

_TYPE_SIZE = 9.0
_SMALLEST_UPRIGHT_TYPE = 7.0
_ROW_HEIGHT = 15.5
_BAND_HEIGHT = 20
_PADDING = 6
_GAP_IN_EMS = 1.2


def day(value: date) -> str:
    return f"{value.day} {value:%b %Y}"


class ScheduleTable:
    def __init__(self, paper: Paper, statement: Statement) -> None:
        self._paper = paper
        self._rows_in_year = statement.payments_per_year
        self._headings, *self._rows, self._totals = lines = _lines(statement)
        paper.pen(_TYPE_SIZE, weight="B")
        # Digits are all one width, so the longest text in a column is its widest, or near enough.
        longest = (max(column[1:], key=len) for column in zip(*lines, strict=True))
        self._ems = [
            max(paper.get_string_width(heading), paper.get_string_width(cell)) / _TYPE_SIZE
            for heading, cell in zip(self._headings, longest, strict=True)
        ]

    def fits_upright(self) -> bool:
        return self._type_size() >= _SMALLEST_UPRIGHT_TYPE

    def draw(self) -> None:
        paper, size = self._paper, self._type_size()
        edges = self._right_edges(size)
        paper.make_room(2 * _BAND_HEIGHT + 3 * _ROW_HEIGHT)
        self._draw_headings(size, edges)
        for number, cells in enumerate(self._rows, start=1):
            last = number == len(self._rows)
            if paper.will_page_break(_ROW_HEIGHT + last * _BAND_HEIGHT):  # the totals never stand alone on a page
                paper.add_page(same=True)
                self._draw_headings(size, edges)
            if number % 2 == 0:
                paper.box(MARGIN, paper.y, paper.epw, _ROW_HEIGHT, PANEL)
            self._draw_line(cells, edges, _ROW_HEIGHT)
            if number % self._rows_in_year == 0:
                paper.box(MARGIN, paper.y - 0.6, paper.epw, 0.6, TONES[Tone.BEFORE])
        paper.box(MARGIN, paper.y, paper.epw, _BAND_HEIGHT, RULE)
        paper.pen(size, INK, "B")
        self._draw_line(self._totals, edges, _BAND_HEIGHT)

    def _type_size(self) -> float:
        ems = sum(self._ems) + _GAP_IN_EMS * (len(self._ems) - 1)
        return min(_TYPE_SIZE, (self._paper.epw - 2 * _PADDING) / ems)

    def _right_edges(self, size: float) -> list[float]:
        gap = (self._paper.epw - 2 * _PADDING - size * sum(self._ems)) / (len(self._ems) - 1)
        return [MARGIN + _PADDING - gap + edge for edge in accumulate(size * ems + gap for ems in self._ems)]

    def _draw_headings(self, size: float, edges: Sequence[float]) -> None:
        self._paper.box(MARGIN, self._paper.y, self._paper.epw, _BAND_HEIGHT, NIGHT)
        self._paper.pen(size, PAPER, "B")
        self._draw_line(self._headings, edges, _BAND_HEIGHT)
        self._paper.pen(size)

    def _draw_line(self, cells: Sequence[str], edges: Sequence[float], height: float) -> None:
        paper = self._paper
        for cell, edge in zip(cells, edges, strict=True):
            if cell:
                paper.text_before(edge, paper.y + height / 2 + paper.font_size * 0.36, cell)
        paper.set_y(paper.y + height)


def _lines(statement: Statement) -> list[list[str]]:
    """The headings, a line for each instalment, and the totals."""
    columns, dated = money_columns(statement), is_dated(statement)
    money = statement.currency.exact
    lines = [[*leading_headings(statement), *(column.heading for column in columns)]]
    for row in statement.rows:
        amounts = (money(column.of(row)) if column.of(row) or column not in OCCASIONAL else "" for column in columns)
        lines.append([str(row.number), *[day(row.due) if row.due else ""] * dated, *amounts])
    totals = (money(column.total(statement.rows)) for column in columns[:-1])
    return [*lines, ["Total", *[""] * dated, *totals, ""]]
