"""The schedule as CSV: one heading row, then bare numbers and ISO dates.

It holds none of a person's text, since CSV has no way to stop a spreadsheet from reading text as a formula.
"""

import csv
import io

from bot.replies.exports.schedule_table import is_dated, leading_headings, money_columns
from bot.replies.exports.statement import Statement


def build(statement: Statement) -> bytes:
    columns, dated, currency = money_columns(statement), is_dated(statement), statement.currency
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*leading_headings(statement), *(f"{column.heading} ({currency.code})" for column in columns)])
    for row in statement.rows:
        amounts = (f"{column.of(row):z.{currency.minor_digits}f}" for column in columns)
        writer.writerow([row.number, row.due, *amounts] if dated else [row.number, *amounts])
    # Excel takes a file for UTF-8 only if it starts with a byte order mark.
    return text.getvalue().encode("utf-8-sig")
