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

from reliab_core.records import Floats
from reliab_core.site.effects.plume import normal_share
from reliab_core.site.effects.shapes import NEGLIGIBLE
from reliab_core.site.ragged import ragged
from reliab_core.site.sums.hazards import Hazard
from reliab_core.site.sums.memory import Memory
from reliab_core.site.sums.sweep import swept
from reliab_core.site.sums.wind import Rose

Singles = NDArray[np.float32]

_EDGE = math.radians(0.3)  # Columns are even within this angle of a sector's edge, and geometric beyond.
_COLUMN_STEP = 0.155
_BAND = 0.2
_AT_ONCE = 30_000
_ANGLES = 36
_WIDEST = 9.0  # The last angle, in plume widths σy.
_TOLERANCE = 0.007
_HARMLESS = -7.5  # The probit, less 5, of a lethality of 3e-14.
_FLOOR = 1e-9  # Below this lethality the table's error does not matter at any likely frequency.


@dataclass(frozen=True)
class _Columns:
    """The bearings of a table, for a rose with that start and number of sectors."""

    start: float
    sectors: int

    @property
    def stretch(self) -> float:
        return math.log1p(math.pi / self.sectors / _EDGE)

    @property
    def half(self) -> int:
        """The columns in half a sector."""
        return math.ceil(self.stretch / _COLUMN_STEP)

    @property
    def first_edge(self) -> float:
        """The edge of a sector that is nearest to −π."""
        width = 2 * math.pi / self.sectors
        return self.start + width * math.floor((-math.pi - self.start) / width + 0.5)

    def bearings(self) -> Floats:
        """From the middle of a sector to that of another, taking in every bearing from −π to π."""
        steps = np.arange(-self.half, self.half) / self.half
        away = np.sign(steps) * _EDGE * np.expm1(np.abs(steps) * self.stretch)
        edges = self.first_edge + np.arange(self.sectors + 2) * 2 * np.pi / self.sectors
        return (edges[:, None] + away).ravel()[: -2 * self.half + 1]

    def place(self, bearing: Singles) -> Singles:
        """Each bearing as a column with its fraction. It works in place."""
        width = 2 * math.pi / self.sectors
        bearing *= (1 - 1e-6) / width
        bearing -= self.first_edge / width
        edge = np.rint(bearing)
        bearing -= edge
        away = np.abs(bearing)
        away *= width / _EDGE
        away += 1
        np.log(away, out=away)
        away *= self.half / self.stretch * (1 - 1e-4)
        np.copysign(away, bearing, out=away)
        edge *= 2 * self.half
        edge += self.half
        away += edge
        return np.asarray(away)


@dataclass(frozen=True, eq=False)
class _Rings:
    """Band i begins at core·(exp(i·step) − 1) metres, and is cut into `cuts[i]` rings."""

    core: float
    step: float
    cuts: Singles

    def radii(self) -> Floats:
        band, place = ragged(self.cuts)
        radii = self.core * np.expm1(self.step * np.append(band + place / self.cuts[band], len(self.cuts)))
        radii[0], radii[-1] = radii[1] / 10, radii[-1] * (1 - 1e-9)
        return np.asarray(radii)

    def place(self, radius: Singles) -> Singles:
        """Each radius as a ring with its fraction. It works in place."""
        radius *= 1 / self.core
        radius += 1
        np.log(radius, out=radius)
        radius *= 1 / self.step
        np.minimum(radius, len(self.cuts) - 0.001, out=radius)
        band = radius.astype(np.intp)
        radius *= self.cuts.take(band)
        radius += (np.cumsum(self.cuts) - self.cuts * np.arange(1, len(self.cuts) + 1, dtype=np.float32)).take(band)
        return radius


