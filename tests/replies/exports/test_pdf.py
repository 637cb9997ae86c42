import io
from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader

from bot.replies.exports import export
from tests.replies.exports.samples import eventful, plain


def pages(statement):
    return PdfReader(io.BytesIO(export(statement, "pdf").build())).pages


def texts(statement):
    return [" ".join(page.extract_text().split()) for page in pages(statement)]


def test_a_statement_has_its_figures_rows_and_totals():
    first, last = texts(plain(first_due=date(2027, 1, 31)))
    assert "₹5,00,000 at 10% for 60 months" in first
    assert "10.00%" in first
    assert "1 31 Jan 2027 ₹10,623.52 ₹4,166.67 ₹6,456.85 ₹4,93,543.15" in first
    assert "Total ₹6,37,411.38 ₹1,37,411.38 ₹5,00,000.00" in last


def test_every_page_has_headings_and_a_number_and_no_row_is_lost():
    statement = plain("427500", "3.875", 360, code="USD")
    printed = texts(statement)
    for number, page in enumerate(printed, start=1):
        assert "No. Payment Interest Principal Balance" in page
        assert f"Page {number} of {len(printed)}" in page
    whole = " ".join(printed)
    assert all(f" {row.number} ${row.payment:,} ${row.interest:,} " in whole for row in statement.rows)
    assert " 360 $2,012.53 " in whole


def test_only_a_wide_table_turns_the_page():
    upright, wide = (pages(eventful(amount))[-1].mediabox for amount in (500_000, 10**13))
    assert upright.width < upright.height
    assert wide.width > wide.height


@pytest.mark.parametrize(("title", "printed"), [("घर", "Loan schedule"), ("Дом", "Дом"), ("=1+1", "=1+1")])
def test_a_title_prints_or_falls_back(title, printed):
    assert printed in texts(plain(months=3, title=title))[0]


def test_long_notes_and_summaries_run_on_to_another_page():
    summary = tuple((f"A long label for the figure that is number {n} in the summary", n) for n in range(45))
    whole = " ".join(texts(replace(plain(months=3), summary=summary, notes=("Ask your lender. " * 80 + "End.",))))
    assert "number 44 in the summary" in whole
    assert "End." in whole
    assert "Total ₹" in whole
