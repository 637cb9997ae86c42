"""Cutting a message into offers, and finding what each is called."""

from itertools import pairwise

from bot.questions.fields import MAX_NAME
from bot.reading.items import Item, Kind, Quantity, Reading, Word
from bot.reading.vocabulary import LENDERS
from bot.replies.wording import shortened

_GRAMMAR = frozenset({"glue", "turn", "bound", "filler", "stop", "no", "versus", "or", "now", "including"})
_KEYWORDS = frozenset(
    "flat flat_rate reducing whole financed advance canada apr equal_principal compound simple serviced daily gst"
    " offered ask_compare tenure emi".split()
)
_LABELS = frozenset(
    {"amount", "amt", "loan", "loan amount", "rate", "roi", "interest", "interest rate", "int", "price"}
)
_MAY_BE_NAMES = frozenset({"fixed", "new", "current", "existing", "finance", "home", "floating", "variable"})
_OFFER_RATE_ROLES = ("", "rate", "offered", "old_rate", "new_rate")


def split(reading: Reading, *, by_repetition: bool, literal: bool) -> list[list[Item]]:
    """At "vs", at an "or" between like figures and, if asked, wherever a second rate begins another offer."""
    parts: list[list[Item]] = [[]]
    for index, item in enumerate(reading.items):
        if isinstance(item, Word) and (
            "versus" in item.tags or ("or" in item.tags and _parts_likes(reading.items, index))
        ):
            parts.append([])
        else:
            parts[-1].append(item)
    if by_repetition:
        parts = [piece for part in parts for piece in _by_repetition(part, literal)]
    return parts


def are_offers(reading: Reading, parts: list[list[Item]]) -> bool:
    """Two rates alone are not two offers: the words must compare them, or name who quoted each."""
    if reading.tags & {"versus", "or", "ask_compare", "offered"}:
        return True
    return all(any(_is_name(part, index, literal=False) for index in range(len(part))) for part in parts)


def take_name(items: list[Item], *, literal: bool) -> tuple[str, int]:
    """The offer's name, and where it starts. Its words are marked as used."""
    quoted = next((index for index, item in enumerate(items) if isinstance(item, Word) and "quoted" in item.tags), None)
    starts = (index for index in range(len(items)) if _is_name(items, index, literal))
    start = quoted if quoted is not None else next(starts, None)
    if start is None:
        return "", 0
    stop = start + 1
    while quoted is None and stop < len(items):
        joins = isinstance(link := items[stop], Word) and link.key in ("of", "&", "-")
        if not (_is_name(items, stop, literal) or (joins and _is_name(items, stop + 1, literal))):
            break
        stop += 1
    words = [word for word in items[start:stop] if isinstance(word, Word)]
    for word in words:
        word.used = True
    text = "".join(("" if word.glued else " ") + word.text for word in words)
    return shortened(" ".join("".join(filter(str.isprintable, text)).split()), MAX_NAME), start


def _is_name(items: list[Item], index: int, literal: bool) -> bool:
    word = items[index] if index < len(items) else None
    if not isinstance(word, Word) or word.key in _LABELS or any(tag.startswith(("per:", "no_")) for tag in word.tags):
        return False
    following = items[index + 1] if index + 1 < len(items) else None
    before_bank = isinstance(following, Word) and following.key == "bank"
    if word.key in LENDERS or word.key.endswith("#") or (word.text == "A" and (literal or index > 0)):
        return True
    if word.tags & _KEYWORDS or (word.used and word.key not in _MAY_BE_NAMES):
        return False
    if word.tags & _GRAMMAR:
        return word.text[0].isupper() and (before_bank or (literal and word.key in _MAY_BE_NAMES))
    if literal:
        return bool(word.tags) or word.key[0].isalpha() or word.glued or isinstance(following, Word) and following.glued
    # In a sentence only capitals mark a name, and the first word has one anyway.
    starts_sentence = index == 0 or (isinstance(before := items[index - 1], Word) and before.key in ".!?")
    names_a_figure = isinstance(following, Quantity) or (
        isinstance(following, Word) and bool(following.tags & {"offered", "bound", "turn"})
    )
    return not word.tags and word.text[0].isupper() and (not starts_sentence or names_a_figure or before_bank)


def _parts_likes(items: list[Item], index: int) -> bool:
    left, right = (
        {_likeness(item) for item in side if isinstance(item, Quantity)} for side in (items[:index], items[index:])
    )
    return bool(left & right - {None})


def _likeness(quantity: Quantity) -> str | None:
    if _is_offer_rate(quantity, literal=True):
        return "rate"
    if quantity.kind is Kind.SPAN and quantity.role in ("", "tenure", "lasting", "within"):
        return "tenure"
    return "amount" if quantity.kind is Kind.MONEY and quantity.role in ("", "amount") and not quantity.when else None


def _is_offer_rate(item: Item, literal: bool) -> bool:
    if not isinstance(item, Quantity) or item.role not in _OFFER_RATE_ROLES or item.when:
        return False
    return (item.kind is Kind.PERCENT) or (
        item.kind is Kind.BARE and item.value <= 40 and (literal or bool(item.value % 1))
    )


def _by_repetition(items: list[Item], literal: bool) -> list[list[Item]]:
    rates = [index for index, item in enumerate(items) if _is_offer_rate(item, literal)]
    cuts = [0]
    for previous, current in pairwise(rates):
        if cut := _cut_between(items, previous, current, literal):
            cuts.append(cut)
    return [items[start:stop] for start, stop in pairwise([*cuts, len(items)])]


def _cut_between(items: list[Item], previous: int, current: int, literal: bool) -> int | None:
    between = range(previous + 1, current)
    names = [index for index in between if _is_name(items, index, literal)]
    pauses = [
        index + 1
        for index in between
        if isinstance(word := items[index], Word) and ("stop" in word.tags or word.key in ("and", "but", "aur"))
    ]
    opening_a_name = [pause for pause in pauses if any(0 <= name - pause <= 2 for name in names)]
    if opening_a_name:
        return opening_a_name[-1]
    rate = items[current]
    # A second bare number with nothing to set it apart is the tenure.
    is_marked = isinstance(rate, Quantity) and (rate.kind is Kind.PERCENT or bool(rate.value % 1))
    if pauses and is_marked:
        return pauses[-1]
    return names[0] if names else current if literal and is_marked else None
