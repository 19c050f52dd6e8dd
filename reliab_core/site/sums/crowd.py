"""People as weighted points. A cell or polygon is cut into triangles, the finer the nearer it is to the source."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.site.people import Population
from reliab_core.site.ragged import Indices
from reliab_core.site.scenarios import Route
from reliab_core.site.sums.hazards import Hazard, Location
from reliab_core.site.sums.routes import distance_from

_SQUARE = np.array([[[-1, -1], [1, 1], [1, -1]], [[1, 1], [-1, -1], [-1, 1]]]) / 2
_MOST_PIECES = 400_000


@dataclass(frozen=True, eq=False)
class Crowd:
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


@dataclass(frozen=True, eq=False)
class Spots:
    """Points, each with a `share` of the people of one `row`."""

    at: Floats
    row: Indices
    share: Floats


@lru_cache(maxsize=8)
def crowd_of(population: Population) -> Crowd:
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
    return Crowd(centres, counts, np.setdiff1d(np.arange(count), owner), triangles, owner, share)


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


def spots_near(crowd: Crowd, hazard: Hazard, location: Location) -> Spots:
    """The people within a hazard's reach, with areas cut until each piece is small beside its distance."""
    reach, on_route = hazard.full_reach, isinstance(location, Route)
    # Beyond this distance a plume does so little that the pieces may grow.
    fading = max(hazard.distance_to(1e-5), hazard.scale) if hazard.is_plume and len(crowd.owner) else np.inf
    pieces = _sized(crowd.triangles, np.arange(len(crowd.owner)), np.ones(len(crowd.owner)), location)
    coarseness, needed, enough = 0.5, 0.2 if on_route else 0.07, 2_500 if on_route else 10_000
    while len(pieces[0]) < _MOST_PIECES:
        triangles, origin, part, size, distance = (column[pieces[4] - pieces[3] <= reach] for column in pieces)
        pieces = triangles, origin, part, size, distance
        cut = size > coarseness * np.maximum(distance, hazard.scale / 2) * np.maximum(distance / fading, 1)
        if cut.any():
            halves = _sized(_halved(triangles[cut]), np.tile(origin[cut], 2), np.tile(part[cut] / 2, 2), location)
            a, b, c, d, e = (np.concatenate([old[~cut], new]) for old, new in zip(pieces, halves, strict=True))
            pieces = a, b, c, d, e
        elif coarseness < 0.002 or not len(size) or (coarseness <= needed and len(size) >= enough):
            break
        else:
            coarseness /= np.sqrt(2)
    triangles, origin, part, _, distance = (column[pieces[4] <= reach] for column in pieces)
    lone = crowd.lone[distance_from(location, crowd.centres[crowd.lone]) <= reach]
    return Spots(
        np.vstack([crowd.centres[lone], triangles.mean(axis=1)]),
        np.append(lone, crowd.owner[origin]),
        np.append(np.ones(len(lone)), crowd.share[origin] * part),
    )


def _sized(
    triangles: Floats, origin: Indices, part: Floats, location: Location
) -> tuple[Floats, Indices, Floats, Floats, Floats]:
    """Triangles turned so that the longest side comes first, with that side's length and their distance."""
    steps = np.roll(triangles, -1, axis=1) - triangles
    sides = np.hypot(steps[..., 0], steps[..., 1])
    turned = triangles[np.arange(len(triangles))[:, None], (sides.argmax(axis=1)[:, None] + np.arange(3)) % 3]
    return turned, origin, part, sides.max(axis=1), distance_from(location, triangles.mean(axis=1))


def _halved(triangles: Floats) -> Floats:
    halves = np.concatenate([triangles, triangles])
    halves[: len(triangles), 0] = halves[len(triangles) :, 1] = (triangles[:, 0] + triangles[:, 1]) / 2
    return halves
