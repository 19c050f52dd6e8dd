"""Exponential and Weibull laws by maximum likelihood, from lives that may be censored or begin late."""

import math
from dataclasses import dataclass

import numpy as np

from reliab_core.components.evidence import WeibullFit
from reliab_core.components.spread import Z95
from reliab_core.records import Floats

_SHAPES = (0.05, 100.0)
_POINTS = 100


@dataclass(frozen=True)
class Lives:
    """Groups of `count` units that came under watch at the age `entry`, still `worked` at one age and had `failed` by
    another. The two are equal for a failure that was seen, and `failed` is infinite for a unit that still works.

    With H the cumulative hazard, a group's likelihood is exp(H(entry) − H(worked)) times the hazard at a failure that
    was seen, or times 1 − exp(H(worked) − H(failed)) for one between inspections. Censoring must say nothing about
    the life that is left. Source: [Meeker and Escobar].
    """

    entry: Floats
    worked: Floats
    failed: Floats
    count: Floats

    @property
    def failures(self) -> float:
        """The number of units that failed."""
        return float(self.count[np.isfinite(self.failed)].sum())


class _Likelihood:
    """A Weibull law is an exponential one in the age raised to its shape. Ages are in units of the longest."""

    def __init__(self, lives: Lives) -> None:
        ended, seen = np.isfinite(lives.failed), lives.failed == lives.worked
        self.unit = float(np.where(ended, lives.failed, lives.worked).max())
        self.count, self.between = lives.count, ended & ~seen
        self.entry, self.worked = lives.entry / self.unit, lives.worked / self.unit
        self.failed = lives.failed[self.between] / self.unit
        self.seen = float(lives.count[seen].sum())
        self.logs = float(lives.count[seen] @ np.log(np.maximum(self.worked[seen], 1e-300)))

    def _doses(self, shape: float) -> tuple[float, Floats]:
        worked = self.worked**shape
        return float(self.count @ (worked - self.entry**shape)), self.failed**shape - worked[self.between]

    def at(self, shape: float, rate: float) -> float:
        """The logarithm of the likelihood."""
        exposure, gaps = self._doses(shape)
        found = self.count[self.between] @ np.log(np.maximum(-np.expm1(-rate * gaps), 1e-300))
        return float(self.seen * math.log(rate * shape) + (shape - 1) * self.logs - rate * exposure + found)

    def best_rate(self, shape: float) -> float:
        """The likeliest rate for a shape, which lies between those for failures at the ends of their intervals."""
        exposure, gaps = self._doses(shape)
        counts, exposure, gaps = self.count[self.between], max(exposure, 1e-300), np.maximum(gaps, 1e-300)
        failures = self.seen + float(counts.sum())
        if not len(gaps):
            return failures / exposure
        from scipy.optimize import brentq

        def score(log_rate: float) -> float:
            doses = np.clip(math.exp(log_rate) * gaps, 1e-300, 700)
            return float(self.seen + counts @ (doses / np.expm1(doses)) - math.exp(log_rate) * exposure)

        low, high = math.log(failures / (exposure + counts @ gaps)), math.log(failures / exposure)
        return math.exp(brentq(score, low - 0.01, min(high + 0.01, 700), xtol=1e-13))


def exponential_rate(lives: Lives) -> float:
    """The likeliest constant rate, per hour. Some unit must have failed, and some have been seen to work."""
    likelihood = _Likelihood(lives)
    return likelihood.best_rate(1) / likelihood.unit


def weibull_fit(lives: Lives) -> WeibullFit | None:
    """The likeliest Weibull law, with Wald's limits on the logarithms; None where the lives do not settle a shape."""
    if len(np.unique(lives.failed[np.isfinite(lives.failed)])) < 2:
        return None
    from scipy.optimize import minimize_scalar

    likelihood, ends = _Likelihood(lives), np.log(_SHAPES)

    def loss(log_shape: float) -> float:
        return -likelihood.at(math.exp(log_shape), likelihood.best_rate(math.exp(log_shape)))

    best = float(minimize_scalar(loss, bounds=tuple(ends), method="bounded", options={"xatol": 1e-9}).x)
    if np.abs(best - ends).min() < 1e-3:
        return None
    shape = math.exp(best)
    centre = np.array([best, -math.log(likelihood.best_rate(shape)) / shape])
    steps = np.diag([1e-3, 1e-3 / shape])

    def height(step: Floats) -> float:
        log_shape, log_scale = centre + step
        return likelihood.at(math.exp(log_shape), math.exp(-math.exp(log_shape) * log_scale))

    bend = np.array([[height(a + b) - height(a - b) - height(b - a) + height(-a - b) for b in steps] for a in steps])
    if np.linalg.eigvalsh(-bend).min() <= 1e-12:
        return None
    reach = Z95 * np.sqrt(np.diag(np.linalg.inv(-bend / 4))) * np.diag(steps)
    if reach.max() > 30:
        return None
    low, high = (np.exp(centre + side * reach) * [1, likelihood.unit] for side in (-1, 1))
    scale = math.exp(centre[1]) * likelihood.unit
    return WeibullFit(shape=shape, scale=scale, shape_limits=(low[0], high[0]), scale_limits=(low[1], high[1]))


def plot_points(lives: Lives, fit: WeibullFit | None) -> tuple[tuple[float, float], ...]:
    """The share failed at each age, with no law assumed: the middles of Kaplan and Meier's steps.

    For units that were inspected once it is the share found failed, made to rise with the age.
    """
    ended = np.isfinite(lives.failed)
    if not lives.worked[ended].any() and not lives.entry.any():
        from scipy.optimize import isotonic_regression

        ages, place = np.unique(np.where(ended, lives.failed, lives.worked), return_inverse=True)
        inspected = np.bincount(place, lives.count)
        shares = isotonic_regression(np.bincount(place, lives.count * ended) / inspected, weights=inspected).x
    else:
        exits = np.where(ended, (lives.worked + lives.failed) / 2, lives.worked)
        ages, place = np.unique(exits[ended], return_inverse=True)

        def before(times: Floats) -> Floats:
            order = np.argsort(times)
            return np.append(0, np.cumsum(lives.count[order]))[np.searchsorted(times[order], ages)]

        at_risk = np.maximum(before(np.nextafter(lives.entry, -1)) - before(exits), 1e-300)
        alive = np.cumprod(np.append(1, np.maximum(1 - np.bincount(place, lives.count[ended]) / at_risk, 0)))
        # What failed before any unit came under watch is known only through the law.
        alive *= math.exp(-((lives.entry.min() / fit.scale) ** fit.shape)) if fit else 1
        shares = 1 - (alive[1:] + alive[:-1]) / 2
    shown = np.flatnonzero((ages > 0) & (shares > 0) & (shares < 1))
    if len(shown) > _POINTS:
        spread = np.append(np.geomspace(1, len(shown), _POINTS // 2), np.linspace(1, len(shown), _POINTS // 2))
        shown = shown[np.unique(spread.round().astype(int)) - 1]
    return tuple(zip(ages[shown].tolist(), shares[shown].tolist(), strict=True))
