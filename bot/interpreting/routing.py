"""Which question plain words ask, from the roles and hints that are present."""

from bot.interpreting.senses import is_rate
from bot.questions.draft import Values
from bot.reading.items import Kind, Reading
from bot.reading.vocabulary import LENDERS

_RATE_ROLES = ("", "rate", "old_rate", "offered", "new_rate", "monthly_rate")
_ABOUT_LOANS = frozenset(
    "emi tenure flat_rate reducing repay extra down fee moratorium card nocost ask_afford ask_refinance ask_prepay ask_schedule ask_cash".split()
)
_LIKE_LOANS = frozenset(
    "amount balance rate repay offered home car personal education per:1 versus ask_compare flat".split()
)
_AT_A_RATE = frozenset({"at", "@", "pe", "par", "पर", "पे"})
_SAYS_LITTLE = ("", "more", "less", "within", "lasting", "ignored")
_LOAN_WORDS = frozenset(
    "loan loans borrow mortgage finance financing lender owe karz karza karj udhar लोन कर्ज ऋण".split()
)
_BY_HINT = {"ask_schedule": "schedule", "ask_explain": "explain", "ask_whatif": "whatif"}


def question_asked(reading: Reading, *, has_loan: bool) -> str | None:
    """None where the message holds only a loan's terms. `has_loan` says that an earlier one lends its own."""
    tags, roles, quantities = reading.tags, reading.roles, reading.quantities
    rates = [
        q
        for q in quantities
        if q.role in _RATE_ROLES and (q.kind is Kind.PERCENT or ((q.role or q.value % 1) and is_rate(q)))
    ]
    has_tenure = any(q.kind is Kind.SPAN and q.role in ("", "tenure", "left", "lasting", "former") for q in quantities)
    has_term = has_loan or has_tenure or "emi" in roles
    moves = [q for q in quantities if q.role in ("more", "less")]
    rate_moves = [q for q in moves if is_rate(q) and not (q.per_year == 1 and "emi" in tags)]
    pays_more = any(
        q.role == "more" and (q.is_sum or q.per_year) and (q.per_year or tags & {"pays", "emi"})
        for q in moves
        if q not in rate_moves
    )
    timed = [q for q in quantities if q.when and q.role != "moratorium"]
    yearly = any(q.is_sum and 0 < q.per_year < 12 and q.role in ("", "pays") for q in quantities)
    two_rates = len(rates) + has_loan > 1
    spare = {tag for word in reading.words if not word.used for tag in word.tags}
    rules = (
        ("export", tags & {"xlsx", "pdf", "csv", "ask_export"}),
        *((command, hint in tags) for hint, command in _BY_HINT.items()),
        ("nocost", "nocost" in tags),
        ("card", {"card", "minimum"} <= tags and not has_tenure),
        ("preemi", "ask_preemi" in tags),
        (
            "afford",
            roles & {"income", "yearly_income"}
            or ("ask_afford" in tags and not roles & {"extra", "more", "amount", "balance"}),
        ),
        ("refinance", "ask_refinance" in tags and (two_rates or not quantities or "balance" in roles)),
        ("refinance", len(rates) > 1 and {"new_rate", "fee"} <= roles and not timed),
        ("education", "moratorium" in roles and not timed and "extra" not in roles),
        (
            "prepay",
            roles & {"extra", "stepup"}
            or ("ask_prepay" in tags and "penalty" not in roles)
            or pays_more
            or (has_term and "when" in roles and sum(q.is_sum and q.role in ("", "amount") for q in quantities) > 1)
            or ("extra" in spare and has_term)
            or ({"more", "emi"} <= tags and any(q.per_year == 1 for q in rates[1:]))
            or (has_tenure and "within" in roles and tags & {"finish", "ask_balance"} and "balance" not in spare)
            or ("finish" in roles and has_term)
            or ({"emi", "pays"} <= roles and rates)
            or (
                has_term
                and (yearly or any(q.is_sum for q in timed) and "ask_balance" not in tags and "balance" not in tags)
            ),
        ),
        (
            "float",
            any(is_rate(q) for q in timed)
            or (rate_moves and (rates or "rate" in tags))
            or (
                two_rates
                and rates
                and ("ask_float" in tags or ("new_rate" in roles and (len(rates) > 1 or tags & {"more", "less"})))
            ),
        ),
        ("refinance", len(rates) > 1 and roles & {"balance", "left", "old_rate"}),
        (
            "card",
            "minimum" in roles
            and "fee" not in roles
            and not has_tenure
            or ("card" in tags and _is_card_debt(reading, has_tenure)),
        ),
        ("balance", _wants_balance(reading)),
        ("mortgage", roles & {"tax", "hoa", "pmi"} or "ask_mortgage" in tags),
        ("cash", "returns" in roles or ("ask_cash" in tags and tags & {"or", "versus"})),
        ("daily", roles & {"late", "early"} or "daily" in tags),
        (
            "apr",
            _is_single_repayment(reading)
            or ("ask_apr" in tags and roles & {"fee", "insurance"} and not roles & {"emi", "pays"}),
        ),
        ("flat", "reducing" in tags and tags & {"flat", "flat_rate"} and len(rates) < 2),
    )
    return next((command for command, applies in rules if applies), None)


