"""What conversations remember, as versioned JSON records, and one event's view of them."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import ClassVar, NamedTuple, Protocol, TypeVar

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """A stored value. `kind` and the field names are a storage format: change them only with a migration."""

    model_config = ConfigDict(frozen=True)
    kind: ClassVar[str]
    version: int = 1


R = TypeVar("R", bound=Record)


class Address(NamedTuple):
    """`scope` is the chat that a record belongs to; a person's own records live in their private chat."""

    scope: int
    kind: str
    key: str


@dataclass(frozen=True, slots=True)
class Entry:
    """A record as stored. `owner` is the person whose /mydata shows it and whose /forget erases it."""

    body: str
    owner: int | None = None
    expires_at: datetime | None = None
    due_at: datetime | None = None


class Source(Protocol):
    """Committed records that have not expired."""

    async def fetch(self, address: Address) -> Entry | None: ...

    async def fetch_kind(self, scope: int, kind: str) -> dict[Address, Entry]: ...

    async def fetch_owned(self, owner: int) -> dict[Address, Entry]: ...


@dataclass
class Records:
    """Reads see this event's own writes. Nothing is stored until `changes` are committed, all or none.

    They are committed with the event's removal from the inbox, so an event replayed after a crash
    starts from the same state and doubles nothing.
    """

    source: Source
    changes: dict[Address, Entry | None] = field(default_factory=dict)

    async def get(self, model: type[R], scope: int, key: str = "") -> R | None:
        address = Address(scope, model.kind, key)
        entry = self.changes[address] if address in self.changes else await self.source.fetch(address)
        return model.model_validate_json(entry.body) if entry else None

    async def all(self, model: type[R], scope: int) -> dict[str, R]:
        entries = await self.source.fetch_kind(scope, model.kind) | self.changes
        return {
            address.key: model.model_validate_json(entry.body)
            for address, entry in entries.items()
            if entry and address[:2] == (scope, model.kind)
        }

    async def owned_by(self, owner: int) -> dict[Address, Entry]:
        entries = await self.source.fetch_owned(owner) | self.changes
        return {address: entry for address, entry in entries.items() if entry and entry.owner == owner}

    def put(
        self,
        record: Record,
        scope: int,
        key: str = "",
        *,
        owner: int | None = None,
        expires_at: datetime | None = None,
        due_at: datetime | None = None,
    ) -> None:
        """Store a record. At `due_at` its chat gets one Due event."""
        self.changes[Address(scope, record.kind, key)] = Entry(record.model_dump_json(), owner, expires_at, due_at)

    def delete(self, model: type[Record], scope: int, key: str = "") -> None:
        self.changes[Address(scope, model.kind, key)] = None
