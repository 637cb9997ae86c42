"""What the bot remembers of a conversation for a while. Each record expires by itself."""

from datetime import datetime, timedelta

from pydantic import BaseModel, ConfigDict

from bot.conversation.events import Sent
from bot.interpreting.meaning import Recall
from bot.questions.draft import Draft
from bot.store.records import Record

DIALOGUE_LASTS = timedelta(minutes=30)
MEMORY_LASTS = timedelta(days=30)
EDITS_FOLLOWED_FOR = timedelta(days=2)
BUTTONS_LAST = timedelta(days=180)


class Dialogue(BaseModel):
    """A prompt that awaits its answer: a field of `draft`, one of `choices`, or the text for `action`."""

    model_config = ConfigDict(frozen=True)

    draft: Draft | None = None
    asked: str = ""
    choices: dict[str, Draft] = {}
    action: str = ""


class Memory(Record):
    """One person in one chat."""

    kind = "memory"

    last: Recall | None = None
    dialogue: Dialogue | None = None
    dialogue_until: datetime | None = None
    message_id: int = 0


class Answered(Record):
    """A message's answer and what was remembered before it, so that an edit is read as the original was."""

    kind = "answered"

    chat_id: int
    """Message ids mean nothing once a group has become a supergroup."""
    answer: Sent | None
    before: Memory


class LongButton(Record):
    """Button or link data that Telegram's 64 bytes cannot hold."""

    kind = "button"

    data: str
