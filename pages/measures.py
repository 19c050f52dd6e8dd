"""Measures: what each is worth, and the best set to buy."""

import math
from typing import Any

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.controls.slider import slider_field
from reliab_core.dashboard.overview import briefing
from reliab_core.dashboard.study.measure_form import measure_form
from reliab_core.figures.measures import value_figure
from reliab_core.figures.notation import round_step
from reliab_core.reports.briefing import spending
from reliab_core.reports.content import Table
from reliab_core.reports.exhibits import change, matrix
from reliab_core.reports.findings import alternatives, measures_finding, sets_table
from reliab_core.reports.formats.web import table_html
from reliab_core.study import appraisal_table, choose, example_study, measures_table, read_measures, switched_on
from reliab_core.study.chain.verdict import has_people
from reliab_core.study.measures.kinds import CHANGES


def set_terms(**changes: Any) -> None:
    """Change how measures are judged."""
    state.update(appraisal=state.study().appraisal.replace(**changes))


study = state.study()
terms = study.appraisal
widgets.page("Measures", "What each measure is worth, and the best set to buy.")
choice = None
if study.measures:
    with st.container(), widgets.guarded(), widgets.progress() as progress:
        choice = choose(study, progress)
        widgets.headline(*measures_finding(study, switched_on(study), choice))
else:
    widgets.headline("The study has no measures yet. Add one below.")

view = widgets.views("measures:view", ("Value for money", "Before and after", "Edit") if choice else ("Edit",))
if choice and view == "Value for money":
    with st.container(horizontal=True):
        whole = math.fsum(measure.cost for measure in study.measures)
        step = round_step(whole / 300 or 1)
        slider_field(
            "Budget" if terms.budget is not None else "Budget (none is set)",
            whole if terms.budget is None else terms.budget,
            lambda v: set_terms(budget=v),
            [step * count for count in range(math.ceil(whole / step) + 1)],
            key="measures:budget",
            optional=True,
            help="Empty the box for no budget. The slider ends at the cost of all the measures.",
        )
        inputs.number_field(
            "Value of preventing a death",
            terms.value_of_life,
            lambda v: set_terms(value_of_life=v),
            key="measures:life",
        )
        inputs.number_field(
            "Disproportion factor (1 to 10)",
            terms.disproportion,
            lambda v: set_terms(disproportion=v),
            key="measures:factor",
            help="A measure is grossly disproportionate above this many times the value of the lives that it saves.",
        )
        inputs.text_field("Currency", terms.currency, lambda v: set_terms(currency=v), key="measures:currency")
    widgets.notes(alternatives(study, switched_on(study), choice), "info")
    st.subheader("The best sets", anchor=False)
    best = Table("Best sets of measures", sets_table(study, choice))
    st.html(table_html(best, len(best.frame)))
    with st.container(horizontal=True):
        widgets.downloads(best.frame, best.title)
    st.subheader("Each measure on its own", anchor=False)
    widgets.chart(value_figure(choice.singles, terms), "measures:value")
    widgets.result_table(appraisal_table(choice.singles, terms), "Measures one by one")
elif view == "Before and after":
    briefing.switches()
    with widgets.progress() as progress:
        briefing.evidence(spending(study, progress))
        briefing.panels(change(study, progress))
        if has_people(study):
            briefing.panels(matrix(study, progress))
else:
    measure_form()
    inputs.table_input(
        "measures",
        measures_table(study.measures),
        read_measures,
        lambda measures: state.update(measures=measures),
        key="measures",
        template=measures_table(example_study().measures),
        clear=lambda: state.update(measures=()),
        choices={"change": list(CHANGES)},
    )
    st.caption(
        "Rows that share a name are one measure, and its cost is the whole cost over its life. People within the "
        "radius of the target move to the destination, or leave the study if there is none."
    )

widgets.method(
    """
A measure's **benefit** is the fall in the deaths expected a year × the value of preventing a death, plus the damage
avoided, over its life. Damage is that of the event trees' ends plus that of the scenarios, so give each loss in one
place only. Nothing is discounted, and injuries count only if you put them in the damage. The **cost per life saved**
(ICAF, the implied cost of averting a fatality) leaves damage out.
A measure is **grossly disproportionate** if its cost, less the damage avoided,
is over the factor times the value of the lives saved: the factor weighs lives only.

Measures overlap, so each set is worked out as a whole, with each cost spread over that measure's own life. The
**recommended** set meets every limit if any set does, and of those has the largest worth: factor × value of the
lives saved + damage avoided − cost. A set holds at most one of any **alternatives**: measures that move the same
people, or that share a label in that column.
 Up to 12 measures every set is tried. Among more, a search adds, drops and swaps measures, and may miss the best.
Where over three measures move people, sets are ranked by adding up their moves, and the best are worked out in full.
Where two measures set the same time, the shorter holds.
"""
)
