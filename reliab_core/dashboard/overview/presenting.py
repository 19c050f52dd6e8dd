"""The presenting mode: no inputs, large type, and one screen at a time."""

from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.overview import briefing
from reliab_core.reports.briefing import SPEND, answered, questions
from reliab_core.reports.content import Chart, Section, Table
from reliab_core.reports.exhibits import exhibits
from reliab_core.reports.formats.web import table_html
from reliab_core.reports.maps import widened
from reliab_core.reports.topics import topics
from reliab_core.wording import shorten

_KEY = "presenting"
_TABLE_ROWS, _LONGEST_WARNING = 11, 240


def go_to(screen: int | None) -> None:
    """Show a screen by its number from 0, or with None leave the mode."""
    st.session_state[_KEY] = screen


def is_on() -> bool:
    """Whether the Overview is being presented."""
    return st.session_state.get(_KEY) is not None


def present() -> None:
    """Draw the current screen. The arrow keys step, and Escape leaves."""
    study = state.study()
    with widgets.progress() as progress:
        makers = (questions(study) or topics(study)) | exhibits(study, progress)
        screens = [s for topic, maker in makers.items() for s in answered(topic, maker, study, progress).screens()]
    at = max(min(st.session_state[_KEY], len(screens) - 1), 0)
    st.html(Path(__file__).with_name("presenting.css"))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(screens[at].topic if screens else "There is nothing to present yet.", anchor=False)
        st.button("Back", on_click=go_to, args=(at - 1,), disabled=at == 0, shortcut="Left")
        st.text(f"{at + 1} of {len(screens)}")
        st.button("Next", on_click=go_to, args=(at + 1,), disabled=at >= len(screens) - 1, shortcut="Right")
        st.button("Leave", on_click=go_to, args=(None,), shortcut="Esc")
    if screens:
        if screens[at].topic == SPEND:
            briefing.switches()
        widgets.headline(screens[at].finding, screens[at].tone)
        _evidence(screens[at])


def _evidence(screen: Section) -> None:
    """The panel takes the room that is left, with any figures and words to its side."""
    if screen.warnings:
        more = f" (and {len(screen.warnings) - 1} more, on the Overview)" if len(screen.warnings) > 1 else ""
        widgets.notes([shorten(screen.warnings[0], _LONGEST_WARNING) + more])
    with st.container(horizontal=True, wrap=False, gap="medium", key="slide"):
        if screen.figures or screen.lines:
            with st.container(key="slide-words"):
                widgets.metrics(screen.figures)
                briefing.lines(screen)
        for panel in screen.panels:
            with st.container(gap="xxsmall", key="slide-panel"):
                briefing.caption(panel)
                if isinstance(panel, Table):
                    st.html(table_html(panel, _TABLE_ROWS))
                else:
                    widgets.chart(_enlarged(panel), f"large-{screen.topic}:{panel.title}", height="stretch")


def _enlarged(chart: Chart) -> go.Figure:
    axis = {"tickfont_size": 16, "title_font_size": 17}
    figure = widened(chart.figure, 1.9) if chart.form == "map" else go.Figure(chart.figure)
    figure.update_xaxes(**axis).update_yaxes(**axis).update_traces(textfont_size=17, selector={"type": "bar"})
    figure.update_annotations(font_size=14)
    return figure.update_layout(height=None, legend={"font_size": 15, "tracegroupgap": 0})
