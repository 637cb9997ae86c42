"""A reading's quantities and options as the values of one question."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from bot.interpreting import options
from bot.interpreting.borrowing import RUNNING
from bot.interpreting.converting import Converter, fits
from bot.interpreting.placing import place
from bot.interpreting.senses import DROPPED, Senses, is_rate
from bot.questions.base import Question
from bot.questions.catalog import slot_of
from bot.questions.draft import Values
from bot.questions.fields import Takes
from bot.reading.forks import Fork
from bot.reading.items import Kind, Quantity, Reading
from bot.reading.values import Span, plain

_EVENT_TAKES = {"extras": Takes.MONEY, "tranches": Takes.MONEY, "changes": Takes.RATE}
_UNOFFERED_FREQUENCIES = frozenset({"per:1", "per:2"})
_ADD_UP = frozenset({"fee", "new_fee", "down", "running"})
_MANY_STRANGE_WORDS = 6
_LAKH = 100_000
_SMALL_EXTRA_SHARE = Decimal("0.01")


@dataclass
class Bound:
    """`unused` and `unsure` quote the message. With `doubtful`, what went unused may change the answer."""

    values: Values = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)
    spare: list[Quantity] = field(default_factory=list)
    unsure: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubtful: bool = False


class Binder:
    """`base` is what the question already holds; only what the message adds or changes is returned."""

    def __init__(
        self, question: type[Question], reading: Reading, fork: Fork, *, base: Values, currency: str, literal: bool
    ) -> None:
        self.question, self.reading, self.fork, self.base, self.literal = question, reading, fork, base, literal
        self.currency = currency
        self.convert = Converter(fork, currency)
        self.bound = Bound(notes=self.convert.notes)
        self.values = self.bound.values

    def bind(self, order: Sequence[str], *, first: str = "") -> Bound:
        senses = Senses(self.question, self.reading, self.base, self.fork, self.literal)
        named = [(senses.field_of(quantity), quantity) for quantity in self.reading.quantities]
        named = self._from_today(named)
        relative = [(name, quantity) for name, quantity in named if name in ("shift", "raised_emi", "when")]
        events = [(name, quantity) for name, quantity in named if name in _EVENT_TAKES]
        loose = [
            quantity
            for name, quantity in named
            if name not in (DROPPED, "shift", "raised_emi", "when", *_EVENT_TAKES) and not self._set(name, quantity)
        ]
        taken = self.values.keys() | {name for name, _ in events if not (name == "tranches" and name == first)}
        if "emi" in self.values and self.question.command in RUNNING:
            order = sorted(order, key=lambda name: name == "tenure")
        free = {name: self._takes(name) for name in order if name not in taken}
        unplaced = list(loose)
        if not self.literal:
            loose.sort(key=lambda quantity: -quantity.size * quantity.is_sum)
            # In a sentence a small bare number is no prepayment.
            free = {name: takes for name, takes in free.items() if name != "extras" or any(q.is_sum for q in loose)}
        for name, quantity in place([q for q in loose if q.role in _PLACEABLE], free, self.fork, first=first):
            unplaced.remove(quantity)
            if name in _EVENT_TAKES:
                events.append((name, quantity))
            else:
                self._set(name, quantity)
        if not self.literal:
            self._give_to_spare_word(unplaced)
        for name, quantity in events:
            self._add_event(name, quantity)
        unplaced += [quantity for name, quantity in relative if not self._adjust(name, quantity)]
        self._finish(unplaced)
        return self.bound

    def _give_to_spare_word(self, unplaced: list[Quantity]) -> None:
        """One figure left over and one word left without its figure belong together, however far apart."""
        wanted = options.named_without_value(self.reading, self.question, self.base | self.values)
        spare = [q for q in unplaced if q.role in _PLACEABLE and (q.kind is not Kind.BARE or q.is_sum)]
        if len(wanted) == len(spare) == 1 and self._set(wanted[0], spare[0]):
            unplaced.remove(spare[0])

    def _takes(self, name: str) -> Takes:
        slot = slot_of(name, self.question)
        return _EVENT_TAKES.get(name) or (slot.takes if slot else Takes.WORD)

    def _set(self, name: str, quantity: Quantity) -> bool:
        fee = self.values.get(name.replace("gst", "fee"), "%")
        if name.endswith("gst") and quantity.is_sum and "%" not in fee and Decimal(fee):
            quantity.kind, quantity.value = Kind.PERCENT, round(100 * quantity.value / Decimal(fee), 8)
        if not name or not fits(quantity, takes := self._takes(name)):
            return False
        if name in self.values:
            return self._add_to(name, quantity)
        if not self.literal and not self.question.accepts(name) and self.question.command != "emi":
            return False
        self.values[name] = self.convert.value(quantity, name, takes)
        if name == "moratorium" and quantity.when:
            self.values["moratorium_after"] = self.convert.time(quantity.when)
        if name in ("amount", "emi", "tenure") and quantity.per_year in options.FREQUENCIES and quantity.per_year != 12:
            self.values["frequency"] = quantity.per_year
        return True

    def _add_to(self, name: str, quantity: Quantity) -> bool:
        """Two fees make one; so do cash down and a trade-in. The same figure twice is only a repetition."""
        again = self.convert.value(quantity, name, self._takes(name))
        if again == self.values[name] and name not in _ADD_UP:
            return True
        if name not in _ADD_UP or "%" in again + self.values[name]:
            return False
        self.values[name] = plain(Decimal(self.values[name]) + Decimal(again))
        return True

    def _from_today(self, named: list[tuple[str, Quantity]]) -> list[tuple[str, Quantity]]:
        """A running loan may be told from its start, from today, or both. Today's figures win."""
        names = {name for name, _ in named}
        originals = [quantity for name, quantity in named if name in ("", "amount") and quantity.is_sum]
        balance = next((quantity for name, quantity in named if name == "balance"), None)
        left = next((quantity for name, quantity in named if name == "left"), None)
        lengths = [q for name, q in named if name in ("", "tenure") and q.kind is Kind.SPAN]
        superseded: list[Quantity] = []
        if balance and (larger := [quantity for quantity in originals if quantity.size > balance.size]):
            superseded = [*larger[:1], *lengths[:1], *(q for name, q in named if name in ("paid", "first_due"))]
            paid = next((quantity for name, quantity in named if name == "paid"), None)
            if lengths and paid and not left:
                self.values["tenure"] = self._difference(lengths[0], paid)
        elif left and lengths and self.question.command != "refinance":
            superseded = [lengths[0]] if balance else [left]
            if not balance and "paid" not in names:
                self.values["paid"] = self._difference(lengths[0], left)
        elif balance and left:
            superseded = [quantity for name, quantity in named if name == "paid"]
        if (
            self.question.command == "balance"
            and (left or "emi" in names)
            and "paid" not in names | self.values.keys() | self.base.keys()
            and "first_due" not in names
        ):
            self.values["paid"] = "0n"
        renamed = {"balance": "amount", "left": "tenure"}
        return [(DROPPED if quantity in superseded else renamed.get(name, name), quantity) for name, quantity in named]

    def _difference(self, whole: Quantity, part: Quantity) -> str:
        return f"{self.convert.span(whole).count - self.convert.span(part, 'paid').count}m"

    def _add_event(self, name: str, quantity: Quantity) -> None:
        when = self.convert.time(quantity.when)
        # "What about 8L" changes the sum of the one prepayment just asked about, not its time.
        earlier = self.base.get(name) or []
        if len(earlier) == 1 and not (when or quantity.now or quantity.per_year) and not self.literal:
            when, quantity.per_year = earlier[0][1], earlier[0][2] if name == "extras" else 0
        if name == "changes":
            was = Decimal(self.values.get("rate") or self.base.get("rate") or 0)
            could_be_a_move = 0 < quantity.value <= min(was / 4, 2) and not (
                quantity.role == "new_rate" or quantity.per_year
            )
            by = quantity.role in ("more", "less") or (could_be_a_move and self.fork.either(True, False))
            event = [plain(self.convert.rate(quantity) * (-1 if quantity.role == "less" else 1)), when, by]
        elif name == "tranches":
            event = [str(self.convert.portion(quantity, "down")), when]
        else:
            measure = {Kind.SPAN: "emi", Kind.PERCENT: "%"}.get(quantity.kind, "")
            amount = quantity.value if measure else self.convert.sum(quantity)
            lasting = quantity.lasting and str(self.convert.span(quantity.lasting))
            event = [
                plain(amount),
                when,
                quantity.per_year or self._unsaid_recurrence(quantity, when),
                measure,
                lasting,
            ]
        self.values.setdefault(name, []).append(event)

    def _unsaid_recurrence(self, quantity: Quantity, when: str | None) -> int:
        """ "5000 extra" on a large loan is as likely every month as once."""
        spare = [word for word in self.reading.words if 0 < word.per_year <= 12 and not word.used and " " in word.key]
        if len(spare) == 1 and not (self.literal or when or quantity.now):
            return spare[0].per_year
        amount = Decimal(self.values.get("amount") or self.base.get("amount") or 0)
        is_small = quantity.is_sum and quantity.size <= amount * _SMALL_EXTRA_SHARE
        is_once = when or quantity.now or quantity.named_by in ("lump sum", "lumpsum", "one time", "one off", "bonus")
        return self.fork.either(0, 12) if is_small and not is_once and self.question.command != "record" else 0

    def _adjust(self, name: str, quantity: Quantity) -> bool:
        known = self.base | self.values
        if name == "when":
            kinds = [kind for kind in ("extras", "changes") if len(known.get(kind) or ()) == 1]
            kinds = [kind for kind in kinds if kind not in self.values or known[kind][0][1] is None]
            if kinds:
                (amount, _, *rest), *_ = known[kinds[0]]
                self.values[kinds[0]] = [[amount, self.convert.time(quantity), *rest]]
            return bool(kinds)
        if name == "raised_emi":
            return self._raise_emi(quantity, Decimal(known.get("emi") or 0))
        target = "tenure" if quantity.kind is Kind.SPAN else "rate" if is_rate(quantity) else "amount"
        if not self.base.get(target) or target in self.values:
            return False
        sign = -1 if quantity.role == "less" else 1
        if target != "tenure":
            self.values[target] = plain(Decimal(self.base[target]) + sign * quantity.value)
            return True
        was, step = Span.parse(self.base[target]), self.convert.span(quantity)
        if was.unit == step.unit:
            self.values[target] = str(Span(was.count + sign * step.count, was.unit))
        return was.unit == step.unit

    def _raise_emi(self, quantity: Quantity, emi: Decimal) -> bool:
        """ "My EMI is 19800 but I want to pay 30000" is 10200 more a month; "pay 3 lakh" is a lump sum."""
        if emi < quantity.value <= 4 * emi or (quantity.per_year and quantity.value > emi):
            quantity.value, quantity.per_year = quantity.value - emi, 12
        self._add_event("extras", quantity)
        return True

    def _finish(self, unplaced: list[Quantity]) -> None:
        quantities, bound = self.reading.quantities, self.bound
        if any(quantity.per_lakh for quantity in quantities) and self.values.get("emi"):
            amount = (
                self.values.get("amount") or self.base.get("amount") or self.values.setdefault("amount", str(_LAKH))
            )
            self.values["emi"] = plain(round(Decimal(self.values["emi"]) * Decimal(amount) / _LAKH, 2))
        known = self.base | self.values | {"currency": self.currency}
        self.values |= options.options_of(self.reading, self.question, known, self.fork, literal=self.literal)
        for name in options.named_without_value(self.reading, self.question, known):
            slot = slot_of(name, self.question)
            if self.literal:
                self.values[name] = None
            elif slot and name in ("fee", "insurance", "down", "balloon"):
                bound.notes.append(f"No figure was given for the {slot.label}, so it is not counted.")
        if not self.literal:
            placed = {
                (quantity.kind, quantity.value, quantity.unit) for quantity in quantities if quantity not in unplaced
            }
            unplaced = [q for q in unplaced if (q.kind, q.value, q.unit) not in placed or q.role not in _PLACEABLE]
        bound.spare = unplaced
        bound.unused = [quantity.text for quantity in unplaced]
        bound.unsure = [quantity.text for quantity in quantities if quantity.doubtful]
        bound.doubtful = not self.literal and any(map(self._may_matter, unplaced))
        self._check_words()

    def _may_matter(self, quantity: Quantity) -> bool:
        """Among many words, with the sums marked as such, an unround number is a code."""
        if quantity.kind is not Kind.BARE or quantity.role:
            return True
        is_marked = any(other.kind is Kind.MONEY for other in self.reading.quantities)
        is_wordy = sum(not word.tags for word in self.reading.words) >= _MANY_STRANGE_WORDS
        return quantity.is_sum and not (is_marked and is_wordy and quantity.text.isdigit() and quantity.value % 50)

    def _check_words(self) -> None:
        """A command names the words that it did not know. One stuck to a number may be its unit."""
        items = self.reading.items
        for before, word in zip([None, *items], items, strict=False):
            if isinstance(word, Quantity) or word.used or not word.key[:1].isalpha():
                continue
            unoffered = word.tags & _UNOFFERED_FREQUENCIES and self.literal and self.question.command != "schedule"
            is_unit = (
                isinstance(before, Quantity) and before.kind is Kind.BARE and before.role != DROPPED and word.glued
            )
            if unoffered or (not word.tags and (self.literal or is_unit)):
                self.bound.unused.append(word.text)
                self.bound.doubtful |= bool(unoffered) or is_unit


_PLACEABLE = frozenset(
    {"", "amount", "rate", "offered", "tenure", "lasting", "within", "repay", "total", "cash_price", "emi", "pays"}
)
