"""What only the whole question can settle: dates from today, and figures that are unlikely as they stand."""

from decimal import Decimal

from pydantic import ValidationError

from bot.interpreting.binding import Bound
from bot.interpreting.borrowing import RUNNING, paid_by
from bot.interpreting.meaning import Context
from bot.questions.draft import Draft
from bot.questions.pricing import price
from bot.questions.refusal import Refusal
from bot.questions.terms import EVERY_TERM, Terms
from bot.reading.forks import Fork
from bot.reading.items import Kind, Reading
from bot.reading.values import Span, plain
from bot.replies.money import currency

_LOWEST_YEARLY_CARD_RATE = 5
_LEAST_USUAL_EMI_IN_LAKHS, _LEAST_USUAL_EMI = 500, 10


def finishing_touches(
    draft: Draft, bound: Bound, reading: Reading, context: Context, fork: Fork, *, literal: bool
) -> Draft:
    draft = _dated(draft, context)
    draft = _monthly_rate(draft, bound, reading, fork, literal=literal)
    if not literal:
        fork.cost += 2 * _is_too_small(draft)
        bound.doubtful |= _is_too_dear(draft)
        draft = _with_spare_emi(_paying_more(draft, reading), bound)
    if not literal or context.asked == "amount":
        draft = _in_lakhs(draft, bound, reading, fork)
    if draft.command == "refinance" and not literal and "rate" in bound.values and "new_rate" in bound.values:
        rate, new_rate = draft.values["rate"], draft.values["new_rate"]
        if Decimal(new_rate) > Decimal(rate) and "old_rate" not in reading.roles:
            draft = draft.with_values(fork.either({}, {"rate": new_rate, "new_rate": rate}))
    return draft


def _dated(draft: Draft, context: Context) -> Draft:
    values = draft.values
    if values.get("daily") and "first_due" not in values:
        return draft.with_values({"first_due": context.today.isoformat()})
    events = [*(values.get("extras") or ()), *(values.get("changes") or ())]
    happens_now = draft.command in ("balance", "refinance") or any(not event[1] and not event[2] for event in events)
    if draft.command in RUNNING and happens_now and values.get("paid") is None:
        return draft.with_values(paid_by(context.today, values))
    return draft


def _monthly_rate(draft: Draft, bound: Bound, reading: Reading, fork: Fork, *, literal: bool) -> Draft:
    """In India cards and moneylenders quote by the month: their "2%" is hardly a yearly rate."""
    rate = Decimal(bound.values.get("rate") or 0)
    is_marked = any(quantity.per_year and not quantity.is_sum for quantity in reading.quantities)
    is_informal = not literal and currency(draft.values["currency"]).in_lakhs and 1 <= rate <= 3
    if (is_informal or (draft.values.get("card") and 0 < rate < _LOWEST_YEARLY_CARD_RATE)) and not is_marked:
        return draft.with_values({"rate": plain(rate * fork.either(12, 1))})
    return draft


def _in_lakhs(draft: Draft, bound: Bound, reading: Reading, fork: Fork) -> Draft:
    """Nobody borrows 50 rupees."""
    amount = Decimal(bound.values.get("amount") or 0)
    is_bare = any(quantity.kind is Kind.BARE and quantity.value == amount for quantity in reading.quantities)
    if 0 < amount < 100 and is_bare and currency(draft.values["currency"]).in_lakhs:
        return draft.with_values({"amount": plain(amount * fork.either(100_000, 1))})
    return draft


def _is_too_small(draft: Draft) -> bool:
    values = draft.values
    if not (values.get("amount") and values.get("tenure")) or "emi" in values:
        return False
    least = _LEAST_USUAL_EMI_IN_LAKHS if currency(values["currency"]).in_lakhs else _LEAST_USUAL_EMI
    return Decimal(values["amount"]) < least * Span.parse(values["tenure"]).count


def _is_too_dear(draft: Draft) -> bool:
    """An EMI that would repay the loan many times over is more likely some other sum."""
    values = draft.values
    if not all(values.get(name) for name in ("amount", "emi", "tenure")):
        return False
    return Decimal(values["emi"]) * Span.parse(values["tenure"]).count > 6 * Decimal(values["amount"])


def _with_spare_emi(draft: Draft, bound: Bound) -> Draft:
    """Beside a whole loan, a sum with no name that is close to its EMI is the EMI being charged."""
    if draft.command not in ("emi", "flat") or len(bound.unused) != 1 or not bound.spare or bound.spare[0].role:
        return draft
    due, sum_ = _emi_due(draft), bound.spare[0]
    if not (due and sum_.is_sum and abs(sum_.value - due) < due / 4):
        return draft
    bound.unused, bound.doubtful = [], False
    return Draft(command="rate", values=draft.values | {"emi": plain(sum_.value)})


def _paying_more(draft: Draft, reading: Reading) -> Draft:
    """A whole loan and "what if I pay 50000" is a plan to prepay, not four figures to check."""
    wishes = "pays" in reading.roles and any(word.key in ("if", "can", "want") for word in reading.words)
    is_a_plan = wishes or reading.tags & {"follow_up", "ask_tenure"}
    if draft.command != "rate" or "emi" in reading.roles or not is_a_plan:
        return draft
    due, paying = _emi_due(draft), Decimal(draft.values.get("emi") or 0)
    if not due or not paying or due / 2 < paying <= due + 1:
        return draft
    extra = [plain(paying - due if paying > due else paying), None, draft.values.get("frequency", 12), "", None]
    return Draft(command="prepay", values=draft.without(["emi"]).values | {"extras": [extra]})


def _emi_due(draft: Draft) -> Decimal | None:
    values = {name: value for name, value in draft.values.items() if name in EVERY_TERM and name != "emi"}
    if not values.keys() >= {"amount", "rate", "tenure"}:
        return None
    try:
        return price(Terms.model_validate(values)).emi
    except (ValidationError, Refusal):
        return None
