"""A saved loan's name in place of its figures."""

import re
from dataclasses import replace

from bot.conversation.saved import SavedLoan
from bot.interpreting.meaning import Context, Meaning
from bot.interpreting.understand import understand
from bot.questions.draft import Draft
from bot.store.records import Records

_HAS_A_WORD = re.compile(r"(?<![\w.])[^\W\d]|[^\w\s!-~₹£€]")


async def saved_loans_if_named(records: Records, person_id: int, text: str) -> list[SavedLoan]:
    """Figures alone name no loan, and so cost no query."""
    return list((await records.all(SavedLoan, person_id)).values()) if _HAS_A_WORD.search(text) else []


def find(saved: list[SavedLoan], text: str) -> list[tuple[SavedLoan, re.Match[str]]]:
    """In the order named; a longer name hides one within it."""
    found: list[tuple[SavedLoan, re.Match[str]]] = []
    for loan in sorted(saved, key=lambda loan: -len(loan.name)):
        match = re.search(rf"(?<!\w)[\"“]?{re.escape(loan.name)}[\"”]?(?!\w)", text, re.IGNORECASE)
        if match and not any(other.start() <= match.start() < other.end() for _, other in found):
            found.append((loan, match))
    return sorted(found, key=lambda pair: pair[1].start())


def understand_with(saved: list[SavedLoan], text: str, command: str | None, context: Context) -> list[Meaning]:
    """A name counts only where the message has no loan of its own: "home loan 42L" is not the saved Home."""
    named = find(saved, text)
    if not named:
        return understand(text, command, context)
    if len(named) > 1 and (command == "compare" or re.search(r"\b(vs|compare)\b", text, re.IGNORECASE)):
        rest = re.sub("|".join(re.escape(match[0]) for _, match in named), " ", text)
        if not any(map(str.isdigit, rest)):
            offers = [loan.values for loan, _ in named]
            return [Meaning(Draft(command="compare", values={"currency": offers[0]["currency"], "offers": offers}))]
    loan, match = named[0]
    rest = text[: match.start()] + " " + text[match.end() :]
    if command is None and not rest.strip(" .?!"):
        command = "emi"
    meanings = understand(rest, command, replace(context, named=loan.values))
    values = meanings[0].draft.values if meanings else {}
    is_used = any(held.get("name") == loan.name for held in [values, *(values.get("offers") or ())])
    return meanings if is_used else understand(text, command, context)
