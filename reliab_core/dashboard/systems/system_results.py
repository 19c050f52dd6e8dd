"""A system's results: its numbers, its drawing, its importances, its curves, and its cuts and paths."""

from functools import partial
from itertools import pairwise
from typing import Any, Literal

import pandas as pd
import streamlit as st

from reliab_core import systems
from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.systems import safety_results
from reliab_core.errors import LimitError
from reliab_core.figures.systems.blocks import block_figure
from reliab_core.figures.systems.fault_tree import fault_tree_figure, unfold
from reliab_core.figures.systems.network import MOST_DRAWN_NODES, network_figure
from reliab_core.figures.systems.system import (
    criticalities,
    importance_figure,
    reliability_figure,
    unavailability_figure,
)
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.systems import Expression, FaultTree, MinimalSets, Network, SafetyFunction, System, SystemResult
from reliab_core.systems.analysis import duration
from reliab_core.systems.curves import gate_probabilities
from reliab_core.systems.io.writing import gate_type
from reliab_core.systems.safety import integrity
from reliab_core.systems.structure import as_fault_tree
from reliab_core.wording import counted, number, percent

_LISTED_INPUTS = 300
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
    if result.failure_frequency is not None:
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


def diagram(system: System, result: SystemResult | None) -> None:
    """The model as it is usually drawn. With no result, only its structure is shown."""
    model, shares = system.model, criticalities(result) if result else {}
    if isinstance(model, Network):
        if len(model.nodes) > MOST_DRAWN_NODES:
            st.info(f"A network is drawn for up to {MOST_DRAWN_NODES} nodes. Its ranking is under Importance.")
        else:
            widgets.chart(network_figure(model, shares), "system:network")
    elif (isinstance(model, SafetyFunction) and (figure := block_figure(*_channels(model, shares)))) or (
        isinstance(model, Expression) and (figure := block_figure(systems.parse_expression(model.text), shares))
    ):
        widgets.chart(figure, "system:blocks")
    else:
        _explorer(system, as_fault_tree(model, ()), result, shares)


def _channels(function: SafetyFunction, shares: dict[str, float]) -> tuple[systems.Block, dict[str, float]]:
    """Each channel as a block, with its subsystem's share."""
    names = {
        p: [f"{p.name} {at + 1}" if p.channels > 1 else p.name for at in range(p.channels)] for p in function.subsystems
    }
    stages = tuple(systems.Block(part.need, tuple(own)) if len(own) > 1 else own[0] for part, own in names.items())
    return systems.Block(len(stages), stages), {
        n: shares[p.name] for p, own in names.items() for n in own if p.name in shares
    }


def _explorer(system: System, tree: FaultTree, result: SystemResult | None, shares: dict[str, float]) -> None:
    forms, key, gates = state.session().forms, f"system:{system.name}:trail", {gate.name: gate for gate in tree.gates}
    trail = forms.get(key, [])
    if trail[:1] != [tree.top] or any(
        b not in gates or b not in (g.name for g in tree.gates_under([a])) for a, b in pairwise(trail)
    ):
        trail = [tree.top]
    shown, chance = unfold(tree, trail[-1], {}), {}
    names = next((gates[item.name].inputs[:_LISTED_INPUTS] for item in shown if item.hidden), ())
    wanted = list(dict.fromkeys([*(item.name for item in shown), *names]))
    try:
        with widgets.progress() as progress:
            chance = gate_probabilities(result, tree, wanted, progress) if result else {}
    except LimitError as error:
        widgets.notes([f"The probabilities of these gates are missing; all else is exact. {error}"], "info")
    shown = unfold(tree, trail[-1], chance)

    def enter(name: str | None) -> None:
        if name in gates and name != trail[-1]:
            forms[key] = [*trail, name]

    chart = f"system:tree:{len(trail)}:{trail[-1]}"

    def clicked() -> None:
        for point in st.session_state[chart]["selection"]["points"][:1]:
            enter(point.get("customdata"))

    if len(trail) > 1 or any(item.hidden or (item.gate and item.gate.inputs and not item.inputs) for item in shown):
        with st.container(horizontal=True, vertical_alignment="center"):
            below = [name for name in wanted[1:] if name in gates]
            hidden: dict[str, Any] = {
                "label_visibility": "collapsed",
                "placeholder": "Open a gate, or click on it",
                "width": 260,
            }
            inputs.choice_field("Open a gate", below, None, enter, key=f"{chart}:open", **hidden)
            inputs.action(
                "↑ Back up", partial(forms.__setitem__, key, trail[:-1]), key="system:up", disabled=len(trail) < 2
            )
            st.text(" › ".join(trail[-6:]))
    widgets.chart(fault_tree_figure(shown, chance, shares), chart, on_select=clicked, selection_mode="points")
    if names:
        rows = [(name, gate_type(gates[name]) if name in gates else "event", chance.get(name)) for name in names]
        frame = pd.DataFrame(rows, columns=["input", "type", "probability"])
        widgets.result_table(frame.sort_values("probability", ascending=False), "Inputs of the gate")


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
