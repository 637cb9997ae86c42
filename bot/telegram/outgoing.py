"""A Reply in the Bot API's terms."""

import asyncio
import logging
import os
from concurrent.futures import ThreadPoolExecutor

from markupsafe import escape
from telegram import (
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    InlineQueryResultArticle,
    InputTextMessageContent,
    LinkPreviewOptions,
    User,
)
from telegram.constants import ParseMode

from bot.conversation.events import Suggestion
from bot.replies import cards
from bot.replies.cards.parts import Card
from bot.replies.reply import MAX_TEXT, Document, Reply

NO_PREVIEW = LinkPreviewOptions(is_disabled=True)

# Apart, so that a queue of slow exports holds up no card.
_card_threads = ThreadPoolExecutor(min(os.cpu_count() or 1, 4), "cards")
_export_thread = ThreadPoolExecutor(1, "exports")

log = logging.getLogger(__name__)


def html(reply: Reply) -> str:
    """Text that Telegram would refuse for its length loses its styling and its end instead."""
    if len(reply.text) <= MAX_TEXT or len(reply.plain_text) <= MAX_TEXT:
        return str(reply.text)
    return str(escape(reply.plain_text[: MAX_TEXT - 1] + "…"))


def keyboard(reply: Reply, me: User) -> InlineKeyboardMarkup | None:
    rows = [
        [
            InlineKeyboardButton(button.label, button.url, button.data, switch_inline_query=button.share)
            for button in row
            if button.share is None or me.supports_inline_queries
        ]
        for row in reply.buttons
    ]
    return InlineKeyboardMarkup([row for row in rows if row]) if any(rows) else None


def article(suggestion: Suggestion, me: User) -> InlineQueryResultArticle:
    content = InputTextMessageContent(html(suggestion.reply), ParseMode.HTML, link_preview_options=NO_PREVIEW)
    buttons = keyboard(suggestion.reply, me)
    return InlineQueryResultArticle("answer", suggestion.title, content, buttons, description=suggestion.description)


async def draw(card: Card, me: User) -> bytes | None:
    """None if the drawing fails: the text holds every figure, so the answer can go without it."""
    try:
        return await asyncio.get_running_loop().run_in_executor(_card_threads, cards.render, card, f"@{me.username}")
    except Exception:
        log.exception("A card could not be drawn")
        return None


async def build(document: Document) -> bytes:
    return await asyncio.get_running_loop().run_in_executor(_export_thread, document.build)
