"""Drawing a `Split`: a bar above tiles of figures, or above a list if the figures are too long for tiles."""

from collections.abc import Sequence

from bot.replies.cards.canvas import Block, Canvas
from bot.replies.cards.fitting import shortened, shrinking, shrunk
from bot.replies.cards.lettering import BOLD, Style, width
from bot.replies.cards.parts import Figure, Split
from bot.replies.cards.theme import LEFT, MUTED, PANEL, RIGHT, SPAN, TONES
from bot.replies.cards.typeface import printable

_LABEL = Style(28)
_VALUE = Style(40, BOLD, tabular=True)
_LISTED_VALUE = _VALUE.sized(32)
_BAR_HEIGHT = 22
_GAP = 14
_PADDING = 20
_RADIUS = 18
_TILE_HEIGHT = 116
_LINE_HEIGHT = 44
_DOT_ROOM = 28


def measure(split: Split) -> Block:
    figures = [Figure(printable(figure.label), printable(figure.value), figure.tone) for figure in split.figures]
    tiles = _tiles(figures)
    bar_room = _BAR_HEIGHT + _GAP + 2 if any(segment.size > 0 for segment in split.segments) else 0
    height = bar_room + (_TILE_HEIGHT if tiles else len(figures) * _LINE_HEIGHT + _PADDING)

    def draw(canvas: Canvas, top: int, _height: int) -> None:
        canvas.bar((LEFT, top, RIGHT, top + _BAR_HEIGHT), split.segments)
        if tiles:
            _draw_tiles(canvas, top + bar_room, figures, *tiles)
        else:
            _draw_list(canvas, top + bar_room, figures)

    return Block(height, height, draw)


def _tiles(figures: Sequence[Figure]) -> tuple[Style, list[int]] | None:
    """The largest type at which the figures fit side by side, and the tiles' widths: equal ones where possible."""
    room = SPAN - _GAP * (len(figures) - 1)
    for style in shrinking(_VALUE):
        needs = [max(_label_width(figure), width(figure.value, style)) + 2 * _PADDING for figure in figures]
        if all(need * len(needs) <= room for need in needs):
            return style, [room // len(needs) for _ in needs]
        if sum(needs) <= room:
            return style, [need + (room - sum(needs)) // len(needs) for need in needs]
    return None


def _draw_tiles(canvas: Canvas, top: int, figures: Sequence[Figure], style: Style, widths: Sequence[int]) -> None:
    left = LEFT
    for figure, tile_width in zip(figures, widths, strict=True):
        canvas.panel((left, top, left + tile_width, top + _TILE_HEIGHT), _RADIUS, PANEL)
        _draw_label(canvas, left + _PADDING, top + 42, figure, tile_width - 2 * _PADDING)
        canvas.text(left + _PADDING, top + 78 + style.cap_height // 2, figure.value, style)
        left += tile_width + _GAP


def _draw_list(canvas: Canvas, top: int, figures: Sequence[Figure]) -> None:
    canvas.panel((LEFT, top, RIGHT, top + len(figures) * _LINE_HEIGHT + _PADDING), _RADIUS, PANEL)
    inner = SPAN - 2 * _PADDING
    value_room = inner * 3 // 4
    for index, figure in enumerate(figures):
        baseline = top + 43 + index * _LINE_HEIGHT
        style = shrunk(figure.value, _LISTED_VALUE, value_room)
        canvas.text(RIGHT - _PADDING, baseline, figure.value, style, align="right", room=value_room)
        taken = min(width(figure.value, style), value_room)
        _draw_label(canvas, LEFT + _PADDING, baseline, figure, inner - taken - _PADDING)


def _label_width(figure: Figure) -> int:
    return width(figure.label, _LABEL) + (_DOT_ROOM if figure.tone else 0)


def _draw_label(canvas: Canvas, x: int, baseline: int, figure: Figure, room: int) -> None:
    if figure.tone:
        canvas.dot(x + 9, baseline - 10, 9, TONES[figure.tone])
        x, room = x + _DOT_ROOM, room - _DOT_ROOM
    canvas.text(x, baseline, shortened(figure.label, _LABEL, room), _LABEL, MUTED, room=room)
