"""What a quantity's neighbours settle: millions or months, how often it recurs, and when it happens."""

import re
from datetime import date
from decimal import Decimal
from itertools import pairwise

from dateutil.relativedelta import relativedelta

from bot.reading.forks import Fork
from bot.reading.items import Item, Kind, Quantity, Reading, Word

_EXPLICIT = ("per", "a", "every", "each", "/", "pm", "pw", "pcm", "har", "हर", "प्रति", "प्रतिमाह")
_USUAL_PERIOD_RATES = {12: 4, 365: 2}
_EVENT_ROLES = ("", "extra", "pays", "new_rate", "rate", "more", "less", "moratorium", "amount", "offered")
_KEYWORDS_BEFORE_A_RATE = frozenset(
    "rate tenure fee gst insurance down balloon penalty flat flat_rate reducing moratorium stepup minimum when paid"
    " versus or turn glue emi advance canada whole financed equal_principal".split()
)
_DIALLING = frozenset({"sms", "call", "dial", "whatsapp", "text", "helpline", "ph", "phone", "mob", "mobile"})
_NEGATABLE = frozenset(
    "fee gst insurance down penalty flat flat_rate pmi hoa tax balloon discount moratorium financed advance compound"
    " extra running whole".split()
)


def settle_millions(reading: Reading, fork: Fork, *, has_amount: bool) -> None:
    """ "1.2m at 7% for 36m": an m is a million only where nothing else is the amount."""
    quantities = reading.quantities
    unsure = [quantity for quantity in quantities if quantity.could_be_millions]
    if not unsure:
        return
    named = [quantity for quantity in unsure if _is_named_as_sum(reading.items, quantity)]
    millions = named + [quantity for quantity in unsure if quantity.value % 1 and quantity not in named]
    largest = max((quantity.size for quantity in quantities if quantity.is_sum), default=0)
    free = [quantity for quantity in unsure if not _follows(reading.items, quantity, {"when", "lasting", "tenure"})]
    if free and not millions and not has_amount:
        spans = sum(quantity.kind is Kind.SPAN for quantity in quantities)
        # Tenures are mostly whole quarters; any other sum in the message is probably the amount already.
        doubt = 1.6 * bool(largest) + 2 * (spans == 1 and free[0].value % 3 == 0 and free[0].value > 3)
        options = [
            (quantity, doubt + 0.4 * place + 1.2 * (quantity.value % 6 == 0 and spans > 1))
            for place, quantity in enumerate(free[:2])
        ]
        millions = fork.pick(([], 0 if doubt else 1), *(([quantity], cost) for quantity, cost in options))
    for quantity in millions:
        quantity.kind, quantity.unit, quantity.value = Kind.MONEY, "", quantity.value * 10**6


def share_units(reading: Reading) -> None:
    """ "15 vs 20 vs 25 years", "40 or 50 lakh": a list takes its last member's unit."""
    items = [item for item in reading.items if not (isinstance(item, Word) and item.key in ("for", "at"))]
    spans = sum(quantity.kind is Kind.SPAN for quantity in reading.quantities)
    for index in range(len(items) - 3, -1, -1):
        first, link, second = items[index : index + 3]
        if not (isinstance(first, Quantity) and isinstance(second, Quantity) and isinstance(link, Word)):
            continue
        following = items[index + 3] if index + 3 < len(items) else None
        ends_a_list = link.key == "and" and not (isinstance(following, Word) and following.tags & _NEGATABLE)
        in_list = link.tags & {"versus", "or"} or link.key == "/" or ends_a_list
        continues = link.key == "," and index + 3 < len(items) and _is_choice(items[index + 3])
        is_range = link.key in ("-", "to") and first.value < second.value <= first.value * 5
        are_rates = all(
            q.kind is Kind.PERCENT or (q.kind is Kind.BARE and q.value % 1 and q.value < 40) for q in (first, second)
        )
        if are_rates and (ends_a_list or continues) and first.value / 2 < second.value < first.value * 2:
            link.tags = frozenset({"versus"})
        elif first.kind is Kind.BARE and (in_list or continues or (is_range and (link.glued or link.key == "to"))):
            if second.kind is Kind.SPAN and spans == 1 and first.value % 1 == 0 and _has_other_rate(reading, first):
                first.kind, first.unit, link.tags = Kind.SPAN, second.unit, frozenset({"versus"})
            elif second.kind is Kind.PERCENT and link.key == "-":
                first.kind, link.tags = Kind.PERCENT, frozenset({"versus"})
            elif second.kind is Kind.MONEY and (scale := _scale_of(second)) and _is_first(reading, first):
                first.kind, first.value, link.tags = Kind.MONEY, first.value * scale, frozenset({"versus"})


