"""A figure whose marks follow a slider. Every position is worked out beforehand, so the browser need not ask."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme


def steps_through(value: float, low: float, high: float, step: float) -> list[float]:
    """Even steps from `low` to `high`, and the value among them even if it lies between two or beyond them.

    >>> steps_through(0.25, 0, 0.3, 0.1)
    [0.0, 0.1, 0.2, 0.25, 0.3]
    """
    even = (float(f"{at:.10g}") for at in low + step * np.arange(round((high - low) / step) + 1))
    return sorted({float(value), *even})


@dataclass
class MovingFigure:
    """The figure stands at `value`, one of `steps`. `moves` has, for some traces, their data at every step."""

    figure: go.Figure
    steps: list[float]
    value: float
    moves: dict[int, dict[str, Sequence[Any]]] = field(default_factory=dict)

    def add(self, trace: dict[str, Any], **moving: Sequence[Any]) -> None:
        """Add a trace. Each of `moving`, such as `x`, `y` or `text`, has that property at every step."""
        at = self.steps.index(self.value)
        self.moves[len(self.figure.data)] = moving
        quiet = {"type": "scatter", "showlegend": False, "hoverinfo": "skip"}
        self.figure.add_trace(quiet | trace | {name: values[at] for name, values in moving.items()})

    def add_cursor(self, bottom: float, top: float) -> None:
        """Add an upright line at the slider's value."""
        line = {"mode": "lines", "y": [bottom, top], "line": {"color": theme.NEUTRAL, "width": 1.5}}
        self.add(line, x=[[step, step] for step in self.steps])

    def add_readout(self, x: float, y: float, texts: Sequence[str], position: str = "bottom right") -> None:
        """Add the words for each step at a fixed place. They must be safe already."""
        words = {"mode": "text", "x": [x], "y": [y], "textposition": position, "textfont": {"size": 16}}
        self.add(words | {"cliponaxis": False}, text=[[text] for text in texts])
