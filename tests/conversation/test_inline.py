import pytest

from tests.figures import shows


@pytest.mark.parametrize(
    ("query", "figure"),
    [
        ("5L 10 5y", "10623.52"),
        ("emi 50000 10 5y", "1062.35"),
        ("rate 20000 500 48m", "9.24%"),
        ("/prepay 50L 8 20y 6L after 60m", "199m"),
        ("half a million rupees at ten percent over five years", "10623.52"),
    ],
)
async def test_a_query_is_answered_in_text_with_a_link_to_the_same_question(world, user, query, figure):
    suggestion = await user.inline(query)
    assert shows(suggestion.reply.plain_text, figure)
    assert suggestion.reply.card is None
    ((link,),) = suggestion.reply.buttons
    assert len(link.url.partition("start=")[2]) <= 64
    assert shows((await world.person(2).follow(link)).text, figure)


@pytest.mark.parametrize(
    ("query", "hint"),
    [("", "Type a loan"), ("5L 10", "How long"), ("5L 10 5", "Which tenure"), ("emi;a=x", "Type a loan")],
)
async def test_an_unfinished_query_gets_a_hint(user, query, hint):
    assert (await user.inline(query)).title.startswith(hint)


async def test_a_result_follows_the_persons_settings_and_so_is_personal(user):
    await user.say("/settings currency USD")
    suggestion = await user.inline("500000 10 5y")
    assert (suggestion.title, suggestion.personal) == ("$10,623.52 a month", True)


async def test_share_repeats_the_answer_for_anyone(world, user):
    shown = await user.say("/compare 6L 4y Alpha 9.1 fee 1.25% vs Beta 9.6")
    query = next(button.share for button in shown.buttons if button.share)
    assert (await world.person(2).inline(query)).reply.text == shown.reply.text


async def test_a_guest_mention_reads_the_message_that_it_replies_to(user):
    assert shows((await user.inline("", quoted="Loan of Rs 5,00,000 at 10% for 60 months")).title, "10623.52")


@pytest.mark.parametrize("payload", ["IWZvcmdldCAx", "dC9zZXR0aW5ncyBjdXJyZW5jeSBVU0Q", "_none", "%%%"])
async def test_a_link_can_only_open_a_question(user, payload):
    """The first two are "!forget 1" and "t/settings currency USD"."""
    assert "What is the loan for?" in (await user.say(f"/start {payload}")).text
