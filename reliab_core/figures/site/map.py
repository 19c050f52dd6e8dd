"""The risk map: zones, sources, people and places, over its plan."""

import base64
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.records import Floats
from reliab_core.site import RiskMap, Site, contours
from reliab_core.site.individual.collective import Collective
from reliab_core.site.individual.maps import LEVELS
from reliab_core.site.individual.zones import zone_rings
from reliab_core.site.integration.hazards import site_climate
from reliab_core.wording import number, power_of_ten

LEVEL_COLOURS = dict(zip(LEVELS, ("#C2185B", theme.BAD, theme.CAUTION, "#56B4E9", theme.MAIN), strict=True))
LEVEL_NAMES = {level: power_of_ten(round(np.log10(level))) for level in LEVELS}

_MOST_DOTS = 600
_MOST_TAGS = 20
_SOURCE = {"symbol": "diamond", "size": 9, "color": "#222222", "line": {"color": "white", "width": 1}}
_TAG = {
    "showarrow": False,
    "bgcolor": "rgba(255,255,255,0.85)",
    "borderpad": 0,
    "font": {"color": "#222222", "size": 12},
}

Trace = dict[str, Any]


def map_figure(site: Site, risk_map: RiskMap, before: RiskMap | None = None) -> go.Figure:
    """Contours of the risk a year on equal axes. Those of `before` are dashed."""
    figure = plan_view(site, site.extent or risk_map.extent)
    fills = [
        lines_trace(rings, "", {"width": 0})
        | {
            "fill": "toself",
            "fillcolor": theme.tint(LEVEL_COLOURS[level], 0.1 if level > LEVELS[-2] else 0.05),
            "showlegend": False,
            "hoverinfo": "skip",
        }
        for level, rings in reversed(zone_rings(risk_map).items())
        if rings and level > LEVELS[-1]
    ]
    lines = [*_contours(risk_map, before), *_sources(site), *_places(site)]
    figure.add_traces([*fills, *_people(site), *lines])
    if site.extent is None and lines:
        x, y = (np.concatenate([trace[axis] for trace in lines]) for axis in "xy")
        _fit(figure, x, y)
    else:
        figure.update_layout(xaxis_constrain="domain", yaxis_constrain="domain")
    return _tagged(figure, site, risk_map)


def _tagged(figure: go.Figure, site: Site, risk_map: RiskMap) -> go.Figure:
    """Name the places and the contours, leaving out any tag that would cover another or hide a small zone."""
    span, tags = np.ptp(figure.layout.yaxis.range), list[dict[str, Any]]()
    taken = [(place.x, place.y) for place in site.places]

    def is_free(x: float, y: float, width: float) -> bool:
        return all(abs(x - east) > width * span or abs(y - north) > 0.05 * span for east, north in taken)

    for place in site.places[:_MOST_TAGS]:
        if all(abs(place.x - tag["x"]) > 0.25 * span or abs(place.y - tag["y"]) > 0.05 * span for tag in tags):
            tags.append(
                {"x": place.x, "y": place.y, "text": theme.label(place.name, 24, 1), "xanchor": "left", "xshift": 7}
            )
    for level, lines in contours(risk_map).items():
        if lines and np.ptp(line := max(lines, key=len), axis=0).max() > span / 6:
            leftmost_first = line[np.argsort(line @ (1, 0.8))].tolist()
            if at := next((point for point in leftmost_first if is_free(point[0], point[1], 0.09)), None):
                tags.append({"x": at[0], "y": at[1], "text": LEVEL_NAMES[level]})
                taken.append(at)
    return figure.update_layout(annotations=[_TAG | tag for tag in tags])


def collective_figure(site: Site, risk_map: RiskMap, collective: Collective) -> go.Figure:
    """Where the expected deaths fall: a bubble's area is its share of them."""
    figure = plan_view(site, risk_map.extent)
    rows = np.flatnonzero(collective.pll > 1e-6 * collective.pll.sum())
    dots = _dots(site, collective.pll, rows)
    shares = 100 * dots["value"] / (collective.pll.sum() or 1)
    hover = [
        f"{name}{number(share, 2)}% of the collective risk<br>{number(pll, 2)} deaths a year"
        for name, share, pll in zip(dots["name"], shares, dots["value"], strict=True)
    ]
    bubbles = _bubbles(dots, 38, 0.6) | {"name": "Expected deaths", "hovertext": hover}
    figure.add_traces([*_contours(risk_map, None), bubbles, *_sources(site), *_places(site)])
    if len(dots):
        heavy = dots[dots["value"] > dots["value"].max() / 200]
        x, y = (
            np.append(heavy[axis], [getattr(item, axis) for item in site.scenarios if not item.route]) for axis in "xy"
        )
        _fit(figure, x, y, 0.15)
    return _tagged(figure, site, risk_map)


def _fit(figure: go.Figure, x: Floats, y: Floats, margin: float = 0.04) -> None:
    low, high = np.nanmin([x, y], axis=1), np.nanmax([x, y], axis=1)
    room = margin * max(*(high - low), 100)
    figure.update_layout(xaxis_range=(low[0] - room, high[0] + room), yaxis_range=(low[1] - room, high[1] + room))


