"""Create the records, the inbox and the list of recent update ids."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    row_id = sa.BigInteger().with_variant(sa.Integer, "sqlite")
    moment = sa.DateTime(timezone=True)

    op.create_table(
        "records",
        sa.Column("scope", sa.BigInteger, primary_key=True),
        sa.Column("kind", sa.Text, primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("body", sa.Text, nullable=False),
        sa.Column("owner", sa.BigInteger),
        sa.Column("expires_at", moment),
        sa.Column("due_at", moment),
    )
    for column in ("owner", "expires_at", "due_at"):
        filled = sa.text(f"{column} IS NOT NULL")
        op.create_index(f"records_{column}", "records", [column], sqlite_where=filled, postgresql_where=filled)

    op.create_table(
        "inbox",
        sa.Column("id", row_id, primary_key=True),
        sa.Column("lane", sa.BigInteger, nullable=False),
        sa.Column("wants_answer", sa.Boolean, nullable=False),
        sa.Column("payload", sa.Text, nullable=False),
        sa.Column("received_at", moment, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_index("inbox_lane", "inbox", ["lane", "id"])

    op.create_table(
        "seen_updates",
        sa.Column("update_id", row_id, primary_key=True, autoincrement=False),
        sa.Column("seen_at", moment, nullable=False),
    )
    op.create_index("seen_updates_seen_at", "seen_updates", ["seen_at"])
