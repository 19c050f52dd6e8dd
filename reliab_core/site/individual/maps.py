"""The map of territorial risk: each scenario's unit map, weighted by its frequency."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from reliab_core.cache import Cache
from reliab_core.errors import LimitError
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.shapes import DISTANCES
from reliab_core.site.integration.hazards import Hazard, Location, hazards_of, location_of
from reliab_core.site.integration.routes import corners
from reliab_core.site.integration.unit_risk import Grid, sampled, unit_grid
from reliab_core.site.model import Site

LEVELS = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8)
PLANNING_LEVEL = 1e-6

Extent = tuple[float, float, float, float]
Term = tuple[Hazard, Location, float]

_LEAST_SHOWN = 1e-6  # The extent allows for this frequency at least, so that a rare scenario is still in view.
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
    hazards = hazards_of(site)
    terms = tuple((hazards[item.name], location_of(item), frequencies[item.name]) for item in site.scenarios)
    key = (tuple((hazard.key, *rest) for hazard, *rest in terms), site.extent, site.cells)
    return _MAPS.recall(key, partial(_summed, site, terms, progress))


def _summed(site: Site, terms: tuple[Term, ...], progress: Progress) -> RiskMap:
    grid = Grid(site.extent or _extent(terms), site.cells)
    risk, weighted = np.zeros((2, site.cells, site.cells))
    for index, (hazard, location, frequency) in enumerate(terms):
        progress(index / len(terms), f"Mapping: scenario {index + 1} of {len(terms)}")
        if frequency > 0:
            try:
                window, values = unit_grid(hazard, location, grid)
            except LimitError as error:
                raise LimitError(f"“{site.scenarios[index].name}”: {error}") from None
            risk[window] += np.multiply(values, np.float64(frequency), out=weighted[window])
    return RiskMap(*grid.centres(), np.minimum(risk, 1), grid.extent, tuple(term for term in terms if term[2] > 0))


def _extent(terms: tuple[Term, ...]) -> Extent:
    """A square that holds the lowest contour. Its size is one of a few, so that most changes keep the same grid."""
    if not terms:
        return (-500, -500, 500, 500)
    sides = []
    for axis, sign in ((0, -1), (1, -1), (0, 1), (1, 1)):
        starts = [float((sign * corners(location)[:, axis]).max()) for _, location, _ in terms]
        bound = sum(
            max(frequency, _LEAST_SHOWN) * np.interp(DISTANCES + max(starts) - start, DISTANCES, hazard.ceiling)
            for (hazard, _, frequency), start in zip(terms, starts, strict=True)
        )
        beyond = DISTANCES[min(int(np.sum(bound > LEVELS[-1])) + 1, len(DISTANCES) - 1)]
        sides.append(sign * (max(starts) + max(beyond, 10)))
    x0, y0, x1, y1 = sides
    size = 1.08 * max(x1 - x0, y1 - y0)
    decade = 10.0 ** math.floor(math.log10(size))
    size = decade * next(step for step in (1.2, 1.6, 2, 2.4, 3.2, 4, 5, 6, 8, 10) if step * decade >= size)
    x, y = (round(middle / (size / 20)) * size / 20 for middle in ((x0 + x1) / 2, (y0 + y1) / 2))
    return (x - size / 2, y - size / 2, x + size / 2, y + size / 2)
