"""A system's diagram. A click picks a block or a gate, for the tools above it to change."""

from functools import partial
from itertools import islice, pairwise
from typing import Any

import pandas as pd
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.systems import system_tools
from reliab_core.errors import LimitError
from reliab_core.figures.systems.blocks import block_figure
from reliab_core.figures.systems.fault_tree import fault_tree_figure, unfold
from reliab_core.figures.systems.network import MOST_DRAWN_NODES, network_figure
from reliab_core.figures.systems.system import criticalities, path_key
from reliab_core.systems import (
    Block,
    Expression,
    FaultTree,
    Network,
    SafetyFunction,
    System,
    SystemResult,
    parse_expression,
)
from reliab_core.systems.curves import gate_probabilities
from reliab_core.systems.editing import BlockEditor, GateEditor, editor_of
from reliab_core.systems.io.writing import gate_type
from reliab_core.systems.structure import as_fault_tree

_LISTED_INPUTS = 300
_LISTED_PARTS = 1_000


def diagram(system: System, result: SystemResult | None) -> None:
    """The model as it is usually drawn. With no result, only its structure is shown."""
    model, shares = system.model, criticalities(result) if result else {}
    if isinstance(model, Network):
        if len(model.nodes) > MOST_DRAWN_NODES:
            st.info(f"A network is drawn for up to {MOST_DRAWN_NODES} nodes. Its ranking is under Importance.")
        else:
            widgets.chart(network_figure(model, shares), "system:network")
        return
    if isinstance(model, SafetyFunction) and (figure := block_figure(*_channels(model, shares))):
        widgets.chart(figure, "system:blocks")
        return
    if isinstance(model, Expression):
        editor = BlockEditor(model)
        parts = list(islice(editor.parts(), _LISTED_PARTS))
        picked = system_tools.toolbar(system, editor, parts)
        if figure := block_figure(parse_expression(model.text), shares, picked.path):
            paths = {path_key(part.path): part.path for part in parts}
            widgets.clickable_chart(figure, "system:blocks", lambda key: system_tools.pick(system, paths[key]))
            return
    _explorer(system, as_fault_tree(model, ()), result, shares)


def _channels(function: SafetyFunction, shares: dict[str, float]) -> tuple[Block, dict[str, float]]:
    """Each channel as a block, with its subsystem's share."""
    names = {
        p: [f"{p.name} {at + 1}" if p.channels > 1 else p.name for at in range(p.channels)] for p in function.subsystems
    }
    stages = tuple(Block(part.need, tuple(own)) if len(own) > 1 else own[0] for part, own in names.items())
    return Block(len(stages), stages), {n: shares[p.name] for p, own in names.items() for n in own if p.name in shares}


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
    editor = found if isinstance(found := editor_of(system.model), GateEditor) else None
    shown, picked = unfold(tree, trail[-1], chance, editor.path_to(trail[-1]) if editor else ()), None
    if editor:
        undrawn = [(*item.path, at) for item in shown if item.hidden for at in range(len(names))]
        paths = dict.fromkeys([*(item.path for item in shown), *undrawn])
        picked = system_tools.toolbar(system, editor, [editor.part(path) for path in paths]).path

    def enter(name: str | None) -> None:
        if name in gates and name != trail[-1]:
            forms[key] = [*trail, name]

    def clicked(aim: str) -> None:
        item = next(item for item in shown if path_key(item.path) == aim)
        if editor:
            system_tools.pick(system, item.path)
        if item.is_closed or not editor:
            enter(item.name)

    chart = f"system:tree:{len(trail)}:{trail[-1]}"
    if len(trail) > 1 or any(item.hidden or item.is_closed for item in shown):
        with st.container(horizontal=True, vertical_alignment="center"):
            below = [name for name in wanted[1:] if name in gates]
            hidden: dict[str, Any] = {"label_visibility": "collapsed", "placeholder": "Open a gate", "width": 260}
            inputs.choice_field("Open a gate", below, None, enter, key=f"{chart}:open", **hidden)
            inputs.action(
                "↑ Back up", partial(forms.__setitem__, key, trail[:-1]), key="system:up", disabled=len(trail) < 2
            )
            st.text(" › ".join(trail[-6:]))
    widgets.clickable_chart(fault_tree_figure(shown, chance, shares, picked), chart, clicked)
    if names:
        rows = [(name, gate_type(gates[name]) if name in gates else "event", chance.get(name)) for name in names]
        frame = pd.DataFrame(rows, columns=["input", "type", "probability"])
        widgets.result_table(frame.sort_values("probability", ascending=False), "Inputs of the gate")
