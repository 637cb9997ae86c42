"""The real program, killed, stopped and run as replicas."""

import asyncio
import json
import signal
from collections import Counter
from contextlib import AsyncExitStack, suppress

import aiohttp
import pytest

from bot.store import open_store
from bot.store.inbox import Inbox
from tests.telegram.api_rules import Refused
from tests.telegram.fake_api import TOKEN, until
from tests.telegram.harness import free_port
from tests.telegram.process import launched

GROUP, SAVER, HESITANT = -100, 1, 2
SECRET = "hush"


def times_answered(api):
    """By the id of the question, which a group's answers quote."""
    quotes = (post.parameters.get("reply_parameters") for post in api.posts())
    return Counter(quote["message_id"] for quote in quotes if quote)


async def drained(database_url):
    async with open_store(database_url) as store:

        async def is_empty():
            return (await Inbox(store).census())[0] == 0

        await until(is_empty, 60)


async def test_three_kills_lose_nothing_and_double_nothing(api, tmp_path, sqlite_url):
    askers = range(1000, 1300)
    api.say("/emi 500000 10", by=HESITANT)
    api.say("/emi 50L 8.5 20y", by=SAVER)
    for person in askers:
        api.say(f"/schedule {person}000 10 5y", by=person)
        if person % 75 == 0:
            api.say(f"/offer 50L 8.{person // 75} 20y", by=person, to=GROUP)
        if person == 1070:
            api.say("/save Home", by=SAVER)

    def answers():
        return Counter(post.parameters["chat_id"] for post in api.posts() if post.parameters["chat_id"] in askers)

    async def kill_in_mid_answer(call):
        if call.method.startswith("send") and len(answers()) >= milestone:
            with suppress(ProcessLookupError):
                bot.kill()

    for milestone in (40, 110, 180):  # noqa: B007 (read by the hook)
        repeats = answers().total() - len(answers())
        async with launched(api, tmp_path) as bot:
            api.before_call = kill_in_mid_answer
            assert await asyncio.wait_for(bot.wait(), 60) == -signal.SIGKILL
        api.before_call = None
        assert answers().total() - len(answers()) - repeats <= 32

    async with launched(api, tmp_path):
        await until(lambda: not api.unconfirmed, 60)
        await drained(sqlite_url)
        assert set(answers()) == set(askers)
        assert answers().total() - len(askers) <= 3 * 32
        assert "10,623.52" in (await api.ask("5 years", by=HESITANT)).text
        assert (await api.ask("/loans", by=SAVER)).text.count("Home") == 1
        board = (await api.ask("/board", to=GROUP)).text
        assert [board.count(f"Person{person}") for person in askers if person % 75 == 0] == [1] * 4


async def test_sigterm_finishes_what_is_in_flight_and_repeats_nothing(api, tmp_path, sqlite_url):
    async def slowly(call):
        if call.method == "sendMessage":
            await asyncio.sleep(0.3)

    for person in range(1, 101):
        api.say("/schedule 500000 10 5y", by=person)
    api.before_call = slowly
    async with launched(api, tmp_path) as bot:
        await until(lambda: api.tries("sendMessage"))
        bot.terminate()
        assert await bot.wait() == 0
    assert 0 < len(api.posts()) == len(api.tries("sendMessage")) < 100
    api.before_call = None
    async with launched(api, tmp_path):
        await api.wait_for_posts(None, 100)
        await drained(sqlite_url)
    assert sorted(post.parameters["chat_id"] for post in api.posts()) == list(range(1, 101))


async def test_a_revoked_token_ends_the_process_and_the_log_holds_no_secret(api, tmp_path):
    async with launched(api, tmp_path) as bot:
        api.refuse("sendMessage", Refused(400, "Bad Request: can't parse 7654321"))
        assert "Sorry" in (await api.ask("/schedule 7654321 10 5y")).text
        api.token = "another"
        assert await asyncio.wait_for(bot.wait(), 20) == 1
    *lines, last = (log := (tmp_path / "log").read_text()).splitlines()
    assert "revoked" in last
    assert any("errors" in json.loads(line) for line in lines)
    assert TOKEN not in log
    assert "7654321" not in log


@pytest.fixture
async def deliver():
    """Posts an update as Telegram would through a proxy: to one replica after another, until one takes it."""
    async with aiohttp.ClientSession(headers={"X-Telegram-Bot-Api-Secret-Token": SECRET}) as session:

        async def deliver(update, ports):
            turn = update["update_id"] // 2
            while True:
                with suppress(aiohttp.ClientError):
                    async with session.post(f"http://127.0.0.1:{ports[turn % 2]}/hook", json=update) as response:
                        if response.status == 200:
                            return
                turn += 1
                await asyncio.sleep(0.01)

        yield deliver


async def test_two_replicas_keep_each_chat_in_order_when_one_is_killed(postgres_url, api, tmp_path, deliver):
    ports, groups = (free_port(), free_port()), range(-200, -100)
    webhook = {"webhook_url": "https://bot.example.org/hook", "webhook_secret": SECRET}
    asked = {group: [api.message(f"/schedule {n}00000 10 5y", to=group) for n in (1, 2, 3)] for group in groups}

    async def converse(group):
        for message in asked[group]:
            await deliver(api.update(message=message), ports)

    async def slowly(call):
        await asyncio.sleep(0.05)

    async with AsyncExitStack() as stack:
        starts = (launched(api, tmp_path, postgres_url, listen=f"127.0.0.1:{port}", **webhook) for port in ports)
        victim, survivor = await asyncio.gather(*map(stack.enter_async_context, starts))
        await until(lambda: len(api.calls("setWebhook")) == 2)
        api.before_call = slowly
        load = asyncio.gather(*map(converse, groups))
        await api.wait_for_posts(None, 100)
        victim.kill()
        await asyncio.wait_for(load, 60)
        await drained(postgres_url)
        assert survivor.returncode is None

    assert times_answered(api).total() <= 300 + 32
    for group in groups:
        order = [post.parameters["reply_parameters"]["message_id"] for post in api.posts(group)]
        assert list(dict.fromkeys(order)) == [message["message_id"] for message in asked[group]]
