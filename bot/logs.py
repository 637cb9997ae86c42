"""Logs as JSON lines that hold no secret and nothing that anyone typed.

Our own messages are fixed sentences with facts in `extra`. Anything else may quote a person, so an
exception is logged as its type and frames, and a library's message without its arguments.
"""

import json
import logging
import sys
import traceback
from collections.abc import Sequence
from datetime import UTC, datetime

_STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime"}


class JsonFormatter(logging.Formatter):
    def __init__(self, secrets: Sequence[str]) -> None:
        super().__init__()
        self._secrets = secrets

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": self._redact(str(record.msg).partition("\n")[0]),
        }
        if record.name.startswith("bot."):
            facts = {name: value for name, value in vars(record).items() if name not in _STANDARD_FIELDS}
            line |= {name: self._redact(value) if isinstance(value, str) else value for name, value in facts.items()}
        if record.exc_info and record.exc_info[1]:
            line["errors"] = _outline(record.exc_info[1])
        return json.dumps(line, default=lambda value: type(value).__name__)

    def _redact(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "[secret]")
        return text


def _outline(error: BaseException) -> list[dict[str, object]]:
    """An exception, then those that caused it or that it groups."""
    found: list[dict[str, object]] = []
    errors = [error]
    for each in errors:
        frames = traceback.walk_tb(each.__traceback__)
        places = [f"{frame.f_globals.get('__name__')}:{line} {frame.f_code.co_name}" for frame, line in frames]
        found.append({"type": type(each).__name__, "frames": places})
        related = each.exceptions if isinstance(each, BaseExceptionGroup) else [each.__cause__ or each.__context__]
        errors.extend(other for other in related if other is not None and other not in errors)
    return found


def configure_logging(secrets: Sequence[str]) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter(secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    logging.captureWarnings(True)
