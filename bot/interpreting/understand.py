"""A message, with what came before it, as one question or as the few that it could be."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from bot.interpreting import borrowing, offers, routing
from bot.interpreting.binding import Binder, Bound
from bot.interpreting.meaning import Context, Meaning
from bot.interpreting.options import cleared_by
from bot.interpreting.touches import finishing_touches
from bot.questions.base import Question
from bot.questions.catalog import FORMS
from bot.questions.compare import lacks
from bot.questions.draft import Draft, Values, omit
from bot.questions.refusal import Refusal
from bot.reading.forks import Fork, likeliest
from bot.reading.items import Item, Quantity, Reading
from bot.reading.reader import Setting, currencies_of, prepare, read
from bot.reading.tokens import Token
from bot.replies.wording import listed

_UNUSED, _MISSING, _MOST_FOR_MISSING = 2.0, 1.5, 3.0
_TOKENS_TO_SPEND, _MOST_RUNS = 3000, 32
_MOST_CHOICES = 4
_CORE = ("amount", "rate", "tenure")
_WITH_NAMES = ("compare", "offer")
_NOT_REPEATED = frozenset({"export", "compare", "offer", "record"})


def understand(text: str, command: str | None, context: Context) -> list[Meaning]:
    """The likeliest meaning first. More than one is a real ambiguity; none means that it asks nothing known."""
    tokens = prepare(text, quotes_are_names=command in _WITH_NAMES)
    runs = min(_MOST_RUNS, 2 + _TOKENS_TO_SPEND // (len(tokens) + 1))
    found = likeliest(lambda fork: _Attempt(tokens, command, context, fork).meaning(), runs)
    distinct: list[Meaning] = []
    for meaning in found:
        if meaning and all(meaning.draft != other.draft for other in distinct):
            distinct.append(meaning)
    return distinct[:_MOST_CHOICES]


class _Attempt:
    """One way of reading the message."""

    def __init__(self, tokens: list[Token], command: str | None, context: Context, fork: Fork) -> None:
        self.command, self.context, self.fork = command, context, fork
        self.literal = (command is not None or context.dialogue is not None) and not context.is_pasted
        held = context.dialogue.values if context.dialogue else context.named or {}
        usual = held.get("currency") or context.currency
        has_amount = held.get("amount") is not None or context.asked == "tenure"
        has_names = self.literal and (command in _WITH_NAMES or context.asked == "offers")
        self.reading = read(tokens, Setting(context.today, usual, self.literal, has_amount, has_names), fork)
        self.borrowed = False

    def meaning(self) -> Meaning | None:
        found = self._answer(self.context.dialogue) if self.context.dialogue else self._question()
        if found is None:
            return None
        draft, bound = found
        draft = finishing_touches(draft, bound, self.reading, self.context, self.fork, literal=self.literal)
        missing = FORMS[draft.command].missing(draft.values)
        if not self.literal and routing.is_about_something_else(self.reading, is_whole=not (missing or self.borrowed)):
            return None
        self.fork.cost += _UNUSED * len(bound.unused) + min(_MISSING * len(missing), _MOST_FOR_MISSING)
        return Meaning(
            draft,
            tuple(dict.fromkeys(bound.notes)),
            tuple(bound.unused),
            tuple(bound.unsure),
            bound.doubtful or not (self.literal or self.borrowed or routing.is_surely_a_loan(self.reading)),
            self.borrowed,
            is_empty=not bound.values.keys() - {"currency", "purpose"},
        )

    def _answer(self, draft: Draft) -> tuple[Draft, Bound]:
        """The reply to a prompt, which may fill other fields too."""
        question, asked = FORMS[draft.command], self.context.asked
        base = {name: value for name, value in draft.values.items() if value is not None}
        if asked == "offers":
            return self._comparison(
                offers.split(self.reading, by_repetition=True, literal=True),
                omit(base, ["offers"]),
                base.get("offers", []),
            )
        order = [asked, *question.missing(draft.values)] if asked else question.missing(draft.values)
        bound = self._bind(question, self.reading, base, list(dict.fromkeys([*order, *_CORE])), first=asked)
        # Words around an answer are conversation, not options that went unused.
        bound.unused = [text for text in bound.unused if any(map(str.isdigit, text)) or bound.doubtful]
        values = draft.values | bound.values
        command = routing.rerouted(values, set(), literal=True) if draft.command == "emi" else draft.command
        return Draft(command=command, values=values), bound

    def _question(self) -> tuple[Draft, Bound] | None:
        context, reading = self.context, self.reading
        earlier = context.named or (context.last.loan if context.last else {})
        is_open = self.command in (None, "emi")
        has_loan = bool(earlier) and not borrowing.brings_own_loan(reading, self.command, earlier)
        command = routing.question_asked(reading, has_loan=has_loan) if self.command is None else self.command
        has_loan = bool(earlier) and not borrowing.brings_own_loan(reading, command, earlier)
        if command == "compare" or (is_open and command in (None, "emi", "flat", "apr", "mortgage", "education")):
            parts = offers.split(reading, by_repetition=self.command != "emi", literal=self.literal)
            if command != "compare" and not offers.are_offers(reading, parts):
                parts = [reading.items]
            has_figures = [part for part in parts if any(isinstance(item, Quantity) for item in part)]
            if (
                command == "compare"
                or len(has_figures) > 1
                or (len(parts) > 1 and self.literal)
                or ("ask_compare" in reading.tags and has_loan and has_figures)
            ):
                return self._comparison_with(parts if self.literal else has_figures, earlier)
        if command == "offer":
            return self._offer()
        if has_loan and (found := self._on_earlier_loan(command, earlier)):
            return found
        if command is None and not reading.quantities:
            return self._without_figures()
        question = FORMS[command or "emi"]
        bound = self._bind(question, reading, {}, self._order(question))
        return self._draft(question, bound.values), bound

    def _order(self, question: type[Question]) -> list[str]:
        """In plain words, a second sum with no name is the EMI."""
        takes_emi = not self.literal or question.command in borrowing.RUNNING
        has_all = (
            sum(q.role in ("", "rate", "tenure", "lasting", "left") and not q.is_sum for q in self.reading.quantities)
            >= 2
        )
        order = list(question.positional)
        if question.command == "apr" and any(q.unit in ("d", "w") for q in self.reading.quantities):
            return ["amount", "repay", "tenure", "rate"]
        if question.command == "nocost" and not self.literal:
            return [*order, "cash_price"]
        if takes_emi and not has_all and "emi" not in order:
            order.insert(3, "emi")
        return (
            ["emi", *order[1:]]
            if question.command == "afford" and not self.literal and "income" not in self.reading.tags
            else order
        )

    def _without_figures(self) -> tuple[Draft, Bound] | None:
        """ "I need a car loan" starts a dialogue; "good morning" does not."""
        tags, words = self.reading.tags, {word.key for word in self.reading.words}
        if "ask_compare" in tags:
            command = "compare"
        elif words & {"loan", "emi", "mortgage", "लोन"} and (
            len(words) <= 3 or words & {"calculate", "calc", "need", "want", "chahiye", "चाहिए"}
        ):
            command = "education" if "education" in tags else "emi"
        else:
            return None
        bound = self._bind(FORMS[command], self.reading, {}, ())
        return Draft(command=command, values=bound.values), bound

    def _on_earlier_loan(self, command: str | None, loan: Values) -> tuple[Draft, Bound] | None:
        last, named = self.context.last, self.context.named
        repeats = last and not named and self.command is None and command in (None, last.draft.command)
        if last and repeats and last.draft.command not in _NOT_REPEATED:
            question, base = FORMS[last.draft.command], omit(last.draft.values, ["page"])
        else:
            question = FORMS[command or "emi"]
            base = borrowing.lent_to(question, loan)
            if not (question.borrows or named) or (self.command == "emi" and not self.reading.items and not named):
                return None
        if named and question.command in borrowing.RUNNING:
            base |= borrowing.paid_by(self.context.today, base)
        order, (lone, *others) = borrowing.follow_up_order(question, base), self.reading.quantities or [None]
        if (
            lone
            and not others
            and order[0] == "amount"
            and lone.text.isdigit()
            and not lone.role
            and 0 < lone.value <= 600
            and not lone.is_sum
        ):
            order = self.fork.either(["rate"], ["tenure"]) if lone.value < 36 else ["tenure"]
        bound = self._bind(question, self.reading, base, order)
        cleared = cleared_by(self.reading)
        if (
            command is None
            and not named
            and not (bound.values.keys() - {"currency", "purpose"} or cleared & base.keys())
        ):
            return None
        if repeats and question.solves in bound.values:
            question = FORMS["emi"]
            base = borrowing.lent_to(question, loan)
        self.borrowed = not named
        return self._draft(question, borrowing.merged(question, base, bound.values, cleared)), bound

    def _offer(self) -> tuple[Draft, Bound]:
        name, _ = offers.take_name(self.reading.items, literal=self.literal)
        defaults = self.context.defaults or {}
        bound = self._bind(
            FORMS["offer"], self.reading, {"currency": defaults.get("currency", self.context.currency)}, _CORE
        )
        lacking = lacks(bound.values)
        groups = {"amount": ("amount", "down"), "tenure": ("tenure",)}
        inherited = [lead for lead in groups if lead in lacking and lead in defaults]
        if inherited:
            bound.notes.append(f"It takes its {listed(inherited)} from the first offer, {defaults['name']}.")
        lent = {field: defaults[field] for lead in inherited for field in groups[lead] if field in defaults}
        return Draft(command="offer", values=lent | bound.values | ({"name": name} if name else {})), bound

    def _comparison_with(self, parts: list[list[Item]], earlier: Values) -> tuple[Draft, Bound]:
        """With no loan of its own, or a single offer, a comparison starts from the earlier loan."""
        if not earlier or (borrowing.brings_own_loan(self.reading, "compare", earlier) and not self.context.named):
            return self._comparison(parts, {}, [])
        self.borrowed = not self.context.named
        loan = borrowing.lent_to(FORMS["compare"], earlier)
        given = [part for part in parts if any(isinstance(item, Quantity) or item.tags for item in part)]
        if len(given) < 2 or len(given) < len(parts) or self.context.named:
            return self._comparison(given, {"currency": loan["currency"]}, [loan])
        draft, bound = self._comparison(given, {"currency": loan["currency"]}, [])
        stated = {name for offer in [draft.values, *draft.values["offers"]] for name in offer}
        lent = {name: loan[name] for name in (*_CORE, "down", "flat") if name in loan and name not in stated}
        return draft.with_values(omit(lent, ["flat"] if "rate" in stated else [])), bound

    def _comparison(self, parts: list[list[Item]], shared: Values, earlier: list[Values]) -> tuple[Draft, Bound]:
        question, whole, found = FORMS["offer"], Bound(), list(earlier)
        base = {"currency": shared.get("currency", self.context.currency)}
        shared = shared | {"currency": self._currency(base)}
        for index, items in enumerate(parts):
            name, start = offers.take_name(items, literal=self.literal)
            # What comes before the first name is common to all, unless the name only trails its offer.
            start *= index == 0 and not earlier and any(isinstance(item, Quantity) for item in items[start:])
            order = self._offer_order(items[start:], found)
            bounds = [self._bind(question, Reading(items[start:]), base, order)]
            if start:
                bounds.append(
                    self._bind(
                        question,
                        Reading(items[:start]),
                        base,
                        [field for field in _CORE if field not in bounds[0].values],
                    )
                )
                shared |= omit(bounds[1].values, ["currency"])
            if values := omit(bounds[0].values, ["currency"]) | ({"name": name} if name else {}):
                found.append({field: value for field, value in values.items() if value is not None})
            elif items and found:
                found.append({})
            for bound in bounds:
                whole = replace(
                    whole,
                    unused=whole.unused + bound.unused,
                    unsure=whole.unsure + bound.unsure,
                    notes=whole.notes + bound.notes,
                    doubtful=whole.doubtful or bound.doubtful,
                )
        # A stray figure here may mean that the offers were cut apart in the wrong place.
        whole.doubtful |= any(character.isdigit() for text in whole.unused for character in text)
        whole.values = shared | ({"offers": found} if found else {})
        return Draft(command="compare", values=whole.values), whole

    def _offer_order(self, items: list[Item], earlier: list[Values]) -> list[str]:
        """In "50L 8.5 20y vs 15", the 15 could be years as well as a rate."""
        lone = items[0] if len(items) == 1 and isinstance(items[0], Quantity) else None
        rate = Decimal(earlier[0].get("rate", 0)) if earlier else 0
        if lone and rate and not lone.is_sum and lone.value % 1 == 0 and abs(lone.value - rate) > 4:
            return self.fork.either(["rate", "amount", "tenure"], ["tenure", "amount", "rate"])
        return ["amount", "rate", "tenure"]

    def _bind(
        self, question: type[Question], reading: Reading, base: Values, order: Sequence[str], first: str = ""
    ) -> Bound:
        currency = self._currency(base)
        binder = Binder(question, reading, self.fork, base=base, currency=currency, literal=self.literal)
        bound = binder.bind(order, first=first)
        bound.values["currency"] = currency
        return bound

    def _currency(self, base: Values) -> str:
        usual: str = base.get("currency") or self.context.currency
        codes = currencies_of(self.reading, usual)
        if len(codes) > 1:
            raise Refusal(f"That message mixes {listed(codes)}. Give every sum in one currency.")
        return codes[0] if codes else usual

    def _draft(self, question: type[Question], values: Values) -> Draft:
        command = question.command
        if command == "emi":
            command = routing.rerouted(values, self.reading.tags, literal=self.literal)
            values = {FORMS[command].aliases.get(name, name): value for name, value in values.items()}
        return Draft(command=command, values=values | FORMS[command].implied)
