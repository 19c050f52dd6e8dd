"""One scenario in one weather: its effect and its lethality against distance, and its footprint on the site."""

import math

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.figures.site.map import lines_trace, plan_view, site_traces
from reliab_core.records import Floats
from reliab_core.site import Site
from reliab_core.site.effects import UNITS, Accident

_NAMES = {"concentration": "Concentration", "flux": "Heat flux", "overpressure": "Overpressure"}


def _distances(accident: Accident) -> Floats:
    farthest = 1.5 * max([10.0, *(reach.distance for reach in accident.distances)])
    return np.geomspace(farthest / 300, farthest, 160)


def effect_figure(accident: Accident) -> go.Figure:
    """The concentration, heat or overpressure along the axis, with the usual thresholds marked."""
    quantity, x = accident.effect.quantity if accident.effect else "flux", _distances(accident)
    values, unit = accident.field(quantity, accident.constants.receptor_height)(x, 0 * x), UNITS[quantity]
    figure = theme.new_figure("Distance (m)", f"{_NAMES[quantity]} ({unit})", 300)
    hover = f"%{{x:,.0f}} m: %{{y:,.3~r}} {unit}<extra></extra>"
    figure.add_scatter(x=x, y=values, mode="lines", line={"color": theme.MAIN, "width": 3}, hovertemplate=hover)
    own = [reach for reach in accident.distances if reach.effect == quantity]
    reached = [reach for reach in own if reach.distance >= x[0]]
    figure.add_scatter(
        x=[reach.distance for reach in reached],
        y=[reach.level for reach in reached],
        text=[reach.meaning for reach in reached],
        mode="markers+text",
        textposition="bottom left",
        marker={"color": theme.BAD, "size": 9},
        hovertemplate=hover,
    )
    top = max([float(values.max()), 1e-3, *(reach.level for reach in own)])
    low = min([top / 100, *(reach.level / 5 for reach in own)])
    heights = theme.log_axis() | {"range": (math.log10(low), math.log10(2 * top))}
    return figure.update_layout(xaxis=theme.log_axis(), yaxis=heights, showlegend=False)


def lethality_figure(accident: Accident) -> go.Figure:
    """The chance of death along the axis, outdoors and indoors."""
    farthest = max([5.0, *(reach.distance for reach in accident.distances if reach.effect == "lethality")])
    x = np.linspace(0.002, 2, 200) * farthest
    figure = theme.new_figure("Distance (m)", "Lethality (%)", 300)
    for name, values, line in (
        ("Outdoors", accident.lethality(x, 0 * x), {"color": theme.MAIN, "width": 3}),
        ("Indoors", accident.indoors(x), {"color": theme.SERIES[1], "dash": "dash"}),
    ):
        figure.add_scatter(
            x=x, y=100 * values, name=name, mode="lines", line=line, hovertemplate="%{x:,.0f} m: %{y:.3~r}%"
        )
    return figure.update_layout(yaxis={"rangemode": "tozero"})


def footprint_figure(site: Site, accident: Accident, wind_from: float) -> go.Figure:
    """The ground on which each level is exceeded, in a wind from so many degrees. A route gives its middle."""
    scenario, bearing = accident.scenario, accident.bearing(wind_from)
    route = scenario.route
    centre = np.array((route.x[len(route.x) // 2], route.y[len(route.y) // 2]) if route else (scenario.x, scenario.y))
    turn = np.array([[math.sin(bearing), math.cos(bearing)], [math.cos(bearing), -math.sin(bearing)]])
    traces, shown, others = [], [centre + 20, centre - 20], iter(theme.SERIES)
    lethal = max((reach.distance for reach in accident.distances if reach.effect == "lethality"), default=0) or math.inf
    for reach in accident.distances:
        if reach.distance and (rings := [ring @ turn + centre for ring in accident.outline(reach)]):
            deadly = reach.effect == "lethality"
            colour = (theme.BAD if reach.level > 0.1 else theme.CAUTION) if deadly else next(others)
            fill = {"fill": "toself", "fillcolor": theme.tint(colour, 0.25)} if deadly else {}
            traces.append(lines_trace(rings, reach.title, {"color": colour, "width": 2}) | fill)
            shown += rings if reach.distance < 5 * lethal else []
    points = np.vstack(shown)
    middle, half = (points.max(axis=0) + points.min(axis=0)) / 2, 0.6 * np.ptp(points, axis=0).max()
    figure = plan_view(site, [*(middle - half), *(middle + half)])
    figure.add_traces([*traces, *site_traces(site)])
    return figure.update_layout(height=400, xaxis_constrain="range", yaxis_constrain="range")
