"""Loans and rows written the way their sources print them."""

from decimal import Decimal

from calculations import Loan, amortise

WHOLE = Decimal(1)
# For sources that round nothing until they print it.
UNROUNDED = Decimal("1e-15")


def schedule(principal, rate, instalments=None, *events, **terms):
    return amortise(Loan(Decimal(principal), Decimal(rate), instalments, events=events, **terms))


def figures(text):
    return [Decimal(word) for word in text.split()]


def table(text):
    return [figures(line) for line in text.strip().splitlines()]


def columns(result, names="payment interest principal balance"):
    return [[getattr(row, name) for name in names.split()] for row in result.rows]


def printed(value, like):
    """Whether `value`, shown to as many places as the figure `like`, is that figure."""
    figure = Decimal(like)
    return value.quantize(figure, "ROUND_HALF_UP") == figure
