"""The rows of a repayment schedule and their totals."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple


class Row(NamedTuple):
    """One period of a loan.

    ``payment == interest + principal``, so `principal` is negative while unpaid interest is added to the loan.
    ``balance == previous balance + drawn - principal - prepaid``.
    `charges` (tax on interest, a prepayment penalty) are paid on top and never touch the balance.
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
