"""Dependence as pictures: the indicators against λ, the ranking of shapes, and λ beside a common cause."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliab_core.dependence import INDICATORS, PAIRS, STEPS, Comparison, DependenceInputs, DependenceResult
from reliab_core.dependence import analyse_dependence as analyse
from reliab_core.figures import theme

_LINES = [
    {"color": colour, "dash": dash, "width": 2.5}
    for colour, dash in zip(theme.SERIES, ("solid", "dash", "dot"), strict=False)
]
_LAMBDA = "λ (0 incompatible, 1 independent)"


def _add_curves(figure: go.Figure, result: DependenceResult, axis: str = "x") -> None:
    for name, values, line in zip(INDICATORS, result.curves, _LINES, strict=True):
        shared = {"name": name.capitalize(), "legendgroup": name, "xaxis": axis}
        figure.add_scatter(x=result.steps, y=values, mode="lines", line=line, showlegend=axis == "x", **shared)
        marker = {"color": line["color"], "size": 9}
        figure.add_scatter(
            x=[result.dependence],
            y=[result.indicators[name]],
            mode="markers",
            marker=marker,
            showlegend=False,
            **shared,
        )


def curves_figure(result: DependenceResult) -> go.Figure:
    """The three indicators against λ, each marked at the stated λ."""
    figure = theme.new_figure(_LAMBDA, "Integral reliability", 380)
    _add_curves(figure, result)
    return figure.update_xaxes(range=[0, 1.03]).update_yaxes(range=[-0.02, 1.02])


def panels_figure(result: DependenceResult) -> go.Figure:
    """The network's curves beside those of a series pair and a parallel pair."""
    figure = curves_figure(result).update_layout(
        xaxis={"domain": [0, 0.36], "title": f"<b>Your network</b><br>{_LAMBDA}"}
    )
    for number, (title, expression) in enumerate(PAIRS.items(), 2):
        _add_curves(
            figure, analyse(DependenceInputs(expression=expression, dependence=result.dependence)), f"x{number}"
        )
        left = 0.41 + 0.32 * (number - 2)
        axis = {"domain": [left, left + 0.27], "range": [0, 1.03], "title": f"{title}<br>λ", "anchor": "y"}
        figure.update_layout({f"xaxis{number}": axis})
    return figure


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
