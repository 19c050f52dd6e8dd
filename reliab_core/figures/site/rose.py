"""The wind rose, drawn from the same table that is summed."""

import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.site import Weather
from reliab_core.site.io.weather.wind_words import COMPASS
from reliab_core.site.roses import rose_table

_LIGHT_TO_DARK = ("#CFE6F5", "#9CCBEA", "#56B4E9", "#2B8CCB", theme.MAIN, "#4A4FA3")


def rose_figure(weather: Weather, by: str = "speed", height: int = 380) -> go.Figure:
    """Each petal points to where the wind comes from, and is stacked by "speed" or by "stability"."""
    figure, table = theme.new_figure(height=height), rose_table(weather, by)
    for index, (name, shares) in enumerate(table.items(), 1):
        figure.add_barpolar(
            r=shares.to_numpy(),
            theta=table.index.to_numpy(),
            width=360 / weather.sectors * (0.92 if weather.sectors > 1 else 1),
            name=name,
            marker={
                "color": _LIGHT_TO_DARK[index * len(_LIGHT_TO_DARK) // len(table.columns) - 1],
                "line": {"width": 0},
            },
            hovertemplate="from %{theta}: %{r:.2f}% of the time",
        )
    compass = {"tickvals": list(range(0, 360, 45)), "ticktext": COMPASS[::2], "rotation": 90, "direction": "clockwise"}
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "angularaxis": compass | {"gridcolor": theme.GRID, "linecolor": theme.GRID},
        "radialaxis": {
            "ticksuffix": "%",
            "gridcolor": theme.GRID,
            "showline": False,
            "nticks": 4,
            "angle": 67,
            "tickangle": 67,
            "tickfont": {"size": 11},
        },
    }
    legend = {"y": -0.1, "yanchor": "top", "font": {"size": 13}}
    return figure.update_layout(polar=polar, legend=legend, showlegend=True, margin={"l": 35, "r": 35, "t": 25})
