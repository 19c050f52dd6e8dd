"""Frames drawn with their plastic hinges."""

import math
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.figures.buildings.chains import MOST_LINES, states_figure
from reliab_core.figures.motion import MovingFigure
from reliab_core.figures.theme import label
from reliab_core.frames import FrameResult, Storey, frame_states
from reliab_core.markov import Chain, History
from reliab_core.wording import number, percent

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


def _draw(
    points: Points, foot: tuple[float, float], spans: int, heights: Sequence[float], ends: Sequence[str], sway: float
) -> None:
    """Add one frame of unit width. A storey with no rigid end is a mechanism, and leans."""
    (left, level), columns, gap = foot, np.linspace(0, 1, spans + 1), (None, None)
    points["frame"] += [(left - 0.12, level), (left + 1.12, level), gap]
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


def _add_points(figure: go.Figure, points: Points, scale: float = 1, **axes: str) -> None:
    for kind, style in _STYLES.items():
        if points[kind]:
            x, y = zip(*points[kind], strict=True)
            size = {"marker_size": scale * style["marker"]["size"]} if "marker" in style else {}
            figure.add_scatter(x=x, y=y, name=kind, hoverinfo="skip", **style, **size, **axes)


@dataclass(frozen=True)
class Sketches:
    """A frame in each of some states: for each storey, its foot and its top as rigid (-), hinged (x) or pinned (o)."""

    spans: int
    heights: tuple[float, ...]
    ends: Mapping[str, Sequence[str]]


def published_sketches(chain: Chain) -> Sketches | None:
    """The states of a published frame. Other chains have no sketches."""
    if not chain.sketch:
        return None
    ends = {name: pairs.split() for name, pairs in _PUBLISHED[chain.sketch].items() if name in chain.states}
    return Sketches(2 if chain.sketch == "regular" else 1, (1, 1), ends) if ends else None


def frame_sketches(result: FrameResult) -> Sketches:
    """The states of a frame's history. A group of states is drawn with the storeys that most likely hinge."""
    storeys, names = result.frame.storeys, result.history.states
    states = frame_states(storeys, result.frame.soil)

    def ends(hinged: Container[int] = (), mechanism: int | None = None) -> list[str]:
        return [
            _ends(storey, at == mechanism)
            if at in hinged or at == mechanism
            else _ends(storey, False).replace("x", "-")
            for at, storey in enumerate(storeys)
        ]

    if len(names) == len(result.states):
        drawn = [ends(np.flatnonzero(row).tolist()) for row in states.hinged]
        drawn += [ends(mechanism=at) for at in range(len(storeys))]
    else:
        order = sorted(states.staged, key=lambda at: -result.hinged[at])
        groups = np.array_split(np.arange(1, len(order) + 1), len(names) - 2) if order else []
        drawn = [ends(), *(ends(order[: counts[0]]) for counts in groups), ends(mechanism=result.first_storey - 1)]
    return Sketches(1, tuple(storey.height for storey in storeys), dict(zip(names, drawn, strict=True)))


