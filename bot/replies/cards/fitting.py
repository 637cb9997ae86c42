"""Making text fit its room: shrinking, wrapping and shortening, without ever cutting through a figure."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from bot.replies.cards.lettering import Style, width
from bot.replies.cards.theme import SMALLEST_TYPE

# A figure stays or goes whole, with its sign, symbol and scale. Words may be cut after any letter.
_UNBREAKABLE = re.compile(r"[^\w\s]{0,2}[0-9][0-9,.–]{0,26}(?:%|Cr|[LkMBT])?|.")


def shrinking(style: Style, smallest: int = SMALLEST_TYPE) -> Iterator[Style]:
    """The style and ever smaller ones. The steps are coarse, so that few sizes need caching."""
    size = style.size
    while size > smallest:
        yield style.sized(size)
        size -= 8 if size > 48 else 2
    yield style.sized(smallest)


def shrunk(text: str, style: Style, room: int, smallest: int = SMALLEST_TYPE) -> Style:
    """The largest size at which the text fits, or else the smallest."""
    return next((trial for trial in shrinking(style, smallest) if width(text, trial) <= room), style.sized(smallest))


def shortened(text: str, style: Style, room: int) -> str:
    """The text, or its start and an ellipsis. A figure at the very start is kept even if it does not fit."""
    if width(text, style) <= room:
        return text
    ends = [match.end() for match in _UNBREAKABLE.finditer(text)]
    fitting = bisect_right(ends, room, key=lambda end: width(text[:end] + "…", style))
    kept = text[: ends[max(fitting - 1, 0)]]
    return text if kept == text else kept.rstrip(" ·,") + "…"


def two_lines(text: str, style: Style, room: int) -> tuple[str, str]:
    """Broken between clauses if that lets everything fit, or else between words."""
    lines = _broken(text, " · ", style, room)
    if any(width(line, style) > room for line in lines):
        lines = _broken(text, " ", style, room)
    return shortened(lines[0], style, room), shortened(lines[1], style, room)


def _broken(text: str, separator: str, style: Style, room: int) -> tuple[str, str]:
    pieces = text.split(separator)
    count = bisect_right(range(1, len(pieces)), room, key=lambda n: width(separator.join(pieces[:n]), style)) or 1
    return separator.join(pieces[:count]), separator.join(pieces[count:])
