from decimal import Decimal

import pytest

from bot.replies import wording
from bot.replies.markup import bold, lines, visible
from bot.replies.money import currency
from calculations import Frequency


@pytest.mark.parametrize(
    ("code", "style", "amount", "printed"),
    [
        ("INR", "exact", "10413879.444", "₹1,04,13,879.44"),
        ("USD", "exact", "10413879.445", "$10,413,879.45"),
        ("INR", "whole", "137411.5", "₹1,37,412"),
        ("INR", "whole", "66.12", "₹66.12"),
        ("GBP", "whole", "-1500", "−£1,500"),
        ("JPY", "exact", "27604", "¥27,604"),
        ("KWD", "exact", "147.62", "KWD 147.620"),
        ("INR", "brief", "5413879", "₹54.1L"),
        ("INR", "brief", "9999999", "₹1Cr"),
        ("USD", "brief", "1500000", "$1.5M"),
    ],
)
def test_money(code, style, amount, printed):
    assert getattr(currency(code), style)(Decimal(amount)) == printed


@pytest.mark.parametrize(
    ("periods", "frequency", "printed"),
    [
        (199, 12, "16 years 7 months"),
        (12, 12, "1 year"),
        (1, 12, "1 month"),
        (5, 4, "1 year 3 months"),
        (27, 26, "1 year 2 weeks"),
    ],
)
def test_durations(periods, frequency, printed):
    assert wording.duration(periods, Frequency(frequency)) == printed


def test_plain_text_is_escaped_and_comes_back_whole():
    markup = lines(bold("<b>A&B"), "1 < 2")
    assert markup == "<b>&lt;b&gt;A&amp;B</b>\n1 &lt; 2"
    assert visible(markup) == "<b>A&B\n1 < 2"
