"""Sources that lie along a route: the integral over its length, and places on it at which to try an accident."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_core.errors import LimitError
from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import DISTANCES
from reliab_core.site.integration.hazards import Location
from reliab_core.site.ragged import Indices, ragged
from reliab_core.site.scenarios import Route

_GAUSS = (1 + np.array([[-1], [1]]) / np.sqrt(3)) / 2
_NODES_AT_ONCE = 20_000
_MOST_PIECES = 1_000_000
_FEW_STRETCHES = 16
Stretch = tuple[Floats, Floats, float, float]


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


def _as_seen(route: Route, x: Floats, y: Floats, reach: float, step: float) -> Iterator[tuple[Stretch, Indices]]:
    """Stretches, each with the points that it is for. From afar, a run of them is one with the same middle and
    spread.
    """
    starts, directions, lengths, shares = stretches(route)
    middles, runs = starts + directions * lengths[:, None] / 2, [(0, len(shares), np.arange(len(x)))]
    for first, stop, near in runs:
        run, some = slice(first, stop), near
        if stop - first == 1 or len(shares) <= _FEW_STRETCHES:
            yield from (((starts[at], directions[at], lengths[at], shares[at]), some) for at in range(first, stop))
            continue
        weights = shares[run] / shares[run].sum()
        middle, steps = weights @ middles[run], directions[run] * lengths[run, None]
        away = middles[run] - middle
        spreads, axes = np.linalg.eigh((away.T * weights) @ away + (steps.T * weights) @ steps / 12)
        (width, length), size = np.sqrt(12 * np.maximum(spreads, 0)), (np.hypot(*away.T) + lengths[run] / 2).max()
        distance = np.hypot(x[some] - middle[0], y[some] - middle[1])
        # A hazard's rim is an edge too, so points near it see the run as it is.
        clear = np.minimum(distance, 4 * np.abs(reach - distance))
        far = (size < 1.5 * step * clear) & (width < 0.4 * step * clear)
        if far.any():
            yield (middle - axes[:, 1] * length / 2, axes[:, 1], length, shares[run].sum()), some[far]
        if len(some := some[~far & (distance - size < reach)]):
            runs += [(first, (first + stop) // 2, some), ((first + stop) // 2, stop, some)]


def along_route(
    lethality: Callable[[Floats, Floats], NDArray[Any]], reach: float, route: Route, x: Floats, y: Floats, step: float
) -> Floats:
    """The mean over a route of a lethality, given by the offset from the accident, at each of the points.

    Each stretch is cut exactly where it comes within reach. With s = d·sinh(u), where d is the distance across to
    the stretch, a `step` in u is both an angle and a share of the distance, so nodes fall where the lethality changes.
    """
    total = np.zeros(len(x))
    for (start, (east, north), length, share), some in _as_seen(route, x, y, reach, step):
        off_x, off_y = x[some] - start[0], y[some] - start[1]
        along, across = off_x * east + off_y * north, off_x * north - off_y * east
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
            total[some[near[batch]]] += np.bincount(row, weighted, len(batch)) * share / length / 2
    return total


def even_places(route: Route, scale: float) -> tuple[Floats, Floats, Floats]:
    """The middles of pieces that are short beside a hazard's scale, with their lengths and shares of the frequency."""
    starts, directions, lengths, shares = stretches(route)
    whole = float(lengths.sum())
    if whole / _MOST_PIECES > scale / 4 > DISTANCES[0]:
        raise LimitError("the route is too long beside its hazard. Keep only the part of it that is near people.")
    counts = np.ceil(lengths / max(min(whole / 20_000, scale / 20), whole / _MOST_PIECES))
    stretch, place = ragged(counts)
    pieces = (lengths / counts)[stretch]
    return starts[stretch] + directions[stretch] * ((place + 0.5) * pieces)[:, None], pieces, (shares / counts)[stretch]


def distances_from(location: Location, scale: float) -> Callable[[Floats, float], Floats]:
    """What gives the distance from a source to rows of x and y. Past its second argument it may give infinity.

    For a route it is never too long, and too short by no more than a small part of the scale.
    """
    if not isinstance(location, Route):
        return lambda points, _: np.hypot(points[:, 0] - location[0], points[:, 1] - location[1])
    if len(location.x) <= _FEW_STRETCHES:
        return lambda points, _: _to_stretches(location, points)
    from scipy.spatial import KDTree

    middles, lengths, _ = even_places(location, scale)
    slack = max(scale / 10, float(lengths.max()))
    # One place in each square is enough, and a tree is slow to search where its points lie thick along a line.
    tree = KDTree(middles[np.unique((middles // (slack / 3)) @ (1, 1j), return_index=True)[1]])
    return lambda points, bound: np.maximum(tree.query(points, distance_upper_bound=bound + slack)[0] - slack, 0)


def _to_stretches(route: Route, points: Floats) -> Floats:
    nearest = np.full(len(points), np.inf)
    for start, (east, north), length, _ in zip(*stretches(route), strict=True):
        x, y = (points - start).T
        along = x * east + y * north
        nearest = np.minimum(nearest, (along - np.clip(along, 0, length)) ** 2 + (x * north - y * east) ** 2)
    return np.asarray(np.sqrt(nearest))
