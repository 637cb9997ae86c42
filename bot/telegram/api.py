"""python-telegram-bot's Bot on aiohttp, and which of its errors are worth another try."""

import asyncio
import json
import logging
import os
import random
import warnings
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from datetime import timedelta
from http import HTTPStatus
from typing import Any, TypeVar
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from telegram import Bot
from telegram.error import BadRequest, NetworkError, RetryAfter, TelegramError, TimedOut
from telegram.request import BaseRequest, RequestData

from bot.settings import NO_TOKEN, CannotRun, Settings
from bot.telegram.limits import Limits
from bot.telegram.metrics import TELEGRAM_ERRORS

T = TypeVar("T")

REJECTED_TOKEN = (
    "Telegram rejected EMIBOT_TOKEN: it is mistyped or has been revoked. "
    "Send /token to https://t.me/BotFather for the current one."
)
_CONNECT_SECONDS = 10
_STATUSES_WITH_OWN_ERROR = (401, 403, 404, 408, 409, 429)

log = logging.getLogger(__name__)


class AiohttpRequest(BaseRequest):
    """Several times cheaper a call than the default httpx client, whose pool also slows as it fills.

    It raises TimedOut only when the request may have arrived, and its errors never quote the URL,
    which holds the token.
    """

    def __init__(self, session: aiohttp.ClientSession, timeout_seconds: float) -> None:
        self._session = session
        self._timeout_seconds = timeout_seconds

    @property
    def read_timeout(self) -> float:
        return self._timeout_seconds

    async def initialize(self) -> None:
        """`connect` opens the session."""

    async def shutdown(self) -> None:
        """`connect` closes the session."""

    async def do_request(
        self,
        url: str,
        method: str,
        request_data: RequestData | None = None,
        read_timeout: Any = None,
        write_timeout: Any = None,
        connect_timeout: Any = None,
        pool_timeout: Any = None,
    ) -> tuple[int, bytes]:
        seconds = read_timeout if isinstance(read_timeout, int | float) else self._timeout_seconds
        timeout = aiohttp.ClientTimeout(total=seconds + _CONNECT_SECONDS, connect=_CONNECT_SECONDS, sock_read=seconds)
        body = _body(request_data) if request_data else None
        try:
            async with self._session.request(method, url, data=body, timeout=timeout, allow_redirects=False) as answer:
                return _status(answer.status), await answer.read()
        except aiohttp.ConnectionTimeoutError:
            raise NetworkError("no connection in time") from None
        except TimeoutError:
            raise TimedOut from None
        except (aiohttp.ClientError, OSError) as error:
            raise NetworkError(f"connection failed ({type(error).__name__})") from None


def _body(data: RequestData) -> aiohttp.BytesPayload | aiohttp.FormData:
    if not data.contains_files:
        return aiohttp.BytesPayload(json.dumps(data.parameters).encode(), content_type="application/json")
    form = aiohttp.FormData(data.json_parameters, quote_fields=False)
    for name, (filename, content, content_type) in data.multipart_data.items():
        form.add_field(name, content, filename=filename, content_type=content_type)
    return form


def _status(status: int) -> int:
    """The library takes a refusal that it does not know, such as 413, for a network fault worth retrying."""
    return HTTPStatus.BAD_REQUEST if 400 < status < 500 and status not in _STATUSES_WITH_OWN_ERROR else status


@asynccontextmanager
async def connect(settings: Settings, limits: Limits) -> AsyncIterator[Bot]:
    if not settings.token:
        raise CannotRun(NO_TOKEN)
    os.environ.setdefault("PTB_TIMEDELTA", "1")  # the library's switch for durations without a deprecation warning
    warnings.filterwarnings("ignore", "Please use 'Bot.")  # each use of `do_api_request` says why it is there
    root = settings.api_url.rstrip("/")
    connector = aiohttp.TCPConnector(limit=0)  # the dispatcher bounds the calls in flight
    async with aiohttp.ClientSession(
        connector=connector, proxy=_proxy(root), cookie_jar=aiohttp.DummyCookieJar()
    ) as session:
        request = AiohttpRequest(session, limits.request_timeout_seconds)
        token = settings.token.get_secret_value()
        yield Bot(token, f"{root}/bot", f"{root}/file/bot", request=request, get_updates_request=request)


def _proxy(url: str) -> str | None:
    """HTTPS_PROXY and its kin, read once: aiohttp's own `trust_env` reads them again on every call."""
    address = urlsplit(url)
    return None if proxy_bypass(address.netloc) else getproxies().get(address.scheme)


def is_passing(error: TelegramError) -> bool:
    """A 429, a 5xx, a failed connection or a time-out. The library files 400 under network errors too."""
    return isinstance(error, RetryAfter | NetworkError) and not isinstance(error, BadRequest)


def count_error(error: TelegramError) -> None:
    TELEGRAM_ERRORS.labels(type(error).__name__).inc()


class Backoff:
    """The pauses between the tries of one call."""

    def __init__(self, limits: Limits) -> None:
        self._next = limits.first_pause_seconds
        self._longest = limits.longest_pause_seconds
        self.total_seconds = 0.0

    def after(self, error: Exception) -> float:
        if isinstance(error, RetryAfter):
            wait = error.retry_after
            return wait.total_seconds() if isinstance(wait, timedelta) else wait
        pause, self._next = self._next * random.uniform(1, 1.25), min(2 * self._next, self._longest)
        self.total_seconds += pause
        return pause


async def persist(call: Callable[[], Awaitable[T]], limits: Limits) -> T:
    """Try a call that is safe to repeat until Telegram accepts or refuses it."""
    backoff = Backoff(limits)
    while True:
        try:
            return await call()
        except TelegramError as error:
            count_error(error)
            if not is_passing(error):
                raise
            log.warning("Telegram is out of reach; trying again", extra={"cause": error.message[:100]})
            await asyncio.sleep(backoff.after(error))
