"""What can be wrong with a loan."""

from decimal import Decimal


class LoanError(ValueError):
    """The terms contradict each other or have no answer."""


class NeverRepaid(LoanError):
    """The payments do not cover the interest, or do not clear the loan within 100 years.

    At instalment `number` the borrower pays `payment` against `interest` (with any tax that comes out of the
    payment). If the payment is the larger, the loan shrinks, only too slowly.
    """

    def __init__(self, number: int, payment: Decimal, interest: Decimal) -> None:
        super().__init__("the payments do not clear the loan within 100 years")
        self.number = number
        self.payment = payment
        self.interest = interest

    def __reduce__(self) -> tuple[type["NeverRepaid"], tuple[int, Decimal, Decimal]]:
        # So that it can cross from a worker process.
        return type(self), (self.number, self.payment, self.interest)
