"""Looking words up in the vocabulary, slips of the thumb included."""

from collections.abc import Sequence
from functools import cache, lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.reading.tokens import Sort, Token, key_of
from bot.reading.units import SCALES, UNITS
from bot.reading.vocabulary import OFTEN_MISSPELT, PHRASES

_LONGEST_PHRASE = 6
_UNIT_WORDS = ("years", "months", "lakhs", "crores", "percent", "thousand", "million", "weeks")
_REAL_WORDS = frozenset({"mount", "affords", "tenured", "compared", "advanced", "principals", "weakly", "nearly"})


@cache
def _phrases() -> dict[tuple[str, ...], frozenset[str]]:
    tags: dict[tuple[str, ...], set[str]] = {}
    for table in PHRASES:
        for tag, phrases in table.items():
            for phrase in phrases.split(","):
                tags.setdefault(tuple(map(key_of, phrase.split())), set()).add(tag)
    return {phrase: frozenset(found) for phrase, found in tags.items()}


@cache
def _prefixes() -> frozenset[tuple[str, ...]]:
    return frozenset(phrase[:length] for phrase in _phrases() for length in range(1, len(phrase) + 1))


@cache
def _known_words() -> frozenset[str]:
    return frozenset(word for phrase in _phrases() for word in phrase).union(SCALES, UNITS, _REAL_WORDS)


def phrase_at(tokens: Sequence[Token], start: int) -> tuple[int, frozenset[str]]:
    """How many tokens the longest phrase there takes, and its tags. A hyphen inside it counts as a space."""
    best: tuple[int, frozenset[str]] = 1, frozenset()
    keys: tuple[str, ...] = ()
    for length, token in enumerate(tokens[start : start + 2 * _LONGEST_PHRASE], 1):
        if keys and token.key == "-" and token.glued:
            continue
        keys += (token.key,)
        if keys not in _prefixes():
            break
        if keys in _phrases():
            best = length, _phrases()[keys]
    return best


def is_known(key: str) -> bool:
    return key in _known_words()


def respelt(tokens: list[Token]) -> list[Token]:
    return [
        token._replace(key=_respelt(token.key, index > 0 and tokens[index - 1].sort is Sort.NUMBER))
        if token.sort is Sort.WORD and len(token.key) > 3 and not is_known(token.key)
        else token
        for index, token in enumerate(tokens)
    ]


@lru_cache(maxsize=1024)
def _respelt(key: str, after_number: bool) -> str:
    words = [*(_UNIT_WORDS if after_number else ()), *(OFTEN_MISSPELT if len(key) > 4 else ())]
    alike = [word for word in words if word[0] == key[0]]
    match = process.extractOne(key, alike, scorer=OSA.distance, score_cutoff=2 if len(key) > 8 else 1)
    return match[0] if match else key
