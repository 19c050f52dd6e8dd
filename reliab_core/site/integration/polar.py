"""A hazard's swept lethality as a polar table, from which a map's cells are read in a few nanoseconds each.

Rings are geometric in radius. Columns crowd towards the edges of the wind's sectors, where a narrow plume leaves a
step. A plume's table is one matrix product: its lethality at some angles off the axis, times weights that hold the
rose. The table estimates its own error, and points at which that is too large are swept one by one.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_core.cache import Cache
from reliab_core.records import Floats
from reliab_core.site.consequence.plume import normal_share
from reliab_core.site.consequence.shapes import NEGLIGIBLE, Outline, Wedge
from reliab_core.site.integration.hazards import Hazard
from reliab_core.site.integration.polar_axes import Columns, Rings, Singles
from reliab_core.site.integration.sweep import swept
from reliab_core.site.integration.wind import Rose

_BAND = 0.2
_AT_ONCE = 30_000
_ANGLES = 44
_WIDEST = 8.5  # The last angle, in plume widths σy.
_TOLERANCE = 0.005
_HARMLESS = -7.5  # The probit, less 5, of a lethality of 3e-14.
_FLOOR = 1e-9  # Below this lethality the table's error does not matter at any likely frequency.


@dataclass(frozen=True, eq=False)
class PolarTable:
    """The swept lethality by ring and column; for a plume, its logarithm, with NaN where it is in doubt."""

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
            values.ravel()[at] = swept(self.hazard, east.flat[at], north.flat[at])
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
        if self.hazard.is_plume:
            np.exp(result, out=result)
        result[outside] = 0
        return result


def _between(low: Singles, high: Singles, share: Singles) -> Singles:
    high -= low
    high *= share
    high += low
    return high


_WEIGHTS: Cache[tuple[Singles, Singles]] = Cache(256, lambda pair: pair[0].nbytes + pair[1].nbytes)
_TABLES: Cache[PolarTable] = Cache(160, lambda table: table.values.nbytes)


def polar_table(hazard: Hazard, farthest: float, *, checked: bool = True) -> PolarTable:
    """The table of a hazard that turns with the wind, good out to `farthest` metres."""
    radius = min(hazard.reach, 2 ** math.ceil(math.log2(max(farthest, 1))) if hazard.is_plume else math.inf)
    return _TABLES.recall((hazard.key, radius, checked), lambda: _build(hazard, radius, checked))


def _build(hazard: Hazard, radius: float, checked: bool) -> PolarTable:
    rose = hazard.parts[0][1].always
    rings, columns = _rings(hazard, radius), Columns(rose.start, len(rose.shares))
    if not hazard.is_plume:
        return PolarTable(hazard, rings, columns, _edged_values(hazard, columns.bearings(), rings.radii()))
    return PolarTable(hazard, rings, columns, _plume_values(hazard, rings, columns, checked))


def _rings(hazard: Hazard, radius: float) -> Rings:
    """A plume's rings crowd where its lethality bends most with distance, as where it first reaches the ground."""
    core = min(hazard.scale / 40, radius)
    span = math.log1p(radius / core)
    bands = math.ceil(span / _BAND)
    cuts = np.full(bands, _BAND / 0.01)
    if hazard.is_plume:
        fine = 8
        radii = core * np.expm1((np.arange(bands * fine + 2) - 0.5).clip(0.1) * span / (bands * fine))
        axis = sum(wind.always.total * plume.downwind(radii, 0.0) for plume, wind in hazard.plumes)
        bend = np.abs(np.diff(np.log(axis + _FLOOR / 10), 2)).reshape(bands, fine).max(axis=1) * fine**2
        cuts = np.sqrt((bend + 0.04) / (4.5 * _TOLERANCE))
    return Rings(core, span / bands, np.ceil(cuts.clip(2, 40)).astype(np.float32))


def _edged_values(hazard: Hazard, bearings: Floats, radii: Floats) -> Singles:
    values = np.zeros((len(radii), len(bearings)), dtype=np.float32)
    for footprint, wind in hazard.parts:
        assert isinstance(footprint, Wedge | Outline)
        arcs = footprint.arcs(radii)
        chances = wind.always.off_axis(bearings, arcs.low[:, None], arcs.high[:, None])
        for ring, lethality, chance in zip(arcs.circle, arcs.lethality, chances, strict=True):
            values[ring] += lethality * chance
    return values


