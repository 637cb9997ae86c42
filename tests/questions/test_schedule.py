import html
import re

import pytest

from tests.figures import assert_shows
from tests.people import World


def table_of(shown):
    return html.unescape(re.search(r"<pre>(.*?)</pre>", shown.reply.text, re.DOTALL)[1]).split("\n")


@pytest.fixture
def user():
    return World().person()


async def test_a_short_loan_is_shown_by_month_twelve_rows_a_page(user):
    shown = await user.say("/schedule $10000 12 24m")
    assert table_of(shown)[1].split() == ["1", "370.73", "100.00", "9,629.27"]
    assert len(table_of(shown)) == 13
    shown = await user.press("Next")
    assert shown.how == "edit"
    assert table_of(shown)[-1].split()[::3] == ["24", "0.00"]


async def test_a_long_loan_is_shown_by_year_and_can_switch(user):
    assert_shows(await user.say("/schedule 500000 10 5y"), "418865.96")
    assert table_of(await user.press("By month"))[1].split()[2] == "4,166.67"


async def test_427500_has_360_rows_and_the_last_is_2012_53(user):
    await user.say("/schedule $427,500 3.875 360m by month")
    number, principal, interest, balance = table_of(await user.press("Last"))[-1].replace(",", "").split()
    assert (number, round(float(principal) + float(interest), 2), float(balance)) == ("360", 2012.53, 0)


async def test_the_31st_comes_back_after_february(user):
    rows = table_of(await user.say("/schedule 100000 12 3m from 31 Jan 2027"))
    assert [row[:6] for row in rows[1:]] == ["2027", "31 Jan", "28 Feb", "31 Mar"]


async def test_financial_years_run_from_april(user):
    await user.say("/schedule 120000 0 12m from Jan 2027")
    rows = table_of(await user.press("Financial"))
    assert [row.split()[:2] for row in rows[1:]] == [["26-27", "30,000"], ["27-28", "90,000"]]


@pytest.mark.parametrize(
    "loan", ["100 10 3m", "50L 8.5 20y", "5cr 9 30y from 31 Jan 2027", "10000000000000 1000 50y weekly"]
)
@pytest.mark.parametrize("command", ["/schedule {}", "/schedule {} by month", "/whatif {}"])
async def test_tables_fit_a_phone(user, command, loan):
    assert max(map(len, table_of(await user.say(command.format(loan))))) <= 34
