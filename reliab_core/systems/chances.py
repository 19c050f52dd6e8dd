"""Each event's chance of being down or up, and its failure rate while up, at given moments."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from reliab_core.components.laws.base import Moments, State
from reliab_core.records import Floats
from reliab_core.systems.events import Event, Scope


class Chances(NamedTuple):
    """Arrays with a row for each event, and a column for each draw of each moment. `hazard` is per hour."""

    down: Floats
    up: Floats
    hazard: Floats


def chances(scope: Scope, moments: Moments, factors: Mapping[str, Floats] | None = None, draws: int = 1) -> Chances:
    """Evaluate every law. A factor multiplies that element's rate, or its probability, in each draw."""
    found = np.empty((3, len(scope.events), len(moments), draws))
    for index, event in enumerate(scope.events):
        found[0, index], found[1, index], found[2, index] = _of_event(event, moments, factors or {})
    return Chances(*found.reshape(3, len(scope.events), len(moments) * draws))


def _of_event(event: Event, moments: Moments, factors: Mapping[str, Floats]) -> State:
    def state(index: int, share: float = 1.0) -> State:
        law, name = event.laws[index], event.members[index]
        return law.drawn(moments, factors.get(name, 1.0) * event.share * share, factors)

    if event.is_common:
        # A member that never fails takes no part in the mean, so the others keep their common cause.
        each = [state(index) for index in range(len(event.members))]
        taking_part = [
            np.greater(factors.get(name, 1.0), 0) & law.can_fail
            for name, law in zip(event.members, event.laws, strict=True)
        ]
        count = sum(taking_part, np.zeros(()))
        down, up, hazard = (
            sum(figures[k] * part for figures, part in zip(each, taking_part, strict=True)) / np.maximum(count, 1)
            for k in range(3)
        )
        return down, np.where(count > 0, up, 1.0), hazard
    if not event.spares:
        return state(0)
    beta, units = max(event.spares), 1 + len(event.spares)
    (all_down, all_up, all_hazard), (down, up, hazard) = state(0, beta), state(0, 1 - beta)
    series = sum(down**power for power in range(units))
    return (
        all_down + all_up * down**units,
        all_up * up * series,
        all_hazard + units * hazard * down ** (units - 1) / series,
    )
