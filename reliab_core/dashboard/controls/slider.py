"""A number that can be typed or slid, and a chart that follows the slider with no round trip."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from reliab_core.dashboard.controls import browser
from reliab_core.dashboard.controls.fields import attempt, number_field, show_problem
from reliab_core.figures.motion import MovingFigure

_FILES = (Path(__file__).with_suffix(".js"), Path(__file__).with_suffix(".css"))
MOVING_CHART = "moving-chart"
"""The key under which a page draws the figure that a slider moves."""


def slider_field(
    label: str,
    value: float,
    apply: Callable[[float], object],
    along: Sequence[float] | MovingFigure,
    *,
    key: str,
    **options: Any,
) -> None:
    """A box over a slider, which runs `along` some steps or a figure's. `apply` gets the value when it is let go."""
    steps = along.steps if isinstance(along, MovingFigure) else sorted({value, *along})
    data = {
        "label": label,
        "steps": steps,
        "words": [f"{step:,.10g}" for step in steps],
        "at": steps.index(value),
        "chart": MOVING_CHART,
        "moves": list(along.moves.items()) if isinstance(along, MovingFigure) else [],
    }
    with st.container(gap="xxsmall"):
        number_field(label, value, apply, key=key, **options)
        slid = f"{key}:slider"
        browser.mount(_FILES, data, lambda to: attempt(slid, lambda: apply(float(to))), key=slid)
        show_problem(slid, once=True)
