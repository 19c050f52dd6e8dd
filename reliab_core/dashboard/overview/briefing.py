"""The sections of the briefing on screen, and the switches of the measures."""

import html
from dataclasses import replace
from functools import partial

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import fields, widgets
from reliab_core.errors import ReliabError
from reliab_core.reports.briefing import ACCEPTABLE, SPEND
from reliab_core.reports.content import Panel, Section, Table
from reliab_core.reports.exhibits import change
from reliab_core.reports.formats.web import table_html
from reliab_core.study import switched_on
from reliab_core.study.measures.carrying_out import alternatives

_TABLE_ROWS = 12
_CHART_HEIGHT = 360


def body(section: Section, *, fold: str = "") -> None:
    """A section's answer, numbers, warnings, charts and explanations. With `fold`, charts wait behind that label."""
    widgets.headline(section.finding, section.tone)
    evidence(section, fold=fold)


def evidence(section: Section, *, fold: str = "") -> None:
    """All of a section but its answer."""
    if section.figures:
        widgets.metrics(section.figures)
    # With nobody to judge, the map is the answer, and the page has already listed what is missing.
    map_first = section.topic == ACCEPTABLE and not section.figures
    widgets.notes(() if map_first else section.warnings)
    folded = tuple(panel for panel in section.panels if fold and not isinstance(panel, Table))
    panels(replace(section, panels=tuple(panel for panel in section.panels if panel not in folded)))
    widgets.notes(section.warnings if map_first else ())
    lines(section)
    of_measures = bool(fold and section.topic == SPEND and section.figures)
    if (folded or of_measures) and (drawer := st.expander(fold, key=f"{section.topic}:fold", on_change="rerun")).open:
        with drawer, widgets.progress() as progress:
            panels(change(state.study(), progress) if of_measures else replace(section, panels=folded))


def lines(section: Section) -> None:
    """A section's explanations."""
    if section.lines:
        st.html("".join(f'<p class="rl-line">{html.escape(line)}</p>' for line in section.lines))


def panels(section: Section) -> None:
    """A section's tables and charts."""
    for row in section.rows:
        for column, panel in zip(st.columns(len(row)), row, strict=True):
            with column:
                show_panel(panel, f"{section.topic}:{panel.title}")


def caption(panel: Panel) -> None:
    """A panel's title and its note."""
    st.html(f'<p class="rl-panel"><b>{html.escape(panel.title)}.</b> {html.escape(panel.note)}</p>')


def show_panel(panel: Panel, key: str) -> None:
    """One table or chart under its caption."""
    with st.container(gap="xxsmall"):
        caption(panel)
        if isinstance(panel, Table):
            st.html(table_html(panel, _TABLE_ROWS))
        else:
            height = panel.figure.layout.height
            widgets.chart(panel.figure, key, height=height if panel.form == "drawing" else min(height, _CHART_HEIGHT))


def switches() -> None:
    """One switch for each measure. They start on the recommended set."""
    study = state.study()
    try:
        with widgets.progress() as progress:
            on = set(switched_on(study, progress).names)
    except ReliabError:
        on = None  # The section on spending gives the reason.

    def choose(names: tuple[str, ...] | None) -> None:
        state.update(appraisal=state.study().appraisal.replace(chosen=names))

    def flip(name: str, value: bool) -> None:
        now = set(switched_on(state.study()).names) - {name}
        if value:
            rivals = alternatives(study, study.measures)[[measure.name for measure in study.measures].index(name)]
            now = now - {measure.name for index, measure in enumerate(study.measures) if rivals >> index & 1} | {name}
        choose(tuple(measure.name for measure in study.measures if measure.name in now))

    with st.container(horizontal=True, vertical_alignment="center", key="switches"):
        for measure in study.measures if on is not None else ():
            fields.switch_field(
                measure.name, measure.name in (on or ()), partial(flip, measure.name), key=f"on:{measure.name}"
            )
        if study.appraisal.chosen is not None:
            fields.action("Back to the recommended set", lambda: choose(None), key="switches:reset", type="tertiary")
