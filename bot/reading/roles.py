"""Which word names which quantity: the best pairing over the whole message."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from bot.reading.forks import Fork
from bot.reading.items import Item, Kind, Quantity, Reading, Word

BARE, MONEY, PERCENT, SPAN, DAY = Kind.BARE, Kind.MONEY, Kind.PERCENT, Kind.SPAN, Kind.DAY
_NEVER = 9.0
_WORTH_A_LOOK = 2.0
_FURTHEST = 6


@dataclass(frozen=True, slots=True)
class Role:
    """`worth` is earned by naming the next quantity; naming the previous one earns `behind` less."""

    kinds: tuple[Kind, ...]
    worth: float = 4
    behind: float = 1
    bare: tuple[float, float] = (0, float("inf"))
    """The range in which a bare number is likely to be this."""
    usual_percent: float = 1000
    minor: bool = False
    """Unlikely to be the largest sum in the message."""
    reach: int = 4


_SUM, _RATE, _PART, _LENGTH = (MONEY, BARE), (PERCENT, BARE), (MONEY, PERCENT, BARE), (SPAN, BARE)
_BIG, _SMALL = (50, float("inf")), (0, 100)
ROLES = {
    "amount": Role(_SUM, worth=3, behind=0.2, bare=_BIG),
    "balance": Role(_SUM, worth=3.6, behind=0.3, bare=_BIG),
    "rate": Role(_RATE, worth=3, behind=0.6, bare=_SMALL, reach=3),
    "old_rate": Role(_RATE, worth=3.3, behind=_NEVER, bare=(1, 30)),
    "monthly_rate": Role(_RATE, worth=4.5, bare=(0, 15)),
    "new_rate": Role(_RATE, worth=4.2, behind=_NEVER, bare=(0, 35), reach=1),
    "offered": Role(_RATE, worth=2.5, behind=1.5, bare=(1, 40), reach=3),
    "tenure": Role(_LENGTH, worth=3, behind=0.6, bare=(0, 600)),
    "new_tenure": Role(_LENGTH, bare=(0, 600)),
    "count": Role((BARE,), worth=5, behind=_NEVER, bare=(1, 2600), reach=0),
    "funded": Role((PERCENT,), behind=0.5, reach=2),
    "left": Role((SPAN,), worth=3.3, behind=-0.9, reach=1),
    "emi": Role(_SUM, behind=0.8, bare=(20, float("inf")), minor=True),
    "pays": Role(_SUM, worth=2.3, behind=0.2, bare=(20, float("inf")), minor=True),
    "down": Role(_PART, behind=0.8, minor=True),
    "token": Role((MONEY,), worth=2.5, behind=0.3, minor=True, reach=0),
    "fee": Role(_PART, usual_percent=6, minor=True),
    "gst": Role(_PART, usual_percent=28, minor=True, reach=1),
    "insurance": Role(_PART, usual_percent=6, minor=True),
    "discount": Role(_PART, bare=_BIG, minor=True),
    "balloon": Role(_PART, minor=True),
    "income": Role(_SUM, bare=_BIG),
    "yearly_income": Role(_SUM, bare=_BIG),
    "running": Role(_SUM, worth=4.5, behind=0.8),
    "share": Role(_RATE, worth=4.3, behind=0.5, bare=(10, 100)),
    "extra": Role(_PART, worth=4.6, behind=0.3, bare=_BIG, minor=True),
    "stepup": Role(_RATE, worth=4.6, bare=_SMALL),
    "finish": Role(_LENGTH, worth=4.6, behind=1.2, bare=(0, 600), reach=5),
    "penalty": Role(_PART, usual_percent=6, minor=True),
    "paid": Role(_LENGTH, behind=0.9, bare=(0, 600), reach=3),
    "tax": Role(_PART, usual_percent=4, minor=True),
    "hoa": Role(_SUM, minor=True),
    "pmi": Role(_PART, usual_percent=2.5, minor=True),
    "moratorium": Role(_LENGTH, worth=4.3, behind=0.9, bare=(0, 120)),
    "start": Role((SPAN,), worth=4.6, behind=_NEVER),
    "minimum": Role(_PART, usual_percent=10, minor=True),
    "floor": Role(_SUM, behind=1.5, minor=True),
    "cash_price": Role(_SUM, worth=3.5, bare=_BIG, reach=2),
    "returns": Role(_RATE, bare=(0, 40)),
    "late": Role(_LENGTH, behind=0.3, bare=(0, 100)),
    "early": Role(_LENGTH, behind=0.3, bare=(0, 100)),
    "repay": Role(_SUM, worth=3.5, behind=1.2, bare=_BIG, reach=2),
    "total": Role(_SUM, worth=3.5, behind=2, bare=_BIG, reach=1),
    "first_due": Role((DAY,), behind=0.5, reach=6),
    "when": Role((SPAN, DAY, BARE), worth=3.9, behind=_NEVER, bare=(0, 600), reach=1),
    "within": Role((SPAN, DAY), worth=2.1, behind=_NEVER, reach=0),
    "lasting": Role(_LENGTH, worth=1.6, behind=_NEVER, bare=(1, 40), reach=1),
    "more": Role((*_PART, SPAN), worth=2.2, behind=-1.4, reach=3),
    "less": Role((*_PART, SPAN), worth=2.2, behind=-1.4, reach=3),
    "by": Role(_PART, worth=5.5, behind=_NEVER, reach=0),
    "at": Role((BARE,), worth=2.2, behind=_NEVER, bare=(0, 60), reach=0),
    "former": Role((*_PART, SPAN), worth=5, behind=_NEVER, reach=0),
    "initial": Role((SPAN,), worth=2.1, behind=_NEVER, reach=0),
    "page": Role((BARE,), behind=_NEVER, reach=0),
    "ignored": Role((BARE, MONEY, SPAN, DAY), worth=5, behind=_NEVER, reach=2),
}
# Words that come after what they name, and never before it.
_TRAILING = {
    "when": frozenset({"baad", "bad", "later", "बाद"}),
    "new_rate": frozenset({"ho gaya", "ho gayi", "हो गया", "हो गई"}),
    "paid": frozenset({"ago", "into", "pehle", "पहले"}),
    "ignored": frozenset(
        "old bhk rk bed bedroom sq sqft cc km kms miles gram grams gm minutes minute mins hours hour hrs seconds"
        " clicks steps model kids children banks lenders quotes options payslip payslips statement statements".split()
        + ["salary slip", "salary slips", "bank statement"]
    ),
}
_MEASURES_OF_OTHER_THINGS = {"age": (BARE, SPAN), "aged": (BARE, SPAN), "old": (SPAN,)}
_VAGUE = frozenset({"charge", "charges", "charging", "charged", "cost", "costs", "upfront", "up front"})
"""As often the rate or the price as a fee."""
_NOT_IN_COMMANDS = frozenset({("amount", "financed"), ("rate", "charge"), ("rate", "charges")})
_ROUND_DOWN_PAYMENTS = (Decimal(3), Decimal("3.5"))


class _Claim(NamedTuple):
    score: float
    role: str
    word: Word | None


_UNNAMED = _Claim(0, "", None)


def assign_roles(reading: Reading, fork: Fork, *, literal: bool) -> None:
    """`literal` is for commands, where a keyword means its value even if that is unlikely."""
    places = [index for index, item in enumerate(reading.items) if isinstance(item, Quantity)]
    quantities = reading.quantities
    judge = _Judge(quantities, reading.tags, literal, reading.large_emi)
    claims = [[_UNNAMED, *judge.claims(reading.items, place)] for place in places]
    # best[i][k]: the most that quantities i onwards can score if quantity i takes its claim k.
    best = [[claim.score for claim in options] for options in claims]
    for index in range(len(claims) - 2, -1, -1):
        for option, claim in enumerate(claims[index]):
            rest = zip(claims[index + 1], best[index + 1], strict=True)
            best[index][option] += max(score for other, score in rest if not claim.word or other.word is not claim.word)
    for quantity, options, totals in zip(quantities, claims, best, strict=True):
        free = [
            (claim, total) for claim, total in zip(options, totals, strict=True) if not (claim.word and claim.word.used)
        ]
        top = max(total for _, total in free)
        # Two words that give the same role are no choice.
        by_role = {claim.role: (claim, top - total) for claim, total in sorted(free, key=lambda pair: pair[1])}
        chosen = fork.pick(*(option for option in by_role.values() if option[1] < _WORTH_A_LOOK))
        if chosen.role == "by":
            chosen = chosen._replace(role=_direction(reading.items[: reading.items.index(quantity)]))
        if chosen.role == "at":
            chosen, quantity.kind = chosen._replace(role=""), PERCENT
        if chosen.word:
            quantity.role, quantity.named_by, chosen.word.used = chosen.role, chosen.word.key, True


class _Judge:
    def __init__(self, quantities: list[Quantity], tags: set[str], literal: bool, large_emi: Decimal) -> None:
        self.sums = sorted(quantity.size for quantity in quantities if quantity.is_sum)
        self.tags, self.literal, self.large_emi = tags, literal, large_emi

    def claims(self, items: list[Item], place: int) -> Iterator[_Claim]:
        quantity = items[place]
        assert isinstance(quantity, Quantity)
        if quantity.role:
            return
        for step in (-1, 1):
            for word, between in _words_near(items, place, step):
                for name in sorted(word.tags & ROLES.keys()):
                    score = self._score(name, word, quantity, between, word_leads=step < 0)
                    if score > 0:
                        yield _Claim(score, name, word)

    def _score(self, name: str, word: Word, quantity: Quantity, between: list[Word], *, word_leads: bool) -> float:
        role = ROLES[name]
        gap = [other for other in between if not other.tags & {"glue", "bound"} and not _is_recurrence(other)]
        turns = any("turn" in other.tags for other in gap)
        trails = word.key in _TRAILING.get(name, ())
        reach = (
            (0 if word.key == "to" else 1 if name == "extra" and quantity.kind is PERCENT else role.reach)
            if word_leads
            else 2
        )
        if quantity.kind not in role.kinds or len(gap) > reach or (trails and word_leads):
            return 0
        if name == "ignored" and quantity.kind not in _MEASURES_OF_OTHER_THINGS.get(word.key, _ignorable(word, trails)):
            return 0
        if (
            name == "by"
            and self.tags.isdisjoint({"more", "less"})
            or (trails and name == "paid" and quantity.kind is BARE)
        ):
            return 0
        if name == "ignored" and word.key == "no" and (quantity.size < 10**4 or gap):
            return 0
        bound = not gap and any("bound" in other.tags for other in between)
        if self.literal and (name, word.key) in _NOT_IN_COMMANDS:
            return 0
        if (name == "token" and self.literal) or (name == "when" and quantity.kind is not SPAN and word.key == "from"):
            return 0
        if word_leads:
            # "EMI on 9 lakh" does not name an EMI, though "interest at 9%" names a rate.
            is_detached = turns and (role.minor or name in ("more", "less", "total")) and name != "extra"
            crosses_a_move = any(
                other.key == "after" or (name == "rate" and other.tags & {"more", "less"}) for other in gap
            )
            place = bound - 0.3 * len(gap) - is_detached * (4 if quantity.is_sum else 1.5) - 2 * crosses_a_move
        else:
            place = -(0 if trails else role.behind) - 0.8 * len(gap) - 2 * turns - 2 * bound
            place -= 4 * (quantity.kind is BARE and MONEY in role.kinds and quantity.size < 50 and not trails)
        place -= word.key in _VAGUE and name in ("fee", "rate", "down")
        return (
            role.worth
            + place
            - (
                0
                if bound and word_leads and name != "funded"
                else self._oddness(name, role, quantity, between if word_leads else None)
            )
        )

    def _oddness(self, name: str, role: Role, quantity: Quantity, between: list[Word] | None) -> float:
        if quantity.kind is PERCENT or (quantity.kind is BARE and name == "gst" and quantity.size < 100):
            if name == "gst":
                return 0 if quantity.value in (0, 18) else 1.5 if quantity.value in (5, 12, 20, 28) else 2.6
            if name == "fee" and quantity.per_year:
                return _NEVER
            if name == "funded":
                return 0 if 50 <= quantity.value <= 100 and not self.literal else _NEVER
            if name == "down":
                return 0 if quantity.value % 5 == 0 or quantity.value in _ROUND_DOWN_PAYMENTS else 1.7
            return 2.2 * (quantity.value > role.usual_percent) + 3 * (
                name in ("more", "less") and quantity.value > 4 and "emi" not in self.tags
            )
        size = quantity.size if MONEY in role.kinds else abs(quantity.value)
        if quantity.kind is BARE and not role.bare[0] <= size <= role.bare[1]:
            return role.worth - 0.5 if self.literal and name in ("amount", "rate", "tenure", "emi") else _NEVER
        if quantity.kind is BARE and SPAN in role.kinds and MONEY not in role.kinds and size != int(size):
            return 1.5
        return self._oddness_as_sum(name, role, quantity, between) if quantity.is_sum else 0

    def _oddness_as_sum(self, name: str, role: Role, quantity: Quantity, between: list[Word] | None) -> float:
        if name in ("amount", "balance") and quantity.per_year and not self.literal and quantity.size < self.large_emi:
            return _NEVER
        if name == "gst":
            return _NEVER * (quantity.size * 50 > self.sums[-1])
        if len(self.sums) > 1:
            if name in ("amount", "balance"):
                return 1.5 * (quantity.size * 5 < self.sums[-1])
            if self.literal:
                return 1.4 * (role.minor and quantity.size == self.sums[-1] > 3 * self.sums[-2])
            return 2.4 * (role.minor and quantity.size == self.sums[-1] > self.sums[0])
        is_large = quantity.size * max(quantity.per_year, 12) / 12 >= self.large_emi
        is_plain = self.literal or (quantity.per_year and not is_large) or "ask_afford" in self.tags
        if (
            name not in ("emi", "pays")
            or is_plain
            or (between is None and quantity.size < self.large_emi)
            or any(other.key in ("is", "be") for other in between or ())
        ):
            return 0
        # The only sum, after "EMI": as likely the loan whose EMI is wanted.
        return _NEVER if is_large else (role.worth - 0.3) * (name == "emi")


def _direction(before: list[Item]) -> str:
    """Whether "by 0.5%" is up or down: the last word that says."""
    said = (tag for item in reversed(before) if isinstance(item, Word) for tag in ("more", "less") if tag in item.tags)
    return next(said, "")


def _words_near(items: list[Item], place: int, step: int) -> Iterator[tuple[Word, list[Word]]]:
    """The words on one side of a quantity, as far as the clause and the next quantity allow."""
    between: list[Word] = []
    for index in range(place + step, place + step * (_FURTHEST + 3), step):
        item = items[index] if 0 <= index < len(items) else None
        if not isinstance(item, Word) or item.tags & {"stop", "versus", "or"}:
            return
        yield item, between
        between = [*between, item]


def _is_recurrence(word: Word) -> bool:
    return any(tag.startswith("per") and tag != "personal" for tag in word.tags)


def _ignorable(word: Word, trails: bool) -> tuple[Kind, ...]:
    if word.key in ("no", "number", "code", "ref", "reference", "id", "pin"):
        return (BARE,)
    if word.key.endswith(" due") or "limit" in word.key or "lmt" in word.key or "avl" in word.key:
        return MONEY, BARE
    if "slip" in word.key or "statement" in word.key:
        return (SPAN,)
    return (
        (BARE,)
        if trails or word.key not in ("valid", "validity", "expires", "till", "until", "good for", "locked for")
        else (SPAN, DAY, BARE)
    )
