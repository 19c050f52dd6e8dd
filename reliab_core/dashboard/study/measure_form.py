"""Add a measure by choosing from the study's own names."""

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs
from reliab_core.errors import InputError
from reliab_core.study import Change, Measure, with_measures
from reliab_core.study.measures.carrying_out import targets
from reliab_core.study.measures.kinds import CHANGES
from reliab_core.tables import parse_number

_OFFERED = 2_000


def measure_form() -> None:
    """One measure with one change. Further changes, a storey or a destination go in the table."""
    with st.container(border=True):
        with st.container(horizontal=True):
            kind = st.selectbox("What it does", list(CHANGES), key="measure:kind")
            names = targets(state.study(), kind)[:_OFFERED]
            st.selectbox(f"To {CHANGES[kind].target_words}", names, key=f"measure:{kind}:target")
            st.text_input(f"Value: {CHANGES[kind].value}", key="measure:value")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.text_input("Name of the measure", key="measure:name")
            st.text_input("Whole cost", key="measure:cost", width=160)
            st.text_input("Life (years)", "20", key="measure:life", width=120)
            inputs.action("Add this measure", _add, key="measure:add", type="primary", disabled=not names)


def _add() -> None:
    typed, study = st.session_state, state.study()
    kind = typed["measure:kind"]
    target = typed[f"measure:{kind}:target"]
    figures = {}
    for field in ("value", "cost", "life"):
        if not typed[f"measure:{field}"].strip():
            raise InputError(f"The measure has no {field}. Type one.")
        figures[field] = parse_number(typed[f"measure:{field}"])
    change = Change.checked(kind=kind, target=target, value=figures.pop("value"))
    name = inputs.free_name(typed["measure:name"].strip() or f"{kind.capitalize()}: {target}", study.measures)
    measure = Measure.checked(name=name, changes=[change], **figures)
    with_measures(study, [measure])  # A change that does not suit its target is refused here.
    state.update(measures=(*study.measures, measure))
