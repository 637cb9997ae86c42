"""The bot's mind as transports see it: whether an event is for it, and what is remembered around handling it."""

import asyncio
import re
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime

from bot.conversation import board, buttons, dispatch, help, inline, loan_names, reminders
from bot.conversation.board_records import Board
from bot.conversation.events import Chat, Dismissed, Due, Event, Joined, Person, Place, Pressed, Query, Said, Suggestion
from bot.conversation.memory import EDITS_FOLLOWED_FOR, MEMORY_LASTS, Answered, Memory
from bot.conversation.preferences import Preferences, preferences_for
from bot.conversation.saved import SavedLoan
from bot.conversation.turn import Turn, time_zone_for
from bot.interpreting.meaning import Context
from bot.questions.refusal import Refusal
from bot.replies.reply import Button
from bot.replies.wording import shortened
from bot.store.records import Records

_LONGEST_TOAST = 200


def _now() -> datetime:
    return datetime.now(UTC)


class Conversation:
    """`username` is empty where there is no Telegram, and `currency` is the operator's choice."""

    def __init__(self, username: str, currency: str, clock: Callable[[], datetime] = _now) -> None:
        self.username, self.currency, self.clock = username, currency, clock
        self._mention = re.compile(rf"@{re.escape(username)}\b" if username else r"(?!)", re.IGNORECASE)

    async def handle(self, event: Event, chat: Chat, records: Records) -> str:
        match event:
            case Said():
                return await self._said(event, chat, records) if self._is_for_me(event) else ""
            case Pressed():
                turn = await self._turn(event.place, event.person, chat, records)
                turn.pressed, turn.is_press, before = event.message, True, turn.memory
                label = await _politely(turn, dispatch.pressed(turn, event.data))
                _keep_memory(turn, before)
                return label
            case Joined():
                await chat.send(help.hello(self.username))
                return "hello"
            case Dismissed(place) if place.is_group:
                records.delete(Preferences, place.chat_id)
            case Dismissed(place):
                await reminders.reschedule_all(records, place.chat_id, self.clock(), stop=True)
            case Due(place, SavedLoan.kind, key):
                await reminders.send_if_due(records, chat, place.chat_id, key, self.clock())
            case Due(place, Board.kind, topic):
                await board.redraw_when_due(records, chat, Place(place.chat_id, int(topic)), self.clock())
        return ""

    async def suggest(self, query: Query, records: Records) -> Suggestion:
        now, person_id = self.clock(), query.person.id
        preferences = await preferences_for(records, person_id)
        currency = preferences.currency or self.currency
        context = Context(now.astimezone(time_zone_for(preferences, currency)).date(), currency)
        saved = await loan_names.saved_loans_if_named(records, person_id, query.text)

        def link(label: str, data: str) -> Button:
            return Button(label, url=buttons.deep_link(self.username, data, records, person_id, now))

        return await asyncio.to_thread(inline.suggest, query.text, query.quoted_text, saved, context, link)

    def _is_for_me(self, said: Said) -> bool:
        command = dispatch.COMMAND.fullmatch(said.text)
        if command and command[2]:
            return command[2].lower() == self.username.lower() or not self.username
        if not said.place.is_group:
            return True
        if command:
            return dispatch.is_command(command[1].lower()) and not command[3][:1].isalnum()
        return bool(said.text) and bool((said.quoted and said.quoted.by_bot) or self._mention.search(said.text))

    async def _turn(self, place: Place, person: Person, chat: Chat, records: Records) -> Turn:
        preferences, memory = await asyncio.gather(
            preferences_for(records, place.chat_id, person.id), records.get(Memory, place.chat_id, str(person.id))
        )
        currency = preferences.currency or self.currency
        return Turn(
            place, person, chat, records, self.clock(), self.username, currency, preferences, memory or Memory()
        )

    async def _said(self, said: Said, chat: Chat, records: Records) -> str:
        turn = await self._turn(said.place, said.person, chat, records)
        turn.message_id, turn.quoted, latest = said.message_id, said.quoted, turn.memory
        chat_id, key = said.place.chat_id, str(said.message_id)
        answered = await records.get(Answered, chat_id, key) if said.edited else None
        if answered and answered.chat_id == chat_id:
            turn.memory, turn.replaces = answered.before, answered.answer
        before, text = turn.memory, said.text
        if not text.lstrip().startswith("/"):
            text, mentions = self._mention.subn(" ", text)
            turn.is_addressed = bool(mentions)
        label = await _politely(turn, dispatch.typed(turn, text))
        if label:
            record = Answered(chat_id=chat_id, answer=turn.answer, before=before)
            records.put(record, chat_id, key, owner=said.person.id, expires_at=turn.now + EDITS_FOLLOWED_FOR)
        # Mending an old message does not turn the conversation back to it.
        if not answered or said.message_id >= latest.message_id:
            turn.memory = turn.memory.model_copy(update={"message_id": said.message_id}) if label else turn.memory
            _keep_memory(turn, latest)
        return label


async def _politely(turn: Turn, handling: Awaitable[str]) -> str:
    """A person's mistake gets its sentence and stores nothing. Our own mistakes go up to the transport."""
    try:
        return await handling
    except Refusal as refusal:
        turn.records.changes.clear()
        await turn.decline(shortened(refusal.text, _LONGEST_TOAST) if turn.is_press else refusal.text)
        return "refused"


def _keep_memory(turn: Turn, stored: Memory) -> None:
    if turn.memory != stored and not turn.forgotten:
        person_id = turn.person.id
        turn.records.put(
            turn.memory, turn.place.chat_id, str(person_id), owner=person_id, expires_at=turn.now + MEMORY_LASTS
        )
