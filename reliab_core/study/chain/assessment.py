"""The chain of a quantitative risk assessment (QRA), from the study's links to its verdict."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_core.cache import remembered
from reliab_core.records import Progress, no_progress
from reliab_core.site import REGION_WORDS, FnCurve, Outcomes, Verdict, fn_curve, scenario_outcomes
from reliab_core.site.societal.criteria import REGIONS, Region
from reliab_core.study.chain.earthquake import Earthquake, earthquake
from reliab_core.study.chain.frequencies import Feed, accidents, collapse_of, feeds_of, free_accident, totals
from reliab_core.study.chain.individuals import Exposure, SpotRisk, exposure_of, judge_spots
from reliab_core.study.chain.links import Links, resolve
from reliab_core.study.chain.verdict import Unjudged, judge_society, unjudged_in
from reliab_core.study.model import Study


@dataclass(frozen=True, eq=False)
class Assessment:
    """Each accident's frequency a year and outcomes by itself, the F-N curve, and the verdicts.

    `terms` are what the curve adds up: each scenario from causes of its own, and the earthquake as one accident.
    `spots` has the worst spot of each name, the worst first.
    """

    links: Links
    feeds: tuple[Feed, ...]
    frequencies: Mapping[str, float]
    outcomes: Mapping[str, Outcomes]
    earthquake: Earthquake
    terms: Mapping[str, tuple[Outcomes, float]]
    curve: FnCurve
    exposure: Exposure
    societal: Verdict | None
    places: tuple[SpotRisk, ...]
    spots: tuple[SpotRisk, ...]
    unjudged: tuple[Unjudged, ...]

    @property
    def pll(self) -> float:
        """The potential loss of life: deaths expected a year."""
        return self.curve.pll

    @property
    def region(self) -> Region:
        """The worst verdict of all. It is “acceptable” only if something was judged, and nothing was left out."""
        regions = [*([self.societal.region] if self.societal else []), *(spot.region for spot in self.spots)]
        if self.unjudged or not regions:
            regions.append("not judged")
        return max(regions, key=REGIONS.index)


def assess(study: Study, progress: Progress = no_progress) -> Assessment:
    """Follow every link from failure rates to people. A broken link raises `InputError`."""
    return _assess(progress, study.plant)


@remembered(16)
def _assess(progress: Progress, study: Study) -> Assessment:
    links = resolve(study)
    links.check()

    feeds = feeds_of(study, links)
    frequencies = totals(accidents(study), feeds)

    outcomes = accident_outcomes(study, progress)
    quake = earthquake(study.site, study.frames, outcomes)
    own = totals((scenario.name for scenario in study.site.scenarios), (f for f in feeds if f.source.kind != "frame"))
    terms = {name: (outcomes[name], frequency) for name, frequency in own.items()}
    terms |= {free_accident(study, "Earthquake"): (quake.outcomes, 1.0)} if len(quake.outcomes.deaths) else {}
    curve, exposure = fn_curve(terms[name] for name in sorted(terms)), exposure_of(study, progress)

    societal, (places, spots) = judge_society(study, curve), judge_spots(exposure, frequencies)
    unjudged = unjudged_in(study, links, societal, spots)
    return Assessment(
        links, feeds, frequencies, outcomes, quake, terms, curve, exposure, societal, places, spots, unjudged
    )


def scenario_frequencies(study: Study) -> dict[str, float]:
    """Each scenario's frequency a year: the typed one plus all that its links bring."""
    links = resolve(study)
    links.check()
    total = totals(accidents(study), feeds_of(study, links))
    return {scenario.name: total[scenario.name] for scenario in study.site.scenarios}


def accident_outcomes(study: Study, progress: Progress = no_progress) -> dict[str, Outcomes]:
    """The deaths that each accident can bring by itself."""
    collapses = {
        collapse_of(study, frame): Outcomes(np.array([frame.occupants * frame.death_probability]), np.ones(1))
        for frame in study.frames
        if frame.occupants
    }
    return (dict(scenario_outcomes(study.site, progress)) if study.site.scenarios else {}) | collapses


def accident_table(result: Assessment) -> pd.DataFrame:
    """Each accident's frequency, where that comes from, and its deaths by itself; the largest risk first."""
    sources: dict[str, dict[str, None]] = {name: {} for name in result.frequencies}
    for feed in result.feeds:
        given = "typed" if feed.source.name == feed.accident else "generic"
        sources[feed.accident][given if feed.source.kind == "frequency" else feed.source.name] = None
    rows = [
        (name, ", ".join(sources[name]), frequency, (ends := result.outcomes[name]).worst, frequency * ends.mean)
        for name, frequency in result.frequencies.items()
    ]
    columns = ["Accident", "Frequency from", "Frequency (per year)", "Worst case (deaths)", "PLL (deaths per year)"]
    return pd.DataFrame(rows, columns=columns).sort_values(columns[-1], ascending=False, ignore_index=True)


def place_table(result: Assessment) -> pd.DataFrame:
    """The verdict on the worst spot of each place, group of people and occupied frame."""
    left_out = [place for place in result.places if place.use == "out of scope"]
    rows = [
        (
            item.name,
            item.use or "not stated",
            item.risk,
            item.limit,
            "Out of scope" if item in left_out else REGION_WORDS[item.region],
        )
        for item in (*result.spots, *left_out)
    ]
    return pd.DataFrame(rows, columns=["Place", "Used by", "Risk (per year)", "Limit (per year)", "Verdict"])
