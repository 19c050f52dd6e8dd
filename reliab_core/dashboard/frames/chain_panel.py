"""The chain editor: the published frames, and any chain with or without repair."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliab_core import markov
from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.errors import InputError
from reliab_core.figures.buildings import chains as figures
from reliab_core.figures.buildings.frame_sketches import Sketches, published_sketches, sketched_states_figure
from reliab_core.wording import number, percent

_METHOD = r"""
The states form a continuous-time Markov chain, $p' = pQ$, which starts in the first row's *from*. **Reliability** is
the chance of any state that has not failed; with repair, that is the availability. **Survivability** is the chance of
a state that is neither the start nor failed. The solver adds only non-negative numbers, so rates of 10⁻⁹ and 10³ can
stand side by side without a lost digit or a negative probability. Rates are constant: nothing ages.

The two published frames are A. D. Abakarov and R. G. Gasanov's. **Their paper gives graphs but no rates, so the rates
here are invented.** In frame 2, H3 has no way out as published, which overstates reliability in long shaking; add its
exits under *Transitions*. The sketches of frame 2 are schematic as to which end of a column hinges first.
"""
_KEY = "chain"


def _new(name: str) -> markov.Chain:
    moves = [("both work", "one failed", 2e-3), ("one failed", "both work", 0.1)]
    moves += [("one failed", "both failed", 1e-3), ("both failed", "one failed", 0.1)]
    transitions = tuple(markov.Transition(source=a, target=b, rate=rate) for a, b, rate in moves)
    return markov.Chain(name=name, transitions=transitions, failed=("both failed",), time=100, time_unit="hours")


def _store(chain: markov.Chain) -> None:
    state.update(chains=inputs.swapped(state.study().chains, chain.name, chain))
    inputs.select(_KEY, chain.name)


def _change(name: str, **fields: Any) -> None:
    _store(next(chain for chain in state.study().chains if chain.name == name).replace(**fields))


def show() -> None:
    """Draw the panel."""
    chains = state.study().chains
    chain = inputs.collection("chain", chains, lambda items: state.update(chains=items), key=_KEY, new=_new)
    if chain:
        _chosen(chain)
    else:
        st.info("There is no chain yet. Start a new one, or add the published frames.")
    if absent := tuple(known for known in markov.PUBLISHED if all(known.name != own.name for own in chains)):
        inputs.action("Add the published frames", lambda: state.update(chains=chains + absent), key="chain-published")
    widgets.method(_METHOD)


def _chosen(chain: markov.Chain) -> None:
    result, key = markov.analyse_chain(chain), f"chain:{chain.name}"
    widgets.headline(result.sentence)
    view = widgets.views("chain-view", ("States", "Reliability", "Graph", "Transitions"))
    main, side = st.columns([5, 1])
    with side:
        reading = st.container()
        change = partial(_change, chain.name)
        inputs.number_field(f"Time ({chain.time_unit})", chain.time, lambda x: change(time=x), key=f"{key}:time")
        box = f"{key}:failed"
        st.session_state[box] = list(chain.failed)
        st.multiselect(
            "Failed states",
            chain.states,
            key=box,
            on_change=lambda: change(failed=tuple(st.session_state[box])),
        )
        if chain.sketch:
            st.caption("The paper gives no rates: these are invented.")
    with main:
        if view == "States":
            states_view(result.history, published_sketches(chain), reading, key)
            _numbers(result)
        elif view == "Graph":
            graph(result.history, [(move.source, move.target, move.rate) for move in chain.transitions])
            table = markov.states_table(result)
            widgets.result_table(table, "States", dict.fromkeys(table.columns[2:], "%.10g"))
        elif view == "Reliability":
            _numbers(result)
            against_time(result.history, "chain")
        else:
            st.caption("The chain starts in the first row's “from”. A cell may have its own unit, such as 2 /year.")
            inputs.table_input(
                "transitions",
                markov.chain_table(chain),
                partial(markov.read_chain, like=chain),
                _store,
                key=f"{key}:table",
                template=markov.chain_table(_new("template")),
            )
        widgets.notes(result.warnings)


def _numbers(result: markov.ChainResult) -> None:
    end, unit = result.history.indicators, result.chain.time_unit
    cards = [
        ("Availability" if result.repairable else "Reliability", percent(end["reliability"]), "in no failed state"),
        ("Survivability", percent(end["survivability"]), "damaged, not failed"),
        ("Mean time to failure", f"{number(result.mean_time_to_failure)} {unit}", "to the first one"),
    ]
    if result.repairable:
        cards.append(("Failed at least once", percent(result.ever_failed), "by this time"))
    elif result.chain.sketch:
        cards.append(("Rates", "illustrative", "the paper gives none"))
    widgets.metrics(cards)


def graph(history: markov.History, moves: Sequence[tuple[str, str, float | None]]) -> None:
    """The transition graph, if it is small enough to read."""
    if len(history.states) > figures.MOST_DRAWN_STATES or len(moves) > figures.MOST_DRAWN_MOVES:
        st.info(f"A graph is drawn for up to {figures.MOST_DRAWN_STATES} states and {figures.MOST_DRAWN_MOVES} moves.")
        return
    st.graphviz_chart(figures.chain_graph(history, moves))
    per = history.time_unit.removesuffix("s")
    st.caption(f"Boxes give the probability at the end, and double ones have failed. Rates on arrows are per {per}.")


def states_view(history: markov.History, sketches: Sketches | None, side: DeltaGenerator, key: str) -> None:
    """The states against time beside their sketches, with the slider that reads them in the column at the `side`."""
    forms, end = state.session().forms, float(history.times[-1])

    def read_at(time: float) -> None:
        if not 0 <= time <= end * (1 + 1e-9):
            raise InputError(f"Give a time from 0 to {end:,.10g} {history.time_unit}.")
        forms[f"{key}:moment"] = time

    log = st.session_state.get(f"{key}:log", False)
    moving = sketched_states_figure(history, sketches, forms.get(f"{key}:moment", end), log)
    widgets.large_chart(moving.figure, inputs.MOVING_CHART)
    with side:
        about = f"The states are read at the nearest of {len(history.times) - 1} even steps."
        inputs.slider_field(
            f"Read at ({history.time_unit})", moving.value, read_at, moving, key=f"{key}:at", help=about
        )
    st.toggle("Logarithmic scale", key=f"{key}:log")


def against_time(history: markov.History, key: str) -> None:
    """The indicators against time, with the table of them and of the states."""
    charts = st.container()
    log = st.toggle("Logarithmic scale", key=f"{key}:log")
    with charts:
        widgets.chart(figures.history_figure(history, log), f"{key}:indicators")
    table = markov.history_table(history)
    widgets.result_table(table, "Probabilities against time", dict.fromkeys(table.columns, "%.6g"))
