"""People as weighted points. A cell or polygon is cut into triangles, the finer the nearer it is to the source."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from reliab_core.errors import InputError, LimitError
from reliab_core.records import Floats
from reliab_core.site.integration.hazards import Hazard, Location
from reliab_core.site.integration.routes import distances_from
from reliab_core.site.people import Population
from reliab_core.site.ragged import Indices
from reliab_core.site.scenarios import Route

_SQUARE = np.array([[[-1, -1], [1, 1], [1, -1]], [[1, 1], [-1, -1], [-1, 1]]]) / 2
_MOST_PIECES = 400_000
_SHARE_OF_DISTANCE, _CORE = 0.2, 8.0
_QUARTERS = (
    np.array([[2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 1, 0], [0, 1, 1], [1, 0, 1]])[
        [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
    ]
    / 2
)

_Measure = Callable[[Floats, float], Floats]


@dataclass(frozen=True, eq=False)
class PopulationMesh:
    """A population as arrays. `counts` is indexed by day or night, outdoors or indoors, and row.

    Rows `lone` stand at their `centres`. Each of the `triangles` holds a `share` of the people of its `owner` row.
    """

    centres: Floats
    counts: Floats
    lone: Indices
    triangles: Floats
    owner: Indices
    share: Floats
    key: object = field(default_factory=object)

    @cached_property
    def periods(self) -> int:
        """1 where day and night are alike, else 2."""
        return 1 if np.array_equal(*self.counts) else 2

    @cached_property
    def middles(self) -> tuple[Floats, Floats]:
        """The middle of each triangle, and its longest side."""
        steps = np.roll(self.triangles, -1, axis=1) - self.triangles
        return self.triangles.mean(axis=1), np.hypot(steps[..., 0], steps[..., 1]).max(axis=1, initial=0)

    def people_at(self, spots: "Spots") -> Floats:
        """The people by period, shelter and spot."""
        return np.asarray(self.counts[: self.periods].take(spots.row, axis=2) * spots.share)


@dataclass(frozen=True, eq=False)
class Spots:
    """Points, each with a `share` of the people of one `row`."""

    at: Floats
    row: Indices
    share: Floats


@lru_cache(maxsize=8)
def mesh_of(population: Population) -> PopulationMesh:
    """A population made ready for summing."""
    count = len(population.x)
    centres = np.column_stack([population.x, population.y]).astype(float)
    people = np.array([population.people, population.night or population.people], dtype=float)
    indoors = np.array([population.indoors_day or [0.0] * count, population.indoors_night or [0.0] * count])
    drawn = np.flatnonzero([bool(text) for text in population.outline])
    sizes = np.array(population.size or [0.0] * count)
    sizes[drawn] = 0
    cells = np.flatnonzero(sizes)
    triangles = (centres[cells, None, None] + sizes[cells, None, None, None] * _SQUARE).reshape(-1, 3, 2)
    owner, share = np.repeat(cells, 2), np.full(2 * len(cells), 0.5)
    if len(drawn):
        pieces, polygon, part = _triangulated([population.outline[row] for row in drawn])
        triangles, owner, share = (
            np.vstack([triangles, pieces]),
            np.append(owner, drawn[polygon]),
            np.append(share, part),
        )
    counts = np.stack([people * (1 - indoors), people * indoors], axis=1)
    return PopulationMesh(centres, counts, np.setdiff1d(np.arange(count), owner), triangles, owner, share)


def _triangulated(outlines: list[str]) -> tuple[Floats, Indices, Floats]:
    import shapely

    try:
        meshes = shapely.constrained_delaunay_triangles(shapely.from_wkt(outlines))
    except shapely.errors.ShapelyError as error:
        raise InputError(
            f"An outline of the population is no valid polygon ({error}). Load the people again."
        ) from None
    pieces, polygon = shapely.get_parts(meshes, return_index=True)
    areas = shapely.area(pieces)
    pieces, polygon, areas = pieces[areas > 0], polygon[areas > 0], areas[areas > 0]
    return (
        shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3],
        polygon,
        areas / np.bincount(polygon, areas)[polygon],
    )


@dataclass(frozen=True, eq=False)
class _Pieces:
    """Triangles with their longest side first. Each is a `part` of the mesh's triangle `origin`."""

    corners: Floats
    origin: Indices
    part: Floats
    size: Floats
    distance: Floats

    @classmethod
    def of(cls, corners: Floats, origin: Indices, part: Floats, measure: _Measure) -> "_Pieces":
        steps = np.roll(corners, -1, axis=1) - corners
        sides = np.hypot(steps[..., 0], steps[..., 1])
        turned = corners[np.arange(len(corners))[:, None], (sides.argmax(axis=1)[:, None] + np.arange(3)) % 3]
        return cls(turned, origin, part, sides.max(axis=1), measure(corners.mean(axis=1), sides.max(initial=0)))

    def where(self, kept: NDArray[np.bool_]) -> "_Pieces":
        return _Pieces(*(column[kept] for column in vars(self).values()))

    def halved(self, cut: NDArray[np.bool_], measure: _Measure) -> "_Pieces":
        old = self.where(cut)
        corners, count = np.concatenate([old.corners, old.corners]), len(old.corners)
        corners[:count, 0] = corners[count:, 1] = (old.corners[:, 0] + old.corners[:, 1]) / 2
        halves = _Pieces.of(corners, np.tile(old.origin, 2), np.tile(old.part / 2, 2), measure)
        return _Pieces(*map(np.concatenate, zip(vars(self.where(~cut)).values(), vars(halves).values(), strict=True)))


