"""How sure the results are, given how well the components' rates are known."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reliab_core.cache import remembered
from reliab_core.components import Component
from reliab_core.components.evidence import Updated
from reliab_core.components.spread import Z95
from reliab_core.event_trees import end_frequencies
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site import Band
from reliab_core.site.societal.criteria import ON_THE_LINE
from reliab_core.study.chain.assessment import Assessment, assess
from reliab_core.study.chain.frequencies import tree_ends
from reliab_core.study.chain.links import TreeInputs
from reliab_core.study.model import Study

_BAND_POINTS = 120
_MOST_SPOTS = 2_000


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


def rate_factors(component: Component, draws: int, seed: int, name: str = "", posterior: bool = False) -> Floats | None:
    """Factors on a component's stated figure. They hang on its class or name, so one draw serves wherever that is.

    An error factor gives a lognormal with mean 1. Counts give a gamma law whose shape rises by one between its 5% and
    95% points, so that those are the exact Poisson limits. The counts of a `posterior` are its gamma law itself.
    """
    name = name or component.name
    if component.family:
        name = f"class {component.family}" + (f": {component.name}" if name != component.name else "")
    random = np.random.default_rng([seed, int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])])
    if component.error_factor is not None:
        spread = np.log(component.error_factor) / Z95
        return np.asarray(np.exp(spread * random.standard_normal(draws) - spread**2 / 2)) if spread else None
    if component.failures is None or (component.probability is not None and not component.demands):
        return None
    from scipy.special import gammaincinv

    rank = random.random(draws)
    shape = component.failures + np.clip((rank - 0.05) / 0.9, 1e-9, 1) * (not posterior)
    return np.asarray(gammaincinv(shape, rank) / (component.failures or 0.5))


def _drawn(component: Component, draws: int, seed: int) -> dict[str, Floats]:
    """The factors on a component, or on each of its modes."""
    rows = {component.mode_name(row) if component.modes else component.name: row for row in component.rows}
    drawn = {
        name: rate_factors(row, draws, seed, name, isinstance(component.evidence, Updated))
        for name, row in rows.items()
    }
    return {name: factors for name, factors in drawn.items() if factors is not None}


@lru_cache(maxsize=64)
def _tree_draws(inputs: TreeInputs, draws: int, seed: int) -> Floats | None:
    factors = {name: row for item in inputs.parts.components for name, row in _drawn(item, draws, seed).items()}
    return end_frequencies(inputs.tree, inputs.systems, inputs.parts, factors) if factors else None


@remembered(16)
def _uncertainty(progress: Progress, study: Study, draws: int, seed: int) -> Uncertainty | None:
    result = assess(study, progress)
    trees = result.links.feeding
    shifts: dict[str, Floats] = {}
    for count, inputs in enumerate(trees):
        progress(count / len(trees), "Sampling the failure rates")
        if (drawn := _tree_draws(inputs, draws, seed)) is not None:
            for end, shift in zip(inputs.tree.ends, drawn - tree_ends(inputs)[:, None], strict=True):
                shifts |= {end.scenario: shifts.get(end.scenario, 0) + shift} if end.scenario else {}
    if not shifts or not result.pll:
        return None
    # Risk is linear in the frequencies, so each draw is today's risk plus what its changes bring.
    names, changes = list(shifts), np.array(list(shifts.values()))
    plls = np.maximum(result.pll + np.array([result.outcomes[name].mean for name in names]) @ changes, 0)
    steps = result.curve.deaths
    if len(steps) > _BAND_POINTS:
        wanted = np.geomspace(steps[0], steps[-1], _BAND_POINTS)
        steps = steps[np.unique(np.minimum(np.searchsorted(steps, wanted), len(steps) - 1))]
    curves = np.maximum(result.curve.at(steps)[:, None] + _exceedance(result, names, steps) @ changes, 0)
    (low, high), (below, above) = np.quantile(plls, [0.05, 0.95]), np.quantile(curves, [0.05, 0.95], axis=1)
    known = study.parts.catalogue.components
    behind = dict.fromkeys(name for inputs in trees for name in inputs.elements)
    varied = tuple(name for name in behind if name in known and _drawn(known[name], 1, seed))
    exact = tuple(name for name in behind if name not in varied)
    band, met = Band(steps, below, above, "5–95% band"), _chance_met(study, result, names, changes)
    return Uncertainty(float(low), float(high), band, met, varied, exact, draws)


def _exceedance(result: Assessment, names: Sequence[str], deaths: Floats) -> Floats:
    return np.array([result.outcomes[name].exceedance(deaths) for name in names]).T


def _chance_met(study: Study, result: Assessment, names: Sequence[str], changes: Floats) -> float:
    criteria, exposure = study.criteria, result.exposure
    # A step is nearest to a falling line at its right end, or where the line stops.
    deaths = np.append(result.curve.deaths, [line.last for line in criteria.lines if line.last])
    deaths = deaths[np.isfinite(criteria.limit(deaths))]
    highest = {name: result.frequencies[name] + float(row.max()) for name, row in zip(names, changes, strict=True)}
    worst_ever = exposure.risks({**result.frequencies, **highest}) / exposure.limits(criteria)
    spots = np.argsort(-worst_ever, kind="stable")[: min(int((worst_ever > 1).sum()), _MOST_SPOTS)]
    column = {name: index for index, name in enumerate(result.frequencies)}
    limits = np.append(criteria.limit(deaths), exposure.limits(criteria)[spots])[:, None]
    today = np.append(result.curve.at(deaths), exposure.risks(result.frequencies)[spots])[:, None] / limits
    ratios = (
        np.vstack([_exceedance(result, names, deaths), exposure.matrix(spots)[:, [column[n] for n in names]]]) / limits
    )
    blocks = np.array_split(changes, -(-changes.shape[1] // 500), axis=1)
    worst = np.concatenate([(today + ratios @ block).max(axis=0, initial=0) for block in blocks])
    return float(np.mean(worst <= ON_THE_LINE))
