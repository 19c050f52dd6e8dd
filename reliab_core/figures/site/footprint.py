"""One scenario's footprint on the ground, and its lethality against distance."""

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.site.preview import Preview


def footprint_figure(preview: Preview) -> go.Figure:
    """The lethality outdoors on equal axes, with the wind from the left."""
    figure = theme.new_figure("Downwind (m)", "Across the wind (m)", 250)
    figure.add_heatmap(
        x=preview.x.astype(np.float32),
        y=preview.y.astype(np.float32),
        z=(100 * preview.lethality).astype(np.float32),
        zmin=0,
        zmax=100,
        zsmooth="best",
        colorscale=[
            (0, theme.tint(theme.CAUTION, 0)),
            (0.01, theme.tint(theme.CAUTION, 0.25)),
            (0.3, theme.CAUTION),
            (1, theme.BAD),
        ],
        colorbar={"title": {"text": "Lethality", "side": "right"}, "ticksuffix": "%", "thickness": 12},
        hovertemplate="%{x:,.0f} m downwind, %{y:,.0f} m across: %{z:.3~r}%<extra></extra>",
    )
    return figure.update_layout(yaxis={"scaleanchor": "x"}, margin={"t": 10})


def lethality_figure(preview: Preview) -> go.Figure:
    """The chance of death straight downwind, outdoors and indoors."""
    figure = theme.new_figure("Distance downwind (m)", "Lethality (%)", 250)
    for name, values, line in (
        ("Outdoors", preview.outdoors, {"color": theme.MAIN, "width": 3}),
        ("Indoors", preview.indoors, {"color": theme.SERIES[1], "dash": "dash"}),
    ):
        hover = "%{x:,.0f} m: %{y:.3~r}%"
        figure.add_scatter(x=preview.distance, y=100 * values, name=name, mode="lines", line=line, hovertemplate=hover)
    return figure.update_layout(yaxis={"rangemode": "tozero"})
