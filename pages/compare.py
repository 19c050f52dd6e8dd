"""Compare: this study beside another, with the inputs that differ and the results that moved."""

from dataclasses import replace

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.overview import briefing
from reliab_core.dashboard.study.other_study import pair_to_compare
from reliab_core.reports.comparing import compared, heading
from reliab_core.reports.content import Table
from reliab_core.study.comparison import differences, differences_table
from reliab_core.wording import counted

widgets.page("Compare", "Two studies side by side: which inputs differ, and how the results moved.")
answer = st.container()
if pair := pair_to_compare(state.study(), briefing.switches):
    before, after, names = pair
    section = None
    with answer, widgets.guarded(), widgets.progress() as progress:
        section = compared(before, after, names, progress)
        widgets.headline(section.finding, section.tone)
    if section:
        briefing.panels(replace(section, panels=tuple(p for p in section.panels if not isinstance(p, Table))))
        widgets.notes(section.warnings)
        for table in (panel for panel in section.panels if isinstance(panel, Table)):
            briefing.show_panel(table, table.title)
            with st.container(horizontal=True):
                widgets.downloads(table.frame, table.title)
    found = differences(before, after)
    st.subheader(f"{counted(len(found), 'difference')} in the inputs" if found else "No input differs", anchor=False)
    if found:
        widgets.result_table(differences_table(found, (heading(names[0]), heading(names[1]))), "Differences")

widgets.method(
    """
Each study is worked out in full, and judged by its own criteria. Inputs are matched by name, so a renamed item shows as
one that is absent and one that is present, and the order of items makes no difference. Scenarios that follow from
equipment are not listed: the equipment's own differences are. A column of numbers with over 20 changes counts as one
difference. The other study is only read: it changes nothing in the open one, and is not kept in its draft.
"""
)
