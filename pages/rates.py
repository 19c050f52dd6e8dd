"""Failure rates: upload, check and edit the components that every other page uses."""

import streamlit as st

from reliab_core.components import Component, components_table, read_components
from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.overview import briefing
from reliab_core.reports.topics import failure_rates
from reliab_core.study import Study, example_study, rates_notes, with_rates
from reliab_core.study.links import resolve


def take_upload(components: tuple[Component, ...]) -> None:
    """Merge by name, so that a file with a few new figures leaves the rest of the study whole."""
    state.session().forms["rates:merged"] = rates_notes(state.study(), components)
    state.update(components=with_rates(state.study(), components).components)


study = state.study()
widgets.page("Failure rates", "Upload your components' failure data. Every other page uses it at once.")
ranking = failure_rates(study) if study.components else None
if ranking:
    widgets.headline(ranking.finding)
else:
    widgets.headline("The study has no components yet. Upload a table, or type into the one below.")

with st.container():
    widgets.notes([link.problem for link in resolve(study).broken if link.source.kind == "component"][:20])
inputs.file_input("Upload failure rates (CSV, Excel or ODS)", read_components, take_upload, key="rates", paste=True)
if uploaded := inputs.last_read("rates"):
    widgets.notes(state.session().forms["rates:merged"], "info")
    with st.container(horizontal=True, vertical_alignment="center"):
        layout.link("systems", "Next: build a system from them")
        if len(study.components) > len(uploaded.value):
            alone = Study(components=uploaded.value)
            inputs.action("Start a new study with only these", lambda: state.start(alone), key="rates:alone")

with st.container(horizontal=True, vertical_alignment="center"):
    view = widgets.views("rates:view", ("Ranking", "Edit") if study.components else ("Edit",))
    widgets.template_button("failure rates", components_table(example_study().components[3:7]), "rates")
if ranking and view == "Ranking":
    briefing.panels(ranking)
    widgets.result_table(ranking.tables[0].frame, "Components ranked")
else:
    inputs.table_editor(
        "failure rates",
        components_table(study.components),
        read_components,
        lambda components: state.update(components=components),
        key="rates",
        clear=lambda: state.update(components=()),
    )

widgets.method(
    """
A component's figures decide how it is treated.

| It has | It is treated as | Its share of time down |
| --- | --- | --- |
| a probability | failing on demand | that probability |
| a rate and a test interval | a standby whose failure stays hidden until the next test | about rate × interval / 2 |
| a rate and a repair time | repairable, with failures noticed at once | repair time / (MTBF + repair time) |
| only a rate | not repaired | it grows until the system's mission time |

A file may give a rate per hour, day, year or million hours, or in FIT; an MTBF; failures with an exposure; or a forced
outage rate. Put the unit in the header. Rates are constant in time, and a year is 8,760 hours. The correction
multiplies the rate, and the error factor is its 95th percentile over its median. An upload replaces the figures that
it gives, by name, and adds the names that are new. Files may have up to 50 MB and a million rows.
"""
)
