"""EMIs and schedules that others have published. Each test names its source."""

from datetime import date
from decimal import Decimal

import pytest

from calculations import (
    Accrual,
    Basis,
    CardPayment,
    Disbursement,
    Frequency,
    Keep,
    Moratorium,
    Prepayment,
    RateChange,
    present_value,
    rounded,
)
from tests.calculations.shorthand import UNROUNDED, WHOLE, columns, figures, printed, schedule, table

LAKH = 100_000


@pytest.mark.parametrize(
    ("principal", "rate", "months", "emi", "interest"),
    [
        pytest.param(20000, 15, 24, "969.73", "3274", id="RBI, Key Facts Statement"),
        pytest.param(162000, "3.875", 360, "761.78", None, id="CFPB, sample Loan Estimate"),
        pytest.param(1000000, "7.2", 120, "11714", None, id="HDFC Bank, as quoted in the press"),
        pytest.param(500000, "9.99", 60, "10621", "137264", id="Bajaj Markets"),
        pytest.param(200000, 13, 60, "4551", None, id="Bajaj Finserv"),
        pytest.param(1000000, 10, 240, "9650", "1316052", id="emi-calc.com"),
        pytest.param(3000000, 11, 180, "34098", "3137623", id="spoctree.com"),
        pytest.param(5000000, "8.5", 240, "43391", None, id="simplegence.com"),
        pytest.param(500000, 10, 36, "16134", "80809", id="hashmatic.in"),
        pytest.param(15000, "6.8", 120, "172.62", None, id="Nelnet, interest paid"),
        pytest.param("16022.09", "6.8", 120, "184.38", None, id="Nelnet, capitalised once"),
        pytest.param("16048.51", "6.8", 120, "184.69", None, id="Nelnet, capitalised quarterly"),
        pytest.param(250000, "6.8", 300, "1735.18", None, id="hoursnotdollars, before refinancing"),
        pytest.param(250000, "5.8", 300, "1580.33", None, id="hoursnotdollars, after refinancing"),
        pytest.param(10000, "8.25", 6, "1707.00", None, id="curo, second example"),
        pytest.param(200000, "7.5", 180, "1854.024720005", None, id="numpy-financial, pmt"),
    ],
)
def test_emi_and_total_interest(principal, rate, months, emi, interest):
    assert schedule(principal, rate, months, unit=Decimal(1).scaleb(Decimal(emi).as_tuple().exponent)).emi == Decimal(
        emi
    )
    # These sources total the unrounded EMI.
    assert not interest or printed(schedule(principal, rate, months, unit=UNROUNDED).total_interest, interest)


def test_myloancare_table():
    emis = [[schedule(n * LAKH, "12.99", months, unit=WHOLE).emi for months in (12, 36, 60)] for n in (1, 5, 10)]
    assert emis == [[8931, 3369, 2275], [44656, 16845, 11374], [89313, 33689, 22748]]


def test_quantlib_payments_per_hundred_over_thirty_years():
    """QuantLib, test-suite/amortizingbond.cpp, at 0% to 12%."""
    assert [schedule(100, rate, 360, unit=Decimal("1e-9")).emi for rate in range(13)] == figures("""
        0.277777778 0.321639520 0.369619473 0.421604034 0.477415295 0.536821623 0.599550525
        0.665302495 0.733764574 0.804622617 0.877571570 0.952323396 1.028612597
    """)


def test_rbi_key_facts_schedule():
    """Annex III of RBI's Key Facts Statement circular, which rounds each cell on its own."""
    rows = schedule(20000, 15, 24, unit=UNROUNDED).rows
    assert [rounded(row.balance + row.principal, WHOLE) for row in rows] == figures("""
        20000 19280 18552 17814 17067 16310 15544 14769 13984 13189 12384 11569
        10744 9909 9063 8206 7339 6461 5572 4672 3761 2838 1904 958
    """)
    assert [rounded(row.principal, WHOLE) for row in rows] == figures(
        "720 729 738 747 756 766 775 785 795 805 815 825 835 846 856 867 878 889 900 911 923 934 946 958"
    )
    assert [rounded(row.interest, WHOLE) for row in rows] == figures(
        "250 241 232 223 213 204 194 185 175 165 155 145 134 124 113 103 92 81 70 58 47 35 24 12"
    )
    assert schedule(20000, 15, 24, unit=WHOLE).emi == 970


