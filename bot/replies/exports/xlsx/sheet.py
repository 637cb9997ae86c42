"""A worksheet whose cells take their type and number format from Python's values."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

from bot.replies.cards.theme import INK, MUTED, NIGHT, PANEL, RULE, Colour
from bot.replies.exports.statement import Percent
from bot.replies.money import Currency

Value = Decimal | Percent | int | float | date | str
Look = dict[str, str | int | bool]

_DAY_ZERO = date(1899, 12, 30)
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def hexadecimal(colour: Colour) -> str:
    return "#" + bytes(colour).hex()


PLAIN: Look = {}
TITLE: Look = {"bold": True, "font_size": 18, "font_color": hexadecimal(INK)}
NOTE: Look = {"font_color": hexadecimal(MUTED), "text_wrap": True, "valign": "top"}
BAND: Look = {"bold": True, "font_color": "#ffffff", "bg_color": hexadecimal(NIGHT)}
HEADING: Look = BAND | {"align": "right"}
LABEL: Look = {"bottom": 1, "bottom_color": hexadecimal(RULE)}
FIGURE: Look = LABEL | {"bold": True, "align": "right"}
INPUT: Look = FIGURE | {"bg_color": "#fff4d6", "font_color": "#1a46b8"}
RIGHT: Look = {"align": "right"}
TOTAL: Look = {"bold": True, "top": 1, "align": "right", "bg_color": hexadecimal(PANEL)}


class Sheet:
    """`book` and `cells` are XlsxWriter's workbook and worksheet, which have no types."""

    def __init__(self, book: Any, name: str, currency: Currency) -> None:
        self.book = book
        self.name = name
        self.cells = book.add_worksheet(name)
        self.cells.set_paper(9)  # A4
        self.cells.fit_to_pages(1, 0)
        self._currency = currency
        self._formats: dict[tuple[object, ...], Any] = {}

    def put(self, row: int, column: int, value: Value, look: Look = PLAIN, formula: str | None = None) -> None:
        """With a formula, `value` is stored as its result, for viewers that do not calculate. Text is only text."""
        stored = _stored(value)
        cell_format = self._format(look, self._number_format(value))
        if formula:
            # An empty result would be stored as a number, which some viewers show as 0.
            self.cells.write_formula(row, column, formula, cell_format, " " if stored == "" else stored)
        elif isinstance(stored, str):
            self.cells.write_string(row, column, stored, cell_format)
        else:
            self.cells.write_number(row, column, stored, cell_format)

    def put_across(self, row: int, last_column: int, text: str, look: Look, height: int) -> None:
        self.cells.merge_range(row, 0, row, last_column, "", self._format(look, "General"))
        self.cells.set_row(row, height)
        self.put(row, 0, text, look)

    def look_of(self, example: Value) -> Look:
        """For a cell that is blank now, but will hold such a value when the inputs change."""
        return {"num_format": self._number_format(example)}

    def money_width(self, largest: Decimal) -> int:
        """With room for the sum to grow, since a number too wide for its column shows as ####."""
        return max(len(self._currency.exact(largest)) + 5, 14)

    def _number_format(self, value: Value) -> str:
        match value:
            case Decimal():
                return money_format(self._currency, value)
            case Percent():
                return "0.00##%"
            case date():
                return "d mmm yyyy"
            case _:
                return "General"

    def _format(self, look: Look, number_format: str) -> Any:
        key = (number_format, *look.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format({"num_format": number_format, "valign": "vcenter"} | look)
        return self._formats[key]


def clean(text: str) -> str:
    return _NOT_XML.sub(" ", text)


def money_format(currency: Currency, amount: Decimal) -> str:
    """A number format that suits this amount and those near it.

    Excel groups digits as the reader's system does, so lakhs need literal commas, and a pattern for each length.
    A format may hold only two conditions, so they are chosen to suit the amount.
    """
    fraction = "." + "0" * currency.minor_digits if currency.minor_digits else ""
    thousands = f'"{currency.symbol}"#,##0{fraction}'
    if not currency.in_lakhs:
        return thousands

    def with_commas(count: int) -> str:
        return f'"{currency.symbol}"' + "##\\," * count + f"##0{fraction}"

    commas = (amount.adjusted() - 1) // 2
    if amount < 0 and commas > 1:
        return with_commas(commas)
    most = max(commas, 3)
    tiers = (f"[>={10 ** (2 * count + 1)}]{with_commas(count)}" for count in (most, most - 1))
    return ";".join([*tiers, thousands])


def _stored(value: Value) -> Decimal | int | float | str:
    match value:
        case Percent():
            return value.value / 100
        case date():
            return (value - _DAY_ZERO).days
        case str():
            return clean(value)
        case _:
            return value
