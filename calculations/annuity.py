"""Closed formulas for level payments."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext

from calculations.loan import Basis, Frequency

# Wide enough that 10^13 at 1000% for 100 years is still exact to the minor unit, whatever the caller's context.
EXACT = Context(prec=40, rounding=ROUND_HALF_UP)

# This little of an instalment is rounding, not another instalment.
_RESIDUE = Decimal("0.001")
_COMPOUNDINGS = {Basis.HALF_YEARLY: 2, Basis.EFFECTIVE: 1}


def rounded(amount: Decimal, unit: Decimal = Decimal("0.01")) -> Decimal:
    """Half up to a power of ten: how lenders round."""
    return amount.quantize(unit, context=EXACT)


def nominal_rate(annual_rate_percent: Decimal, frequency: Frequency, basis: Basis) -> Decimal:
    """The yearly percentage that, divided by the payments in a year, gives each period's rate."""
    times = _COMPOUNDINGS.get(basis)
    if times is None:
        return annual_rate_percent
    with localcontext(EXACT):
        return ((1 + annual_rate_percent / 100 / times) ** (Decimal(times) / frequency) - 1) * 100 * frequency


def level_payment(principal: Decimal, rate: Decimal, count: int, balloon: Decimal = Decimal(0)) -> Decimal:
    """(P·g − B)·r / (g − 1) with g = (1 + r)^n, unrounded; r is one period's rate as a fraction."""
    with localcontext(EXACT):
        growth = (1 + rate) ** count
        if growth == 1:
            return (principal - balloon) / count
        # Shorn of the last digits' noise, so that an exact half is rounded as one.
        return Context(prec=30).plus((principal * growth - balloon) * rate / (growth - 1))


def payments_needed(balance: Decimal, rate: Decimal, payment: Decimal) -> int | None:
    """−ln(1 − B·r / E) / ln(1 + r) rounded up, or None if the payment never clears the balance."""
    if payment <= balance * rate:
        return None
    count = -(1 - balance * rate / payment).ln() / (1 + rate).ln() if rate else balance / payment
    return max(math.ceil(count - _RESIDUE), 1)


def present_value(
    payment: Decimal,
    annual_rate_percent: Decimal,
    instalments: int,
    *,
    frequency: Frequency = Frequency.MONTHLY,
    basis: Basis = Basis.REDUCING,
    in_advance: bool = False,
    balloon: Decimal = Decimal(0),
) -> Decimal:
    """The loan that these payments repay, unrounded: E·(1 − (1 + r)^−n) / r.

    >>> rounded(present_value(Decimal(500), Decimal(8), 240))
    Decimal('59777.15')
    """
    with localcontext(EXACT):
        rate = nominal_rate(annual_rate_percent, frequency, basis) / 100 / frequency
        if basis is Basis.FLAT or rate == 0:
            return (payment * instalments + balloon) / (1 + rate * instalments)
        discount = (1 + rate) ** -instalments
        in_arrears = payment * (1 - discount) / rate + balloon * discount
        return in_arrears * (1 + rate) if in_advance else in_arrears
