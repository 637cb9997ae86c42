"""The one amortisation loop: terms and events in, rows out."""

from decimal import Decimal, DecimalException, localcontext

from calculations.annuity import EXACT, nominal_rate
from calculations.errors import LoanError, NeverRepaid
from calculations.events import Accrual, Disbursement, Event, Keep, Moratorium, Prepayment, RateChange, StepUp
from calculations.loan import Basis, Loan
from calculations.plan import Plan
from calculations.schedule import Row, Schedule
from calculations.timetable import timetable

_ZERO = Decimal(0)
_MAX_YEARS = 100
_MAX_BALANCE = Decimal(10) ** 18


def amortise(loan: Loan) -> Schedule:
    """Work out every row. Events after the loan's end have no effect, but a disbursement then is an error.

    The EMI is P·r·(1 + r)^n / ((1 + r)^n − 1). It and each period's interest are rounded half up, and the last
    instalment takes the residue. Raises NeverRepaid if an EMI that was given or kept does not cover the interest,
    or the payments do not clear the loan within 100 years.

    >>> schedule = amortise(Loan(Decimal(500000), Decimal(10), 60))
    >>> schedule.emi, schedule.total_interest
    (Decimal('10623.52'), Decimal('137411.38'))
    """
    try:
        with localcontext(EXACT):
            return _Ledger(loan).run()
    except DecimalException as error:
        raise LoanError("the sums are too large to work out exactly") from error


