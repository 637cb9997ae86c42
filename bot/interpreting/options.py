"""The options that a message sets with words alone: flat, weekly, gst, pdf."""

from bot.questions.base import Question
from bot.questions.costs import GST_PERCENT
from bot.questions.draft import Values
from bot.questions.pricing import COMPOUNDED_APR
from bot.questions.refusal import Refusal
from bot.reading.forks import Fork
from bot.reading.items import Item, Kind, Quantity, Reading, Word
from bot.replies.wording import listed
from calculations import Frequency

_ALWAYS = ("canada", "equal_principal", "daily", "nocost")
_IN_COMMANDS = ("whole", "financed", "advance", "compound", "serviced")
_CHOICES = {
    "schedule": {"view": {"by_row": "rows", "per:12": "rows", "by_year": "years", "per:1": "years", "by_fy": "fy"}},
    "record": {"keep": {"emi": "emi", "tenure": "tenure"}},
    "export": {"file_format": {"xlsx": "xlsx", "pdf": "pdf", "csv": "csv"}},
}
_KEEP = {"keep_emi": "emi", "keep_tenure": "tenure"}
_PURPOSES = ("home", "car", "personal")
FREQUENCIES = (52, 26, 12, 4)
_NEED_A_VALUE = ("down", "fee", "insurance", "balloon", "penalty", "discount", "stepup", "moratorium", "pmi", "hoa")
_CLEARS = {"no_flat": "flat", "no_flat_rate": "flat", "no_extra": "extras"}


def options_of(reading: Reading, question: type[Question], given: Values, fork: Fork, *, literal: bool) -> Values:
    """`given` holds the figures, with the currency and whatever the last loan lends."""
    spare = {tag for word in reading.words if not word.used for tag in word.tags}
    tags = reading.tags
    meant = {
        "whole": False,
        "financed": "fee" in given or "insurance" in given,
        "advance": any(word.key in ("in advance", "annuity due") for word in reading.words),
        "compound": "moratorium" in given,
        "serviced": "moratorium" in given,
    }
    values: Values = {name: True for name in _ALWAYS if name in tags}
    values |= {
        name: True
        for name in _IN_COMMANDS
        if (name in spare and literal) or (name in tags and meant[name] and (name in spare or literal))
    }
    conditions = {
        "flat": "flat_rate" in tags or _says_flat(reading.items, fork, literal=literal),
        "apr": given["currency"] in COMPOUNDED_APR and "apr" in tags and (literal or _marks_a_rate(reading.items)),
        "daily": "per:365" in spare or "late" in given or "early" in given,
        "card": "minimum" in given
        or ("card" in tags and literal and "tenure" not in given and question.accepts("card")),
    }
    values |= {name: True for name, holds in conditions.items() if holds}
    if (
        "gst" in spare
        and "gst" not in given
        and (literal or not given.keys().isdisjoint({"fee", "new_fee", "penalty"}) or question.command == "card")
    ):
        values[question.aliases.get("gst", "gst")] = str(GST_PERCENT)
    choices = _CHOICES.get(question.command, {})
    for field, by_tag in [*choices.items(), ("keep", _KEEP)] if choices else []:
        values |= {field: choice for tag, choice in by_tag.items() if tag in spare}
    values |= _frequency(spare, given)
    if question.command == "emi" and "tenure" not in given:
        values |= {"purpose": purpose for purpose in _PURPOSES if purpose in tags}
    return values | ({"gst": "0"} if "no_gst" in tags and question.command == "nocost" else {})


def cleared_by(reading: Reading) -> set[str]:
    """What a follow-up takes out of the last loan: "without the fee", "reducing"."""
    tags = reading.tags
    cleared = {_CLEARS.get(tag, tag[3:]) for tag in tags if tag.startswith("no_")}
    cleared |= {"gst", "financed"} if "fee" in cleared else set()
    return cleared | ({"flat"} if "reducing" in tags else set()) | ({"compound"} if "simple" in tags else set())


def named_without_value(reading: Reading, question: type[Question], given: Values) -> list[str]:
    spare = {tag for word in reading.words if not word.used and not word.tags & {"amount", "rate"} for tag in word.tags}
    fields = (question.aliases.get(role, role) for role in _NEED_A_VALUE if role in spare and role not in reading.roles)
    return [field for field in fields if field not in given and question.accepts(field)]


def _frequency(spare: set[str], given: Values) -> Values:
    """ "Monthly" alone says nothing new, and beside "weekly" it is about something else."""
    said = [Frequency(times) for times in FREQUENCIES if times != 12 and f"per:{times}" in spare]
    if len(said) > 1:
        raise Refusal(
            f"A loan is paid {listed([frequency.name.lower() for frequency in said], 'or')}, not both. Give one."
        )
    if said:
        return {"frequency": int(said[0])}
    return {"frequency": 12} if "per:12" in spare and given.get("frequency") else {}


def _marks_a_rate(items: list[Item]) -> bool:
    """ "6.9% APR" quotes one; "what is the APR" asks for one."""
    solid = [item for item in items if isinstance(item, Quantity) or "apr" in item.tags or not _is_slight(item)]
    is_apr = [isinstance(item, Word) and "apr" in item.tags for item in solid]
    return any(_is_rate(item) and any(is_apr[max(index - 1, 0) : index + 2]) for index, item in enumerate(solid))


def _says_flat(items: list[Item], fork: Fork, *, literal: bool) -> bool:
    """A flat is also an apartment."""
    for index, word in enumerate(items):
        if not (isinstance(word, Word) and "flat" in word.tags):
            continue
        solid = [item for item in items if item is word or not (isinstance(item, Word) and _is_slight(item))]
        place = solid.index(word)
        neighbours = solid[max(place - 1, 0) : place + 2]
        by_rate = any(isinstance(item, Quantity) and _is_rate(item) for item in neighbours)
        before, after = items[index - 1] if index else None, items[index + 1] if index + 1 < len(items) else None
        follows_rate = isinstance(solid[place - 1], Quantity) and place > 0 and _is_rate(solid[place - 1])
        is_home = isinstance(before, Word) and bool(before.tags & {"buying"}) and not isinstance(after, Quantity)
        is_home |= isinstance(after, Word) and "amount" in after.tags and not follows_rate
        clause = _clause_of(items, index)
        is_home |= (
            not literal
            and not any(map(_is_rate, clause))
            and bool(Reading(clause).tags & {"buying"})
            and len(clause) > 3
        )
        by_sum = any(isinstance(item, Quantity) and item.is_sum for item in neighbours)
        if is_home or (not literal and by_sum and not by_rate):
            continue
        if (
            literal
            or follows_rate
            or (by_rate and not by_sum)
            or "reducing" in Reading(items).tags
            or fork.either(False, True)
        ):
            return True
    return False


def _clause_of(items: list[Item], index: int) -> list[Item]:
    stops = [place for place, item in enumerate(items) if isinstance(item, Word) and "stop" in item.tags]
    start = max((place + 1 for place in stops if place < index), default=0)
    return items[start : min((place for place in stops if place > index), default=len(items))]


def _is_slight(word: Word) -> bool:
    return bool(word.tags & {"glue", "bound", "rate", "per:1", "per:12"})


def _is_rate(item: Item) -> bool:
    if not isinstance(item, Quantity) or item.role not in ("", "rate", "offered", "monthly_rate", "old_rate"):
        return False
    return item.kind is Kind.PERCENT or (item.kind is Kind.BARE and not item.is_sum)
