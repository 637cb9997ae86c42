import io
import math
import re
import zipfile
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache

import openpyxl
import pytest

from bot.replies.exports import export
from bot.replies.exports.xlsx.sheet import money_format
from bot.replies.money import currency
from tests.replies.exports.samples import eventful, plain, plain_rows


def workbook(statement, *, stored=True):
    return openpyxl.load_workbook(io.BytesIO(export(statement, "xlsx").build()), data_only=stored)


def summary_of(book):
    return dict(book["Summary"].iter_rows(max_col=2, values_only=True))


def as_floats(row):
    return tuple(map(float, (row.payment, row.interest, row.principal, row.balance)))


def binary_round(value, places):
    """Half up on the float as it is, with none of the nudging by which spreadsheets forgive binary error."""
    return math.floor(value * 10**places + 0.5) / 10**places


def recalculated(book, amount, rate, months):
    """The undated schedule's formulas, evaluated in floats with new inputs. IF is made lazy by passing lambdas."""
    names = {"Amount": float(amount), "YearlyRate": float(rate), "Months": months}
    functions = {
        "ROUND": binary_round,
        "MIN": min,
        "N": lambda value: value or 0,
        "ISNUMBER": lambda value: value != "",
        "PMT": lambda r, n, pv: -pv * r / -math.expm1(-n * math.log1p(r)),
    }

    def evaluate(formula):
        if formula.startswith("IF("):
            test, then, otherwise = arguments(formula[3:-1])
            return evaluate(then if evaluate(test.replace("=0", "==0")) else otherwise)
        if formula.startswith("ROUND(IF("):
            inner, minor = re.fullmatch(r"ROUND\((.*),0\)/(\d+)", formula).groups()
            return binary_round(evaluate(inner), 0) / int(minor)
        return eval(re.sub(r"\b([A-E]\d+)\b", r"cell('\1')", formula), names | functions | {"cell": cell})

    @cache
    def cell(address):
        return evaluate(book["Schedule"][address].value[1:])

    names["Instalment"] = evaluate(summary_of(book)["EMI"][1:])
    rows = [tuple(cell(f"{letter}{line}") for letter in "ABCDE") for line in range(2, book["Schedule"].max_row + 1)]
    return [row[1:] for row in rows if row[0] != ""]


def arguments(text):
    parts, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and not depth:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def test_stored_values_show_without_recalculation():
    book = workbook(plain(first_due=date(2027, 1, 31)))
    summary = summary_of(book)
    assert (summary["EMI"], summary["Total interest"], summary["Rate"]) == (10623.52, 137411.38, 0.1)
    rows = list(book["Schedule"].values)
    assert rows[0] == ("No.", "Due", "Payment", "Interest", "Principal", "Balance")
    assert rows[1] == (1, datetime(2027, 1, 31), 10623.52, 4166.67, 6456.85, 493543.15)
    assert [row[1].day for row in rows[1:4]] == [31, 28, 31]
    assert rows[60][-1] == 0
    assert {cell.strip() for row in rows[61:] for cell in row} == {""}
    assert list(book["Totals"].values)[-1][:4] == ("Total", 637411.38, 137411.38, 500000)


@pytest.mark.parametrize(
    ("amount", "rate", "months", "code"),
    [
        ("500000", "10", 60, "INR"),
        ("500000", "8.35", 120, "INR"),
        ("500000", "0", 7, "INR"),
        ("1001", "6", 1, "INR"),  # interest of exactly 5.005
        ("1003", "6", 24, "INR"),  # 5.015, which is just under the half in binary
        ("0.35", "0", 10, "INR"),  # an EMI rounded up ends the loan early
        ("10000", "1000", 120, "INR"),
        ("3000000", "1.475", 100, "JPY"),
        ("9999.995", "4.2", 36, "KWD"),
    ],
)
def test_formulas_follow_the_ledger_when_the_inputs_change(amount, rate, months, code):
    book = workbook(plain(code=code), stored=False)
    expected = plain_rows(amount, rate, months, digits=currency(code).minor_digits)
    assert recalculated(book, amount, rate, months) == [as_floats(row) for row in expected]


def test_the_formulas_names_point_at_their_cells():
    book = workbook(plain(first_due=date(2027, 1, 31)))
    names = ("Amount", "YearlyRate", "Months", "FirstDue", "Instalment")
    values = [book[sheet][cell].value for name in names for sheet, cell in book.defined_names[name].destinations]
    assert values == [500000, 10, 60, datetime(2027, 1, 31), 10623.52]


def test_a_loan_with_events_has_their_columns_and_no_formulas():
    book = workbook(eventful(), stored=False)
    rows = list(book["Schedule"].values)
    assert rows[0][-4:] == ("Prepaid", "Drawn", "Charges", "Balance")
    assert (len(rows), rows[3][-3], rows[12][-4], rows[12][-2]) == (131, 1_000_000, 500_000, 10_000)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_the_chart_stacks_principal_and_interest_by_year():
    chart = zipfile.ZipFile(io.BytesIO(export(plain(), "xlsx").build())).read("xl/charts/chart1.xml").decode()
    assert re.findall(r"<c:val><c:numRef><c:f>(.*?)<", chart) == ["Totals!$D$2:$D$6", "Totals!$C$2:$C$6"]


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "@SUM(A1)", "https://example.org", "007", "घर"])
def test_text_stays_text(text):
    statement = replace(plain(title=text), description=text, summary=((text, text),), notes=(text,))
    cells = [cell for row in workbook(statement, stored=False)["Summary"] for cell in row if cell.value == text]
    assert [(cell.data_type, cell.hyperlink) for cell in cells] == [("s", None)] * 5


def test_control_characters_do_not_break_the_file():
    assert workbook(plain(title="a\x00b\ud800c")).properties.title == "a b c"


@pytest.mark.parametrize(
    ("code", "amount", "expected"),
    [
        ("USD", 1234567, '"$"#,##0.00'),
        ("JPY", 1234567, '"¥"#,##0'),
        ("INR", 5, r'[>=10000000]"₹"##\,##\,##\,##0.00;[>=100000]"₹"##\,##\,##0.00;"₹"#,##0.00'),
        ("INR", 10**9, r'[>=1000000000]"₹"##\,##\,##\,##\,##0.00;[>=10000000]"₹"##\,##\,##\,##0.00;"₹"#,##0.00'),
        ("INR", -123456, r'"₹"##\,##\,##0.00'),
    ],
)
def test_money_formats_follow_the_currency(code, amount, expected):
    assert money_format(currency(code), Decimal(amount)) == expected
