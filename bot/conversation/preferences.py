"""A person's or a group's settings, as stored."""

from bot.store.records import Record, Records


class Preferences(Record):
    """None leaves the choice to the next in line: the group, then the person, then the operator."""

    kind = "preferences"

    currency: str | None = None
    cards: bool | None = None
    time_zone: str | None = None


async def preferences_for(records: Records, *scopes: int) -> Preferences:
    """The first scope that has set each."""
    settled: dict[str, object] = {}
    for scope in dict.fromkeys(scopes):
        if stored := await records.get(Preferences, scope):
            settled = stored.model_dump(exclude_none=True) | settled
    return Preferences.model_validate(settled)