class _Ledger:
    def __init__(self, loan: Loan) -> None:
        self.loan = loan
        self.plan = Plan(loan)
        self.unit = loan.unit.normalize()
        self.daily = loan.basis is Basis.DAILY
        self.last_row = _MAX_YEARS * loan.frequency
        self.timetable = timetable(loan, self.last_row)
        self.last_draw = max((event.after for event in loan.events if isinstance(event, Disbursement)), default=0)
        self.balance = Decimal(loan.principal)
        # Interest that is in the balance but earns none itself.
        self.unpaid_interest = _ZERO
        # What is left of a flat loan's quoted interest: all of it is due, but only a ceiling once the loan is prepaid.
        self.quote_left = self.plan.quoted_interest
        self.quote_due = self.quote_left is not None
        self.pause: Moratorium | None = None
        self.deferred: list[StepUp] = []
        self.emis: list[tuple[int, Decimal]] = []
        self.emi_may_be_new = True
        # The last row after which the rate changed, more was lent or a moratorium ended.
        self.last_change = 0
        self.prepaid = self.drawn = self.charges = _ZERO

    def run(self) -> Schedule:
        loan, events = self.loan, self.timetable
        self._apply_events(0)
        paid_at_start = self.prepaid + self.charges - self.drawn
        rows: list[Row] = []
        dated, taxed = loan.due(1) is not None, bool(loan.interest_tax_percent)
        for number in range(1, self.last_row + 1):
            interest = self._interest(number)
            if taxed:
                self.charges += self._tax(interest)
            payment = self._paused_payment(number, interest) if self.pause else self._payment(number, interest)
            principal = payment - interest
            self.balance -= principal
            if number in events:
                self._apply_events(number)
            due = loan.due(number) if dated else None
            rows.append(
                Row(number, due, payment, interest, principal, self.prepaid, self.drawn, self.charges, self.balance)
            )
            if not self.balance and number >= self.last_draw and not (self.quote_due and self.quote_left):
                return Schedule(loan, tuple(rows), tuple(self.emis), paid_at_start)
            self.prepaid = self.drawn = self.charges = _ZERO
        row = rows[min(self.last_change, self.last_row - 1)]
        raise self._never_repaid(row.number, row.payment, row.interest)

    def _interest(self, number: int) -> Decimal:
        plan, earning = self.plan, self.balance - self.unpaid_interest
        if self.daily:
            return self._round(earning * plan.rate_percent * self._days_in(number) / 36500)
        if number == 1 and self.loan.in_advance:
            interest = _ZERO
        else:
            # Multiplying first keeps an exact half exact.
            interest = (earning * plan.rate_percent / plan.rate_divisor).quantize(self.unit)
        if self.quote_left is not None:
            if self.quote_due and number == plan.end:
                interest = self.quote_left
            elif self.quote_due:
                # However rounding has moved the split, the instalment stays the EMI.
                interest = max(min(interest, plan.level), plan.level - self.balance)
            interest = min(interest, self.quote_left)
            self.quote_left -= interest
        return interest

    def _days_in(self, number: int) -> int:
        start = self.loan.due(number - 1) if number > 1 else self.loan.disbursed
        stop = self.loan.due(number)
        assert start is not None
        assert stop is not None
        days = (stop - start).days + (self.loan.days_late if number == 1 else 0)
        if days < 0:
            raise LoanError("the first payment cannot come before the loan")
        return days

    def _payment(self, number: int, interest: Decimal) -> Decimal:
        plan, owed = self.plan, self.balance + interest
        if plan.card:
            tax = self._tax(interest)
            payment = max(self._round((owed + tax) * plan.card.percent / 100), plan.card.floor) - tax
        else:
            payment = plan.level + interest if self.loan.equal_principal else plan.level
        if self.emi_may_be_new:
            self._note_emi(number, payment, interest)
        if plan.end is None:
            settles = owed - payment <= plan.next_residue()
        elif number >= plan.end:
            if number <= self.last_draw:
                raise LoanError("a disbursement must come before the last instalment")
            settles = True
        else:
            settles = payment >= owed
        if settles:
            self.unpaid_interest = _ZERO
            return owed
        if payment > interest and not self.daily:
            return payment
        return self._doubtful_payment(number, payment, interest)

    def _doubtful_payment(self, number: int, payment: Decimal, interest: Decimal) -> Decimal:
        """What is paid when the EMI may not cover the interest."""
        plan = self.plan
        # Daily interest may outrun the EMI in a long month, so an average month is the test.
        varies = self.daily and not self.loan.equal_principal
        usual = self._round((self.balance - self.unpaid_interest) * plan.rate) if varies else interest
        falls_short = payment <= usual if plan.end is None else plan.imposed and usual - payment > self.unit
        if falls_short:
            raise self._never_repaid(number, payment, usual)
        if self.daily:
            payment = max(payment, _ZERO)
            self.unpaid_interest = max(self.unpaid_interest + interest - payment, _ZERO)
            return payment
        # An EMI rounded to just below the interest would let the balance run away.
        return interest

    def _paused_payment(self, number: int, interest: Decimal) -> Decimal:
        assert self.pause is not None
        if self.balance > _MAX_BALANCE:
            raise NeverRepaid(number, _ZERO, interest)
        if self.pause.interest is Accrual.SIMPLE:
            self.unpaid_interest += interest
        return interest if self.pause.interest is Accrual.PAID else _ZERO

    def _note_emi(self, number: int, payment: Decimal, interest: Decimal) -> None:
        self.emi_may_be_new = False
        if not self.emis:
            if self.balance or payment:
                self.emis.append((number, payment + self._tax(interest) if self.plan.card else payment))
        elif payment != self.emis[-1][1] and not (self.plan.card or self.loan.equal_principal):
            self.emis.append((number, payment))

    def _never_repaid(self, number: int, payment: Decimal, interest: Decimal) -> NeverRepaid:
        tax = self._tax(interest) if self.plan.card else _ZERO
        return NeverRepaid(number, payment + tax, interest + tax)

    def _apply_events(self, number: int) -> None:
        self.emi_may_be_new = True
        if self.pause and number == self.pause.after + self.pause.periods:
            self._end_pause(number)
        for event in self.timetable.get(number, ()):
            if isinstance(event, Prepayment) and not self._prepayable(event):
                continue
            keeps_tenure = not self.pause and getattr(event, "keep", None) is Keep.TENURE
            if keeps_tenure:
                self.plan.pin_end(number, self.balance)
            self._apply(number, event)
            if keeps_tenure:
                self.plan.work_out_level(number, self.balance)

    def _apply(self, number: int, event: Event) -> None:
        plan, later = self.plan, False
        match event:
            case Prepayment():
                self._prepay(event)
            case RateChange():
                rate_percent = nominal_rate(event.annual_rate_percent, self.loan.frequency, self.loan.basis)
                later = rate_percent > plan.rate_percent and not self.loan.equal_principal
                plan.rate_percent, self.last_change = rate_percent, number
            case Disbursement():
                self.balance += event.amount
                self.drawn += event.amount
                later, self.last_change = True, number
            case StepUp() if self.pause:
                self.deferred.append(event)
                return
            case StepUp():
                plan.step_up(event.percent)
                self.quote_due = False
                return
            case Moratorium():
                self._start_pause(number, event)
                return
        if event.keep is Keep.EMI and not self.pause:
            plan.keep_level(later=later)

    def _start_pause(self, number: int, pause: Moratorium) -> None:
        if self.pause:
            raise LoanError("moratoriums cannot overlap")
        self.pause = pause
        if self.plan.end is not None:
            self.plan.pin_end(number, self.balance)
            self.plan.end += pause.periods

    def _end_pause(self, number: int) -> None:
        self.pause, self.unpaid_interest, self.last_change = None, _ZERO, number
        self.plan.work_out_level(number, self.balance)
        while self.deferred:
            self.plan.step_up(self.deferred.pop(0).percent)

    def _prepayable(self, event: Prepayment) -> Decimal:
        varies = self.plan.card or self.loan.equal_principal
        emi = self.emis[0][1] if varies and self.emis else self.plan.level
        return min(self._round(event.amount + event.emis * emi), self.balance)

    def _prepay(self, event: Prepayment) -> None:
        amount = self._prepayable(event)
        self.balance -= amount
        self.unpaid_interest = max(self.unpaid_interest - amount, _ZERO)
        self.prepaid += amount
        self.charges += self._round(event.fee + amount * event.penalty_percent / 100)
        self.quote_due = False

    def _tax(self, interest: Decimal) -> Decimal:
        return self._round(interest * self.loan.interest_tax_percent / 100)

    def _round(self, amount: Decimal) -> Decimal:
        return amount.quantize(self.unit)
