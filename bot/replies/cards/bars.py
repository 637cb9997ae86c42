"""Drawing `Bars`: each on three lines when there is room, and on two when there are many."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from PIL import Image, ImageDraw

from bot.replies.cards.canvas import Block, Canvas
from bot.replies.cards.caption import Caption
from bot.replies.cards.fitting import shortened, shrunk
from bot.replies.cards.lettering import BOLD, SEMIBOLD, Style, width
from bot.replies.cards.parts import Bar, Bars, Tone
from bot.replies.cards.theme import LEFT, MUTED, PANEL, PAPER, RIGHT, SPAN, TONES, Colour, tint
from bot.replies.cards.typeface import printable

_NAME = Style(34, SEMIBOLD)
_VALUE = Style(36, BOLD, tabular=True)
_COMPACT_NAME = _NAME.sized(30)
_COMPACT_VALUE = _VALUE.sized(30)
_DETAIL = Style(28)
_PADDING = 22
_START, _END, _INNER = LEFT + _PADDING, RIGHT - _PADDING, SPAN - 2 * _PADDING
_GAP = 24
_BADGE_RADIUS = 15
_BADGE_ROOM = 40
_WIDEST_COMPACT_NAME = 320
_LEAST_PITCH, _LEAST_ROOMY_PITCH, _BEST_PITCH = 76, 144, 172
_BEST_GROUND = tint(TONES[Tone.BETTER], 0.12)


def measure(chart: Bars) -> Block:
    caption = Caption(chart.title, chart.legend)
    bars = [_printable(bar) for bar in chart.bars]

    def draw(canvas: Canvas, top: int, height: int) -> None:
        caption.draw(canvas, top)
        if bars:
            pitch = (height - caption.height) // len(bars)
            draw_bars = _draw_roomy if pitch >= _LEAST_ROOMY_PITCH else _draw_compact
            draw_bars(canvas, top + caption.height, pitch, bars)

    best_pitch = _BEST_PITCH if len(bars) <= 6 else 104
    return Block(caption.height + _LEAST_PITCH * len(bars), caption.height + best_pitch * len(bars), draw)


def _printable(bar: Bar) -> Bar:
    label = printable(bar.label, bar.fallback)
    return replace(bar, label=label, detail=printable(bar.detail), value=printable(bar.value))


def _draw_roomy(canvas: Canvas, top: int, pitch: int, bars: Sequence[Bar]) -> None:
    value_room = _INNER * 2 // 3
    style = min(shrunk(bar.value, _VALUE, value_room) for bar in bars)
    for index, (bar, share) in enumerate(zip(bars, _shares(bars), strict=True)):
        row_top, height = top + index * pitch, pitch - 12
        middle = row_top + height // 2 + 2
        ground = _BEST_GROUND if bar.best else PANEL
        canvas.panel((LEFT, row_top, RIGHT, row_top + height), 18, ground)
        _draw_name(canvas, middle - 27, bar, _NAME, _INNER - min(width(bar.value, style), value_room) - _GAP)
        canvas.text(_END, middle - 27, bar.value, style, align="right", room=value_room)
        canvas.bar((_START, middle - 11, _START + round(_INNER * share), middle + 13), bar.segments, ground)
        _draw_detail(canvas, middle + 48, bar)


def _draw_compact(canvas: Canvas, top: int, pitch: int, bars: Sequence[Bar]) -> None:
    names = min(max(width(bar.label, _COMPACT_NAME) + bar.best * _BADGE_ROOM for bar in bars), _WIDEST_COMPACT_NAME)
    values = min(max(width(bar.value, _COMPACT_VALUE) for bar in bars), _INNER // 2)
    left, length = _START + names + _GAP, _INNER - names - values - 2 * _GAP
    for index, (bar, share) in enumerate(zip(bars, _shares(bars), strict=True)):
        row_top = top + index * pitch
        baseline = row_top + pitch // 2 - 7
        ground = _striped_ground(bar, index)
        canvas.panel((LEFT, row_top, RIGHT, row_top + pitch), 14, ground)
        _draw_name(canvas, baseline, bar, _COMPACT_NAME, names)
        canvas.bar((left, baseline - 21, left + round(length * share), baseline - 1), bar.segments, ground)
        canvas.text(_END, baseline, bar.value, _COMPACT_VALUE, align="right", room=values)
        _draw_detail(canvas, baseline + 34, bar)


def _striped_ground(bar: Bar, index: int) -> Colour:
    if bar.best:
        return _BEST_GROUND
    return PAPER if index % 2 else PANEL


def _shares(bars: Sequence[Bar]) -> list[float]:
    totals = [sum(max(segment.size, 0) for segment in bar.segments) for bar in bars]
    longest = max(totals) or 1
    return [total / longest for total in totals]


def _draw_name(canvas: Canvas, baseline: int, bar: Bar, style: Style, room: int) -> None:
    x = _START
    if bar.best:  # a tick as well as a tint, for those who cannot see the tint
        middle = baseline - style.cap_height // 2
        canvas.dot(x + _BADGE_RADIUS, middle, _BADGE_RADIUS, TONES[Tone.BETTER])
        canvas.stamp(x, middle - _BADGE_RADIUS, _tick(), PAPER)
        x, room = x + _BADGE_ROOM, room - _BADGE_ROOM
    canvas.text(x, baseline, shortened(bar.label, style, room), style, room=room)


def _draw_detail(canvas: Canvas, baseline: int, bar: Bar) -> None:
    canvas.text(_START, baseline, shortened(bar.detail, _DETAIL, _INNER), _DETAIL, MUTED, room=_INNER)


@cache
def _tick() -> Image.Image:
    tick = Image.new("L", (8 * _BADGE_RADIUS, 8 * _BADGE_RADIUS))
    ImageDraw.Draw(tick).line([(32, 62), (52, 82), (89, 41)], 255, 14, joint="curve")
    return tick.reduce(4)
