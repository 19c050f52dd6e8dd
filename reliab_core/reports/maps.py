"""The risk map as reports show it: closed in on the zone above one in a million a year."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures.site.map import map_figure
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.reports.content import Chart
from reliab_core.site import RiskMap, risk_map
from reliab_core.site.individual.fence import fence_risk
from reliab_core.site.individual.maps import LEVELS, PLANNING_LEVEL, Extent
from reliab_core.site.individual.zones import cut_levels, extent_around, zone
from reliab_core.site.integration.hazards import layout_of
from reliab_core.study import Study, scenario_frequencies
from reliab_core.wording import number

MAP_TERM = "Someone always outdoors on a line has that chance a year of dying. More may lie out of view."
_ENOUGH_CELLS = 80


def whole_map(study: Study, progress: Progress) -> RiskMap:
    """The map on the study's own grid."""
    return risk_map(study.site, scenario_frequencies(study), progress)


def zone_words(whole: RiskMap) -> str:
    """The area above one in a million a year."""
    found = zone(whole, PLANNING_LEVEL)
    return f"{'at least ' if found.cut else ''}{number(found.area / 1e4, 2)} ha"


def map_chart(study: Study, progress: Progress) -> Chart:
    """Where the risk is."""
    whole = whole_map(study, progress)

    def finding() -> str:
        where = f"over {zone_words(whole)}" if zone(whole, PLANNING_LEVEL).area else "nowhere on the map"
        fence = f" {fence_risk(whole, study.site.fence).sentence}" if study.site.fence else ""
        return f"Outdoors, the scenarios bring a risk above one in a million a year {where}.{fence}"

    return _chart("Where the risk is", [study], MAP_TERM, finding, progress)


def changed_map_chart(before: Study, after: Study, names: tuple[str, str], progress: Progress) -> Chart:
    """Two studies' contours on one map. Each of the `names` completes “the zone is so large …”."""

    def finding() -> str:
        old, new = (zone_words(whole_map(case, no_progress)) for case in (before, after))
        return f"The mapped zone above one in a million a year is {old} {names[0]}, and {new} {names[1]}."

    note = f"Solid lines are the risk {names[1]}, and dashed ones the risk {names[0]}."
    return _chart("The map, before and after", [after, before], note, finding, progress)


def widened(figure: go.Figure, aspect: float) -> go.Figure:
    """A copy of a map whose view is so many times as wide as high, if it can spread."""
    copy = go.Figure(figure)
    (west, east), half = figure.layout.xaxis.range, aspect * float(np.ptp(figure.layout.yaxis.range)) / 2
    if figure.layout.meta["spreads"] and 2 * half > east - west:
        copy.layout.xaxis.range = (west + east) / 2 - half, (west + east) / 2 + half
    return copy


def _chart(title: str, cases: list[Study], note: str, finding: Callable[[], str], progress: Progress) -> Chart:
    wholes, site = [whole_map(case, progress) for case in cases], cases[0].site
    zoned = [whole for whole in wholes if whole.risk.max() > PLANNING_LEVEL] or wholes
    boxes = np.array([extent_around(whole, PLANNING_LEVEL) for whole in zoned])
    (x0, y0), (x1, y1) = boxes[:, :2].min(axis=0).tolist(), boxes[:, 2:].max(axis=0).tolist()
    frame = site.extent or (x0, y0, x1, y1)
    maps = [_closer(case, whole, frame, progress) for case, whole in zip(cases, wholes, strict=True)]
    figure = map_figure(site.model_copy(update={"extent": frame}), *maps)
    # The view of a map that holds all its contours can take the shape of its page.
    figure.layout.meta = {"spreads": not any(map(cut_levels, wholes))}
    return Chart(title, figure, note, "map", finding)


def _closer(study: Study, whole: RiskMap, frame: Extent, progress: Progress) -> RiskMap:
    """The whole map with finer cells within the frame, where it has too few there and they are quick to work out."""
    site, cell = study.site, whole.x[1] - whole.x[0]
    if site.extent or frame[2] - frame[0] >= _ENOUGH_CELLS * cell or layout_of(site).is_crowded:
        return whole
    fine = risk_map(site.model_copy(update={"extent": frame}), scenario_frequencies(study), progress)
    x, y = (
        np.concatenate([old[old < new[0] - cell / 2], new, old[old > new[-1] + cell / 2]])
        for old, new in ((whole.x, fine.x), (whole.y, fine.y))
    )
    logs = np.log(np.maximum(whole.risk, LEVELS[-1] / 100))
    risk = np.exp(_resampled(_resampled(logs, whole.x, x).T, whole.y, y).T)
    row, column = np.searchsorted(y, fine.y[0]), np.searchsorted(x, fine.x[0])
    risk[row : row + len(fine.y), column : column + len(fine.x)] = fine.risk
    return RiskMap(x, y, risk, whole.extent, whole.terms)


def _resampled(rows: Floats, old: Floats, new: Floats) -> Floats:
    return np.array([np.interp(new, old, row) for row in rows])
