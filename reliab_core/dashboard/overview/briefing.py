"""The sections of the briefing on screen, and the switches of the measures."""

import html
from dataclasses import replace
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import fields, widgets
from reliab_core.errors import ReliabError
from reliab_core.reports.content import Panel, Section, Table
from reliab_core.reports.formats.web import table_html
from reliab_core.study import switched_on
from reliab_core.study.measures.carrying_out import alternatives

_TABLE_ROWS = 12


def body(section: Section, *, large: bool = False, fold: str = "") -> None:
    """A section's answer, numbers, warnings, charts and explanations. With `fold`, charts wait behind that label."""
    widgets.headline(section.finding, section.tone)
    evidence(section, large=large, fold=fold)


def evidence(section: Section, *, large: bool = False, fold: str = "") -> None:
    """All of a section but its answer."""
    if section.figures:
        widgets.metrics(section.figures)
    widgets.notes(section.warnings)
    folded = tuple(panel for panel in section.panels if fold and not isinstance(panel, Table))
    panels(replace(section, panels=tuple(panel for panel in section.panels if panel not in folded)), large=large)
    if section.lines:
        st.html("".join(f'<p class="rl-line">{html.escape(line)}</p>' for line in section.lines))
    if folded and (drawer := st.expander(fold, key=f"{section.topic}:fold", on_change="rerun")).open:
        with drawer:
            panels(replace(section, panels=folded))


def panels(section: Section, *, large: bool = False) -> None:
    """A section's tables and charts."""
    for row in section.rows:
        for column, panel in zip(st.columns(len(row)), row, strict=True):
            with column:
                _panel(panel, f"{section.topic}:{panel.title}", large)


def _panel(panel: Panel, key: str, large: bool) -> None:
    title = f'<p class="rl-panel"><b>{html.escape(panel.title)}.</b> {html.escape(panel.note)}</p>'
    if isinstance(panel, Table):
        st.html(title + table_html(panel, _TABLE_ROWS))
    else:
        st.html(title)
        if large:
            axis = {"tickfont_size": 17, "title_font_size": 18}
            enlarged = go.Figure(panel.figure).update_xaxes(**axis).update_yaxes(**axis)
            widgets.chart(
                enlarged.update_layout(height=None, legend={"font_size": 14, "tracegroupgap": 0}),
                f"large-{key}",
                height="stretch",
            )
        else:
            widgets.chart(panel.figure, key, height=min(panel.figure.layout.height, 400))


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
