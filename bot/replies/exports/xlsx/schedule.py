"""The sheet with every instalment."""

from collections.abc import Sequence
from itertools import zip_longest

from bot.replies.exports.schedule_table import MoneyColumn, is_dated, leading_headings, money_columns
from bot.replies.exports.statement import Statement
from bot.replies.exports.xlsx import formulas
from bot.replies.exports.xlsx.sheet import HEADING, Sheet, Value
from calculations import Row

NAME = "Schedule"


def write(sheet: Sheet, statement: Statement) -> None:
    columns, leading, dated = money_columns(statement), leading_headings(statement), is_dated(statement)
    start_table(sheet, statement, leading)
    for row in statement.rows:
        live = formulas.schedule_row(row.number, statement.currency, dated=dated) if statement.plain else []
        values = _values(row, columns, dated=dated)
        for column, formula in zip_longest(range(len(values)), live):
            sheet.put(row.number, column, values[column], formula=formula)
    looks = [sheet.look_of(value) for value in _values(statement.rows[0], columns, dated=dated)]
    for number in range(len(statement.rows) + 1, _last_number(statement) + 1):
        for column, formula in enumerate(formulas.schedule_row(number, statement.currency, dated=dated)):
            sheet.put(number, column, "", looks[column], formula)


def start_table(sheet: Sheet, statement: Statement, leading: Sequence[str]) -> None:
    """Headings that stay in view and repeat on paper, over columns wide enough for the totals."""
    columns = money_columns(statement)
    for index, heading in enumerate([*leading, *(column.heading for column in columns)]):
        sheet.put(0, index, heading, HEADING)
    largest = max(abs(column.total(statement.rows)) for column in columns[:-1])
    sheet.cells.set_column(0, 0, 9)
    sheet.cells.set_column(1, len(leading) + len(columns) - 1, sheet.money_width(largest))
    sheet.cells.set_row(0, 22)
    sheet.cells.freeze_panes(1, 1)
    sheet.cells.repeat_rows(0)
    sheet.cells.set_footer("&CPage &P of &N")


def cells_of(statement: Statement, column: MoneyColumn | None = None) -> str:
    """A reference to a column of money, or without one to the instalments' numbers."""
    index = len(leading_headings(statement)) + money_columns(statement).index(column) if column else 0
    letter = chr(ord("A") + index)
    return f"{NAME}!${letter}$2:${letter}${_last_number(statement) + 1}"


def _last_number(statement: Statement) -> int:
    return formulas.longest_tenure(statement.plain) if statement.plain else len(statement.rows)


def _values(row: Row, columns: Sequence[MoneyColumn], *, dated: bool) -> list[Value]:
    leading: list[Value] = [row.number, row.due or ""] if dated else [row.number]
    return [*leading, *(column.of(row) for column in columns)]
