"""How the bot presents itself in Telegram: its command menus and descriptions."""

import asyncio
import logging
from collections.abc import Sequence
from dataclasses import dataclass

from telegram import Bot, BotCommandScopeAllGroupChats
from telegram.error import TelegramError

from bot.telegram.api import count_error

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Profile:
    private_menu: Sequence[tuple[str, str]]
    group_menu: Sequence[tuple[str, str]]
    description: str
    short_description: str


async def publish(bot: Bot, profile: Profile) -> None:
    """The bot works without these, and the next start tries again, so a failure is only logged."""
    outcomes = await asyncio.gather(
        bot.set_my_commands(profile.private_menu),
        bot.set_my_commands(profile.group_menu, BotCommandScopeAllGroupChats()),
        bot.set_my_description(profile.description),
        bot.set_my_short_description(profile.short_description),
        return_exceptions=True,
    )
    for outcome in outcomes:
        if isinstance(outcome, TelegramError):
            count_error(outcome)
            log.warning("A menu or description could not be set", extra={"cause": outcome.message[:100]})
        elif isinstance(outcome, BaseException):
            raise outcome
