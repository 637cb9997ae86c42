"""Each term of a loan. The figures were worked out apart from the library."""

import pickle
from datetime import date
from decimal import ROUND_DOWN, Decimal, localcontext

import pytest

from calculations import (
    Accrual,
    Basis,
    CardPayment,
    Disbursement,
    Frequency,
    Loan,
    LoanError,
    Moratorium,
    NeverRepaid,
    Prepayment,
    RateChange,
    StepUp,
    amortise,
    present_value,
    rounded,
)
from tests.calculations.shorthand import WHOLE, columns, figures, schedule, table


@pytest.mark.parametrize(
    ("principal", "rate", "months", "totals"),
    [
        (500000, 10, 60, "10623.52 137411.38"),
        (10000, 12, 24, "470.73 1297.65"),
        (5000000, "8.5", 240, "43391.16 5413879.44"),
        (200000, 8, 360, "1467.53 328309.52"),
        (12000000, "8.75", 300, "98657.24 17597168.21"),
        (240000, "16.8", 18, "15176.45 33176.06"),
        (250000, "3.45", 300, "1244.87 123458.73"),
        (427500, "3.875", 360, "2010.26 296195.87"),
        (36000, 0, 36, "1000 0"),
        (100000, 12, 1, "101000 1000"),
    ],
)
def test_emi_and_total_interest(principal, rate, months, totals):
    result = schedule(principal, rate, months)
    assert [result.emi, result.total_interest] == figures(totals)
    assert len(result.rows) == months


@pytest.mark.parametrize(
    ("principal", "rate", "count", "terms", "emi"),
    [
        (30000, 6, 48, {"balloon": Decimal(10000)}, "519.70"),
        (10000, 12, 12, {"balloon": Decimal(10000)}, "100"),
        (10000, 8, 10, {"in_advance": True}, "1030.16"),
        (100000, 5, 300, {"basis": Basis.HALF_YEARLY}, "581.60"),
        (21300, "11.4", 156, {"frequency": Frequency.WEEKLY}, "161.36"),
        (100000, 12, 12, {"basis": Basis.FLAT}, "9333.33"),
    ],
)
def test_emi_under_other_terms(principal, rate, count, terms, emi):
    assert schedule(principal, rate, count, **terms).emi == Decimal(emi)


def test_half_yearly_compounding_grows_by_half_the_rate_in_six_months():
    pause = Moratorium(6, interest=Accrual.COMPOUND)
    assert rounded(schedule(100000, 5, 300, pause, basis=Basis.HALF_YEARLY).balance_after(6), WHOLE) == 102500


def test_equal_principal():
    assert columns(schedule(1000, 12, 3, equal_principal=True)) == table("""
        343.33 10.00 333.33 666.67
        340.00  6.67 333.33 333.34
        336.67  3.33 333.34   0.00
    """)


def test_a_balloon_is_paid_on_top_of_the_last_emi():
    assert [row.payment for row in schedule(1000, 0, 3, balloon=Decimal(400)).rows] == [200, 200, 600]


def test_present_value_with_a_balloon_in_advance():
    # 100 now, and 100 + 1000 after a month at 10%.
    assert present_value(Decimal(100), Decimal(120), 2, in_advance=True, balloon=Decimal(1000)) == 1100


class TestRounding:
    def test_the_last_instalment_takes_the_residue(self):
        rows = schedule(427500, "3.875", 360).rows
        assert (len(rows), rows[-1].payment) == (360, Decimal("2012.53"))

    def test_whole_units(self):
        result = schedule(20000, 15, 24, unit=WHOLE)
        assert (result.emi, result.rows[-1].payment, result.total_interest) == (970, 965, 3275)

    def test_an_exact_half_goes_up_though_the_monthly_rate_never_ends(self):
        # 60.60 × 10 / 1200 is 0.505.
        result = schedule("60.60", 10, 1)
        assert [result.emi, result.total_interest] == figures("61.11 0.51")

    def test_an_emi_rounded_up_ends_a_small_loan_early(self):
        assert [row.payment for row in schedule(9, 0, 6, unit=WHOLE).rows] == [2, 2, 2, 2, 1]

    def test_a_small_flat_loan_that_ends_early_still_costs_the_quoted_sum(self):
        result = schedule(100, 10, 120, basis=Basis.FLAT, unit=WHOLE)
        assert ([row.payment for row in result.rows], result.total_interest) == ([2] * 100, 100)

    @pytest.mark.parametrize(("unit", "emi"), [("1.00", 10624), ("10", 10620), ("0.010", Decimal("10623.52"))])
    def test_a_unit_counts_by_its_value_and_not_its_digits(self, unit, emi):
        assert schedule(500000, 10, 60, unit=Decimal(unit)).emi == emi
        assert rounded(Decimal("10623.5224"), Decimal(unit)) == emi

    def test_a_number_of_any_size_can_be_rounded(self):
        assert rounded(Decimal("1e120")) == Decimal("1e120")

    @pytest.mark.parametrize("rate", ["1e-20", "1e-30", "1e-35", "1e-60"])
    def test_a_vanishing_rate_is_as_good_as_zero(self, rate):
        assert schedule(12 * 10**11, rate, 12).emi == 10**11
        assert rounded(present_value(Decimal(10**11), Decimal(rate), 12)) == 12 * 10**11

    def test_the_callers_decimal_context_changes_nothing(self):
        with localcontext(prec=4, rounding=ROUND_DOWN):
            result = schedule(500000, 10, 60)
            found = [result.emi, result.total_interest, result.total_paid, rounded(result.true_rate())]
        assert found == figures("10623.52 137411.38 637411.38 10.00")


