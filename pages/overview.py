"""Overview: the briefing for a manager, then the headline of every other page."""

import html

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.overview import briefing, presenting
from reliab_core.reports.briefing import SPEND, SURE, Maker, answered, questions
from reliab_core.reports.topics import topics

FOLDS = {SPEND: "The map and the F-N curve, before and after", SURE: "The F-N curve with its band"}


def show(topic: str, maker: Maker) -> None:
    """One question with its answer, and the way to its page."""
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.html(f'<p class="rl-topic">{html.escape(topic)}</p>')
    if topic == SPEND:
        briefing.switches()
    with widgets.progress() as progress:
        section = answered(topic, maker, state.study(), progress)
    with heading:
        layout.link(section.page)
    briefing.body(section, fold=FOLDS.get(topic, ""))


study = state.study()
if presenting.is_on():
    presenting.present()
else:
    asked, others = questions(study), topics(study)
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.page(study.name)
        st.button("▶ Present", on_click=presenting.go_to, args=(0,), disabled=not (asked or others))
        layout.link("rates", "Upload your failure rates")
        layout.link("study", "Reports")
    for topic, maker in asked.items():
        show(topic, maker)
        st.divider()
    if others:
        topic = widgets.views("overview:topic", list(others))
        show(topic, others[topic])
    elif not asked:
        widgets.headline("This study is empty. Start with whatever you have.")
        layout.link("rates", "A table of failure rates")
        layout.link("risk_map", "Accident scenarios, weather and people")
        layout.link("fn", "A list of accidents")
        layout.link("wear", "A survey of buildings' wear")
        layout.link("frames", "A building frame")
