"""Loan arithmetic in Decimal, with no I/O. The names listed here are the whole public interface.

>>> from decimal import Decimal
>>> loan = Loan(Decimal(5_000_000), Decimal(8), 240, events=(Prepayment(Decimal(600_000), after=60),))
>>> schedule = amortise(loan)
>>> schedule.emi, len(schedule.rows)
(Decimal('41822.00'), 199)
"""

from calculations.annuity import present_value, rounded
from calculations.errors import LoanError, NeverRepaid
from calculations.events import Accrual, Disbursement, Event, Keep, Moratorium, Prepayment, RateChange, StepUp
from calculations.irr import implied_rate, single_repayment_rate
from calculations.ledger import amortise
from calculations.loan import Basis, CardPayment, Frequency, Loan
from calculations.schedule import Row, Schedule

__all__ = [
    "Accrual",
    "Basis",
    "CardPayment",
    "Disbursement",
    "Event",
    "Frequency",
    "Keep",
    "Loan",
    "LoanError",
    "Moratorium",
    "NeverRepaid",
    "Prepayment",
    "RateChange",
    "Row",
    "Schedule",
    "StepUp",
    "amortise",
    "implied_rate",
    "present_value",
    "rounded",
    "single_repayment_rate",
]