def _plume_values(hazard: Hazard, rings: Rings, columns: Columns, checked: bool) -> Singles:
    """The logarithm of the swept lethality at each node; if `checked`, NaN where it cannot be trusted."""
    roses = tuple((wind.always, plume.plume.spread.y_scale) for plume, wind in hazard.plumes)
    fine, coarse = _weights(roses, columns)
    lethality = _lethality(hazard, rings.radii())
    values = lethality.reshape(len(lethality), -1) @ fine
    logs = np.maximum(values, NEGLIGIBLE * 1e-8)
    np.log(logs, out=logs)
    if checked:
        # Errors around the circle change slowly with distance, so every third ring speaks for its neighbours.
        sample = values[::3]
        rough = lethality[::3, :, ::2].reshape(len(sample), -1) @ coarse
        unsure = np.abs(rough - sample) > 2.5 * _TOLERANCE * np.maximum(sample, _FLOOR)
        bent = np.abs(np.diff(logs[::3], 2)) > 8 * _TOLERANCE
        matters = values > _FLOOR
        unsure[:, 1:-1] |= bent & matters[np.maximum(np.arange(len(sample)) * 3 - 3, 0), 1:-1]
        unsure[:-1] |= unsure[1:]
        doubtful = np.repeat(unsure, 3, axis=0)[: len(values)]
        doubtful[1:-1] |= _bent_outwards(logs, rings) & matters[1:-1]
        # Close to the source a plume can be wider than the last angle, or end abruptly between two.
        unresolved = (lethality[:, :, -1] > _FLOOR) | (np.diff(lethality).min(axis=2) < -0.97)
        logs[doubtful] = logs[0] = logs[unresolved.any(axis=1)] = np.nan
    return np.asarray(logs)


def _bent_outwards(logs: Singles, rings: Rings) -> NDArray[np.bool_]:
    """Where a straight line between rings is too far out: by an eighth of the second difference."""
    per_band = np.repeat(rings.cuts, rings.cuts.astype(np.intp))[:, None]
    slopes = np.diff(logs[:, ::4], axis=0) * per_band
    bent = np.abs(np.diff(slopes, axis=0)) > 4 * _TOLERANCE * (per_band[1:] + per_band[:-1])
    bent[:, :-1] |= bent[:, 1:]
    return np.repeat(bent, 4, axis=1)[:, : logs.shape[1]]


def _lethality(hazard: Hazard, radii: Floats) -> Singles:
    """The lethality by ring, weather condition and angle off the axis."""
    lethality = np.zeros((len(radii), len(hazard.parts), _ANGLES + 1), dtype=np.float32)
    for index, (plume, _) in enumerate(hazard.plumes):
        angles = _off_axis(plume.plume.spread.y_scale, np.arange(_ANGLES + 1))
        near = radii[: np.searchsorted(radii, plume.reach) + 1, None]
        probits = plume.probit(near * np.cos(angles), near * np.sin(angles))
        harmful = probits > _HARMLESS
        lethality[: len(near), index][harmful] = normal_share(probits[harmful])
    return lethality


def _off_axis(y_scale: float, node: NDArray[Any]) -> Floats:
    """Angles that crowd towards the axis, where a distant plume is thin."""
    t = node / _ANGLES
    return np.asarray(np.arctan(y_scale * _WIDEST * (t + t**3) / 2))


def _weights(roses: tuple[tuple[Rose, float], ...], columns: Columns) -> tuple[Singles, Singles]:
    def stacked() -> tuple[Singles, Singles]:
        fine, coarse = zip(*(_rose_weights(rose, y_scale, columns) for rose, y_scale in roses), strict=True)
        return np.vstack(fine), np.vstack(coarse)

    return _WEIGHTS.recall(roses, stacked)


def _rose_weights(rose: Rose, y_scale: float, columns: Columns) -> tuple[Singles, Singles]:
    """What each angle's lethality adds at each column, by cubic interpolation through all angles and every other."""
    cuts = np.linspace(0, _ANGLES, 6 * _ANGLES + 1)
    angles, bearings = _off_axis(y_scale, cuts)[:, None], columns.bearings()
    chance = np.diff(rose.up_to(bearings + angles), axis=0) - np.diff(rose.up_to(bearings - angles), axis=0)
    middles = (cuts[1:] + cuts[:-1]) / 2
    fine, coarse = ((_basis(middles / every, _ANGLES // every) @ chance).astype(np.float32) for every in (1, 2))
    return fine, coarse


def _basis(at: Floats, last: int) -> Floats:
    """Each node's part in the four-point Lagrange interpolation of an even function."""
    nodes = np.arange(-1, last + 1)[:, None]
    d = np.abs(at - nodes)
    basis = np.where(d < 1, (d + 1) / 2, (3 - d) / 6) * (d - 1) * (d - 2) * (d < 2)
    basis[2] += basis[0]
    return np.asarray(basis[1:])
