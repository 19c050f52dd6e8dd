"""Risk map: the chance a year of death at each point around a site, and everything that it is computed from."""

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.site import site_inputs, site_results, site_scenarios
from reliab_core.dashboard.site.map import workbench
from reliab_core.errors import ReliabError
from reliab_core.study import assess, study_warnings

RESULTS = {
    "Zones and places": site_results.zones_panel,
    "Collective risk": site_results.collective_panel,
}
INPUTS = {
    "Scenarios": site_scenarios.scenario_panel,
    "Weather": site_inputs.weather_panel,
    "People": site_inputs.people_panel,
    "Plan and extent": site_inputs.layout_panel,
    "Constants": site_inputs.constants_panel,
}

study, result = state.study(), None
widgets.page("Risk map", "The chance a year of death for someone who stays outdoors at each point around the site.")
with st.container():
    if study.site.scenarios:
        try:
            with widgets.progress() as report:
                result = assess(study, report)
            site_results.answer(result)
        except ReliabError as error:
            widgets.headline("The map cannot be drawn yet.")
            widgets.notes([str(error)], "warning")
    else:
        widgets.headline("The site has no scenarios yet. Add a source on the map, then its weather and its people.")

view = widgets.views("map:view", ("Map", *(RESULTS if study.site.scenarios else ()), *INPUTS))
with widgets.guarded():
    if view == "Map":
        workbench.show(result)
    elif view in INPUTS:
        INPUTS[view]()
    elif result:
        RESULTS[view](result)
if result:
    widgets.notes(study_warnings(study))

widgets.method(
    """
The location-specific individual risk (LSIR) at a point is the sum,
 over scenarios and weather cases, of frequency × probability of the weather × the
chance of death there. The wind is uniform within each sector of the rose, so a footprint is swept through the sector
and not drawn only on its centre line. A route spreads its frequency along its length.

The map is for a person outdoors all year. Shelter, and who is there by day and at night, count only for the
collective risk (PLL, the deaths expected a year) and the worst case. A cell or polygon of people is spread over its
area. A zone's equivalent radius is that of a circle with the same area.

These are screening models: flat ground, steady weather, no escape, and no accident that sets off another. Each one's
range is stated beside its scenario. With results from a consequence program, use the kind *footprint*. A site can have
20,000 scenarios, 250,000 rows of people, and a map of 1,000 cells a side.
"""
)
