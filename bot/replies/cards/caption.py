"""The line above a chart: its title and, where there is one, its legend."""

from collections.abc import Sequence

from bot.replies.cards.canvas import Canvas
from bot.replies.cards.fitting import shortened
from bot.replies.cards.lettering import SEMIBOLD, Style, width
from bot.replies.cards.parts import Tone
from bot.replies.cards.theme import LEFT, MUTED, RIGHT, SPAN, TONES
from bot.replies.cards.typeface import printable

_TITLE = Style(30, SEMIBOLD)
_KEY = Style(28)
_DOT_ROOM = 28
_KEY_GAP = 28
_LINE_HEIGHT = 44


class Caption:
    def __init__(self, title: str, legend: Sequence[tuple[Tone, str]] = ()) -> None:
        self._title = shortened(printable(title), _TITLE, SPAN)
        labels = [(tone, shortened(printable(label), _KEY, SPAN - _DOT_ROOM)) for tone, label in legend]
        length = sum(_key_width(label) for _, label in labels) - _KEY_GAP
        if width(self._title, _TITLE) + 2 * _KEY_GAP + length <= SPAN:
            x, line = RIGHT - length, 0
        else:
            x, line = LEFT, 1 if self._title else 0
        self._keys: list[tuple[int, int, Tone, str]] = []
        for tone, label in labels:
            if x + _key_width(label) - _KEY_GAP > RIGHT:
                x, line = LEFT, line + 1
            self._keys.append((x, line, tone, label))
            x += _key_width(label)
        self.height = (line + 1) * _LINE_HEIGHT if self._title or labels else 0

    def draw(self, canvas: Canvas, top: int) -> None:
        first = top + _TITLE.cap_height
        canvas.text(LEFT, first, self._title, _TITLE, room=SPAN)
        for x, line, tone, label in self._keys:
            baseline = first + line * _LINE_HEIGHT
            canvas.dot(x + 9, baseline - 10, 9, TONES[tone])
            canvas.text(x + _DOT_ROOM, baseline, label, _KEY, MUTED, room=SPAN - _DOT_ROOM)


def _key_width(label: str) -> int:
    return _DOT_ROOM + width(label, _KEY) + _KEY_GAP
