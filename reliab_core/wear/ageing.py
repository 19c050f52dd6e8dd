"""How a stock wears with age. The age at which a building passes each edge of wear is lognormal, with one spread."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reliab_core.records import Floats
from reliab_core.wear.entropy import band_of
from reliab_core.wear.inputs import MAJOR_REPAIR, Scale
from reliab_core.wording import counted, listed

Form = Literal["a median for each edge", "some medians interpolated", "steady wear"]

_FEWEST = 30
_SPREADS = (0.05, 2.0)
_USUAL_SPREAD, _USUAL_WEIGHT = 0.5, 5
"""A few buildings cannot show their spread, so the usual one counts as this many more of them."""


@dataclass(frozen=True)
class Ageing:
    """The median age (years) of passing each of `edges` (%): the scale's inner ones, and that of major repair.

    `caveat` says why a simpler `form` than the first was fitted.
    """

    edges: Floats
    log_medians: Floats
    spread: float
    form: Form
    caveat: str = ""

    @property
    def repair_age(self) -> float:
        """The age by which half of the buildings need major repair."""
        return float(np.exp(self._log_repair_age))

    @property
    def _log_repair_age(self) -> float:
        return float(self.log_medians[band_of(MAJOR_REPAIR, self.edges)])

    def probabilities(self, ages: ArrayLike, scale: Scale) -> Floats:
        """The chance of each of the scale's bands (column) at each age (row)."""
        log_medians = np.r_[-np.inf, self.log_medians[band_of(scale.edges[:-1], self.edges)], np.inf]
        passed = (np.log(np.maximum(ages, 1e-300))[:, None] - log_medians) / self.spread
        return np.exp(_log_between(passed[:, 1:], passed[:, :-1]))

    def worn_share(self, ages: Floats) -> Floats:
        """The share of buildings that need major repair at each age."""
        from scipy.special import ndtr

        return np.asarray(ndtr((np.log(np.maximum(ages, 1e-300)) - self._log_repair_age) / self.spread))

    def repair_chance(self, ages: Floats, wear: Floats, years: float) -> Floats:
        """The chance that each building, keeping the pace that its age and band show, needs major repair in time."""
        fast, slow = self._pace(ages, wear)
        needed = (np.log(ages + years) - self._log_repair_age) / self.spread
        return np.exp(_log_between(fast, np.clip(needed, fast, slow)) - _log_between(fast, slow))

    def years_to_repair(self, ages: Floats, wear: Floats) -> Floats:
        """The median time until each building needs major repair; 0 if it does already."""
        from scipy.special import log_ndtr, ndtri_exp

        fast, slow = self._pace(ages, wear)
        side = np.where(fast > 0, -1, 1)
        middle = side * ndtri_exp(np.logaddexp(log_ndtr(side * fast), log_ndtr(side * slow)) - np.log(2))
        return np.asarray(np.maximum(np.exp(self._log_repair_age + self.spread * middle) - ages, 0))

    def _pace(self, ages: Floats, wear: Floats) -> tuple[Floats, Floats]:
        """The limits on each building's normal deviate: it has passed its band's lower edge, and not its upper."""
        bounds, band = np.r_[-np.inf, self.log_medians, np.inf], band_of(wear, self.edges)
        return (np.log(ages) - bounds[band + 1]) / self.spread, (np.log(ages) - bounds[band]) / self.spread


def fit_ageing(ages: Floats, wear: Floats, scale: Scale) -> Ageing:
    """Fit the fullest form that the buildings support. Ages are in years, above 0."""
    edges = np.union1d(scale.edges[:-1], [MAJOR_REPAIR])
    bands = band_of(wear, edges)
    filled = np.bincount(bands, minlength=len(edges) + 1) > 0
    if len(ages) < _FEWEST:
        return _steady(ages, wear, edges, f"a full fit needs {_FEWEST} buildings with an age, and has {len(ages)}")
    form: Form = "a median for each edge"
    design, caveat = np.eye(len(edges)), ""
    if not filled.all():
        limits = np.r_[0, edges, 100]
        empty = listed(f"{limits[i]:g}–{limits[i + 1]:g}%" for i in np.flatnonzero(~filled))
        caveat = f"none of the {counted(len(ages), 'building')} with an age has wear of {empty}"
        if filled.sum() < 3:
            return _steady(ages, wear, edges, caveat)
        form, design = "some medians interpolated", _through(np.log(edges), np.flatnonzero(filled)[:-1])
    if fitted := _most_likely(np.log(ages), bands, edges, design):
        return Ageing(edges, *fitted, form, caveat)
    return _steady(ages, wear, edges, "these buildings do not show how wear rises and scatters with age")


