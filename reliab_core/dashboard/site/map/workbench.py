"""The map, and beside it the risk at a point or the form of what was picked or drawn."""

import math
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import browser, inputs, widgets
from reliab_core.dashboard.controls.fields import attempt, show_problem
from reliab_core.dashboard.site import site_results
from reliab_core.dashboard.site.map import edits, layers, mark_forms, sketch_forms
from reliab_core.dashboard.state.site import change_site
from reliab_core.site import RiskMap, Site, drawing, map_warnings
from reliab_core.site.drawing import Point
from reliab_core.site.geography import parse_point
from reliab_core.site.individual.fence import FenceRisk, covers, fence_risk
from reliab_core.site.individual.maps import LEVELS, PLANNING_LEVEL, Extent
from reliab_core.site.individual.summary import point_table
from reliab_core.site.individual.zones import extent_around, zone
from reliab_core.site.integration.unit_risk import unit_risk_at
from reliab_core.site.io.scenario_tables import parse_route, route_text
from reliab_core.study import Assessment
from reliab_core.study.chain.verdict import has_people
from reliab_core.study.marks import Mark
from reliab_core.wording import number, per_year, shorten

_FILES = tuple(Path(__file__).with_name(name) for name in ("map.css", "view.js", "ground.js", "marks.js", "tools.js"))
_FEW_SCENARIOS, _FEW_SOURCES = 40, 5
_CAUSES = 4
_KEY = "map:canvas"


def show(result: Assessment | None) -> None:
    """With no result there are no contours, but the site can still be drawn."""
    study, forms = state.study(), state.session().forms
    site, marks = study.site, edits.marks(study)
    picked, sketch, point = (
        marks.get(forms.get(edits.PICKED, "")),
        forms.get(edits.SKETCH),
        st.session_state.get(edits.POINT),
    )
    left, right = st.columns((3, 1))
    with right, st.container():
        whole = site_results.mapped(site, result) if result else None
        close = _closer(site, whole, list(marks.values())) if whole else None
        detail = site_results.mapped(site.replace(extent=close), result) if close and result else None
    fence = (
        fence_risk(detail if detail and covers(detail, site.fence) else whole, site.fence)
        if whole and site.fence
        else None
    )
    home = _home(site, whole, list(marks.values()))
    streets = site.origin if st.session_state.get("map:streets") else None
    risks = (
        {mark.key: result.places[mark.row].risk for mark in marks.values() if mark.kind == "place"} if result else {}
    )
    data: dict[str, Any] = {
        "turn": st.session_state.get(edits.TURN, 0),
        "study": state.session().draft.key,
        "home": home,
        "whole": extent_around(whole, LEVELS[-1]) if whole else home,
        "zones": [layers.zones_layer(found) for found in (whole, detail) if found],
        "people": layers.people_layer(site.population),
        "plan": site.plan and layers.plan_layer(site.plan),
        "streets": streets and layers.streets_layer(streets, ((home[0] + home[2]) / 2, (home[1] + home[3]) / 2)),
        "marks": [layers.mark_layer(mark, risks) for mark in marks.values()],
        "picked": picked and picked.key,
        "sketch": sketch and vars(sketch),
        "point": point,
        "peak": fence.at if fence and fence.level else None,
    }
    with left:
        browser.mount(_FILES, data, lambda edit: attempt(_KEY, partial(edits.take, edit)), key=_KEY)
    with right:
        show_problem(_KEY, once=True)
        if sketch:
            sketch_forms.show(sketch)
        elif picked:
            mark_forms.show(picked, result)
        if result and whole:
            causes = None if sketch else _point_panel(site, result, point)
            if not (sketch or picked):
                widgets.metrics(_figures(result, whole, fence)[: 1 if point else None])
        else:
            causes = None
            st.caption("Choose a tool above the map, and click where the thing is. Drag it to move it.")
    if whole:
        widgets.notes(map_warnings(whole))
    _below(site, whole)
    if causes is not None and len(causes):
        widgets.folded_table("Every cause of the risk at the point", lambda: causes, {"Share (%)": "%.1f"})


def _bounds(marks: list[Mark]) -> Extent | None:
    if not marks:
        return None
    points = np.array([corner for mark in marks for corner in mark.corners])
    room = 0.25 * np.ptp(points, axis=0).max() + 100
    (x0, y0), (x1, y1) = (points.min(axis=0) - room).tolist(), (points.max(axis=0) + room).tolist()
    return (x0, y0, x1, y1)


