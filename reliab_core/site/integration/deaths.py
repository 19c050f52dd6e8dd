"""The deaths in one accident, for every direction of the wind."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.plume import ToxicPlume
from reliab_core.site.consequence.shapes import Arcs, Outline, Radial, Wedge
from reliab_core.site.integration.hazards import AT_SOURCE, Hazard, lethality_at_source
from reliab_core.site.integration.polar_axes import Singles
from reliab_core.site.integration.wind import TURN, Rose, Wind
from reliab_core.site.ragged import Indices
from reliab_core.site.societal.fn import Outcomes

_RING_STEP = 0.01
_OWN_RINGS = 400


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

    def by_place(self, deaths: Floats) -> Floats:
        """Add up the pairs of each place."""
        return np.bincount(self.place, deaths, len(self.chances)).astype(float)


def outcomes_of(hazard: Hazard, exposure: Exposure, directions: int) -> Iterator[Outcomes]:
    """The outcomes in each weather condition and period. A plume is tried in about that many directions."""
    outdoors, indoors = exposure.counts[:, 0], exposure.counts[:, 1]
    exposed = outdoors + hazard.indoor_factor * indoors
    if hazard.is_plume:
        yield from _plume_outcomes(hazard, exposure, exposed, directions)
    for footprint, wind in hazard.parts:
        if isinstance(footprint, Radial):
            deaths = outdoors * footprint.outdoors(exposure.radii) + indoors * footprint.indoors(exposure.radii)
            for rose, in_period in zip(exposure.roses(wind), deaths, strict=True):
                yield Outcomes(exposure.by_place(in_period), rose.total * exposure.chances)
        elif isinstance(footprint, Wedge | Outline):
            arcs = _arcs(footprint, exposure.radii)
            for rose, people in zip(exposure.roses(wind), exposed, strict=True):
                if rose.total > 0 and len(arcs.circle):
                    yield _arc_outcomes(arcs, rose, exposure, people)


def _arcs(footprint: Wedge | Outline, radii: Floats) -> Arcs:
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


def _plume_outcomes(hazard: Hazard, exposure: Exposure, exposed: Floats, directions: int) -> Iterator[Outcomes]:
    """Bin the people on rings and bearings, and correlate them around the circle with each plume."""
    from scipy.sparse import csr_array

    layout = hazard.parts[0][1].always
    per_sector = math.ceil(directions / len(layout.shares))
    count = per_sector * len(layout.shares)
    central = exposure.radii < AT_SOURCE
    radii, ring, ring_share = _rings(np.maximum(exposure.radii, AT_SOURCE))
    turns = (exposure.bearings - layout.start) * count / TURN - 0.5
    column = (np.floor(turns).astype(np.intp) + np.array([[0], [1]])) % count + count * exposure.place
    share = np.stack([1 - turns % 1, turns % 1])[:, None] * ring_share * ~central
    rows, columns = (np.broadcast_to(index, share.shape).ravel() for index in (column[:, None], ring))
    shape = (count * len(exposure.chances), len(radii))
    binned = [csr_array(((share * row).ravel(), (rows, columns)), shape=shape).astype(np.float32) for row in exposed]
    for plume, wind in hazard.plumes:
        lethality = _on_rings(plume, radii, TURN / count)
        for rose, people, matrix in zip(exposure.roses(wind), exposed, binned, strict=True):
            if rose.total > 0:
                deaths = _turned(np.asarray(matrix @ lethality).reshape(len(exposure.chances), count, -1))
                if central.any():
                    deaths += exposure.by_place(people * central)[:, None] * lethality_at_source(plume)
                weights = np.outer(exposure.chances, np.repeat(rose.shares, per_sector) / per_sector)
                yield Outcomes(deaths.ravel(), weights.ravel())


def _rings(radii: Floats) -> tuple[Floats, Indices, Floats]:
    """Rings, and the share of each spot on those beside it. A few spots get a ring each."""
    if len(radii) <= _OWN_RINGS:
        return radii, np.arange(len(radii))[None], np.ones((1, len(radii)))
    place = np.log(radii) / _RING_STEP
    used, ring = np.unique(np.floor(place) + np.array([[0], [1]]), return_inverse=True)
    return np.exp(used * _RING_STEP), ring.reshape(2, -1), np.stack([1 - place % 1, place % 1])


def _on_rings(plume: ToxicPlume, radii: Floats, step: float) -> Singles:
    """The lethality on each ring at whole steps off the axis, as far round as it matters."""
    steps = np.where(radii <= plume.reach, plume.half_angle(radii) // step + 1, 0)
    angles = np.arange(max(steps.max(), 1)) * step
    inside = np.arange(len(angles)) < steps[:, None]
    lethality = np.zeros(inside.shape, dtype=np.float32)
    values = plume.downwind(np.outer(radii, np.cos(angles))[inside], np.outer(radii, np.sin(angles))[inside])
    lethality[inside] = np.where(values > 1e-20, values, 0)
    return lethality


def _turned(deaths: Floats) -> Floats:
    """From the deaths on each bearing with the wind some steps away from it, to the deaths in each wind."""
    count, steps = deaths.shape[1:]
    padded = np.concatenate([deaths[:, count - steps + 1 :], deaths, deaths[:, : steps - 1]], axis=1)
    windows = np.lib.stride_tricks.sliding_window_view(padded, steps, axis=1)
    ahead = windows[:, steps - 1 :].trace(axis1=2, axis2=3, dtype=float)
    behind = windows[:, :count, :, ::-1].trace(axis1=2, axis2=3, dtype=float)
    return np.asarray(ahead + behind - deaths[:, :, 0])
