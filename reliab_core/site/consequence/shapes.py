"""Footprints on the ground. `at` takes metres downwind and across the wind, and gives the lethality outdoors.

Every footprint is symmetric about the wind's axis and harmless beyond its `reach`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.site.constants import MAX_REACH
from reliab_core.site.ragged import Indices, ragged

NEGLIGIBLE = 1e-12
DISTANCES = np.geomspace(1e-2, MAX_REACH, 400)

Array = NDArray[Any]
Profile = Callable[[Floats], Floats]


def reach_of(lethality: Floats) -> float:
    """The first of `DISTANCES` beyond which a lethality, given at each of them, is negligible."""
    harmful = np.flatnonzero(lethality > NEGLIGIBLE)
    return float(DISTANCES[min(harmful[-1] + 1, len(DISTANCES) - 1)] if len(harmful) else DISTANCES[0])


class Arcs(NamedTuple):
    """Where circles about the source are lethal: on each `circle`, `low` to `high` radians off the axis."""

    circle: Indices
    low: Floats
    high: Floats
    lethality: Floats


@dataclass(frozen=True, eq=False)
class Radial:
    """A footprint that the wind does not turn: lethality against distance. A blast reaches farther indoors."""

    outdoors: Profile
    indoors: Profile
    reach: float
    indoor_reach: float = 0.0

    def at(self, x: Floats, y: Floats) -> Floats:
        """The lethality outdoors."""
        return self.outdoors(np.sqrt(x * x + y * y))


class Smooth(ABC):
    """A footprint that turns with the wind and has no hard edge. Its methods keep the precision of their arguments.

    `indoors` is its footprint for people indoors, where it has one of its own. At the radii in `steps` it jumps.
    """

    indoors: "Smooth | None" = None
    steps: tuple[float, ...] = ()

    @abstractmethod
    def lethality(self, x: Array, y: Array) -> Array:
        """The lethality outdoors, at any distance."""

    @abstractmethod
    def spans(self, radii: Floats) -> tuple[Floats, Floats]:
        """On each circle, the angle off the axis at which it begins to fall quickly, and that at which it ends."""

    def floor(self, radii: Floats) -> Floats:
        """The lethality all round each circle."""
        return np.zeros(len(radii))

    def on(self, radii: Array, angles: Array) -> Array:
        """The lethality at distances from the source and angles off the axis."""
        return self.lethality(radii * np.cos(angles), radii * np.sin(angles))

    @cached_property
    def on_axis(self) -> Floats:
        """The lethality straight downwind at each of `DISTANCES`."""
        return self.lethality(DISTANCES, np.zeros(1))

    @cached_property
    def reach(self) -> float:
        """The distance beyond which it is harmless."""
        return reach_of(self.on_axis)

    def at(self, x: Floats, y: Floats) -> Floats:
        """The lethality outdoors."""
        return np.where(x * x + y * y <= self.reach**2, self.lethality(x, y), 0.0)


@dataclass(frozen=True, eq=False)
class Aimed:
    """A footprint that points one way in any wind: at a `bearing` in radians clockwise from north."""

    shape: Smooth
    bearing: float

    @property
    def reach(self) -> float:
        """The distance beyond which it is harmless."""
        return self.shape.reach

    def at(self, x: Floats, y: Floats) -> Floats:
        """The lethality outdoors, along its own axis and across it."""
        return self.shape.at(x, y)

    def turned(self, east: Floats, north: Floats) -> tuple[Floats, Floats]:
        """Offsets on the map as those along its axis and across it."""
        sine, cosine = math.sin(self.bearing), math.cos(self.bearing)
        return east * sine + north * cosine, east * cosine - north * sine


@dataclass(frozen=True, eq=False)
class Cloud:
    """A cloud with a hard edge, in which everyone dies: its `half_width` at rising distances `x` downwind."""

    x: Floats
    half_width: Floats

    @cached_property
    def reach(self) -> float:
        """The distance to the farthest corner."""
        return float(np.hypot(self.x, self.half_width).max(initial=DISTANCES[0]))

    @property
    def area(self) -> float:
        """In m²."""
        return float(np.diff(self.x) @ (self.half_width[1:] + self.half_width[:-1]))

    def at(self, x: Floats, y: Floats) -> Floats:
        """The lethality outdoors."""
        width = np.interp(x, self.x, self.half_width, left=0, right=0)
        return np.asarray(1.0 * ((np.abs(y) <= width) & (width > 0)))

    @cached_property
    def _sides(self) -> Floats:
        """The straight pieces round one half of it, each cut where it is nearest to the source.

        A column has a piece's least and greatest radius, its line's distance and angle, and its side of that foot.
        """
        corners = np.concatenate([self.x[:1], self.x + 1j * self.half_width, self.x[-1:], self.x[:1]])
        start, end = corners[:-1][np.diff(corners) != 0], corners[1:][np.diff(corners) != 0]
        along = (end - start) / np.abs(end - start)
        first, last, offset = (start / along).real, (end / along).real, (start / along).imag
        near = np.hypot(offset, np.clip(0, first, last))
        angle = np.angle(along)
        pieces = [
            (np.where(side * other > 0, np.abs(point), near), np.abs(far), offset, angle, np.full(len(angle), side))
            for side, far, point, other in ((-1.0, start, end, last), (1.0, end, start, first))
        ]
        return np.hstack([np.array(piece)[:, kept] for piece, kept in zip(pieces, (first < 0, last > 0), strict=True)])

    def arcs(self, radii: Floats) -> Arcs:
        """The lethal arcs of circles, between the points at which they cross its edge."""
        near, far, offset, angle, side = self._sides
        order = np.argsort(radii)
        first = np.searchsorted(radii[order], near, side="right")
        piece, place = ragged(np.maximum(np.searchsorted(radii[order], far, side="right") - first, 0))
        circle, offset = order[first[piece] + place], offset[piece]
        turn = angle[piece] + np.arctan2(offset, side[piece] * np.sqrt(np.maximum(radii[circle] ** 2 - offset**2, 0)))
        crossings = np.abs((turn + np.pi) % (2 * np.pi) - np.pi)
        paired = np.lexsort((crossings, circle))
        return Arcs(circle[paired[::2]], crossings[paired[::2]], crossings[paired[1::2]], np.ones(len(paired) // 2))


@dataclass(frozen=True, eq=False)
class Wedge:
    """A constant lethality within `half_angle` radians of the wind's axis."""

    reach: float
    half_angle: float
    lethality: float

    def at(self, x: Floats, y: Floats) -> Floats:
        """The lethality outdoors."""
        inside = (np.hypot(x, y) <= self.reach) & (np.abs(np.arctan2(y, x)) <= self.half_angle)
        return np.where(inside, self.lethality, 0.0)

    def arcs(self, radii: Floats) -> Arcs:
        """The lethal arcs of circles."""
        circle = np.flatnonzero(radii <= self.reach)
        ones = np.ones(len(circle))
        return Arcs(circle, 0 * ones, self.half_angle * ones, self.lethality * ones)