def mark_recurrences(reading: Reading, fork: Fork) -> None:
    """Give "a month", "p.a." and "per lakh" to the quantity that they describe."""
    items = reading.items
    words = [(index, word) for index, word in enumerate(items) if isinstance(word, Word)]
    for index, word in words:
        if "per_lakh" in word.tags:
            near = [q for q in (_nearest(items, index, -1, 3), _nearest(items, index, 1, 4)) if q and q.is_sum]
            if near:
                near[0].per_lakh, near[0].role, word.used = True, "emi", True
            else:
                items[index] = Quantity(word.text, Decimal(100_000), Kind.MONEY, role="amount")
        if word.key.startswith("monthly ") and index:
            _maybe_monthly_rate(items[index - 1], fork)
    # A word that follows its quantity is surer than one that leads, so those go first.
    for step, reach in ((-1, 3), (1, 4)):
        for index, word in words:
            quantity = _nearest(items, index, step, reach) if word.per_year and not word.used else None
            # Neither "5 lakh loan monthly" nor "monthly on 5 lakh" is 5 lakh a month.
            if quantity and quantity.is_sum and _tags_between(items, quantity, word) & {"amount", "turn"}:
                continue
            if quantity and _recurs(quantity, word, word.per_year, step > 0, fork):
                quantity.per_year, word.used = word.per_year, True


def mark_negations(reading: Reading) -> None:
    """ "no processing fee", "fee waived", "including GST": the word then only says that there is none."""
    items = [item for item in reading.items if not (isinstance(item, Word) and item.tags & {"glue", "bound"})]
    for first, second in pairwise(items):
        if not (isinstance(first, Word) and isinstance(second, Word)):
            continue
        for word, other, keys in ((second, first, None), (first, second, ("nil", "waived", "free", "included"))):
            denies = "no" in other.tags or ("including" in other.tags and "gst" in word.tags)
            if denies and (keys is None or other.key in keys) and word.tags & _NEGATABLE and not other.used:
                excluded = other.key == "excluding" and "gst" in word.tags
                word.tags, other.used = word.tags if excluded else frozenset(f"no_{tag}" for tag in word.tags), True


def free_names(reading: Reading) -> None:
    """In "Cashback 5.9%", a capitalised word before a rate is the offer's name, whatever else it can mean."""
    for word, following in pairwise(reading.items):
        if isinstance(word, Word) and isinstance(following, Quantity) and word.text.istitle():
            is_repeated = sum(other.key == word.key for other in reading.words) > 1 and "discount" in word.tags
            is_keyword = word.tags & _KEYWORDS_BEFORE_A_RATE or (word.key == "discount" and not is_repeated)
            if (
                following.kind in (Kind.PERCENT, Kind.BARE)
                and following.size <= 40
                and not is_keyword
                and not word.per_year
            ):
                word.tags = frozenset(word.tags & {"quoted"})


