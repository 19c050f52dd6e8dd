"""Frames drawn with their plastic hinges."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.frames import FrameResult, Storey
from reliab_core.markov import ChainResult
from reliab_core.wording import percent

Points = dict[str, list[tuple[float | None, float | None]]]
"""The points of each kind of line or mark; a pair of None breaks a line."""

_STYLES: dict[str, dict[str, Any]] = {
    "frame": {"mode": "lines", "line": {"color": theme.NEUTRAL, "width": 3}, "showlegend": False},
    "Pinned end": {"mode": "markers", "marker": {"color": theme.NEUTRAL, "size": 10, "symbol": "circle-open"}},
    "First hinges": {"mode": "markers", "marker": {"color": theme.CAUTION, "size": 11}},
    "Hinges of a mechanism": {"mode": "markers", "marker": {"color": theme.BAD, "size": 12, "symbol": "diamond"}},
}
# Each storey's column ends, bottom then top: "-" is rigid, "o" pinned and "x" hinged.
_PUBLISHED = {
    "industrial": {"H0": "-- -o", "H1": "-x -o", "H2": "-- xo", "H3": "xx -o", "H4": "-x xo"},
    "regular": {"H0": "-- --", "H1": "x- --", "H2": "-- x-", "H3": "x- x-", "H4": "xx --", "H5": "-- xx"},
}


def _draw(points: Points, left: float, spans: int, heights: Sequence[float], ends: Sequence[str], sway: float) -> None:
    """Add one frame of unit width. A storey with no rigid end is a mechanism, and leans."""
    columns, level, gap = np.linspace(0, 1, spans + 1), 0.0, (None, None)
    points["frame"] += [(left - 0.12, 0), (left + 1.12, 0), gap]
    for height, pair in zip(heights, ends, strict=True):
        lean = 0 if "-" in pair else sway
        for x in left + columns:
            points["frame"] += [(x, level), (x + lean, level + height), gap]
            for end, along in zip(pair, (0.14, 0.86), strict=True):
                if end != "-":
                    kind = "Pinned end" if end == "o" else "Hinges of a mechanism" if lean else "First hinges"
                    points[kind].append((x + lean * along, level + height * along))
        left, level = left + lean, level + height
        points["frame"] += [(left, level), (left + 1, level), gap]


def _figure(points: Points, height: int) -> go.Figure:
    figure = theme.new_figure(height=height)
    for kind, style in _STYLES.items():
        if points[kind]:
            x, y = zip(*points[kind], strict=True)
            figure.add_scatter(x=x, y=y, name=kind, hoverinfo="skip", **style)
    return figure.update_xaxes(visible=False, fixedrange=True).update_yaxes(visible=False, fixedrange=True)


def published_figure(result: ChainResult) -> go.Figure:
    """The hinges in each state of a published frame, with the state's probability."""
    points: Points = defaultdict(list)
    sketch = result.chain.sketch or "regular"
    states = {name: ends for name, ends in _PUBLISHED[sketch].items() if name in result.states}
    for place, ends in enumerate(states.values()):
        _draw(points, 1.6 * place, 2 if sketch == "regular" else 1, (1, 1), ends.split(), 0.2)
    figure = _figure(points, 250).update_yaxes(range=[-0.75, 2.15])
    for place, name in enumerate(states):
        text = f"<b>{name}</b>{' failed' if name in result.chain.failed else ''}<br>{percent(result.states[name])}"
        figure.add_annotation(x=1.6 * place + 0.5, y=-0.08, text=text, showarrow=False, yanchor="top")
    return figure


def _ends(storey: Storey, mechanism: bool) -> str:
    moments = (storey.moment_bottom, storey.moment_top)
    return "".join("o" if moment == 0 else "x" if mechanism or moment < max(moments) else "-" for moment in moments)


def hinges_figure(result: FrameResult) -> go.Figure:
    """The frame with its likeliest mechanism, where the other storeys hinge first, and each one's share."""
    points: Points = defaultdict(list)
    storeys = result.frame.storeys
    heights = [storey.height for storey in storeys]
    _draw(points, 0, 2, heights, [_ends(s, n == result.first_storey) for n, s in enumerate(storeys, 1)], 0.14)
    figure = _figure(points, max(380, 42 * len(storeys))).update_xaxes(range=[-0.65, 2.7])
    middles = np.cumsum(heights) - np.array(heights) / 2
    for number, (middle, share) in enumerate(zip(middles, result.first, strict=True), 1):
        text = f"{percent(share) if share >= 0.001 else 'under 0.1%'} of mechanisms"
        if number == result.first_storey:
            text = f"<b>{text}: likely first</b>"
        figure.add_annotation(x=-0.15, y=middle, text=f"Storey {number}", showarrow=False, xanchor="right")
        figure.add_annotation(x=1.28, y=middle, text=text, showarrow=False, xanchor="left")
    return figure
