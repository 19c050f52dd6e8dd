"""Overview: the briefing for a manager, then the headline of every other page."""

import html

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.overview import briefing, dropping, presenting, starting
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


def whole_page() -> None:
    """The drop zone, what is missing, and then the answers."""
    study, earlier = state.study(), starting.earlier()
    asked, others = questions(study), topics(study)
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.page(study.name)
        st.button("▶ Present", on_click=presenting.go_to, args=(0,), disabled=not (asked or others))
        with st.popover(
            f"Your earlier studies ({len(earlier)})" if earlier else "Another study",
            key=f"others:{state.session().draft.key}",
        ):
            starting.earlier_buttons(earlier, "overview:earlier")
            starting.beginnings("overview")
        starting.template_button()
        layout.link("study", "Reports")
    with st.container(key="drop-zone"):
        dropping.drop_zone()
    with st.container(gap="small"):
        if dropping.drop_report():
            return
        starting.missing()
    for topic, maker in asked.items():
        show(topic, maker)
        st.divider()
    if others:
        topic = widgets.views("overview:topic", list(others))
        show(topic, others[topic])
    elif not asked:
        widgets.headline("Drop in whatever you have. An equipment list alone gives a risk map.")
        layout.link("equipment", "Or type in an item of equipment")
        layout.link("rates", "Or paste a table of failure rates")


if presenting.is_on():
    presenting.present()
else:
    whole_page()