def _home(site: Site, whole: RiskMap | None, marks: list[Mark]) -> Extent:
    """The first view: the plan, a site's many sources, the zone that planners use, or else whatever there is."""
    if plan := site.plan:
        return (plan.x, plan.y, plan.x + plan.width, plan.y + plan.height)
    sources = [mark for mark in marks if mark.kind in ("source", "equipment")]
    if whole and len(sources) <= _FEW_SOURCES:
        return extent_around(whole, PLANNING_LEVEL)
    return _bounds([mark for mark in marks if mark.kind != "people"] or marks) or (-1000, -700, 1000, 700)


def _closer(site: Site, whole: RiskMap, marks: list[Mark]) -> Extent | None:
    """Where to work the contours out again on finer cells: where the user asked, or round a small site's sources."""
    box: Extent | None = st.session_state.get(edits.DETAIL, {}).get(state.session().draft.key)
    if box and _side(box) < _side(whole.extent):
        return box
    box = _bounds([mark for mark in marks if mark.kind not in ("people", "place")])
    if not box or len(site.scenarios) > _FEW_SCENARIOS:
        return None
    # Round sides keep the cells, and with them the cached maps, through most moves.
    step = 2.0 ** math.floor(math.log2(_side(box) / 3))
    (x0, y0), (x1, y1) = np.floor(np.divide(box[:2], step)) * step, np.ceil(np.divide(box[2:], step)) * step
    box = (float(x0), float(y0), float(x1), float(y1))
    return box if _side(box) < 0.6 * _side(whole.extent) else None


def _side(box: Extent) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def _figures(result: Assessment, whole: RiskMap, fence: FenceRisk | None) -> list[tuple[str, ...]]:
    planning = zone(whole, PLANNING_LEVEL)
    figures: list[tuple[str, ...]] = []
    if fence:
        figures.append(("Highest risk on the fence (✕)", f"{number(fence.highest, 2)} a year", fence.sentence))
    area = f"{'at least ' if planning.cut else ''}{number(planning.area / 1e4)} ha"
    figures.append(("Zone above 10⁻⁶ a year", area, f"as a circle of radius {number(planning.equivalent_radius)} m"))
    if has_people(state.study()):
        worst = f"the worst case kills {number(result.curve.worst)}"
        figures.append(("Collective risk (PLL)", f"{number(result.pll, 2)} deaths a year", worst))
    return figures


def _point_panel(site: Site, result: Assessment, point: Point | None) -> pd.DataFrame | None:
    """The risk at the chosen point and its main causes. All the causes are returned."""

    def choose(text: str) -> None:
        st.session_state[edits.POINT] = parse_point(text) if text else None

    text = "" if point is None else f"{point[0]:.10g}, {point[1]:.10g}"
    inputs.text_field("Click the map, or type x, y", text, choose, key="map:typed", placeholder="300, -50")
    if not point:
        return None
    with widgets.progress() as report:
        unit_risk_at(site, [point], report)
    table = point_table(site, result.frequencies, *point)
    value, _, period = per_year(min(float(table["Risk (per year)"].sum()), 1)).partition(" (")
    widgets.metrics([("Risk at this point, outdoors", value, period.removesuffix(")"))])
    owners = {item.name: item.equipment for item in site.scenarios if item.equipment}
    shares = table.groupby([owners.get(name, name) for name in table["Scenario"]])["Share (%)"].sum() / 100
    widgets.shares((shorten(str(name), 40), share) for name, share in shares.nlargest(_CAUSES).items())
    return table


def _below(site: Site, whole: RiskMap | None) -> None:
    def retype(text: str) -> None:
        change_site(fence=drawing.fence_through(drawing.corners_of(parse_route(text))) if text else None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle(
            "Street map (needs the internet)",
            key="map:streets",
            disabled=not site.origin,
            help="It needs the site's origin, under Plan and extent. Your browser fetches its tiles from "
            "OpenStreetMap, which then learns where the site is.",
        )
        if whole:
            site_results.exports(site, whole)
    hint = "0 0; 400 0; 400 300; 0 300"
    inputs.text_field(
        "The fence's corners (x y; x y; …)", route_text(site.fence)[0], retype, key="map:fence", placeholder=hint
    )
