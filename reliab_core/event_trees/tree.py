"""An event tree: an initiating event, and the branches that split its frequency down to the ends."""

import math
from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Name, NonNegative, Probability, Record
from reliab_core.wording import quoted

MAX_BRANCHES = 2000
_ROUNDING = 1e-9
LinkKind = Literal["component", "system", "scenario"]


class Initiator(Record):
    """What starts the tree: a `frequency` a year, a component's failure rate, or a system's failure frequency."""

    name: Name
    frequency: Annotated[float, Field(ge=0, le=1e12)] | None = None
    system: Name | None = None
    component: Name | None = None

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if [self.frequency, self.system, self.component].count(None) != 2:
            raise ValueError("an initiating event needs exactly one of a frequency, a system and a component")
        return self


class Branch(Record):
    """One outcome that follows the branch `after`, or the initiator where that is None.

    It is taken with a `probability`, or when a `system` or a `component` is down. With none of these it takes the rest.
    A branch that nothing follows is an end, and may have a damage and feed a scenario.
    """

    name: Name
    after: Name | None = None
    probability: Probability | None = None
    system: Name | None = None
    component: Name | None = None
    damage: Annotated[NonNegative, Field(le=1e30)] = 0.0
    scenario: Name | None = None

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if [self.probability, self.system, self.component].count(None) < 2:
            raise ValueError("give only one of a probability, a system and a component")
        return self

    @property
    def is_linked(self) -> bool:
        """Whether a system or a component decides it."""
        return bool(self.system or self.component)

    @property
    def is_rest(self) -> bool:
        """Whether it takes what its siblings leave."""
        return self.probability is None and not self.is_linked


class EventTree(Record):
    """An initiator and its branches, each with a name of its own."""

    name: Name
    initiator: Initiator
    branches: Annotated[tuple[Branch, ...], Field(min_length=1, max_length=MAX_BRANCHES)]

    @model_validator(mode="after")
    def _is_a_tree(self) -> Self:
        names = Counter([self.initiator.name, *(branch.name for branch in self.branches)])
        if twice := [name for name, count in names.items() if count > 1]:
            raise ValueError(f"{quoted(twice)} names more than one event; give each its own name")
        reached = {branch.name for branch in self.in_order()}
        if adrift := [branch.name for branch in self.branches if branch.name not in reached]:
            raise ValueError(
                f"nothing leads from the initiating event to {quoted(adrift)}; check what each comes after"
            )
        forks = self.forks
        for branch in self.branches:
            if branch.name in forks and (branch.damage or branch.scenario):
                raise ValueError(f"“{branch.name}” is not an end; move its damage and scenario to the ends after it")
        for after, siblings in forks.items():
            _check_fork(after or self.initiator.name, siblings)
        return self

    @property
    def forks(self) -> dict[str | None, list[Branch]]:
        """The branches that follow each branch; those that follow the initiator are under None."""
        forks: dict[str | None, list[Branch]] = {}
        for branch in self.branches:
            forks.setdefault(branch.after, []).append(branch)
        return forks

    def in_order(self) -> list[Branch]:
        """The branches as they are drawn from top to bottom, each before those that follow it."""
        forks, found = self.forks, []
        waiting = forks.get(None, [])[::-1]
        while waiting:
            found.append(waiting.pop())
            waiting += forks.get(found[-1].name, [])[::-1]
        return found

    @property
    def ends(self) -> tuple[Branch, ...]:
        """The branches that nothing follows, from top to bottom."""
        forks = self.forks
        return tuple(branch for branch in self.in_order() if branch.name not in forks)

    @property
    def components(self) -> tuple[str, ...]:
        """The components that the tree links directly."""
        names = [self.initiator.component, *(branch.component for branch in self.branches)]
        return tuple(dict.fromkeys(filter(None, names)))

    @property
    def systems(self) -> tuple[str, ...]:
        """The systems that the tree links."""
        names = [self.initiator.system, *(branch.system for branch in self.branches)]
        return tuple(dict.fromkeys(filter(None, names)))

    def scaled(self, factor: float) -> Self:
        """The same tree with its typed initiating frequency multiplied."""
        if self.initiator.frequency is None:
            link = self.initiator.system or self.initiator.component
            raise InputError(f"The event tree “{self.name}” takes its frequency from “{link}”. Change that instead.")
        return self.replace(initiator=self.initiator.replace(frequency=self.initiator.frequency * factor))

    def renamed(self, kind: LinkKind, old: str, new: str) -> Self:
        """The same tree, linked to a component, a system or a scenario under its new name."""
        start = self.initiator
        return self.replace(
            initiator=start.replace(**{kind: new}) if getattr(start, kind, None) == old else start,
            branches=tuple(b.replace(**{kind: new}) if getattr(b, kind) == old else b for b in self.branches),
        )


def _check_fork(after: str, siblings: list[Branch]) -> None:
    rests = [branch.name for branch in siblings if branch.is_rest]
    total = math.fsum(branch.probability or 0 for branch in siblings)
    if len(rests) > 1:
        raise ValueError(f"after “{after}”, {quoted(rests)} have no probability; only one branch can take the rest")
    if any(branch.is_linked for branch in siblings):
        if len(siblings) != 2 or not rests:
            raise ValueError(
                f"after “{after}”, a branch that is linked to a system or a component needs exactly one other "
                "beside it, with no probability, for the case that it works"
            )
    elif total > 1 + _ROUNDING or (total < 1 - _ROUNDING and not rests):
        raise ValueError(
            f"the probabilities after “{after}” add up to {total:.10g}, not 1; "
            "correct them, or leave one branch's probability empty to give it the rest"
        )
