"""Alembic's migrations, run at start-up. A file in versions/ is named after its revision: 0002_what_it_does.py."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

_FOLDER = Path(__file__).parent


class NewerSchema(Exception):
    """The database was last used by a later version of the program."""


def known_revisions() -> list[str]:
    return sorted(path.name.partition("_")[0] for path in (_FOLDER / "versions").glob("[0-9]*.py"))


def migrate(connection: Connection) -> None:
    """Bring the schema up to date. The caller holds a lock, so that replicas starting together migrate once."""
    current, known = _current_revision(connection), known_revisions()
    if current == known[-1]:
        return
    if current and current not in known:
        raise NewerSchema(current)

    # Imported only when there is work: Alembic costs start-up time and memory.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, "head")


def _current_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.execute(text("SELECT version_num FROM alembic_version")).scalar()
