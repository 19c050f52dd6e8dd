"""The risk map's results: its answer, its downloads, the zones, and the collective risk."""

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import widgets
from reliab_core.figures.site.map import collective_figure
from reliab_core.reports.findings import REGION_TONES, spot_finding, verdict_finding
from reliab_core.site import RiskMap, Site, map_warnings, risk_map, zones_table
from reliab_core.site.individual.collective import collective_risk, collective_table
from reliab_core.site.individual.maps import PLANNING_LEVEL
from reliab_core.site.individual.zones import zone
from reliab_core.site.integration.hazards import layout_of
from reliab_core.site.io.exports import contours_geojson, grid_ascii, grid_csv
from reliab_core.study import Assessment, accident_table, place_table
from reliab_core.wording import number, per_year


def mapped(site: Site, result: Assessment) -> RiskMap:
    """The site's map, with progress shown."""
    with widgets.progress() as report:
        return risk_map(site, result.frequencies, report)


def answer(result: Assessment) -> None:
    """The verdict or, with nobody to judge, how far the risk of one in a million reaches."""
    if result.spots:
        widgets.headline(verdict_finding(state.study(), result), REGION_TONES[result.region])
    elif (found := zone(mapped(state.study().site, result), PLANNING_LEVEL)).area:
        least = "at least " if found.cut else ""
        widgets.headline(
            f"The risk of death is above one in a million a year over {least}{number(found.area / 1e4)} ha."
        )
    else:
        widgets.headline("Nowhere on the map is the risk of death above one in a million a year.")


def exports(site: Site, whole: RiskMap) -> None:
    """The map's downloads."""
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
    whole = mapped(site, result)
    means = [("Mean risk over the map", per_year(float(whole.risk.mean())))]
    if site.population.x and not layout_of(site).is_crowded:
        with widgets.progress() as report:
            means.append(
                (
                    "Mean risk over the people, outdoors",
                    per_year(collective_risk(site, result.frequencies, report).mean_risk),
                )
            )
    widgets.metrics(means)
    st.text(spot_finding(result))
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
    widgets.chart(collective_figure(site, mapped(site, result), collective), "map:collective")
    widgets.result_table(
        collective_table(site, collective),
        "Collective risk",
        {"Share (%)": "%.1f", "People": "%,.1f", "x (m)": "%,.0f", "y (m)": "%,.0f"},
    )
