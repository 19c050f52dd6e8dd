"""The rings and columns of a polar table. A map places millions of cells on them, so that is done in place."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.site.ragged import Indices, ragged

Singles = NDArray[np.float32]

_EDGE = math.radians(0.3)  # Columns are even within this angle of a sector's edge, and geometric beyond.
_COLUMN_STEP = 0.13


@dataclass(frozen=True)
class Columns:
    """The bearings of a table, for a rose with that start and number of sectors."""

    start: float
    sectors: int

    @property
    def stretch(self) -> float:
        """Half a sector on the columns' logarithmic scale."""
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

    def offsets(self) -> Floats:
        """The columns of one sector from its first edge to its last, as angles from the first."""
        away = _EDGE * np.expm1(np.arange(self.half + 1) / self.half * self.stretch)
        return np.append(away, 2 * np.pi / self.sectors - away[-2::-1])

    def order(self) -> Indices:
        """For each of `bearings`, its place among the columns of every sector in turn from `start`."""
        first = round((self.first_edge - self.start) * self.sectors / (2 * math.pi)) * 2 * self.half - self.half
        return (first + np.arange((self.sectors + 1) * 2 * self.half + 1)) % (self.sectors * 2 * self.half)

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
class Rings:
    """Band i begins at core·(exp(i·step) − 1) metres, and is cut into `cuts[i]` rings."""

    core: float
    step: float
    cuts: Singles

    @cached_property
    def _shifts(self) -> Singles:
        return (np.cumsum(self.cuts) - self.cuts * np.arange(1, len(self.cuts) + 1)).astype(np.float32)

    def radii(self) -> Floats:
        """Each ring's radius. The first stands for the source itself."""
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
        radius *= self.cuts.take(band, mode="wrap")
        radius += self._shifts.take(band, mode="wrap")
        return radius