def sketched_states_figure(history: History, sketches: Sketches | None, time: float, log: bool = False) -> MovingFigure:
    """The states against time, beside their sketches. A cursor reads them at the step that is nearest to `time`."""
    figure, steps = states_figure(history, log), [float(f"{at:.10g}") for at in history.times]
    moving = MovingFigure(figure, steps, min(steps, key=lambda step: abs(step - time)))
    possible = history.probabilities[history.probabilities > 0]
    moving.add_cursor(max(float(possible.min()), 1e-30) if log else 0, 1)
    unit, chances = label(history.time_unit), dict(zip(history.states, history.probabilities.T, strict=True))
    beside = {"mode": "text", "xaxis": "x2", "yaxis": "y2", "cliponaxis": False, "textposition": "bottom center"}
    if sketches:
        width, rows, places = _add_sketches(figure, sketches)
        names = list(sketches.ends)
    else:
        names = sorted(sorted(chances, key=lambda name: -chances[name].max())[:MOST_LINES], key=history.states.index)
        width, rows = 2.0, math.ceil(len(names) / 2)
        places = [(0.5 + at % 2, -(at // 2) - 0.3) for at in range(len(names))]
    failed = {name for name, is_failed in zip(history.states, history.failed, strict=True) if is_failed}
    titles = [("✕ " if name in failed else "") + label(name, 18, 1) for name in names]
    texts = [
        [f"{title}<br><b>{_chance(chances[name][at])}</b>" for name, title in zip(names, titles, strict=True)]
        for at in range(len(steps))
    ]
    moving.add(
        beside | {"x": [x for x, _ in places], "y": [y for _, y in places], "textfont": {"size": 14}}, text=texts
    )
    moving.add(
        beside | {"x": [width / 2], "y": [0.02 * rows], "textposition": "top center", "textfont": {"size": 16}},
        text=[[f"<b>After {step:,.6g} {unit}</b>"] for step in steps],
    )
    hidden = {"visible": False, "fixedrange": True}
    figure.update_layout(
        xaxis={"domain": [0, 0.52], "range": [0, 1.01 * steps[-1]]},
        xaxis2=hidden | {"domain": [0.55, 1], "range": [0, width], "anchor": "y2"},
        yaxis2=hidden | {"range": [-rows, 0.13 * rows], "anchor": "x2"},
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
    )
    return moving


def _chance(value: float) -> str:
    return percent(value) if value >= 1e-4 or value == 0 else number(value, 2)


def _add_sketches(figure: go.Figure, sketches: Sketches) -> tuple[float, int, list[tuple[float, float]]]:
    """Draw them in rows of height 1. Return the width, the number of rows, and the place under each sketch."""
    rows = 1 if len(sketches.ends) <= 3 else 2
    columns, pitch = math.ceil(len(sketches.ends) / rows), 1.8
    tall = 0.68 if rows > 1 else 0.5
    heights = [tall * height / sum(sketches.heights) for height in sketches.heights]
    points: Points = defaultdict(list)
    places = []
    for at, ends in enumerate(sketches.ends.values()):
        left, ground = pitch * (at % columns) + 0.35, -(at // columns) - 0.72
        _draw(points, (left, ground), sketches.spans, heights, ends, 0.2)
        places.append((left + 0.5, ground - 0.03))
    _add_points(figure, points, 1 if len(heights) <= 4 else 0.55, xaxis="x2", yaxis="y2")
    return pitch * columns, rows, places


def _ends(storey: Storey, mechanism: bool) -> str:
    moments = (storey.moment_bottom, storey.moment_top)
    return "".join("o" if moment == 0 else "x" if mechanism or moment < max(moments) else "-" for moment in moments)


def hinges_figure(result: FrameResult) -> go.Figure:
    """The frame with its likeliest mechanism, where the other storeys hinge first, and each one's share."""
    points: Points = defaultdict(list)
    storeys = result.frame.storeys
    heights = [storey.height for storey in storeys]
    _draw(points, (0, 0), 2, heights, [_ends(s, n == result.first_storey) for n, s in enumerate(storeys, 1)], 0.14)
    figure, hidden = theme.new_figure(height=max(380, 42 * len(storeys))), {"visible": False, "fixedrange": True}
    _add_points(figure.update_layout(xaxis=hidden | {"range": [-0.65, 2.7]}, yaxis=hidden), points)
    middles = np.cumsum(heights) - np.array(heights) / 2
    for storey, (middle, share) in enumerate(zip(middles, result.first, strict=True), 1):
        text = f"{percent(share) if share >= 0.001 else 'under 0.1%'} of mechanisms"
        if storey == result.first_storey:
            text = f"<b>{text}: likely first</b>"
        figure.add_annotation(x=-0.15, y=middle, text=f"Storey {storey}", showarrow=False, xanchor="right")
        figure.add_annotation(x=1.28, y=middle, text=text, showarrow=False, xanchor="left")
    return figure
