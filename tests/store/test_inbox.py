import asyncio
from contextlib import AsyncExitStack
from datetime import UTC, datetime, timedelta

import asyncpg
import pytest

from bot.store import Unavailable, open_store
from bot.store.inbox import MAX_QUESTIONS_WAITING, Admission, Arrival, Inbox
from bot.store.records import Address, Entry

HERE = Address(1, "note", "")


@pytest.fixture
async def store(database_url):
    async with open_store(database_url) as store:
        yield store


@pytest.fixture
def inbox(store):
    return Inbox(store)


@pytest.fixture
async def replicas(postgres_url):
    async with AsyncExitStack() as stack:
        yield [await stack.enter_async_context(open_store(postgres_url)) for _ in range(2)]


def add(inbox, *arrivals):
    return asyncio.gather(*map(inbox.add, arrivals))


async def claim(inbox, busy=(), limit=10):
    return {lane: [job.payload for job in jobs] for lane, jobs in (await inbox.claim(set(busy), limit)).items()}


async def test_lanes_come_whole_in_order_and_longest_waiting_first(inbox):
    await add(inbox, Arrival(3, "a"), Arrival(1, "b"), Arrival(2, "c"), Arrival(3, "d"))
    assert await claim(inbox, limit=2) == {3: ["a", "d"], 1: ["b"]}
    assert await claim(inbox, busy={1, 3}) == {2: ["c"]}


async def test_an_update_id_is_remembered_for_a_day_in_any_order(inbox):
    admissions = await add(inbox, *(Arrival(1, "", update_id=number) for number in (900, 900, 5)))
    assert admissions == [Admission.STORED, Admission.REPEATED, Admission.STORED]
    await inbox.forget_old_updates(datetime.now(UTC) + timedelta(hours=24))
    assert await inbox.add(Arrival(1, "", update_id=5)) is Admission.REPEATED
    await inbox.forget_old_updates(datetime.now(UTC) + timedelta(hours=26))
    assert await inbox.add(Arrival(1, "", update_id=5)) is Admission.STORED


async def test_a_full_lane_refuses_only_more_of_the_same(inbox):
    question = Arrival(1, "", wants_answer=True)
    assert set(await add(inbox, *[question] * MAX_QUESTIONS_WAITING)) == {Admission.STORED}
    others = Arrival(1, "chatter"), Arrival(1, "", wants_answer=True, essential=True), Arrival(2, "", wants_answer=True)
    assert await add(inbox, question, *others) == [Admission.REFUSED] + [Admission.STORED] * 3


async def test_a_job_commits_its_changes_only_once(store, inbox):
    await add(inbox, Arrival(1, "first"))
    [job] = (await inbox.claim(set(), 1))[1]
    assert await inbox.finish(job, {HERE: Entry("once")})
    await add(inbox, Arrival(1, "second"))
    assert not await inbox.finish(job, {HERE: Entry("twice")})
    assert (await store.fetch(HERE), await claim(inbox)) == (Entry("once"), {1: ["second"]})


async def test_moving_a_chat_is_idempotent_and_voids_its_job_in_hand(store, inbox):
    records = store.records()
    records.changes |= {
        HERE: Entry("moves"),
        Address(1, "note", "k"): Entry("old"),
        Address(2, "note", "k"): Entry("new"),
    }
    await store.commit(records)
    await add(inbox, Arrival(1, "a"), Arrival(2, "b"))
    [job] = (await inbox.claim(set(), 1))[1]
    for _ in range(2):
        await inbox.move(1, 2)
    assert not await inbox.finish(job, {HERE: Entry("too late")})
    assert await store.fetch_kind(1, "note") == {}
    assert {at.key: entry.body for at, entry in (await store.fetch_kind(2, "note")).items()} == {
        "": "moves",
        "k": "new",
    }
    assert await claim(inbox) == {2: ["a", "b"]}


async def test_a_lane_has_one_replica_until_it_lets_go_or_dies(replicas):
    first, second = map(Inbox, replicas)
    await add(first, Arrival(1, "a"), Arrival(2, "b"), Arrival(3, "c"))
    assert await claim(first, limit=2) == {1: ["a"], 2: ["b"]}
    assert await claim(second) == {3: ["c"]}
    assert await second.census() == (3, 2)
    await first.claim({1}, 0)
    assert await claim(second, busy={3}) == {2: ["b"]}
    await replicas[0].database.close()
    async with asyncio.timeout(10):
        while not (inherited := await claim(second, busy={2, 3})):
            await asyncio.sleep(0.01)
    assert inherited == {1: ["a"]}


async def test_replicas_queue_a_due_record_once_between_them(replicas):
    now, records = datetime.now(UTC), replicas[0].records()
    records.changes |= {Address(scope, "reminder", ""): Entry("", due_at=now) for scope in range(200)}
    await replicas[0].commit(records)
    taken = await asyncio.gather(*(Inbox(r).add_due(now, 150, lambda at: Arrival(at.scope, "")) for r in replicas))
    assert sorted(arrival.lane for arrivals in taken for arrival in arrivals) == list(range(200))


async def test_a_lost_connection_loses_the_locks_and_the_commit_waits_for_a_new_one(postgres_url):
    async with open_store(postgres_url) as store:
        inbox = Inbox(store)
        await add(inbox, Arrival(1, "a"))
        [job] = (await inbox.claim(set(), 1))[1]
        admin = await asyncpg.connect(postgres_url)
        others = "pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
        await admin.execute(f"SELECT pg_terminate_backend(pid, 5000) FROM {others}")
        with pytest.raises(Unavailable):
            await inbox.add(Arrival(1, "b"))
        assert not inbox.holds(1)
        await inbox.census()
        await admin.execute(f"SELECT pg_terminate_backend(pid, 5000) FROM {others}")
        await admin.close()
        assert await inbox.finish(job, {HERE: Entry("kept")})
        assert await store.fetch(HERE) == Entry("kept")
