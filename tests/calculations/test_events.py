"""Events, alone and together. The figures were worked out apart from the library."""

from decimal import Decimal

import pytest

from calculations import (
    Accrual,
    Basis,
    Disbursement,
    Frequency,
    Keep,
    Moratorium,
    NeverRepaid,
    Prepayment,
    RateChange,
    StepUp,
)
from tests.calculations.shorthand import WHOLE, figures, schedule


def payments(result):
    return [row.payment for row in result.rows]


class TestPrepayment:
    @pytest.mark.parametrize(
        ("terms", "prepayment", "months", "saved"),
        [
            ((5000000, 8, 240), Prepayment(Decimal(600000), 60), 199, "1129697.25"),
            ((5000000, 8, 240), Prepayment(Decimal(600000), 60, keep=Keep.TENURE), 240, "432104.71"),
            ((5000000, "8.5", 240), Prepayment(Decimal(5000), 1, per_year=12), 187, "1389250.13"),
            ((3000000, 9, 240), Prepayment(Decimal(0), 12, emis=Decimal(1), per_year=1), 199, "694760.13"),
        ],
    )
    def test_time_and_interest_saved(self, terms, prepayment, months, saved):
        result = schedule(*terms, prepayment)
        assert len(result.rows) == months
        assert schedule(*terms).total_interest - result.total_interest == Decimal(saved)

    def test_it_and_its_penalty_are_capped_at_what_is_owed(self):
        closing = Prepayment(Decimal(80000), 6, penalty_percent=Decimal(2), fee=Decimal(100))
        last = schedule(100000, 12, 12, closing).rows[-1]
        assert [last.number, last.prepaid, last.charges] == figures("6 51492.09 1129.84")

    def test_one_on_the_day_of_the_loan_bears_no_interest(self):
        result = schedule(1000, 12, 12, Prepayment(Decimal(400), 0))
        assert (result.paid_at_start, result.rows[0].interest) == (400, 6)

    @pytest.mark.parametrize(
        ("frequency", "rows"), [(Frequency.WEEKLY, [1, 5, 9, 14]), (Frequency.FORTNIGHTLY, [1, 3, 5, 7, 9, 11, 14])]
    )
    def test_a_monthly_extra_is_spread_over_shorter_periods(self, frequency, rows):
        result = schedule(10000, 0, 100, Prepayment(Decimal(1), 1, per_year=12, until=14), frequency=frequency)
        assert [row.number for row in result.rows if row.prepaid] == rows

    def test_a_monthly_extra_is_gathered_into_quarters(self):
        result = schedule(10000, 0, 4, Prepayment(Decimal(10), 1, per_year=12), frequency=Frequency.QUARTERLY)
        assert [row.prepaid for row in result.rows] == [30, 30, 30, 0]

    def test_a_distant_until_is_no_burden(self):
        assert len(schedule(1200, 0, 12, Prepayment(Decimal(100), 1, per_year=12, until=10**12)).rows) == 6

    def test_lowering_a_given_emi_scales_it_and_saves_interest(self):
        terms = {"payment": Decimal(35500)}
        before = schedule(3000000, 9, **terms)
        after = schedule(3000000, 9, None, Prepayment(Decimal(3000), 0, keep=Keep.TENURE), **terms)
        assert (after.emi, len(after.rows)) == (Decimal("35464.50"), len(before.rows))
        assert after.total_interest < before.total_interest

    def test_a_flat_loan_never_costs_more_than_its_quote(self):
        # So steep that the split uses up the quoted interest well before the last row.
        result = schedule(1000, 60, 600, Prepayment(Decimal(1), 590), basis=Basis.FLAT, unit=Decimal("0.001"))
        assert result.total_interest <= 30000


class TestRateChange:
    def test_keeping_the_tenure_or_the_emi(self):
        same_tenure, same_emi = (
            schedule(5000000, "8.5", 240, RateChange(Decimal("9.25"), 24, keep=keep))
            for keep in (Keep.TENURE, Keep.EMI)
        )
        assert (same_tenure.emis[-1], len(same_tenure.rows)) == ((25, Decimal("45627.27")), 240)
        assert (same_emi.emis, len(same_emi.rows)) == (((1, Decimal("43391.16")),), 273)

    def test_a_rise_and_then_a_cut(self):
        def floating(keep):
            changes = RateChange(Decimal("6.5"), 12, keep=keep), RateChange(Decimal("5.5"), 48, keep=keep)
            return schedule(300000, 6, 360, *changes)

        assert floating(Keep.TENURE).emis[-1] == (49, Decimal("1718.12"))
        assert len(floating(Keep.EMI).rows) == 339

    def test_a_kept_emi_that_no_longer_covers_the_interest(self):
        with pytest.raises(NeverRepaid) as caught:
            schedule(5000000, 7, 240, RateChange(Decimal(10), 6, keep=Keep.EMI))
        assert (caught.value.number, caught.value.payment) == (7, Decimal("38764.95"))

    def test_a_kept_emi_is_not_raised_in_silence_on_a_balloon_loan(self):
        with pytest.raises(NeverRepaid) as caught:
            schedule(10000, 12, 12, RateChange(Decimal(24), 1, keep=Keep.EMI), balloon=Decimal(10000))
        assert vars(caught.value) == {"number": 2, "payment": 100, "interest": 200}

    def test_a_kept_emi_that_is_too_slow_is_reported_at_the_new_rate(self):
        with pytest.raises(NeverRepaid) as caught:
            schedule(600100, 0, None, RateChange(Decimal("0.1"), 1, keep=Keep.EMI), payment=Decimal(100))
        assert vars(caught.value) == {"number": 2, "payment": 100, "interest": 50}

    def test_the_residue_of_a_given_emi_is_not_another_month_to_keep(self):
        assert len(schedule(427500, "3.875", None, RateChange(Decimal(4), 1), payment=Decimal("2010.26")).rows) == 360

    def test_the_same_rate_leaves_a_given_emi_alone(self):
        assert schedule(8000, 7, None, RateChange(Decimal(7), 12), payment=Decimal(150)).emis == ((1, 150),)


