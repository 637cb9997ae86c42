"""What a message is made of once it is read: quantities, and the words between them."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto


class Kind(Enum):
    BARE = auto()
    MONEY = auto()
    PERCENT = auto()
    SPAN = auto()
    DAY = auto()


@dataclass(slots=True, eq=False)
class Quantity:
    text: str
    value: Decimal
    kind: Kind = Kind.BARE
    unit: str = ""
    """A span's y, m, w, d or n (instalments); a day's ISO form."""
    other: Decimal | None = None
    """The value with its one separator read the other way."""
    doubtful: bool = False
    role: str = ""
    named_by: str = ""
    per_year: int = 0
    per_lakh: bool = False
    when: "Quantity | None" = None
    lasting: "Quantity | None" = None
    now: bool = False
    could_be_millions: bool = False

    @property
    def size(self) -> Decimal:
        """The most that it can be as a sum."""
        return abs(self.value if self.other is None else max(self.value, self.other))

    @property
    def is_sum(self) -> bool:
        """Money, or too large to be a rate or a tenure."""
        return self.kind is Kind.MONEY or (
            self.kind is Kind.BARE and abs(self.value) > (60 if self.per_year > 1 else 600)
        )


@dataclass(slots=True, eq=False)
class Word:
    """A phrase of the vocabulary, or with no tags an unknown word. `used` once it has named a quantity."""

    text: str
    key: str
    tags: frozenset[str] = frozenset()
    glued: bool = False
    used: bool = False

    @property
    def per_year(self) -> int:
        """For "monthly", "a week" and the like."""
        return next((int(tag[4:]) for tag in self.tags if tag.startswith("per:")), 0)


Item = Quantity | Word
STOP = frozenset({"stop"})
QUOTED = frozenset({"quoted"})


@dataclass(slots=True)
class Reading:
    items: list[Item]
    currencies: list[str] = field(default_factory=list)
    """Codes and families, as the message names them."""
    large_emi: Decimal = Decimal(100_000)
    """In this currency, a monthly payment so large that it is more likely a loan."""

    @property
    def quantities(self) -> list[Quantity]:
        return [item for item in self.items if isinstance(item, Quantity)]

    @property
    def words(self) -> list[Word]:
        return [item for item in self.items if isinstance(item, Word)]

    @property
    def tags(self) -> set[str]:
        return {tag for word in self.words for tag in word.tags}

    @property
    def roles(self) -> set[str]:
        return {quantity.role for quantity in self.quantities}
