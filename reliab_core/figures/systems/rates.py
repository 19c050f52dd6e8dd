"""Components ranked by how often they fail, and the records behind their rates."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliab_core.components.evidence import FromLives
from reliab_core.figures.bars import ranking_bars
from reliab_core.figures.theme import MAIN, NEUTRAL, log_axis, new_figure
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.wording import number, percent

_SHOWN = 12
_PAPER = (1e-5, 1e-4, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.9, 0.99)


def rates_figure(ranked: pd.DataFrame) -> go.Figure:
    """The first rows of `ranking_table`."""
    rows = ranked[ranked["failure rate (per hour)"] > 0].head(_SHOWN)
    yearly = (rows["failure rate (per hour)"] * HOURS_PER_YEAR).tolist()
    return ranking_bars(rows["name"].tolist(), yearly, [number(value, 2) for value in yearly], "Failures a year")


def pareto_figure(log: pd.DataFrame) -> go.Figure:
    """The names with the most failures in `log_table`, each with the share of all failures down to it."""
    counts = log["failures"]
    shares = (counts.cumsum() / (counts.sum() or 1))[:_SHOWN]
    texts = [f"{number(count, 6)} ({share:.0%} so far)" for count, share in zip(counts, shares, strict=False)]
    figure = ranking_bars(log["name"].tolist()[:_SHOWN], counts.tolist()[:_SHOWN], texts, "Failures in the log")
    return figure.update_layout(xaxis={"range": [0, 1.45 * (counts.max() or 1)]})


def probability_figure(lives: FromLives, failures: float) -> go.Figure:
    """The lives on Weibull paper, where that law is a straight line whose slope is its shape."""
    ages, shares = np.transpose(lives.points)
    figure, heights = new_figure("Age (hours)", "Share that has failed", height=360), np.log10(-np.log1p(-shares))
    texts = [f"{percent(share)} by {number(age)} hours" for age, share in lives.points]
    figure.add_scatter(
        x=ages,
        y=heights,
        name="observed",
        mode="markers",
        marker={"color": MAIN, "size": 9},
        hovertext=texts,
        hoverinfo="text",
    )
    ends, fit = np.array([ages.min() / 1.5, ages.max() * 1.5]), lives.weibull
    line = {"x": ends, "mode": "lines", "hoverinfo": "skip"}
    if fit:
        name = f"Weibull, shape {number(fit.shape, 2)}"
        figure.add_scatter(y=fit.shape * np.log10(ends / fit.scale), name=name, line={"color": MAIN}, **line)
    constant = np.log10(ends * failures / lives.exposure)
    figure.add_scatter(y=constant, name="constant rate", line={"color": NEUTRAL, "dash": "dash"}, **line)
    ticks = {"tickvals": np.log10(-np.log1p(-np.array(_PAPER))), "ticktext": [f"{100 * share:g}%" for share in _PAPER]}
    scale = (
        log_axis()
        if ends[1] > 100 * ends[0]
        else {"type": "log", "tickvals": [m * 10.0**e for e in range(-3, 12) for m in (1, 2, 5)], "tickformat": ",~r"}
    )
    return figure.update_layout(xaxis=scale, yaxis=ticks | {"range": [heights.min() - 0.3, heights.max() + 0.3]})
