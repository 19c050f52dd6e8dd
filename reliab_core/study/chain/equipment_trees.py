"""The event trees of equipment whose leak is a component, or whose isolation is a system."""

from functools import lru_cache

from reliab_core.event_trees.tree import Branch, EventTree, Initiator
from reliab_core.plant import Derived
from reliab_core.plant.derivation import Outcome
from reliab_core.plant.equipment import MAX_EQUIPMENT


@lru_cache(maxsize=2 * MAX_EQUIPMENT)
def trees_of(derived: Derived) -> tuple[EventTree, ...]:
    """One tree for each linked case. A pool burns beside its cloud, so it has a tree of its own."""
    groups: dict[str, list[Outcome]] = {}
    pools = {scenario.name for scenario in derived.scenarios if scenario.kind == "pool_fire"}
    for outcome in derived.outcomes:
        if outcome.release.own_frequency is None:
            ending = ", pool" if outcome.scenario in pools else ""
            groups.setdefault(f"{derived.item.name}: {outcome.release.case}{ending}", []).append(outcome)
    return tuple(_tree(name, outcomes) for name, outcomes in groups.items())


def _tree(name: str, outcomes: list[Outcome]) -> EventTree:
    first, branches = outcomes[0].release, []
    failed = next((outcome.release for outcome in outcomes if outcome.release.isolated is False), None)
    if failed:
        fails = {"system": failed.system} if failed.system else {"probability": failed.share}
        branches += [Branch.checked(name="Not isolated", **fails), Branch(name="Isolated")]
    stems = {None: None, True: "Isolated", False: "Not isolated"}
    for index, (release, scenario, chance) in enumerate(outcomes, 1):
        branches.append(
            Branch(
                name=f"Outcome {index}", after=stems[release.isolated], probability=min(chance, 1), scenario=scenario
            )
        )
    for stem in dict.fromkeys(stems[outcome.release.isolated] for outcome in outcomes):
        branches.append(Branch(name=f"{stem or 'Released'}, with no harm", after=stem))
    start = Initiator(name="Release", component=first.component, frequency=None if first.component else first.frequency)
    return EventTree(name=name, initiator=start, branches=tuple(branches))
