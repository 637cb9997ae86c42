"""/offer and /board: a chat compares its quotes together."""

import asyncio
import hashlib
from dataclasses import replace
from datetime import datetime
from string import ascii_uppercase

from markupsafe import Markup

from bot.conversation.board_records import BoardOffer, OpenBoard
from bot.conversation.buttons import acting, cancelling
from bot.conversation.events import Chat, Place
from bot.conversation.preferences import preferences_for
from bot.conversation.turn import Turn
from bot.interpreting.meaning import Meaning
from bot.interpreting.understand import understand
from bot.questions import offers as ranking
from bot.questions.draft import omit
from bot.questions.fields import MAX_OFFERS
from bot.questions.forms import Offer
from bot.questions.refusal import Refusal
from bot.questions.schedule import Schedule
from bot.replies.markup import bold, code, lines, paragraphs, words
from bot.replies.wording import shortened
from bot.store.records import Records

_LONGEST_AUTHOR = 16
_STALE = "That is no longer on the board."


async def read_offer(turn: Turn, text: str) -> list[Meaning]:
    """In reply to a lender's message, that message gives the terms, and the command may add a name or more."""
    first = next(iter((await OpenBoard.load(turn.records, turn.place)).offers.values()), None)
    context = replace(turn.context, last=None, defaults=first.inputs if first else None)
    if not turn.pasted:
        return understand(text, "offer", context)
    typed = understand(text, "offer", replace(context, defaults=None))
    pasted = understand(turn.pasted, "offer", replace(context, is_pasted=True))
    added = omit(typed[0].draft.values, ["currency"]) if typed else {}
    return [replace(meaning, draft=meaning.draft.with_values(added)) for meaning in pasted] or typed


async def add(turn: Turn, offer: Offer, notes: Markup | None) -> None:
    board = await OpenBoard.load(turn.records, turn.place)
    is_first = not board.offers
    mine = {key: held for key, held in board.offers.items() if held.author_id == turn.person.id}
    edited = next((key for key, held in mine.items() if turn.message_id and held.message_id == turn.message_id), None)
    earlier = board.offers[edited] if edited else None
    if edited:
        board.remove(turn.records, edited)
    name = offer.name or (earlier.name if earlier else _free_name(board))
    key = hashlib.blake2b(name.casefold().encode(), digest_size=4).hexdigest()
    earlier = board.offers.get(key, earlier)
    if earlier and earlier.author_id != turn.person.id:
        raise Refusal(f"{earlier.name} is {earlier.author}'s offer. Give yours another name.")
    if key not in board.offers and len(board.offers) >= MAX_OFFERS:
        raise Refusal(f"The board holds {MAX_OFFERS} offers, which is the limit. Remove one first.")
    board.offers[key] = BoardOffer(
        inputs=offer.values() | {"name": name},
        author_id=turn.person.id,
        author=shortened(turn.person.name, _LONGEST_AUTHOR),
        position=earlier.position if earlier else max((held.position for held in board.offers.values()), default=0) + 1,
        message_id=turn.message_id,
    )
    board.offers = dict(sorted(board.offers.items(), key=lambda pair: pair[1].position))
    if is_first:
        board.change(begun_by=turn.person.id, levelled=False)
    added = words("Updated" if earlier else "Added", offer.but(name=name).answer().text)
    await _announce(turn, board, added, notes, is_first)


async def show(turn: Turn, _: str = "") -> None:
    board = await OpenBoard.load(turn.records, turn.place)
    if not board.offers:
        example = code(f"{turn.command('offer')} Alpha 50L 8.35 20y fee 2%")
        return await turn.say(lines("There are no offers here yet. Add what you were quoted:", example))
    old = board.message
    board.shown_in(await turn.respond(await asyncio.to_thread(board.reply)))
    board.save(turn.records, turn.now)
    if old and old != turn.answer:
        await turn.chat.delete(old)
    return None


