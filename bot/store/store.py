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
        self._fetch = Batcher(database, self.table.at)

    def records(self) -> Records:
        return Records(self)

    async def commit(self, records: Records) -> None:
        await self.database.run(self.table.write, records.changes)

    async def take_due(self, now: datetime, scope: int | None = None) -> list[Address]:
        """Clear the due times that have come, in one chat or in all, and return their records' addresses."""
        return await self.database.run(self.table.take_due, now, scope=scope)

    async def purge(self, now: datetime) -> None:
        """Erase expired records, in steps so that answers are not held up."""
        erased = _PURGE_STEP
        while erased == _PURGE_STEP:
            erased = await self.database.run(self.table.purge, now, _PURGE_STEP)

    async def fetch(self, address: Address) -> Entry | None:
        return await self._fetch(address)

    async def fetch_kind(self, scope: int, kind: str) -> dict[Address, Entry]:
        return await self.database.run(self.table.of_kind, scope, kind)

    async def fetch_owned(self, owner: int) -> dict[Address, Entry]:
        return await self.database.run(self.table.owned_by, owner)


@asynccontextmanager
async def open_store(url: str) -> AsyncIterator[Store]:
    """Open a plain `sqlite:///…` or `postgresql://…` URL and bring its tables up to date. `sqlite://` is in memory."""
    database = Database(url)
    try:
        await database.migrate()
        yield Store(database)
    finally:
        await database.close()
