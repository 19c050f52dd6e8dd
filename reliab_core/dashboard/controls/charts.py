"""Draw Plotly figures in place.

`st.plotly_chart` throws a chart away when its figure changes, and then draws the new one twice. These charts stay on
the page and are drawn once, which takes about a third of the time and does not flicker.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Literal

import plotly.graph_objects as go

from reliab_core.dashboard.controls import browser
from reliab_core.figures.theme import CHART_CONFIG

_FILES = (Path(__file__).with_suffix(".js"),)
_LARGE = "max(340px, 100vh - 340px)"  # What a heading, an answer and a row of tabs leave of the window.


def chart(figure: go.Figure, key: str, height: int | Literal["stretch"] | None = None) -> None:
    """Draw a figure at its own height, at another in pixels, or over all of its container."""
    _draw(figure, key, "" if height == "stretch" else f"{height or figure.layout.height or 450}px")


def large_chart(figure: go.Figure, key: str) -> None:
    """Draw the chart that a page opens on, down to the foot of the window."""
    _draw(figure, key, _LARGE)


def clickable_chart(figure: go.Figure, key: str, clicked: Callable[[str], object]) -> None:
    """Draw a figure whose points carry keys as their `customdata`. `clicked` gets the key of a clicked one."""
    _draw(figure, key, f"{figure.layout.height}px", clicked)


def _draw(figure: go.Figure, key: str, height: str, clicked: Callable[[str], object] | None = None) -> None:
    config = CHART_CONFIG | ({"displayModeBar": False} if clicked else {})
    data = {"key": key, "figure": figure.to_json(), "config": config, "height": height, "clickable": bool(clicked)}
    browser.mount(_FILES, data, clicked, key=key, isolated=False, height="content" if height else "stretch")
