"""What can happen during a loan. `after=24` is right after the schedule's 24th row, and 0 is before the first."""

from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from enum import Enum


class Keep(Enum):
    """What stays as it was after an event; the other one gives way."""

    EMI = "emi"
    TENURE = "tenure"


class Accrual(Enum):
    """What becomes of the interest during a moratorium."""

    SIMPLE = "simple"
    COMPOUND = "compound"
    PAID = "paid"


@dataclass(frozen=True, slots=True)
class Prepayment:
    """`amount`, plus `emis` times the EMI of the day, paid off the balance and capped at what is owed.

    With `per_year` it repeats that many times a year, from row `after` up to row `until`.
    Each time it costs `fee` plus `penalty_percent` of the sum prepaid.
    """

    amount: Decimal
    after: int
    _: KW_ONLY
    emis: Decimal = Decimal(0)
    per_year: int = 0
    until: int | None = None
    keep: Keep = Keep.EMI
    penalty_percent: Decimal = Decimal(0)
    fee: Decimal = Decimal(0)


@dataclass(frozen=True, slots=True)
class RateChange:
    annual_rate_percent: Decimal
    after: int
    _: KW_ONLY
    keep: Keep = Keep.TENURE


@dataclass(frozen=True, slots=True)
class Disbursement:
    """A further sum lent."""

    amount: Decimal
    after: int
    _: KW_ONLY
    keep: Keep = Keep.TENURE


@dataclass(frozen=True, slots=True)
class StepUp:
    """The EMI rises by `percent` after row `after`, and again every year. A rise in a moratorium waits for its end."""

    percent: Decimal
    after: int


@dataclass(frozen=True, slots=True)
class Moratorium:
    """`periods` rows with no EMI. They lengthen the loan, and the EMI is worked out afresh when they end.

    A loan that runs until it is repaid keeps its EMI instead.
    """

    periods: int
    after: int = 0
    _: KW_ONLY
    interest: Accrual = Accrual.SIMPLE


Event = Prepayment | RateChange | Disbursement | StepUp | Moratorium
