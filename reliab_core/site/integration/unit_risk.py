"""The lethality given the accident, at points and on grids. Risk is this times the frequency."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

import numpy as np

from reliab_core.cache import Cache
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.shapes import NEGLIGIBLE, Array
from reliab_core.site.integration.hazards import Hazard, Location, layout_of
from reliab_core.site.integration.polar import polar_table
from reliab_core.site.integration.polar_axes import Singles
from reliab_core.site.integration.routes import along_route, corners
from reliab_core.site.integration.sweep import swept
from reliab_core.site.model import Site
from reliab_core.site.scenarios import Route

_FEW = 40


@dataclass(frozen=True)
class Grid:
    """`cells` cells a side over an extent (x0, y0, x1, y1) in metres."""

    extent: tuple[float, float, float, float]
    cells: int

    def centres(self) -> tuple[Floats, Floats]:
        """The x of each column and the y of each row."""
        return _centres(self)


@lru_cache(maxsize=8)
def _centres(grid: Grid) -> tuple[Floats, Floats]:
    (x0, y0, x1, y1), odd = grid.extent, 2 * np.arange(grid.cells) + 1.0
    return x0 + (x1 - x0) * odd / (2 * grid.cells), y0 + (y1 - y0) * odd / (2 * grid.cells)


@dataclass(frozen=True, eq=False)
class Points:
    """Rows of x and y, with x rising. They hash by identity, which makes many of them a cheap key."""

    at: Floats
    key: object = field(default_factory=object)

    @cached_property
    def columns(self) -> Floats:
        """All x, and all y."""
        return self.at.T.copy()


_SPARSE: Cache[tuple[Array, Array]] = Cache(384, lambda kept: kept[0].nbytes + kept[1].nbytes)
_POINTS: Cache[Floats] = Cache(32, lambda values: 8 * values.nbytes)
_GRIDS: Cache[tuple[tuple[slice, slice], Singles]] = Cache(256, lambda kept: kept[1].nbytes)


def unit_risk_at(
    site: Site, points: Sequence[tuple[float, float]], progress: Progress = no_progress
) -> dict[str, Floats]:
    """For each scenario, the chance that its accident kills a person outdoors at each point."""
    at = np.array(points, dtype=float).reshape(-1, 2)
    key, cache = at.tobytes(), _POINTS.make_room(len(site.scenarios))
    return {
        name: cache.recall((hazard.key, location, key), partial(_precise, hazard, location, at))
        for name, hazard, location in layout_of(site, progress).each(progress, "Finding the risk at points")
    }


def make_room(count: int) -> None:
    """Get the caches ready for a site of so many scenarios."""
    _SPARSE.make_room(count)
    _GRIDS.make_room(count)


def unit_risk_within(hazard: Hazard, location: Location, points: Points) -> tuple[Array, Array]:
    """Those of many points at which an accident can kill a person outdoors, and the chance that it does."""

    def compute() -> tuple[Array, Array]:
        low, high = corners(location).min(axis=0) - hazard.reach, corners(location).max(axis=0) + hazard.reach
        x, y = points.columns
        first = np.searchsorted(x, low[0])
        strip = y[first : np.searchsorted(x, high[0], side="right")]
        near = first + np.flatnonzero((strip >= low[1]) & (strip <= high[1]))
        few = len(near) <= _FEW and len(x) < 1_000 and not isinstance(location, Route)
        values = _precise(hazard, location, points.at[near]) if few else sampled(hazard, location, x[near], y[near])
        kept = values > NEGLIGIBLE
        return near[kept].astype(np.int32), values[kept].astype(np.float32 if len(near) > 1_000 else float)

    return _SPARSE.recall((hazard.key, location, points.key), compute)


def _precise(hazard: Hazard, location: Location, at: Floats) -> Floats:
    x, y = at.T
    if len(at) > 200 and isinstance(location, Route):
        return sampled(hazard, location, x, y)
    if isinstance(location, Route):
        step = (0.015 if hazard.steps else 0.06) if hazard.smooth else 0.004
        return along_route(partial(swept, hazard), hazard.reach, location, x, y, step)
    return swept(hazard, x - location[0], y - location[1])


def sampled(hazard: Hazard, location: Location, x: Floats, y: Floats) -> Floats:
    """The unit risk at many points, as accurate as a map."""
    if not len(x) or not (isinstance(location, Route) or (hazard.smooth and len(x) > _FEW)):
        return swept(hazard, x - corners(location)[0, 0], y - corners(location)[0, 1], precise=False)
    if not isinstance(location, Route):
        table = polar_table(hazard, _farthest(location, x, y))
        return table.read(x - location[0], y - location[1]).astype(float)
    if hazard.is_still:
        return along_route(partial(swept, hazard), hazard.reach, location, x, y, 0.08)
    # The integral along the route averages out the table's few doubtful patches.
    table = polar_table(hazard, _farthest(location, x, y), checked=False)
    return along_route(table.read, hazard.reach, location, x, y, 0.025 if hazard.steps else 0.08)


def _farthest(location: Location, x: Floats, y: Floats) -> float:
    east, north = corners(location).T
    return float(
        np.hypot(max(x.max() - east.min(), east.max() - x.min()), max(y.max() - north.min(), north.max() - y.min()))
    )


def unit_grid(hazard: Hazard, location: Location, grid: Grid) -> tuple[tuple[slice, slice], Singles]:
    """The rows and columns of a grid that are within reach, and the unit risk in them."""
    return _GRIDS.recall((hazard.key, location, grid), partial(_window, hazard, location, grid))


def _window(hazard: Hazard, location: Location, grid: Grid) -> tuple[tuple[slice, slice], Singles]:
    columns, rows = (
        slice(
            np.searchsorted(axis, ends.min() - hazard.reach), np.searchsorted(axis, ends.max() + hazard.reach, "right")
        )
        for axis, ends in zip(grid.centres(), corners(location).T, strict=True)
    )
    x, y = grid.centres()[0][columns], grid.centres()[1][rows]
    if len(x) * len(y) > _FEW and hazard.smooth and not isinstance(location, Route):
        table = polar_table(hazard, _farthest(location, x, y))
        return (rows, columns), table.read(x - location[0], y[:, None] - location[1])
    values = sampled(hazard, location, *(axis.ravel() for axis in np.meshgrid(x, y)))
    return (rows, columns), values.reshape(len(y), len(x)).astype(np.float32)
