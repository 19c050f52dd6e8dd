"""A system's results: its numbers, its drawing, its importances, its curves, and its cuts and paths."""

from typing import Literal

import pandas as pd
import streamlit as st

from reliab_core import systems
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.systems import safety_results
from reliab_core.errors import LimitError
from reliab_core.figures.systems.system import (
    importance_figure,
    reliability_figure,
    unavailability_figure,
)
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.systems import MinimalSets, SafetyFunction, SystemResult
from reliab_core.systems.analysis import duration
from reliab_core.systems.safety import integrity
from reliab_core.wording import counted, number, percent

_APPROXIMATIONS = {
    "path_lower_bound": "Minimal-path lower bound",
    "cut_upper_bound": "Minimal-cut upper bound",
    "rare_event_sum": "Rare-event sum",
}


def numbers(result: SystemResult) -> None:
    """The few figures that answer most questions."""
    when = f"at {number(result.system.hours, 6)} hours" if result.depends_on_mission else "on average"
    cards = [
        ("Availability", percent(result.availability), when),
        ("Unavailability", number(result.unavailability, 4), when),
    ]
    if result.is_unrepaired:
        within = f"within {number(result.system.hours, 6)} hours, with no repairs"
        cards = [
            ("Reliability", percent(result.availability), f"no failure {within}"),
            ("Probability of failure", number(result.unavailability, 4), within),
        ]
    elif result.failure_frequency is not None:
        yearly = number(result.failure_frequency * HOURS_PER_YEAR)
        cards += [
            ("Failures a year", yearly, f"{number(result.failure_frequency)} per hour"),
            ("Mean up time", duration(result.mean_up_time), when if result.depends_on_mission else "between failures"),
            (
                "Mean down time",
                duration(result.mean_down_time),
                when if result.depends_on_mission else "for each failure",
            ),
        ]
    if found := integrity(result):
        own = safety_results.cards(found)
        cards = own if isinstance(result.system.model, SafetyFunction) else [cards[0], *own[:3], *cards[2:4]]
    widgets.metrics(cards)


def importance(result: SystemResult) -> None:
    """The ranking, and every measure."""
    if result.weakest:
        widgets.chart(importance_figure(result), "system:importance")
    widgets.result_table(systems.importance_table(result), "Importance")
    st.caption(
        "Criticality equals Fussell-Vesely here. Birnbaum is the unavailability with the element down, less that with "
        "it up. RAW and RRW are the factors by which it rises and falls. Structural importance ignores the rates."
        + (" All are taken at the mission time, not on average." if result.depends_on_mission else "")
    )


def over_time(result: SystemResult) -> None:
    """The unavailability, reliability and readiness curves."""
    with widgets.progress() as progress:
        curves, life = systems.curves_table(result, progress), systems.mean_time_to_failure(result, progress)
    left, right = st.columns(2) if "reliability" in curves else (st.container(), None)
    with left:
        widgets.chart(unavailability_figure(curves, result.average_unavailability), "system:unavailability")
    if right:
        with right:
            widgets.chart(reliability_figure(curves), "system:reliability")
        st.caption(
            "Reliability is the chance of no failure so far, taken as exp(−t / mean up time), which is good while "
            "repairs are short. Readiness is that times the availability."
            + (f" Without repair, the mean time to failure is {duration(life)}." if life is not None else "")
        )
    with st.container(horizontal=True):
        widgets.downloads(curves, "Curves")


def cuts_and_paths(result: SystemResult) -> None:
    """Counts, the likeliest of each, and the hand approximations beside the exact value."""
    approximate = st.container()
    found: list[MinimalSets | None] = []
    kinds: tuple[Literal["cut", "path"], ...] = ("cut", "path")
    for kind, column in zip(kinds, st.columns(2), strict=True):
        with column:
            found.append(_sets(result, kind))
    with approximate:
        if result.coherent:
            figures = systems.approximations(*found)
            cards = [
                (title, number(figures[key], 4), "by hand") for key, title in _APPROXIMATIONS.items() if key in figures
            ]
            widgets.metrics([("Unavailability", number(result.unavailability, 4), "exact"), *cards])
            if result.is_proof_tested:
                st.caption(
                    "Hand figures multiply averages. With proof tests that is too hopeful, and they are no bounds."
                )
        else:
            st.caption(
                "With negation, a cut lists only what fails, the rest working, and hand approximations do not hold."
            )
    if (terms := systems.disjoint_terms(result)) is not None:
        st.markdown("**Disjoint terms**: they exclude each other, so they add up to the exact unavailability.")
        widgets.result_table(terms, "Disjoint terms", {"probability": "%.6e"})


def _sets(result: SystemResult, kind: Literal["cut", "path"]) -> MinimalSets | None:
    try:
        with widgets.progress() as progress:
            sets = systems.minimal_sets(result, kind, progress)
    except LimitError as error:
        widgets.notes([f"The minimal {kind}s are missing; all else is exact. {error}"], "info")
        return None
    some = f", of which these are the {len(sets.likeliest)} most probable" if sets.count > len(sets.likeliest) else ""
    st.markdown(f"**{counted(sets.count, f'minimal {kind}')}**{some}")
    widgets.result_table(sets.table(), f"Minimal {kind}s")
    if sets.by_order is None:
        st.caption("The counts by order are missing: they would take too much memory.")
    else:
        counts = pd.DataFrame({"order": list(sets.by_order), f"minimal {kind}s": map(float, sets.by_order.values())})
        widgets.result_table(counts, f"Minimal {kind}s by order")
    return sets
