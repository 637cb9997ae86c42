"""The sheet of totals by year (by month for a short loan), and the chart drawn from it."""

from dataclasses import replace
from typing import Any

from bot.replies.cards.theme import RULE, TONES
from bot.replies.exports.schedule_table import BALANCE, CHARTED, PAYMENT, PRINCIPAL, MoneyColumn, Periods, money_columns
from bot.replies.exports.statement import Statement
from bot.replies.exports.xlsx import schedule
from bot.replies.exports.xlsx.formulas import MONTHS
from bot.replies.exports.xlsx.sheet import RIGHT, TOTAL, Sheet, hexadecimal, money_format

# The workbook's name for the years (or months) in each row. It grows with the tenure, so the chart keeps its range.
_STEP = "PeriodsInRow"


def write(sheet: Sheet, statement: Statement, periods: Periods) -> None:
    columns, live = money_columns(statement), statement.plain is not None
    schedule.start_table(sheet, statement, [periods.name])
    if live:
        sheet.book.define_name(_STEP, f"=ROUNDUP({MONTHS}/{periods.size * len(periods.groups)},0)")
    for line, rows in enumerate(periods.groups, start=1):
        sheet.put(line, 0, line, RIGHT, _label_formula(line, periods.size) if live else None)
        for index, column in enumerate(columns, start=1):
            value = rows[-1].balance if column is BALANCE else column.total(rows)
            sheet.put(line, index, value, formula=_formula(statement, column, line, periods.size) if live else None)
    line = len(periods.groups) + 1
    sheet.put(line, 0, "Total", TOTAL)
    for index, column in enumerate(columns[:-1], start=1):
        sheet.put(line, index, column.total(statement.rows), TOTAL, total_formula(statement, column) if live else None)
    sheet.put(line, len(columns), "", TOTAL)


def total_formula(statement: Statement, column: MoneyColumn) -> str:
    return f"=ROUND(SUM({schedule.cells_of(statement, column)}),{statement.currency.minor_digits})"


def chart(sheet: Sheet, statement: Statement, periods: Periods) -> Any:
    """XlsxWriter's stacked column chart of this sheet."""
    columns, last = money_columns(statement), len(periods.groups)
    drawing = sheet.book.add_chart({"type": "column", "subtype": "stacked"})
    for column, tone in CHARTED.items():
        if column in columns:
            index = columns.index(column) + 1
            drawing.add_series(
                {
                    "name": column.heading,
                    "categories": [sheet.name, 1, 0, last, 0],
                    "values": [sheet.name, 1, index, last, index],
                    "fill": {"color": hexadecimal(TONES[tone])},
                    "gap": 30,
                }
            )
    drawing.set_title({"name": "Where the payments go", "name_font": {"size": 12}})
    drawing.set_x_axis({"name": periods.name, "label_position": "low"})
    drawing.set_y_axis(_money_axis(statement, periods))
    drawing.set_legend({"position": "bottom"})
    drawing.set_chartarea({"border": {"none": True}})
    return drawing


def _money_axis(statement: Statement, periods: Periods) -> dict[str, object]:
    tallest = max(PAYMENT.total(rows) for rows in periods.groups)
    currency = replace(statement.currency, minor_digits=0) if tallest >= 100 else statement.currency
    return {
        "num_format": money_format(currency, tallest),
        # Left to itself, the axis would start just under the principal and magnify the interest.
        "min": None if any(PRINCIPAL.total(rows) < 0 for rows in periods.groups) else 0,
        "major_gridlines": {"visible": True, "line": {"color": hexadecimal(RULE)}},
        "line": {"none": True},
    }


def _label_formula(line: int, size: int) -> str:
    first = f"{line - 1}*{_STEP}+1"
    last = f"MIN({line}*{_STEP},ROUNDUP({MONTHS}/{size},0))"
    return f'=IF({first}>{last},"",IF({first}={last},{last},({first})&"–"&{last}))'


def _formula(statement: Statement, column: MoneyColumn, line: int, size: int) -> str:
    numbers, amounts = schedule.cells_of(statement), schedule.cells_of(statement, column)
    before, last = f"{(line - 1) * size}*{_STEP}", f"{line * size}*{_STEP}"
    if column is BALANCE:
        figure = f"SUMIF({numbers},{last},{amounts})"
    else:
        figure = f'SUMIFS({amounts},{numbers},">"&{before},{numbers},"<="&{last})'
    return f'=IF({before}<{MONTHS},ROUND({figure},{statement.currency.minor_digits}),"")'
