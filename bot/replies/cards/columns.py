"""Drawing `Columns`: stacked columns on one scale."""

from collections.abc import Sequence

from bot.replies.cards import axis
from bot.replies.cards.canvas import Block, Canvas
from bot.replies.cards.caption import Caption
from bot.replies.cards.lettering import width
from bot.replies.cards.parts import Columns, Segment
from bot.replies.cards.theme import LEFT, RIGHT, RULE, SPAN, TONES
from bot.replies.cards.typeface import printable

_WIDEST_COLUMN = 200
_LABEL_STEPS = (1, 2, 5, 10, 20, 25, 50)


def measure(columns: Columns) -> Block:
    caption = Caption(columns.title)
    frame = caption.height + axis.HEIGHT

    def draw(canvas: Canvas, top: int, height: int) -> None:
        floor = top + height - axis.HEIGHT
        caption.draw(canvas, top)
        canvas.fill((LEFT, floor, RIGHT, floor + 2), RULE)
        if columns.stacks:
            pitch = SPAN / len(columns.stacks)
            _draw_stacks(canvas, columns.stacks, pitch, floor, height - frame)
            labels = _spaced([printable(label) for label in columns.labels], pitch)
            axis.draw_labels(canvas, floor, [(LEFT + (index + 0.5) * pitch, label) for index, label in labels])

    return Block(frame + 80, frame + (320 if len(columns.stacks) > 3 else 200), draw)


def _draw_stacks(canvas: Canvas, stacks: Sequence[Sequence[Segment]], pitch: float, floor: int, height: int) -> None:
    tallest = max(sum(max(segment.size, 0) for segment in stack) for stack in stacks) or 1
    breadth = min(round(pitch - max(2, pitch * 0.18)), _WIDEST_COLUMN)
    for index, stack in enumerate(stacks):
        left = round(LEFT + (index + 0.5) * pitch - breadth / 2)
        top, level = floor, 0.0
        for segment in stack:
            if segment.size > 0:
                level += segment.size / tallest * height
                bottom, top = top, floor - max(round(level), 1)
                canvas.fill((left, top, left + breadth, bottom), TONES[segment.tone])
        if radius := min(breadth // 4, 10, floor - top):
            canvas.round_top(left, top, left + breadth, radius)


def _spaced(labels: Sequence[str], pitch: float) -> list[tuple[int, str]]:
    """As many labels as fit at even steps, with their columns. Numbers fall on round ones: 1, 5, 10 or 2030, 2035."""
    need = max((width(label, axis.LABEL) for label in labels), default=0) + axis.LABEL_GAP
    step = next((step for step in _LABEL_STEPS if step * pitch >= need), len(labels))
    if not all(label.isdecimal() for label in labels):
        return list(enumerate(labels))[::step]
    chosen = [(index, label) for index, label in enumerate(labels) if int(label) % step == 0]
    first_fits = bool(chosen) and chosen[0][0] * pitch >= need
    return [(0, labels[0]), *chosen] if first_fits else chosen or list(enumerate(labels))[::step]