@dataclass(frozen=True, eq=False)
class PolarTable:
    """The swept lethality by ring and column; for a plume, its logarithm. `doubtful` marks patches by a corner."""

    hazard: Hazard
    rings: _Rings
    columns: _Columns
    values: Singles
    doubtful: NDArray[np.bool_]

    def read(self, east: Floats, north: Floats) -> Singles:
        """The swept lethality at offsets from the source: two lists, or a grid's row of x and column of y."""
        east, north = np.broadcast_arrays(east, north)
        rows = max(_AT_ONCE * len(east) // east.size, 1)
        values, doubtful = np.empty(east.shape, dtype=np.float32), np.empty(east.shape, dtype=bool)
        for block in (slice(start, start + rows) for start in range(0, len(east), rows)):
            values[block], doubtful[block] = self.interpolate(east[block], north[block])
        if len(at := np.flatnonzero(doubtful)):
            values.ravel()[at] = swept(self.hazard, east.flat[at], north.flat[at])
        return values

    def interpolate(self, east: Floats, north: Floats) -> tuple[Singles, NDArray[np.bool_]]:
        """The table's own values, and which of them are doubtful."""
        x, y = east.astype(np.float32, order="C"), north.astype(np.float32, order="C")
        ring = x * x
        ring += y * y
        np.sqrt(ring, out=ring)
        outside = ring > self.hazard.reach
        ring = self.rings.place(ring)
        column = self.columns.place(np.arctan2(x, y))
        whole_ring, whole_column, width = np.floor(ring), np.floor(column), self.values.shape[1]
        ring -= whole_ring
        column -= whole_column
        patch = (whole_ring * width + whole_column).astype(np.intp)
        flat = self.values.ravel()
        inner, outer = (_between(flat[at:].take(patch), flat[at + 1 :].take(patch), column) for at in (0, width))
        result = _between(inner, outer, ring)
        if self.hazard.is_plume:
            np.exp(result, out=result)
        result[outside] = 0
        return result, self.doubtful.take(patch)


def _between(low: Singles, high: Singles, share: Singles) -> Singles:
    high -= low
    high *= share
    high += low
    return high


_WEIGHTS: Memory[tuple[Singles, Singles]] = Memory(128, lambda pair: pair[0].nbytes + pair[1].nbytes)
_TABLES: Memory[PolarTable] = Memory(160, lambda table: table.values.nbytes + table.doubtful.nbytes)


def polar_table(hazard: Hazard, farthest: float) -> PolarTable:
    """The table of a hazard that turns with the wind, good out to `farthest` metres."""
    radius = min(hazard.reach, 2 ** math.ceil(math.log2(max(farthest, 1))))
    return _TABLES.recall((hazard.key, radius), lambda: _build(hazard, radius))


def _build(hazard: Hazard, radius: float) -> PolarTable:
    rose = hazard.parts[0][1].always
    rings, columns = _rings(hazard, radius), _Columns(rose.start, len(rose.shares))
    if not hazard.is_plume:
        east, north = (np.outer(rings.radii(), turn(columns.bearings())) for turn in (np.sin, np.cos))
        values = swept(hazard, east.ravel(), north.ravel()).reshape(east.shape).astype(np.float32)
        return PolarTable(hazard, rings, columns, values, np.zeros(values.shape, dtype=bool))
    values, unsure = _plume_values(hazard, columns, rings.radii())
    matters = values > _FLOOR
    np.log(np.maximum(values, NEGLIGIBLE * 1e-8, out=values), out=values)
    unsure |= (_bend(values, rings, columns) > 8 * _TOLERANCE) & matters
    unsure[0] = True
    unsure[:-1] |= unsure[1:]
    unsure[:, :-1] |= unsure[:, 1:]
    return PolarTable(hazard, rings, columns, values, unsure)


def _rings(hazard: Hazard, radius: float) -> _Rings:
    """A plume's rings crowd where its lethality bends most with distance, as where it first reaches the ground."""
    core = min(hazard.scale / 40, radius)
    span = math.log1p(radius / core)
    bands = math.ceil(span / _BAND)
    cuts = np.full(bands, _BAND / 0.02)
    if hazard.is_plume:
        fine = 8
        radii = core * np.expm1((np.arange(bands * fine + 2) - 0.5).clip(0.1) * span / (bands * fine))
        axis = sum(wind.always.total * plume.downwind(radii, 0.0) for plume, wind in hazard.plumes)
        bend = np.abs(np.diff(np.log(axis + _FLOOR / 10), 2)).reshape(bands, fine).max(axis=1) * fine**2
        cuts = np.sqrt((bend + 0.04) / (3.5 * _TOLERANCE))
    return _Rings(core, span / bands, np.ceil(cuts.clip(2, 40)).astype(np.float32))


def _bend(values: Singles, rings: _Rings, columns: _Columns) -> Singles:
    """The second differences at each node. Linear interpolation beside it is out by an eighth of that."""
    bend = np.zeros_like(values)
    np.abs(np.diff(values, 2), out=bend[:, 1:-1])
    bend[:, :: 2 * columns.half] = 0  # In the middle of a sector it is the columns' own spacing that bends.
    per_band = np.repeat(rings.cuts, rings.cuts.astype(np.intp))[:, None]
    slopes = np.diff(values, axis=0) * per_band
    bend[1:-1] += np.abs(np.diff(slopes, axis=0)) * (2 / (per_band[1:] + per_band[:-1]))
    return bend


def _plume_values(hazard: Hazard, columns: _Columns, radii: Floats) -> tuple[Singles, NDArray[np.bool_]]:
    """The swept lethality at each node, and where half as many angles off the axis would give another."""
    blocks, roses = [], []
    for plume, wind in hazard.plumes:
        angles = _off_axis(plume.plume.spread.y_scale, np.arange(_ANGLES + 1))
        near = radii[: np.searchsorted(radii, plume.reach) + 1, None]
        probits = plume.probit(near * np.cos(angles), near * np.sin(angles))
        block, harmful = np.zeros((len(radii), len(angles)), dtype=np.float32), probits > _HARMLESS
        block[: len(near)][harmful] = normal_share(probits[harmful])
        blocks.append(block)
        roses.append((wind.always, plume.plume.spread.y_scale))
    fine, coarse = _weights(tuple(roses), columns)
    values = np.hstack(blocks) @ fine
    # That error changes slowly with distance, so every third ring is tried, and speaks for its neighbours.
    rough = np.hstack([block[::3, ::2] for block in blocks]) @ coarse
    tried = np.abs(rough - values[::3]) > 3 * _TOLERANCE * np.maximum(values[::3], _FLOOR)
    tried[:-1] |= tried[1:]
    unsure = np.repeat(tried, 3, axis=0)[: len(radii)]
    unsure[np.max([block[:, -1] for block in blocks], axis=0) > _FLOOR] = True
    return values, unsure


def _off_axis(y_scale: float, node: NDArray[Any]) -> Floats:
    """Angles that crowd towards the axis, where a distant plume is thin."""
    t = node / _ANGLES
    return np.asarray(np.arctan(y_scale * _WIDEST * (0.5 * t + 0.5 * t**3)))


def _weights(roses: tuple[tuple[Rose, float], ...], columns: _Columns) -> tuple[Singles, Singles]:
    def stacked() -> tuple[Singles, Singles]:
        fine, coarse = zip(*(_rose_weights(rose, y_scale, columns) for rose, y_scale in roses), strict=True)
        return np.vstack(fine), np.vstack(coarse)

    return _WEIGHTS.recall(roses, stacked)


def _rose_weights(rose: Rose, y_scale: float, columns: _Columns) -> tuple[Singles, Singles]:
    """What each angle's lethality adds at each column, by cubic interpolation through all angles and every other."""
    cuts = np.linspace(0, _ANGLES, 4 * _ANGLES + 1)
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
