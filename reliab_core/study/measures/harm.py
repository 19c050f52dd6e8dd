"""The deaths that some accidents bring for a frequency of 1, under any set of the measures that move people."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Protocol

import numpy as np

from reliab_core.records import Floats
from reliab_core.site import Outcomes, scenario_outcomes
from reliab_core.site.integration.hazards import layout_of
from reliab_core.study.chain.frequencies import collapse_of
from reliab_core.study.measures.moves import Moves, States
from reliab_core.study.model import Study

_STEP = 0.02
TOLLS = np.exp(_STEP * np.arange(580))
"""The numbers of deaths at which a set is screened: 1 to 100,000, in steps of 2%."""
FEW_MOVES = 3
"""Up to so many moves, each set of them is counted in full."""
_ADDED_TOLL = 0.99


class Harm(Protocol):
    """Masks hold moves only."""

    def means(self, mask: int) -> Floats:
        """Each accident's mean deaths."""

    def exceedances(self, mask: int) -> Iterator[tuple[slice, Floats]]:
        """In parts, the gravest first: some accidents, and their chances (columns) of each of `TOLLS` or more."""


class CountedHarm:
    """Counts the deaths anew for each set of moves. Among many moves, means are added up from each move alone."""

    def __init__(self, names: Sequence[str], moves: Moves, moved: Callable[[int], Study]) -> None:
        self._names, self._moves, self._moved = names, moves, moved
        self._means: dict[int, Floats] = {}
        self._exceedances = lru_cache(2**FEW_MOVES)(self._count)

    def means(self, mask: int) -> Floats:
        """Each accident's mean deaths."""
        if mask.bit_count() > 1 and len(self._moves.alone) > FEW_MOVES:
            today = self.means(0)
            return np.maximum(sum((self.means(bit) - today for bit in self._moves.alone if bit & mask), today), 0)
        if mask not in self._means:
            self._means[mask] = _means(self._moved(mask), self._names)
        return self._means[mask]

    def exceedances(self, mask: int) -> Iterator[tuple[slice, Floats]]:
        """All the accidents at once."""
        yield slice(None), self._exceedances(mask)

    def _count(self, mask: int) -> Floats:
        columns = [
            _exceedance(outcomes.deaths, outcomes.weights) for outcomes in _outcomes(self._moved(mask), self._names)
        ]
        return np.array(columns).reshape(-1, len(TOLLS)).T


class AddedHarm:
    """Adds up the moves within each state of the weather, for accidents at points.

    Its means are scaled to the full count: that of `study`, or that of the same accidents `unaltered` by any measure.
    """

    def __init__(
        self, names: Sequence[str], moves: Moves, study: Study, frequencies: Floats, unaltered: "Harm | None"
    ) -> None:
        layout = layout_of(study.site)
        sources = dict(zip(layout.names, zip(layout.hazards, layout.locations, strict=True), strict=True))
        self._states, self._bits = list[States](), list(moves.alone)
        for name in names:
            hazard, point = sources.get(name, (None, None))
            self._states.append(
                moves.states(hazard, point) if hazard and isinstance(point, tuple) else _collapse(moves, name)
            )
        added = np.array([states.weights @ states.deaths for states in self._states])
        if isinstance(unaltered, AddedHarm):
            self._scales: dict[str, float] = unaltered._scales
        else:
            counted = _means(study, names)
            self._scales = {
                name: full / mean for name, full, mean in zip(names, counted, added, strict=True) if mean > 0
            }
        scale = np.array([self._scales.get(name, 1.0) for name in names])
        changes = np.array(
            [[s.weights @ s.changes.get(bit, 0 * s.weights) for s in self._states] for bit in self._bits]
        )
        # Those who leave take their share of the scaled mean with them, so that none are left when all have gone.
        self._today, self._changes = added * scale, changes * np.where(changes < 0, scale, 1)
        self._order, self._means = np.argsort(-self._today * frequencies).tolist(), dict[int, Floats]()

    def means(self, mask: int) -> Floats:
        """Each accident's mean deaths."""
        if mask not in self._means:
            means = self._today + [bool(bit & mask) for bit in self._bits] @ self._changes
            self._means[mask] = np.where(means > 1e-9 * self._today, means, 0)
        return self._means[mask]

    def exceedances(self, mask: int) -> Iterator[tuple[slice, Floats]]:
        """One accident at a time. Tolls are taken 1% lower, since they are only nearly those of the full count."""
        for index in self._order:
            states = self._states[index]
            yield slice(index, index + 1), _exceedance(_ADDED_TOLL * states.under(mask), states.weights)[:, None]


def _outcomes(study: Study, names: Sequence[str]) -> list[Outcomes]:
    """Those of the named accidents. A crowded site is counted whole, as its verdict is."""
    site, wanted = study.site, set(names)
    if not layout_of(site).is_crowded:
        site = site.model_copy(update={"scenarios": tuple(item for item in site.scenarios if item.name in wanted)})
    collapses = {
        collapse_of(study, frame): Outcomes(np.array([frame.occupants * frame.death_probability]), np.ones(1))
        for frame in study.frames
    }
    found = collapses | (scenario_outcomes(site) if site.scenarios else {})
    return [found[name] for name in names]


def _means(study: Study, names: Sequence[str]) -> Floats:
    return np.array([outcomes.mean for outcomes in _outcomes(study, names)])


def _collapse(moves: Moves, name: str) -> States:
    def toll(study: Study) -> Floats:
        return _means(study, [name])

    today = toll(moves.study)
    return States(np.ones(1), today, {bit: toll(done) - today for bit, done in moves.alone.items()})


def _exceedance(deaths: Floats, weights: Floats) -> Floats:
    steps = np.minimum(np.log(np.maximum(deaths, 1)) / _STEP, len(TOLLS) - 1).astype(np.intp)
    return np.cumsum(np.bincount(steps, weights * np.clip(deaths, 0, 1), len(TOLLS))[::-1], dtype=float)[::-1]
