import pytest
from babel.numbers import list_currencies

from bot.replies.cards.fitting import shortened, two_lines
from bot.replies.cards.lettering import Style, width
from bot.replies.cards.typeface import printable
from bot.replies.money import currency

STYLE = Style(28)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("Сбер Τράπεζα Việt", "Сбер Τράπεζα Việt"),
        ("Cre\u0301dit", "Crédit"),
        ("two\nlines\tand \u202ea turn", "two lines and a turn"),
        ("added by राम today", "added by … today"),
        ("৳500", "¤500"),
        ("\ue071\ud800", "…"),
    ],
)
def test_text_is_made_printable(text, printed):
    assert printable(text) == printed


def test_every_currency_symbol_is_in_the_font():
    symbols = {currency(code).symbol.strip().replace("\u202f", " ") for code in list_currencies()}
    assert {printable(symbol) for symbol in symbols} == symbols


def test_shortening_never_cuts_through_a_figure():
    results = {shortened("Pay ₹43,075.22 or ₹1.5Cr at 8.63%", STYLE, room) for room in range(80, 600, 4)}
    figures = {word.rstrip("…") for result in results for word in result.split() if not word.rstrip("…").isalpha()}
    assert figures == {"₹43,075.22", "₹1.5Cr", "8.63%"}


def test_a_long_line_breaks_between_clauses():
    room = width("₹5,00,000 · 10% a year · 5 years", STYLE)
    assert two_lines("₹5,00,000 · 10% a year · 5 years 6 months", STYLE, room) == (
        "₹5,00,000 · 10% a year",
        "5 years 6 months",
    )
