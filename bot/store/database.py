"""A process's one database connection, taken in turns.

One is enough because work arrives in batches, and PostgreSQL's session locks need a connection that lasts.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from sqlalchemy import Table, func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DataError, DBAPIError, IntegrityError, StatementError
from sqlalchemy.ext.asyncio import AsyncConnection

from bot.store.engines import SQLITE_BUSY_MILLISECONDS, MissingDriver, create_engine, sqlite_file
from bot.store.migrations import NewerSchema, migrate

LOCK_SPACE = 0x454D49  # the first half of this program's two-part PostgreSQL advisory locks
_MIGRATION_LOCK = 1
_BAD_VALUE_STATES = ("22", "23", "54")  # SQLSTATE classes: bad data, a broken constraint, a limit passed


class Unavailable(Exception):
    """The database cannot be used just now. The message says why, and holds none of the data."""


class Database:
    def __init__(self, url: str) -> None:
        try:
            self._engine = create_engine(url)
        except MissingDriver:
            raise Unavailable("PostgreSQL needs a driver: install emibot with its [postgres] extra") from None
        except OSError as error:
            raise Unavailable(str(error)) from error
        self.is_postgresql = self._engine.dialect.name == "postgresql"
        self.file = sqlite_file(self._engine.url)
        self.session = 0
        """Goes up whenever the connection is dropped, and with it every lock that it held."""
        self.last_success = time.monotonic()
        self._connection: AsyncConnection | None = None
        self._turn = asyncio.Lock()

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[AsyncConnection]:
        """Commit on leaving. Raises Unavailable where trying again later may help."""
        async with self._turn:
            connection = await self._connect()
            try:
                async with connection.begin():
                    yield connection
            except BaseException as error:
                outage = _is_outage(error)
                if connection.invalidated or (outage and self.is_postgresql):
                    await self._disconnect()
                if outage:
                    raise Unavailable(_cause(error)) from error
                raise
            self.last_success = time.monotonic()

    def insert(self, table: Table) -> postgresql.Insert | sqlite.Insert:
        """An INSERT that can say what to do on a conflict."""
        return postgresql.insert(table) if self.is_postgresql else sqlite.insert(table)

    async def migrate(self) -> None:
        async with self.transaction() as connection:
            if self.is_postgresql:
                await connection.execute(select(func.pg_advisory_xact_lock(LOCK_SPACE, _MIGRATION_LOCK)))
            else:
                await connection.exec_driver_sql("BEGIN IMMEDIATE")
            try:
                await connection.run_sync(migrate)
            except NewerSchema as newer:
                raise Unavailable(
                    f"its format ({newer}) is from a later emibot: upgrade, or restore a backup"
                ) from None

    async def scrub(self) -> None:
        """Empty SQLite's write-ahead log, which still holds the pages of deleted rows."""
        if self.is_postgresql:
            return
        async with self.transaction() as connection:
            # A backup may be reading the log: leave it for next time rather than wait.
            await connection.exec_driver_sql("PRAGMA busy_timeout = 0")
            try:
                await connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")
            finally:
                await connection.exec_driver_sql(f"PRAGMA busy_timeout = {SQLITE_BUSY_MILLISECONDS}")

    async def close(self) -> None:
        async with self._turn:
            await self._disconnect()
            await self._engine.dispose()

    async def _connect(self) -> AsyncConnection:
        if self._connection is None:
            try:
                self._connection = await self._engine.connect()
            except Exception as error:  # drivers raise their own kinds here, unwrapped
                raise Unavailable(_cause(error)) from error
        return self._connection

    async def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        self.session += 1
        if connection is not None:
            with suppress(Exception):  # it is often broken already
                await connection.close()


def _is_outage(error: BaseException) -> bool:
    if isinstance(error, DBAPIError):
        state = getattr(error.orig, "sqlstate", None) or ""
        return not isinstance(error, DataError | IntegrityError) and not state.startswith(_BAD_VALUE_STATES)
    return isinstance(error, OSError) or type(error).__module__.startswith("asyncpg")


def _cause(error: BaseException) -> str:
    """The driver's first line: later lines may quote rows."""
    original = error.orig if isinstance(error, StatementError) else error
    return str(original).partition("\n")[0] or type(original).__name__
