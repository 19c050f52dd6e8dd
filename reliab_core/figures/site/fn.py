"""The F-N diagram: staircases on log-log axes, over the criteria and the regions between them."""

import itertools
import math
from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.records import Floats
from reliab_core.site import REGION_WORDS, Band, Criteria, FnCurve

_MOST_STEPS = 400
_DASHES = ("solid", "dash", "dot", "dashdot")


def fn_figure(
    curves: Mapping[str, FnCurve], criteria: Criteria, band: Band | None = None, before: FnCurve | None = None
) -> go.Figure:
    """The first curve is the main one."""
    every = [curve for curve in (*curves.values(), before) if curve and len(curve.deaths)]
    worst = max((curve.worst for curve in every), default=10.0)
    left = 0.9  # A little before 1, so that a curve of single deaths shows.
    right = 10.0 ** max(math.ceil(math.log10(worst * 1.3)), 2)
    shown = [float(curve.at(1)) for curve in every] + [float(curve.frequency[-1]) for curve in every[:1]]
    shown += [
        float(line.limit(n)) for line in criteria.lines for n in (line.first, min(right / 10, line.last or right))
    ]
    shown += [] if band is None else [float(band.high[band.deaths >= left].max(initial=0))]
    shown = [value for value in shown if 0 < value < math.inf] or [1e-3]
    top = math.ceil(math.log10(max(shown) * 1.5))
    bottom = max(min(math.floor(math.log10(min(shown) / 1.5)), top - 3), math.floor(math.log10(shown[0])) - 5, top - 30)
    # Wherever the curve is over a line, it is in view.
    over = [float(c.frequency[c.frequency > criteria.limit(c.deaths)].min(initial=1)) for c in every]
    bottom = min([bottom, *(math.floor(math.log10(value)) for value in over)])
    figure = _axes("Deaths in one accident, N", "Frequency of N or more (per year)", left, right, bottom, top)
    _add_criteria(figure, criteria, every, (left, right, 10.0**bottom, 10.0**top))
    if band is not None and len(band.deaths):
        (x, low), (_, high) = (
            _stairs(band.deaths, limits, left, 10.0 ** (bottom - 1)) for limits in (band.low, band.high)
        )
        area = {"fill": "toself", "fillcolor": theme.tint(theme.MAIN, 0.2), "line": {"width": 0}, "hoverinfo": "skip"}
        figure.add_scatter(
            x=np.append(x, x[::-1]), y=np.append(high, low[::-1]), mode="lines", name=theme.label(band.label), **area
        )
    if before is not None:
        _add_curve(figure, "Before", before, left, bottom, {"color": theme.NEUTRAL, "width": 2.5, "dash": "dash"})
    styles = zip(itertools.cycle(theme.SERIES), itertools.cycle(_DASHES))
    for index, ((name, curve), (colour, dash)) in enumerate(zip(curves.items(), styles, strict=False)):
        _add_curve(figure, name, curve, left, bottom, {"color": colour, "dash": dash, "width": 2 if index else 3.5})
    return figure


def fg_figure(curve: FnCurve) -> go.Figure:
    """The F-G curve, of losses in money. It needs at least one step."""
    left, right = (
        10.0 ** rounded(math.log10(loss))
        for rounded, loss in ((math.floor, curve.deaths[0] / 2), (math.ceil, curve.worst * 1.3))
    )
    bottom, top = math.floor(math.log10(curve.frequency[-1] / 1.5)), math.ceil(math.log10(curve.frequency[0] * 1.5))
    figure = _axes("Loss in one accident, G (money)", "Frequency of G or more (per year)", left, right, bottom, top)
    _add_curve(figure, "The site", curve, left, bottom, {"color": theme.MAIN, "width": 3.5})
    return figure


def _axes(x_title: str, y_title: str, left: float, right: float, bottom: int, top: int) -> go.Figure:
    return theme.new_figure(x_title, y_title, 430).update_layout(
        xaxis=theme.log_axis() | {"range": (math.log10(left), math.log10(right))},
        yaxis=theme.log_axis() | {"range": (bottom, top)},
        showlegend=True,
    )


