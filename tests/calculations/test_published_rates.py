"""True rates that others have published. Each test names its source."""

from decimal import Decimal

import pytest

from calculations import Basis, Frequency, implied_rate, single_repayment_rate
from tests.calculations.shorthand import UNROUNDED, figures, printed, schedule


def test_rbi_key_facts_apr():
    assert printed(schedule(20000, 15, 24).true_rate(Decimal(19600)), "17.07")


@pytest.mark.parametrize(
    ("payments", "apr"),
    [
        pytest.param([230] * 24, "9.69", id="(c)(1)(i) level"),
        pytest.param([250] + [230] * 23, "10.08", id="(c)(2)(i) odd first payment"),
        pytest.param([230] * 23 + [280], "10.50", id="(c)(3)(i) odd final payment"),
        pytest.param([250] + [230] * 22 + [280], "10.90", id="(c)(4)(i) both odd"),
    ],
)
def test_regulation_z_appendix_j(payments, apr):
    """As copied into the tests of FSharp.Finance.Personal."""
    assert printed(implied_rate(Decimal(5000), [Decimal(payment) for payment in payments]), apr)


def test_curo_single_repayment():
    assert abs(single_repayment_rate(Decimal(10000), Decimal(10170), 42) - Decimal("14.773809")) < Decimal("1e-6")


def test_curo_fee_with_the_first_instalment():
    payments = figures("1757 1707 1707 1707 1707 1707")
    assert printed(implied_rate(Decimal(10000), payments, compounded=True), "10.45")


class TestEuropeanDirective:
    """Annex III of Directive 98/7/EC."""

    @pytest.mark.parametrize(("received", "apr"), [(1000, "12.96"), (950, "16.9")])
    def test_one_repayment(self, received, apr):
        assert printed(single_repayment_rate(Decimal(received), Decimal(1200), 546, compounded=True), apr)

    def test_two_yearly_repayments(self):
        payments = figures("0 0 0 600 0 0 0 600")
        assert printed(implied_rate(Decimal(1000), payments, frequency=Frequency.QUARTERLY, compounded=True), "13.07")


class TestUnitedKingdom:
    """Lenders' representative examples, as listed by MoneySavingExpert."""

    def test_aa(self):
        assert schedule(16000, 3, 36, basis=Basis.EFFECTIVE).emi == Decimal("465.01")
        assert printed(schedule(16000, 3, 36, basis=Basis.EFFECTIVE, unit=UNROUNDED).total_paid, "16740.50")

    def test_admiral(self):
        result = schedule(2000, "13.2", 36, basis=Basis.EFFECTIVE)
        assert result.emi == Decimal("66.87")
        assert printed(result.true_rate(compounded=True), "13.20")


class TestMicrosoft:
    """The DAX reference for the financial functions."""

    def test_rate(self):
        assert printed(implied_rate(Decimal(8000), [Decimal(200)] * 48), "9.241766986")

    def test_effect(self):
        result = schedule(10000, "5.25", 4, frequency=Frequency.QUARTERLY, unit=UNROUNDED)
        assert printed(result.true_rate(compounded=True), "5.354266737")

    def test_nominal(self):
        result = schedule(10000, "5.3543", 4, frequency=Frequency.QUARTERLY, basis=Basis.EFFECTIVE, unit=UNROUNDED)
        assert printed(result.true_rate(), "5.250031987")


def test_monthly_card_rates_as_yearly_ones():
    """Bajaj Markets lists Axis Bank's 3.6% a month compounded and cut short, and SBI Card's 3.5% times twelve."""
    assert str(implied_rate(Decimal(100), [Decimal("103.6")], compounded=True)).startswith("52.86")
    assert implied_rate(Decimal(100), [Decimal("103.5")]) == 42


def test_phpspreadsheet_bug_report():
    """The reporter expected RATE to give 0.00513 a month."""
    rate = implied_rate(Decimal(93550), [Decimal("570.30")] * 360)
    assert printed(rate / 1200, "0.0051300")
    assert printed(rate, "6.16")
