"""The study as a whole: its reports, its file and its draft."""

from functools import partial
from typing import Any

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.overview import starting
from reliab_core.dashboard.study import exports
from reliab_core.study import read_study, study_bytes
from reliab_core.study.intake import workbook_bytes
from reliab_core.study.storage.upgrades import upgrade_notes
from reliab_core.tables import Loaded


def set_sampling(**changes: Any) -> None:
    """Change how uncertainty is sampled."""
    state.update(appraisal=state.study().appraisal.replace(**changes))


study = state.study()
widgets.page("Study and reports", "Take the results away, keep the study, or start another.")
with st.container(horizontal=True, vertical_alignment="center"):
    widgets.headline(study.name)
    # Folded away, because a download that is clicked straight from a text box comes before the typing is taken.
    with st.popover("Rename"):
        inputs.text_field("Name of the study", study.name, lambda name: state.update(name=name), key="study:name")

if study.earlier_format:
    widgets.notes(upgrade_notes(study))
    inputs.action(
        "I have seen what changed since the earlier Reliab", lambda: state.update(earlier_format=None), key="study:seen"
    )

st.subheader("Reports", anchor=False)
exports.report_buttons(study)

st.subheader("Save and open", anchor=False)
stem = widgets.file_stem(study.name)
with st.container(horizontal=True):
    for label, build, name, about in (
        ("Download the study", study_bytes, f"{stem}.reliab", "One small file that every later Reliab opens."),
        ("As a workbook", workbook_bytes, f"{stem}.xlsx", "All its inputs, to edit and drop in again."),
        ("As plain tables", exports.zipped_tables, f"{stem}.zip", "A folder of CSV files, for version control."),
    ):
        st.download_button(
            f"↓ {label}", partial(build, study), name, "application/octet-stream", help=about, on_click="ignore"
        )
inputs.file_input("Open a saved study (.reliab)", lambda file, _: Loaded(read_study(file)), state.start, key="study")
layout.link("overview", "A workbook or tables go into the drop zone")
with st.container(horizontal=True):
    starting.beginnings("study")
st.caption("Each of these opens under a new address. Undo brings back the study that was open.")

st.subheader("Draft", anchor=False)
st.write(
    "Every change is kept as a draft on the computer that runs Reliab. This page's address is the key to it: a reload, "
    "a bookmark or a restart brings the work back, and anyone who has the address can open it and change it. "
    "If two browsers change it at once, each keeps its own version, and is told of the other. A cookie lets this "
    "browser, and no other, list its earlier studies."
)
if earlier := starting.earlier():
    with st.popover("Your earlier studies"):
        starting.earlier_buttons(earlier, "study:earlier")
with st.popover("Delete my drafts"):
    st.write("This deletes the draft of the open study, and those of studies opened before it in this tab, for good.")
    inputs.action("Delete them", state.delete_drafts, key="study:delete", type="primary")

with st.expander("Sampling of uncertainty"), st.container(horizontal=True):
    inputs.number_field("Draws", study.appraisal.draws, lambda v: set_sampling(draws=v), key="study:draws")
    inputs.number_field("Seed", study.appraisal.seed, lambda v: set_sampling(seed=v), key="study:seed")
