"""What stands under the risk matrix."""

import re
from functools import partial

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import fields, widgets
from reliab_core.reports.content import Section
from reliab_core.study.bands import Bands
from reliab_core.tables import cell_text, parse_number

_AXES = {"frequencies": "Edges of the frequency bands (per year)", "deaths": "Edges of the bands of deaths"}


def bands_and_table(section: Section) -> None:
    """The boxes for the bands, and the table of `exhibits.matrix`."""
    bands = state.study().bands
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for axis, label in _AXES.items():
            text = "; ".join(map(cell_text, getattr(bands, axis)))
            about = "One to nine numbers, with semicolons between them."
            fields.text_field(label, text, partial(_set_edges, axis), key=f"bands:{axis}", help=about)
        if bands != Bands():
            fields.action(
                "Back to the usual bands", lambda: state.update(bands=Bands()), key="bands:reset", type="tertiary"
            )
    for table in section.tables:
        widgets.result_table(table.frame, table.title)


def _set_edges(axis: str, text: str) -> None:
    edges = sorted(parse_number(part) for part in re.split(r";|,\s", text) if part.strip())
    state.update(bands=state.study().bands.replace(**{axis: edges}))
