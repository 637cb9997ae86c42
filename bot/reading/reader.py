"""The one reader, for commands and plain words alike."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from bot.reading import context
from bot.reading.forks import Fork
from bot.reading.items import Reading
from bot.reading.phrases import respelt
from bot.reading.quantities import Scanner
from bot.reading.roles import assign_roles
from bot.reading.tokens import Token, tokenise
from bot.reading.units import CURRENCY_FAMILIES

_LARGE_EMI_IN_LAKHS, _LARGE_EMI = Decimal(100_000), Decimal(8_000)


@dataclass(frozen=True, slots=True)
class Setting:
    """What the reader knows beyond the text."""

    today: date
    currency: str
    literal: bool = False
    has_amount: bool = False
    has_names: bool = False


def prepare(text: str, *, quotes_are_names: bool) -> list[Token]:
    """The part of reading that no ambiguity changes."""
    return respelt(tokenise(text if quotes_are_names else re.sub('["“”«»]', " ", text)))


def read(tokens: list[Token], setting: Setting, fork: Fork) -> Reading:
    month_first = setting.currency == "USD" or any(token.key == "$" for token in tokens)
    reading = Scanner(tokens, fork, setting.today, month_first).scan()
    context.name_relative_days(reading, setting.today)
    if setting.has_names:
        context.free_names(reading)
    context.mark_by_shape(reading, setting.today, literal=setting.literal)
    if not setting.literal:
        context.mark_other_things(reading)
    context.mark_negations(reading)
    context.settle_millions(reading, fork, has_amount=setting.has_amount)
    context.share_units(reading)
    context.mark_recurrences(reading, fork)
    in_lakhs = (currencies_of(reading, setting.currency) or [setting.currency])[0] in CURRENCY_FAMILIES["lakh"]
    reading.large_emi = _LARGE_EMI_IN_LAKHS if in_lakhs else _LARGE_EMI
    assign_roles(reading, fork, literal=setting.literal)
    context.pair_times(reading, fork)
    context.pair_stages(reading)
    return reading


def currencies_of(reading: Reading, usual: str) -> list[str]:
    """The codes that the message names. A symbol or code outweighs "lakh"; more than one is a contradiction."""
    named = [name for name in reading.currencies if name != "lakh"] or reading.currencies
    codes = list(dict.fromkeys(name for name in named if name not in CURRENCY_FAMILIES))
    for members in (CURRENCY_FAMILIES[name] for name in dict.fromkeys(named) if name in CURRENCY_FAMILIES):
        if not any(code in members for code in codes):
            codes.append(usual if usual in members else members[0])
    return codes
