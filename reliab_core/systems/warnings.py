"""What a reader must know about a system's data before trusting its result."""

from collections.abc import Iterable, Iterator

import numpy as np

from reliab_core.components import Component
from reliab_core.components.laws.standby import MAX_UNITS
from reliab_core.spelling import near_misses, plainly, with_hints
from reliab_core.systems.bdd.diagram import sensitivities
from reliab_core.systems.events import Scope, own_figures, scope_of, supplied
from reliab_core.systems.fault_tree import FaultTree
from reliab_core.systems.model import Network, Parts, SafetyFunction, System
from reliab_core.systems.structure import solved
from reliab_core.wording import listed, number, quoted

_SHORT_REPAIR = 0.05
_ALIKE = 10


def behaving(scope: Scope, names: Iterable[str], behaviour: str) -> list[str]:
    """Those of the named elements that are components with a failure mode of this behaviour, and can fail."""
    figures = dict(scope.figures)
    found = {name: data for name in names if isinstance(data := figures.get(name), Component)}
    return [
        name
        for name, data in found.items()
        if any(mode.behaviour.endswith(behaviour) and mode.law.can_fail for mode in data.rows)
    ]


def data_warnings(system: System, parts: Parts, scope: Scope | None = None) -> list[str]:
    """What is assumed where data is lacking. Each warning names the elements that it is about."""
    scope = scope or scope_of([system], parts)
    lasting = behaving(scope, dict(scope.figures), "not repaired")
    unrepaired = (
        f"With no repair time or test interval, these are never repaired, and are taken as they stand after "
        f"{number(system.hours, 6)} hours: {quoted(lasting)}."
    )
    found = [*figure_warnings(scope), *network_warnings(system, parts, scope), *name_warnings(system, parts)]
    found += _vote_warnings(system, scope)
    return [unrepaired, *found] if lasting else found


def name_warnings(system: System, parts: Parts) -> Iterator[str]:
    """Failure rates that a fault tree does not take under their own names."""
    if not isinstance(system.model, FaultTree) or not parts.components:
        return
    known, matches = parts.catalogue.components, supplied(system, parts)
    if gates := [gate.name for gate in system.model.gates if gate.name in known]:
        yield (
            f"The figures for {quoted(gates)} are not used, since a gate's probability follows from its inputs. "
            "To use them, delete that gate."
        )
    private = {name: short for name in system.elements if (short := name.rpartition(".")[2]) in known and short != name}
    if taken := [
        f"“{name}” takes those of “{short}”" for name, short in private.items() if name in matches and name not in known
    ]:
        yield f"Private events take figures from the failure rates by their last name: {listed(taken)}."
    own = (
        [name for name in system.elements if name not in matches and name in own_figures(system)]
        if len(matches) < len(known) and len(system.elements) < 500
        else []
    )
    misses = near_misses(own, known.keys() - matches.keys(), closeness=1) | {
        n: (private[n],) for n in own if n in private
    }
    if misses := {name: near for name, near in misses.items() if near}:
        yield f"These keep the model's own figures, since the failure rates spell them otherwise: {with_hints(misses)}."


def figure_warnings(scope: Scope) -> Iterator[str]:
    """Figures that lie outside what their law is good for."""
    components = {name: data for name, data in scope.figures if isinstance(data, Component) and data.law.can_fail}
    tested = (law for law in components.values() if law.behaviour == "tested" and not law.is_channel)
    if slow := [law.name for law in tested if (law.repair_time or 0) > _SHORT_REPAIR * (law.test_interval or 0)]:
        yield (
            f"A tested standby is taken to be repaired at once, but the repair of {quoted(slow)} is long beside its "
            "test interval, so the result is too hopeful. Put a repairable component in series for that time."
        )
    if hot := [name for name, data in components.items() if data.standby_rate is not None and name in scope.laws]:
        yield (
            f"The standby failure rate of {quoted(hot)} is not used: they are taken as running. A spare waits only in "
            f"a parallel or k-out-of-n group of up to {MAX_UNITS} single components that appear nowhere else, and that "
            "all have a plain rate, with or without a repair time."
        )
    for event in (event for event in scope.events if event.is_common):
        members = [components[name] for name in event.members if name in components]
        figures = [law.probability or law.failure_rate or 0 for law in members]
        if len({law.behaviour for law in members}) > 1 or max(figures, default=0) > _ALIKE * min(figures, default=0):
            yield (
                f"The members of “{event.name}” are unlike, and it uses the mean of their figures, which can far "
                "exceed the best member's own. A β-factor group suits similar components."
            )


def _vote_warnings(system: System, scope: Scope) -> Iterator[str]:
    parts = system.model.subsystems if isinstance(system.model, SafetyFunction) else ()
    if apart := [part.name for part in parts if part.need < part.channels and not part.beta]:
        yield f"With no β, the channels of {quoted(apart)} never fail together, which is as a rule far too hopeful."
    if untested := [part.name for part in parts if scope.laws[part.name].has_rate and not scope.laws[part.name].tests]:
        yield f"There is no proof test of {quoted(untested)}. Give a test interval, unless every failure shows at once."


def result_warnings(system: System, scope: Scope, *, negated: bool) -> Iterator[str]:
    """What bears on the frequency and the importances."""
    if any(law.has_rate for law in scope.laws.values()) and (unrated := enough_without_rates(system, scope)):
        yield f"The failure frequency is too low: {unrated}"
    if silent := [name for name, law in scope.laws.items() if law.ages and not law.has_rate]:
        yield f"The formula of {quoted(silent)} holds repairs or tests but is no standard law, so it adds no frequency."
    if negated:
        yield "The tree has negation, so a failure can bring the system back up, and an importance can be negative."


def enough_without_rates(system: System, scope: Scope) -> str:
    """Name the events with only a probability, if they can bring the system down by themselves."""
    unrated = np.array([[0.0 if any(law.has_rate for law in event.laws) else 0.5] for event in scope.events])
    if not unrated.any():
        return ""
    matters = sensitivities(solved(system.model, scope), unrated, 1 - unrated)[2] * unrated
    names = [scope.events[index].name for index in np.flatnonzero(matters)]
    return (
        f"with only a probability, {quoted(names)} can bring the system down but add no failures. Add rates."
        if names
        else ""
    )


def network_warnings(system: System, parts: Parts, scope: Scope) -> Iterator[str]:
    """A link or a node with no data never fails, which must not pass unseen if it was not meant."""
    if not isinstance(system.model, Network):
        return
    laws = scope.laws
    if perfect := [f"{link.start}–{link.end}" for link in system.model.links if not link.name]:
        yield f"In “{system.name}”, links with no name and no figures cannot fail: {quoted(perfect)}."
    spellings: dict[str, list[str]] = {}
    for node in system.model.nodes:
        spellings.setdefault(plainly(node), []).append(node)
    if twins := [node for nodes in spellings.values() if len(nodes) > 1 for node in nodes]:
        yield f"In “{system.name}”, these are spelled nearly alike but are different nodes: {quoted(twins)}."
    nodes = [node for node in system.model.nodes if node not in scope.causes]
    unused = {component.name for component in parts.components}.difference(laws)
    if misses := {node: near for node, near in near_misses(nodes, unused, closeness=0.85).items() if near}:
        yield f"In “{system.name}”, these nodes have no data and so cannot fail: {with_hints(misses)}."
