"""Event trees: from an initiating event, through barriers, to the frequency of each outcome."""

from functools import partial

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.systems import event_tree_inputs
from reliab_core.errors import InputError
from reliab_core.event_trees import EventTree, TreeResult, analyse_tree, shared_elements, tree_warnings
from reliab_core.event_trees.editing import new_tree
from reliab_core.figures.systems.bow_tie import BOW_TIE_TERM, bow_tie_figure
from reliab_core.figures.systems.event_tree import MOST_DRAWN_ENDS, MOST_DRAWN_FORKS, event_tree_figure
from reliab_core.study import Study
from reliab_core.wording import money, number, percent, quoted

_YEARS = "trees:years"


def set_years(years: float) -> None:
    """Keep the period for the chance of an accident."""
    if years <= 0:
        raise InputError("The period must be above 0 years.")
    state.session().forms[f"{_YEARS}:value"] = years


def answer(tree: EventTree, study: Study) -> TreeResult:
    """The sentence, the numbers and the warnings."""
    with st.spinner("Solving the linked systems", show_time=True):
        result = analyse_tree(tree, study.systems, study.parts)
    years = state.session().forms.get(f"{_YEARS}:value", 30.0)
    period = "a year" if years == 1 else f"{number(years, 6)} years"
    widgets.headline(result.sentence)
    widgets.metrics(
        [
            ("Starts a year", number(result.initiating_frequency), "the initiating event"),
            ("Accidents a year", number(result.accident_frequency), "the ends marked ◆"),
            (f"An accident within {period}", percent(result.chance_within(years)), "the chance of at least one"),
            (
                "Expected damage a year",
                money(result.expected_damage, study.appraisal.currency),
                "frequency × damage, over all ends",
            ),
        ]
    )
    known = {scenario.name for scenario in study.site.scenarios}
    if lost := [end.scenario for end in tree.ends if end.scenario and end.scenario not in known]:
        widgets.notes([f"Broken link: the study has no scenario {quoted(lost)}. Add it, or choose another."], "error")
    widgets.notes(tree_warnings(tree, study.systems, study.parts))
    return result


def workbench(tree: EventTree, study: Study, result: TreeResult | None) -> None:
    """The drawing, with the tools and the form of the event that is picked on it."""
    main, side = st.columns([4, 1])
    with main:
        picked = event_tree_inputs.toolbar(tree)
        if result and (figure := event_tree_figure(result, picked)):
            widgets.clickable_chart(figure, "event tree", partial(event_tree_inputs.pick, tree))
        elif result:
            st.info(f"A tree is drawn for up to {MOST_DRAWN_ENDS} ends and {MOST_DRAWN_FORKS} forks in a row.")
    with side:
        if picked == tree.initiator.name:
            event_tree_inputs.initiator_form(tree, study, result.initiating_frequency if result else None)
        else:
            event_tree_inputs.branch_form(tree, picked, study, result.probabilities if result else {})


def ends(result: TreeResult, study: Study) -> None:
    """The table of the ends, and the tree's export."""
    tree, years = result.tree, state.session().forms.get(f"{_YEARS}:value", 30.0)
    if shared := shared_elements(tree, study.systems, study.parts):
        st.caption(
            widgets.plain(f"These links share {quoted(shared)}, so each probability allows for what came before it.")
        )
    widgets.folded_table("Ends", lambda: result.table(years))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.number_field("Period for the chance of an accident (years)", years, set_years, key=_YEARS, width=320)
        event_tree_inputs.export(tree, study)


study = state.study()
title, choice = st.columns([2, 3], vertical_alignment="bottom")
with title:
    widgets.page("Event trees", "What follows an initiating event, and how often.")
with choice:
    tree = inputs.collection(
        "event tree",
        study.event_trees,
        lambda to: state.update(event_trees=to),
        key=event_tree_inputs.CHOSEN,
        new=new_tree,
    )
if tree:
    found = None
    with st.container(), widgets.guarded():
        found = answer(tree, study)
    view = widgets.views("trees:view", ("Tree", *(["Bow-tie"] if found else []), "Edit as a table"))
    if found and view == "Bow-tie":
        with widgets.guarded():
            widgets.chart(bow_tie_figure(found, study.systems, study.parts), "bow-tie")
            st.caption(BOW_TIE_TERM)
    elif view == "Edit as a table":
        event_tree_inputs.tree_table(tree, study)
    else:
        workbench(tree, study, found)
    if found:
        ends(found, study)
else:
    widgets.headline("The study has no event trees yet. Start a new one, or upload a table.")
event_tree_inputs.uploader()

widgets.method(
    """
An end's frequency is the initiating frequency times the chance of the branches on its way. The chance of at least one
accident in $t$ years is $1 - e^{-Ft}$, where $F$ is the summed frequency of the ends with a damage or a scenario
(or of all ends, if none has either).

- **Links.** A branch can be taken when a system or a component is down, and the tree can start when one fails.
- **Shared components** and common causes are evaluated together, exactly, also between the initiator and a barrier.
  A branch's probability in the drawing is therefore conditional on what came before it.
- **Time.** A demand comes at a random time, so results are averaged over the proof tests and the mission. Barriers are
  judged at the moment of the demand; failures while they run need components of their own.
- **Typed probabilities** are independent of everything else.
- **Limits:** 2,000 branches in a tree, and 20,000 sweep states for a linked network (about a 6 × 6 grid).
"""
)