def _stairs(deaths: Floats, frequency: Floats, left: float, floor: float) -> tuple[Floats, Floats]:
    """The corners of a staircase, from the left edge down to the floor. Steps too narrow to see are joined."""
    kept = np.flatnonzero(deaths >= left)
    if len(kept) > _MOST_STEPS:
        widths = np.floor(np.log(deaths[kept] / left) / math.log(deaths[-1] / left) * _MOST_STEPS)
        starts = np.flatnonzero(np.diff(widths, prepend=-1))
        kept, heights = kept[np.append(starts[1:] - 1, len(kept) - 1)], frequency[kept[starts]]
    else:
        heights = frequency[kept]
    return np.append(left, np.repeat(deaths[kept], 2)), np.maximum(np.append(np.repeat(heights, 2), 0), floor)


def _add_curve(
    figure: go.Figure, name: str, curve: FnCurve, left: float, bottom: int, line: Mapping[str, object]
) -> None:
    x, y = _stairs(curve.deaths, curve.frequency, left, 10.0 ** (bottom - 1))
    hover = "%{x:,.3~r} or more: %{y:.2e} a year"
    figure.add_scatter(x=x, y=y, mode="lines", name=theme.label(name, 36, 1), line=dict(line), hovertemplate=hover)


def _add_criteria(figure: go.Figure, criteria: Criteria, curves: list[FnCurve], frame: tuple[float, ...]) -> None:
    left, right, floor, roof = frame
    ends = [
        n * side for line in criteria.lines for n in (line.first, line.last or right) for side in (1 - 1e-9, 1 + 1e-9)
    ]
    n = np.unique(np.clip(np.append(np.geomspace(left, right, 60), ends), left, right))
    upper = np.clip(criteria.limit(n), floor, roof)
    lower = np.clip(criteria.limit(n, "negligible"), floor, upper)
    judged = np.isfinite(criteria.limit(n)) | np.isfinite(criteria.limit(n, "negligible"))
    regions = (
        ("intolerable", theme.BAD, upper, np.full(len(n), roof), 0.85),
        ("tolerable", theme.CAUTION, lower, upper, 0.85),
        ("acceptable", theme.GOOD, np.full(len(n), floor), np.where(judged, lower, floor), 0.2),
    )
    for region, colour, low, high, along in regions:
        room = np.flatnonzero(high > low * 5)
        if (high > low).any():
            area = {"fill": "toself", "fillcolor": theme.tint(colour, 0.1), "line": {"width": 0}, "hoverinfo": "skip"}
            figure.add_scatter(
                x=np.append(n, n[::-1]), y=np.append(high, low[::-1]), mode="lines", showlegend=False, **area
            )
        if len(room):
            middle = np.log10(low * high) / 2
            # Of a few places for the region's name, take the first that no curve runs through.
            tried = [room[int(share * (len(room) - 1))] for share in (along, 1 - along, 0.5, 0.35, 0.65)]
            gaps = np.array(
                [np.abs(np.log10(curve.at(n) + 1e-300) - middle) for curve in curves] or [middle * 0 + 1]
            ).min(axis=0)
            at = max(tried, key=lambda index: min(gaps[max(index - 7, 0) : index + 8].min(), 0.5))
            y = middle[at]
            words = next(text for name, text in REGION_WORDS.items() if name == region)
            figure.add_annotation(x=math.log10(n[at]), y=y, text=words, showarrow=False, opacity=0.8, font={"size": 13})
    for line in criteria.lines:
        x = np.array([line.first, max(line.last or right, line.first)])
        colour, dash = (theme.BAD, "dash") if line.role == "limit" else (theme.GOOD, "dot")
        style = {"color": colour, "dash": dash, "width": 2}
        figure.add_scatter(
            x=x, y=line.limit(x), mode="lines", name=theme.label(line.name, 36, 1), line=style, legendrank=2000
        )
