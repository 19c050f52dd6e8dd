"""Sources that lie along a route: the integral over its length, and places on it at which to try an accident."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.site.ragged import ragged
from reliab_core.site.scenarios import Route
from reliab_core.site.sums.hazards import Location

_GAUSS = (1 + np.array([[-1], [1]]) / np.sqrt(3)) / 2
_NODES_AT_ONCE = 20_000


def corners(location: Location) -> Floats:
    """The corners of a route, or the one point, as rows of x and y."""
    return np.column_stack([location.x, location.y]) if isinstance(location, Route) else np.array([location])


def stretches(route: Route) -> tuple[Floats, Floats, Floats, Floats]:
    """Each stretch that carries frequency: its start, its unit direction, its length and its share of the whole."""
    points = corners(route)
    steps = np.diff(points, axis=0)
    lengths = np.hypot(*steps.T)
    shares = lengths * (np.divide(route.weights, max(route.weights)) if route.weights else 1)
    used = shares > 0
    return points[:-1][used], steps[used] / lengths[used, None], lengths[used], shares[used] / shares.sum()


def along_route(
    lethality: Callable[[Floats, Floats], NDArray[Any]], reach: float, route: Route, x: Floats, y: Floats, step: float
) -> Floats:
    """The mean over a route of a lethality, given by the offset from the accident, at each of the points.

    Each stretch is cut exactly where it comes within reach. With s = d·sinh(u), where d is the distance across to
    the stretch, a `step` in u is both an angle and a share of the distance, so nodes fall where the lethality changes.
    """
    total = np.zeros(len(x))
    for start, (east, north), length, share in zip(*stretches(route), strict=True):
        along, across = (x - start[0]) * east + (y - start[1]) * north, (x - start[0]) * north - (y - start[1]) * east
        chord = np.sqrt(np.maximum(reach**2 - across**2, 0))
        low, high = np.maximum(along - length, -chord), np.minimum(along, chord)
        near = np.flatnonzero(high > low)
        unit = np.maximum(np.abs(across[near]), min(reach * 1e-3, 1))
        low, high = np.arcsinh(low[near] / unit), np.arcsinh(high[near] / unit)
        panels = np.ceil((high - low) / step)
        batches = np.flatnonzero(np.diff(np.cumsum(panels) // _NODES_AT_ONCE)) + 1
        for batch in np.split(np.arange(len(near)), batches):
            row, place = ragged(panels[batch])
            point = batch[row]
            width = (high[point] - low[point]) / panels[point]
            u = low[point] + (place + _GAUSS) * width
            s, d = unit[point] * np.sinh(u), across[near[point]]
            values = lethality((s * east + d * north).ravel(), (s * north - d * east).ravel()).reshape(s.shape)
            weighted = (values * np.cosh(u)).sum(axis=0) * width * unit[point]
            total[near[batch]] += np.bincount(row, weighted, len(batch)) * share / length / 2
    return total


def even_places(route: Route, spacing: float) -> tuple[Floats, Floats, Floats]:
    """The middles of pieces no longer than `spacing`, with the length of each and its share of the frequency."""
    starts, directions, lengths, shares = stretches(route)
    counts = np.ceil(lengths / spacing)
    stretch, place = ragged(counts)
    pieces = (lengths / counts)[stretch]
    return starts[stretch] + directions[stretch] * ((place + 0.5) * pieces)[:, None], pieces, (shares / counts)[stretch]


def distance_from(location: Location, points: Floats) -> Floats:
    """The distance from a source to each row of x and y."""
    if not isinstance(location, Route):
        return np.asarray(np.hypot(*(points - location).T))
    import shapely

    return np.asarray(shapely.distance(shapely.linestrings(corners(location)), shapely.points(points)))
