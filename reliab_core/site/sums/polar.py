"""A hazard's swept lethality as a polar table, from which a map's cells are read in a few nanoseconds each.

Rings are geometric in radius. Columns crowd towards the edges of the wind's sectors, where a narrow plume leaves a
step. A plume's table is one matrix product: its lethality at some angles off the axis, times weights that hold the
rose. The table estimates its own error, and points at which that is too large are swept one by one.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.site.effects.plume import ToxicPlume
from reliab_core.site.effects.shapes import NEGLIGIBLE
from reliab_core.site.sums.hazards import Hazard
from reliab_core.site.sums.memory import Memory
from reliab_core.site.sums.sweep import swept
from reliab_core.site.sums.wind import Rose

Singles = NDArray[np.float32]

_EDGE = math.radians(0.5)  # Columns are even within this angle of a sector's edge, and geometric beyond.
_COLUMN_STEP = 0.14
_ANGLES = 48
_WIDEST = 9.0  # The last angle, in plume widths σy.
_TOLERANCE = 0.005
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

    def bearings(self) -> Floats:
        """One whole turn, from the middle of a sector to the same place again."""
        steps = np.arange(-self.half, self.half) / self.half
        away = np.sign(steps) * _EDGE * np.expm1(np.abs(steps) * self.stretch)
        turn = self.start + (np.arange(self.sectors)[:, None] * 2 * np.pi / self.sectors + away).ravel()
        return np.append(turn, turn[0] + 2 * np.pi)

    def place(self, bearing: Singles) -> Singles:
        """Each bearing as a column with its fraction. It works in place."""
        width = 2 * math.pi / self.sectors
        bearing *= 1 / width
        bearing -= self.start / width
        edge = np.rint(bearing)
        bearing -= edge
        away = np.abs(bearing)
        away *= width / _EDGE
        away += 1
        np.log(away, out=away)
        away *= self.half / self.stretch * (1 - 1e-4)
        np.copysign(away, bearing, out=away)
        edge -= self.sectors * np.floor((edge + 0.5) * (1 / self.sectors))
        edge *= 2 * self.half
        edge += self.half
        away += edge
        return np.asarray(away)


@dataclass(frozen=True, eq=False)
class PolarTable:
    """Ring i lies at core·(exp(i·step) − 1) metres. A plume's `values` are logarithms. `doubtful` has one per patch."""

    hazard: Hazard
    columns: _Columns
    core: float
    step: float
    values: Singles
    doubtful: NDArray[np.bool_]

    def read(self, east: NDArray[Any], north: NDArray[Any], *, checked: bool = True) -> Singles:
        """The swept lethality at offsets from the source, which broadcast against each other."""
        x, y = east.astype(np.float32), north.astype(np.float32)
        rings, width = self.values.shape
        ring = x * x + y * y
        np.sqrt(ring, out=ring)
        outside = ring > self.hazard.reach
        ring *= 1 / self.core
        ring += 1
        np.log(ring, out=ring)
        ring *= 1 / self.step
        np.minimum(ring, rings - 1.001, out=ring)
        column = self.columns.place(np.arctan2(*map(np.ascontiguousarray, np.broadcast_arrays(x, y))))
        whole_ring, whole_column = np.floor(ring), np.floor(column)
        ring -= whole_ring
        column -= whole_column
        patch = (whole_ring * width + whole_column).astype(np.intp)
        flat = self.values.ravel()
        inner, outer = (_between(flat[at:].take(patch), flat[at + 1 :].take(patch), column) for at in (0, width))
        result = _between(inner, outer, ring)
        if self.hazard.is_plume:
            np.exp(result, out=result)
        result[outside] = 0
        if checked and (doubtful := self.doubtful.take(patch)).any():
            east, north = np.broadcast_arrays(east, north)
            result[doubtful] = swept(self.hazard, east[doubtful], north[doubtful])
        return result


def _between(low: Singles, high: Singles, share: Singles) -> Singles:
    high -= low
    high *= share
    high += low
    return high


_TABLES: Memory[PolarTable] = Memory(160, lambda table: table.values.nbytes + table.doubtful.nbytes)