class TestGivenPayment:
    @pytest.mark.parametrize(
        ("principal", "rate", "payment", "months"),
        [
            (12000, 0, "1000", 12),
            (12001, 0, "1000", 13),
            (8000, 7, "150", 65),
            (500000, 10, "10623.52", 60),
            (427500, "3.875", "2010.26", 360),
            (100, 10, "5000", 1),
        ],
    )
    def test_tenure(self, principal, rate, payment, months):
        assert len(schedule(principal, rate, payment=Decimal(payment)).rows) == months

    def test_with_a_tenure_the_last_instalment_settles_the_rest(self):
        assert [row.payment for row in schedule(1000, 0, 3, payment=Decimal(100)).rows] == [100, 100, 800]

    def test_whole_numbers_serve_as_well_as_decimals(self):
        assert [row.payment for row in amortise(Loan(1000, 0, 3, payment=100)).rows] == [100, 100, 800]

    @pytest.mark.parametrize(("payment", "months"), [(9000, None), (10000, None), (9000, 120)])
    def test_one_that_does_not_cover_the_interest_never_repays(self, payment, months):
        with pytest.raises(NeverRepaid) as caught:
            schedule(1000000, 12, months, payment=Decimal(payment))
        assert vars(caught.value) == {"number": 1, "payment": payment, "interest": 10000}
        assert vars(pickle.loads(pickle.dumps(caught.value))) == vars(caught.value)

    def test_a_hundred_years_is_the_longest(self):
        assert len(schedule(1200, 0, payment=Decimal(1)).rows) == 1200
        with pytest.raises(NeverRepaid):
            schedule(1201, 0, payment=Decimal(1))


class TestCard:
    def test_the_minimum_is_taken_after_the_interest(self):
        result = schedule(3000, 18, payment=CardPayment(Decimal(2), Decimal(15)))
        assert (result.emi, len(result.rows)) == (Decimal("60.90"), 354)
        assert abs(result.total_interest - Decimal("7013.11")) < 1

    def test_tax_comes_out_of_the_payment(self):
        result = schedule(1000, 36, payment=CardPayment(Decimal(0), Decimal(100)), interest_tax_percent=Decimal(18))
        assert columns(result, "interest charges principal")[0] == figures("30 5.40 64.60")
        assert result.emi == 100

    def test_no_month_asks_for_more_than_the_rule(self):
        rows = schedule("1200.05", 0, payment=CardPayment(Decimal(0), Decimal(100))).rows
        assert [row.payment for row in rows] == [100] * 12 + [Decimal("0.05")]

    @pytest.mark.parametrize(("percent", "payment"), [(2, "20.71"), ("3.5", "36.24")])
    def test_a_minimum_that_never_clears_it_is_reported_with_the_tax(self, percent, payment):
        with pytest.raises(NeverRepaid) as caught:
            schedule(1000, 36, payment=CardPayment(Decimal(percent), Decimal(0)), interest_tax_percent=Decimal(18))
        assert [caught.value.payment, caught.value.interest] == figures(f"{payment} 35.40")


