"""How sure the results are, given how well the components' rates are known."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from reliab_core.components import Component
from reliab_core.event_trees import EventTree, end_frequencies
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site import Band
from reliab_core.site.criteria import ON_THE_LINE
from reliab_core.study.assessment import Assessment, assess, place_lethality
from reliab_core.study.caching import remembered
from reliab_core.study.frequencies import tree_inputs, with_tree_ends
from reliab_core.study.links import elements_behind, feeding_trees
from reliab_core.study.model import Study
from reliab_core.systems import Parts, System

_Z95 = NormalDist().inv_cdf(0.95)
_BAND_POINTS = 120


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The 5% and 95% values of the PLL and the F-N curve, and the share of the draws in which no limit is crossed.

    Of the components behind the risk, some are `varied` and the rest `exact`, as are typed figures and all physics.
    """

    pll_low: float
    pll_high: float
    band: Band
    chance_met: float
    varied: tuple[str, ...]
    exact: tuple[str, ...]
    draws: int


def sample_uncertainty(study: Study, progress: Progress = no_progress) -> Uncertainty | None:
    """Sample the rates with the study's seed; None where no component behind the risk has an error factor or counts."""
    return _uncertainty(progress, study.plant, study.appraisal.draws, study.appraisal.seed)


def rate_factors(component: Component, draws: int, seed: int) -> Floats | None:
    """Factors on a component's stated figure. They hang on its name, so each draw is the same wherever it appears.

    An error factor gives a lognormal with mean 1. Counts give a gamma law whose shape rises by one between its 5% and
    95% points, so that those are the exact Poisson limits.
    """
    name = int.from_bytes(hashlib.sha256(component.name.encode()).digest()[:8])
    random = np.random.default_rng([seed, name])
    if component.error_factor is not None:
        spread = np.log(component.error_factor) / _Z95
        return np.asarray(np.exp(spread * random.standard_normal(draws) - spread**2 / 2)) if spread else None
    if component.failures is None or component.probability is not None:
        return None
    from scipy.special import gammaincinv

    rank = random.random(draws)
    shape = component.failures + np.clip((rank - 0.05) / 0.9, 1e-9, 1)
    return np.asarray(gammaincinv(shape, rank) / (component.failures or 0.5))


@lru_cache(maxsize=64)
def _tree_draws(tree: EventTree, systems: tuple[System, ...], parts: Parts, draws: int, seed: int) -> Floats | None:
    drawn = {component.name: rate_factors(component, draws, seed) for component in parts.components}
    factors = {name: values for name, values in drawn.items() if values is not None}
    return end_frequencies(tree, systems, parts, factors) if factors else None


@remembered(16)
def _uncertainty(progress: Progress, study: Study, draws: int, seed: int) -> Uncertainty | None:
    result, trees = assess(study, progress), feeding_trees(study)
    ends = {}
    for count, tree in enumerate(trees):
        progress(count / len(trees), "Sampling the failure rates")
        if (drawn := _tree_draws(tree, *tree_inputs(study, tree), draws, seed)) is not None:
            ends[tree.name] = drawn
    if not ends or not result.pll:
        return None
    frequencies = with_tree_ends(study, ends, draws)
    means = {name: result.outcomes[name].mean for name in result.frequencies}
    low, high = np.quantile(np.array(list(means.values())) @ frequencies, [0.05, 0.95])
    steps = result.curve.deaths
    if len(steps) > _BAND_POINTS:
        wanted = np.geomspace(max(steps[0], min(0.5, steps[-1] / 10)), steps[-1], _BAND_POINTS)
        steps = steps[np.unique(np.minimum(np.searchsorted(steps, wanted), len(steps) - 1))]
    below, above = np.quantile(_exceedance(result, steps) @ frequencies, [0.05, 0.95], axis=1)
    band = Band(steps, below, above, "5–95% band")
    known = {component.name: component for component in study.components}
    behind = dict.fromkeys(name for tree in trees for name in elements_behind(study, tree))
    varied = tuple(name for name in behind if name in known and rate_factors(known[name], 1, seed) is not None)
    exact = tuple(name for name in behind if name not in varied)
    return Uncertainty(float(low), float(high), band, _chance_met(study, result, frequencies), varied, exact, draws)


def _exceedance(result: Assessment, deaths: Floats) -> Floats:
    return np.array([result.outcomes[name].exceedance(deaths) for name in result.frequencies]).T


def _chance_met(study: Study, result: Assessment, frequencies: Floats) -> float:
    criteria = study.criteria
    # A step is nearest to a falling line at its right end, or where the line stops.
    deaths = np.append(result.curve.deaths, [line.last for line in criteria.lines if line.last])
    deaths = deaths[np.isfinite(criteria.limit(deaths))]
    limits = np.append(criteria.limit(deaths), [criteria.place_limit(place) for place in study.site.places])
    ratios = np.vstack([_exceedance(result, deaths), place_lethality(study)]) / limits[:, None]
    blocks = np.array_split(frequencies, -(-frequencies.shape[1] // 500), axis=1)
    worst = np.concatenate([(ratios @ block).max(axis=0, initial=0) for block in blocks])
    return float(np.mean(worst <= ON_THE_LINE))
