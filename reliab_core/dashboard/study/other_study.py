"""The choice of a study to set beside the open one."""

from collections.abc import Callable

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import fields, widgets
from reliab_core.reports.comparing import WITH_MEASURES, Names
from reliab_core.study import Study, example_study, read_study, switched_on, with_measures
from reliab_core.study.intake import take_in
from reliab_core.tables import Source

_MEASURES, _FILE, _EXAMPLE = "With the measures", "Against a saved study", "Against the example"
_KEPT, _BOX = "compare:other", "compare:file"


def pair_to_compare(study: Study, switches: Callable[[], None]) -> tuple[Study, Study, Names] | None:
    """Draw the choice. It gives the study before, the one after and their names, or None until there are two."""
    row = st.container(horizontal=True, vertical_alignment="center")
    with row:
        view = widgets.views("compare:view", (_MEASURES, _FILE, _EXAMPLE) if study.measures else (_FILE, _EXAMPLE))
    if view == _EXAMPLE:
        return example_study(), study, ("in the example", "in this study")
    if view == _MEASURES:
        with row, st.popover("Choose the measures"):
            switches()
        with widgets.guarded(), widgets.progress() as progress:
            return study, with_measures(study, switched_on(study, progress).measures), WITH_MEASURES
        return None
    row.file_uploader(
        "The other study",
        key=_BOX,
        on_change=fields.attempt,
        args=(_KEPT, _take),
        label_visibility="collapsed",
    )
    fields.show_problem(_KEPT)
    if kept := state.session().forms.get(_KEPT):
        st.caption(widgets.plain(f"The other study is “{kept[1].name}”, from {kept[0]}."))
        widgets.notes((f"{reading.file}: {note}" for reading in kept[1].readings for note in reading.notes), "info")
        return kept[1], study, ("in the other study", "in this study")
    st.info(
        "Upload a saved study (.reliab) or one that was exported as a workbook (.xlsx), such as an earlier "
        "version of this one."
    )
    return None


def _take() -> None:
    """An upload's box empties on a change of page, so the study is kept apart from it."""
    forms = state.session().forms
    forms.pop(_KEPT, None)
    if file := st.session_state[_BOX]:
        source = Source(file.name, file.getvalue())
        forms[_KEPT] = (
            file.name,
            take_in([source]).whole() if file.name.lower().endswith(".xlsx") else read_study(source),
        )
