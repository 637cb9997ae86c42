"""From a plain database URL to an engine set up for durability and privacy."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, NullPool, event, make_url
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

SQLITE_BUSY_MILLISECONDS = 2000
_SQLITE_PRAGMAS = (
    "journal_mode = WAL",
    "synchronous = FULL",  # an update is confirmed to Telegram once stored, so it must outlive a power cut
    "secure_delete = ON",  # deleted text is overwritten, not left in free pages
)


class MissingDriver(Exception):
    """PostgreSQL was asked for, and its optional driver is not installed."""


def create_engine(plain_url: str) -> AsyncEngine:
    url = make_url(plain_url)
    return _sqlite_engine(url) if url.get_backend_name() == "sqlite" else _postgresql_engine(url)


def sqlite_file(url: URL) -> Path | None:
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        return None
    return Path(str(url.database)).expanduser()


def _sqlite_engine(url: URL) -> AsyncEngine:
    if path := sqlite_file(url):
        _make_private(path)
        url = url.set(database=str(path))
    engine = create_async_engine(url.set(drivername="sqlite+aiosqlite"), poolclass=NullPool, hide_parameters=True)
    event.listen(engine.sync_engine, "connect", _set_pragmas)
    return engine


def _make_private(path: Path) -> None:
    """SQLite gives its journal files the permissions of the database."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not path.exists():
        path.touch(mode=0o600)
    elif path.is_file() and path.stat().st_mode & 0o077:
        path.chmod(0o600)


def _set_pragmas(connection: Any, _record: object) -> None:
    cursor = connection.cursor()
    for pragma in (f"busy_timeout = {SQLITE_BUSY_MILLISECONDS}", *_SQLITE_PRAGMAS):
        cursor.execute(f"PRAGMA {pragma}")
    cursor.close()


def _postgresql_engine(url: URL) -> AsyncEngine:
    if not find_spec("asyncpg"):
        raise MissingDriver
    # asyncpg reads the URL itself, so that libpq's options, such as sslmode, keep their meaning.
    dsn = url.set(drivername="postgresql").render_as_string(hide_password=False)
    return create_async_engine(
        "postgresql+asyncpg://",
        poolclass=NullPool,
        hide_parameters=True,
        connect_args={"dsn": dsn, "timeout": 10, "command_timeout": 30},
    )
