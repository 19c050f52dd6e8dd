"""Dependence as pictures: the indicators against λ, the ranking of shapes, and λ beside a common cause."""

from functools import lru_cache

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliab_core.dependence import INDICATORS, PAIRS, STEPS, Comparison, DependenceResult
from reliab_core.dependence.indicators import against_dependence
from reliab_core.dependence.network import Network, network
from reliab_core.figures import theme
from reliab_core.figures.motion import MovingFigure, steps_through
from reliab_core.records import Floats
from reliab_core.wording import number

_LINES = [
    {"color": colour, "dash": dash, "width": 2.5}
    for colour, dash in zip(theme.SERIES, ("solid", "dash", "dot"), strict=False)
]
_LAMBDA = "λ (0 incompatible, 1 independent)"


def curves_figure(result: DependenceResult) -> go.Figure:
    """The three indicators against λ, each marked at the stated λ."""
    figure = theme.new_figure(_LAMBDA, "Integral reliability", 380)
    for name, values, line in zip(INDICATORS, result.curves, _LINES, strict=True):
        shared = {"name": name.capitalize(), "legendgroup": name}
        figure.add_scatter(x=result.steps, y=values, mode="lines", line=line, showlegend=True, **shared)
        mark = {"mode": "markers", "marker": {"color": line["color"], "size": 9}, "showlegend": False}
        figure.add_scatter(x=[result.dependence], y=[result.indicators[name]], **mark, **shared)
    return figure.update_xaxes(range=[0, 1.03]).update_yaxes(range=[-0.02, 1.02])


def sliding_figure(result: DependenceResult) -> MovingFigure:
    """The network's curves beside those of a series pair and a parallel pair, with marks that follow λ."""
    steps = steps_through(result.dependence, 0, 1, 0.01) if result.network.series_parallel else [1.0]
    figure = theme.new_figure("", "Integral reliability").update_yaxes(range=[-0.02, 1.02])
    moving = MovingFigure(figure, steps, result.dependence)
    panels = [(f"<b>Your network</b><br>{_LAMBDA}", result.network, [0, 0.48])]
    panels += [
        (f"{title}<br>λ", network(text), [left, left + 0.22])
        for (title, text), left in zip(PAIRS.items(), (0.52, 0.78), strict=True)
    ]
    for count, (title, shape, domain) in enumerate(panels, 1):
        suffix, own = str(count) if count > 1 else "", count == 1
        figure.layout[f"xaxis{suffix}"] = {"domain": domain, "range": [-0.02, 1.03], "title": title, "anchor": "y"}
        values = _rated(shape, tuple(steps))
        for name, row, line in zip(INDICATORS, values, _LINES, strict=True):
            look = {"mode": "lines", "line": line | {"width": 3.5 if own else 2}, "showlegend": own}
            figure.add_scatter(x=steps, y=row, name=name.capitalize(), legendgroup=name, xaxis=f"x{suffix}", **look)
        marker = {"color": [line["color"] for line in _LINES], "size": 13 if own else 9, "opacity": 1}
        marks = {"mode": "markers", "marker": marker, "xaxis": f"x{suffix}"}
        moving.add(marks, x=[[step] * 3 for step in steps], y=values.T.round(6).tolist())
    rated = _rated(result.network, tuple(steps))
    texts = [
        f"<b>λ = {step:g}</b>" + "".join(f"<br>{n} <b>{number(v, 4)}</b>" for n, v in zip(INDICATORS, row, strict=True))
        for step, row in zip(steps, rated.T, strict=True)
    ]
    # The words go to the corner that the curves leave free.
    low = rated[:, 0].mean() < 0.5
    moving.add_readout(0.02, 1 if low else 0.02, texts, "bottom right" if low else "top right")
    return moving


@lru_cache(maxsize=16)
def _rated(shape: Network, steps: tuple[float, ...]) -> Floats:
    return against_dependence(shape, np.array(steps))


def ranking_figure(ranking: pd.DataFrame) -> go.Figure:
    """The indicators of every shape in order of rank, with the user's own marked."""
    figure = theme.new_figure("Rank, from all in parallel to all in series", "Integral reliability", 380)
    mode = "lines+markers" if len(ranking) <= 66 else "lines"
    shapes = [theme.label(shape) for shape in ranking["shape"]]
    for name, line in zip(INDICATORS, _LINES, strict=True):
        figure.add_scatter(
            x=ranking["rank"], y=ranking[name], name=name.capitalize(), text=shapes, mode=mode, line=line
        )
    if len(own := ranking[ranking["yours"]]):
        marker = {"color": theme.CAUTION, "size": 18, "symbol": "star"}
        figure.add_scatter(x=own["rank"], y=own[INDICATORS[0]], name="Your network", mode="markers", marker=marker)
    return figure.update_xaxes(dtick=1 if len(ranking) <= 24 else None).update_yaxes(range=[-0.03, 1.03])


def comparison_figure(comparison: Comparison) -> go.Figure:
    """The network's reliability against λ and, beside it on the same scale, against β."""
    figure = theme.new_figure(f"<b>Negative dependence</b><br>{_LAMBDA}", "Reliability of the network", 380)
    inputs, line = comparison.inputs, {"color": theme.MAIN, "width": 3}
    if not comparison.possible.all():
        dotted = {"color": theme.NEUTRAL, "dash": "dot"}
        figure.add_scatter(x=STEPS, y=comparison.by_dependence, name="Impossible with these elements", line=dotted)
    possible = np.where(comparison.possible, comparison.by_dependence, np.nan)
    figure.add_scatter(x=STEPS, y=possible, name="Possible", line=line, mode="lines")
    figure.add_scatter(x=STEPS, y=comparison.by_beta, name="Common cause", line=line, xaxis="x2", showlegend=False)
    marker = {"color": theme.MAIN, "size": 13, "symbol": "diamond"}
    stated = (("x", inputs.dependence, comparison.at_dependence), ("x2", inputs.beta, comparison.at_beta))
    for axis, x, y in stated:
        figure.add_scatter(
            x=[x], y=[y], xaxis=axis, name="As stated", mode="markers", marker=marker, showlegend=axis == "x2"
        )
    title = "<b>Common cause</b><br>β (0 independent, 1 all fail together)"
    return figure.update_layout(
        xaxis={"domain": [0, 0.47]}, xaxis2={"domain": [0.53, 1], "anchor": "y", "title": title}
    )
