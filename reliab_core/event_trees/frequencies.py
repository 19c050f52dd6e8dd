"""The frequency of each end of an event tree. The initiator and all barriers form one Boolean function."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.event_trees.tree import Branch, EventTree
from reliab_core.records import HOURS_PER_YEAR, Floats
from reliab_core.spelling import near_misses, with_hints
from reliab_core.systems.bdd.building import solve
from reliab_core.systems.bdd.circuit import FALSE, TRUE, Builder, Circuit, variable
from reliab_core.systems.bdd.diagram import Solution, batches, probabilities
from reliab_core.systems.chances import Chances, chances
from reliab_core.systems.events import Scope, scope_of
from reliab_core.systems.failure_frequency import Changes, changes_in
from reliab_core.systems.model import Parts, System
from reliab_core.systems.moments import averaging, check_work
from reliab_core.systems.structure import as_fault_tree, negated_events


@dataclass(frozen=True)
class _Plan:
    """A root for each end, and its share from the typed probabilities.

    The variables are the events, then a switch for each member in `exposed`, then the initiator's selectors.
    """

    circuit: Circuit
    shares: tuple[float, ...]
    exposed: tuple[str, ...]
    changes: Changes


def linked(tree: EventTree, systems: Sequence[System], parts: Parts) -> tuple[tuple[System, ...], Scope]:
    """The systems that a tree links, and all the events behind it. A broken link is refused by name."""
    by_name = {system.name: system for system in systems}
    components = parts.catalogue.components.keys() | set(filter(parts.catalogue.find, tree.components))
    for kind, names, known in (("system", tree.systems, by_name), ("component", tree.components, components)):
        if broken := [name for name in names if name not in known]:
            raise InputError(
                f"The event tree “{tree.name}” links to the {kind} {with_hints(near_misses(broken, known))}, "
                "which is not in the study. Add it, or change the link."
            )
    used = tuple(by_name[name] for name in tree.systems)
    return used, scope_of(used, parts, tree.components)


def end_frequencies(
    tree: EventTree,
    systems: Sequence[System],
    parts: Parts,
    factors: Mapping[str, Floats] | None = None,
    perfect_system: str | None = None,
) -> Floats:
    """The frequency a year of each of `tree.ends` (rows) in each draw (columns), averaged over time.

    In each draw, a factor multiplies that element's rate or probability; 0 makes it never fail, by common cause
    either. The system named `perfect_system` never fails.
    """
    used, scope = linked(tree, systems, parts)
    plan = _plan(tree, used, scope, perfect_system)
    solution = solve(plan.circuit)
    draws = max(map(len, (factors or {}).values()), default=1)
    scales = {name: np.broadcast_to(scale, draws) for name, scale in _by_element(scope, parts, factors or {}).items()}
    moments = averaging(scope, over_mission=True, speedup=max([1.0, *(float(s.max()) for s in scales.values())]))
    check_work(solution, scope, moments)
    columns = draws if scales else 1
    total = np.zeros((len(plan.shares), columns))
    for times in batches(solution, len(moments), len(scope.events)):
        part = moments.part(times)
        for span in batches(solution, columns, len(scope.events), len(part)):
            some, count = {name: scale[span] for name, scale in scales.items()}, len(range(columns)[span])
            switches = np.ones((len(plan.exposed), len(part), count))
            for row, name in enumerate(plan.exposed):
                switches[row] = some[name] > 0 if name in some else 1
            rates = _per_year(tree, plan, solution, chances(scope, part, some, count), switches)
            total[:, span] += part.weights @ rates.reshape(-1, len(part), count)
    return np.asarray(np.maximum(total, 0) * np.outer(plan.shares, np.ones(draws)))


def _by_element(scope: Scope, parts: Parts, factors: Mapping[str, Floats]) -> dict[str, Floats]:
    """The factors on a scope's elements and their modes. An element that is one mode takes its component's too."""
    found: dict[str, Floats] = {}
    for name, data in scope.figures if factors else ():
        match = parts.catalogue.find(name)
        whole = match.component.name if match else data.name if isinstance(data, Component) else name
        if given := [factors[key] for key in dict.fromkeys((name, whole)) if key in factors]:
            found[name] = np.prod(given, axis=0)
        if isinstance(data, Component):
            found |= {key: factors[key] for key in map(data.mode_name, data.modes) if key in factors}
    return found


def _per_year(tree: EventTree, plan: _Plan, solution: Solution, state: Chances, switches: Floats) -> Floats:
    if len(switches):
        on = switches.reshape(len(switches), -1)
        state = Chances(np.concatenate([state.down, on]), np.concatenate([state.up, 1 - on]), state.hazard)
    if tree.initiator.frequency is not None:
        return probabilities(solution, state.down, state.up)[0] * tree.initiator.frequency
    return np.asarray(plan.changes.frequencies(solution, state) * HOURS_PER_YEAR)


@lru_cache(maxsize=256)
def _plan(tree: EventTree, systems: tuple[System, ...], scope: Scope, perfect: str | None) -> _Plan:
    causes, count = scope.causes, len(scope.events)
    exposed = tuple(name for name, events in causes.items() if any(scope.events[i].is_common for i in events))
    switch = {name: variable(index) for index, name in enumerate(exposed, count)}
    changes = replace(_initiating(tree, systems, scope), first=count + len(exposed))
    builder = Builder(changes.variables)

    def failures(events: Sequence[int]) -> dict[tuple[str | None, str | None], int]:
        """The literal of each (system, component) that a link can name."""
        elements = {
            name: builder.all_of([builder.any_of(events[index] for index in own), switch.get(name, TRUE)])
            for name, own in causes.items()
        }
        found: dict[tuple[str | None, str | None], int] = {(None, name): elements[name] for name in tree.components}
        for system in systems:
            model = as_fault_tree(system.model, scope.causes)
            top = builder.add(model.gates_under([model.top]), elements)[model.top]
            found[system.name, None] = FALSE if system.name == perfect else top
        return found

    start, before = tree.initiator, [variable(index) for index in range(count)]
    down = failures(changes.after(builder, before))
    begins = [] if start.frequency is not None else [changes.exactly_one(builder), down[start.system, start.component]]
    if start.system:
        begins.append(failures(before)[start.system, None] ^ 1)
    reached: dict[str | None, tuple[int, float]] = {None: (builder.all_of(begins), 1.0)}
    forks = tree.forks
    for branch in tree.in_order():
        (literal, share), siblings = reached[branch.after], forks[branch.after]
        if barrier := next((other for other in siblings if other.is_linked), None):
            literal = builder.all_of([literal, down[barrier.system, barrier.component] ^ branch.is_rest])
        else:
            share *= typed_share(branch, siblings)
        reached[branch.name] = literal, share
    roots, shares = zip(*(reached[end.name] for end in tree.ends), strict=True)
    return _Plan(builder.circuit(roots), shares, exposed, changes)


def typed_share(branch: Branch, siblings: Sequence[Branch]) -> float:
    """A branch's probability, where no link decides among its siblings."""
    if branch.probability is not None:
        return branch.probability
    return max(1 - math.fsum(other.probability or 0 for other in siblings), 0)


def _initiating(tree: EventTree, systems: Sequence[System], scope: Scope) -> Changes:
    start, causes = tree.initiator, scope.causes
    if start.frequency is not None:
        return Changes(0, ())
    system = next((system for system in systems if system.name == start.system), None)
    names = system.elements if system else tree.components[:1]
    events = sorted({index for name in names for index in causes.get(name, ())})
    changes = changes_in(scope, events, negated_events(system.model, scope) if system else ())
    if not changes.failing:
        raise InputError(
            f"The event tree “{tree.name}” starts from “{start.system or start.component}”, which has only "
            "probabilities and so no frequency. Give it a failure rate, or type the frequency."
        )
    return changes
