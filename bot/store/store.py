"""Records on a database: reading them, committing changes, and the two things that time does to them."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import datetime

from bot.store.batching import Batcher
from bot.store.database import Database
from bot.store.record_table import RecordTable
from bot.store.records import Address, Entry, Records

_PURGE_STEP = 1000


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.table = RecordTable(database)
        self._fetch = Batcher(self._fetch_many)

    def records(self) -> Records:
        return Records(self)

    async def commit(self, records: Records) -> None:
        async with self.database.transaction() as connection:
            await self.table.write(connection, records.changes)

    async def take_due(self, now: datetime, scope: int | None = None) -> list[Address]:
        """Clear the due times that have come, in one chat or in all, and return their records' addresses."""
        async with self.database.transaction() as connection:
            return await self.table.take_due(connection, now, scope=scope)

    async def purge(self, now: datetime) -> None:
        """Erase expired records, in steps so that answers are not held up."""
        erased = _PURGE_STEP
        while erased == _PURGE_STEP:
            async with self.database.transaction() as connection:
                erased = await self.table.purge(connection, now, _PURGE_STEP)

    async def fetch(self, address: Address) -> Entry | None:
        return await self._fetch(address)

    async def fetch_kind(self, scope: int, kind: str) -> dict[Address, Entry]:
        async with self.database.transaction() as connection:
            return await self.table.of_kind(connection, scope, kind)

    async def fetch_owned(self, owner: int) -> dict[Address, Entry]:
        async with self.database.transaction() as connection:
            return await self.table.owned_by(connection, owner)

    async def _fetch_many(self, addresses: list[Address]) -> list[Entry | None]:
        async with self.database.transaction() as connection:
            return await self.table.at(connection, addresses)


@asynccontextmanager
async def open_store(url: str) -> AsyncIterator[Store]:
    """Open a plain `sqlite:///…` or `postgresql://…` URL and bring its tables up to date. `sqlite://` is in memory."""
    database = Database(url)
    try:
        await database.migrate()
        yield Store(database)
    finally:
        await database.close()