class TestDates:
    @pytest.mark.parametrize(
        ("frequency", "dates"),
        [
            (Frequency.MONTHLY, "2027-01-31 2027-02-28 2027-03-31 2027-04-30"),
            (Frequency.MONTHLY, "2027-12-30 2028-01-30 2028-02-29 2028-03-30"),
            (Frequency.MONTHLY, "2100-01-29 2100-02-28 2100-03-29"),
            (Frequency.QUARTERLY, "2027-08-31 2027-11-30 2028-02-29 2028-05-31"),
            (Frequency.FORTNIGHTLY, "2028-02-15 2028-02-29 2028-03-14"),
            (Frequency.WEEKLY, "2027-12-25 2028-01-01 2028-01-08"),
        ],
    )
    def test_due_dates_count_from_the_first(self, frequency, dates):
        expected = [date.fromisoformat(day) for day in dates.split()]
        result = schedule(1000, 10, len(expected), frequency=frequency, first_due=expected[0])
        assert [row.due for row in result.rows] == expected

    def test_a_leap_day_comes_back_after_four_years(self):
        loan = Loan(Decimal(1000), Decimal(10), 60, first_due=date(2028, 2, 29))
        assert (loan.due(13), loan.due(49)) == (date(2029, 2, 28), date(2032, 2, 29))

    def test_periods_count_backwards_too(self):
        assert Frequency.MONTHLY.advance(date(2028, 1, 31), -2) == date(2027, 11, 30)

    def test_the_first_instalment_in_advance_is_due_on_the_day_of_the_loan(self):
        assert schedule(1000, 10, 3, in_advance=True, disbursed=date(2027, 1, 31)).rows[0].due == date(2027, 1, 31)

    @pytest.mark.parametrize("frequency", Frequency)
    def test_the_calendar_ends(self, frequency):
        with pytest.raises(LoanError, match="calendar"):
            schedule(1000, 10, 60, frequency=frequency, first_due=date(9999, 6, 1))


class TestDailyInterest:
    def daily(self, principal, rate, months, **terms):
        return schedule(principal, rate, months, basis=Basis.DAILY, disbursed=date(2027, 1, 31), **terms)

    def test_paying_ten_days_late(self):
        on_time, late = self.daily(20000, 5, 60), self.daily(20000, 5, 60, days_late=10)
        assert [on_time.total_interest, late.total_interest - on_time.total_interest] == figures("2643.39 35.06")

    def test_unpaid_interest_earns_none_and_is_no_sign_of_an_endless_loan(self):
        # 100 a day, for 28 + 90 days and then 31, against an average month's 3,041.67.
        rows = self.daily(100000, "36.5", None, payment=Decimal(3200), days_late=90).rows
        assert [row.interest for row in rows[:2]] == [11800, 3100]

    def test_the_first_payment_cannot_precede_the_loan(self):
        with pytest.raises(LoanError, match="before the loan"):
            self.daily(20000, 5, 60, days_late=-29)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"principal": Decimal(0)}, "principal"),
        ({"principal": Decimal(-1)}, "principal"),
        ({"principal": Decimal("NaN")}, "finite"),
        ({"principal": Decimal("1e60")}, "too large"),
        ({"annual_rate_percent": Decimal(-1)}, "negative"),
        ({"annual_rate_percent": Decimal("Infinity")}, "finite"),
        ({"instalments": 0}, "at least one"),
        ({"instalments": None}, "instalments or the payment"),
        ({"payment": Decimal(-5)}, "negative"),
        ({"payment": CardPayment(Decimal(-2), Decimal(5))}, "negative"),
        ({"unit": Decimal(0)}, "power of ten"),
        ({"unit": Decimal("0.05")}, "power of ten"),
        ({"balloon": Decimal(1001)}, "balloon"),
        ({"balloon": Decimal(1000), "in_advance": True}, "balloon is too large"),
        ({"balloon": Decimal(1), "instalments": None, "payment": Decimal(100)}, "balloon"),
        ({"basis": Basis.FLAT, "payment": Decimal(100)}, "own payment"),
        ({"basis": Basis.FLAT, "equal_principal": True}, "level"),
        ({"basis": Basis.FLAT, "events": (RateChange(Decimal(9), 1),)}, "fixed"),
        ({"basis": Basis.FLAT, "in_advance": True, "instalments": 1}, "nothing is really lent"),
        ({"basis": Basis.DAILY}, "day of disbursement"),
        ({"days_late": 3}, "daily"),
        ({"in_advance": True, "events": (Moratorium(3),)}, "advance"),
        ({"equal_principal": True, "events": (StepUp(Decimal(5), 12),)}, "step up"),
        ({"payment": CardPayment(Decimal(5), Decimal(5)), "events": (StepUp(Decimal(5), 12),)}, "step up"),
        ({"events": (Prepayment(Decimal(5), -1),)}, "negative"),
        ({"events": (Prepayment(Decimal(5), 1, per_year=1000),)}, "once a day"),
        ({"events": (RateChange(Decimal(-1), 1),)}, "negative"),
        ({"events": (StepUp(Decimal(-200), 1),)}, "negative"),
        ({"events": (Disbursement(Decimal(0), 1),)}, "positive"),
        ({"events": (Disbursement(Decimal(5), 12),)}, "before the last instalment"),
        ({"events": (Moratorium(3), Moratorium(3, 2))}, "overlap"),
    ],
)
def test_terms_with_no_answer_are_refused(terms, reason):
    with pytest.raises(LoanError, match=reason):
        amortise(Loan(**{"principal": Decimal(1000), "annual_rate_percent": Decimal(12), "instalments": 12, **terms}))
