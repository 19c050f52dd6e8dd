"""The risk of a whole study, and its verdict."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_core.frames import Frame
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site import (
    REGION_WORDS,
    FnCurve,
    Outcomes,
    Place,
    Verdict,
    fn_curve,
    judge,
    scenario_outcomes,
    unit_risk_at,
)
from reliab_core.site.criteria import Region
from reliab_core.study.caching import remembered
from reliab_core.study.frequencies import accident_frequencies, accidents, feeds, occupants_accident
from reliab_core.study.model import Study

_WORST_FIRST: tuple[Region, ...] = ("intolerable", "tolerable", "acceptable", "not judged")
_NO_PEOPLE = "Societal risk is not judged, because the site has no people."


@dataclass(frozen=True)
class PlaceRisk:
    """The risk a year to someone who is always outdoors at a place, and the limit there."""

    place: Place
    risk: float
    limit: float
    region: Region


@dataclass(frozen=True, eq=False)
class Assessment:
    """The frequency a year and the outcomes of each accident, their F-N curve, and the verdicts."""

    frequencies: Mapping[str, float]
    outcomes: Mapping[str, Outcomes]
    curve: FnCurve
    societal: Verdict
    places: tuple[PlaceRisk, ...]

    @property
    def pll(self) -> float:
        """The potential loss of life: deaths expected a year."""
        return self.curve.pll

    @property
    def fatal_frequency(self) -> float:
        """About how often anyone dies, a year. An outcome with N under 1 still kills with the chance 1 − exp(−N)."""
        deaths, each = self.curve.deaths, -np.diff(self.curve.frequency, append=0)
        return float(each @ np.where(deaths < 1, -np.expm1(-deaths), 1))

    @property
    def region(self) -> Region:
        """The worst verdict of the curve and the named places."""
        return min([self.societal.region, *(place.region for place in self.places)], key=_WORST_FIRST.index)


def assess(study: Study, progress: Progress = no_progress) -> Assessment:
    """Follow every link from failure rates to people. A broken link raises `InputError`."""
    return _assess(progress, study.plant)


@remembered(32)
def _assess(progress: Progress, study: Study) -> Assessment:
    frequencies = accident_frequencies(study)
    outcomes = accident_outcomes(study, progress)
    curve = fn_curve((outcomes[name], frequency) for name, frequency in frequencies.items())
    societal = judge(curve, study.criteria)
    if not has_people(study) or (study.site.scenarios and not is_peopled(study) and societal.region != "intolerable"):
        societal = Verdict("not judged", 0.0, None, _NO_PEOPLE, ())
    risks = np.minimum(place_lethality(study) @ np.array(list(frequencies.values())), 1).tolist()
    places = tuple(
        PlaceRisk(place, risk, study.criteria.place_limit(place), study.criteria.place_region(place, risk))
        for place, risk in zip(study.site.places, risks, strict=True)
        if study.site.scenarios
    )
    return Assessment(frequencies, outcomes, curve, societal, places)


def has_people(study: Study) -> bool:
    """Whether anyone is exposed to any accident, so that an empty curve would mean something."""
    return (bool(study.site.scenarios) and is_peopled(study)) or any(frame.occupants for frame in study.frames)


def is_peopled(study: Study) -> bool:
    """Whether anyone is on or around the site."""
    return any(study.site.population.people) or any(study.site.population.night)


def accident_outcomes(study: Study, progress: Progress = no_progress) -> dict[str, Outcomes]:
    """The deaths that each accident can bring."""
    collapses = {occupants_accident(study, frame): _collapse(frame) for frame in study.frames if frame.occupants}
    return (dict(scenario_outcomes(study.site, progress)) if study.site.scenarios else {}) | collapses


def _collapse(frame: Frame) -> Outcomes:
    return Outcomes(np.array([frame.occupants * frame.death_probability]), np.ones(1))


def place_lethality(study: Study) -> Floats:
    """The chance of death at each named place (rows), given each accident (columns)."""
    names, points = accidents(study), [(place.x, place.y) for place in study.site.places]
    known = unit_risk_at(study.site, points) if points and study.site.scenarios else {}
    return np.array([known.get(name, np.zeros(len(points))) for name in names]).reshape(len(names), len(points)).T


def study_outcomes(study: Study, progress: Progress = no_progress) -> dict[str, tuple[Outcomes, float]]:
    """Each accident's outcomes with its frequency a year."""
    result = assess(study, progress)
    return {name: (result.outcomes[name], frequency) for name, frequency in result.frequencies.items()}


def accident_table(study: Study) -> pd.DataFrame:
    """Each accident's frequency, where that comes from, and its deaths; the largest risk first."""
    result = assess(study)
    sources: dict[str, dict[str, None]] = {name: {} for name in result.frequencies}
    for feed in feeds(study):
        sources[feed.accident]["typed" if feed.source.kind == "frequency" else feed.source.name] = None
    rows = [
        (name, ", ".join(sources[name]), frequency, (ends := result.outcomes[name]).worst, frequency * ends.mean)
        for name, frequency in result.frequencies.items()
    ]
    columns = ["Accident", "Frequency from", "Frequency (per year)", "Worst case (deaths)", "PLL (deaths per year)"]
    return pd.DataFrame(rows, columns=columns).sort_values(columns[-1], ascending=False, ignore_index=True)


def place_table(result: Assessment) -> pd.DataFrame:
    """The verdict on each named place."""
    rows = [
        (item.place.name, item.place.use, item.risk, item.limit, REGION_WORDS[item.region]) for item in result.places
    ]
    return pd.DataFrame(rows, columns=["Place", "Used by", "Risk (per year)", "Limit (per year)", "Verdict"])
