"""What an exported file says, as plain data."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from bot.replies.money import Currency
from calculations import Row


@dataclass(frozen=True, slots=True)
class Percent:
    value: Decimal


@dataclass(frozen=True, slots=True)
class PlainTerms:
    """A monthly reducing-balance loan with no options or events, which a workbook can recalculate."""

    principal: Decimal
    annual_rate_percent: Decimal
    months: int
    first_due: date | None


@dataclass(frozen=True, slots=True)
class Statement:
    """`title` may be a person's text. In `summary`, a Decimal is money and an int is a count."""

    title: str
    description: str
    currency: Currency
    summary: tuple[tuple[str, Decimal | Percent | int | date | str], ...]
    rows: tuple[Row, ...]
    payments_per_year: int
    notes: tuple[str, ...]
    made_on: date
    plain: PlainTerms | None = None