def plan_view(site: Site, extent: Sequence[float]) -> go.Figure:
    """Equal axes over the site's plan."""
    x0, y0, x1, y1 = extent
    figure = theme.new_figure("East (m)", "North (m)", 470)
    figure.update_layout(
        xaxis={"range": (x0, x1), "constrain": "domain", "tickformat": ",~f", "showgrid": True},
        yaxis={"range": (y0, y1), "constrain": "domain", "tickformat": ",~f", "scaleanchor": "x"},
        legend={"orientation": "v", "x": 1.01, "y": 0.92, "yanchor": "top", "font": {"size": 13}},
        margin={"t": 10},
    )
    if plan := site.plan:
        kind = "png" if plan.image.startswith(b"\x89PNG") else "jpeg"
        source = f"data:image/{kind};base64,{base64.b64encode(plan.image).decode()}"
        place = {"x": plan.x, "y": plan.y, "sizex": plan.width, "sizey": plan.height, "xref": "x", "yref": "y"}
        figure.add_layout_image(source=source, **place, yanchor="bottom", sizing="stretch", layer="below", opacity=0.85)
    return figure


def lines_trace(lines: Iterable[Floats], name: str, style: dict[str, Any]) -> Trace:
    """Several lines as one trace."""
    x, y = np.vstack([np.vstack([line, (np.nan, np.nan)]) for line in lines]).T
    return {"x": x, "y": y, "mode": "lines", "name": name, "line": style, "hoverinfo": "skip"}


def _contours(risk_map: RiskMap, before: RiskMap | None) -> Iterator[Trace]:
    earlier = [(level, lines) for level, lines in reversed(contours(before).items()) if lines] if before else []
    for index, (level, lines) in enumerate(earlier):
        style = {"color": LEVEL_COLOURS[level], "width": 1.5, "dash": "dash"}
        yield lines_trace(lines, "Before (dashed)", style) | {"legendgroup": "before", "showlegend": index == 0}
    # Where lines coincide, as on a hard edge, the highest level must be the one that shows.
    for level, lines in reversed(contours(risk_map).items()):
        if lines:
            style = {"color": LEVEL_COLOURS[level], "width": 2}
            yield lines_trace(lines, f"{LEVEL_NAMES[level]} a year", style) | {"legendrank": LEVELS.index(level)}


def _sources(site: Site) -> Iterator[Trace]:
    if fence := site.fence:
        ring = np.column_stack([fence.x, fence.y])
        yield lines_trace([np.vstack([ring, ring[0]])], "Site fence", {"color": "#555555", "width": 1.5, "dash": "dot"})
    if routes := [np.column_stack([item.route.x, item.route.y]) for item in site.scenarios if item.route]:
        yield lines_trace(routes, "Route", {"color": theme.NEUTRAL, "width": 3})
    names: dict[tuple[float, float], list[str]] = {}
    for item in site.scenarios:
        if not item.route:
            names.setdefault((item.x, item.y), []).append(theme.label(item.name, 50, 1))
    if names:
        yield _points(list(names), "Source", _SOURCE, ["<br>".join(group[:8]) for group in names.values()])


def _places(site: Site) -> Iterator[Trace]:
    if site.places:
        marker = {"symbol": "star", "size": 12, "color": theme.GOOD, "line": {"color": "white", "width": 0.7}}
        names = [theme.label(place.name, 50, 1) for place in site.places]
        yield _points([(place.x, place.y) for place in site.places], "Named place", marker, names)


def _points(points: Sequence[tuple[float, float]], name: str, marker: dict[str, Any], hover: list[str]) -> Trace:
    x, y = zip(*points, strict=True)
    return {"x": x, "y": y, "mode": "markers", "name": name, "marker": marker, "hovertext": hover, "hoverinfo": "text"}


def _people(site: Site) -> Iterator[Trace]:
    people = site.population.present(site_climate(site).day_share)
    if people.any():
        dots = _dots(site, people, np.flatnonzero(people))
        hover = [f"{name}{number(count)} people" for name, count in zip(dots["name"], dots["value"], strict=True)]
        yield _bubbles(dots, 13, 0.65) | {"name": "People", "hovertext": hover}


def _dots(site: Site, values: Floats, rows: Any) -> pd.DataFrame:
    """A dot for each of some rows of the population or, where they are too many to draw, for each block of them."""
    population = site.population
    dots = pd.DataFrame({"x": np.array(population.x)[rows], "y": np.array(population.y)[rows], "value": values[rows]})
    if len(dots) <= _MOST_DOTS:
        names = [population.name[row] if population.name else "" for row in rows]
        return dots.assign(name=[name and f"{theme.label(name, 50, 1)}<br>" for name in names])
    blocks, size = dots, max(np.ptp(dots["x"]), np.ptp(dots["y"]), 1) / 400
    while len(blocks) > 2 * _MOST_DOTS or blocks is dots:
        blocks = dots.groupby([(dots["x"] // size).to_numpy(), (dots["y"] // size).to_numpy()]).agg(
            {"x": "mean", "y": "mean", "value": "sum"}
        )
        size *= 1.5
    return blocks.assign(name="")


def _bubbles(dots: pd.DataFrame, largest: float, opacity: float) -> Trace:
    sizes = np.maximum(largest * np.sqrt(dots["value"] / dots["value"].max()), 2.5).to_numpy()
    marker = {"size": sizes, "color": theme.tint(theme.PEOPLE, opacity), "opacity": 1, "line": {"width": 0}}
    return {
        "x": dots["x"].to_numpy(),
        "y": dots["y"].to_numpy(),
        "mode": "markers",
        "marker": marker,
        "hoverinfo": "text",
    }


def site_traces(site: Site) -> list[Trace]:
    """The people, the sources and the named places."""
    return [*_people(site), *_sources(site), *_places(site)]
