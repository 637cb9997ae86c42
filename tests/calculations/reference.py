"""A second ledger, in exact fractions and sharing no arithmetic with the library.

It takes loans of a fixed tenure whose events either all keep that tenure or all shorten it.
"""

from fractions import Fraction
from math import floor

from dateutil.relativedelta import relativedelta

from calculations import Accrual, Basis, Disbursement, Keep, Moratorium, Prepayment, RateChange, StepUp


class Reference:
    def __init__(self, loan):
        self.loan = loan
        self.unit = Fraction(loan.unit)
        self.yearly = Fraction(loan.annual_rate_percent) / 100
        self.balance = Fraction(loan.principal)
        self.idle = 0
        self.left = loan.instalments
        self.pause = None
        self.paused_rows = 0
        self.level = self.solve(first_wait=0 if loan.in_advance else 1)

    def half_up(self, amount):
        return floor(amount / self.unit + Fraction(1, 2)) * self.unit

    def solve(self, first_wait=1):
        """The payment whose present values add up to the balance."""
        balloon = min(Fraction(self.loan.balloon), self.balance)
        if self.loan.equal_principal or not self.yearly:
            return self.half_up((self.balance - balloon) / self.left)
        discount = 1 / (1 + self.yearly / self.loan.frequency)
        first, last = discount**first_wait, discount ** (first_wait + self.left - 1)
        return self.half_up((self.balance - balloon * last) * (1 - discount) / (first - last * discount))

    def years_in(self, number):
        loan = self.loan
        if loan.basis is not Basis.DAILY:
            return 0 if loan.in_advance and number == 1 else Fraction(1, loan.frequency)
        step = {52: relativedelta(days=7), 26: relativedelta(days=14), 12: relativedelta(months=1)}.get(
            loan.frequency, relativedelta(months=3)
        )
        days = ((loan.disbursed + step * number) - (loan.disbursed + step * (number - 1))).days
        return Fraction(days + (loan.days_late if number == 1 else 0), 365)

    def pay(self, interest):
        if self.paused_rows:
            self.paused_rows -= 1
            self.idle += interest if self.pause is Accrual.SIMPLE else 0
            return interest if self.pause is Accrual.PAID else 0
        self.left -= 1
        owed = self.balance + interest
        asked = self.level + interest if self.loan.equal_principal else self.level
        if self.loan.basis is not Basis.DAILY:
            asked = max(asked, interest)
        self.idle = max(self.idle + interest - asked, 0)
        return min(asked, owed) if self.left else owed

    def happen(self, event):
        match event:
            case Prepayment():
                amount = min(self.half_up(Fraction(event.amount)), self.balance)
                if not amount:
                    return
                self.balance -= amount
                self.idle = max(self.idle - amount, 0)
            case RateChange():
                self.yearly = Fraction(event.annual_rate_percent) / 100
            case Disbursement():
                self.balance += Fraction(event.amount)
            case StepUp():
                self.level = self.half_up(self.level * (100 + Fraction(event.percent)) / 100)
            case Moratorium():
                self.pause, self.paused_rows = event.interest, event.periods
        if getattr(event, "keep", None) is Keep.TENURE and self.left:
            self.level = self.solve()

    def rows(self):
        """Payment, interest and closing balance."""
        number = 0
        while self.balance:
            number += 1
            interest = self.half_up((self.balance - self.idle) * self.yearly * self.years_in(number))
            payment = self.pay(interest)
            self.balance += interest - payment
            if self.pause and not self.paused_rows:
                self.pause, self.idle, self.level = None, 0, self.solve()
            for event in self.loan.events:
                again = isinstance(event, StepUp) and number > event.after
                if number == event.after or (again and (number - event.after) % self.loan.frequency == 0):
                    self.happen(event)
            yield [payment, interest, self.balance]
