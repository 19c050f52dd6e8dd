"""Plots as pictures, drawn with Matplotlib so that no browser is needed."""

import io
import textwrap
import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator, NullLocator, PercentFormatter
from PIL import Image

from reliab_core.figures.theme import NEUTRAL
from reliab_core.reports.formats.plots import Axis, Plot, Series

_DASHES: dict[str, Any] = {"dash": "--", "dot": ":", "dashdot": "-.", "longdash": (0, (7, 3))}
_SYMBOLS = {"square": "s", "diamond": "D", "star": "*", "triangle-up": "^", "x": "X"}
_POINTS_A_PIXEL = 0.65


def picture(plot: Plot, inches: tuple[float, float], form: str, size: float) -> bytes:
    """Draw a plot as `png` or `svg`, with type of `size` points."""
    figure = Figure(figsize=inches, layout="constrained")
    axes = figure.add_subplot()
    if plot.backdrop:
        axes.imshow(Image.open(io.BytesIO(plot.backdrop[0])).convert("RGBA"), extent=plot.backdrop[1], alpha=0.85)
    handles = [(_draw(axes, plot, series, size), series.name) for series in plot.series]
    for x, y, text, side in plot.labels:
        tag = {"facecolor": "white", "alpha": 0.8 * plot.is_map, "linewidth": 0, "pad": 0.8}
        shift = ({"left": 6, "right": -6}.get(side, 0), 0)
        look: dict[str, Any] = {"fontsize": 0.8 * size, "ha": side, "va": "center", "bbox": tag}
        axes.annotate(_literal(text), (x, y), shift, textcoords="offset points", **look)
    _set_axis(axes, "x", plot.x, size)
    _set_axis(axes, "y", plot.y, size)
    if plot.is_map:
        axes.set_aspect("equal")
    axes.spines[["top", "right"]].set_visible(False)
    if len(named := [(handle, _literal(name)) for handle, name in handles if name]) > 1:
        _legend(figure, named, size, beside=inches[0] > 1.15 * inches[1])
    out = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(out, format=form, dpi=170)
    return out.getvalue()


def _literal(text: str) -> str:
    """Matplotlib reads text between dollar signs as TeX."""
    return text.replace("$", r"\$")


def _legend(figure: Figure, named: list[tuple[Any, str]], size: float, *, beside: bool) -> None:
    longest = max(len(name) for _, name in named)
    columns = 1 if beside else max(int(figure.get_figwidth() * 72 / (0.5 * size * (longest + 6))), 1)
    names = [textwrap.fill(name, 24) if beside else name for _, name in named]
    place: Any = "outside right upper" if beside else "outside upper center"
    style = {"frameon": False, "fontsize": 0.85 * size, "columnspacing": 1, "labelspacing": 0.3}
    figure.legend([handle for handle, _ in named], names, loc=place, ncols=columns, **style)


def _draw(axes: Axes, plot: Plot, series: Series, size: float) -> Any:
    if series.bars:
        return _bars(axes, plot, series, size)
    if series.filled:
        points = np.column_stack([series.x, series.y])
        rings = (ring[~np.isnan(ring[:, 0])] for ring in np.split(points, np.flatnonzero(np.isnan(series.x))))
        path = Path.make_compound_path(*(Path(ring) for ring in rings if len(ring)))
        return axes.add_patch(PathPatch(path, facecolor=series.colour, linewidth=0))
    handle: Any = None
    if series.sizes is not None:
        area = (series.sizes * _POINTS_A_PIXEL * (1.5 if series.symbol == "star" else 1)) ** 2
        marker = _SYMBOLS.get(series.symbol.removesuffix("-open"), "o")
        handle = axes.scatter(series.x, series.y, area, [series.colour], marker=marker, linewidths=0, zorder=2.1)
    if series.width:
        style = _DASHES.get(series.dash, "-")
        (handle,) = axes.plot(series.x, series.y, color=series.colour, lw=series.width * _POINTS_A_PIXEL, ls=style)
    for x, y, text in zip(series.x, series.y, series.texts, strict=False):
        axes.annotate(_literal(text), (x, y), (3, 3), textcoords="offset points", fontsize=0.85 * size, clip_on=True)
    return handle


def _bars(axes: Axes, plot: Plot, series: Series, size: float) -> Any:
    group = [other for other in plot.series if other.bars]
    width = 0.8 / len(group)
    shift = (group.index(series) - (len(group) - 1) / 2) * width
    if plot.y.categories:
        bars = axes.barh(series.y + shift, series.x, width, color=series.colour)
    else:
        bars = axes.bar(series.x + shift, series.y, width, color=series.colour)
    if series.texts:
        axes.bar_label(bars, [_literal(text) for text in series.texts], fontsize=0.9 * size, padding=2)
    return bars


def _set_axis(axes: Axes, which: Any, axis: Axis, size: float) -> None:
    drawn = getattr(axes, f"{which}axis")
    drawn.set_label_text(_literal(axis.title), fontsize=size)
    axes.tick_params(which, labelsize=0.9 * size, color=NEUTRAL)
    if axis.categories:
        drawn.set_ticks(range(len(axis.categories)), [_literal(name) for name in axis.categories])
        drawn.set_inverted(which == "y")
        return
    if axis.log:
        axes.set(**{f"{which}scale": "log"})
        drawn.set_minor_locator(NullLocator())
    else:
        drawn.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=np.ptp(drawn.get_view_interval()) > 3))
    if axis.percent:
        drawn.set_major_formatter(PercentFormatter(1))
    if axis.span:
        axes.set(**{f"{which}lim": axis.span})
    axes.grid(axis=which, color=NEUTRAL, alpha=0.25)
    axes.set_axisbelow(True)
