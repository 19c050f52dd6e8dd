"""Footprints swept over the wind's directions, point by point: the reference that faster methods fall back on.

The wind is uniform within each sector. So all that a smooth footprint must give is its tail on each circle: the
integral of its lethality from an angle round to the back. The sweep is the tails' differences at the sectors' edges.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import Aimed, Array, Radial, Smooth
from reliab_core.site.integration.hazards import AT_SOURCE, Hazard, lethality_at_source
from reliab_core.site.integration.wind import Rose

_INNER, _OUTER, _FINER = 12, 24, 4
_PRECISE = 3
_AT_ONCE = 600


@cache
def _from_each_on(steps: int, dtype: Any) -> Array:
    """What turns values at even steps from 0 to 1 into their integral from each finer step to 1, by local cubics."""
    at = (np.arange(steps * _FINER * 4) + 0.5) / (_FINER * 4)
    first, basis = np.clip(np.floor(at) - 1, 0, steps - 3).astype(int), np.zeros((steps + 1, len(at) + 1))
    for node in range(4):
        parts = [(at - first - other) / (node - other) for other in range(4) if other != node]
        basis[first + node, np.arange(len(at))] = np.prod(parts, axis=0) / len(at)
    return np.cumsum(basis[:, ::-1], axis=1)[:, ::-1][:, ::4].astype(dtype)


@dataclass(frozen=True, eq=False)
class Tails:
    """The tails of some circles, above the `floor` that holds all round each.

    `values` has them at `split` even steps up to the `inner` angle, and then at more up to the `outer` one.
    """

    inner: Array
    outer: Array
    floor: Floats
    values: Array
    split: int

    @classmethod
    def of(cls, shapes: Sequence[Smooth], radii: Floats, *, precise: bool = False) -> "Tails":
        """A row for each circle of each footprint in turn. They are good to about 0.3%, or if `precise` to 0.03%."""
        dtype, more = (np.float64, _PRECISE) if precise else (np.float32, 1)
        first, second = _INNER * more, _OUTER * more
        near, far = (np.linspace(0, 1, steps + 1, dtype=dtype) for steps in (first, second))
        inner, outer = np.zeros((2, len(shapes), len(radii), 1), dtype=dtype)
        floor, lethality = (
            np.zeros(inner.shape[:2]),
            np.zeros((len(shapes), len(radii), first + second + 1), dtype=dtype),
        )
        for at, shape in enumerate(shapes):
            if len(rows := np.flatnonzero(radii <= shape.reach)):
                inner[at, rows, 0], outer[at, rows, 0] = shape.spans(radii[rows])
                floor[at, rows], low, high = shape.floor(radii[rows]), inner[at, rows], outer[at, rows]
                angles = np.hstack([low * near[:-1], low + (high - low) * far])
                lethality[at, rows] = shape.on(radii[rows, None].astype(dtype), angles) - floor[at, rows, None]
        inner, outer, flat = inner.reshape(-1, 1), outer.reshape(-1, 1), lethality.reshape(inner.size, -1)
        beyond = flat[:, first:] @ _from_each_on(second, dtype) * (outer - inner)
        within = flat[:, : first + 1] @ _from_each_on(first, dtype)[:, :-1] * inner + beyond[:, :1]
        values = np.maximum(np.hstack([within, beyond, beyond[:, -1:]]), 0)
        return cls(np.maximum(inner, 1e-9), np.maximum(outer, 2e-9), floor.ravel(), values, first * _FINER)

    def beyond(self, angles: Array, rows: Any = slice(None)) -> Array:
        """The tails of some rows, at angles that they share or that each has of its own."""
        inner, outer, width = self.inner[rows], self.outer[rows], self.values.shape[1]
        place = np.minimum(angles, inner) * (self.split / inner)
        place += (np.minimum(np.maximum(angles, inner), outer) - inner) * ((width - 2 - self.split) / (outer - inner))
        below = np.floor(place)
        index = below.astype(np.intp) + (np.arange(len(self.values)) * width)[rows, None]
        low = self.values.take(index, mode="clip")
        return np.asarray(low + (self.values.take(index + 1, mode="clip") - low) * (place - below))


def swept(hazard: Hazard, east: Floats, north: Floats, *, precise: bool = True) -> Floats:
    """The lethality outdoors, averaged over the weather, at a list of offsets from the source."""
    radii, total = np.hypot(east, north), np.zeros(len(east))
    near = np.flatnonzero(radii <= hazard.reach)
    if not len(near):
        return total
    if hazard.is_still:
        for shape, wind in hazard.parts:
            x, y = shape.turned(east[near], north[near]) if isinstance(shape, Aimed) else (east[near], north[near])
            total[near] += wind.always.total * shape.at(x, y)
        return total
    if (central := radii < AT_SOURCE).any():
        total[central] = sum(wind.always.total * lethality_at_source(shape) for shape, wind in hazard.parts)
        near = near[~central[near]]
    block = _AT_ONCE // (_PRECISE if precise else 1) if hazard.smooth else 16_384
    for points in (near[start : start + block] for start in range(0, len(near), block)):
        bearings = np.arctan2(east[points], north[points])
        if hazard.smooth:
            tails = Tails.of([shape for shape, _ in hazard.smooth], radii[points], precise=precise)
            total[points] = _swept_tails(tails, [wind.always for _, wind in hazard.smooth], bearings)
            continue
        for shape, wind in hazard.parts:
            assert not isinstance(shape, Radial | Aimed | Smooth)
            if len((arcs := shape.arcs(radii[points])).circle):
                chance = wind.always.off_axis(bearings[arcs.circle], arcs.low, arcs.high)
                total[points] += np.bincount(arcs.circle, chance * arcs.lethality, len(points))
    return total


def _swept_tails(tails: Tails, roses: Sequence[Rose], bearings: Floats) -> Floats:
    shares, width = np.array([rose.shares for rose in roses]), roses[0].width
    sector, offset = np.divmod(bearings - roses[0].start, width)
    steps = np.arange(math.ceil(tails.outer.max() / width) + 1)
    total = shares.sum(axis=1) @ tails.floor.reshape(len(roses), -1)
    for side, first in ((-1, offset), (1, width - offset)):
        edges = np.tile(np.column_stack([0 * first, first[:, None] + width * steps]), (len(roses), 1))
        within = -np.diff(tails.beyond(edges.astype(tails.values.dtype))).reshape(len(roses), len(bearings), -1)
        total += (within * shares[:, (sector.astype(np.intp)[:, None] + side * steps) % shares.shape[1]]).sum(
            axis=(0, 2)
        ) / width
    return np.asarray(np.maximum(total, 0))
