"""The ledger's rules for a plain loan, as spreadsheet formulas.

Spreadsheets calculate in binary, where an exact half of a paisa may come out just under and be rounded down.
So interest is worked out from whole numbers (minor units times a scaled rate), which keeps every half exact.
"""

from bot.replies.exports.statement import PlainTerms
from bot.replies.money import Currency

# The workbook's names for cells on the summary sheet.
AMOUNT, RATE, MONTHS, FIRST_DUE, EMI = "Amount", "YearlyRate", "Months", "FirstDue", "Instalment"

_RATE_SCALE = 10_000


def longest_tenure(terms: PlainTerms) -> int:
    """Formulas stand ready in spare rows, which print as blank paper, so there are only as many as seem useful."""
    return max(min(2 * terms.months, 600), terms.months, 60)


def emi(terms: PlainTerms, currency: Currency) -> str:
    minor = 10**currency.minor_digits
    units = f"ROUND({AMOUNT}*{minor},0)"
    unrounded = f"IF({RATE}=0,{units}/{MONTHS},ROUND(PMT({RATE}/1200,{MONTHS},-{units}),6))"
    return f"=IF({MONTHS}>{longest_tenure(terms)},NA(),ROUND({unrounded},0)/{minor})"


def schedule_row(number: int, currency: Currency, *, dated: bool) -> list[str]:
    """An instalment's formulas, in the order of the columns. They give blanks once the loan is repaid."""
    places, minor, line = currency.minor_digits, 10**currency.minor_digits, number + 1
    letters = "CDEF" if dated else "BCDE"
    payment, interest, principal, _ = (f"{letter}{line}" for letter in letters)
    before = f"{letters[-1]}{line - 1}" if number > 1 else AMOUNT
    owed = f"ROUND({before}+{interest},{places})"
    cells = [
        f"IF(A{line}>={MONTHS},{owed},MIN({EMI},{owed}))",
        f"ROUND(ROUND({before}*{minor},0)*ROUND({RATE}*{_RATE_SCALE},6)/{1200 * _RATE_SCALE},0)/{minor}",
        f"ROUND({payment}-{interest},{places})",
        f"ROUND({before}-{principal},{places})",
    ]
    if dated:
        cells.insert(0, f"EDATE({FIRST_DUE},A{line}-1)")
    return [f'=IF(N({before})>0,{number},"")', *(f'=IF(ISNUMBER(A{line}),{cell},"")' for cell in cells)]
