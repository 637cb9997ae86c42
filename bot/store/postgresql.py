"""The way to a PostgreSQL server. Importing this needs the `postgres` extra."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

import asyncpg
from sqlalchemy import URL, Connection, NullPool
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection, create_async_engine

T = TypeVar("T")


class PostgresqlLink:
    insert = staticmethod(insert)
    file = None

    def __init__(self, url: URL) -> None:
        # asyncpg reads the URL itself, so that libpq's options, such as sslmode, keep their meaning.
        dsn = url.set(drivername="postgresql").render_as_string(hide_password=False)
        connect = partial(asyncpg.connect, dsn, timeout=10, command_timeout=30)
        self._engine = create_async_engine(
            "postgresql+asyncpg://", async_creator=connect, poolclass=NullPool, hide_parameters=True
        )
        self._connection: AsyncConnection | None = None

    async def run(self, work: Callable[[Connection], T]) -> T:
        try:
            self._connection = self._connection or await self._engine.connect()
        except Exception as error:  # a wrong password or a bad option comes as one of the driver's own kinds
            raise ConnectionError(str(error) or type(error).__name__) from error
        try:
            return await self._connection.run_sync(work)
        except (asyncpg.InterfaceError, asyncpg.InternalClientError, asyncpg.PostgresError) as error:
            raise ConnectionError(type(error).__name__) from error

    async def recover(self) -> None:
        """Start afresh with the next transaction, which gives up every lock."""
        await self.close()

    async def close(self) -> None:
        connection, self._connection = self._connection, None
        if connection is not None:
            with suppress(Exception):  # it is often broken already
                await connection.close()
