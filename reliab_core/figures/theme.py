"""The one look of every chart. Backgrounds are clear and text takes the page's ink, to suit light and dark."""

import html
import textwrap
from typing import Any, Literal

import plotly.graph_objects as go

from reliab_core.wording import shorten

# The Okabe-Ito palette, which colour-blind readers can tell apart. One colour has one meaning.
MAIN = "#0072B2"  # the study's own result
GOOD = "#009E73"  # working, acceptable, or after a measure
CAUTION = "#E69F00"  # damaged, or tolerable only if no more can reasonably be done
BAD = "#D55E00"  # failed, or over a criterion
PEOPLE = "#CC79A7"
NEUTRAL = "#8A8F98"  # a reference, or before a measure
SERIES = (MAIN, "#56B4E9", "#9467BD", "#8C6D31", "#17A2A8", "#B5A800", NEUTRAL)  # things that are merely different
GRID = "rgba(138,143,152,0.25)"
Tone = Literal["plain", "good", "caution", "bad"]
TONES: dict[Tone, str] = {"plain": MAIN, "good": GOOD, "caution": CAUTION, "bad": BAD}
MARKS: dict[Tone, str] = {"plain": "", "good": "✓ ", "caution": "▲ ", "bad": "✕ "}
CHART_CONFIG = {"displaylogo": False, "showSendToCloud": False, "modeBarButtonsToRemove": ["select2d", "lasso2d"]}

_AXIS = {"gridcolor": GRID, "linecolor": NEUTRAL, "zeroline": False, "automargin": True, "exponentformat": "power"}
_TEMPLATE = go.layout.Template(
    layout={
        "colorway": SERIES,
        "font": {"size": 14, "family": "Source Sans, Source Sans Pro, Segoe UI, Helvetica, Arial, sans-serif"},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
    }
)


def new_figure(x_title: str = "", y_title: str = "", height: int = 420) -> go.Figure:
    """Start a figure in the theme. Axis titles carry their units."""
    clear = "rgba(0,0,0,0)"
    return go.Figure(
        layout={
            "template": _TEMPLATE,
            "height": height,
            "paper_bgcolor": clear,
            "plot_bgcolor": clear,
            "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
            "xaxis": {"title": {"text": x_title}},
            "yaxis": {"title": {"text": y_title}},
        }
    )


def log_axis() -> dict[str, Any]:
    """The settings of an axis that shows powers of ten."""
    return {"type": "log", "dtick": 1, "exponentformat": "power", "minexponent": 0}


def label(text: str, width: int = 0, lines: int = 3) -> str:
    """Make a user's text safe for Plotly, which reads tags and `%{…}`; with a width, wrap it."""
    if width and lines > 1:
        parts = textwrap.wrap(shorten(text, int(0.85 * width * lines)), width, max_lines=lines, placeholder="…")
    else:
        parts = [shorten(text, width) if width else text]
    return "<br>".join(html.escape(part, quote=False).replace("%{", "%\u2060{") for part in parts)


def tint(colour: str, opacity: float) -> str:
    """A see-through form of a theme colour, for areas."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
