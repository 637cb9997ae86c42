"""One message or button press being handled: who, where, what is remembered, and the way to answer."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

from markupsafe import Markup

from bot.conversation import buttons
from bot.conversation.events import Chat, Person, Place, Quoted, Sent
from bot.conversation.memory import DIALOGUE_LASTS, Dialogue, Memory
from bot.conversation.preferences import Preferences
from bot.interpreting.meaning import Context, Recall
from bot.replies.markup import lines
from bot.replies.reply import Button, Keyboard, Reply
from bot.store.records import Records

_USUAL_ZONES = {"INR": "Asia/Kolkata", "USD": "America/Chicago", "GBP": "Europe/London", "EUR": "Europe/Paris"}


def time_zone_for(preferences: Preferences, currency: str) -> ZoneInfo:
    return ZoneInfo(preferences.time_zone or _USUAL_ZONES.get(currency, "UTC"))


@dataclass
class Turn:
    place: Place
    person: Person
    chat: Chat
    records: Records
    now: datetime
    username: str
    currency: str
    preferences: Preferences
    memory: Memory = field(default_factory=Memory)
    message_id: int | None = None
    quoted: Quoted | None = None
    pressed: Sent | None = None
    is_press: bool = False
    is_addressed: bool = False
    """In a group, whether the message names the bot rather than only replying to it."""
    replaces: Sent | None = None
    """The message that the answer goes into, rather than a new one."""
    answer: Sent | None = None
    forgotten: bool = False

    @property
    def today(self) -> date:
        return self.now.astimezone(time_zone_for(self.preferences, self.currency)).date()

    @property
    def context(self) -> Context:
        return Context(self.today, self.currency, self.memory.last)

    @property
    def pasted(self) -> str | None:
        """The lender's message that this one replies to, if it is one."""
        quoted = self.quoted
        return quoted.text if quoted and not quoted.by_bot and any(map(str.isdigit, quoted.text)) else None

    @property
    def owner(self) -> str:
        """What marks a dialogue's buttons as this person's."""
        return str(self.person.id) if self.place.is_group else ""

    @property
    def dialogue(self) -> Dialogue | None:
        until = self.memory.dialogue_until
        return self.memory.dialogue if until and self.now < until else None

    def await_answer(self, dialogue: Dialogue | None) -> None:
        until = self.now + DIALOGUE_LASTS if dialogue else None
        self.memory = self.memory.model_copy(update={"dialogue": dialogue, "dialogue_until": until})

    def remember(self, last: Recall) -> None:
        """An answer about no instalment loan, such as a payday loan's rate, leaves none to follow up."""
        self.memory = self.memory.model_copy(update={"last": last if last.loan else None})

    def command(self, name: str) -> str:
        """As it must be typed here: with privacy mode on, a group's commands need the bot's name."""
        return f"/{name}@{self.username}" if self.place.is_group else f"/{name}"

    def private_link(self, label: str, data: str) -> Button:
        return Button(label, url=buttons.deep_link(self.username, data, self.records, self.person.id, self.now))

    def prepared(self, reply: Reply) -> Reply:
        keyboard = buttons.fitted(reply.buttons, self.records, self.place.chat_id, self.person.id, self.now)
        return replace(reply, buttons=keyboard, card=None if self.preferences.cards is False else reply.card)

    async def respond(self, reply: Reply) -> Sent | None:
        if self.replaces:
            self.answer = await self.chat.edit(self.replaces, self.prepared(reply))
        else:
            quote = self.message_id if self.place.is_group else None
            self.answer = await self.chat.send(self.prepared(reply), quote)
        return self.answer

    async def say(self, text: str | Markup, keyboard: Keyboard = ()) -> None:
        await self.respond(Reply(lines(text), keyboard))

    async def decline(self, text: str) -> None:
        """To whoever pressed, if it was a press, so that the message stays as it is for everyone else."""
        await (self.chat.toast(text) if self.is_press else self.say(text))

    async def is_admin(self) -> bool:
        is_anonymous_admin = self.person.id == self.place.chat_id
        return not self.place.is_group or is_anonymous_admin or await self.chat.is_admin(self.person)

    async def is_or_may_act_for(self, person_id: int) -> bool:
        """A press names no anonymous admin, so any admin may act for one."""
        return person_id == self.person.id or (person_id < 0 and await self.is_admin())
