"""Tokens into quantities with units, and phrases with tags."""

import re
from datetime import date
from decimal import Decimal

from bot.reading import number_words
from bot.reading.dates import read_date
from bot.reading.forks import Fork
from bot.reading.items import QUOTED, STOP, Item, Kind, Quantity, Reading, Word
from bot.reading.numerals import HUGE, Numeral, numerals
from bot.reading.phrases import is_known, phrase_at
from bot.reading.tokens import Sort, Token
from bot.reading.units import DOLLAR_PREFIXES, LAKH_SCALES, ORDINAL_ENDINGS, SCALES, UNITS, currency_named

_END = Token(Sort.STOP, "", "", False)
_LOOKAHEAD = 8
_SPAN_UNITS = {"y": ("y", 1), "m": ("m", 1), "w": ("w", 1), "d": ("d", 1), "n": ("n", 1)}
_SPAN_UNITS |= {"fortnight": ("w", 2), "quarter": ("m", 3)}
_HOW_OFTEN = {"weekly": 52, "fortnightly": 26, "biweekly": 26, "quarterly": 4}
_BETWEEN_COUNT_AND_UNIT = frozenset({"more", "extra", "additional", "monthly", "equal", "easy", "full", *_HOW_OFTEN})
_ALSO_MONTHLY = frozenset({"month", "mahina", "mahine", "महीना", "महीने"})
_MOST_INSTALMENTS = 600
_LABELLED = frozenset({"offer", "option", "plan", "bank", "lender", "quote", "loan"})


