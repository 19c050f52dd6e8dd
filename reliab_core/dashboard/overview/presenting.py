"""The presenting mode: no inputs, large type, and one screen at a time."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.overview import briefing
from reliab_core.reports.briefing import SPEND, answered, questions
from reliab_core.reports.topics import topics

_KEY = "presenting"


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
        makers = questions(study) or topics(study)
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
        screen = screens[at]
        if screen.topic == SPEND:
            briefing.switches()
        repeats = at > 0 and screens[at - 1].topic == screen.topic
        briefing.body(replace(screen, warnings=()) if repeats else screen, large=True)
