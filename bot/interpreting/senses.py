"""Which field a role means in this question, given what else the message holds."""

from dataclasses import dataclass

from bot.questions.base import Question
from bot.questions.draft import Values
from bot.reading.forks import Fork
from bot.reading.items import Kind, Quantity, Reading

DROPPED = "ignored"
_SYNONYMS = {"old_rate": "rate", "token": "down", "extra": "extras", "yearly_income": "income", "monthly_rate": "rate"}
_LEAST_SHARE = 25
_LARGEST_MOVE = 4


def is_rate(quantity: Quantity) -> bool:
    return quantity.kind is Kind.PERCENT or (quantity.kind is Kind.BARE and abs(quantity.value) <= 60)


@dataclass
class Senses:
    question: type[Question]
    reading: Reading
    base: Values
    fork: Fork
    literal: bool

    def __post_init__(self) -> None:
        quantities = self.reading.quantities
        self.command, self.tags, self.roles = self.question.command, self.reading.tags, self.reading.roles
        self.rates = [
            q
            for q in quantities
            if is_rate(q) and q.role in ("", "rate", "old_rate", "offered", "new_rate", "monthly_rate")
        ]
        self.sums = [q for q in quantities if q.is_sum and q.role in ("", "amount", "balance")]
        spans = [q for q in quantities if q.kind is Kind.SPAN and q.role in ("", "tenure", "left", "lasting")]
        self.has_tenure = bool(spans) or "tenure" in self.base
        self.has_term = self.has_tenure or "emi" in self.roles or "emi" in self.base

    def field_of(self, quantity: Quantity) -> str:
        """A field, a role that no field has, or "" to go by position."""
        if quantity.role in ("paired", DROPPED):
            return DROPPED
        is_signed = quantity.text.startswith(("+", "-")) and quantity.role in ("", "rate") and not quantity.is_sum
        if is_signed and (
            quantity.when
            or self.command == "float"
            and quantity not in self.rates[:1]
            or (self.base and not self.literal)
        ):
            quantity.role, quantity.value = "less" if quantity.value < 0 else "more", abs(quantity.value)
        if (
            self.command == "afford"
            and quantity in self.rates
            and len(self.rates) > 1
            and quantity.value >= _LEAST_SHARE
        ):
            return "share"
        if self._is_new_tenure(quantity):
            return "new_tenure"
        if quantity.role in ("monthly_rate", "yearly_income"):
            quantity.per_year = 12 if quantity.role == "monthly_rate" else 1
        role = self._as_event(quantity) or getattr(self, f"_{quantity.role or 'unnamed'}", self._as_named)(quantity)
        role = _SYNONYMS.get(role, role)
        return self.question.aliases.get(role, role)

    def _is_new_tenure(self, quantity: Quantity) -> bool:
        """A length of time after the new rate, when the old loan's is known."""
        if (
            self.command != "refinance"
            or quantity.kind is not Kind.SPAN
            or quantity.role not in ("", "tenure", "lasting")
        ):
            return False
        earlier = self.reading.quantities[: self.reading.quantities.index(quantity)]
        rates = sum(other in self.rates for other in earlier) + ("rate" in self.base)
        has_old = "left" in self.roles or any(other.kind is Kind.SPAN or other.role == "emi" for other in earlier)
        return (rates > 1 and (has_old or bool(self.base))) or any(other.role == "left" for other in earlier)

    def _as_event(self, quantity: Quantity) -> str | None:
        if quantity.role in ("moratorium", "more", "less", "extra") or not quantity.when:
            return None
        if self.command == "preemi":
            return "tranches"
        return "changes" if is_rate(quantity) else "extras"

    def _as_named(self, quantity: Quantity) -> str:
        return quantity.role

    def _unnamed(self, quantity: Quantity) -> str:
        if quantity.kind is Kind.DAY:
            return "first_due" if self.literal or self.command == "daily" else DROPPED
        if self.command == "preemi" and quantity.now:
            return "tranches"
        if quantity in self.rates and len(self.rates) > 1:
            if self.command == "prepay" and quantity.per_year == 1 and quantity is not self.rates[0]:
                return "stepup"
            is_least = quantity.value == min(rate.value for rate in self.rates)
            if self.command == "card" and is_least and "minimum" in self.tags - self.roles and not quantity.per_year:
                return "minimum"
        if not quantity.is_sum:
            is_later_rate = quantity in self.rates[0 if "rate" in self.base else 1 :]
            return "changes" if self.command == "float" and quantity.now and is_later_rate else ""
        is_largest = "amount" not in self.base and quantity.size == max(q.size for q in self.sums)
        incomes = [q.size for q in self.reading.quantities if q.role == "income"]
        if self.command == "afford" and incomes and quantity.size < incomes[0] / 2 and not self.literal:
            return "running"
        if self.command == "afford" and quantity.per_year:
            return "income" if quantity.per_year == 1 or (self.literal and "income" not in self.roles) else "emi"
        if is_largest and (
            self.literal or len(self.sums) > 1 or not quantity.per_year or self._is_too_much_to_pay(quantity)
        ):
            return ""
        if quantity.now and not quantity.per_year and (self.literal or self.command == "prepay"):
            return "extras"
        return self._pays(quantity) if quantity.per_year else ""

    def _is_too_much_to_pay(self, quantity: Quantity) -> bool:
        return quantity.size * quantity.per_year / 12 >= self.reading.large_emi

    def _pays(self, quantity: Quantity) -> str:
        if self.command == "afford" and "income" in self.roles:
            return "running" if quantity.named_by == "paying" else "emi"
        if self.command == "prepay" and "emi" in self.roles and quantity.per_year in (0, 12):
            return "raised_emi"
        takes_extras = self.command in ("prepay", "record") or (
            self.literal and not quantity.named_by and self.command in ("schedule", "export", "emi", "float", "compare")
        )
        if 0 < quantity.per_year < 12 and self.has_term or (takes_extras and self.has_term):
            return "extras"
        return "emi"

    def _emi(self, quantity: Quantity) -> str:
        if self.command != "afford" or "income" not in self.roles | self.base.keys():
            return "emi"
        is_plural = quantity.named_by.endswith("s")
        return "running" if is_plural or not self.literal else self.fork.either("running", "emi")

    def _offered(self, quantity: Quantity) -> str:
        others = len(self.rates) > 1 or "rate" in self.base
        return (
            "new_rate" if self.command in ("refinance", "float") and others and "new_rate" not in self.roles else "rate"
        )

    def _new_rate(self, quantity: Quantity) -> str:
        return "new_rate" if self.command in ("refinance", "float", "record") else "rate"

    def _rate(self, quantity: Quantity) -> str:
        is_second = self.rates and quantity is not self.rates[0] and self.roles.isdisjoint({"new_rate", "offered"})
        is_new = is_second or "old_rate" in self.roles or ("rate" in self.base and len(self.rates) == 1)
        return (
            "new_rate" if self.command in ("refinance", "float") and is_new and "new_rate" not in self.roles else "rate"
        )

    def _more(self, quantity: Quantity) -> str:
        if quantity.kind is Kind.SPAN:
            if quantity.unit == "n" and quantity.per_year:
                return "extras"
            return "shift" if "tenure" in self.base and not self.sums else "left"
        if quantity.is_sum:
            about_payments = quantity.per_year or not self.tags.isdisjoint({"pays", "emi", "extra"})
            if quantity.role == "more" and about_payments and "emi" in self.tags and not quantity.when:
                quantity.per_year = quantity.per_year or 12
            return "extras" if about_payments and quantity.role == "more" else "shift"
        if self.command == "prepay":
            return "stepup"
        if quantity.value > _LARGEST_MOVE and not quantity.unit:
            quantity.role = ""
            return "changes" if self.command in ("float", "record") else ""
        return "changes" if self.command in ("float", "record") or quantity.when else "shift"

    _less = _more

    def _extra(self, quantity: Quantity) -> str:
        is_step = quantity.kind is Kind.PERCENT and quantity.per_year == 1 and "emi" in self.tags
        return "stepup" if is_step else "extras"

    def _finish(self, quantity: Quantity) -> str:
        return "finish" if self.command == "prepay" else "tenure"

    def _count(self, quantity: Quantity) -> str:
        quantity.kind, quantity.unit = Kind.SPAN, "n"
        return "tenure"

    def _funded(self, quantity: Quantity) -> str:
        quantity.value = 100 - quantity.value
        return "down"

    def _former(self, quantity: Quantity) -> str:
        """What something is "instead of" matters only as the tenure that a target would shorten."""
        return (
            "tenure" if "finish" in self.roles and quantity.kind is Kind.SPAN and "tenure" not in self.base else DROPPED
        )

    def _initial(self, quantity: Quantity) -> str:
        return "moratorium" if "serviced" in self.tags else "initial"

    def _start(self, quantity: Quantity) -> str:
        return "moratorium" if self.command in ("preemi", "education") or self.literal else "when"

    def _lasting(self, quantity: Quantity) -> str:
        return "tenure" if quantity.kind is Kind.BARE and not self.literal else ""

    def _within(self, quantity: Quantity) -> str:
        if quantity.kind is Kind.DAY:
            if self.command == "balance" and "first_due" in self.roles | self.base.keys():
                return "as_of"
            return "when" if self.literal or not self.base.keys().isdisjoint({"extras", "changes"}) else DROPPED
        own = {"balance": "paid", "prepay": "when" if "extras" in self.base else "finish"}
        return own.get(self.command, "") if self.has_term else ""

    def _when(self, quantity: Quantity) -> str:
        if quantity.kind is Kind.DAY:
            return self._within(quantity)
        if self.command in ("apr", "emi") and not self.has_term:
            return "tenure"
        own = {"balance": "paid", "refinance": "paid", "preemi": "moratorium", "education": "moratorium"}
        return own.get(self.command, "when")

    def _repay(self, quantity: Quantity) -> str:
        return "repay" if self.command == "apr" and not quantity.per_year else "" if not self.sums else "emi"

    def _total(self, quantity: Quantity) -> str:
        return DROPPED if self.rates and self.sums else "" if not self.sums else "total"

    def _minimum(self, quantity: Quantity) -> str:
        return "floor" if quantity.kind is Kind.MONEY or quantity.size > 100 else "minimum"

    def _cash_price(self, quantity: Quantity) -> str:
        return "cash_price" if self.sums or "amount" in self.base else ""
