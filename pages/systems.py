"""Systems: the availability of a structure of components, and its weakest point."""

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.systems import safety_results, system_diagram, system_inputs, system_results, system_start
from reliab_core.errors import ReliabError
from reliab_core.event_trees import barrier_warnings
from reliab_core.study import Study
from reliab_core.systems import System, SystemResult, analyse, bounds
from reliab_core.systems.bdd.limits import DiagramLimitError
from reliab_core.systems.warnings import data_warnings


def answer(system: System, study: Study) -> SystemResult | None:
    """Lead with the exact result, with bounds past the limit, or with what is wrong."""
    try:
        with widgets.progress() as progress:
            result = analyse(system, study.parts, progress)
    except DiagramLimitError as error:
        with widgets.guarded(), widgets.progress() as progress:
            widgets.headline(bounds(system, study.parts, progress).sentence, "caution")
        widgets.notes([f"There is no exact answer. {error}", *data_warnings(system, study.parts)])
    except ReliabError as error:
        widgets.notes([str(error)], "error")
        system_inputs.misspellings(system, study)
    else:
        widgets.headline(result.sentence)
        system_results.numbers(result)
        widgets.notes([*result.warnings, *barrier_warnings(system, study.event_trees, study.systems, study.parts)])
        return result
    return None


def show(system: System, study: Study) -> None:
    """One system: its answer, one view of it, and its inputs."""
    result = answer(system, study)
    views = {
        "Importance": system_results.importance,
        "Over time": system_results.over_time,
        "Cuts and paths": system_results.cuts_and_paths,
    }
    views |= {"Proof tests": safety_results.proof_tests} if result and result.is_proof_tested else {}
    view = widgets.views("systems:view", ("Diagram", *(views if result else ()), "Data and common causes"))
    with widgets.guarded():
        if view == "Diagram":
            system_diagram.diagram(system, result)
        elif result and view in views:
            views[view](result)
        else:
            system_inputs.data_view(system, study)
    system_inputs.model_editor(system, study)


study = state.study()
title, choice = st.columns([2, 3], vertical_alignment="bottom")
with title:
    widgets.page("Systems", "How available is a system, and what is its weakest point?")
if system_start.is_open(study):
    system_start.builder(study)
else:
    with choice, st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = inputs.collection(
            "system", study.systems, lambda to: state.update(systems=to), key=system_start.CHOSEN
        )
        inputs.action(
            "Build or upload your own", lambda: system_start.set_open(True), key="systems:new", type="primary"
        )
    if chosen:
        show(chosen, study)
    system_start.uploader("Upload a model (a table, an expression, Open-PSA or GraphML), or new failure rates")

widgets.method(
    """
Every form of model becomes one decision diagram, so a component that appears twice is counted once, and the result is
exact. Components fail and are repaired independently, apart from declared common causes.

- **Proof tests** are instant. Unless a coverage, an offset or staggering is given, they find every failure and start
  together. The system's own curve is averaged over their cycle, or up to the overhaul, which gives PFDavg.
- **The SIL band** reads only PFDavg or PFH. It is no SIL claim: architecture and systematic faults are not judged. The
  PFH takes a detected last failure to trip the plant; "failures a year" counts every failure.
- **A spare that waits** forms one event with its running units, with one repair crew and an instant start.
- **Components that are never repaired, and Open-PSA laws,** are taken at the mission time.
- **A common cause** is an event of its own, at β times the mean of its members' rates. In the diagram, an element's
  share includes its common causes. Shares overlap, so they can add up to more than 100%.
- **Limits:** 20,000 events, and 20 million diagram nodes or 60 seconds. Past those you get guaranteed bounds.
  The cuts and the paths have 20 seconds each, and the page says if one is missing.
"""
)
