"""Wear as pictures: the bands and their entropy, the forecast, and the repairs to come."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from reliab_core.figures import theme
from reliab_core.figures.motion import MovingFigure, steps_through
from reliab_core.wear import AGES, Forecast, Scale, WearResult, partial_uncertainty, repairs_table
from reliab_core.wear.entropy import band_of
from reliab_core.wording import counted

_HEIGHT = 360
_DASHES = ("solid", "dash", "dot", "dashdot")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star")


def _band_colours(scale: Scale) -> list[str]:
    stops = [theme.GOOD, theme.MAIN, theme.CAUTION, theme.BAD, "#8E3B8E"]
    if len(scale.edges) <= len(stops):
        return stops[: len(scale.edges)]
    return list(sample_colorscale([[i / 4, _rgb(c)] for i, c in enumerate(stops)], np.linspace(0, 1, len(scale.edges))))


def _rgb(colour: str) -> str:
    return "rgb({}, {}, {})".format(*bytes.fromhex(colour[1:]))


def bands_figure(result: WearResult) -> go.Figure:
    """Each band's share of the survey beside its probability on the scale."""
    scale, figure = result.inputs.scale, theme.new_figure("Physical wear", "Share of buildings", _HEIGHT)
    if survey := result.survey_scale:
        counts = [f"{count:,}" for count in result.counts]
        figure.add_bar(x=scale.labels, y=survey.probabilities, text=counts, name="Survey", marker_color=theme.MAIN)
    figure.add_bar(x=scale.labels, y=scale.probabilities, name="The scale's own", marker_color=theme.NEUTRAL)
    return figure.update_yaxes(tickformat=".0%")


def build_up_figure(scales: Sequence[Scale]) -> go.Figure:
    """The entropy of the bands up to each degree of wear."""
    figure = theme.new_figure("Physical wear (%)", "Entropy so far (bits)", _HEIGHT)
    for i, scale in enumerate(scales):
        figure.add_scatter(
            x=(0, *scale.edges),
            y=np.r_[0, partial_uncertainty(scale.probabilities).cumsum()],
            name=theme.label(scale.name.capitalize()),
            mode="lines+markers",
            line={"dash": _DASHES[i % 4], "width": 2.5},
        )
    return figure


def uncertainty_figure(scale: Scale) -> go.Figure:
    """The curve −p·log₂ p, with each band at its probability."""
    figure = theme.new_figure("Probability of a band, p", "−p·log₂ p (bits)", _HEIGHT)
    p = np.linspace(0, 1, 161) ** 1.5
    figure.add_scatter(x=p, y=partial_uncertainty(p), line={"color": theme.NEUTRAL, "width": 2}, showlegend=False)
    seen: list[float] = []
    for i, (name, chance, colour) in enumerate(
        zip(scale.labels, scale.probabilities, _band_colours(scale), strict=True)
    ):
        # Bands with one probability share a point, so each further one is a larger outline around it.
        size = 12 + 8 * sum(abs(chance - other) < 0.004 for other in seen)
        seen.append(chance)
        marker = {
            "color": colour,
            "size": size,
            "symbol": _SYMBOLS[i % 6] + ("-open" if size > 12 else ""),
            "line_width": 2,
        }
        marker["line_color"] = colour
        figure.add_scatter(x=[chance], y=partial_uncertainty([chance]), name=name, mode="markers", marker=marker)
    return figure.update_yaxes(range=[0, 0.6])


def forecast_figure(forecast: Forecast) -> go.Figure:
    """The fitted chance of each band against age, over the shares observed. A larger mark has more buildings."""
    figure = theme.new_figure("Age (years): lines are fitted, marks observed", "Share of buildings", _HEIGHT)
    ages, sizes, shares = forecast.observed()
    fitted = forecast.probabilities
    for i, (name, colour) in enumerate(zip(forecast.scale.labels, _band_colours(forecast.scale), strict=True)):
        line = {"color": colour, "width": 3, "dash": _DASHES[i % 4]}
        figure.add_scatter(x=AGES, y=fitted[:, i], name=name, legendgroup=name, line=line, mode="lines")
        figure.add_scatter(
            x=ages,
            y=shares[:, i],
            name=f"{name}, observed",
            legendgroup=name,
            showlegend=False,
            mode="markers",
            marker={
                "color": colour,
                "size": 4 + 9 * np.sqrt(sizes / sizes.max()),
                "symbol": _SYMBOLS[i % 6],
                "line_width": 0,
            },
        )
    return figure.update_xaxes(range=[0, AGES[-1]]).update_yaxes(range=[-0.03, 1.03], tickformat=".0%")


