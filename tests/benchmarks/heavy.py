"""The most work that one message may ask for: 10 offers, 50 years of weekly instalments and 120 events."""


def _prepayments(count):
    return ", ".join(f"{number}k after {4 * number}m" for number in range(1, count + 1))


_OFFERS = " vs ".join(
    f"Bank{letter} 8.{number} fee 1% {_prepayments(12)}" for number, letter in enumerate("ABCDEFGHIJ")
)

HEAVY_QUESTIONS = {
    "`/compare`, 10 offers, 120 events": f"/compare 50cr 50y weekly {_OFFERS}",
    "`/prepay`, 120 events": f"/prepay 50cr 8 50y weekly {_prepayments(120)}",
}
