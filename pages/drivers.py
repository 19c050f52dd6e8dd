"""Drivers: what causes the risk, and how it flows from components to people."""

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.overview import briefing
from reliab_core.dashboard.study.matrix_panel import bands_and_table
from reliab_core.figures.drivers import drivers_figure, flow_figure, links_figure
from reliab_core.reports.equipment import equipment_risk_table, grouped_drivers
from reliab_core.reports.exhibits import matrix
from reliab_core.reports.findings import DRIVER_TERM, drivers_finding
from reliab_core.study import accident_table, assess, driver_table, rank_drivers, study_warnings
from reliab_core.study.chain.frequencies import accidents
from reliab_core.study.chain.links import resolve
from reliab_core.study.chain.verdict import has_people
from reliab_core.study.flow import risk_flows

study = state.study()
widgets.page("Drivers", "What causes the risk, from components through scenarios to people.")

if broken := resolve(study).blocking:
    widgets.headline("The risk cannot be traced until every link is mended.", "bad")
    widgets.notes([link.problem for link in broken[:50]], "error")
    widgets.chart(links_figure(resolve(study).every), "drivers:links")
elif not accidents(study):
    widgets.headline("There is no risk to trace yet. Add a scenario and some people first.")
    widgets.notes(study_warnings(study))
    layout.link("risk_map")
else:
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        view = widgets.views("drivers:view", ("Ranking", "Risk matrix", "Flow of risk", "Accidents", "Links"))
        place = None
        if view == "Ranking" and study.site.places:
            names = [item.name for item in study.site.places]
            place = st.selectbox(
                "Risk to rank",
                [None, *names],
                format_func=lambda name: "Expected deaths (PLL)" if name is None else f"Risk at {name}",
                label_visibility="collapsed",
                width=320,
            )
    with top, widgets.progress() as progress:
        ranked = grouped_drivers(study, rank_drivers(study, place, progress))
        section = matrix(study, progress) if view == "Risk matrix" and has_people(study) else None
        widgets.headline(section.finding if section else drivers_finding(ranked, place))
        widgets.notes(study_warnings(study))
    if view == "Ranking":
        widgets.chart(drivers_figure(ranked, "risk there" if place else "expected deaths"), "drivers:ranking")
        st.caption(DRIVER_TERM)
        widgets.result_table(driver_table(ranked), "Drivers", {"Share of the risk (%)": "%.2f"})
    elif section:
        briefing.panels(section)
        bands_and_table(section)
    elif view == "Risk matrix":
        st.info("The matrix places each accident by its deaths, so it needs people. Add them on the Risk map page.")
    elif view == "Flow of risk":
        if flows := risk_flows(study):
            widgets.chart(flow_figure(flows), "drivers:flow")
        st.caption(
            "From left to right: components, systems, event trees and frames, scenarios, people. A band's width is its "
            "share of the expected deaths. Left of the event trees, widths are in proportion to the overlapping shares."
        )
    elif view == "Accidents":
        if study.equipment:
            widgets.result_table(equipment_risk_table(study, assess(study)), "Risk by equipment")
        widgets.result_table(accident_table(assess(study)), "Accidents")
    else:
        widgets.chart(links_figure(resolve(study).every), "drivers:links")
        st.caption("Up to 30 parts are drawn in a column. Links are edited on the pages of event trees and frames.")

widgets.method(
    """
The PLL (potential loss of life) is the number of deaths expected in a year. A driver's share is the fall in the PLL,
or in the risk at a place, when that one thing is made perfect and the whole study is worked out again. Barriers that
share a component are evaluated together. Several things must fail for one accident, so shares overlap and add up to
more than 100%. A negative share means that a failure leads to a milder end than success does.

The **risk matrix** places each accident by its frequency and by its mean deaths over all weather. A figure on an edge
is in the band above it. The second matrix has the measures that are switched on, on the Measures page.
"""
)