def entropy_figure(forecast: Forecast) -> go.Figure:
    """The entropy of a building's condition against its age."""
    figure = theme.new_figure("Age (years)", "Entropy (bits)", _HEIGHT)
    ages, _, shares = forecast.observed()
    figure.add_scatter(x=AGES, y=forecast.entropy, name="Fitted", line={"color": theme.MAIN, "width": 3})
    observed = partial_uncertainty(shares).sum(axis=1)
    figure.add_scatter(x=ages, y=observed, name="Observed", mode="markers", marker={"color": theme.NEUTRAL, "size": 9})
    return figure.update_xaxes(range=[0, AGES[-1]]).update_yaxes(rangemode="tozero")


def repairs_figure(forecast: Forecast, survey_year: int | None, horizon: int) -> MovingFigure:
    """The buildings expected to come to need major repair in each year. Those within the years ahead stand out."""
    table = repairs_table(forecast, survey_year)
    years, new = table.iloc[:, 0].tolist(), table.iloc[:, 1].round(4).tolist()
    figure = theme.new_figure(table.columns[0].capitalize(), "Buildings that newly need major repair", _HEIGHT)
    figure.add_bar(x=years, y=new, name="Expected", marker_color=theme.tint(theme.NEUTRAL, 0.35), showlegend=False)
    ahead, top = range(1, len(years) + 1), 1.2 * max(new) or 1
    moving = MovingFigure(figure, list(map(float, ahead)), horizon)
    within = {"type": "bar", "marker": {"color": theme.MAIN}, "width": 0.8, "x": years}
    moving.add(within, y=[new[:count] for count in ahead])
    texts = [f"<b>{forecast.due[n] - forecast.due[0]:,.0f} more</b> within {counted(n, 'year')}" for n in ahead]
    moving.add_readout(years[0], top, texts)
    figure.update_layout(barmode="overlay", xaxis={"tickformat": "d"}, yaxis={"range": [0, top]})
    return moving


def wear_entropy_figure(result: WearResult, wear: float) -> MovingFigure:
    """Each band's part in the entropy, and their sum, against wear. A cursor reads the band of one degree of wear."""
    scale, figure = result.inputs.scale, theme.new_figure("Physical wear (%)", "Entropy (bits)")
    edges, parts = np.r_[0, scale.edges], partial_uncertainty(scale.probabilities)
    look = {"color": theme.tint(theme.NEUTRAL, 0.3), "line": {"color": theme.NEUTRAL, "width": 1}}
    figure.add_bar(x=edges[:-1], y=parts, width=np.diff(edges), offset=0, name="−p·log₂ p", marker=look)
    shown = [("Scale", scale, theme.NEUTRAL), ("Survey", result.survey_scale, theme.MAIN)]
    sums = {name: (partial_uncertainty(own.probabilities).cumsum(), colour) for name, own, colour in shown if own}
    for name, (total, colour) in sums.items():
        line = {"color": colour, "width": 3, "shape": "vh"}
        figure.add_scatter(x=edges, y=np.r_[total[0], total], name=f"{name}, so far", mode="lines", line=line)
    highest = max(*(float(total[-1]) for total, _ in sums.values()), 0.5)
    moving = MovingFigure(figure, steps_through(wear, 0, 100, 1), wear)
    bands = band_of(moving.steps, scale.edges).tolist()
    moving.add_cursor(0, 1.04 * highest)
    marker = {"color": [colour for _, colour in sums.values()], "size": 13, "opacity": 1}
    moving.add(
        {"mode": "markers", "marker": marker},
        x=[[step] * len(sums) for step in moving.steps],
        y=[[float(total[band]) for total, _ in sums.values()] for band in bands],
    )
    texts = [
        f"<b>Wear {step:g}%</b> is in the band {scale.labels[band]}<br>"
        + ", ".join(f"{name.lower()} <b>{total[band]:.4f}</b>" for name, (total, _) in sums.items())
        + " bits so far"
        for step, band in zip(moving.steps, bands, strict=True)
    ]
    moving.add_readout(0, 1.3 * highest, texts)
    figure.update_layout(xaxis={"range": [-2, 102]}, yaxis={"range": [0, 1.3 * highest]})
    return moving


def groups_figure(groups: Mapping[str, Forecast]) -> go.Figure:
    """For each group, the fitted share that needs major repair against age."""
    figure = theme.new_figure("Age (years)", "Share with wear over 50%", _HEIGHT)
    for i, (name, own) in enumerate(groups.items()):
        line = {"dash": _DASHES[i % 4], "width": 3}
        figure.add_scatter(x=AGES, y=own.ageing.worn_share(AGES), name=theme.label(name, 30, 1), line=line)
    return figure.update_yaxes(range=[0, 1.02], tickformat=".0%").update_layout(showlegend=True)