def test_numpy_financial_schedule():
    """The example in the documentation of numpy-financial."""
    result = schedule(2500, "8.24", 12, unit=UNROUNDED)
    assert printed(result.total_interest, "112.98")
    assert [[rounded(cell) for cell in row] for row in columns(result, "principal interest balance")] == table("""
        200.58 17.17 2299.42
        201.96 15.79 2097.46
        203.35 14.40 1894.11
        204.74 13.01 1689.37
        206.15 11.60 1483.22
        207.56 10.18 1275.66
        208.99  8.76 1066.67
        210.42  7.32  856.25
        211.87  5.88  644.38
        213.32  4.42  431.05
        214.79  2.96  216.26
        216.26  1.49    0.00
    """)


def test_numpy_financial_tenure():
    """numpy_financial.nper gives 64.07335 periods."""
    rows = schedule(8000, 7, payment=Decimal(150)).rows
    assert len(rows) == 65
    assert printed(rows[-1].payment / 150, "0.07")


class TestMicrosoft:
    """The DAX and Excel references for the financial functions. Yearly periods are quarters at four times the rate."""

    @pytest.mark.parametrize(
        ("principal", "rate", "count", "terms", "column", "first", "last", "published"),
        [
            pytest.param(10000, 8, 10, {"in_advance": True}, "payment", 1, 1, "1030.16432717797", id="PMT in advance"),
            pytest.param(8000, 10, 36, {}, "interest", 1, 1, "66.6666666666667", id="IPMT first"),
            pytest.param(
                8000, 40, 3, {"frequency": Frequency.QUARTERLY}, "interest", 3, 3, "292.447129909366", id="IPMT"
            ),
            pytest.param(2000, 10, 24, {}, "principal", 1, 1, "75.6231860083663", id="PPMT first"),
            pytest.param(
                200000, 32, 10, {"frequency": Frequency.QUARTERLY}, "principal", 10, 10, "27598.0534624214", id="PPMT"
            ),
            pytest.param(125000, 9, 360, {}, "interest", 13, 24, "11135.23213", id="CUMIPMT"),
            pytest.param(
                125000, 9, 360, {"in_advance": True}, "interest", 13, 24, "11052.3395838718", id="CUMIPMT advance"
            ),
            pytest.param(125000, 9, 360, {}, "principal", 1, 1, "68.2782711809784", id="CUMPRINC"),
            pytest.param(
                125000, 9, 360, {"in_advance": True}, "principal", 13, 24, "927.153472378062", id="CUMPRINC advance"
            ),
        ],
    )
    def test_sums_of_rows(self, principal, rate, count, terms, column, first, last, published):
        rows = schedule(principal, rate, count, unit=UNROUNDED, **terms).rows[first - 1 : last]
        total = sum(getattr(row, column) for row in rows)
        assert printed(total, published) or abs(total - Decimal(published)) < Decimal("1e-9")

    def test_pv(self):
        assert abs(present_value(Decimal(500), Decimal(8), 240) - Decimal("59777.1458511878")) < Decimal("1e-9")


class TestFineract:
    """Apache Fineract, ProgressiveEMICalculatorTest. Columns: payment, interest, principal, balance."""

    def test_monthly(self):
        assert columns(schedule(100, "9.4822", 6)) == table("""
            17.13 0.79 16.34 83.66
            17.13 0.66 16.47 67.19
            17.13 0.53 16.60 50.59
            17.13 0.40 16.73 33.86
            17.13 0.27 16.86 17.00
            17.13 0.13 17.00  0.00
        """)

    def test_zero_rate(self):
        assert columns(schedule(1000, 0, 4)) == [[250, 0, 250, balance] for balance in (750, 500, 250, 0)]

    def test_weekly(self):
        assert columns(schedule(100, "9.4822", 6, frequency=Frequency.WEEKLY)) == table("""
            16.77 0.18 16.59 83.41
            16.77 0.15 16.62 66.79
            16.77 0.12 16.65 50.14
            16.77 0.09 16.68 33.46
            16.77 0.06 16.71 16.75
            16.78 0.03 16.75  0.00
        """)

    def test_actual_days_through_a_leap_february(self):
        # Fineract solves its EMI from the months' lengths, so that is given here.
        result = schedule(100, "15.678", 6, payment=Decimal("17.43"), basis=Basis.DAILY, disbursed=date(2024, 1, 1))
        assert columns(result) == table("""
            17.43 1.33 16.10 83.90
            17.43 1.05 16.38 67.52
            17.43 0.90 16.53 50.99
            17.43 0.66 16.77 34.22
            17.43 0.46 16.97 17.25
            17.47 0.22 17.25  0.00
        """)

    def test_rate_cut(self):
        assert columns(schedule(100, 7, 6, RateChange(Decimal(4), after=1))) == table("""
            17.01 0.58 16.43 83.57
            16.88 0.28 16.60 66.97
            16.88 0.22 16.66 50.31
            16.88 0.17 16.71 33.60
            16.88 0.11 16.77 16.83
            16.89 0.06 16.83  0.00
        """)

    def test_second_tranche(self):
        assert columns(schedule(100, "9.4822", 6, Disbursement(Decimal(100), after=2))) == table("""
            17.13 0.79 16.34  83.66
            17.13 0.66 16.47 167.19
            42.63 1.32 41.31 125.88
            42.63 0.99 41.64  84.24
            42.63 0.67 41.96  42.28
            42.61 0.33 42.28   0.00
        """)


