"""Models and groups as the tables that read back in."""

from collections.abc import Sequence

import pandas as pd

from reliab_core.components import Component, components_table
from reliab_core.systems.events import own_figures, scope_of, supplied
from reliab_core.systems.fault_tree import FaultTree, Gate, top_gates
from reliab_core.systems.io.name_lists import join_names
from reliab_core.systems.io.safety_tables import safety_table
from reliab_core.systems.laws.formulas import Formula
from reliab_core.systems.model import CommonCause, Expression, Network, Parts, SafetyFunction, SetList, System


def gate_type(gate: Gate) -> str:
    """A gate's type as it is typed."""
    numbers = {"atleast": f" {gate.least}", "cardinality": f" {gate.least} to {gate.most}"}
    return gate.kind + numbers.get(gate.kind, "")


def model_table(
    model: FaultTree | Network | SetList | SafetyFunction, figures: Sequence[Component] = ()
) -> pd.DataFrame:
    """A model as `read_system` reads it, with the links' own figures in their rows."""
    if isinstance(model, SafetyFunction):
        return safety_table(model, figures)
    if isinstance(model, SetList):
        return pd.DataFrame({model.form.removesuffix("s"): [join_names(names) for names in model.sets]})
    if isinstance(model, FaultTree):
        rows = [(gate.name, gate_type(gate), join_names(gate.inputs)) for gate in model.gates]
        frame = pd.DataFrame(rows, columns=["gate", "type", "inputs"])
        if top_gates(model.gates) != (model.top,):
            frame.insert(2, "top", [("yes" if gate.name == model.top else "") for gate in model.gates])
        return frame
    links = [(link.start, link.end, link.name or "", ("yes" if link.directed else ""), "", "") for link in model.links]
    links[0] = (*links[0][:4], model.source, model.target)
    frame = pd.DataFrame(links, columns=["from", "to", "name", "directed", "source", "target"], dtype="string")
    return frame.merge(components_table(figures), how="left").dropna(axis="columns", how="all")


def common_causes_table(groups: Sequence[CommonCause]) -> pd.DataFrame:
    """Groups as `read_common_causes` reads them."""
    rows = [(group.name, join_names(group.members), group.beta) for group in groups]
    return pd.DataFrame(rows, columns=["group", "members", "beta"])


def with_model(system: System, edited: System) -> System:
    """The system with the model from its edited table, keeping the figures that such a table does not show."""
    old, new = system.model, edited.model
    if isinstance(old, FaultTree) and isinstance(new, FaultTree):
        new = new.replace(laws=old.laws, groups=old.groups)
    shown = {link.name for link in old.links} if isinstance(old, Network) else set()
    shown |= set(old.elements) if isinstance(old, SafetyFunction) else set()
    figures = {own.name: own for own in system.figures if own.name not in shown} | {o.name: o for o in edited.figures}
    return system.replace(model=new, figures=tuple(figures.values()))


def elements_table(system: System, parts: Parts) -> pd.DataFrame:
    """Each element that can fail, with its figures and where they come from."""
    own, rows = own_figures(system).keys() - supplied(system, parts).keys(), []
    for name, law in scope_of([system], parts).figures:
        if isinstance(law, Component):
            figures: tuple[object, ...] = (
                law.behaviour,
                law.failure_rate,
                law.repair_time,
                law.test_interval,
                law.probability,
            )
        else:
            kind, chance = (law.operation, None) if isinstance(law, Formula) else ("on demand", law)
            figures = (kind, None, None, None, chance)
        rows.append((name, "the model" if name in own else "failure rates", *figures))
    headers = ["failure rate (per hour)", "repair time (hours)", "test interval (hours)", "probability"]
    frame = pd.DataFrame(rows, columns=["name", "figures from", "treated as", *headers])
    return frame.astype(dict.fromkeys(headers, float))


def expressions_table(systems: Sequence[System]) -> pd.DataFrame:
    """Those of some systems that are expressions, as `read_expressions` reads them."""
    rows = [(system.name, system.model.text) for system in systems if isinstance(system.model, Expression)]
    return pd.DataFrame(rows, columns=["system", "works while"])