class Scanner:
    """Reads one message's tokens from left to right."""

    def __init__(self, tokens: list[Token], fork: Fork, today: date, month_first: bool) -> None:
        self.tokens, self.fork, self.today, self.month_first = tokens, fork, today, month_first
        self.at = 0
        self.reading = Reading([])

    def scan(self) -> Reading:
        while self.at < len(self.tokens):
            self.reading.items.extend(self._next_items())
        return self.reading

    def _peek(self, ahead: int = 0) -> Token:
        index = self.at + ahead
        return self.tokens[index] if 0 <= index < len(self.tokens) else _END

    def _keys(self) -> list[str]:
        return [token.key for token in self.tokens[self.at : self.at + _LOOKAHEAD]]

    def _text_since(self, start: int) -> str:
        return "".join(("" if token.glued else " ") + token.text for token in self.tokens[start : self.at]).strip()

    def _next_items(self) -> list[Item]:
        token, start = self._peek(), self.at
        if token.sort in (Sort.STOP, Sort.QUOTE, Sort.DATE):
            self.at += 1
            if token.sort is Sort.DATE:
                day = read_date(token.text.lower(), self.today, self.month_first, self.fork)
                return [Quantity(token.text, Decimal(0), Kind.DAY, day)]
            return [Word(token.text, token.key, STOP if token.sort is Sort.STOP else QUOTED)]
        if self._take_label():
            return [Word(self._text_since(start), token.key + "#")]
        if quantities := self._quantities():
            return list(quantities)
        self.at = start
        length, tags = phrase_at(self.tokens, start)
        self.at += length
        if length == 1 and not tags and (currency := currency_named(token.key)):
            self.reading.currencies.append(currency)
            tags = frozenset({"glue"})
        key = " ".join(part.key for part in self.tokens[start : self.at])
        return [Word(self._text_since(start), key, tags, token.glued)]

    def _take_label(self) -> bool:
        """A number that is part of a name: XUV700, Option 2."""
        word, number, after = self._peek(), self._peek(1), self._peek(2)
        if word.sort is not Sort.WORD or not number.key.isdigit():
            return False
        is_numbered = word.key in _LABELLED and len(number.key) == 1 and not number.glued
        if is_numbered and (after.key in (":", ")") or (word.key in ("option", "offer") and after.sort is Sort.NUMBER)):
            self.at += 2
            return True
        if not number.glued or word.glued or is_known(word.key) or currency_named(word.key) or after.key == "%":
            return False
        self.at += 2
        while self._peek().glued and self._peek().sort in (Sort.WORD, Sort.NUMBER):
            self.at += 1
        return True

    def _quantities(self) -> list[Quantity]:
        start = self.at
        if counted := self._counted_from_unit():
            return [counted]
        self.at += self._peek().key == "+" and self._peek(1).glued and not self._peek().glued
        negative = self._take_minus()
        currency = self._take_currency(before=True)
        negative |= bool(currency) and self._take_minus()
        found = self._numerals()
        if not found:
            return []
        quantities = [Quantity(part.text, part.value, other=part.other, doubtful=part.malformed) for part in found]
        first, last = quantities[0], quantities[-1]
        self._take_measure(last, is_money=bool(currency) and first is last)
        if currency:
            first.kind = Kind.MONEY
        elif last.kind in (Kind.BARE, Kind.MONEY) and (currency := self._take_currency(before=False)):
            last.kind = Kind.MONEY
        if currency:
            self.reading.currencies.append(currency)
        if negative:
            first.value, first.other = -first.value, None
        if first is last:
            first.text = self._text_since(start)
        return quantities

    def _counted_from_unit(self) -> Quantity | None:
        """Month 24; Years: 6."""
        skipped = self._peek(1).key == ")"
        if self._peek().key in ("years", "months", "yrs") and self._peek(1 + skipped).key in ("-", ":", "="):
            number, after = self._peek(2 + skipped), self._peek(3 + skipped)
            if re.fullmatch(r"\d{1,3}", number.key) and after.key not in UNITS and after.key not in SCALES:
                unit_name = UNITS[self._peek().key]
                self.at += 3 + skipped
                return Quantity(number.text, Decimal(number.key), Kind.SPAN, unit_name)
        unit, number, after = self._peek(), self._peek(1), self._peek(2)
        leads = self._peek(-1).key in ("in", "at", "from", "after", "of") and unit.key in ("month", "year")
        if not leads or not number.key.isdigit() or len(number.key) > 3 or after.key in UNITS or after.key in SCALES:
            return None
        self.at += 2
        return Quantity(f"{unit.text} {number.text}", Decimal(number.key), Kind.SPAN, UNITS[unit.key], role="when")

    def _take_minus(self) -> bool:
        sign, before = self._peek(), self._peek(-1)
        is_minus = sign.key == "-" and self._peek(1).glued
        is_minus &= not sign.glued or before.key in ("=", ":", "(", ",", "@") or bool(currency_named(before.key))
        self.at += is_minus
        return is_minus

    def _take_currency(self, *, before: bool) -> str | None:
        token, following = self._peek(), self._peek(1)
        if before and token.key in DOLLAR_PREFIXES and following.key == "$" and following.glued:
            self.at += 2
            return DOLLAR_PREFIXES[token.key]
        currency = currency_named(token.key) if token.sort in (Sort.WORD, Sort.MARK) else None
        if currency and not before and following.sort is Sort.NUMBER and not token.glued:
            # In "10 $500" the sign is the next number's; in "250.000 € 3,45" it is the last one's.
            ahead, behind = len(following.key.partition(".")[0]), len(self._peek(-1).key)
            if following.glued or (
                self._peek(-1).sort is Sort.NUMBER and (behind < ahead or self._peek(2).key in SCALES)
            ):
                return None
        self.at += bool(currency)
        return currency

    def _numerals(self) -> tuple[Numeral, ...]:
        token = self._peek()
        if token.sort is Sort.NUMBER:
            self.at += 1
            return numerals(self._with_spaced_groups(token.key), self.fork)
        spelt = token.key in number_words.STARTERS and number_words.spelt_number(self._keys(), self._peek(-1).key)
        is_phrase = spelt and token.key not in ("a", "half") and phrase_at(self.tokens, self.at)[0] > 1  # "zero cost"
        if spelt and not is_phrase:
            self.at += spelt[1]
            return (Numeral(token.text, spelt[0]),)
        return ()

    def _with_spaced_groups(self, run: str) -> str:
        """500 000 is one number, but 10 120 is more likely two."""
        if not re.fullmatch(r"[1-9]\d{0,2}", run):
            return run
        joined = False
        while self._peek().sort is Sort.NUMBER and run.isdigit() and len(run) < 16:
            group = self._peek().key
            is_lakh_group = re.fullmatch(r"\d\d", group) and re.fullmatch(r"\d{3}", self._peek(1).key)
            if not (is_lakh_group or re.fullmatch(r"\d{3}([.,]\d\d?)?", group)):
                break
            if not (group[0] == "0" or self.fork.pick((True, 0 if joined else 0.9), (False, 0.9 if joined else 0))):
                break
            run, joined = run + group, True
            self.at += 1
        return run

    def _take_measure(self, quantity: Quantity, *, is_money: bool) -> None:
        self._take_half(quantity)
        hyphen = self._peek().key == "-" and self._peek().glued and self._peek(1).key in UNITS
        ordinal = self._peek().glued and self._peek().key in ORDINAL_ENDINGS
        self.at += hyphen or ordinal
        key = self._peek().key
        if key in SCALES and (self._peek().glued or key != "b") or (key == "m" and is_money):
            self._take_scales(quantity)
        elif not is_money:
            self._take_unit(quantity)
        if ordinal:
            quantity.role = "when" if quantity.kind is Kind.SPAN else "ignored"

    def _take_half(self, quantity: Quantity) -> None:
        if taken := number_words.and_a_half(self._keys()):
            quantity.value += Decimal("0.5")
            self.at += taken

    def _take_scales(self, quantity: Quantity) -> None:
        """5 lakh, 1 crore 15 lakh, two hundred fifty thousand."""
        if quantity.other is not None:
            is_comma = quantity.other < quantity.value
            quantity.value = self.fork.pick((quantity.value, 0), (quantity.other, 0.5 if is_comma else 5))
        parts, quantity.other = [quantity.value], None
        while scale := SCALES.get(self._peek().key, 10**6 if self._peek().key == "m" and len(parts) == 1 else 0):
            word = self._peek().key
            self.at += 1
            smaller = [parts.pop()]
            while parts and parts[-1] < scale:
                smaller.append(parts.pop())
            parts.append(sum(smaller, Decimal(0)) * scale)
            if scale in LAKH_SCALES:
                self.reading.currencies.append("lakh")
            if word == "lpa":
                quantity.role, quantity.per_year = "income", 1
            if parts[-1] > 10**16:
                break
            if rest := self._smaller_part(scale, spelt=len(word) > 2):
                parts.append(rest)
            elif SCALES.get(self._peek().key, 0) <= scale or len(self._peek().key) < 3:
                break
        quantity.value, quantity.kind = min(sum(parts, Decimal(0)), HUGE), Kind.MONEY

    def _smaller_part(self, scale: int, *, spelt: bool) -> Decimal | None:
        """The 15 of "1 crore 15 lakh", which in "5L 12k" is more likely a sum of its own."""
        start = self.at
        self.at += self._peek().key == "and" and self._peek(1).sort is Sort.WORD
        in_words = self._peek().sort is Sort.WORD
        found = self._numerals() if in_words or re.fullmatch(r"\d{1,5}(\.\d\d?)?|\d\d?,\d{3}", self._peek().key) else ()
        key = self._peek().key
        next_scale = SCALES.get(key, 1)
        if (
            len(found) == 1
            and key not in UNITS
            and 0 < found[0].value * (next_scale if next_scale < scale else 1) < scale
        ):
            if in_words and (next_scale != scale):
                return found[0].value
            costs = (0, 0.9) if spelt and len(key) > 2 else (0.9, 0)
            if 1 < next_scale < scale and self.fork.pick((True, costs[0]), (False, costs[1])):
                return found[0].value
            if next_scale == 1 and spelt and found[0].value >= 500 and self.fork.pick((True, 1.5), (False, 0)):
                return found[0].value
        self.at = start
        return None

    def _take_unit(self, quantity: Quantity) -> None:
        between = self._peek().key if self._peek().key in _BETWEEN_COUNT_AND_UNIT else ""
        token = self._peek(bool(between))
        unit = UNITS.get(token.key, "")
        if quantity.value > _MOST_INSTALMENTS and token.key in _ALSO_MONTHLY:
            return
        if unit in _SPAN_UNITS and (unit != "n" or self._counts_instalments(quantity, bool(between))):
            self.at += 1 + bool(between)
            quantity.kind, (quantity.unit, times) = Kind.SPAN, _SPAN_UNITS[unit]
            quantity.value *= times
            quantity.could_be_millions = token.key == "m"
            quantity.role = {"extra": "extra", "additional": "extra", "more": "more"}.get(between, "")
            quantity.per_year = _HOW_OFTEN.get(between, 0)
            self._take_half(quantity)
            self._take_months(quantity, token)
        elif unit in ("%", "bps", "points") and not between:
            self.at += 1 + (token.key == "basis" and UNITS.get(self._peek(1).key) == "points")
            quantity.kind, quantity.unit = Kind.PERCENT, "" if unit == "%" else unit
            quantity.value = min(quantity.value, quantity.other) if quantity.other else quantity.value
            quantity.value, quantity.other = quantity.value / (100 if unit == "bps" else 1), None
        elif token.key == "per" and self._peek(1).key == "cent":
            self.at += 2
            quantity.kind = Kind.PERCENT

    def _counts_instalments(self, quantity: Quantity, described: bool) -> bool:
        """ "60 EMIs" counts them; "12000 EMI" and the 9 of "9 emi 30000" do not."""
        word, following = self._peek(described), self._peek(described + 1)
        if quantity.value > _MOST_INSTALMENTS or quantity.other:
            return False
        is_plural = word.key.endswith(("s", "n", "e", "o", "ं", "st", "ht", "त"))
        after = self._peek(described + 2)
        skipped = following.key in ("=", ":", "is") or bool(currency_named(following.key))
        number = after if skipped else following
        names_a_sum = number.sort is Sort.NUMBER and (len(number.key) > 2 or self._peek(described + 2).key in SCALES)
        if names_a_sum and not described:
            is_whole = quantity.value == int(quantity.value)
            return is_whole and self.fork.pick((True, 0 if is_plural else 0.9), (False, 0.9 if is_plural else 0))
        return is_plural or quantity.value < 100

    def _take_months(self, years: Quantity, unit: Token) -> None:
        """The 6m of 5y 6m."""
        start = self.at
        self.at += self._peek().key in ("and", "aur", "और", "&", "+")
        token = self._peek()
        is_small = token.sort is Sort.WORD or (token.key.isdigit() and len(token.key) < 3)
        found = self._numerals() if years.unit == "y" and is_small else ()
        word = self._peek()
        if found and found[0].value < 12 and UNITS.get(word.key) == "m":
            could_be_millions = word.key == "m" and not token.glued
            apart = 0 if word.text == "M" and unit.text.islower() else 2.5
            if not could_be_millions or self.fork.pick((True, 0), (False, apart)):
                years.value, years.unit = years.value * 12 + found[0].value, "m"
                self.at += 1
                return
        self.at = start
