"""Small changes that keep an event tree whole, for building one step by step."""

import itertools
from typing import Any

from reliab_core.errors import InputError
from reliab_core.event_trees.tree import Branch, EventTree, Initiator

_ORIGINS = dict.fromkeys(("probability", "system", "component"))


def new_tree(name: str) -> EventTree:
    """One initiator and one barrier, with figures that are there to be replaced."""
    branches = (Branch(name="Stopped"), Branch(name="Not stopped", probability=0.1))
    return EventTree(name=name, initiator=Initiator(name="Initiating event", frequency=0.01), branches=branches)


def with_branch(tree: EventTree, old: str, **changes: Any) -> EventTree:
    """Change a branch. What follows it keeps up with a new name, and a lone sibling takes the rest."""
    branch = next(branch for branch in tree.branches if branch.name == old)
    decided = any(changes.get(origin) is not None for origin in _ORIGINS)
    changed = branch.replace(**(_ORIGINS if decided else {}) | changes)
    paired = decided and len(tree.forks[branch.after]) == 2

    def updated(other: Branch) -> Branch:
        if other is branch:
            return changed
        if other.after == old:
            return other.replace(after=changed.name)
        return other.replace(**_ORIGINS) if paired and other.after == branch.after else other

    return tree.replace(branches=tuple(map(updated, tree.branches)))


def _free(tree: EventTree, stem: str) -> str:
    taken = {tree.initiator.name, *(branch.name for branch in tree.branches)}
    return next(
        name for count in itertools.count(1) if (name := stem + (f" {count}" if count > 1 else "")) not in taken
    )


def with_fork(tree: EventTree, name: str) -> EventTree:
    """Put a barrier after a branch or the initiating event. All that followed now follows the barrier's failure."""
    after = None if name == tree.initiator.name else name
    works = Branch(name=_free(tree, "Barrier works"), after=after)
    fails = Branch(name=_free(tree, "Barrier fails"), after=after, probability=0.1)
    if end := next((end for end in tree.ends if end.name == name), None):
        fails = fails.replace(damage=end.damage, scenario=end.scenario)
        tree = with_branch(tree, name, damage=0.0, scenario=None)
    moved = (branch.replace(after=fails.name) if branch.after == after else branch for branch in tree.branches)
    return tree.replace(branches=(*moved, works, fails))


def with_sibling(tree: EventTree, name: str) -> EventTree:
    """Add one more outcome, as yet impossible, beside a branch."""
    after = next(branch.after for branch in tree.branches if branch.name == name)
    return tree.replace(branches=(*tree.branches, Branch(name=_free(tree, "Outcome"), after=after, probability=0.0)))


def without_branch(tree: EventTree, name: str) -> EventTree:
    """Remove a branch and all that follows it. A fork that is left with one way is removed whole."""
    forks, gone = tree.forks, {name}
    for branch in tree.in_order():
        if branch.after in gone:
            gone.add(branch.name)
    after = next(branch.after for branch in tree.branches if branch.name == name)
    left = [branch for branch in forks[after] if branch.name != name]
    if after is None and not left:
        raise InputError("A tree needs at least one branch. Delete the whole tree instead.")
    if len(left) == 1 and left[0].name in forks:
        kept = (b for b in tree.branches if b.name not in {*gone, left[0].name})
        return tree.replace(branches=tuple(b.replace(after=after) if b.after == left[0].name else b for b in kept))
    if after and len(left) == 1:
        tree = tree.replace(branches=tuple(b for b in tree.branches if b.name not in {*gone, left[0].name}))
        return with_branch(tree, after, damage=left[0].damage, scenario=left[0].scenario)
    heir = left[-1] if left and not any(branch.is_rest for branch in left) else None
    return tree.replace(
        branches=tuple(b.replace(**_ORIGINS) if b is heir else b for b in tree.branches if b.name not in gone)
    )
