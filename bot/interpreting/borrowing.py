"""When a message builds on an earlier loan, and what it takes from it."""

from datetime import date
from decimal import Decimal

from pydantic import ValidationError

from bot.questions.base import Question
from bot.questions.draft import Values, omit
from bot.questions.refusal import Refusal
from bot.questions.terms import WHAT_IFS, Terms
from bot.questions.timeline import rows_before_emis, rows_due_by
from bot.reading.items import Kind, Reading

RUNNING = frozenset({"prepay", "float", "refinance", "balance", "record"})
_SHOW_WHAT_IFS = frozenset({"schedule", "export"})
_CORE = ("amount", "rate", "tenure")
_OPENERS = [[word] for word in ("and", "aur", "और", "or", "for", "with", "now", "but", "no")]
_TAKE_A_SUM = frozenset({"prepay", "tenure", "rate", "record"})


def brings_own_loan(reading: Reading, command: str | None, earlier: Values) -> bool:
    """Whether the message starts a loan of its own rather than adding to the earlier one."""
    plain = [
        q
        for q in reading.quantities
        if q.role in ("", "amount", "balance", "rate", "tenure", "lasting", "left", "offered", "old_rate", "within")
    ]
    terms = [quantity for quantity in plain if not quantity.when and quantity.kind is not Kind.DAY]
    sums = [
        quantity for quantity in terms if quantity.is_sum and not (quantity.per_year and (command or len(terms) < 3))
    ]
    figures = len(terms) + len(reading.roles & {"emi", "pays"})
    if command == "compare":
        return bool(sums)
    if (
        figures >= 3
        and (sums or command in (None, "emi") or len(terms) >= 3)
        or (command == "preemi" and len(terms) >= 2)
    ):
        return True
    keys = [word.key for word in reading.words]
    carries_on = len(reading.quantities) == 1 and len(keys) < 5 and (keys[:1] in _OPENERS or keys == ["?"])
    if not sums or "follow_up" in reading.tags or carries_on:
        return False
    if command in _TAKE_A_SUM and len(terms) == 1 and not sums[0].role:
        return sums[0].size >= Decimal(earlier.get("amount") or 0) and command != "record"
    return True


def lent_to(question: type[Question], loan: Values) -> Values:
    """A loan as another question takes it up."""
    dropped = {question.solves, "purpose"} | (set() if question.command in _SHOW_WHAT_IFS else WHAT_IFS)
    if question.command in ("tenure", "rate") or (
        "rate" in loan and "tenure" in loan and question.command in ("emi", "explain", "flat")
    ):
        dropped.add("emi")
    if not question.accepts("paid") or question.command in ("emi", "compare"):
        dropped.add("paid")
    return omit(loan, dropped)


def merged(question: type[Question], base: Values, new: Values, cleared: set[str]) -> Values:
    """Of amount, rate, tenure and EMI, a newly given one displaces the one that the others used to settle."""
    displaced = set(cleared)
    if question.command not in ("rate", "afford"):
        if "emi" in new and "rate" in base | new and "amount" in base | new:
            displaced |= {"tenure", "minimum"}
        if "tenure" in new or ("tenure" in base and not new.keys().isdisjoint(_CORE)):
            displaced.add("emi")
    if "emi" in new and question.command == "afford":
        displaced.add("income")
    if "amount" in new:
        displaced |= {"name", "made", "tranches"}
    for first, second in (("late", "early"), ("early", "late"), ("minimum", "emi")):
        if first in new:
            displaced.add(second)
    return omit(base, displaced) | new


def paid_by(today: date, loan: Values) -> Values:
    """The instalments that have fallen due, if the loan is dated."""
    try:
        terms = Terms.model_validate(
            {
                name: loan[name]
                for name in ("first_due", "frequency", "daily", "moratorium", "moratorium_after")
                if name in loan
            }
        )
        count = rows_due_by(terms, today) - rows_before_emis(terms)
    except (ValidationError, Refusal):
        return {}
    return {"paid": f"{max(count, 0)}n"}


def follow_up_order(question: type[Question], base: Values) -> list[str]:
    """The question's own fields come first: after /prepay, "8L" is the prepayment and not the loan."""
    own = [field for field in question.positional if field not in _CORE]
    if question.command == "afford" and "emi" in base:
        own = ["emi"]
    return [*own, *(field for field in _CORE if field not in own)]
