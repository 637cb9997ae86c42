from contextlib import AsyncExitStack

import pytest

from tests.telegram.fake_api import FakeApi
from tests.telegram.harness import Scripted, echo, make_service, running


@pytest.fixture
async def api():
    async with FakeApi().serving() as fake:
        yield fake


@pytest.fixture
async def start(api, sqlite_url):
    """Starts the service, which runs until the test ends, and returns its responder."""
    async with AsyncExitStack() as stack:

        async def start(script=echo, limits=None, database_url=sqlite_url, **settings):
            responder = Scripted(script)
            service = make_service(api, database_url, lambda _: responder, limits, **settings)
            responder.task = await stack.enter_async_context(running(service))
            return responder

        yield start
