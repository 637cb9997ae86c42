"""Putting the statement together."""

from datetime import date
from decimal import Decimal
from itertools import chain

from bot.replies.cards.typeface import printable
from bot.replies.exports.pdf import overview
from bot.replies.exports.pdf.fonts import add_fonts
from bot.replies.exports.pdf.paper import Paper
from bot.replies.exports.pdf.schedule import ScheduleTable, day
from bot.replies.exports.statement import Percent, Statement
from bot.replies.money import Currency

_FALLBACK_TITLE = "Loan schedule"


def build(statement: Statement) -> bytes:
    title, description = printable(statement.title, _FALLBACK_TITLE), printable(statement.description)
    figures = [
        (printable(label), printable(_in_print(value, statement.currency))) for label, value in statement.summary
    ]
    notes = [printable(note) for note in statement.notes]
    paper = Paper(f"Made on {day(statement.made_on)} · {title}")
    paper.set_title(title)
    paper.set_lang("en")
    add_fonts(paper, "".join([title, description, statement.currency.symbol, *notes, *chain(*figures)]))
    table = ScheduleTable(paper, statement)
    paper.add_page("portrait" if table.fits_upright() else "landscape")
    overview.draw_heading(paper, title, description)
    overview.draw_figures(paper, figures)
    overview.draw_chart(paper, statement)
    overview.draw_notes(paper, notes)
    table.draw()
    return bytes(paper.output())


def _in_print(value: Decimal | Percent | int | date | str, currency: Currency) -> str:
    match value:
        case Decimal():
            return currency.exact(value)
        case Percent():
            # Two decimals, or up to four for a rate quoted as 3.875%.
            return f"{value.value:.4f}".removesuffix("0").removesuffix("0") + "%"
        case date():
            return day(value)
        case _:
            return str(value)
