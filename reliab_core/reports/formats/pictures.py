"""Plots as SVG pictures, which need no browser and are quick to make. Sizes are in points."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reliab_core.figures.notation import round_step
from reliab_core.reports.formats import svg
from reliab_core.reports.formats.fonts import text_width
from reliab_core.reports.formats.plots import Colour, Label, Plot, Series
from reliab_core.reports.formats.scales import Scale
from reliab_core.wording import number

_DRAWING_PIXELS = 980
"""The width for which drawings are laid out."""
_TYPE_PIXELS, _LEGEND_LETTERS = 13, 10.5
_GRID: Colour = (0.54, 0.56, 0.6, 0.25)
_TAG: Colour = (1, 1, 1, 0.85)
Box = tuple[float, float, float, float]


def picture(plot: Plot, width: float, height: float, size: float) -> tuple[bytes, float, float]:
    """A picture with type of `size`, and its width and height. A drawing, or a map of a set extent, may be smaller."""
    if plot.is_drawing:
        pixel = min(width / _DRAWING_PIXELS, height / plot.height)
        width, height, size = min(width, 1.2 * pixel * _DRAWING_PIXELS), pixel * plot.height, pixel * _TYPE_PIXELS
    # A wide map keeps its height for itself: the scale bar says enough of its axes, and the legend stands beside it.
    beside = _LEGEND_LETTERS * size if plot.is_map and width > 1.5 * height else 0
    if beside:
        plot = replace(plot, x=replace(plot.x, title=""))
    legend, top = ([], 0.0) if beside else _legend(plot, 0, width, size)
    x, y = _scales(plot, (width - beside, height), top, size)
    if beside:
        (legend, top), width = _legend(plot, x.end + 1.5 * size, 0, size), x.end + 1.5 * size + beside
    if plot.is_map:
        height = max(y.start + _foot(plot) * size, top)
    view = (x.start, y.end, x.end, y.start)
    inside = [part for series in plot.series for part in _series(plot, series, x, y, size)]
    if plot.backdrop:
        source, (west, east, south, north) = plot.backdrop
        (left, right), (upper, lower) = x.at([west, east]), y.at([north, south])
        inside.insert(0, svg.image(source, left, upper, right, lower))
    parts = [*(() if plot.is_drawing else _axes(plot, x, y, size)), svg.clipped(inside, *view), *legend]
    parts += _bar_texts(plot, x, y, size)
    taken: list[Box] = []
    if plot.is_map:
        parts += _scale_bar(x, y, size, taken)
    for label in plot.labels:
        parts += _label(plot, label, x, y, size, taken)
    return svg.document(width, height, parts), width, height


def _scales(plot: Plot, room: tuple[float, float], top: float, size: float) -> tuple[Scale, Scale]:
    bars, lying = any(series.bars for series in plot.series), bool(plot.y.categories)
    across, up = (np.concatenate([[], *(getattr(series, name) for series in plot.series)]) for name in "xy")
    x = Scale.of(plot.x, across, bars=bars and lying)
    y = Scale.of(plot.y, up, bars=bars and not lying, downward=True)
    if plot.is_drawing:
        return replace(x, end=room[0]), replace(y, start=room[1], end=top)
    widest = max((text_width(words, 0.9 * size) for _, words in y.ticks(6)), default=0) + (size if plot.is_map else 0)
    left = min(widest, 0.6 * room[0]) + size * (2.2 if plot.y.title else 0.7)
    x, y = (
        replace(x, start=left, end=room[0] - 1.5 * size),
        replace(y, start=room[1] - _foot(plot) * size, end=top + size / 2),
    )
    if not plot.is_map:
        return x, y
    metres = max((x.high - x.low) / (x.end - x.start), (y.high - y.low) / (y.start - y.end))
    if not plot.spreads:
        return replace(x, end=x.start + (x.high - x.low) / metres), replace(y, start=y.end + (y.high - y.low) / metres)
    x, y = (
        replace(scale, low=middle - half, high=middle + half)
        for scale in (x, y)
        for middle, half in [((scale.low + scale.high) / 2, metres * abs(scale.end - scale.start) / 2)]
    )
    return x, y


def _foot(plot: Plot) -> float:
    return 3.2 if plot.x.title else 1.8


def _axes(plot: Plot, x: Scale, y: Scale, size: float) -> Iterator[str]:
    for value, words in x.ticks(max(int((x.end - x.start) / (8 * size)), 3)):
        (at,) = x.at(value)
        yield "" if plot.x.categories else svg.path([at, at], [y.start, y.end], _GRID, 0.6)
        yield svg.text(at, y.start + size, words, 0.9 * size)
    for value, words in y.ticks(max(int((y.start - y.end) / (8 * size)), 6)):
        (at,) = y.at(value)
        yield "" if plot.y.categories else svg.path([x.start, x.end], [at, at], _GRID, 0.6)
        yield svg.text(x.start - size / 2, at, words, 0.9 * size, "right")
    yield svg.path([x.start, x.start, x.end], [y.end, y.start, y.start], (*_GRID[:3], 1), 0.7)
    middle = min((x.start + x.end) / 2, x.end + size - text_width(plot.x.title, size) / 2)
    yield svg.text(middle, y.start + 2.4 * size, plot.x.title, size)
    fit = min(1, (y.start - y.end + 2 * size) / (text_width(plot.y.title, size) or 1))
    yield svg.text(0.7 * size, (y.start + y.end) / 2, plot.y.title, fit * size, up=True)


def _series(plot: Plot, series: Series, x: Scale, y: Scale, size: float) -> Iterator[str]:
    across, down, pixel = x.at(series.x), y.at(series.y), size / _TYPE_PIXELS
    if series.bars:
        yield from (svg.rectangle(*box, series.colour) for box in _bars(plot, series, x, y))
    elif series.width or series.fill:
        yield svg.path(across, down, series.colour, series.width * pixel, fill=series.fill, dash=series.dash)
    if series.sizes is not None:
        for east, south, diameter in zip(across.tolist(), down.tolist(), series.sizes.tolist(), strict=True):
            if np.isfinite(east + south):
                yield svg.marker(east, south, diameter * pixel / 2, series.symbol, series.colour)


def _bars(plot: Plot, series: Series, x: Scale, y: Scale) -> list[Box]:
    group = [other for other in plot.series if other.bars]
    first = 0.8 * (group.index(series) / len(group) - 0.5)
    edges = first, first + 0.8 / len(group)
    if plot.y.categories:
        top, bottom = (y.at(series.y + edge) for edge in edges)
        return list(zip(x.at(0 * series.x + x.low), top, x.at(series.x), bottom, strict=True))
    left, right = (x.at(series.x + edge) for edge in edges)
    return list(zip(left, y.at(series.y), right, y.at(0 * series.y + y.low), strict=True))


def _bar_texts(plot: Plot, x: Scale, y: Scale, size: float) -> Iterator[str]:
    for series in (series for series in plot.series if series.bars):
        for (left, top, right, bottom), words in zip(_bars(plot, series, x, y), series.texts, strict=False):
            if plot.y.categories:
                yield svg.text(right + size / 3, (top + bottom) / 2, words, 0.9 * size, "left")
            else:
                yield svg.text((left + right) / 2, top - 0.7 * size, words, 0.9 * size)


def _legend(plot: Plot, start: float, width: float, size: float) -> tuple[list[str], float]:
    """The entries in rows along the top, or from a `start` in a column, and their height."""
    named = list({series.name: series for series in plot.series if series.name}.values())
    parts, left, middle, small, pixel = list[str](), start, 0.8 * size, 0.9 * size, size / _TYPE_PIXELS
    if len(named) < 2:
        return parts, 0.0
    for series in named:
        if left > start and (start or left + 2.2 * size + text_width(series.name, small) > width):
            left, middle = start, middle + 1.4 * size
        if series.fill or series.bars:
            parts.append(
                svg.rectangle(
                    left, middle - size / 2, left + 1.7 * size, middle + size / 2, series.fill or series.colour
                )
            )
        if series.width:
            ends = [left, left + 1.7 * size]
            parts.append(svg.path(ends, [middle] * 2, series.colour, series.width * pixel, dash=series.dash))
        if series.sizes is not None:
            parts.append(svg.marker(left + size, middle, 0.4 * size, series.symbol, series.colour))
        parts.append(svg.text(left + 2.1 * size, middle, series.name, small, "left"))
        left += 3.2 * size + text_width(series.name, small)
    return parts, middle + 0.8 * size


def _label(plot: Plot, label: Label, x: Scale, y: Scale, size: float, taken: list[Box]) -> Iterator[str]:
    """A drawing's label stays where it is. Any other takes the first place that is free and in view, or is left out."""
    size *= label.size / _TYPE_PIXELS
    (across,), (down,) = x.at(label.x), y.at(label.y)
    width, height = max(text_width(words, size, bold) for words, bold in label.lines), 1.25 * size * len(label.lines)
    gap = 0 if plot.is_drawing else 0.7 * size
    beside = {"left": across + gap, "right": across - gap - width, "center": across - width / 2}
    places = [(beside.get(label.side, beside["center"]), down - height / 2)]
    if not plot.is_drawing:
        if plot.is_map and label.side != "center":
            places += [
                (beside["right"], down - height / 2),
                (beside["center"], down + gap),
                (beside["center"], down - gap - height),
            ]
        elif not plot.is_map:
            places.append((min(max(places[0][0], x.start + 1), x.end - width - 1), max(places[0][1], y.end)))
        places = [at for at in places if _is_free((*at, at[0] + width, at[1] + height), x, y, taken)]
    for left, top in places[:1]:
        taken.append((left, top, left + width, top + height))
        yield svg.rectangle(left - 1, top, left + width + 1, top + height, _TAG) if plot.is_map else ""
        at, side = (left, "left") if label.side == "left" else (left + width / 2, "center")
        for row, (words, bold) in enumerate(label.lines):
            yield svg.text(at, top + 1.25 * size * (row + 0.5), words, size, side, bold=bold)


def _is_free(box: Box, x: Scale, y: Scale, taken: list[Box]) -> bool:
    left, top, right, bottom = box
    apart = all(right < other[0] or left > other[2] or bottom < other[1] or top > other[3] for other in taken)
    return apart and x.start <= left and right <= x.end and y.end <= top and bottom <= y.start


def _scale_bar(x: Scale, y: Scale, size: float, taken: list[Box]) -> Iterator[str]:
    metres = round_step((x.high - x.low) / 12)
    left, low = x.start + size, y.start - size
    right = left + metres * (x.end - x.start) / (x.high - x.low)
    words = f"{number(metres)} m; north is up"
    taken.append((left - size / 2, low - size, right + size + text_width(words, size), low + 0.6 * size))
    yield svg.rectangle(*taken[-1], _TAG)
    yield svg.path([left, left, right, right], [low - size / 2, low, low, low - size / 2], svg.INK, 1.2)
    yield svg.text(right + size / 2, low - size / 4, words, size, "left")
