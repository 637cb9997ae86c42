"""The one amortisation loop: terms and events in, rows out."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal, localcontext

from calculations.annuity import EXACT, level_payment, nominal_rate, payments_needed
from calculations.errors import LoanError, NeverRepaid
from calculations.events import Accrual, Disbursement, Event, Keep, Moratorium, Prepayment, RateChange, StepUp
from calculations.irr import implied_rate
from calculations.loan import Basis, CardPayment, Loan
from calculations.schedule import Row, Schedule

_ZERO = Decimal(0)
_MAX_YEARS = 100
_MAX_BALANCE = Decimal(10) ** 18
_MAX_RESIDUE_SHARE = Decimal("0.05")


def amortise(loan: Loan) -> Schedule:
    """Work out every row. Events after the loan's end have no effect.

    The EMI is P·r·(1 + r)^n / ((1 + r)^n − 1). It and each period's interest are rounded half up, and the last
    instalment takes the residue. Raises NeverRepaid if the payments do not clear the loan within 100 years.

    >>> schedule = amortise(Loan(Decimal(500000), Decimal(10), 60))
    >>> schedule.emi, schedule.total_interest
    (Decimal('10623.52'), Decimal('137411.38'))
    """
    with localcontext(EXACT):
        return _Ledger(loan).run()


class _Ledger:
    def __init__(self, loan: Loan) -> None:
        self.loan = loan
        self.unit = loan.unit
        self.balance = loan.principal
        self.rate_percent = nominal_rate(loan.annual_rate_percent, loan.frequency, loan.basis)
        self.rate_divisor = Decimal(100 * loan.frequency)
        self.card = loan.payment if isinstance(loan.payment, CardPayment) else None
        self.daily = loan.basis is Basis.DAILY
        self.end = loan.instalments
        self.last_row = _MAX_YEARS * loan.frequency
        self.calendar = _calendar(loan, self.last_row)
        self.last_draw = max((event.after for event in loan.events if isinstance(event, Disbursement)), default=0)
        self.emis: dict[int, Decimal] = {}
        self.pause: Moratorium | None = None
        # Interest that is in the balance but earns none itself.
        self.unpaid_interest = _ZERO
        # What is left of a flat loan's quoted interest, until a prepayment makes it an ordinary loan.
        self.quoted_interest: Decimal | None = None
        # Whether the present EMI may clear the loan before `end`.
        self.ahead = False
        # How far rounding alone can have moved the balance.
        self.drift = _ZERO
        # The EMI, or with equal principal the slice of principal.
        self.level = self._opening_level()
        self.prepaid = self.drawn = self.charges = _ZERO

    def run(self) -> Schedule:
        self._apply_events(0)
        paid_at_start = self.prepaid + self.charges - self.drawn
        rows: list[Row] = []
        dated = self.loan.due(1) is not None
        for number in range(1, self.last_row + 1):
            interest = self._interest(number)
            payment = self._paused_payment(number, interest) if self.pause else self._payment(number, interest)
            principal = payment - interest
            self.balance -= principal
            if number in self.calendar:
                self._apply_events(number)
            due = self.loan.due(number) if dated else None
            rows.append(
                Row(number, due, payment, interest, principal, self.prepaid, self.drawn, self.charges, self.balance)
            )
            if not self.balance and not self.quoted_interest and number > self.last_draw:
                return Schedule(self.loan, tuple(rows), tuple(self.emis.items()), paid_at_start)
            self.prepaid = self.drawn = self.charges = _ZERO
        raise NeverRepaid(1, rows[0].payment, rows[0].interest)

    def _opening_level(self) -> Decimal:
        loan = self.loan
        if isinstance(loan.payment, Decimal):
            return loan.payment
        if self.card or self.end is None:
            return _ZERO
        if loan.basis is not Basis.FLAT:
            return self._level_after(0)
        self.quoted_interest = self._round(loan.principal * self.rate_percent * self.end / self.rate_divisor)
        total = loan.principal + self.quoted_interest
        emi = self._round((total - loan.balloon) / self.end)
        payments = [emi] * (self.end - 1) + [total - emi * (self.end - 1)]
        self.rate_percent = implied_rate(loan.principal, payments, frequency=loan.frequency, in_advance=loan.in_advance)
        return emi

    def _level_after(self, number: int) -> Decimal:
        """The EMI that clears today's balance by the last row."""
        if self.end is None or self.end <= number:
            return self.level
        left, balloon = self.end - number, min(self.loan.balloon, self.balance)
        if self.loan.equal_principal:
            return self._round((self.balance - balloon) / left)
        rate = self.rate_percent / self.rate_divisor
        owed = self.balance / (1 + rate) if self.loan.in_advance and number == 0 else self.balance
        return self._round(level_payment(owed, rate, left, balloon))

    def _interest(self, number: int) -> Decimal:
        earning = self.balance - self.unpaid_interest
        if self.daily:
            return self._round(earning * self.rate_percent * self._days_in(number) / 36500)
        if number == 1 and self.loan.in_advance:
            interest = _ZERO
        else:
            # Multiplying first keeps an exact half exact.
            interest = (earning * self.rate_percent / self.rate_divisor).quantize(self.unit)
        if self.quoted_interest is not None:
            if number != self.end:
                interest = max(min(interest, self.level), self.level - self.balance)
            interest = self.quoted_interest if number == self.end else min(interest, self.quoted_interest)
            self.quoted_interest -= interest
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
        owed = self.balance + interest
        tax = _ZERO
        if self.loan.interest_tax_percent:
            tax = self._round(interest * self.loan.interest_tax_percent / 100)
            self.charges += tax
        if self.card:
            payment = max(self._round((owed + tax) * self.card.percent / 100), self.card.floor) - tax
        else:
            payment = self.level + interest if self.loan.equal_principal else self.level
        if not self.emis:
            self.emis[number] = payment + tax if self.card else payment
        if self.end is None:
            return self._open_ended_payment(number, payment, interest, tax)
        if number >= self.end or payment >= owed:
            self.unpaid_interest = _ZERO
            return owed
        if self.daily:
            return self._carry_unpaid(payment, interest)
        # An EMI rounded to just below the interest would let the balance run away.
        return payment if payment >= interest else interest

    def _open_ended_payment(self, number: int, payment: Decimal, interest: Decimal, tax: Decimal) -> Decimal:
        owed = self.balance + interest
        self.drift += self.drift * self.rate_percent / self.rate_divisor + self.unit
        if owed - payment <= min(self.drift, payment * _MAX_RESIDUE_SHARE):
            self.unpaid_interest = _ZERO
            return owed
        usual_interest = self._round(self.balance * self.rate_percent / self.rate_divisor) if self.daily else interest
        if payment <= usual_interest:
            covered_tax = tax if self.card else _ZERO
            raise NeverRepaid(number, payment + covered_tax, usual_interest + covered_tax)
        return self._carry_unpaid(payment, interest) if self.daily else payment

    def _carry_unpaid(self, payment: Decimal, interest: Decimal) -> Decimal:
        self.unpaid_interest = max(self.unpaid_interest + interest - payment, _ZERO)
        return payment

    def _paused_payment(self, number: int, interest: Decimal) -> Decimal:
        assert self.pause is not None
        if self.balance > _MAX_BALANCE:
            raise NeverRepaid(number, _ZERO, interest)
        if self.pause.interest is Accrual.SIMPLE:
            self.unpaid_interest += interest
        return interest if self.pause.interest is Accrual.PAID else _ZERO

    def _apply_events(self, number: int) -> None:
        level, keep_tenure = self.level, False
        if self.pause and number == self.pause.after + self.pause.periods:
            self.pause, self.unpaid_interest, keep_tenure = None, _ZERO, True
        for event in self.calendar.get(number, ()):
            if getattr(event, "keep", None) is Keep.TENURE and not keep_tenure:
                self._fix_end(number)
                keep_tenure = True
            self._apply(event)
        if keep_tenure and not self.pause:
            self.level = self._level_after(number)
        if self.emis and self.level != level and self.balance and not self.loan.equal_principal:
            self.emis[number + 1] = self.level

    def _fix_end(self, number: int) -> None:
        """The tenure to keep is the one that the present EMI gives, if earlier events have moved it."""
        if self.pause or self.card or self.loan.balloon or not (self.end is None or self.ahead):
            return
        rate = _ZERO if self.loan.equal_principal else self.rate_percent / self.rate_divisor
        if left := payments_needed(self.balance, rate, self.level):
            self.end = min(number + left, self.end or self.last_row)
        self.ahead = False

    def _apply(self, event: Event) -> None:
        match event:
            case Prepayment():
                self._prepay(event)
                self.ahead |= event.keep is Keep.EMI
            case StepUp():
                self.level = self._round(min(self.level * (1 + event.percent / 100), _MAX_BALANCE))
                self.ahead, self.quoted_interest = True, None
            case Moratorium():
                if self.pause:
                    raise LoanError("moratoriums cannot overlap")
                self.pause = event
                self.end = self.end and self.end + event.periods
            case RateChange():
                rate_percent = nominal_rate(event.annual_rate_percent, self.loan.frequency, self.loan.basis)
                self._move_end(event.keep, later=rate_percent > self.rate_percent)
                self.rate_percent = rate_percent
            case Disbursement():
                self._move_end(event.keep, later=True)
                self.balance += event.amount
                self.drawn += event.amount

    def _move_end(self, keep: Keep, *, later: bool) -> None:
        if keep is Keep.EMI:
            self.ahead = True
            if later and not (self.pause or self.loan.balloon or self.loan.equal_principal):
                self.end = None

    def _prepay(self, event: Prepayment) -> None:
        emi = self.emis[min(self.emis)] if self.emis and (self.card or self.loan.equal_principal) else self.level
        amount = min(self._round(event.amount + event.emis * emi), self.balance)
        if amount <= 0:
            return
        self.balance -= amount
        self.unpaid_interest = max(self.unpaid_interest - amount, _ZERO)
        self.prepaid += amount
        self.charges += self._round(event.fee + amount * event.penalty_percent / 100)
        self.quoted_interest = None

    def _round(self, amount: Decimal) -> Decimal:
        return amount.quantize(self.unit)


def _calendar(loan: Loan, last_row: int) -> dict[int, list[Event]]:
    """The events after each row. A moratorium's last row is listed too, as the EMI is set then."""
    calendar: dict[int, list[Event]] = defaultdict(list)
    for event in loan.events:
        for number in _occurrences(event, loan.frequency, last_row):
            calendar[number].append(event)
        if isinstance(event, Moratorium):
            calendar.setdefault(event.after + event.periods, [])
    return dict(calendar)


def _occurrences(event: Event, frequency: int, last_row: int) -> Iterator[int]:
    if isinstance(event, StepUp):
        yield from range(event.after, last_row, frequency)
    elif isinstance(event, Prepayment) and event.per_year:
        stop = last_row if event.until is None else event.until
        turns = -((event.after - stop - 1) * event.per_year // frequency)
        yield from (event.after + turn * frequency // event.per_year for turn in range(turns))
    elif not isinstance(event, Moratorium) or event.periods > 0:
        yield event.after
