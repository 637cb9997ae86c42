"""Drawing a `Table`."""

from collections.abc import Sequence
from typing import NamedTuple

from bot.replies.cards.canvas import Block, Canvas
from bot.replies.cards.fitting import shortened, shrinking
from bot.replies.cards.lettering import MEDIUM, Style, width
from bot.replies.cards.parts import Table
from bot.replies.cards.theme import INK, LEFT, MUTED, PANEL, RIGHT, RULE, SPAN, Colour
from bot.replies.cards.typeface import printable

_HEADING = Style(28, MEDIUM)
_CELL = Style(32, tabular=True)
_PADDING = 20
_GAP = 24
_INNER = SPAN - 2 * _PADDING
_NARROWEST_LABELS = 150


class _Grid(NamedTuple):
    style: Style
    widths: list[int]


def measure(table: Table) -> Block:
    headings = [printable(heading) for heading in table.headings]
    rows = [[printable(cell) for cell in row] for row in table.rows]
    grid = _grid(headings, rows)
    lines = len(rows) + 1

    def draw(canvas: Canvas, top: int, height: int) -> None:
        pitch = height // lines
        canvas.panel((LEFT, top, RIGHT, top + pitch), 14, PANEL)
        titles = [shortened(heading, _HEADING, room) for heading, room in zip(headings, grid.widths, strict=True)]
        _draw_row(canvas, top + pitch // 2, titles, _Grid(_HEADING, grid.widths), MUTED)
        for index, row in enumerate(rows, start=1):
            row_top = top + index * pitch
            if index > 1:
                canvas.fill((LEFT + _PADDING, row_top - 1, RIGHT - _PADDING, row_top + 1), RULE)
            _draw_row(canvas, row_top + pitch // 2, row, grid, INK)

    return Block(46 * lines, 62 * lines, draw)


def _grid(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> _Grid:
    """The largest type at which every cell fits. If none does, the labels give way first and then the figures."""
    room = _INNER - _GAP * (len(headings) - 1)
    for style in shrinking(_CELL):
        needs = [
            max([width(heading, _HEADING), *(width(row[column], _prose(style, column)) for row in rows)])
            for column, heading in enumerate(headings)
        ]
        if sum(needs) <= room:
            spare = (room - sum(needs)) // max(len(needs) - 1, 1)
            return _Grid(style, [needs[0], *(need + spare for need in needs[1:])])
    labels = max(room - sum(needs[1:]), min(needs[0], _NARROWEST_LABELS))
    return _Grid(style, [labels, *(need * (room - labels) // sum(needs[1:]) for need in needs[1:])])


def _prose(style: Style, column: int) -> Style:
    """The first column holds labels, whose digits need not line up."""
    return style if column else Style(style.size, MEDIUM)


def _draw_row(canvas: Canvas, middle: int, cells: Sequence[str], grid: _Grid, colour: Colour) -> None:
    baseline = middle + grid.style.cap_height // 2
    style, room = _prose(grid.style, 0), grid.widths[0]
    canvas.text(LEFT + _PADDING, baseline, shortened(cells[0], style, room), style, colour, room=room)
    right = LEFT + _PADDING + room
    for cell, room in zip(cells[1:], grid.widths[1:], strict=True):
        right += _GAP + room
        canvas.text(right, baseline, cell, grid.style, colour, "right", room)
