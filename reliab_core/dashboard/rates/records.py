"""What the plant's own logs, lives and counts show."""

from collections.abc import Sequence

import streamlit as st

from reliab_core.components import Component
from reliab_core.components.experience.findings import FITS, LOG, fitted, record_findings, wear_sentence
from reliab_core.components.experience.register import failures
from reliab_core.dashboard.controls import widgets
from reliab_core.figures.systems.rates import pareto_figure, probability_figure


def show_records(components: Sequence[Component]) -> None:
    """Each kind of record: its finding, its chart and its table."""
    for title, sentence, frame in record_findings(components):
        if title == FITS:
            _lives(components)
        else:
            st.markdown(f"**{title}.** {widgets.plain(sentence)}")
        if title == LOG:
            widgets.chart(pareto_figure(frame), "rates:pareto")
        widgets.result_table(frame, title)


def _lives(components: Sequence[Component]) -> None:
    populations = {name: (item, lives) for name, item, lives in fitted(components)}
    name = st.selectbox("Population", list(populations), width=320) if len(populations) > 1 else next(iter(populations))
    item, lives = populations[name]
    st.markdown(f"**{FITS}.** {widgets.plain(wear_sentence(name, lives))}")
    if lives.points:
        widgets.chart(probability_figure(lives, failures(item)), "rates:lives")
        st.caption("Points that bend away from the line mean that the law does not fit, as where modes are mixed.")
