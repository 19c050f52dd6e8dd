"""What a reader must know about a system's data before trusting its result."""

import unicodedata
from collections.abc import Iterable, Iterator

import numpy as np

from reliab_core.components import Behaviour, Component
from reliab_core.systems.chances import has_rate
from reliab_core.systems.diagram import sensitivities
from reliab_core.systems.events import Scope, can_fail, near_misses, same_letters, scope_of, with_hints
from reliab_core.systems.model import Network, Parts, System
from reliab_core.systems.structure import solved
from reliab_core.wording import number, quoted

_SHORT_REPAIR = 0.05
_ALIKE = 10


def behaving(scope: Scope, names: Iterable[str], behaviour: Behaviour) -> list[str]:
    """Those of the named elements that are components of this behaviour, and can fail."""
    laws = scope.laws
    found = {name: law for name in names if isinstance(law := laws.get(name), Component)}
    return [name for name, law in found.items() if law.behaviour == behaviour and can_fail(law)]


def data_warnings(system: System, parts: Parts, scope: Scope | None = None) -> list[str]:
    """What is assumed where data is lacking. Each warning names the elements that it is about."""
    scope = scope or scope_of([system], parts)
    lasting = behaving(scope, scope.laws, "not repaired")
    unrepaired = (
        f"With no repair time or test interval, these are never repaired, and are taken as they stand after "
        f"{number(system.hours, 6)} hours: {quoted(lasting)}."
    )
    return [*([unrepaired] if lasting else []), *figure_warnings(scope), *network_warnings(system, parts, scope)]


def figure_warnings(scope: Scope) -> Iterator[str]:
    """Figures that lie outside what their law is good for."""
    components = [law for law in scope.laws.values() if isinstance(law, Component) and can_fail(law)]
    tested = (law for law in components if law.behaviour == "tested")
    if slow := [law.name for law in tested if (law.repair_time or 0) > _SHORT_REPAIR * (law.test_interval or 0)]:
        yield (
            f"A tested standby is taken to be repaired at once, but the repair of {quoted(slow)} is long beside its "
            "test interval, so the result is too hopeful. Put a repairable component in series for that time."
        )
    for event in scope.events:
        members = [law for law in event.laws if isinstance(law, Component) and can_fail(law)]
        figures = [law.probability or law.failure_rate or 0 for law in members]
        if len({law.behaviour for law in members}) > 1 or max(figures, default=0) > _ALIKE * min(figures, default=0):
            yield (
                f"The members of “{event.name}” are unlike, and it uses the mean of their figures, which can far "
                "exceed the best member's own. A β-factor group suits similar components."
            )


def result_warnings(system: System, scope: Scope, *, negated: bool) -> Iterator[str]:
    """What bears on the frequency and the importances."""
    if any(map(has_rate, scope.laws.values())) and (unrated := enough_without_rates(system, scope)):
        yield f"The failure frequency is too low: {unrated}"
    if negated:
        yield "The tree has negation, so a failure can bring the system back up, and an importance can be negative."


def enough_without_rates(system: System, scope: Scope) -> str:
    """Name the events with only a probability, if they can bring the system down by themselves."""
    unrated = np.array([[0.0 if any(map(has_rate, event.laws)) else 0.5] for event in scope.events])
    if not unrated.any():
        return ""
    matters = sensitivities(solved(system.model, scope), unrated, 1 - unrated)[2] * unrated
    names = [scope.events[index].name for index in np.flatnonzero(matters)]
    return f"with only a probability, {quoted(names)} can bring the system down but add no failures. Add rates." * bool(
        names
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
        plain = same_letters(unicodedata.normalize("NFKC", node)).rstrip(".,;:")
        spellings.setdefault("".join(plain.split()), []).append(node)
    if twins := [node for nodes in spellings.values() if len(nodes) > 1 for node in nodes]:
        yield f"In “{system.name}”, these are spelled nearly alike but are different nodes: {quoted(twins)}."
    nodes = [node for node in system.model.nodes if node not in laws]
    unused = {component.name for component in parts.components}.difference(laws)
    if misses := {node: near for node, near in near_misses(nodes, unused, closeness=0.85).items() if near}:
        yield f"In “{system.name}”, these nodes have no data and so cannot fail: {with_hints(misses)}."
