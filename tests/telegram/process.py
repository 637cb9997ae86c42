"""The real `emibot run` as a child process, talking to the fake Bot API."""

import asyncio
import os
import sys
from contextlib import asynccontextmanager
from pathlib import Path

from tests.telegram.fake_api import TOKEN, until

EMIBOT = str(Path(sys.executable).with_name("emibot"))


def environment(api, database_url, **settings):
    """The overall pace is lifted unless a setting says otherwise."""
    settings = {"token": TOKEN, "api_url": api.url, "database_url": database_url, "sends_per_second": 1e6} | settings
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("EMIBOT_")}
    return inherited | {f"EMIBOT_{name.upper()}": str(value) for name, value in settings.items()}


@asynccontextmanager
async def launched(api, folder, database_url=None, command=(EMIBOT, "run"), **settings):
    """Yields the process once it takes updates, and kills it at the end. Its output goes to `folder / "log"`."""
    env = environment(api, database_url or f"sqlite:///{folder}/bot.db", **settings)
    earlier = len(api.attempts)

    def is_ready():
        assert process.returncode is None, (folder / "log").read_text()
        methods = [call.method for call in api.attempts[earlier:]]
        return "getMe" in methods and {"getUpdates", "setWebhook"} & set(methods[methods.index("getMe") :])

    with (folder / "log").open("ab") as log:
        process = await asyncio.create_subprocess_exec(*command, env=env, cwd=folder, stdout=log, stderr=log)
    try:
        await until(is_ready, 60)
        yield process
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()
