"""What measures are worth, and which set to choose."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial, reduce

import pandas as pd

from reliab_core.cache import remembered
from reliab_core.records import Progress, no_progress
from reliab_core.study.measures.carrying_out import with_measures
from reliab_core.study.measures.records import Appraisal, Measure
from reliab_core.study.measures.sets import MeasureSets
from reliab_core.study.model import Study

EXACT_UP_TO = 12


@dataclass(frozen=True)
class Package:
    """A set of measures, evaluated as a whole. Yearly figures spread each measure's cost evenly over its life."""

    measures: tuple[Measure, ...]
    pll_after: float
    lives_saved: float
    damage_avoided: float
    terms: Appraisal

    @property
    def yearly_benefit(self) -> float:
        """The value of the lives saved, and the damage avoided, a year."""
        return self.lives_saved * self.terms.value_of_life + self.damage_avoided

    @property
    def worth(self) -> float:
        """Factor × value of a life × lives saved + damage avoided − cost, a year. The factor weighs lives only."""
        lives = self.terms.disproportion * self.terms.value_of_life * self.lives_saved
        return lives + self.damage_avoided - self.yearly_cost

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the measures."""
        return tuple(measure.name for measure in self.measures)

    @property
    def cost(self) -> float:
        """What they cost together."""
        return math.fsum(measure.cost for measure in self.measures)

    @property
    def yearly_cost(self) -> float:
        """Their cost a year."""
        return math.fsum(measure.cost / measure.life for measure in self.measures)

    @property
    def cost_per_life(self) -> float:
        """The implied cost of averting a fatality (ICAF); infinite where none is prevented."""
        return self.yearly_cost / self.lives_saved if self.lives_saved > 0 else math.inf

    @property
    def ratio(self) -> float:
        """Cost over benefit; infinite where there is no benefit."""
        return self.yearly_cost / self.yearly_benefit if self.yearly_benefit > 0 else math.inf


@dataclass(frozen=True)
class Choice:
    """Each measure alone, and the best sets. `cheapest` meets every limit, and is None where no set does.

    `recommended` meets the limits if any set does, and beyond that holds whatever is not grossly disproportionate.
    """

    singles: tuple[Package, ...]
    recommended: Package
    cheapest: Package | None
    for_budget: Package | None
    exact: bool


def choose(study: Study, progress: Progress = no_progress) -> Choice:
    """Try every set of up to 12 measures. Among more, search by adding, dropping and swapping one at a time.

    The test of gross disproportion is that of ALARP. Source: [HSE].
    """
    found = _choose(progress, _with_measures_only(study), study.appraisal.replace(chosen=None, seed=1, draws=1000))
    singles = sorted(found.singles, key=lambda single: study.measures.index(single.measures[0]))
    cheapest, for_budget = (item and _in_order(study, item) for item in (found.cheapest, found.for_budget))
    return Choice(tuple(singles), _in_order(study, found.recommended), cheapest, for_budget, found.exact)


def _in_order(study: Study, found: Package) -> Package:
    return replace(found, measures=tuple(measure for measure in study.measures if measure in found.measures))


def package(study: Study, names: Iterable[str]) -> Package:
    """Evaluate the named measures together."""
    wanted, sets = set(names), _sets(_with_measures_only(study))
    mask = sum(1 << index for index, measure in enumerate(sets.study.measures) if measure.name in wanted)
    if not sets.allows(mask):
        with_measures(study, sets.members(mask))  # It says which are alternatives.
    return _in_order(study, _package(sets, mask, study.appraisal, sets.settled_losses))


def switched_on(study: Study, progress: Progress = no_progress) -> Package:
    """The measures that the user has chosen, or else the recommended ones."""
    chosen = study.appraisal.chosen
    return choose(study, progress).recommended if chosen is None else package(study, chosen)


def _with_measures_only(study: Study) -> Study:
    """By name, so that the order of the measures settles no tie."""
    return study.plant.model_copy(update={"measures": tuple(sorted(study.measures, key=lambda measure: measure.name))})


@lru_cache(maxsize=8)
def _sets(study: Study) -> MeasureSets:
    return MeasureSets(study)


def _package(sets: MeasureSets, mask: int, terms: Appraisal, losses: Callable[[int], tuple[float, float]]) -> Package:
    (pll, damage), (pll_after, damage_after) = losses(0), losses(mask)
    # A difference at the level of rounding is no benefit.
    lives, money = (
        0.0 if math.isclose(a, b, rel_tol=1e-11) else a - b for a, b in ((pll, pll_after), (damage, damage_after))
    )
    return Package(sets.members(mask), pll_after, lives, money, terms)


@remembered(16)
def _choose(progress: Progress, study: Study, terms: Appraisal) -> Choice:
    sets, count = _sets(study), len(study.measures)
    exact = count <= EXACT_UP_TO
    known: dict[int, Package] = {}
    losses, excess, checked = cache(sets.losses), cache(sets.excess), itertools.count()

    @cache
    def meets_limits(mask: int) -> bool:
        progress(min(next(checked) / len(known), 1), "Checking sets of measures against the limits")
        return sets.meets_limits(mask)

    def get(mask: int) -> Package:
        if mask not in known:
            progress(len(known) / (2**count if exact else len(known) + count**2), "Comparing sets of measures")
            known[mask] = _package(sets, mask, terms, losses)
        return known[mask]

    def by_cost(mask: int) -> tuple[float, ...]:
        return get(mask).cost, float(f"{get(mask).pll_after:.11e}")

    def by_worth(mask: int) -> tuple[float, ...]:
        return float(f"{-get(mask).worth:.10e}"), mask.bit_count()

    def by_risk(mask: int) -> tuple[float, ...]:
        over = max(get(mask).cost - (terms.budget or 0) * (1 + 1e-12), 0)
        return over, float(f"{get(mask).pll_after:.11e}"), get(mask).cost

    def ranked(key: Callable[[int], tuple[float, ...]], *, within_limits: bool = False) -> list[int]:
        if not exact:
            guide = (lambda mask: (max(excess(mask), 0.99), *key(mask))) if within_limits else key
            for start in (0, reduce(lambda mask, index: _flipped(sets, mask, index), range(count), 0)):
                _descend(sets, start, guide)
        return sorted(filter(sets.allows, range(2**count)) if exact else sorted(known), key=key)

    singles = tuple(get(1 << index) for index in range(count))
    cheapest = next(filter(meets_limits, ranked(by_cost, within_limits=True)), None)
    candidates = ranked(by_worth, within_limits=cheapest is not None)
    recommended = candidates[0] if cheapest is None else next(filter(meets_limits, candidates))
    for_budget = None if terms.budget is None else ranked(by_risk)[0]
    settled = partial(_package, sets, terms=terms, losses=sets.settled_losses)
    least, affordable = (None if mask is None else settled(mask) for mask in (cheapest, for_budget))
    return Choice(singles, settled(recommended), least, affordable, exact)


def _flipped(sets: MeasureSets, mask: int, index: int) -> int:
    """The set without a measure, or with it in place of its alternatives."""
    return mask ^ 1 << index if mask >> index & 1 else mask & ~sets.rivals[index] | 1 << index


def _descend(sets: MeasureSets, mask: int, key: Callable[[int], tuple[float, ...]]) -> None:
    every = range(len(sets.rivals))
    while True:
        best = min((_flipped(sets, mask, index) for index in every), key=key)
        if key(best) >= key(mask):
            swaps = (
                _flipped(sets, mask ^ 1 << a, b) for a in every if mask >> a & 1 for b in every if not mask >> b & 1
            )
            best = min(swaps, key=key, default=mask)
        if key(best) >= key(mask):
            return
        mask = best


def appraisal_table(singles: Sequence[Package], terms: Appraisal) -> pd.DataFrame:
    """Each measure on its own against the study as it stands, the best value first."""
    unit = f" ({terms.currency})" if terms.currency else ""
    rows = [
        {
            "Measure": single.names[0],
            "Grossly disproportionate": "yes" if single.worth < 0 else "no",
            f"Cost{unit}": single.cost,
            "Life (years)": single.measures[0].life,
            "PLL after (deaths per year)": single.pll_after,
            f"Cost per life saved{unit}": single.cost_per_life,
            f"Benefit over its life{unit}": single.yearly_benefit * single.measures[0].life,
            "Cost ÷ benefit": single.ratio,
        }
        for single in sorted(singles, key=lambda single: single.ratio)
    ]
    return pd.DataFrame(rows)
