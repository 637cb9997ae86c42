import pytest

from bot.settings import Settings
from bot.telegram.doctor import examine
from tests.telegram.fake_api import TOKEN
from tests.telegram.harness import free_port

HOOK = "https://bot.example.org/telegram"


@pytest.fixture
def complaints(api, sqlite_url):
    async def complaints(**settings):
        settings = Settings(
            _env_file=None, **{"token": TOKEN, "api_url": api.url, "database_url": sqlite_url} | settings
        )
        return "\n".join([str(finding) async for finding in examine(settings) if finding.verdict != "ok"])

    return complaints


async def test_a_sound_installation_is_only_looked_at(api, complaints):
    assert await complaints() == ""
    assert [call.method for call in api.attempts] == ["getMe", "getWebhookInfo"]


async def test_the_token_and_the_server(complaints):
    assert (await complaints(token=None)).startswith("FAIL Token: EMIBOT_TOKEN is not set")
    assert (await complaints(token="1:wrong")).startswith("FAIL Token: Telegram rejected")
    unreachable = await complaints(api_url=f"http://127.0.0.1:{free_port()}")
    assert unreachable.startswith("FAIL Telegram")
    assert TOKEN not in unreachable


async def test_the_database(complaints, tmp_path):
    (tmp_path / "notes.txt").write_text("not a database " * 100)
    assert "file is not a database" in await complaints(database_url=f"sqlite:///{tmp_path}/notes.txt")
    refused = await complaints(database_url=f"postgresql://me:swordfish@127.0.0.1:{free_port()}/loans")
    assert refused.startswith("FAIL Database: postgresql://me:***@127.0.0.1")


async def test_the_webhook(api, complaints):
    wanted = {"webhook_url": HOOK, "webhook_secret": "hush"}
    assert "`emibot run` sets it" in await complaints(**wanted)
    api.webhook["url"] = HOOK
    assert await complaints(**wanted) == ""
    assert "--delete-webhook" in await complaints()
    api.webhook |= {"pending_update_count": 4, "last_error_message": "Connection refused"}
    assert "cannot deliver (Connection refused)" in await complaints(**wanted)


async def test_botfathers_switches(api, complaints):
    api.me |= {"supports_inline_queries": False, "can_read_all_group_messages": True}
    inline, privacy = (await complaints()).splitlines()
    assert (inline[:16], "/setinline" in inline, "/setprivacy" in privacy) == ("note Inline mode", True, True)
