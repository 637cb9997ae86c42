"""The rows of a repayment schedule and their totals."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, localcontext
from functools import cached_property
from typing import NamedTuple

from calculations.annuity import EXACT
from calculations.irr import implied_rate
from calculations.loan import Loan


class Row(NamedTuple):
    """One period of a loan.

    ``payment == interest + principal``, so `principal` is negative while unpaid interest is added to the loan.
    ``balance == previous balance + drawn - principal - prepaid``.
    `charges` (tax on interest, a prepayment penalty) are paid on top and never touch the balance.
    What is prepaid or drawn before the first period shows in the first row.
    """

    number: int
    due: date | None
    payment: Decimal
    interest: Decimal
    principal: Decimal
    prepaid: Decimal
    drawn: Decimal
    charges: Decimal
    balance: Decimal


@dataclass(frozen=True)
class Schedule:
    """What `amortise` returns. Totals are sums of the rows."""

    loan: Loan
    rows: tuple[Row, ...]
    emis: tuple[tuple[int, Decimal], ...]
    """Each EMI that the loan has had, with the number of the first row to bear it.

    A card or an equal-principal loan, whose payment changes with every row, lists only its first.
    """
    paid_at_start: Decimal
    """The part of the first row's prepaid and charges, less drawn, that changed hands on the day of the loan."""

    @property
    def emi(self) -> Decimal:
        """The first regular instalment."""
        return self.emis[0][1] if self.emis else Decimal(0)

    @cached_property
    def total_interest(self) -> Decimal:
        return _total(row.interest for row in self.rows)

    @cached_property
    def total_charges(self) -> Decimal:
        return _total(row.charges for row in self.rows)

    @cached_property
    def total_paid(self) -> Decimal:
        """Instalments, prepayments and the rows' charges."""
        return _total(row.payment + row.prepaid + row.charges for row in self.rows)

    def balance_after(self, number: int) -> Decimal:
        """What is owed after that row; 0 means the day of the loan."""
        return self.rows[min(number, len(self.rows)) - 1].balance if number > 0 else self.loan.principal

    def true_rate(self, received: Decimal | None = None, *, compounded: bool = False) -> Decimal:
        """The APR, in percent, of paying these rows for `received` (by default the principal) in hand."""
        with localcontext(EXACT):
            flows = [row.payment + row.prepaid + row.charges - row.drawn for row in self.rows]
            flows[0] -= self.paid_at_start
            in_hand = (self.loan.principal if received is None else received) - self.paid_at_start
        return implied_rate(
            in_hand,
            flows,
            frequency=self.loan.frequency,
            in_advance=self.loan.in_advance,
            compounded=compounded,
        )


def _total(amounts: Iterable[Decimal]) -> Decimal:
    with localcontext(EXACT):
        return sum(amounts, Decimal(0))
