"""An event tree's ends, its expected damage, and the warnings that belong beside them."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_core.errors import ReliabError
from reliab_core.event_trees.frequencies import end_frequencies, linked, typed_share
from reliab_core.event_trees.tree import Branch, EventTree
from reliab_core.records import chance_within
from reliab_core.systems.events import Scope
from reliab_core.systems.laws.formulas import Formula
from reliab_core.systems.model import Parts, System
from reliab_core.systems.warnings import behaving, enough_without_rates, figure_warnings, network_warnings
from reliab_core.wording import number, per_year, percent, quoted


@dataclass(frozen=True)
class TreeResult:
    """The frequency a year of the initiator and of every branch, by name."""

    tree: EventTree
    frequencies: dict[str, float]

    @property
    def initiating_frequency(self) -> float:
        """How often the tree is entered, a year."""
        return self.frequencies[self.tree.initiator.name]

    @property
    def accidents(self) -> tuple[Branch, ...]:
        """The ends with a damage or a scenario; all of them, in a tree that gives neither."""
        return tuple(end for end in self.tree.ends if end.damage or end.scenario) or self.tree.ends

    @property
    def accident_frequency(self) -> float:
        """How often one of the `accidents` comes, a year."""
        return math.fsum(self.frequencies[end.name] for end in self.accidents)

    @property
    def expected_damage(self) -> float:
        """The mean damage a year."""
        return math.fsum(self.frequencies[end.name] * end.damage for end in self.tree.ends)

    def chance_within(self, years: float) -> float:
        """The chance of at least one accident in a time."""
        return float(chance_within(self.accident_frequency, years))

    @property
    def probabilities(self) -> dict[str, float | None]:
        """Each branch's probability, given all that came before it; None for a barrier that is never called on."""
        found: dict[str, float | None] = {}
        for after, siblings in self.tree.forks.items():
            before = self.frequencies[after or self.tree.initiator.name]
            if any(branch.is_linked for branch in siblings):
                found |= {b.name: self.frequencies[b.name] / before if before else None for b in siblings}
            else:
                found |= {b.name: typed_share(b, siblings) for b in siblings}
        return found

    @property
    def sentence(self) -> str:
        """The answer in plain words."""
        text = f"The frequency of “{self.tree.initiator.name}” is {per_year(self.initiating_frequency)}"
        if len(self.accidents) < len(self.tree.ends):
            text += f", and that of an accident is {per_year(self.accident_frequency)}"
        if not self.expected_damage:
            return f"{text}."
        worst = max(self.tree.ends, key=lambda end: self.frequencies[end.name] * end.damage)
        share = self.frequencies[worst.name] * worst.damage / self.expected_damage
        return f"{text}. The end “{worst.name}” carries {percent(share)} of the expected damage."

    def table(self, years: float = 1.0) -> pd.DataFrame:
        """One row for each end, with its chance of coming within some years."""
        ends, whole = self.tree.ends, self.initiating_frequency
        frequency = pd.Series([self.frequencies[end.name] for end in ends])
        damage = pd.Series([end.damage for end in ends])
        return pd.DataFrame(
            {
                "end": [end.name for end in ends],
                "frequency (per year)": frequency,
                "share": frequency / (whole or math.nan),
                f"chance within {years:g} year{'s' if years != 1 else ''}": chance_within(
                    np.asarray(frequency, dtype=float), years
                ),
                "damage": damage,
                "expected damage (per year)": frequency * damage,
                "scenario": [end.scenario or "" for end in ends],
            }
        )


def analyse_tree(tree: EventTree, systems: Sequence[System], parts: Parts) -> TreeResult:
    """Evaluate a tree with the study's own figures."""
    values = end_frequencies(tree, systems, parts)[:, 0].tolist()
    found = {end.name: value for end, value in zip(tree.ends, values, strict=True)}
    for branch in reversed(tree.in_order()):
        parent = branch.after or tree.initiator.name
        found[parent] = found.get(parent, 0.0) + found[branch.name]
    return TreeResult(tree, found)


def ends_table(tree: EventTree, systems: Sequence[System], parts: Parts) -> pd.DataFrame:
    """Each end's frequency, share and damage."""
    return analyse_tree(tree, systems, parts).table()


def shared_elements(tree: EventTree, systems: Sequence[System], parts: Parts) -> list[str]:
    """The elements and common causes that more than one of the tree's links depend on."""
    used, scope = linked(tree, systems, parts)
    links = [{*system.elements} for system in used] + [{name} for name in tree.components]
    return [event.name for event in scope.events if sum(not link.isdisjoint(event.members) for link in links) > 1]


def tree_warnings(tree: EventTree, systems: Sequence[System], parts: Parts) -> tuple[str, ...]:
    """What could make the tree's frequencies misleading."""
    used, scope = linked(tree, systems, parts)
    own = (f"In the event tree “{tree.name}”, {warning}" for warning in _warnings(tree, used, scope))
    return tuple(
        dict.fromkeys(
            [
                *own,
                *figure_warnings(scope),
                *(text for system in used for text in network_warnings(system, parts, scope)),
            ]
        )
    )


def barrier_warnings(system: System, trees: Sequence[EventTree], systems: Sequence[System], parts: Parts) -> list[str]:
    """The warnings about one system as a barrier, to stand beside its own result. Trees with broken links give none."""
    found: list[str] = []
    for tree in trees:
        if any(branch.system == system.name for branch in tree.branches):
            with suppress(ReliabError):
                found += [
                    text for text in tree_warnings(tree, systems, parts) if f"the barrier “{system.name}”" in text
                ]
    return found


def _warnings(tree: EventTree, systems: Sequence[System], scope: Scope) -> Iterator[str]:
    elements, laws, start = {system.name: system.elements for system in systems}, dict(scope.figures), tree.initiator
    running = elements[start.system] if start.system else tree.components[: bool(start.component)]
    barriers = {
        b.system or b.component: elements.get(b.system or "", (b.component or "",))
        for b in tree.branches
        if b.is_linked
    }
    for barrier, names in barriers.items():
        # A failure of the initiator's own elements shows itself, so they need no test.
        idle = [name for name in names if name not in running]
        monitored = [
            n for n in idle if isinstance(law := laws.get(n), Formula) and law.operation == "GLM" and law.arguments[2]
        ]
        if noticed := behaving(scope, idle, "repairable") + monitored:
            yield (
                f"the barrier “{barrier}” may look hundreds of times too good: with no test interval or probability "
                f"per demand, a failure of {quoted(noticed)} is taken to be noticed at once. Add a test interval."
            )
        if lasting := behaving(scope, idle, "not repaired"):
            yield (
                f"the barrier “{barrier}” has no test interval or probability per demand for {quoted(lasting)}, "
                f"which is taken to be renewed every {number(scope.hours, 6)} hours. Add a test interval."
            )
    if start.system and (lasting := behaving(scope, running, "not repaired")):
        yield (
            f"the initiator “{start.system}” has no repair time for {quoted(lasting)}, so each can fail only once in "
            f"{number(scope.hours, 6)} hours, and the frequency may be too low. Add repair times."
        )
    for system in systems:
        if system.name == start.system and (unrated := enough_without_rates(system, scope)):
            yield f"the frequency of “{system.name}” is too low: {unrated}"
    if len({system.hours for system in systems}) > 1 and any(law.ages for law in scope.laws.values()):
        yield f"the systems' mission times differ, and the longest was used: {number(scope.hours, 6)} hours."