def mark_by_shape(reading: Reading, today: date, *, literal: bool) -> None:
    """ "24 instalments of 3990" names an EMI, and "a 2022 Civic" names no sum."""
    items, sums = reading.items, sum(quantity.is_sum for quantity in reading.quantities)
    for before, link, after in zip(items, items[1:], items[2:], strict=False):
        if isinstance(before, Quantity) and isinstance(link, Word) and isinstance(after, Quantity):
            counts = before.unit == "n" or (link.key in ("x", "×", "*") and before.kind in (Kind.BARE, Kind.SPAN))
            if (
                counts
                and link.key in ("of", "x", "×", "*")
                and after.size > 20
                and after.kind in (Kind.BARE, Kind.MONEY)
            ):
                count, sum_ = (
                    sorted((before, after), key=lambda quantity: quantity.size)
                    if before.kind is Kind.BARE
                    else (before, after)
                )
                count.kind, count.unit, sum_.role, link.used = Kind.SPAN, count.unit or "n", "emi", True
            elif (
                link.key == "or"
                and before.kind is Kind.PERCENT
                and after.kind is not Kind.PERCENT
                and "minimum" in reading.tags
            ):
                before.role, after.role, link.tags = "minimum", "floor", frozenset({"glue"})
            elif link.key == "instead of" and after.kind is Kind.BARE:
                after.kind, after.unit = (
                    (before.kind, before.unit) if before.kind is not Kind.MONEY else (after.kind, "")
                )
    for count, sum_ in pairwise(items):
        if isinstance(count, Quantity) and isinstance(sum_, Quantity) and count.unit == "n" and sum_.is_sum:
            sum_.role = sum_.role or (
                "emi"
                if sum_.size * 2 < max(q.size for q in reading.quantities)
                and count.value > 2
                and "extra" not in reading.tags
                and not literal
                else ""
            )
    for before, year, after in zip([None, *items], items, [*items[1:], None], strict=False):
        if isinstance(year, Quantity) and year.text.isdigit() and 1985 <= year.value <= today.year + 5 and sums > 1:
            is_model = isinstance(after, Word) and (
                after.tags & {"car", "home"} or (not after.tags and after.text[0].isalpha())
            )
            if (is_model and year.value != 2000) or (isinstance(before, Word) and before.key in ("in", "since")):
                year.role = "ignored"


def mark_other_things(reading: Reading) -> None:
    """In a sentence, "3 cards" and "3kW" count something else, and so does all of "SMS BLOCK 7730 to 56000"."""
    has_rate = any(
        quantity.kind is Kind.PERCENT or quantity.value % 1 for quantity in reading.quantities if not quantity.is_sum
    )
    dialling, in_months = False, any(quantity.unit in ("y", "m", "n") for quantity in reading.quantities)
    spans = sum(quantity.kind is Kind.SPAN for quantity in reading.quantities)
    for before, item, following in zip([None, *reading.items], reading.items, [*reading.items[1:], None], strict=False):
        if isinstance(item, Quantity) and re.fullmatch(r"[2-6]\dM", item.text) and spans > 1:
            item.role, item.could_be_millions = "ignored", False  # "34M" is a man of 34
        elif (
            isinstance(item, Quantity) and item.unit == "d" and in_months and reading.tags.isdisjoint({"late", "early"})
        ):
            item.role = "ignored"  # how long an offer lasts
        elif isinstance(item, Word):
            dialling = item.key in _DIALLING or (dialling and "stop" not in item.tags)
        elif item.kind is Kind.BARE and item.text.isdigit():
            is_noun = (
                isinstance(following, Word)
                and following.key[0].isalpha()
                and (following.tags <= {"card", "car", "home"} or following.key == "min")
            )
            is_noun |= (
                isinstance(before, Word)
                and before.key[0].isalpha()
                and not before.tags
                and not item.text.startswith("0")
            )
            is_clock = (
                isinstance(following, Word)
                and following.key in ("am", "pm")
                and item.value <= 12
                and (has_rate or len(reading.quantities) == 1 and len(reading.items) > 4)
            )
            is_phone = len(item.text) >= 10 and not item.text.endswith("00000")
            if (
                is_clock
                or is_phone
                or dialling
                or (is_noun and has_rate and spans and item.value < 100 and any(q.is_sum for q in reading.quantities))
            ):
                item.role = "ignored"


def pair_stages(reading: Reading) -> None:
    """ "4.2% for 2 years, then 5.1%": the shorter span is when the second rate begins."""
    quantities = reading.quantities
    spans = [q for q in quantities if q.kind is Kind.SPAN and q.role in ("", "lasting", "tenure", "initial", "within")]
    rates = [q for q in quantities if q.kind is Kind.PERCENT and q.role in ("", "rate", "old_rate", "new_rate", "more")]
    if (
        len(spans) > 1
        and len(rates) > 1
        and not rates[-1].when
        and "then" in _tags_between(reading.items, rates[0], rates[-1])
    ):
        shortest = min(spans, key=lambda span: span.value * (12 if span.unit == "y" else 1))
        rates[-1].when, shortest.role = shortest, "paired"