def rerouted(values: Values, tags: set[str], *, literal: bool) -> str:
    """The question that a loan's values make when /emi is not it. Any three of four give the fourth."""
    given = {name for name, value in values.items() if value is not None}
    rules = (
        ("prepay", given & {"extras", "stepup", "finish"}),
        ("float", "changes" in given),
        ("balance", "paid" in given),
        ("afford", "income" in given),
        ("mortgage", given & {"tax", "hoa", "pmi"}),
        ("card", "card" in given),
        ("nocost", "nocost" in given),
        ("daily", given & {"late", "early"}),
        ("education", "moratorium" in given and not given & {"serviced", "tranches"}),
        (
            "afford",
            "emi" in given
            and "amount" not in given
            and (given & {"rate", "tenure"} or not tags & {"ask_rate", "ask_tenure"}),
        ),
        ("tenure", ("emi" in given and "rate" in given or "ask_tenure" in tags) and "tenure" not in given),
        ("rate", "emi" in given or ("ask_rate" in tags and not given & {"rate"})),
        ("flat", "flat" in given and not literal and "rate" in given),
    )
    return next((command for command, applies in rules if applies), "emi")


def is_surely_a_loan(reading: Reading) -> bool:
    """Many strange words and none of lending: an amount, a rate and a term may still be about anything."""
    keys = {word.key for word in reading.words}
    has_a_sign = (
        _mentions_a_loan(reading)
        or reading.tags & _LIKE_LOANS
        or keys & (LENDERS | _AT_A_RATE)
        or any(quantity.per_year or quantity.role not in _SAYS_LITTLE for quantity in reading.quantities)
    )
    return bool(has_a_sign) or _strange_words(reading) < 2


def is_about_something_else(reading: Reading, *, is_whole: bool) -> bool:
    """A deposit has an amount, a rate and a term too, and "see you in 2 weeks" has a duration."""
    if _mentions_a_loan(reading):
        return False
    if "off_topic" in reading.tags:
        return True
    measured = sum(q.kind not in (Kind.BARE, Kind.DAY) and q.unit not in ("d", "w") for q in reading.quantities)
    has_days = any(quantity.unit in ("d", "w") for quantity in reading.quantities)
    return (
        not is_whole
        and measured < 2
        and _strange_words(reading) + has_days > ("follow_up" in reading.tags) * 2 + 2 * bool(measured)
    )


def _mentions_a_loan(reading: Reading) -> bool:
    parts = {part for word in reading.words for part in word.key.split()}
    return bool(reading.tags & _ABOUT_LOANS or parts & _LOAN_WORDS)


def _strange_words(reading: Reading) -> int:
    return sum(not word.tags and word.key[0].isalpha() and not word.used for word in reading.words)


def _is_card_debt(reading: Reading, has_tenure: bool) -> bool:
    owed = reading.tags & {"balance", "ask_balance", "minimum", "finish", "ask_tenure"}
    return bool(owed or reading.roles & {"pays"}) and (
        not has_tenure or "finish" in reading.roles or bool(owed & {"balance", "ask_balance"})
    )


def _wants_balance(reading: Reading) -> bool:
    tags, roles = reading.tags, reading.roles
    asks = "ask_balance" in tags or any("balance" in word.tags and not word.used for word in reading.words)
    if "ask_tenure" in tags and "paid" not in roles:
        return False
    timed = roles & {"when", "first_due"}
    return bool(
        "paid" in roles
        or ("penalty" in roles and (asks or roles & {"balance", "left"}))
        or (timed and (asks or "balance" in tags))
        or (asks and not roles & {"finish", "emi", "pays"} and "ask_balance" in tags)
        or (asks and not reading.quantities)
    )


def _is_single_repayment(reading: Reading) -> bool:
    repaid = [q for q in reading.quantities if q.role == "repay" and not q.per_year]
    others = [q for q in reading.quantities if q.is_sum and q.role in ("", "amount")]
    in_days = any(
        q.kind is Kind.SPAN
        and (q.unit == "d" or (q.unit == "w" and q.value <= 4))
        and q.role in ("", "within", "lasting", "tenure", "when")
        for q in reading.quantities
    )
    in_days &= not any(quantity.unit in ("y", "m", "n") for quantity in reading.quantities)
    return (in_days and bool(others)) or bool(repaid and others and repaid[0].size >= others[0].size)
