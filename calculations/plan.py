"""What the borrower is asked to pay, and until when. It runs in the ledger's decimal context."""

import math
from decimal import Decimal

from calculations.annuity import balance_left, level_payment, nominal_rate, payments_needed, rounded
from calculations.errors import LoanError
from calculations.irr import implied_rate
from calculations.loan import Basis, CardPayment, Loan

_ZERO = Decimal(0)
_MAX_LEVEL = Decimal(10) ** 20
_MAX_RESIDUE_SHARE = Decimal("0.05")


class Plan:
    """The rate, the EMI and the last row, as events leave them."""

    def __init__(self, loan: Loan) -> None:
        self.loan = loan
        self.card = loan.payment if isinstance(loan.payment, CardPayment) else None
        self.rate_percent = nominal_rate(loan.annual_rate_percent, loan.frequency, loan.basis)
        self.rate_divisor = Decimal(100 * loan.frequency)
        # The row that settles whatever is left. Without one, the loan runs until it is repaid.
        self.end = loan.instalments
        # The EMI, or with equal principal the slice of principal.
        self.level = _ZERO
        # Whether the EMI was given or kept rather than worked out, so that it may not cover the interest.
        self.imposed = loan.payment is not None
        self.quoted_interest: Decimal | None = None
        self._balloon = loan.balloon
        # Whether the present EMI may clear the loan before `end`.
        self._ahead = False
        # The part of an instalment by which the last one falls short.
        self._short = _ZERO
        # How far rounding alone can have moved the balance of a loan with no end.
        self._drift = _ZERO
        if loan.basis is Basis.FLAT:
            self._open_flat()
        elif loan.payment is None:
            self.work_out_level(0, loan.principal)
        elif not isinstance(loan.payment, CardPayment):
            self.level = Decimal(loan.payment)
        # The balance would have to grow to reach such a balloon.
        if loan.in_advance and self.end != 1 and loan.balloon > self._annuity(0, loan.principal)[0]:
            raise LoanError("the balloon is too large for instalments paid in advance")

    @property
    def rate(self) -> Decimal:
        """One period's rate, as a fraction."""
        return self.rate_percent / self.rate_divisor

    def work_out_level(self, number: int, balance: Decimal) -> None:
        """Set the EMI that clears the balance after row `number` by the last row."""
        if self.end is None or self.end <= number or self.card:
            return
        left = max(self.end - number - self._short, Decimal(1))
        owed, rate = self._annuity(number, balance)
        balloon = min(self._balloon, owed if left > 1 else balance)
        self.level = rounded(max(level_payment(owed, rate, left, balloon), _ZERO), self.loan.unit)
        self.imposed = self._ahead = False

    def pin_end(self, number: int, balance: Decimal) -> None:
        """Make the tenure the one that the present EMI gives, if none was given or earlier events have moved it.

        A part instalment at its end stays a part. Were it made whole, every EMI would drop, and a small
        prepayment would raise the interest.
        """
        if self.card or not balance or not (self.end is None or self._ahead):
            return
        self._ahead = False
        owed, rate = self._annuity(number, balance)
        if self._balloon and self.end is not None:
            # Earlier events eat into a balloon before they move the end.
            self._balloon = max(balance_left(owed, rate, self.level, self.end - number), _ZERO)
        count = None if self._balloon else payments_needed(owed, rate, self.level)
        if count is None:
            return
        left = math.ceil(count)
        if self.end is None and left > 1 and (count - left + 1) * self.level <= self._residue(self._drifted(left - 1)):
            left -= 1
        if self.end is None or number + left <= self.end:
            self.end, self._short = number + left, left - count

    def keep_level(self, *, later: bool = False) -> None:
        """Leave the EMI as it is and let the end move. A balloon's date is fixed, so then the balloon grows."""
        self._ahead = True
        if later:
            self.imposed = True
            if not self._balloon:
                self.end = None

    def step_up(self, percent: Decimal) -> None:
        self.level = rounded(min(self.level * (1 + percent / 100), _MAX_LEVEL), self.loan.unit)
        self.keep_level()

    def next_residue(self) -> Decimal:
        """For each row of a loan with no end: how much over the EMI is rounding, and not another instalment."""
        if self.card:
            return _ZERO
        self._drift = self._drifted(1)
        return self._residue(self._drift)

    def _residue(self, drift: Decimal) -> Decimal:
        return min(drift, self.level * _MAX_RESIDUE_SHARE)

    def _drifted(self, periods: int) -> Decimal:
        """Each period adds up to half a unit from the EMI and half from the interest, and all of it earns interest."""
        rate = _ZERO if self.loan.equal_principal else self.rate
        growth = (1 + rate) ** periods
        return self._drift * growth + self.loan.unit * ((growth - 1) / rate if growth > 1 else Decimal(periods) / 2)

    def _annuity(self, number: int, balance: Decimal) -> tuple[Decimal, Decimal]:
        """The sum and the rate of the ordinary loan in arrears that has the same level."""
        if self.loan.equal_principal:
            return balance, _ZERO
        # Paying in advance is paying in arrears on a smaller loan made one period earlier.
        return balance / (1 + self.rate) if self.loan.in_advance and number == 0 else balance, self.rate

    def _open_flat(self) -> None:
        loan, count = self.loan, self.end
        assert count is not None
        self.quoted_interest = rounded(loan.principal * self.rate_percent * count / self.rate_divisor, loan.unit)
        total = loan.principal + self.quoted_interest
        self.level = rounded((total - loan.balloon) / count, loan.unit)
        # An EMI that was rounded up can clear a small loan early.
        whole = min(count - 1, int(total // self.level)) if self.level else count - 1
        payments = [self.level] * whole + [total - self.level * whole]
        self.rate_percent = implied_rate(loan.principal, payments, frequency=loan.frequency, in_advance=loan.in_advance)