def name_relative_days(reading: Reading, today: date) -> None:
    for index, word in enumerate(reading.items):
        if not isinstance(word, Word):
            continue
        starts = index > 0 and isinstance(before := reading.items[index - 1], Word) and "first_due" in before.tags
        if starts and ("next_month" in word.tags or word.key == "today"):
            day = f"{today + relativedelta(months=1):%Y-%m}" if "next_month" in word.tags else today.isoformat()
            reading.items[index] = Quantity(word.text, Decimal(0), Kind.DAY, day)
        elif word.tags & {"next_month", "next_year"}:
            months = Decimal(1 if "next_month" in word.tags else 12)
            reading.items[index] = Quantity(word.text, months, Kind.SPAN, "m", role="when")


def pair_times(reading: Reading, fork: Fork) -> None:
    """Make events: "6L after 60m", "after 3 years, 9.25%", "3L now", "5000 monthly for 3 years"."""
    items = reading.items
    has_tenure = sum(q.kind is Kind.SPAN and q.role in ("", "tenure", "left", "lasting") for q in reading.quantities)
    for index, item in enumerate(items):
        before = _nearest(items, index, -1, 5)
        if isinstance(item, Word):
            if "now" in item.tags and (quantity := _nearest(items, index, -1, 2) or _nearest(items, index, 1, 3)):
                quantity.now = True
        elif item.role == "lasting" and before and before.per_year and before.kind is not Kind.PERCENT:
            if has_tenure > 1 or before.role == "extra" and not reading.roles.isdisjoint({"emi"}):
                before.lasting, item.role = item, "paired"
        elif item.role == "when" or (
            item.role in ("within", "start", "first_due")
            and _times_an_event(item, before, has_tenure, _is_only_one(reading, before))
        ):
            _pair(item, before, _nearest(items, index, 1, 6, across_stops=True), reading, fork)


def _pair(time: Quantity, before: Quantity | None, after: Quantity | None, reading: Reading, fork: Fork) -> None:
    waiting = [q for q in reading.quantities if q.role in ("extra", "new_rate") and not q.when and not q.now]
    if after and not after.role and _is_only_one(reading, after):
        after = None
    options = [
        (quantity, cost) for quantity, cost in ((before, 0.0), (after, 1.0)) if quantity and _can_happen(quantity)
    ]
    if waiting and not any(quantity in waiting for quantity, _ in options):
        options = [(waiting[0], 0.0), *((quantity, cost + 1) for quantity, cost in options)]
    if options:
        least = min(cost + _settled(quantity) for quantity, cost in options)
        chosen: Quantity | None = fork.pick(*((q, cost + _settled(q) - least) for q, cost in options), (None, 1.2))
        if chosen:
            chosen.when, time.role = time, "paired"


def _is_only_one(reading: Reading, quantity: Quantity | None) -> bool:
    """The only rate or the only sum of a whole loan is its own, not an event's."""
    others = [
        q
        for q in reading.quantities
        if q is not quantity and q.role != "ignored" and q.kind in (Kind.BARE, Kind.MONEY, Kind.PERCENT)
    ]
    return bool(quantity and others and all(other.is_sum != quantity.is_sum for other in others))


def _settled(quantity: Quantity) -> float:
    return 1.5 * (quantity.role in ("amount", "rate"))


def _can_happen(quantity: Quantity) -> bool:
    if quantity.when or quantity.kind is Kind.DAY or quantity.role not in _EVENT_ROLES:
        return False
    return quantity.kind is not Kind.SPAN or quantity.role in ("extra", "moratorium") or bool(quantity.per_year)


def _times_an_event(time: Quantity, before: Quantity | None, tenures: int, is_first: bool) -> bool:
    if not before or not _can_happen(before):
        return False
    if time.role == "within":
        is_event = before.role in ("extra", "new_rate", "more", "less")
        return is_event or (tenures > 0 or time.kind is Kind.DAY) and before.role in ("", "pays") and not is_first
    return before.role in ("extra", "new_rate") or (bool(before.per_year) and before.is_sum and tenures > 0)