class TestPrepayments:
    def test_mint_lower_emi_and_shorter_tenure(self):
        """Mint, on prepaying 6 lakh of a 50 lakh home loan after five years."""
        before = schedule(50 * LAKH, 8, 240)
        lower, shorter = (
            schedule(50 * LAKH, 8, 240, Prepayment(Decimal(6 * LAKH), 60, keep=keep))
            for keep in (Keep.TENURE, Keep.EMI)
        )
        assert printed(before.balance_after(60) / LAKH, "43.76")
        assert [(row, rounded(emi, WHOLE)) for row, emi in lower.emis] == [(1, 41822), (61, 36088)]
        assert printed((before.total_interest - lower.total_interest) / LAKH, "4.32")
        assert (len(lower.rows), len(shorter.rows)) == (240, 240 - 41)
        assert printed((before.total_interest - shorter.total_interest) / LAKH, "11.30")

    def test_angel_one_yearly_table(self):
        """Angel One prints each year's interest and closing balance to within a rupee."""
        result = schedule(50 * LAKH, 8, 240, Prepayment(Decimal(5 * LAKH), 60))
        interest = figures("""
            396180 387409 377909 367621 356479 302912 286400 268516 249148
            228173 205457 180855 154212 125357 94107 60263 23611
        """)
        balances = figures("""
            4894317 4779862 4655907 4521664 3876279 3677328 3461864 3228516 2975800
            2702109 2405702 2084693 1737041 1360534 952777 511176 32923
        """)
        for year, (paid, owed) in enumerate(zip(interest, balances, strict=True)):
            assert abs(sum(row.interest for row in result.rows[12 * year : 12 * year + 12]) - paid) < 1
            assert abs(result.balance_after(12 * year + 12) - owed) < 1

    def test_practical_python_extra_for_four_years(self):
        """David Beazley's Practical Python, the mortgage exercise."""
        extra = Prepayment(Decimal(1000), 61, per_year=12, until=108)
        result = schedule(500000, 5, None, extra, payment=Decimal("2684.11"), unit=UNROUNDED)
        assert len(result.rows) == 310
        assert [rounded(result.balance_after(row)) for row in (1, 309)] == figures("499399.22 809.21")


@pytest.mark.parametrize(("lakhs", "before", "after"), [(10, 8364, 8678), (20, 16729, 17356), (50, 41822, 43391)])
def test_kalam_times_half_point_rise(lakhs, before, after):
    assert schedule(lakhs * LAKH, 8, 240, unit=WHOLE).emi == before
    assert schedule(lakhs * LAKH, 8, 240, RateChange(Decimal("8.5"), 0), unit=WHOLE).emi == after


def test_savelakhs_eligibility():
    """It rounds the loan down."""
    assert int(present_value(Decimal(41250), Decimal(8), 240)) == 4931614


def test_hashmatic_flat_loan():
    result = schedule(5 * LAKH, 10, 36, basis=Basis.FLAT)
    assert (rounded(result.emi, WHOLE), result.total_interest) == (18056, 150000)
    assert printed(result.true_rate(), "17.92")


