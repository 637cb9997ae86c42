"""Everything that outlives a process: records and the inbox, on SQLite or PostgreSQL."""

from bot.store.database import Unavailable
from bot.store.store import Store, open_store

__all__ = ["Store", "Unavailable", "open_store"]
