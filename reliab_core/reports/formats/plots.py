"""What a Plotly figure shows, as plain data. Slides and pages draw from this, so they match the screen."""

import base64
import html
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures.theme import SERIES
from reliab_core.records import Floats
from reliab_core.reports.content import printable

Colour = tuple[float, float, float, float]


@dataclass(frozen=True)
class Axis:
    """`span` is in the data's own units. `categories` name the positions 0, 1, 2 … of bars."""

    title: str
    log: bool
    span: tuple[float, float] | None
    percent: bool
    categories: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Series:
    """One trace. NaN breaks a line. `name` is empty where the legend leaves it out, and sizes are in pixels."""

    name: str
    x: Floats
    y: Floats
    colour: Colour
    bars: bool = False
    filled: bool = False
    width: float = 0
    dash: str = "solid"
    sizes: Floats | None = None
    symbol: str = "circle"
    texts: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Plot:
    """A whole figure. `labels` are (x, y, text, side); a `backdrop` is an image with its (left, right, bottom, top)."""

    x: Axis
    y: Axis
    series: tuple[Series, ...]
    labels: tuple[tuple[float, float, str, str], ...]
    is_map: bool
    backdrop: tuple[bytes, tuple[float, float, float, float]] | None


def plot_of(figure: go.Figure) -> Plot:
    """Read a figure with one pair of axes."""
    layout = figure.layout
    named = next((trace.x for trace in figure.data if len(trace.x) and isinstance(trace.x[0], str)), ())
    x, y = _axis(layout.xaxis, named), _axis(layout.yaxis, layout.yaxis.ticktext or ())
    labels = tuple(
        (10**note.x if x.log else note.x, 10**note.y if y.log else note.y, _text(note.text), note.xanchor or "center")
        for note in layout.annotations
    )
    backdrops = [
        (base64.b64decode(i.source.partition(",")[2]), (i.x, i.x + i.sizex, i.y, i.y + i.sizey)) for i in layout.images
    ]
    series = tuple(_series(trace, index) for index, trace in enumerate(figure.data) if len(trace.x))
    return Plot(x, y, series, labels, bool(layout.yaxis.scaleanchor), next(iter(backdrops), None))


def _text(markup: str | None) -> str:
    return printable(html.unescape(re.sub(r"<[^>]*>|\u2060", "", (markup or "").replace("<br>", " "))))


def _axis(axis: Any, categories: Any) -> Axis:
    log = axis.type == "log"
    span = (10.0 ** axis.range[0], 10.0 ** axis.range[1]) if log and axis.range else axis.range
    return Axis(_text(axis.title.text), log, span, "%" in (axis.tickformat or ""), tuple(map(_text, categories)))


def _colour(code: str) -> Colour:
    if code.startswith("#"):
        red, green, blue, alpha = *map(float, bytes.fromhex(code[1:])), 1.0
    else:
        red, green, blue, alpha = (*map(float, re.findall(r"[\d.]+", code)), 1.0)[:4]
    return red / 255, green / 255, blue / 255, alpha


def _series(trace: Any, index: int) -> Series:
    name = _text(trace.name) if trace.showlegend is not False else ""
    x = np.arange(len(trace.x), dtype=float) if isinstance(trace.x[0], str) else np.array(trace.x, dtype=float)
    y, usual = np.array(trace.y, dtype=float), SERIES[index % len(SERIES)]
    texts = tuple(map(_text, trace.text or ()))
    if trace.type == "bar":
        return Series(name, x, y, _colour(trace.marker.color or usual), bars=True, texts=texts)
    if trace.fill:
        return Series(name, x, y, _colour(trace.fillcolor), filled=True)
    mode, marker = trace.mode or "lines", trace.marker
    return Series(
        name,
        x,
        y,
        _colour(trace.line.color or marker.color or usual),
        width=(trace.line.width or 2) * ("lines" in mode),
        dash=trace.line.dash or "solid",
        sizes=np.broadcast_to(7.0 if marker.size is None else marker.size, x.shape) if "markers" in mode else None,
        symbol=marker.symbol or "circle",
        texts=texts if "text" in mode else (),
    )
