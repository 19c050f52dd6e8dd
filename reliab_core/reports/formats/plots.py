"""What a Plotly figure shows, as plain data. Slides and pages draw from this, so they match the screen."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures.theme import SERIES
from reliab_core.records import Floats
from reliab_core.reports.cells import printable

Colour = tuple[float, float, float, float]
Spec = dict[str, Any]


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
    fill: Colour | None = None
    width: float = 0
    dash: str = "solid"
    sizes: Floats | None = None
    symbol: str = "circle"
    texts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Label:
    """Lines of text, each with whether it is bold. `side` is the edge of it that is at x: left, center or right."""

    x: float
    y: float
    lines: tuple[tuple[str, bool], ...]
    side: str
    size: float


@dataclass(frozen=True, eq=False)
class Plot:
    """A whole figure. A `backdrop` is an image's data address, with its (left, right, bottom, top).

    A map `spreads` if more than its spans may be shown. A drawing has no axes, and its `height` is in pixels.
    """

    x: Axis
    y: Axis
    series: tuple[Series, ...]
    labels: tuple[Label, ...]
    is_map: bool
    spreads: bool
    is_drawing: bool
    height: float
    backdrop: tuple[str, tuple[float, float, float, float]] | None


def plot_of(figure: go.Figure) -> Plot:
    """Read a figure with one pair of axes."""
    layout = figure.layout.to_plotly_json()
    traces = [spec for trace in figure.data if len((spec := trace.to_plotly_json()).get("x", ()))]
    across, up = layout.get("xaxis", {}), layout.get("yaxis", {})
    named = next((trace["x"] for trace in traces if isinstance(trace["x"][0], str)), ())
    x, y = _axis(across, named), _axis(up, up.get("ticktext", ()))
    notes = [
        _label(10 ** n["x"] if x.log else n["x"], 10 ** n["y"] if y.log else n["y"], n["text"], n.get("xanchor"), 12)
        for n in layout.get("annotations", ())
        if (n.get("xref", "x"), n.get("yref", "y")) == ("x", "y")
    ]
    backdrops = [
        (i["source"], (i["x"], i["x"] + i["sizex"], i["y"], i["y"] + i["sizey"])) for i in layout.get("images", ())
    ]
    return Plot(
        x,
        y,
        tuple(_series(trace, index) for index, trace in enumerate(traces) if trace.get("mode") != "text"),
        (*notes, *(label for trace in traces for label in _captions(trace))),
        "scaleanchor" in up,
        layout.get("meta", {}).get("spreads", False),
        across.get("visible") is False and "scaleanchor" not in up,
        layout.get("height") or 420,
        next(iter(backdrops), None),
    )


def _text(markup: str | None) -> str:
    return printable(html.unescape(re.sub(r"<[^>]*>|\u2060", "", (markup or "").replace("<br>", " "))))


def _label(x: float, y: float, markup: str, side: str | None, size: float) -> Label:
    lines, bold = [], False
    for line in markup.split("<br>"):
        lines.append((_text(line), bold := bold or line.startswith("<b>")))
        bold = bold and "</b>" not in line
    return Label(x, y, tuple(lines), side or "center", size)


def _captions(trace: Spec) -> Iterator[Label]:
    if "text" in trace.get("mode", ""):
        position, size = trace.get("textposition", "center"), trace.get("textfont", {}).get("size", 12)
        side = "left" if "right" in position else "right" if "left" in position else "center"
        yield from (
            _label(x, y, text, side, size) for x, y, text in zip(trace["x"], trace["y"], trace["text"], strict=False)
        )


def _axis(axis: Spec, categories: Any) -> Axis:
    log, span = axis.get("type") == "log", axis.get("range")
    span = span and ((10.0 ** span[0], 10.0 ** span[1]) if log else (span[0], span[1]))
    title, percent = _text(axis.get("title", {}).get("text")), "%" in axis.get("tickformat", "")
    return Axis(title, log, span, percent, tuple(map(_text, categories)))


def _colour(code: str) -> Colour:
    if code.startswith("#"):
        red, green, blue, alpha = *map(float, bytes.fromhex(code[1:])), 1.0
    else:
        red, green, blue, alpha = (*map(float, re.findall(r"[\d.]+", code)), 1.0)[:4]
    return red / 255, green / 255, blue / 255, alpha


def _series(trace: Spec, index: int) -> Series:
    name = _text(trace.get("name")) if trace.get("showlegend") is not False else ""
    x = np.arange(len(trace["x"]), dtype=float) if isinstance(trace["x"][0], str) else np.array(trace["x"], dtype=float)
    y, line, marker = np.array(trace["y"], dtype=float), trace.get("line", {}), trace.get("marker", {})
    colour = _colour(line.get("color") or marker.get("color") or SERIES[index % len(SERIES)])
    if trace["type"] == "bar":
        return Series(name, x, y, colour, bars=True, texts=tuple(map(_text, trace.get("text", ()))))
    mode, fill = trace.get("mode", "lines"), _colour(trace["fillcolor"]) if trace.get("fill") else None
    return Series(
        name,
        x,
        y,
        fill if fill and "color" not in line else colour,
        fill=fill,
        width=line.get("width", 2) if "lines" in mode else 0,
        dash=line.get("dash", "solid"),
        sizes=np.broadcast_to(marker.get("size", 7.0), x.shape) if "markers" in mode else None,
        symbol=marker.get("symbol", "circle"),
    )
