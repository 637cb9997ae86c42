"""Solving for the rate. The figures were worked out apart from the library."""

from decimal import Decimal

import pytest

from calculations import (
    Basis,
    Disbursement,
    LoanError,
    Moratorium,
    Prepayment,
    implied_rate,
    single_repayment_rate,
)
from tests.calculations.shorthand import figures, printed, schedule


@pytest.mark.parametrize(
    ("received", "payment", "months", "rate"),
    [(20000, 500, 48, "9.24"), (10000, 5000, 24, "599.96"), (12000, 1000, 12, "0.00"), (1, 1000, 600, "1200000.00")],
)
def test_level_payments(received, payment, months, rate):
    assert printed(implied_rate(Decimal(received), [Decimal(payment)] * months), rate)


@pytest.mark.parametrize(
    ("principal", "quoted", "months", "rate"),
    [(100000, 12, 12, "21.46"), (1000000, 10, 60, "17.27"), (500000, 7, 60, "12.50")],
)
def test_a_flat_rate(principal, quoted, months, rate):
    assert printed(schedule(principal, quoted, months, basis=Basis.FLAT).true_rate(), rate)


@pytest.mark.parametrize(
    ("terms", "charges", "rate"),
    [((400000, "11.25", 36), 7080, "12.49"), ((600000, "9.1", 48), 7500, "9.76"), ((30000, "2.9", 60), 3000, "7.24")],
)
def test_charges_up_front(terms, charges, rate):
    assert printed(schedule(*terms).true_rate(Decimal(terms[0] - charges)), rate)


@pytest.mark.parametrize(
    ("principal", "events", "terms"),
    [
        (100000, [], {"in_advance": True}),
        (100000, [], {"equal_principal": True, "balloon": Decimal(20000)}),
        (100000, [Prepayment(Decimal(30000), 0), Prepayment(Decimal(30000), 5)], {}),
        (100000, [Disbursement(Decimal(30000), 0), Disbursement(Decimal(900000), 5)], {}),
        (0, [Moratorium(20), Disbursement(Decimal(100000), 20)], {}),
    ],
)
def test_without_charges_it_is_the_quoted_rate(principal, events, terms):
    assert printed(schedule(principal, 12, 24, *events, **terms).true_rate(), "12.000")


def test_tax_on_interest_counts():
    assert printed(schedule(100000, 10, 24, interest_tax_percent=Decimal(18)).true_rate(), "11.80")


@pytest.mark.parametrize(
    ("received", "payments", "in_advance", "reason"),
    [
        (1000, "500 499.99", False, "less than"),
        (1000, "", True, "less than"),
        (1000, "1000 5", True, "nothing is really lent"),
        (0, "0 " * 30 + "5", False, "nothing is really lent"),
        (-5, "5", False, "nothing is really lent"),
        ("1e-20", "5", False, "so little"),
    ],
)
def test_payments_with_no_rate(received, payments, in_advance, reason):
    with pytest.raises(LoanError, match=reason):
        implied_rate(Decimal(received), figures(payments), in_advance=in_advance)


@pytest.mark.parametrize(("received", "repaid", "days"), [(0, 100, 5), (100, 99, 5), (100, 110, 0)])
def test_a_single_repayment_with_no_rate(received, repaid, days):
    with pytest.raises(LoanError):
        single_repayment_rate(Decimal(received), Decimal(repaid), days)