async def act(turn: Turn, argument: str) -> None:
    """A board's button. It can only ever reach the board of the chat and topic that it was pressed in."""
    board = await OpenBoard.load(turn.records, turn.place)
    match argument.split():
        case ["schedule", key] if key in board.offers:
            terms = board.terms()[list(board.offers).index(key)]
            await turn.respond(Schedule.model_validate(terms.values()).answer())
        case ["remove", key] if key in board.offers:
            if board.offers[key].author_id != turn.person.id and not await turn.is_admin():
                return await turn.decline(f"Only {board.offers[key].author} or an admin can remove that offer.")
            board.remove(turn.records, key)
            await _redraw(turn, board)
        case ["level" | "unlevel" as wish] if board.offers:
            board.change(levelled=wish == "level")
            await _redraw(turn, board)
        case ["new", *answer] if board.offers:
            await _start_afresh(turn, board, confirmed=answer == ["yes"])
        case _:
            await turn.decline(_STALE)
    return None


async def redraw_when_due(records: Records, chat: Chat, place: Place, now: datetime) -> None:
    board = await OpenBoard.load(records, place)
    if board.message:
        reply = await asyncio.to_thread(board.reply)
        with_cards = (await preferences_for(records, place.chat_id)).cards is not False
        board.shown_in(await chat.edit(board.message, reply if with_cards else replace(reply, card=None)))
        board.save(records, now)


async def _announce(turn: Turn, board: OpenBoard, added: Markup, notes: Markup | None, is_first: bool) -> None:
    """The first offer's answer is the board. Later ones get a few lines, as the board may have scrolled away."""
    ranked = await asyncio.to_thread(lambda: ranking.rank(board.terms()))
    if is_first or not board.message or board.message == turn.replaces:
        reply = await asyncio.to_thread(board.reply)
        hint = words("Add another with", code(f"{turn.command('offer')} Beta 8.4")) if len(ranked) == 1 else None
        board.shown_in(await turn.respond(replace(reply, text=paragraphs(reply.text, notes, hint))))
        return board.save(turn.records, turn.now)
    await _redraw(turn, board)
    return await turn.say(lines(bold(ranking.verdict(ranked)), added, notes))


async def _redraw(turn: Turn, board: OpenBoard) -> None:
    """While more is waiting, the edit is put off until after it, so that quick changes make one edit."""
    if board.message and not turn.chat.has_backlog:
        board.shown_in(await turn.chat.edit(board.message, turn.prepared(await asyncio.to_thread(board.reply))))
    elif not board.message:
        board.shown_in(await turn.chat.send(turn.prepared(await asyncio.to_thread(board.reply))))
    elif board.offers:
        await asyncio.to_thread(lambda: ranking.rank(board.terms()))  # what cannot be shown is refused now
    board.save(turn.records, turn.now, redraw=turn.chat.has_backlog)


async def _start_afresh(turn: Turn, board: OpenBoard, *, confirmed: bool) -> None:
    if board.board.begun_by != turn.person.id and not await turn.is_admin():
        return await turn.decline("Only an admin, or whoever began this board, can start a new one.")
    if not confirmed:
        choices = acting("Yes, clear it", "board", "new", "yes"), cancelling(turn.owner)
        return await turn.say("Clear every offer and start a new board?", (choices,))
    for key in list(board.offers):
        board.remove(turn.records, key)
    if board.message:
        await turn.chat.delete(board.message)
    board.change(begun_by=None, message=None, levelled=False)
    board.save(turn.records, turn.now)
    turn.replaces = turn.pressed
    return await turn.say(f"The board is cleared. Add a quote with {turn.command('offer')}.")


def _free_name(board: OpenBoard) -> str:
    taken = {offer.name.casefold() for offer in board.offers.values()}
    return next(name for letter in ascii_uppercase if (name := f"Offer {letter}").casefold() not in taken)
