"""Quantities that no word names go to fields by their kind, size and order."""

from collections.abc import Mapping, Sequence
from itertools import combinations, permutations

from bot.interpreting.converting import fits
from bot.questions.fields import MAX_RATE, Takes
from bot.reading.forks import Fork
from bot.reading.items import Kind, Quantity

_OUT_OF_ORDER = 2.5
_MOST_BARE = 5


def place(
    quantities: Sequence[Quantity], fields: Mapping[str, Takes], fork: Fork, *, first: str = ""
) -> list[tuple[str, Quantity]]:
    """`fields` are the free ones in the command's order. `first` was just asked for, and takes what it can."""
    free, placed, bare = dict(fields), [], []
    for quantity in quantities:
        takers = [
            field
            for field, takes in free.items()
            if _plainly_fits(quantity, takes) or (field == first and len(quantities) == 1 and fits(quantity, takes))
        ]
        if takers:
            placed.append((takers[0], quantity))
            del free[takers[0]]
        elif quantity.kind is Kind.BARE:
            bare.append(quantity)
    if bare and free:
        placed += _place_bare(bare[:_MOST_BARE], free, fork)
    return _largest_as_amount(placed, fields)


def _plainly_fits(quantity: Quantity, takes: Takes) -> bool:
    if quantity.kind is Kind.BARE:
        return takes in (Takes.MONEY, Takes.PORTION) and abs(quantity.value) > MAX_RATE
    return fits(quantity, takes)


def _place_bare(bare: list[Quantity], free: dict[str, Takes], fork: Fork) -> list[tuple[str, Quantity]]:
    fields = [field for field, takes in free.items() if fits(bare[0], takes)][:_MOST_BARE]
    count = min(len(bare), len(fields))
    misfits = [[_misfit(quantity, free[field]) for field in fields] for quantity in bare]
    options = []
    for chosen in combinations(range(len(bare)), count):
        for order in permutations(range(len(fields)), count):
            swaps = sum(first > second for first, second in combinations(order, 2))
            # Skipping a field, or a number before the last, is a little less likely than not.
            skips = sum(order) + sum(chosen) - count * (count - 1)
            cost = sum(misfits[which][where] for which, where in zip(chosen, order, strict=True))
            options.append(
                (
                    list(zip(order, chosen, strict=True)),
                    cost + _OUT_OF_ORDER * min(swaps, 1) + 0.1 * swaps + 0.9 * min(skips, 1) + 0.8 * max(skips - 1, 0),
                )
            )
    best = min(options, key=lambda option: option[1])[0]
    fork.cost += sum(misfits[which][where] for where, which in best)
    return [(fields[where], bare[which]) for where, which in best]


def _misfit(quantity: Quantity, takes: Takes) -> float:
    size = abs(quantity.value)
    if takes in (Takes.MONEY, Takes.PORTION):
        return 0 if quantity.size >= 100 else 3 + (quantity.size < 20) + 3 * bool(quantity.per_year and size < 20)
    if takes is Takes.SPAN:
        return 6 * (size > 600) + 2 * bool(size * 2 % 1) + 0.5 * bool(size % 1) + 6 * bool(quantity.per_year)
    return 0 if size <= 60 else 2 if size <= MAX_RATE else 5


def _largest_as_amount(placed: list[tuple[str, Quantity]], fields: Mapping[str, Takes]) -> list[tuple[str, Quantity]]:
    """An EMI or a prepayment typed before the loan is still the smaller sum, unless it is barely larger."""
    by_field = dict(placed)
    sums = [field for field in by_field if fields[field] is Takes.MONEY]
    if "repay" in sums and "amount" in sums:
        by_field["amount"], by_field["repay"] = sorted((by_field["amount"], by_field["repay"]), key=lambda q: q.size)
    elif "cash_price" in sums and "amount" in sums:
        by_field["cash_price"], by_field["amount"] = sorted(
            (by_field["amount"], by_field["cash_price"]), key=lambda q: q.size
        )
    elif "amount" in sums and (largest := max(sums, key=lambda field: by_field[field].size)) != "amount":
        if by_field[largest].size > 2 * by_field["amount"].size:
            by_field["amount"], by_field[largest] = by_field[largest], by_field["amount"]
    return list(by_field.items())
