"""Text tables that fit a phone."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from markupsafe import Markup

from bot.replies.markup import block, code, lines
from bot.replies.money import Currency

WIDTH = 34
Cell = str | Decimal
_SHORT_HEADINGS = {"Principal": "Princ.", "Interest": "Int.", "Balance": "Owed"}


def figures(*pairs: tuple[str, str] | None) -> Markup:
    """Labels with their figures lined up, or one after the other where that would be too wide."""
    shown = [pair for pair in pairs if pair]
    width = max(len(label) for label, _ in shown) + 2 + max(len(value) for _, value in shown)
    if width > WIDTH:
        return lines(*(f"{label}: {value}" for label, value in shown))
    return code("\n".join(label + value.rjust(width - len(label)) for label, value in shown))


def table(headings: Sequence[str], rows: Sequence[Sequence[Cell]], money: Currency, places: int = 0) -> Markup:
    """The first layout that fits: with `places` decimals, in whole units, abbreviated.

    A row of one cell is a subheading.
    """
    formats: list[Callable[[Decimal], str]] = [
        partial(money.digits, places=places),
        money.digits,
        partial(money.abbreviated, significant=4),
        partial(money.abbreviated, significant=2),
    ]
    for printed in formats:
        cells = [[cell if isinstance(cell, str) else printed(cell) for cell in row] for row in rows]
        for titles in (headings, [_SHORT_HEADINGS.get(heading, heading) for heading in headings]):
            grid = [titles, *cells]
            widths = [max(map(len, column)) for column in zip(*(row for row in grid if len(row) > 1), strict=True)]
            spare = WIDTH - sum(widths)
            if spare >= len(widths) - 1:
                return _laid_out(grid, widths, gap=min(spare // (len(widths) - 1), 2))
    return _laid_out(grid, widths, gap=1)


def _laid_out(grid: Sequence[Sequence[str]], widths: Sequence[int], gap: int) -> Markup:
    def line(row: Sequence[str]) -> str:
        rest = "".join(cell.rjust(width + gap) for cell, width in zip(row[1:], widths[1:], strict=False))
        return (row[0].ljust(widths[0]) + rest).rstrip()

    return block("\n".join(map(line, grid)))
