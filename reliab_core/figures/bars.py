"""A ranking as horizontal bars."""

from collections.abc import Sequence

import plotly.graph_objects as go

from reliab_core.figures.theme import MAIN, label, new_figure


def ranking_bars(names: Sequence[str], values: Sequence[float], texts: Sequence[str], title: str) -> go.Figure:
    """The first at the top, each with its value in words. Bars stand at positions, since short names can repeat."""
    figure, positions = new_figure(title, height=100 + 28 * len(names)), list(range(len(names)))
    look = {"orientation": "h", "marker_color": MAIN, "textposition": "outside", "cliponaxis": False}
    figure.add_bar(x=list(values), y=positions, text=list(texts), hoverinfo="skip", **look)
    ticks = {"tickvals": positions, "ticktext": [label(name, 52, 1) for name in names]}
    return figure.update_layout(
        xaxis={"range": [0, 1.15 * (max(values, default=0) or 1)]},
        yaxis=ticks | {"autorange": "reversed", "showgrid": False, "zeroline": False},
    )
