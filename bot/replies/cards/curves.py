"""Drawing `Curves`: balances over time, on one pair of axes."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from PIL import Image, ImageDraw

from bot.replies.cards import axis
from bot.replies.cards.canvas import Block, Canvas
from bot.replies.cards.caption import Caption
from bot.replies.cards.lettering import width
from bot.replies.cards.parts import Curve, Curves, Tone
from bot.replies.cards.theme import LEFT, MUTED, PAPER, RIGHT, RULE, SPAN, TONES, tint
from bot.replies.cards.typeface import printable

Point = tuple[float, float]

_HEADROOM = 18
_END_DOT_RADIUS = 9
_STROKE = 6
_GRID = tint(TONES[Tone.BEFORE], 0.45)  # darker than a rule, to show over the tinted areas
_OVERSAMPLING = 3
_TOLERANCE = 0.2  # pixels by which a drawn line may stray from its points


class _Plot(NamedTuple):
    left: int
    top: int
    right: int
    floor: int
    last_step: float
    highest: float

    def x(self, step: float) -> float:
        return self.left + (self.right - self.left) * step / self.last_step

    def y(self, value: float) -> float:
        return self.floor - (self.floor - self.top) * max(value, 0) / self.highest


def measure(chart: Curves) -> Block:
    caption = Caption(chart.title, [(curve.tone, curve.label) for curve in chart.curves])
    frame = caption.height + _HEADROOM + axis.HEIGHT + _END_DOT_RADIUS

    def draw(canvas: Canvas, top: int, height: int) -> None:
        caption.draw(canvas, top)
        plot_top = top + caption.height + _HEADROOM
        _draw_chart(canvas, chart, _plot(chart, plot_top, plot_top + height - frame))

    return Block(frame + 140, frame + 440, draw)


def _plot(chart: Curves, top: int, floor: int) -> _Plot:
    gutter = max((width(printable(label), axis.LABEL) + 16 for _, label in chart.y_ticks), default=0)
    steps = [len(curve.values) - 1 for curve in chart.curves] + [step for step, _ in chart.x_ticks]
    values = [max(curve.values, default=0) for curve in chart.curves] + [value for value, _ in chart.y_ticks]
    left = LEFT + min(gutter, SPAN // 2)
    return _Plot(left, top, RIGHT - _END_DOT_RADIUS, floor, max([1, *steps]), max([0, *values]) or 1)


def _draw_chart(canvas: Canvas, chart: Curves, plot: _Plot) -> None:
    # The largest area goes down first, so that the gap between two curves shows in the upper one's tint.
    curves = sorted((curve for curve in chart.curves if curve.values), key=lambda curve: -sum(curve.values))
    paths = [(curve.tone, _path(curve, plot)) for curve in curves]
    for tone, path in paths:
        canvas.pen.polygon([(plot.left, plot.floor), *path, (path[-1][0], plot.floor)], tint(TONES[tone], 0.13))
    _draw_grid(canvas, chart.y_ticks, plot)
    labels = [(plot.x(step), printable(label)) for step, label in sorted(chart.x_ticks)]
    axis.draw_labels(canvas, plot.floor + _END_DOT_RADIUS, labels)
    for tone, path in paths:
        _stroke(canvas, path, tone)
    for tone, path in paths:
        x, y = map(round, path[-1])
        canvas.dot(x, y, _END_DOT_RADIUS + 3, PAPER)
        canvas.dot(x, y, _END_DOT_RADIUS, TONES[tone])


def _draw_grid(canvas: Canvas, ticks: Sequence[tuple[float, str]], plot: _Plot) -> None:
    canvas.fill((plot.left, plot.floor - 1, RIGHT, plot.floor + 1), RULE)
    free_above = math.inf
    for value, label in sorted(ticks):
        y = round(plot.y(value))
        if y <= free_above:
            canvas.fill((plot.left, y - 1, RIGHT, y + 1), _GRID)
            canvas.text(plot.left - 16, y + 10, printable(label), axis.LABEL, MUTED, "right", plot.left - 16 - LEFT)
            free_above = y - axis.LABEL.size - 4


def _path(curve: Curve, plot: _Plot) -> list[Point]:
    """The curve in pixels, with no more than about one point a pixel."""
    last = len(curve.values) - 1
    stride = math.ceil(plot.last_step / (plot.right - plot.left))
    return _simplified([(plot.x(step), plot.y(curve.values[step])) for step in (*range(0, last, stride), last)])


def _simplified(points: Sequence[Point]) -> list[Point]:
    """Drops the points that a straight line passes anyway, since many short thick strokes look ragged.

    From the last point kept, each later one narrows the range of slopes that would pass close to them all.
    """
    kept = [points[0]]
    least, most = -math.inf, math.inf
    for previous, (x, y) in pairwise(points):
        if not least <= (y - kept[-1][1]) / (x - kept[-1][0]) <= most:
            kept.append(previous)
            least, most = -math.inf, math.inf
        run, rise = x - kept[-1][0], y - kept[-1][1]
        least, most = max(least, (rise - _TOLERANCE) / run), min(most, (rise + _TOLERANCE) / run)
    return [*kept, points[-1]]


def _stroke(canvas: Canvas, path: Sequence[Point], tone: Tone) -> None:
    """Pillow's lines are jagged, so each stretch is drawn large and then reduced. Short stretches waste few pixels."""
    for start, end in pairwise(path):
        left, top = int(start[0]) - _STROKE, int(min(start[1], end[1])) - _STROKE
        size = (int(end[0]) + _STROKE - left, int(max(start[1], end[1])) + _STROKE - top)
        mask = Image.new("L", (size[0] * _OVERSAMPLING, size[1] * _OVERSAMPLING))
        ends = [(round((x - left) * _OVERSAMPLING), round((y - top) * _OVERSAMPLING)) for x, y in (start, end)]
        pen = ImageDraw.Draw(mask)
        pen.line(ends, 255, _STROKE * _OVERSAMPLING - 1)
        pen.circle(ends[0], _STROKE * _OVERSAMPLING // 2 - 1, 255)
        canvas.stamp(left, top, mask.reduce(_OVERSAMPLING), TONES[tone])