def _through(places: Floats, knots: ArrayLike) -> Floats:
    """The weights (column) of the knots' values at each place (row), on straight lines that go on past the ends."""
    known = places[np.asarray(knots)]
    left = np.clip(np.searchsorted(known, places) - 1, 0, len(known) - 2)
    share = ((places - known[left]) / np.diff(known)[left])[:, None]
    return np.asarray(np.eye(len(known))[left] * (1 - share) + np.eye(len(known))[left + 1] * share)


def _steady(ages: Floats, wear: Floats, edges: Floats, caveat: str) -> Ageing:
    """Wear in proportion to age, each building at its own lognormal pace."""
    pace = np.log(np.maximum(wear, 1) / np.maximum(ages, 1))
    # Wear is judged to a few percent, so a nearly new building says little about its pace.
    weight = np.minimum(ages / 20, 1)
    # A median, unlike a mean of logarithms, is not dragged off by the zeros that registers put for “not assessed”.
    typical = np.quantile(pace, 0.5, weights=weight, method="inverted_cdf")
    variance = (weight @ (pace - typical) ** 2 + _USUAL_WEIGHT * _USUAL_SPREAD**2) / (weight.sum() + _USUAL_WEIGHT)
    spread = float(np.clip(np.sqrt(variance), _USUAL_SPREAD / 2, 2 * _USUAL_SPREAD))
    return Ageing(edges, np.log(edges) - typical, spread, "steady wear", caveat)


def _most_likely(log_ages: Floats, bands: ArrayLike, edges: Floats, design: Floats) -> tuple[Floats, float] | None:
    """The log medians and the spread, or None where the data do not settle them.

    This is an ordered probit on ln age with cuts `design @ θ`. Its likelihood is concave, so Newton's method finds it.
    """
    centre = log_ages.mean()
    if np.ptp(log_ages) < 0.01:
        return None
    cells, counts = np.unique(log_ages - centre + 1j * np.asarray(bands), return_counts=True)
    band, cuts = cells.imag.astype(int), np.pad(design, ((1, 1), (0, 0)))
    rows = np.c_[cells.real, -cuts[band + 1]], np.c_[cells.real, -cuts[band]]

    def limits(theta: Floats) -> tuple[Floats, Floats]:
        return np.where(band == len(edges), -np.inf, rows[0] @ theta), np.where(band == 0, np.inf, rows[1] @ theta)

    def likelihood(theta: Floats) -> float:
        rising = (np.diff(design @ theta[1:]) > 0).all()
        return float(counts @ _log_between(*limits(theta))) if rising else -np.inf

    theta = np.r_[1, np.linalg.lstsq(design, np.log(edges / MAJOR_REPAIR))[0]]
    for _ in range(60):
        low, high = limits(theta)
        log_chance = _log_between(low, high)
        at_low, at_high = (np.exp(-(z**2) / 2 - log_chance) / np.sqrt(2 * np.pi) for z in (low, high))
        score = at_high[:, None] * rows[1] - at_low[:, None] * rows[0]
        bend_low, bend_high = np.where(at_low > 0, low, 0) * at_low, np.where(at_high > 0, high, 0) * at_high
        information = sum(
            (part.T * (counts * bend)) @ part for part, bend in ((score, 1), (rows[1], bend_high), (rows[0], -bend_low))
        )
        gradient = counts @ score
        covariance = np.linalg.pinv(information)
        step = covariance @ gradient
        if gradient @ step < 1e-8:
            clear = theta[0] ** 2 > 4 * covariance[0, 0] and 1 / _SPREADS[1] < theta[0] < 1 / _SPREADS[0]
            return (centre + design @ theta[1:] / theta[0], float(1 / theta[0])) if clear else None
        now = float(counts @ log_chance)
        trials = (theta + step / 2**halvings for halvings in range(40))
        theta = next((trial for trial in trials if likelihood(trial) >= now - 1e-12 * abs(now)), theta)
    return None


def _log_between(low: Floats, high: Floats) -> Floats:
    """ln(Φ(high) − Φ(low)), with its digits far out in either tail."""
    from scipy.special import log_ndtr

    mirrored = low > 0
    inner, outer = log_ndtr(np.where(mirrored, -low, high)), log_ndtr(np.where(mirrored, -high, low))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(low < high, inner + np.log(-np.expm1(np.minimum(outer - inner, 0))), -np.inf)
