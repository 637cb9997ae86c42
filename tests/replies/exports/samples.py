"""Statements to export. Their rows are worked out here in exact fractions, apart from the ledger."""

import math
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from dateutil.relativedelta import relativedelta

from bot.replies.exports.statement import Percent, PlainTerms, Statement
from bot.replies.money import currency
from calculations import Row

ZERO = Decimal(0)


def half_up(value):
    return math.floor(value + Fraction(1, 2))


def plain_rows(amount, rate, months, first_due=None, digits=2):
    balance, monthly = int(Decimal(amount).scaleb(digits)), Fraction(rate) / 1200
    emi = half_up(balance * monthly / (1 - (1 + monthly) ** -months) if monthly else Fraction(balance, months))
    rows = []
    while balance:
        number, interest = len(rows) + 1, half_up(balance * monthly)
        payment = balance + interest if number == months else min(emi, balance + interest)
        balance -= payment - interest
        due = first_due and first_due + relativedelta(months=number - 1)
        amounts = (payment, interest, payment - interest, 0, 0, 0, balance)
        rows.append(Row(number, due, *(Decimal(units).scaleb(-digits) for units in amounts)))
    return tuple(rows)


def plain(amount="500000", rate="10", months=60, first_due=None, code="INR", title="Home"):
    money = currency(code)
    rows = plain_rows(amount, rate, months, first_due, money.minor_digits)
    summary = (
        ("Loan", Decimal(amount)),
        ("Rate", Percent(Decimal(rate))),
        ("Instalments", len(rows)),
        ("Monthly payment", rows[0].payment),
        ("Interest in all", sum(row.interest for row in rows)),
        ("Ends", rows[-1].due or "Not dated"),
    )
    description = f"{money.typed(Decimal(amount))} at {rate}% for {months} months"
    terms = PlainTerms(Decimal(amount), Decimal(rate), months, first_due)
    notes = ("Your lender’s figures may differ a little.",)
    return Statement(title, description, money, summary, rows, 12, notes, date(2026, 12, 20), terms)


def eventful(amount=5_000_000, weeks=130):
    """A weekly loan with every column: two months' holiday, a second draw, and a prepayment with its penalty."""
    balance, rows = Decimal(amount), []
    for number in range(1, weeks + 1):
        interest = round(balance / 500, 2)
        drawn = Decimal(amount) / 5 if number == 3 else ZERO
        prepaid = Decimal(amount) / 10 if number == 12 else ZERO
        principal = -interest if number <= 8 else round(balance / (weeks - number + 1), 2)
        balance += drawn - principal - prepaid
        due = date(2027, 1, 4) + timedelta(weeks=number)
        rows.append(Row(number, due, principal + interest, interest, principal, prepaid, drawn, prepaid / 50, balance))
    return replace(plain(str(amount)), rows=tuple(rows), payments_per_year=52, plain=None)
