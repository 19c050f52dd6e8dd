"""A system's importance ranking and its curves, and what its drawings share."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reliab_core.figures.bars import ranking_bars
from reliab_core.figures.theme import BAD, CAUTION, MAIN, NEUTRAL, SERIES, new_figure, tint
from reliab_core.systems import SystemResult, importance_table
from reliab_core.wording import number, percent

_RANKED = 12
# The least criticality of each band, its words, its colour and its line width. Width repeats what colour says.
BANDS = (
    (0.3, "criticality over 30%", BAD, 5),
    (0.05, "criticality 5% to 30%", CAUTION, 3),
    (float("-inf"), "criticality under 5%", NEUTRAL, 1.5),
)


def band(criticality: float) -> int:
    """The place in `BANDS`; an undefined criticality is in the last."""
    return next((place for place, (least, *_) in enumerate(BANDS) if criticality > least), len(BANDS) - 1)


def criticalities(result: SystemResult) -> dict[str, float]:
    """Each element's criticality, with that of the common causes that strike it."""
    shares = result.importance["criticality"]
    return {name: min(float(shares[list(events)].sum()), 1) for name, events in result.scope.causes.items()}


def drawing(
    traces: Sequence[dict[str, Any]], x: Sequence[float], y: Sequence[float], height: int, **more: Any
) -> go.Figure:
    """A figure without axes, over the given ranges."""
    figure = new_figure(height=height)
    plain = {"type": "scatter", "showlegend": False, "hoverinfo": "skip"}
    figure.add_traces([plain | trace for trace in traces])
    hidden = {"visible": False, "fixedrange": True}
    return figure.update_layout(xaxis=hidden | {"range": x}, yaxis=hidden | {"range": y}, **more)


def boxes(corners: Sequence[tuple[float, float, float, float]], colour: str, width: float) -> dict[str, Any]:
    """One trace of tinted rectangles, each given as left, top, right and bottom."""
    return {
        "x": [x for left, _, right, _ in corners for x in (left, right, right, left, left, None)],
        "y": [y for _, top, _, bottom in corners for y in (top, top, bottom, bottom, top, None)],
        "mode": "lines",
        "fill": "toself",
        "fillcolor": tint(colour, 0.14),
        "line": {"color": colour, "width": width},
    }


def outline(corners: Sequence[tuple[float, float, float, float]]) -> dict[str, Any]:
    """The frame around what is picked."""
    frame = boxes(corners, MAIN, 3)
    return frame | {"line": {"color": MAIN, "width": 2, "dash": "dot"}, "fillcolor": tint(MAIN, 0.03), "name": "picked"}


def targets(items: Sequence[tuple[float, float, str, str]], size: int = 44) -> dict[str, Any]:
    """Unseen marks that take clicks. Each has its place, the key that a click reports, and safe words to hover."""
    x, y, keys, words = ([item[part] for item in items] for part in range(4))
    look = {"marker": {"size": size, "symbol": "square", "opacity": 0}}
    hover = {"hoverinfo": "text", "hovertext": words, "hoverlabel": {"bgcolor": MAIN}}
    return {"x": x, "y": y, "customdata": keys, "mode": "markers", "name": "targets"} | hover | look


def path_key(path: Sequence[int]) -> str:
    """The key of a part of a system."""
    return "/" + "/".join(map(str, path))


def wires(paths: Sequence[Sequence[tuple[float, float]]], colour: str = NEUTRAL, width: float = 1.5) -> dict[str, Any]:
    """One trace of separate lines."""
    x, y = ([value for path in paths for value in (*(point[axis] for point in path), None)] for axis in (0, 1))
    return {"x": x, "y": y, "mode": "lines", "line": {"color": colour, "width": width}}


def captions(
    items: Sequence[tuple[float, float, str]], position: str | list[str] = "middle center", size: int = 13
) -> dict[str, Any]:
    """One trace of texts, which must be safe already."""
    x, y, text = ([item[part] for item in items] for part in range(3))
    return {"x": x, "y": y, "text": text, "mode": "text", "textposition": position, "textfont": {"size": size}}


def importance_figure(result: SystemResult) -> go.Figure:
    """The most critical events as bars."""
    ranked = importance_table(result).dropna(subset="criticality").head(_RANKED)
    ranked = ranked[ranked["criticality"] > 0]
    shares = ranked["criticality"].clip(upper=1).tolist()
    title = "Criticality: the share of the unavailability that would go if it never failed"
    figure = ranking_bars(ranked["name"].tolist(), shares, [percent(round(share, 12)) for share in shares], title)
    return figure.update_layout(xaxis={"tickformat": ".0%"})


def unavailability_figure(curves: pd.DataFrame, average: float, title: str = "Unavailability") -> go.Figure:
    """The chance of being down, from new, beside its average."""
    figure, times = new_figure("Time from new (hours)", title, height=330), curves["time (hours)"]
    figure.add_scatter(x=times, y=curves["unavailability"], name="at that time", mode="lines", line={"color": MAIN})
    level = {"name": f"average, {number(average)}", "mode": "lines", "line": {"color": NEUTRAL, "dash": "dash"}}
    figure.add_scatter(x=[0, times.max()], y=[average, average], **level)
    return figure.update_layout(yaxis={"rangemode": "tozero"})


def reliability_figure(curves: pd.DataFrame) -> go.Figure:
    """The chances of running without a failure."""
    figure = new_figure("Time (hours)", "Probability", height=330)
    looks = (("reliability", "solid"), ("readiness", "dot"), ("reliability without repair", "dash"))
    for (name, dash), colour in zip(looks, SERIES, strict=False):
        line = {"color": colour, "dash": dash}
        figure.add_scatter(x=curves["time (hours)"], y=curves[name], name=name, mode="lines", line=line)
    return figure
