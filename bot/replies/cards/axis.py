"""The labels along the foot of a chart."""

from collections.abc import Iterable

from bot.replies.cards.canvas import Canvas
from bot.replies.cards.lettering import Style, width
from bot.replies.cards.theme import LEFT, MUTED, RIGHT

LABEL = Style(28)
LABEL_GAP = 20
HEIGHT = 38


def draw_labels(canvas: Canvas, top: int, labels: Iterable[tuple[float, str]]) -> None:
    """Centres each label on its x, from left to right, within the margins. One that would collide is left out."""
    free_from = LEFT
    for centre, label in labels:
        length = width(label, LABEL)
        left = max(LEFT, min(round(centre - length / 2), RIGHT - length))
        if left >= free_from:
            canvas.text(left, top + HEIGHT - 4, label, LABEL, MUTED, room=RIGHT - left)
            free_from = left + length + LABEL_GAP // 2
