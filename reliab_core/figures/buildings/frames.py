"""A frame's fragility and its site's hazard."""

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.figures.motion import MovingFigure, steps_through
from reliab_core.frames import FrameResult, Hazard, fragility_pgas
from reliab_core.wording import percent


def fragility_figure(result: FrameResult, other: FrameResult | None = None) -> go.Figure:
    """The widened curve over the chain's own, or beside another design's. A marker shows the stated PGA."""
    figure = theme.new_figure("Peak ground acceleration (g)", "Chance of a mechanism", 340)
    pga = fragility_pgas(result, other or result)
    if other is None:
        curves = [
            ("Widened for what the model leaves out", result.curve, theme.MAIN, "solid"),
            ("The chain alone", result.chain_curve, theme.NEUTRAL, "dot"),
        ]
    else:
        curves = [
            (result.frame.name, result.curve, theme.MAIN, "solid"),
            (other.frame.name, other.curve, theme.GOOD, "dash"),
        ]
    for name, curve, colour, dash in curves:
        line = {"color": colour, "dash": dash, "width": 3}
        figure.add_scatter(x=pga, y=curve.at(pga), name=theme.label(name, 60, 2), line=line, mode="lines")
    if result.frame.pga <= pga[-1]:
        figure.add_scatter(
            x=[result.frame.pga],
            y=[result.widened_failure],
            name=f"At {result.frame.pga:g} g",
            mode="markers",
            marker={"color": theme.MAIN, "size": 13, "symbol": "diamond"},
        )
    return figure.update_yaxes(range=[0, 1.02], tickformat=".0%")


def pga_steps(result: FrameResult) -> list[float]:
    """Round steps of PGA (g) over the rise of the fragility curve, with the stated one."""
    top = float(fragility_pgas(result)[-1])
    step = next(size for times in (1, 2, 5, 10) if top / (size := times * 10 ** np.floor(np.log10(top / 120))) <= 120)
    return steps_through(result.frame.pga, step, top - step, step)


def sliding_fragility_figure(result: FrameResult) -> MovingFigure:
    """The fragility curves, with a mark that follows the PGA."""
    figure = fragility_figure(result)
    figure.data = figure.data[:2]
    moving = MovingFigure(figure, pga_steps(result), result.frame.pga)
    chances = result.curve.at(moving.steps).tolist()
    mark = {"mode": "markers", "marker": {"color": theme.MAIN, "size": 15, "symbol": "diamond"}, "cliponaxis": False}
    moving.add(mark, x=[[step] for step in moving.steps], y=[[chance] for chance in chances])
    words = ["over 99%" if chance > 0.99 else percent(chance) for chance in chances]
    moving.add_readout(0, 1, [f" At {pga:g} g: <b>{text}</b>" for pga, text in zip(moving.steps, words, strict=True)])
    figure.update_xaxes(range=[0, 1.01 * moving.steps[-1]])
    return moving


def hazard_figure(hazard: Hazard, median_pga: float) -> go.Figure:
    """The hazard curve on log-log axes, with the frame's median PGA across it."""
    figure = theme.new_figure(f"{theme.label(hazard.measure)} (g)", "Rate of exceedance (a year)", 340)
    rates = np.array(hazard.annual_rate)
    figure.add_scatter(x=hazard.pga, y=np.where(rates > 0, rates, np.nan), name="Hazard curve", mode="lines+markers")
    if np.isfinite(median_pga) and rates.any():
        figure.add_scatter(
            x=[median_pga] * 2,
            y=[rates[rates > 0].min(), rates.max()],
            name="The frame's median PGA",
            mode="lines",
            line={"color": theme.NEUTRAL, "dash": "dash"},
        )
    return figure.update_xaxes(type="log", dtick="D2").update_yaxes(theme.log_axis())