class TestMoratorium:
    @pytest.mark.parametrize(
        ("interest", "paid", "owed"),
        [(Accrual.SIMPLE, 0, "1020"), (Accrual.COMPOUND, 0, "1020.10"), (Accrual.PAID, 10, "1000")],
    )
    def test_what_becomes_of_the_interest(self, interest, paid, owed):
        result = schedule(1000, 12, 6, Moratorium(2, interest=interest))
        assert (payments(result)[:2], result.balance_after(2), len(result.rows)) == ([paid] * 2, Decimal(owed), 8)

    def test_an_education_loan(self):
        ((first, emi),) = schedule(2000000, 11, 120, Moratorium(24)).emis
        assert (first, emi) == (25, Decimal("33611.00"))

    def test_staged_disbursement(self):
        draws = Disbursement(Decimal(300000), 6), Disbursement(Decimal(2400000), 12)
        result = schedule(300000, 8, 240, Moratorium(18, interest=Accrual.PAID), *draws)
        assert payments(result)[:19] == [2000] * 6 + [4000] * 6 + [20000] * 6 + [Decimal("25093.20")]

    def test_its_interest_is_taxed_like_any_other(self):
        result = schedule(1000, 12, 6, Moratorium(2, interest=Accrual.PAID), interest_tax_percent=Decimal(18))
        assert result.rows[0].charges == Decimal("1.80")


class TestTogether:
    def test_a_step_up_shortens_the_loan(self):
        assert len(schedule(5500000, "8.4", 300, StepUp(Decimal(7), 12)).rows) == 143

    def test_a_step_up_survives_a_rate_change_after_the_same_row(self):
        result = schedule(2400, 0, 24, RateChange(Decimal(0), 12), StepUp(Decimal(50), 12))
        assert payments(result) == [100] * 12 + [150] * 8

    @pytest.mark.parametrize("after", [1, 2])
    def test_a_step_up_survives_a_moratorium(self, after):
        assert payments(schedule(1200, 0, 12, Moratorium(2), StepUp(Decimal(50), after))) == [0] * 2 + [150] * 8

    @pytest.mark.parametrize("order", [1, -1])
    def test_a_prepayment_still_shortens_the_loan_beside_a_rate_change(self, order):
        events = [RateChange(Decimal(0), 2), Prepayment(Decimal(450), 2)][::order]
        assert payments(schedule(1200, 0, 12, *events)) == [100] * 7 + [50]

    def test_a_moratorium_does_not_undo_an_earlier_prepayment(self):
        result = schedule(1200, 0, 12, Prepayment(Decimal(600), 1), Moratorium(2, after=3))
        assert payments(result) == [100] * 3 + [0] * 2 + [100] * 3

    @pytest.mark.parametrize(("prepaid", "expected"), [(200, [100] * 5 + [300]), (600, [100] * 4)])
    def test_a_rate_change_does_not_undo_a_prepayment_on_a_balloon_loan(self, prepaid, expected):
        events = Prepayment(Decimal(prepaid), 1), RateChange(Decimal(0), 2)
        assert payments(schedule(1000, 0, 6, *events, balloon=Decimal(400))) == expected

    def test_an_emi_that_no_row_bears_is_not_listed(self):
        result = schedule(1200, 0, 12, Prepayment(Decimal(500), 2, keep=Keep.TENURE), Moratorium(2, after=2))
        assert result.emis == ((1, 100), (5, 50))

    def test_more_lent_on_equal_principal_lengthens_the_loan(self):
        result = schedule(300, 0, 3, Disbursement(Decimal(200), 1, keep=Keep.EMI), equal_principal=True)
        assert payments(result) == [100] * 5

    def test_more_lent_after_the_balance_was_cleared_has_the_rest_of_the_tenure(self):
        result = schedule(600, 0, 6, Prepayment(Decimal(600), 1), Disbursement(Decimal(800), 2), unit=WHOLE)
        assert payments(result) == [100, 0, 200, 200, 200, 200]

    @pytest.mark.parametrize(
        "event", [Prepayment(Decimal(5), 12, fee=Decimal(9)), RateChange(Decimal(50), 12), Moratorium(3, after=13)]
    )
    def test_events_after_the_end_change_nothing(self, event):
        assert schedule(1000, 12, 12, event).rows == schedule(1000, 12, 12).rows
