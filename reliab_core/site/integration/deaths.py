"""The deaths in one accident, exactly for every direction of the wind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import Aimed, Arcs, Radial
from reliab_core.site.integration.hazards import AT_SOURCE, Hazard, lethality_at_source, standing
from reliab_core.site.integration.wind import Rose, Wind
from reliab_core.site.kinds.base import Edged
from reliab_core.site.ragged import Indices
from reliab_core.site.societal.fn import Outcomes


@dataclass(frozen=True, eq=False)
class Exposure:
    """Pairs of a place of the accident and a spot of people. `chances` has each place's share of the frequency.

    `counts` is indexed by period, outdoors or indoors, and pair. It has one period where day and night are alike.
    """

    chances: Floats
    place: Indices
    radii: Floats
    bearings: Floats
    counts: Floats

    def roses(self, wind: Wind) -> Sequence[Rose]:
        """The wind's rose in each period."""
        return (wind.always,) if len(self.counts) == 1 else (wind.day, wind.night)

    def offsets(self) -> tuple[Floats, Floats]:
        """Each pair's metres east and north."""
        return self.radii * np.sin(self.bearings), self.radii * np.cos(self.bearings)

    def by_place(self, deaths: Floats) -> Floats:
        """Add up the pairs of each place."""
        return np.bincount(self.place, deaths, len(self.chances)).astype(float)


def outcomes_of(hazard: Hazard, exposure: Exposure) -> Iterator[Outcomes]:
    """The outcomes of a hazard that stands still or has a hard edge, in each weather condition and period."""
    outdoors, indoors = exposure.counts[:, 0], exposure.counts[:, 1]
    for footprint, wind in hazard.parts:
        if isinstance(footprint, Radial | Aimed):
            east, north = (exposure.radii, np.zeros(1)) if isinstance(footprint, Radial) else exposure.offsets()
            outside, inside = standing(footprint, east, north)
            for rose, deaths in zip(exposure.roses(wind), outdoors * outside + indoors * inside, strict=True):
                yield Outcomes(exposure.by_place(deaths), rose.total * exposure.chances)
        else:
            assert isinstance(footprint, Edged)
            arcs = _arcs(footprint, exposure.radii)
            for rose, people in zip(exposure.roses(wind), outdoors + hazard.indoor_factor * indoors, strict=True):
                if rose.total > 0 and len(arcs.circle):
                    yield _arc_outcomes(arcs, rose, exposure, people)


def _arcs(footprint: Edged, radii: Floats) -> Arcs:
    central = np.flatnonzero(radii < AT_SOURCE)
    arcs = footprint.arcs(np.where(radii < AT_SOURCE, np.inf, radii))
    if not len(central):
        return arcs
    ones = np.ones(len(central))
    whole = Arcs(central, 0 * ones, np.pi * ones, lethality_at_source(footprint) * ones)
    return Arcs(*(np.concatenate(pair) for pair in zip(arcs, whole, strict=True)))


def _arc_outcomes(arcs: Arcs, rose: Rose, exposure: Exposure, people: Floats) -> Outcomes:
    """Exact: the deaths change only where a spot enters or leaves the footprint as the wind turns.

    Directions are measured in probability, place k taking up k to k + 1, so the gap between changes is a weight.
    """
    bearing = exposure.bearings[arcs.circle]
    enter = rose.up_to(np.append(bearing + arcs.low, bearing - arcs.high)) / rose.total
    leave = rose.up_to(np.append(bearing + arcs.high, bearing - arcs.low)) / rose.total
    enter, leave = enter % 1, leave - np.floor(enter)
    place, deaths = np.tile(exposure.place[arcs.circle], 2), np.tile(people[arcs.circle] * arcs.lethality, 2)
    wraps = leave > 1
    places = np.arange(len(exposure.chances))
    at_start = np.bincount(place[wraps], deaths[wraps], len(places))
    when = np.concatenate([place + enter, place + leave - wraps, places, places + 1])
    order = np.argsort(when)
    when, running = when[order], np.cumsum(np.concatenate([deaths, -deaths, at_start, -at_start])[order])[:-1]
    gaps = np.diff(when)
    # Rounding leaves slivers in which two abutting arcs overlap, and crumbs of deaths where none remain.
    real = (gaps > 1e-10) & (running > 1e-11 * deaths.max())
    return Outcomes(running[real], gaps[real] * rose.total * exposure.chances[when[:-1][real].astype(np.intp)])