class TestMoratoriums:
    def test_icici_pre_emi(self):
        """ICICI Bank, on disbursement for a property under construction."""
        events = Moratorium(12, interest=Accrual.PAID), Disbursement(Decimal(3 * LAKH), 6)
        assert [row.payment for row in schedule(3 * LAKH, 8, 240, *events).rows[:12]] == [2000] * 6 + [4000] * 6

    def test_mint_pre_emi_during_a_delay(self):
        rows = schedule(25 * LAKH, "8.5", 240, Moratorium(9, interest=Accrual.PAID), unit=WHOLE).rows[:9]
        assert {row.payment for row in rows} == {17708}
        assert printed(sum(row.payment for row in rows) / LAKH, "1.6")

    def test_mint_three_months_of_simple_interest(self):
        assert schedule(30 * LAKH, "8.5", 240, Moratorium(3)).balance_after(3) == 30 * LAKH + 63750

    def test_proloans_emi_kept(self):
        """proloans.in finds 10.26 instalments left."""
        result = schedule(406066, 10, None, Moratorium(3), payment=Decimal(42495))
        assert printed(result.balance_after(3), "416218")
        assert len(result.rows) == 3 + 11
        assert printed(result.rows[-1].payment / 42495, "0.26")

    def test_studycapital_education_loan(self):
        assert printed(schedule(20 * LAKH, 11, 120, Moratorium(24)).balance_after(24) / LAKH - 20, "4.40")


class TestCards:
    RATES = (22, 20, 18, 16, 14, 12, 10, 8, 6)

    def payoffs(self, rule):
        results = [schedule(3000, rate, payment=rule(rate), unit=UNROUNDED) for rate in self.RATES]
        return [len(result.rows) for result in results], [int(result.total_interest) for result in results]

    def test_savemillions_fixed_payment(self):
        assert self.payoffs(lambda rate: CardPayment(Decimal(0), Decimal(100))) == (
            [44, 42, 41, 39, 38, 36, 35, 34, 33],
            [1395, 1193, 1015, 856, 713, 584, 466, 358, 258],
        )

    def test_savemillions_minimum_payment(self):
        # Its 2% is of the balance before the month's interest, which is a little less of the balance after it.
        assert self.payoffs(lambda rate: CardPayment(2 / (1 + Decimal(rate) / 1200), Decimal(15))) == (
            [968, 524, 370, 291, 242, 208, 184, 165, 150],
            [26051, 12125, 7396, 4994, 3532, 2544, 1831, 1290, 865],
        )

    def test_razorpay_no_cost_emi(self):
        financed = rounded(present_value(Decimal(5000), Decimal(15), 3))
        result = schedule(financed, 15, 3, interest_tax_percent=Decimal(18))
        assert [financed, result.total_interest] == figures("14632.67 367.33")
        assert columns(result, "interest principal balance") == table("""
            182.91 4817.09 9815.58
            122.69 4877.31 4938.27
             61.73 4938.27    0.00
        """)
        # Razorpay taxes the unrounded interest, which makes its second month a paisa dearer.
        unrounded = schedule(financed, 15, 3, interest_tax_percent=Decimal(18), unit=UNROUNDED)
        assert [rounded(row.charges) for row in unrounded.rows] == figures("32.92 22.09 11.11")
        assert result.total_charges == Decimal("66.12") - Decimal("0.01")

    def test_personalfinanceplan_no_cost_emi(self):
        assert printed(present_value(Decimal(5000), Decimal(15), 6), "28730")


class TestDailyInterest:
    def first_row(self, balance, rate, payment, days):
        # April has 30 days.
        terms = {"basis": Basis.DAILY, "disbursed": date(2027, 4, 1), "days_late": days - 30}
        return schedule(balance, rate, payment=Decimal(payment), **terms).rows[0]

    @pytest.mark.parametrize(("days", "split"), [(25, "68.49 308.51"), (30, "82.19 294.81")])
    def test_southeast_toyota_finance(self, days, split):
        row = self.first_row(20000, 5, 377, days)
        assert [row.interest, row.principal] == figures(split)

    @pytest.mark.parametrize(("days", "interest"), [(15, "49.31"), (30, "98.61"), (45, "147.92")])
    def test_ford_credit(self, days, interest):
        # Ford cuts the daily sum to three places, which loses up to 0.001 a day.
        assert 0 <= self.first_row(10000, 12, 300, days).interest - Decimal(interest) <= Decimal("0.001") * days

    @pytest.mark.parametrize(
        ("start", "interest"),
        [("2027-01-01", "1528.77"), ("2027-02-01", "1380.82"), ("2027-04-01", "1479.45"), ("2028-02-01", "1430.14")],
    )
    def test_sure_month_lengths(self, start, interest):
        """From a bug report to the finance app Sure (we-promise/sure)."""
        result = schedule(300000, 6, 360, basis=Basis.DAILY, disbursed=date.fromisoformat(start))
        assert result.rows[0].interest == Decimal(interest)
