"""Putting the sheets together."""

import io

from xlsxwriter import Workbook  # type: ignore[import-untyped]  # it ships no types

from bot.replies.exports.schedule_table import periods
from bot.replies.exports.statement import Statement
from bot.replies.exports.xlsx import schedule, summary, totals
from bot.replies.exports.xlsx.sheet import Sheet, clean


def build(statement: Statement) -> bytes:
    file, grouped = io.BytesIO(), periods(statement)
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": clean(statement.title)})
        summary_sheet, schedule_sheet, totals_sheet = (
            Sheet(book, name, statement.currency) for name in (summary.NAME, schedule.NAME, "Totals")
        )
        schedule.write(schedule_sheet, statement)
        totals.write(totals_sheet, statement, grouped)
        summary.write(summary_sheet, statement, totals.chart(totals_sheet, statement, grouped))
    return file.getvalue()
