"""A loan's terms."""

from calendar import monthrange
from dataclasses import KW_ONLY, dataclass, fields
from datetime import date, timedelta
from decimal import Decimal
from enum import Enum, IntEnum

from calculations.errors import LoanError
from calculations.events import Disbursement, Event, Moratorium, Prepayment, RateChange, StepUp

_MAX_PER_YEAR = 366


class Frequency(IntEnum):
    """Payments in a year."""

    WEEKLY = 52
    FORTNIGHTLY = 26
    MONTHLY = 12
    QUARTERLY = 4

    def advance(self, start: date, periods: int) -> date:
        """Counted from `start` itself, so that the 31st comes back after February."""
        try:
            if self > Frequency.MONTHLY:
                return start + timedelta(weeks=periods * 52 // self)
            year, month = divmod(start.year * 12 + start.month - 1 + periods * 12 // self, 12)
            day = start.day if start.day <= 28 else min(start.day, monthrange(year, month + 1)[1])
            return date(year, month + 1, day)
        except (OverflowError, ValueError) as error:
            raise LoanError("the dates run off the calendar") from error


class Basis(Enum):
    """How the quoted yearly rate turns into interest."""

    REDUCING = "reducing"
    """On the balance, at the yearly rate over the payments in a year."""
    FLAT = "flat"
    """On the whole principal for the whole tenure. Rows split at the equivalent reducing rate."""
    HALF_YEARLY = "half-yearly"
    """Compounded twice a year, as for Canadian mortgages."""
    EFFECTIVE = "effective"
    """Already compounded over a year, as a UK or EU APR is."""
    DAILY = "daily"
    """Simple interest on actual days over 365, from `Loan.disbursed`. Unpaid interest earns none."""


@dataclass(frozen=True, slots=True)
class CardPayment:
    """Each month, `percent` of the balance after that month's interest and tax, and at least `floor`."""

    percent: Decimal
    floor: Decimal


@dataclass(frozen=True, slots=True)
class Loan:
    """Terms and events, from which `amortise` makes a schedule.

    Give `instalments` and the EMI is worked out. Give `payment` and the loan runs until it is repaid.
    Give both and the last instalment settles whatever is left. Every sum that is worked out is rounded half up to
    `unit`, a power of ten. Events after the same row take effect in the order given.
    """

    principal: Decimal
    annual_rate_percent: Decimal
    instalments: int | None = None
    _: KW_ONLY
    payment: Decimal | CardPayment | None = None
    frequency: Frequency = Frequency.MONTHLY
    basis: Basis = Basis.REDUCING
    unit: Decimal = Decimal("0.01")
    first_due: date | None = None
    balloon: Decimal = Decimal(0)
    """Paid on top of the last instalment."""
    in_advance: bool = False
    """Instalments fall at the start of each period, so the first bears no interest."""
    equal_principal: bool = False
    interest_tax_percent: Decimal = Decimal(0)
    """Paid on top of an EMI, but out of a CardPayment."""
    disbursed: date | None = None
    """The day the money is lent. Due dates count from it when there is no `first_due`."""
    days_late: int = 0
    """On the daily basis, how late (or, below zero, early) every payment is made."""
    events: tuple[Event, ...] = ()

    def __post_init__(self) -> None:
        _check_numbers(self, signed="days_late")
        for part in (*self.events, self.payment):
            if isinstance(part, Event | CardPayment):
                _check_numbers(part)
        for broken, reason in self._rules():
            if broken:
                raise LoanError(reason)

    def due(self, number: int) -> date | None:
        """The date of a row, counting from 1, if the loan is dated."""
        if self.first_due:
            return self.frequency.advance(self.first_due, number - 1)
        if self.disbursed:
            return self.frequency.advance(self.disbursed, number - 1 if self.in_advance else number)
        return None

    def _rules(self) -> list[tuple[bool, str]]:
        kinds = {type(event) for event in self.events}
        open_ended = self.instalments is None
        flat, daily = self.basis is Basis.FLAT, self.basis is Basis.DAILY
        card = isinstance(self.payment, CardPayment)
        draws = [event.amount for event in self.events if isinstance(event, Disbursement)]
        repeats = [event.per_year for event in self.events if isinstance(event, Prepayment)]
        return [
            (not (self.principal or draws), "the principal must be positive"),
            (not all(draws), "a disbursement must be positive"),
            (self.unit != Decimal(f"1e{self.unit.adjusted()}"), "the unit must be a power of ten"),
            (open_ended and self.payment is None, "give the instalments or the payment"),
            (self.instalments is not None and self.instalments < 1, "there must be at least one instalment"),
            (self.balloon > self.principal, "the balloon must be between zero and the principal"),
            (open_ended and bool(self.balloon), "a balloon needs the number of instalments"),
            (self.payment is not None and (flat or self.equal_principal), "these terms set their own payment"),
            (flat and self.equal_principal, "a flat loan has level instalments"),
            (flat and bool(kinds & {RateChange, Disbursement, Moratorium}), "a flat loan's interest is fixed"),
            (self.equal_principal and StepUp in kinds, "equal principal leaves no EMI to step up"),
            (card and (StepUp in kinds or bool(self.balloon)), "a card has no EMI to step up or add a balloon to"),
            (self.in_advance and (daily or Moratorium in kinds), "these terms cannot be paid in advance"),
            (daily and self.disbursed is None, "daily interest needs the day of disbursement"),
            (bool(self.days_late) and not daily, "days late matter only on the daily basis"),
            (max(repeats, default=0) > _MAX_PER_YEAR, "a prepayment cannot repeat more than once a day"),
        ]


def _check_numbers(part: Loan | Event | CardPayment, signed: str = "") -> None:
    for field in fields(part):
        value = getattr(part, field.name)
        if isinstance(value, Decimal) and not value.is_finite():
            raise LoanError(f"{field.name} must be a finite number")
        if isinstance(value, Decimal | int) and value < 0 and field.name != signed:
            raise LoanError(f"{field.name} cannot be negative")
