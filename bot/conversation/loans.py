"""/save, /loans and /record: keeping loans, and what really happened to them."""

import asyncio
import hashlib
import re
from dataclasses import replace

from bot.conversation import loan_names, loan_views, reminders
from bot.conversation.buttons import TYPE, acting, cancelling
from bot.conversation.checking import checked
from bot.conversation.memory import Dialogue
from bot.conversation.saved import MAX_LOANS, SavedLoan
from bot.conversation.turn import Turn
from bot.interpreting.meaning import Meaning, Recall
from bot.interpreting.understand import understand
from bot.questions import describe, summary
from bot.questions.compare import lacks
from bot.questions.draft import Draft, Values, omit
from bot.questions.fields import MAX_NAME
from bot.questions.forms import Record
from bot.questions.pricing import price
from bot.questions.refusal import Refusal
from bot.questions.terms import WHAT_IFS, Terms
from bot.questions.timeline import rows_before_emis, rows_paid
from bot.reading.values import Span
from bot.replies.markup import bold, code, lines, words

GONE = "That loan is no longer saved."


async def save(turn: Turn, text: str, *, replacing: bool = False) -> None:
    """/save Home keeps the last loan; /save Home 50L 8.5 20y keeps that one."""
    if turn.person.id < 0:
        return await turn.say("Saved loans belong to a person, so I can't save one for an anonymous sender.")
    name, given = _name_and_loan(turn, text)
    last = given or (turn.memory.last.loan if turn.memory.last else None)
    if last is None:
        return await turn.say(words("There is no loan to save yet. Ask about one first:", code("/emi 50L 8.5 20y")))
    if given:
        turn.remember(Recall(draft=Draft(command="emi", values=given), loan=given))
    if not name:
        turn.await_answer(Dialogue(action="save"))
        return await turn.say("What shall I call this loan? For example: Home.", ((cancelling(turn.owner),),))
    saved = await turn.records.all(SavedLoan, turn.person.id)
    inputs = omit(last, {*WHAT_IFS, "name", "purpose"} | ({"paid"} if "first_due" in last else set()))
    key = key_named(saved, name)
    if key and saved[key].inputs != inputs and not replacing:
        choices = acting("Yes, replace it", "replace", str(turn.person.id), name), cancelling(turn.owner)
        return await turn.say(f"You already have a loan called {saved[key].name}. Replace it?", (choices,))
    if not key and len(saved) >= MAX_LOANS:
        raise Refusal(f"You have {MAX_LOANS} saved loans, which is the limit. Delete one from /loans first.")
    loan = SavedLoan(name=name, inputs=inputs, saved_on=turn.today)
    priced = price(Terms.model_validate(inputs))
    if key and saved[key].inputs == inputs:
        loan = saved[key]
    key = key or hashlib.blake2b(f"{turn.person.id} {name} {turn.now}".encode(), digest_size=4).hexdigest()
    await reminders.store(turn.records, turn.person.id, key, loan, turn.now)
    text = lines(
        bold(f"Saved as {name}."),
        f"{describe.headline(priced)}, {summary.instalment(priced)}.",
        "The prepayments and rate changes that you only asked about are not saved." if WHAT_IFS & last.keys() else None,
        words("Use the name in any question:", code(f"/prepay {name}")),
    )
    return await turn.say(text, () if turn.place.is_group else ((acting("Open", "loan", key),),))


async def replace_saved(turn: Turn, argument: str) -> None:
    person, _, name = argument.partition(" ")
    if person != str(turn.person.id):
        return await turn.decline("That is someone else's loan.")
    turn.replaces = turn.pressed
    return await save(turn, name, replacing=True)


async def list_loans(turn: Turn, text: str = "") -> None:
    if turn.place.is_group:
        link = turn.private_link("Open my loans", f"{TYPE}/loans")
        return await turn.say("Your loans are yours alone, so I list them only in a private chat.", ((link,),))
    saved = await turn.records.all(SavedLoan, turn.person.id)
    if key := key_named(saved, text.strip()):
        return await show(turn, key, saved[key])
    await turn.respond(await asyncio.to_thread(loan_views.listing, saved, turn.today))
    return None


async def show(turn: Turn, key: str, loan: SavedLoan, lead: str | None = None) -> None:
    """Open a loan, which also makes it the last one."""
    turn.remember(Recall(draft=Draft(command="emi", values=loan.values), loan=loan.terms(turn.today).values()))
    if turn.place.is_group:
        return await turn.say(lead or GONE)
    await turn.respond(loan_views.opened(key, loan, turn.today, lead))
    return None


async def read_record(turn: Turn, text: str) -> list[Meaning]:
    saved = list((await turn.records.all(SavedLoan, turn.person.id)).values())
    named = loan_names.find(saved, text)
    if not named:
        example = code(f"/record {saved[0].name if saved else 'Home'} 2L after 24m")
        await turn.say(words("Name one of your saved /loans, then what happened:", example))
        return []
    loan, match = named[0]
    return understand(text[: match.start()] + text[match.end() :], "record", replace(turn.context, named=loan.values))


async def record(turn: Turn, question: Record) -> None:
    """Add a real prepayment or rate change to a saved loan."""
    saved = await turn.records.all(SavedLoan, turn.person.id)
    key = key_named(saved, question.name)
    if not key:
        return await turn.decline(GONE)
    loan = saved[key]
    terms = loan.terms(turn.today)
    now = Span(max(rows_paid(terms) - rows_before_emis(terms), 0), "n")
    made = tuple(extra._replace(when=extra.when or now, keep=question.keep) for extra in question.extras)
    resets = tuple(reset._replace(when=reset.when or now, keep=question.keep) for reset in question.changes)
    updated = terms.but(made=terms.made + made, resets=terms.resets + resets)
    price(updated)
    inputs = loan.inputs | {name: value for name, value in updated.values().items() if name in ("made", "resets")}
    recorded = loan.recorded + ("made",) * len(made) + ("resets",) * len(resets)
    loan = loan.model_copy(update={"inputs": inputs, "recorded": recorded})
    await reminders.store(turn.records, turn.person.id, key, loan, turn.now)
    return await show(turn, key, loan, "Recorded.")


def key_named(saved: dict[str, SavedLoan], name: str) -> str | None:
    return next((key for key, loan in saved.items() if loan.name.casefold() == name.casefold()), None)


def clean_name(text: str) -> str:
    name = " ".join("".join(filter(str.isprintable, " ".join(text.split()))).strip(' "“”').split())
    if len(name) > MAX_NAME:
        raise Refusal(f"That name has {len(name)} characters. The limit is {MAX_NAME}.")
    if re.fullmatch(r"[₹$£€]?[\d.,]+ ?(%|[a-z]{1,2})?", name, re.IGNORECASE):
        raise Refusal(f"“{name}” would be read as a figure. Give the loan a name with a word in it, such as Home.")
    return name


def _name_and_loan(turn: Turn, text: str) -> tuple[str, Values | None]:
    meanings = understand(text, "offer", replace(turn.context, last=None)) if len(text.split()) > 2 else []
    if not meanings or lacks(meanings[0].draft.values):
        return clean_name(text), None
    if len(meanings) > 1 or meanings[0].unused or meanings[0].unsure or None in meanings[0].draft.values.values():
        raise Refusal("I'm not sure of that loan. Ask about it with /emi first, then /save it.")
    question = checked(meanings[0].draft)
    return clean_name(question.name), question.values()
