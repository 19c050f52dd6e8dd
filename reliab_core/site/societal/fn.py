"""The F-N curve: how often N or more people die at once."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliab_core.cache import Cache
from reliab_core.records import Floats

_EXACT_STEPS, _MANY = 2_000, 50_000
_STEP_WIDTH = 0.005
_SMALLEST_STEP = 0.01


@dataclass(frozen=True, eq=False)
class Outcomes:
    """The ways in which one accident can end: the deaths in each, and its probability given the accident."""

    deaths: Floats
    weights: Floats

    @cached_property
    def mean(self) -> float:
        """The expected deaths in one accident."""
        return float(np.sum(self.deaths * self.weights))

    @cached_property
    def worst(self) -> float:
        """The most deaths in any outcome that can happen."""
        return float(self.deaths[self.weights > 0].max(initial=0))

    def exceedance(self, deaths: ArrayLike) -> Floats:
        """The probability, given the accident, of each number of deaths or more, from 1 up."""
        whole = self.from_one()
        order = np.argsort(whole.deaths, kind="stable")
        return FnCurve(whole.deaths[order], np.cumsum(whole.weights[order][::-1])[::-1], self.mean, self.worst).at(
            deaths
        )

    def from_one(self) -> "Outcomes":
        """An outcome with N < 1 expected deaths is one death with the chance N. The mean stays as it is."""
        return Outcomes(np.maximum(self.deaths, 1), self.weights * np.minimum(self.deaths, 1))


@dataclass(frozen=True, eq=False)
class FnCurve:
    """A falling staircase: `frequency[i]` a year of `deaths[i]` or more, with `deaths` rising and above zero.

    `pll` is the expected deaths a year, and `worst` the largest N. With money in place of deaths it is an F-G curve.
    """

    deaths: Floats
    frequency: Floats
    pll: float
    worst: float

    def at(self, deaths: ArrayLike) -> Floats:
        """F at each N. Between two steps it is that of the larger one."""
        return np.asarray(np.append(self.frequency, 0.0)[np.searchsorted(self.deaths, np.asarray(deaths))])

    def pairs(self) -> list[list[float]]:
        """The steps as [N, F]."""
        return [[n, f] for n, f in zip(self.deaths.tolist(), self.frequency.tolist(), strict=True)]


def fn_curve(parts: Iterable[tuple[Outcomes, float]]) -> FnCurve:
    """Add up accidents, each given by its outcomes and its frequency a year.

    F(N) = Σ f·P(N or more deaths), from N = 1, so that nothing lies left of the criteria. Source: [Purple Book].

    >>> curve = fn_curve([(Outcomes(np.array([2.0, 10.0]), np.array([0.75, 0.25])), 4.0)])
    >>> curve.pairs(), curve.pll
    ([[2.0, 4.0], [10.0, 1.0]], 16.0)
    """
    sums = _SUMS.by_blocks(None, list(parts), _weighed)
    whole = sums[0] if len(sums) == 1 else merged(sums)
    drawn = whole.from_one()
    steps, first = np.unique(drawn.deaths, return_index=True)
    return FnCurve(steps, np.cumsum(drawn.weights[::-1])[::-1][first], whole.mean, whole.worst)


def _weighed(terms: Iterable[tuple[Outcomes, float]]) -> Outcomes:
    return merged(Outcomes(outcomes.deaths, outcomes.weights * frequency) for outcomes, frequency in terms)


_SUMS: Cache[Outcomes] = Cache(32, lambda outcomes: 2 * outcomes.deaths.nbytes + 2**18)


def merged(parts: Iterable[Outcomes], *, coarsely: bool = False) -> Outcomes:
    """Join outcomes in rising order, with equal ones as one and harmless ones dropped.

    Past 2,000 different values, those within 0.5% of each other become their mean, but never across a whole number.
    So the expected deaths, the worst case and F at every whole N stay exact. With very many, or `coarsely`, that is
    done at once, with no sorting.
    """
    given = list(parts)
    deaths = np.concatenate([np.empty(0), *(part.deaths for part in given)])
    weights = np.concatenate([np.empty(0), *(part.weights for part in given)])
    keep = (deaths > 1e-30) & (weights > 0)
    deaths, weights = deaths[keep], weights[keep]
    if len(deaths) > (50 if coarsely else _MANY) and deaths.max() < 1e5:
        deaths = deaths if coarsely else _rounded(deaths)
        place = (_steps(deaths) - _steps(deaths.min(keepdims=True)) + (deaths == deaths.max())).astype(np.intp)
        total, summed = np.bincount(place, weights).astype(float), np.bincount(place, weights * deaths)
        return Outcomes(_rounded(summed[total > 0] / total[total > 0]), total[total > 0])
    deaths, index = np.unique(_rounded(deaths), return_inverse=True)
    weights = np.asarray(np.bincount(index, weights), dtype=float)
    if len(deaths) <= _EXACT_STEPS:
        return Outcomes(deaths, weights)
    step = _steps(deaths)
    step[-1] += 1
    starts = np.flatnonzero(np.diff(step, prepend=-np.inf))
    total = np.add.reduceat(weights, starts)
    return Outcomes(_rounded(np.add.reduceat(weights * deaths, starts) / total), total)


def _steps(deaths: Floats) -> Floats:
    return np.asarray(np.floor(np.log(np.maximum(deaths, _SMALLEST_STEP)) / _STEP_WIDTH) + np.floor(deaths))


def thinned(outcomes: Outcomes, most: int) -> Outcomes:
    """Rising outcomes in about that many steps of equal ratio. The mean, the worst and the harmless one stay exact."""
    deaths, weights = outcomes.deaths[outcomes.weights > 0], outcomes.weights[outcomes.weights > 0]
    if len(deaths) <= most:
        return Outcomes(deaths, weights)
    starts = step_starts(deaths, most)
    total = np.add.reduceat(weights, starts)
    return Outcomes(np.add.reduceat(weights * deaths, starts) / total, total)


def step_starts(deaths: Floats, most: int) -> NDArray[np.intp]:
    """Where each of `thinned`'s steps begins."""
    size = np.log1p(deaths)
    step = np.ceil(size / size[-1] * most)
    step[-1] += 1
    return np.flatnonzero(np.diff(step, prepend=-np.inf))


def _rounded(values: Floats) -> Floats:
    """Keep 11 digits, so that a sum which should be 10 is not counted as 9.999999999999998."""
    scale = 10.0 ** np.maximum(10 - np.floor(np.log10(values)), 0)
    return np.asarray(np.round(values * scale) / scale)
