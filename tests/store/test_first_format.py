"""A database written by the first release opens, whole, through the migrations. Never regenerate the file.

Its expiry dates were moved far off, so that every kind of record stays readable.
"""

import shutil
from pathlib import Path

import pytest

from bot.store import open_store
from tests.figures import assert_shows
from tests.people import World


@pytest.fixture
async def world(tmp_path):
    shutil.copy(Path(__file__).with_name("format_1.sqlite"), tmp_path / "old.db")
    world = World()
    async with open_store(f"sqlite:///{tmp_path / 'old.db'}") as store:
        for person in (1, 2):
            world.shelf.entries |= await store.records().owned_by(person)
    return world


async def test_it_holds_every_kind_of_record(world):
    kinds = {"loan", "preferences", "memory", "answered", "button", "board", "offer"}
    assert {address.kind for address in world.shelf.entries} == kinds


async def test_saved_loans_keep_their_terms_records_and_reminders(world):
    assert_shows(await world.person(1).say("/loans"), "43391.16", "4592181.23", "519.70")
    (reminder,) = await world.wait(days=15)
    assert "due on 5 Jan 2027" in reminder.text


async def test_settings_and_a_half_finished_dialogue_carry_on(world):
    assert_shows(await world.person(1).say("5y"), "10623.52")
    assert "Europe/London" in (await world.person(1).say("/settings")).text


async def test_stored_buttons_work(world):
    keys = [address.key for address in world.shelf.entries if address.kind == "button"]
    for key in keys:
        assert "₹" in (await world.person(1).send_data(f"s{key}")).text


async def test_a_board_keeps_its_offers(world):
    assert_shows(await world.person(2, chat_id=-100).say("/board"), "42917.65", "43075.22")