def _nearest(items: list[Item], index: int, step: int, reach: int, *, across_stops: bool = False) -> Quantity | None:
    for place in range(index + step, index + step * (reach + 1), step):
        item = items[place] if 0 <= place < len(items) else None
        if not isinstance(item, Word):
            return item
        if item.tags & {"versus", "or"} or ("stop" in item.tags and not across_stops):
            break
    return None


def _recurs(quantity: Quantity, word: Word, times: int, leads: bool, fork: Fork) -> bool:
    if quantity.per_year or quantity.kind is Kind.DAY:
        return False
    if quantity.kind is Kind.SPAN:
        if quantity.unit == "n" and quantity.value <= 6 and times < 12:
            quantity.role = "extra"
        elif quantity.unit == "n" and 12 < quantity.value <= 15 and times == 1:
            quantity.role, quantity.value = "extra", quantity.value - 12
        return quantity.role == "extra"
    is_rate = quantity.kind is Kind.PERCENT or (quantity.kind is Kind.BARE and quantity.size < 20)
    if not is_rate or times == 1:
        return not (leads and word.key in ("pa", "pm", "per annum", "month"))
    if word.key.split()[0] in _EXPLICIT and not leads:
        return True
    # "10% monthly" may be the rate's period or only how often the EMI falls due.
    if quantity.value <= _USUAL_PERIOD_RATES.get(times, 0):
        return bool(quantity.value)
    could_be = quantity.value <= (10 if times == 12 else 1.5) and quantity.kind is Kind.PERCENT and not leads
    return could_be and fork.either(False, True)


def _maybe_monthly_rate(quantity: Item | None, fork: Fork) -> None:
    if isinstance(quantity, Quantity) and quantity.kind is Kind.PERCENT and 0 < quantity.value <= 3:
        quantity.per_year = quantity.per_year or fork.either(1, 12)


def _follows(items: list[Item], quantity: Quantity, tags: set[str]) -> bool:
    index = items.index(quantity)
    words = (item for item in items[max(index - 1, 0) : index] if isinstance(item, Word))
    return any(word.tags & tags and word.key != "for" for word in words)


def _is_named_as_sum(items: list[Item], quantity: Quantity) -> bool:
    """ "amount 2m", "2m dollars"; but not "loan 36m", which may well be its tenure."""
    index = items.index(quantity)
    before = [item.key for item in items[max(index - 2, 0) : index] if isinstance(item, Word)]
    after = items[index + 1] if index + 1 < len(items) else None
    is_currency = isinstance(after, Word) and after.key in ("dollars", "usd", "euros", "eur", "pounds", "gbp", "€")
    return is_currency or not {"amount", "principal", "price", "borrow", "income", "salary"}.isdisjoint(
        before[-1:] if before[-1:] not in (["="], [":"], ["of"]) else before
    )


def _tags_between(items: list[Item], one: Item, other: Item) -> set[str]:
    start, stop = sorted((items.index(one), items.index(other)))
    return {tag for word in items[start + 1 : stop] if isinstance(word, Word) for tag in word.tags}


def _is_choice(item: Item) -> bool:
    return isinstance(item, Word) and bool(item.tags & {"versus", "or"})


def _has_other_rate(reading: Reading, member: Quantity) -> bool:
    """Whether the rate is elsewhere, or to be taken from the last loan, so that `member` need not be it."""
    others = [quantity for quantity in reading.quantities if quantity is not member]
    has_rate = any(q.kind is Kind.PERCENT or (q.kind is Kind.BARE and not q.is_sum) for q in others)
    return has_rate or not any(quantity.is_sum for quantity in others)


def _scale_of(quantity: Quantity) -> Decimal | None:
    digits = "".join(character for character in quantity.text if character.isdigit() or character == ".")
    typed = Decimal(digits) if digits.replace(".", "", 1).isdigit() else None
    return quantity.value / typed if typed and quantity.value > typed else None


def _is_first(reading: Reading, quantity: Quantity) -> bool:
    """No sum comes before it, so it is not some earlier amount's rate."""
    quantities = reading.quantities
    return not any(other.is_sum for other in quantities[: quantities.index(quantity)])