def spots_about(mesh: PopulationMesh, point: Floats, reach: float) -> Spots:
    """The people within reach of a point, whatever its hazard: pieces of a fifth of their distance."""
    middles, sizes = mesh.middles
    origin, part, corners = np.arange(len(sizes)), np.ones(len(sizes)), mesh.triangles
    lone = mesh.lone[np.hypot(*(mesh.centres[mesh.lone] - point).T) <= reach]
    found = [(mesh.centres[lone], lone, np.ones(len(lone)))]
    while len(origin):
        distance = np.sqrt((middles[:, 0] - point[0]) ** 2 + (middles[:, 1] - point[1]) ** 2)
        small = sizes <= _SHARE_OF_DISTANCE * np.maximum(distance, _CORE)
        kept, cut = np.flatnonzero(small & (distance <= reach)), np.flatnonzero(~small & (distance - sizes <= reach))
        found.append((middles[kept], mesh.owner[origin[kept]], mesh.share[origin[kept]] * part[kept]))
        corners = np.tensordot(_QUARTERS, corners[cut], (2, 1)).transpose(2, 0, 1, 3).reshape(-1, 3, 2)
        origin, part, sizes = np.repeat(origin[cut], 4), np.repeat(part[cut] / 4, 4), np.repeat(sizes[cut] / 2, 4)
        middles = (corners[:, 0] + corners[:, 1] + corners[:, 2]) / 3
    return Spots(*(np.concatenate(column) for column in zip(*found, strict=True)))


def spots_near(mesh: PopulationMesh, *sources: tuple[Hazard, Location]) -> Spots:
    """The people within reach of some hazards, with areas cut until each piece is small beside its distance."""
    reach, scale = max(hazard.full_reach for hazard, _ in sources), min(hazard.scale for hazard, _ in sources)
    rulers = [distances_from(location, scale) for location in dict.fromkeys(location for _, location in sources)]

    def measure(points: Floats, size: float) -> Floats:
        return np.asarray(np.min([ruler(points, reach + size) for ruler in rulers], axis=0))

    # Beyond this distance a plume does so little that the pieces may grow.
    fading = max(max(h.distance_to(1e-5), h.scale) if h.smooth and len(mesh.owner) else np.inf for h, _ in sources)
    near = np.flatnonzero(measure(mesh.middles[0], mesh.middles[1].max(initial=0)) - mesh.middles[1] <= reach)
    pieces = _Pieces.of(mesh.triangles[near], near, np.ones(len(near)), measure)
    # A route's own length smooths the sum, and several hazards are only added up, so coarser pieces will do.
    needed, enough = (0.26, 1_500) if len(sources) > 1 or isinstance(sources[0][1], Route) else (0.07, 8_000)
    coarseness = 0.5
    while True:
        pieces = pieces.where(pieces.distance - pieces.size <= reach)
        allowed = np.maximum(pieces.distance, scale / 2) * np.maximum(pieces.distance / fading, 1)
        cut = pieces.size > coarseness * allowed
        if cut.any():
            if len(cut) + cut.sum() > _MOST_PIECES + len(mesh.owner):
                raise LimitError(
                    "its hazard is too small beside the areas of people that it passes. Shorten the route."
                )
            pieces = pieces.halved(cut, measure)
        elif coarseness < 0.002 or not len(cut) or (coarseness <= needed and len(cut) >= enough):
            break
        else:
            coarseness /= np.sqrt(2)
    pieces = pieces.where(pieces.distance <= reach)
    lone = mesh.lone[measure(mesh.centres[mesh.lone], 0) <= reach]
    return Spots(
        np.vstack([mesh.centres[lone], pieces.corners.mean(axis=1)]),
        np.append(lone, mesh.owner[pieces.origin]),
        np.append(np.ones(len(lone)), mesh.share[pieces.origin] * pieces.part),
    )
