"""A footprint from a consequence program, whose lethality and width change with the distance downwind."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import DISTANCES, Arcs
from reliab_core.site.ragged import Indices, ragged

_RINGS, _FEW_CIRCLES = 2_000, 100


@dataclass(frozen=True, eq=False)
class Outline:
    """A cloud with a hard edge, cut into slabs across the wind. Slabs that overlap add up.

    Each array has two rows: the value at each slab's upwind face and at its downwind face. Between them it is linear.
    """

    x: Floats
    half_width: Floats
    lethality: Floats

    @classmethod
    def through(cls, x: Floats, half_width: Floats, lethality: Floats) -> "Outline":
        """The cloud with these values at rising distances downwind."""
        slabs = np.flatnonzero(np.diff(x) > 0)
        faces = np.stack([slabs, slabs + 1])
        return cls(x[faces], half_width[faces], lethality[faces])

    @property
    def reach(self) -> float:
        """The distance to the farthest corner."""
        return float(np.hypot(self.x, self.half_width).max(initial=DISTANCES[0]))

    def at(self, x: Floats, y: Floats) -> Floats:
        """The lethality outdoors."""
        total = np.zeros(np.broadcast(x, y).shape)
        for faces, widths, values in zip(self.x.T, self.half_width.T, self.lethality.T, strict=True):
            width = np.interp(x, faces, widths)
            total += np.interp(x, faces, values) * ((x > faces[0]) & (x <= faces[1]) & (abs(y) <= width) & (width > 0))
        return total

    @cached_property
    def _ring_arcs(self) -> tuple[Indices, Arcs]:
        """Where each ring's arcs begin, and those arcs, with neighbours of equal lethality joined."""
        arcs = self._exact_arcs(self.reach * ((np.arange(_RINGS) + 0.5) / _RINGS) ** 2)
        order = np.lexsort((arcs.low, arcs.circle))
        circle, low, high, lethality = arcs.circle[order], arcs.low[order], arcs.high[order], arcs.lethality[order]
        joined = (np.diff(circle) == 0) & (np.abs(low[1:] - high[:-1]) < 1e-9) & (np.diff(lethality) == 0)
        first, last = (
            np.flatnonzero(~ends)[: len(circle)] for ends in (np.append(False, joined), np.append(joined, False))
        )
        return np.searchsorted(circle[first], np.arange(_RINGS + 1)), Arcs(
            circle[first], low[first], high[last], lethality[first]
        )

    def arcs(self, radii: Floats) -> Arcs:
        """The lethal arcs of circles. Where those are many, each is moved onto a ring, by up to 0.05% of the reach."""
        if len(radii) < _FEW_CIRCLES:
            return self._exact_arcs(radii)
        begins, arcs = self._ring_arcs
        within = np.flatnonzero(radii < self.reach)
        ring = (np.sqrt(radii[within] / self.reach) * (_RINGS - 1e-9)).astype(np.intp)
        row, place = ragged(np.diff(begins)[ring])
        arc = begins[ring][row] + place
        return Arcs(within[row], arcs.low[arc], arcs.high[arc], arcs.lethality[arc])

    def _exact_arcs(self, radii: Floats) -> Arcs:
        """Each arc has its mean lethality. There are up to two for each slab that a circle meets."""
        order = np.argsort(radii)
        nearest = np.maximum(np.maximum(self.x[0], -self.x[1]), 0)
        first = np.searchsorted(radii[order], nearest, side="right")
        slab, place = ragged(np.searchsorted(radii[order], np.hypot(self.x, self.half_width).max(axis=0)) - first)
        circle = order[first[slab] + place]
        r, (x0, x1) = radii[circle], self.x[:, slab]
        low, high = np.arccos(np.clip(x1 / r, -1, 1)), np.arccos(np.clip(x0 / r, -1, 1))
        # The slab's edge is a straight line, and the part of the circle beyond it is cut out.
        tilt = np.arctan2(np.diff(self.half_width, axis=0)[0], np.diff(self.x, axis=0)[0])
        offset = self.half_width[0] * np.cos(tilt) - self.x[0] * np.sin(tilt)
        beyond = np.arccos(np.clip(offset[slab] / r, -1, 1))
        cut_low, cut_high = (np.clip(tilt[slab] + np.pi / 2 + side * beyond, low, high) for side in (-1, 1))
        low, high = np.concatenate([low, cut_high]), np.concatenate([cut_low, high])
        kept = np.flatnonzero(high - low > 1e-12)
        low, high, pair = low[kept], high[kept], kept % max(len(circle), 1)
        mean_x = r[pair] * np.cos((low + high) / 2) * np.sinc((high - low) / (2 * np.pi))
        near, far = self.lethality[:, slab[pair]]
        return Arcs(circle[pair], low, high, near + (far - near) * (mean_x - x0[pair]) / (x1 - x0)[pair])
