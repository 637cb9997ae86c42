"""A process's one database connection, taken in turns.

One is enough because work arrives in batches, and PostgreSQL's session locks need a connection that lasts.
"""

import asyncio
import logging
import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Concatenate, ParamSpec, TypeVar

from sqlalchemy import Connection, Table, func, select, text
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DataError, DBAPIError, IntegrityError, StatementError
from sqlalchemy.ext.asyncio import AsyncConnection

from bot.store.engines import MissingDriver, create_engine, sqlite_file
from bot.store.migrations import NewerSchema, migrate

P = ParamSpec("P")
T = TypeVar("T")

LOCK_SPACE = 0x454D49  # the first half of this program's two-part PostgreSQL advisory locks
_MIGRATION_LOCK = 1
_COMPLAINT_SECONDS = 30
_BAD_VALUE_STATES = ("22", "23", "54")  # SQLSTATE classes: bad data, a broken constraint, a limit passed

log = logging.getLogger(__name__)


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
        self._next_complaint = math.inf  # at start-up the caller reports a failure
        self._connection: AsyncConnection | None = None
        self._turn = asyncio.Lock()

    async def run(self, work: Callable[Concatenate[Connection, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Run a function as one transaction. Raises Unavailable where trying again later may help.

        Cancelling the caller does not interrupt it, which would cost the connection and every lock on it.
        """
        return await asyncio.shield(self._in_turn(lambda connection: work(connection, *args, **kwargs)))

    def insert(self, table: Table) -> postgresql.Insert | sqlite.Insert:
        """An INSERT that can say what to do on a conflict."""
        return postgresql.insert(table) if self.is_postgresql else sqlite.insert(table)

    async def migrate(self) -> None:
        lock = select(func.pg_advisory_xact_lock(LOCK_SPACE, _MIGRATION_LOCK))

        def transaction(connection: Connection) -> None:
            connection.execute(lock if self.is_postgresql else text("BEGIN IMMEDIATE"))
            migrate(connection)

        try:
            await self.run(transaction)
        except NewerSchema as newer:
            raise Unavailable(f"its format ({newer}) is from a later emibot: upgrade, or restore a backup") from None
        self._next_complaint = 0

    async def scrub(self) -> None:
        """Empty SQLite's write-ahead log, which still holds the pages of deleted rows."""
        if not self.is_postgresql:
            await self.run(_empty_log)

    async def close(self) -> None:
        async with self._turn:
            await self._disconnect()
            await self._engine.dispose()

    async def _in_turn(self, work: Callable[[Connection], T]) -> T:
        async with self._turn:
            connection = await self._connect()
            try:
                return await connection.run_sync(_transact, work)
            except Exception as error:
                outage = _is_outage(error)
                if connection.invalidated or (outage and self.is_postgresql):
                    await self._disconnect()
                if outage:
                    raise self._outage(error) from error
                raise

    async def _connect(self) -> AsyncConnection:
        if self._connection is None:
            try:
                self._connection = await self._engine.connect()
            except Exception as error:  # drivers raise their own kinds here, unwrapped
                raise self._outage(error) from error
        return self._connection

    def _outage(self, error: BaseException) -> Unavailable:
        if time.monotonic() >= self._next_complaint:
            self._next_complaint = time.monotonic() + _COMPLAINT_SECONDS
            log.error("The database is unavailable; updates wait until it is back", extra={"cause": _cause(error)})
        return Unavailable(_cause(error))

    async def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        self.session += 1
        if connection is not None:
            with suppress(Exception):  # it is often broken already
                await connection.close()


def _transact(connection: Connection, work: Callable[[Connection], T]) -> T:
    with connection.begin():
        return work(connection)


def _empty_log(connection: Connection) -> None:
    """A backup may be reading the log: then it is left for next time, without waiting."""
    patience = connection.exec_driver_sql("PRAGMA busy_timeout").scalar_one()
    connection.exec_driver_sql("PRAGMA busy_timeout = 0").close()
    try:
        connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").close()
    finally:
        connection.exec_driver_sql(f"PRAGMA busy_timeout = {patience}").close()


def _is_outage(error: BaseException) -> bool:
    if isinstance(error, DBAPIError):
        state = getattr(error.orig, "sqlstate", None) or ""
        return not isinstance(error, DataError | IntegrityError) and not state.startswith(_BAD_VALUE_STATES)
    return isinstance(error, OSError) or type(error).__module__.startswith("asyncpg")


def _cause(error: BaseException) -> str:
    """The driver's first line: later lines may quote rows."""
    original = error.orig if isinstance(error, StatementError) else error
    return str(original).partition("\n")[0] or type(original).__name__
