"""Failure rates: upload, check and edit the components that every other page uses."""

import streamlit as st

from reliab_core.components import Component, components_table, read_components, read_failure_data
from reliab_core.components.outlook import outlook
from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.overview import briefing
from reliab_core.dashboard.rates.records import show_records
from reliab_core.reports.topics import failure_rates
from reliab_core.study import Study, example_study, rates_notes, with_rates
from reliab_core.study.chain.links import resolve
from reliab_core.study.editing import with_evidence


def take_upload(components: tuple[Component, ...]) -> None:
    """Merge by name, so that a file with a few new figures leaves the rest of the study whole."""
    state.session().forms["rates:merged"] = rates_notes(state.study(), components)
    state.update(components=with_rates(state.study(), components).components)
    st.session_state["rates:view"] = "Records" if any(item.evidence for item in components) else "Ranking"


study = state.study()
widgets.page("Failure rates", "Upload your components' failure data. Every other page uses it at once.")
ranking = failure_rates(study) if study.components else None
if ranking:
    widgets.headline(ranking.finding)
    if not study.systems:
        st.text(" ".join(outlook(study.components)))
else:
    widgets.headline("The study has no components yet. Upload a table, or type into the one below.")

with st.container():
    widgets.notes([link.problem for link in resolve(study).broken if link.source.kind == "component"][:20])
inputs.files_input(
    "Upload failure rates (or a maintenance log, lives, or rates by class with a register of tags)",
    lambda sources, options: read_failure_data(
        sources, options, known=inputs.before_upload("rates", sources).components
    ),
    take_upload,
    key="rates",
    paste=True,
)
if uploaded := inputs.last_read("rates"):
    widgets.notes(state.session().forms["rates:merged"], "info")
    with st.container(horizontal=True, vertical_alignment="center"):
        layout.link("systems", "Next: build a system from them")
        if len(study.components) > len(uploaded.value):
            alone = Study(components=uploaded.value)
            inputs.action("Start a new study with only these", lambda: state.start(alone), key="rates:alone")

recorded = any(component.evidence for component in study.components)
with st.container(horizontal=True, vertical_alignment="center"):
    view = widgets.views("rates:view", (*(["Records"] if recorded else []), *(["Ranking"] if ranking else []), "Edit"))
    widgets.template_button("failure rates", components_table(example_study().components[3:7]), "rates")
if view == "Records":
    show_records(study.components)
elif ranking and view == "Ranking":
    briefing.panels(ranking)
    widgets.result_table(ranking.tables[0].frame, "Components ranked")
else:
    inputs.table_editor(
        "failure rates",
        components_table(study.components),
        read_components,
        lambda components: state.update(components=with_evidence(components, state.study().components)),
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
| a Weibull shape and scale | ageing, from its present age | it follows its hazard at that age |
| a standby failure rate | a spare that waits beside a running unit | that of the group as a whole |

A file may give a rate per hour, day, year or million hours, or in FIT; an MTBF; failures with an exposure; or a forced
outage rate. Put the unit in the header. A year is 8,760 hours. The correction
multiplies the rate, and the error factor is its 95th percentile over its median. An upload replaces the figures that
it gives, by name, and adds the names that are new. Files may have up to 50 MB and a million rows.

- **A log** has a row for each failure or work order. Its rate is the count over the period observed, less the
  downtime, with exact 90% limits. Laplace's test for trend is made at 5%, so one steady tag in 20 shows a trend by
  chance. What was never logged is not counted.
- **Lives** have a time and a status, and may have an age at entry; or a time, and the numbers inspected and failed.
  Both laws are fitted by maximum likelihood. The shape's limits are too narrow below about ten failures, and a law
  says little beyond the oldest unit.
- **A register** gives each tag its class's figures, times its quantity and length. Upload it with the classes' rates
  or a log. Counts that come with a handbook's rates update them (gamma-Poisson), weighing the handbook by its error
  factor, or else as half a failure.
"""
)
