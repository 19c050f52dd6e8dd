"""Models and groups as the tables that read back in."""

from collections.abc import Sequence

import pandas as pd

from reliab_core.components import Component
from reliab_core.systems.fault_tree import FaultTree, Gate, top_gates
from reliab_core.systems.model import CommonCause, Network, SetList
from reliab_core.systems.name_lists import join_names
from reliab_core.tables import components_table


def gate_type(gate: Gate) -> str:
    """A gate's type as it is typed."""
    numbers = {"atleast": f" {gate.least}", "cardinality": f" {gate.least} to {gate.most}"}
    return gate.kind + numbers.get(gate.kind, "")


def model_table(model: FaultTree | Network | SetList, figures: Sequence[Component] = ()) -> pd.DataFrame:
    """A model as `read_system` reads it, with the links' own figures in their rows."""
    if isinstance(model, SetList):
        return pd.DataFrame({model.form.removesuffix("s"): [join_names(names) for names in model.sets]})
    if isinstance(model, FaultTree):
        rows = [(gate.name, gate_type(gate), join_names(gate.inputs)) for gate in model.gates]
        frame = pd.DataFrame(rows, columns=["gate", "type", "inputs"])
        if top_gates(model.gates) != (model.top,):
            frame.insert(2, "top", ["yes" * (gate.name == model.top) for gate in model.gates])
        return frame
    links = [(link.start, link.end, link.name or "", "yes" * link.directed, "", "") for link in model.links]
    links[0] = (*links[0][:4], model.source, model.target)
    frame = pd.DataFrame(links, columns=["from", "to", "name", "directed", "source", "target"], dtype="string")
    return frame.merge(components_table(figures), how="left").dropna(axis="columns", how="all")


def common_causes_table(groups: Sequence[CommonCause]) -> pd.DataFrame:
    """Groups as `read_common_causes` reads them."""
    rows = [(group.name, join_names(group.members), group.beta) for group in groups]
    return pd.DataFrame(rows, columns=["group", "members", "beta"])