def polar_table(hazard: Hazard, farthest: float) -> PolarTable:
    """The table of a hazard that turns with the wind, good out to `farthest` metres."""
    radius = min(hazard.reach, 2 ** math.ceil(math.log2(max(farthest, 1))))
    return _TABLES.recall((hazard.key, radius), lambda: _build(hazard, radius))


def _build(hazard: Hazard, radius: float) -> PolarTable:
    first, wind = hazard.parts[0]
    columns = _Columns(wind.always.start, len(wind.always.shares))
    core = min(hazard.scale / 8, radius)
    span = math.log1p(radius / core)
    rings = min(max(math.ceil(span / (0.066 / first.slope if isinstance(first, ToxicPlume) else 0.02)), 16), 800)
    radii = core * np.expm1(np.linspace(0, span, rings + 1))
    radii[0], radii[-1] = radii[1] / 10, radius * (1 - 1e-9)
    if not hazard.is_plume:
        east, north = (np.outer(radii, turn(columns.bearings())) for turn in (np.sin, np.cos))
        values = swept(hazard, east.ravel(), north.ravel()).reshape(east.shape).astype(np.float32)
        return PolarTable(hazard, columns, core, span / rings, values, np.zeros(values.shape, dtype=bool))
    values, unsure = _plume_values(hazard, columns, radii)
    matters = values > _FLOOR
    values = np.log(np.maximum(values, NEGLIGIBLE * 1e-8))
    unsure |= (_bend(values, columns) > 8 * _TOLERANCE) & matters
    unsure[0] = True
    unsure[:-1] |= unsure[1:]
    unsure[:, :-1] |= unsure[:, 1:]
    return PolarTable(hazard, columns, core, span / rings, values, unsure)


def _bend(values: Singles, columns: _Columns) -> Singles:
    """The second differences at each node. Linear interpolation beside it is out by an eighth of that."""
    bend = np.zeros_like(values)
    np.abs(values[:, 2:] + values[:, :-2] - 2 * values[:, 1:-1], out=bend[:, 1:-1])
    bend[:, :: 2 * columns.half] = 0  # In the middle of a sector it is the columns' own spacing that bends.
    bend[1:-1] += np.abs(values[2:] + values[:-2] - 2 * values[1:-1])
    return bend


def _plume_values(hazard: Hazard, columns: _Columns, radii: Floats) -> tuple[Singles, NDArray[np.bool_]]:
    """The swept lethality at each node, and where half as many angles off the axis would give another."""
    blocks, weights = [], []
    for plume, wind in hazard.parts:
        assert isinstance(plume, ToxicPlume)
        angles = _off_axis(plume.plume.spread.y_scale, np.arange(_ANGLES + 1))
        near = radii[: np.searchsorted(radii, plume.reach) + 1, None]
        block = np.zeros((len(radii), len(angles)), dtype=np.float32)
        block[: len(near)] = plume.downwind(near * np.cos(angles), near * np.sin(angles))
        block[block < NEGLIGIBLE * 1e-6] = 0  # Denormal numbers would slow the product tenfold.
        blocks.append(block)
        weights.append(_weights(wind.always, plume.plume.spread.y_scale, columns))
    values = np.hstack(blocks) @ np.vstack([fine for fine, _ in weights])
    rough = np.hstack([block[:, ::2] for block in blocks]) @ np.vstack([coarse for _, coarse in weights])
    unsure = np.abs(rough - values) > 4 * _TOLERANCE * np.maximum(values, _FLOOR)
    unsure[np.max([block[:, -1] for block in blocks], axis=0) > _FLOOR] = True
    return values, unsure


def _off_axis(y_scale: float, node: NDArray[Any]) -> Floats:
    """Angles that crowd towards the axis, where a distant plume is thin."""
    t = node / _ANGLES
    return np.asarray(np.arctan(y_scale * _WIDEST * (0.5 * t + 0.5 * t**3)))


@lru_cache(maxsize=96)
def _weights(rose: Rose, y_scale: float, columns: _Columns) -> tuple[Singles, Singles]:
    """What each angle's lethality adds at each column, by cubic interpolation through all angles and every other."""
    cuts = np.linspace(0, _ANGLES, 5 * _ANGLES + 1)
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
