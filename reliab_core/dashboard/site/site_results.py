"""The risk map's results: its answer, the map with a point to pick, the zones, and the collective risk."""

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.figures.site.map import LEVEL_NAMES, add_picker, collective_figure, map_figure, street_figure
from reliab_core.figures.site.rose import rose_figure
from reliab_core.reports.findings import REGION_TONES, spot_finding
from reliab_core.site import RiskMap, Site, map_warnings, risk_map, zones_table
from reliab_core.site.geography import parse_point
from reliab_core.site.individual.collective import collective_risk, collective_table
from reliab_core.site.individual.maps import LEVELS, PLANNING_LEVEL
from reliab_core.site.individual.summary import point_table, risks_at
from reliab_core.site.individual.zones import extent_around, zone
from reliab_core.site.io.exports import contours_geojson, grid_ascii, grid_csv
from reliab_core.study import Assessment, accident_table, place_table
from reliab_core.study.verdict import has_people
from reliab_core.wording import number, per_year

_WHOLE, _PLAN = "Whole map", "Site plan"


def _map(site: Site, result: Assessment) -> RiskMap:
    with widgets.progress() as report:
        return risk_map(site, result.frequencies, report)


def answer(result: Assessment) -> None:
    """The spot that fares worst or, with none, how far the risk of one in a million reaches."""
    if result.spots:
        widgets.headline(spot_finding(result), REGION_TONES[result.region])
    elif (found := zone(_map(state.study().site, result), PLANNING_LEVEL)).area:
        least = "at least " if found.cut else ""
        widgets.headline(
            f"The risk of death is above one in a million a year over {least}{number(found.area / 1e4)} ha."
        )
    else:
        widgets.headline("Nowhere on the map is the risk of death above one in a million a year.")


def map_panel(result: Assessment) -> None:
    """The map, with the risk at a chosen point beside it."""
    site = state.study().site
    whole = _map(site, result)
    planning = zone(whole, PLANNING_LEVEL)
    figures = [
        (
            "Zone above 10⁻⁶ a year",
            f"{number(planning.area / 1e4)} ha (radius {number(planning.equivalent_radius)} m)",
        )
    ]
    if has_people(state.study()):
        figures += [
            ("Collective risk (PLL)", f"{number(result.pll, 2)} deaths a year"),
            ("Worst case", f"{number(result.curve.worst)} deaths"),
        ]
    widgets.metrics(figures)
    widgets.notes(map_warnings(whole))
    left, right = st.columns((7, 3), gap="medium")
    with right:
        zoomed = _zoomed(site, whole)
        point = _point_panel(site, result)
        streets = site.origin and st.toggle(
            "Street map (needs the internet)",
            key="map:streets",
            help="Your browser fetches its tiles from OpenStreetMap, which then learns where the site is.",
        )
    with left:
        shown = _map(zoomed, result)
        if streets and site.origin:
            widgets.chart(street_figure(site, shown, site.origin), "map:street")
        else:
            widgets.chart(
                add_picker(map_figure(zoomed, shown), shown, point),
                "map:chart",
                on_select=_clicked,
                selection_mode="points",
            )
        _exports(site, whole)
    if site.weather:
        with right:
            widgets.chart(rose_figure(site.weather, height=290), "map:rose")


def _zoomed(site: Site, whole: RiskMap) -> Site:
    extents = {_WHOLE: whole.extent} | {
        f"The zone above {name} a year": extent_around(whole, level)
        for level, name in reversed(LEVEL_NAMES.items())
        if whole.risk.max() > level > LEVELS[-1]
    }
    if plan := site.plan:
        extents[_PLAN] = (plan.x, plan.y, plan.x + max(plan.width, 1), plan.y + max(plan.height, 1))
    chosen = st.selectbox("Zoom to", extents, key="map:zoom", persist_state="session")
    return site if chosen == _WHOLE else site.replace(extent=extents[chosen])


def _clicked() -> None:
    if points := st.session_state["map:chart"].selection.points:
        # A place or a source is meant in preference to the unseen point beside it, and they are drawn first.
        st.session_state["map:point"] = (float(points[0]["x"]), float(points[0]["y"]))


def _point_panel(site: Site, result: Assessment) -> tuple[float, float] | None:
    def choose(text: str) -> None:
        st.session_state["map:point"] = parse_point(text) if text else None

    point: tuple[float, float] | None = st.session_state.get("map:point")
    text = "" if point is None else f"{point[0]:.10g}, {point[1]:.10g}"
    inputs.text_field("Click the map, or type x, y", text, choose, key="map:typed", placeholder="300, -50")
    if point:
        st.markdown(f"**{per_year(risks_at(site, result.frequencies, [point])[0])}**")
        if len(table := point_table(site, result.frequencies, *point)):
            widgets.result_table(table, "Risk at the point", {"Share (%)": "%.1f"})
    return point


def _exports(site: Site, whole: RiskMap) -> None:
    units = (
        "longitude and latitude"
        if site.origin
        else "the site's metres; give the site an origin for longitude and latitude"
    )
    with st.container(horizontal=True):
        for label, build, name, about in (
            (
                "Contours (GeoJSON)",
                lambda: contours_geojson(whole, site.origin),
                "risk_contours.geojson",
                f"In {units}.",
            ),
            ("Grid (CSV)", lambda: grid_csv(whole), "risk_grid.csv", None),
            ("Grid (ESRI ASCII)", lambda: grid_ascii(whole), "risk_grid.asc", "In the site's metres."),
        ):
            st.download_button(f"↓ {label}", build, name, key=name, help=about, on_click="ignore", type="tertiary")


def zones_panel(result: Assessment) -> None:
    """The verdict on each named place, the zones, and the mean risk."""
    site = state.study().site
    whole = _map(site, result)
    means = [("Mean risk over the map", per_year(float(whole.risk.mean())))]
    if site.population.x:
        with widgets.progress() as report:
            means.append(
                (
                    "Mean risk over the people, outdoors",
                    per_year(collective_risk(site, result.frequencies, report).mean_risk),
                )
            )
    widgets.metrics(means)
    widgets.notes(map_warnings(whole))
    if result.places or result.spots:
        widgets.result_table(
            place_table(result), "Individual risk", {"Risk (per year)": "%.2e", "Limit (per year)": "%.1e"}
        )
        layout.link("fn", "The limits are set under Criteria on the F-N diagram")
    else:
        st.caption("Add people or named places, and each gets a verdict here.")
    widgets.result_table(
        zones_table(whole),
        "Zones",
        {
            "Risk above (per year)": "%.0e",
            "Area (ha)": "%,.2f",
            "Equivalent radius (m)": "%,.0f",
            "Share of the map (%)": "%.2f",
        },
    )
    widgets.result_table(accident_table(result), "Scenarios", {"Worst case (deaths)": "%,.1f"})


def collective_panel(result: Assessment) -> None:
    """Where the expected deaths fall."""
    site = state.study().site
    if not site.population.x:
        widgets.notes(["The site has no people yet. Add them under People."], "info")
        return
    with widgets.progress() as report:
        collective = collective_risk(site, result.frequencies, report)
    st.text(
        f"The scenarios are expected to kill {number(float(collective.pll.sum()), 2)} people a year, with shelter and "
        "the time of day allowed for. A bubble's area is its share of that."
    )
    widgets.chart(collective_figure(site, _map(site, result), collective), "map:collective")
    widgets.result_table(
        collective_table(site, collective),
        "Collective risk",
        {"Share (%)": "%.1f", "People": "%,.1f", "x (m)": "%,.0f", "y (m)": "%,.0f"},
    )
