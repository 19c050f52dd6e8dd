"""A hazard's swept lethality as a polar table, from which a map's cells are read in a few nanoseconds each.

Rings are geometric in radius. Columns crowd towards the edges of the wind's sectors, where a narrow plume leaves a
step. A smooth footprint's table is one matrix product: its lethality within each sector, times the
rose. The table estimates its own error, and points at which that is too large are swept one by one.
"""

import math
from dataclasses import dataclass

import numpy as np

from reliab_core.cache import Cache
from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import DISTANCES
from reliab_core.site.integration.hazards import Hazard
from reliab_core.site.integration.polar_axes import Columns, Rings, Singles
from reliab_core.site.integration.sweep import Tails, swept
from reliab_core.site.kinds.base import Edged

_BAND = 0.2
_AT_ONCE = 30_000
_TOLERANCE = 0.005
_LEAST = 1e-20
_FLOOR = 1e-7  # Below this lethality the table's error does not matter at any likely frequency.


@dataclass(frozen=True, eq=False)
class PolarTable:
    """The swept lethality by ring and column; for a smooth hazard, its logarithm, with NaN where it is in doubt."""

    hazard: Hazard
    rings: Rings
    columns: Columns
    values: Singles

    def read(self, east: Floats, north: Floats) -> Singles:
        """The swept lethality at offsets from the source: two lists, or a grid's row of x and column of y."""
        values = np.empty(np.broadcast(east, north).shape, dtype=np.float32)
        x, y, rows = (
            east.astype(np.float32),
            north.astype(np.float32),
            max(_AT_ONCE * len(values) // max(values.size, 1), 1),
        )
        for block in (slice(start, start + rows) for start in range(0, len(values), rows)):
            values[block] = self._interpolated(x if values.ndim > 1 else x[block], y[block])
        if len(at := np.flatnonzero(np.isnan(values))):
            east, north = np.broadcast_arrays(east, north)
            is_simple = len(self.hazard.parts) < 3 and self.columns.sectors > 1
            values.ravel()[at] = swept(self.hazard, east.flat[at], north.flat[at], precise=is_simple)
        return values

    def _interpolated(self, x: Singles, y: Singles) -> Singles:
        ring = x * x + y * y
        outside = ring > self.hazard.reach**2
        ring, column = self.rings.place(np.sqrt(ring, out=ring)), self.columns.place(np.arctan2(x, y))
        patch, whole_column, width = np.floor(ring), np.floor(column), self.values.shape[1]
        ring -= patch
        column -= whole_column
        patch *= width
        patch += whole_column
        corner, flat = patch.astype(np.intp), self.values.ravel()
        a, b, c, d = (flat[offset:].take(corner, mode="wrap") for offset in (0, 1, width, width + 1))
        result = _between(_between(a, b, column), _between(c, d, column), ring)
        if self.hazard.smooth:
            np.exp(result, out=result)
        result[outside] = 0
        return result


def _between(low: Singles, high: Singles, share: Singles) -> Singles:
    high -= low
    high *= share
    high += low
    return high


_TABLES: Cache[PolarTable] = Cache(160, lambda table: table.values.nbytes)


def polar_table(hazard: Hazard, farthest: float, *, checked: bool = True) -> PolarTable:
    """The table of a hazard that turns with the wind, good out to `farthest` metres."""
    radius = min(hazard.reach, 4 ** math.ceil(math.log(max(farthest, 1), 4)) if hazard.smooth else math.inf)
    return _TABLES.recall((hazard.key, radius, checked), lambda: _build(hazard, radius, checked))


def _build(hazard: Hazard, radius: float, checked: bool) -> PolarTable:
    rose = hazard.parts[0][1].always
    rings, columns = _rings(hazard, radius, checked), Columns(rose.start, len(rose.shares))
    if not hazard.smooth:
        return PolarTable(hazard, rings, columns, _edged_values(hazard, columns.bearings(), rings.radii()))
    values = _smooth_values(hazard, rings.radii(), columns)
    logs = np.log(np.maximum(values, _LEAST, out=values), out=values)
    if checked:
        _mark_doubts(logs, hazard, rings)
    return PolarTable(hazard, rings, columns, logs)


def _rings(hazard: Hazard, radius: float, checked: bool) -> Rings:
    """A smooth hazard's rings crowd where its lethality bends most with distance, as where it first comes down."""
    core = min(hazard.scale / (8 if hazard.smooth else 40), radius)
    span = math.log1p(radius / core)
    bands = math.ceil(span / _BAND)
    cuts = np.full(bands, _BAND / 0.01)
    if hazard.smooth:
        mean = np.array([wind.always.total for _, wind in hazard.smooth]) @ hazard.on_axis
        step = math.log(DISTANCES[1] / DISTANCES[0])
        bends = np.abs(np.diff(np.log(mean + _FLOOR / 10), 2)) * (_BAND / step * (1 + core / DISTANCES[1:-1])) ** 2
        band, bend = (
            np.minimum(np.log1p(DISTANCES[1:-1] / core) * (bands / span), bands).astype(np.intp),
            np.zeros(bands + 1),
        )
        np.maximum.at(bend, band, bends * (DISTANCES[1:-1] > core / 10))
        cuts = np.sqrt((bend[:-1] + 0.08) / (4.5 * _TOLERANCE))
    for jump in () if checked else hazard.steps:
        cuts[min(int(math.log1p(jump / core) * bands / span), bands - 1)] = np.inf
    return Rings(core, span / bands, np.ceil(cuts.clip(2, 24)).astype(np.float32))


def _edged_values(hazard: Hazard, bearings: Floats, radii: Floats) -> Singles:
    values = np.zeros((len(radii), len(bearings)), dtype=np.float32)
    for footprint, wind in hazard.parts:
        assert isinstance(footprint, Edged)
        arcs = footprint.arcs(radii)
        chances = wind.always.off_axis(bearings, arcs.low[:, None], arcs.high[:, None])
        for ring, lethality, chance in zip(arcs.circle, arcs.lethality, chances, strict=True):
            values[ring] += lethality * chance
    return values


def _smooth_values(hazard: Hazard, radii: Floats, columns: Columns) -> Singles:
    """The columns lie alike in every sector, so the lethality within each sector on one side serves them all."""
    shares, width = np.array([wind.always.shares for _, wind in hazard.smooth]), 2 * math.pi / columns.sectors
    tails, offsets = Tails.of([shape for shape, _ in hazard.smooth], radii), columns.offsets().astype(np.float32)
    steps = math.ceil(tails.outer.max() / width) + 1
    within = np.zeros((steps, len(tails.values), len(offsets)), dtype=np.float32)
    within[0] = tails.values[:, :1]
    for step in range(steps - 1):
        rows = np.flatnonzero(tails.outer[:, 0] > step * width)
        within[step + 1, rows] = tails.beyond(offsets + np.float32(step * width), rows)
        within[step] -= within[step + 1]
    sectors, stacked = np.arange(columns.sectors)[:, None], within.reshape(steps * len(shares), -1)
    left, right = (
        (shares.T[(sectors + side * np.arange(steps)) % columns.sectors].reshape(columns.sectors, -1) / width).astype(
            np.float32
        )
        @ stacked
        for side in (-1, 1)
    )
    shape = (columns.sectors, len(radii), len(offsets))
    values = (
        (left.reshape(shape)[..., :-1] + right.reshape(shape)[..., :0:-1]).transpose(1, 0, 2).reshape(len(radii), -1)
    )
    values += (shares.sum(axis=1) @ tails.floor.reshape(len(shares), -1)).astype(np.float32)[:, None]
    return np.asarray(values.take(columns.order(), axis=1))


def _mark_doubts(logs: Singles, hazard: Hazard, rings: Rings) -> None:
    """Put NaN where a straight line between nodes is too far out, which is by an eighth of the second difference."""
    matters, per_band = logs > math.log(_FLOOR), np.repeat(rings.cuts, rings.cuts.astype(np.intp))[:, None]
    doubtful = np.zeros(logs.shape, dtype=bool)
    doubtful[:, 1:-1] = np.abs(np.diff(logs, 2)) > 6 * _TOLERANCE
    doubtful[1:-1] |= np.abs(np.diff(np.diff(logs, axis=0) * per_band, axis=0)) > 3 * _TOLERANCE * (
        per_band[1:] + per_band[:-1]
    )
    doubtful &= matters
    doubtful[0] = doubtful[np.searchsorted(rings.radii()[:-1], hazard.steps)] = True
    logs[doubtful] = np.nan
