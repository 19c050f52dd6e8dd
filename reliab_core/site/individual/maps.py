"""The map of territorial risk: each scenario's unit map, weighted by its frequency."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from reliab_core.cache import Cache
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.shapes import DISTANCES
from reliab_core.site.integration.hazards import Hazard, Layout, Location, layout_of
from reliab_core.site.integration.routes import corners
from reliab_core.site.integration.threads import one_blas_thread
from reliab_core.site.integration.unit_risk import Grid, make_room, sampled, unit_grid
from reliab_core.site.model import Site

LEVELS = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8)
PLANNING_LEVEL = 1e-6

Extent = tuple[float, float, float, float]
Term = tuple[Hazard, Location, float]

_LEAST_SHOWN = 1e-6  # The extent allows for this frequency at least, so that a rare scenario is still in view.
_IN_A_CROWD = 2e-6
_SUMS: Cache[Floats] = Cache(300, lambda risk: risk.nbytes)
_MAPS: Cache["RiskMap"] = Cache(64, lambda kept: kept.risk.nbytes)


@dataclass(frozen=True, eq=False)
class RiskMap:
    """The risk a year to a person outdoors, `risk[row, column]`, at the cell centres `y[row]` and `x[column]`."""

    x: Floats
    y: Floats
    risk: Floats
    extent: Extent
    terms: tuple[Term, ...]

    def at(self, x: Floats, y: Floats) -> Floats:
        """The risk at any points, as accurate as at the centres."""
        parts = (frequency * sampled(hazard, location, x, y) for hazard, location, frequency in self.terms)
        return np.minimum(sum(parts, np.zeros(len(x))), 1)


def risk_map(site: Site, frequencies: Mapping[str, float], progress: Progress = no_progress) -> RiskMap:
    """Sum the site's scenarios, each with its frequency a year."""
    layout = layout_of(site, progress)
    weights = tuple(frequencies[name] for name in layout.names)
    return _MAPS.recall((layout, weights, site.extent, site.cells), partial(_summed, site, weights, progress))


def grid_of(site: Site, weights: Sequence[float]) -> Grid:
    """The site's own grid, or one that follows its hazards. In a crowded site, no frequency moves it."""
    layout = layout_of(site)
    weights = (_IN_A_CROWD,) * len(layout.names) if layout.is_crowded else tuple(weights)
    return Grid(site.extent or _extent(layout, weights), site.cells)


def _summed(site: Site, weights: tuple[float, ...], progress: Progress) -> RiskMap:
    layout = layout_of(site)
    return _on_grid(
        tuple(zip(layout.hazards, layout.locations, weights, strict=True)), grid_of(site, weights), progress
    )


def regridded(whole: RiskMap, grid: Grid) -> RiskMap:
    """The same risk on another grid."""
    return _MAPS.recall((whole.terms, grid), partial(_on_grid, whole.terms, grid, no_progress))


def _on_grid(terms: tuple[Term, ...], grid: Grid, progress: Progress) -> RiskMap:
    done = itertools.count()
    make_room(len(terms))

    def add(block: Sequence[Term]) -> Floats:
        risk = np.zeros((grid.cells, grid.cells))
        for hazard, location, frequency in block:
            progress((index := next(done)) / len(terms), f"Mapping: scenario {index + 1:,} of {len(terms):,}")
            if frequency > 0:
                window, values = unit_grid(hazard, location, grid)
                risk[window] += values * np.float64(frequency)
        return risk

    with one_blas_thread():
        risk = np.minimum(sum(_SUMS.by_blocks(grid, terms, add), np.zeros(1)), 1)
    return RiskMap(*grid.centres(), risk, grid.extent, tuple(term for term in terms if term[2] > 0))


@lru_cache(maxsize=16)
def _extent(layout: Layout, weights: tuple[float, ...]) -> Extent:
    """A square that holds the lowest contour. Its size is one of a few, so that most changes keep the same grid."""
    if not weights:
        return (-500, -500, 500, 500)
    ceilings: dict[Location, Floats] = {}
    for hazard, location, frequency in zip(layout.hazards, layout.locations, weights, strict=True):
        ceiling = hazard.rough_ceiling if layout.is_crowded else hazard.ceiling
        ceilings[location] = ceilings.get(location, 0) + max(frequency, _LEAST_SHOWN) * ceiling
    boxes = np.array([[*-corners(location).min(axis=0), *corners(location).max(axis=0)] for location in ceilings])
    sides = []
    for starts, sign in zip(boxes.T, (-1, -1, 1, 1), strict=True):
        bound = sum(
            np.interp(DISTANCES + starts.max() - start, DISTANCES, ceiling)
            for ceiling, start in zip(ceilings.values(), starts, strict=True)
        )
        beyond = DISTANCES[min(int(np.sum(bound > LEVELS[-1])) + 1, len(DISTANCES) - 1)]
        sides.append(sign * float(starts.max() + max(beyond, 10)))
    x0, y0, x1, y1 = sides
    size = 1.08 * max(x1 - x0, y1 - y0)
    decade = 10.0 ** math.floor(math.log10(size))
    size = decade * next(step for step in (1.2, 1.6, 2, 2.4, 3.2, 4, 5, 6, 8, 10) if step * decade >= size)
    x, y = (round(middle / (size / 20)) * size / 20 for middle in ((x0 + x1) / 2, (y0 + y1) / 2))
    return (x - size / 2, y - size / 2, x + size / 2, y + size / 2)
