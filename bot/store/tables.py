"""The schema as it is today. A change here needs a new file in migrations/versions."""

from datetime import UTC, datetime

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    text,
)


class Moment(TypeDecorator[datetime]):
    """An aware UTC datetime, on SQLite too, which keeps no time zones."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.astimezone(UTC) if value else None

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.replace(tzinfo=UTC) if value else None


def _sparse_index(column: str) -> Index:
    filled = text(f"{column} IS NOT NULL")
    return Index(f"records_{column}", column, sqlite_where=filled, postgresql_where=filled)


metadata = MetaData()

records = Table(
    "records",
    metadata,
    Column("scope", BigInteger, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("body", Text, nullable=False),
    Column("owner", BigInteger),
    Column("expires_at", Moment),
    Column("due_at", Moment),
    _sparse_index("owner"),
    _sparse_index("expires_at"),
    _sparse_index("due_at"),
)

inbox = Table(
    "inbox",
    metadata,
    Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("lane", BigInteger, nullable=False),
    Column("wants_answer", Boolean, nullable=False),
    Column("payload", Text, nullable=False),
    Column("received_at", Moment, nullable=False),
    Index("inbox_lane", "lane", "id"),
    sqlite_autoincrement=True,  # an id is never used again, so deleting it proves that a job was still undone
)

seen_updates = Table(
    "seen_updates",
    metadata,
    Column("update_id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True, autoincrement=False),
    Column("seen_at", Moment, nullable=False),
    Index("seen_updates_seen_at", "seen_at"),
)
