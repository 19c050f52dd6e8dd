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
_EXTRAS = {
    "storey": {"storey": "Storey (or all)"},
    "radius": {"radius": "Radius (m)"},
    "to": {"x": "To x (m)", "y": "To y (m)"},
}


def measure_form() -> None:
    """One measure with one change. Further changes go in the table."""
    with st.container(border=True):
        with st.container(horizontal=True):
            kind = st.selectbox("What it does", list(CHANGES), key="measure:kind")
            names = targets(state.study(), kind)[:_OFFERED]
            st.selectbox(f"To {CHANGES[kind].target_words}", names, key=f"measure:{kind}:target")
            st.text_input(f"Value: {CHANGES[kind].value}", key="measure:value")
            for field, label in (pair for extra in CHANGES[kind].extras for pair in _EXTRAS[extra].items()):
                st.text_input(label, key=f"measure:{field}", width=130)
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
    texts = {field: typed[f"measure:{field}"] for extra in CHANGES[kind].extras for field in _EXTRAS[extra]}
    extras: dict[str, object] = {field: parse_number(text) for field, text in texts.items() if text.strip()}
    if len(to := [extras.pop(axis) for axis in "xy" if axis in extras]) == 1:
        raise InputError("A destination needs both x and y. Type the other, or empty both.")
    change = Change.checked(kind=kind, target=target, value=figures.pop("value"), to=to or None, **extras)
    name = inputs.free_name(typed["measure:name"].strip() or f"{kind.capitalize()}: {target}", study.measures)
    measure = Measure.checked(name=name, changes=[change], **figures)
    with_measures(study, [measure])  # A change that does not suit its target is refused here.
    state.update(measures=(*study.measures, measure))
