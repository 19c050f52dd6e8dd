"""The frequency with which functions turn true, as one pass over a diagram.

Each event that can change gets a selector variable, and exactly one selector is true. The function is then asked of the
state before and the state after the selected change. With each selector weighted by its event's rate, the weighted
count of solutions is the frequency. This holds with shared elements and with negation, and subtracts nothing.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.records import Floats
from reliab_core.systems.bdd.circuit import Builder, variable
from reliab_core.systems.bdd.diagram import Solution, probabilities
from reliab_core.systems.chances import Chances
from reliab_core.systems.events import Scope


@dataclass(frozen=True)
class Changes:
    """Selectors for the events that fail and for those that are restored, numbered on from the variable `first`."""

    first: int
    failing: tuple[int, ...]
    restored: tuple[int, ...] = ()

    @property
    def variables(self) -> int:
        """The count of all variables, with the selectors."""
        return self.first + len(self.failing) + len(self.restored)

    def exactly_one(self, builder: Builder) -> int:
        """The literal of "one event changes"."""
        selectors = [variable(index) for index in range(self.first, self.variables)]
        return builder.all_of([builder.any_of(selectors), builder.at_least(2, selectors) ^ 1])

    def after(self, builder: Builder, before: Sequence[int]) -> list[int]:
        """The events' literals once the change has come."""
        after = list(before)
        for index, event in enumerate(self.failing, self.first):
            after[event] = builder.any_of([after[event], variable(index)])
        for index, event in enumerate(self.restored, self.first + len(self.failing)):
            after[event] = builder.all_of([after[event], variable(index) ^ 1])
        return after

    def frequencies(self, solution: Solution, state: Chances) -> Floats:
        """Each root's frequency per hour, for each column. Elements are restored as often as they fail."""
        down, up, hazard = (figure[list(self.restored)] for figure in state)
        rates = np.concatenate([state.hazard[list(self.failing)], hazard * up / np.maximum(down, 1e-200)])
        # Rates are scaled to add up to 1, so that no sum in the diagram can overflow.
        total = rates.sum(axis=0)
        true = np.concatenate([state.down, rates / np.where(total > 0, total, 1)])
        return np.asarray(probabilities(solution, true, np.concatenate([state.up, np.ones_like(rates)]))[0] * total)


def changes_in(scope: Scope, events: Sequence[int], negated: Container[int]) -> Changes:
    """The ways in which these events can bring a system down: by failing or, if negated, by being restored."""
    failing = tuple(index for index in events if any(law.has_rate for law in scope.events[index].laws))
    restored = (
        index for index in failing if index in negated and all(law.is_restored for law in scope.events[index].laws)
    )
    return Changes(len(scope.events), failing, tuple(restored))
