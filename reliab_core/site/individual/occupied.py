"""The spots at which individual risk is judged: wherever people are, and in an area the points that fare worst."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.site.integration.hazards import Location
from reliab_core.site.integration.routes import corners
from reliab_core.site.integration.unit_risk import Points
from reliab_core.site.people import Place, Population
from reliab_core.site.ragged import Indices
from reliab_core.site.scenarios import Route

AT_A_PLACE = 5.0
"""A row of people within these metres of a named place lies at it."""
_CORNERS = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) / 2
_ROUND_A_POLYGON = 32
_NEAREST_AREAS = 3
_CLOSE = 25.0


@dataclass(frozen=True, eq=False)
class Spots:
    """Pairs of a `row` of the population and a `point` at which it is judged. Neighbouring cells share corners."""

    points: Points
    point: Indices
    row: Indices


@dataclass(frozen=True, eq=False)
class Uses:
    """For each row of the population: its use, a worker's share of the time, and the place that it lies at, or −1."""

    use: NDArray[np.str_]
    time_share: Floats
    place: Indices


def _spots(at: Floats, row: Indices) -> Spots:
    distinct, point = np.unique(at @ (1, 1j), return_inverse=True)
    return Spots(Points(np.column_stack([distinct.real, distinct.imag])), point, row)


def _peopled(population: Population) -> NDArray[np.bool_]:
    return np.asarray(np.add(population.people, population.night or population.people) > 0)


@lru_cache(maxsize=8)
def _areas(population: Population) -> tuple[Indices, Any]:
    """The rows that are cells or polygons with people, and a search tree of their shapes."""
    if not any(population.size) and not any(population.outline):
        return np.empty(0, np.intp), None
    import shapely

    half = np.array(population.size or [0.0] * len(population.x)) / 2
    shapes = shapely.box(population.x - half, population.y - half, population.x + half, population.y + half)
    drawn = np.flatnonzero([bool(text) for text in population.outline])
    shapes[drawn] = shapely.from_wkt([population.outline[row] for row in drawn]) if len(drawn) else []
    rows = np.flatnonzero(_peopled(population) & (shapely.area(shapes) > 0))
    return rows, shapely.STRtree(shapes[rows])


@lru_cache(maxsize=8)
def fixed_spots(population: Population) -> Spots:
    """Each point of people, the centre and corners of each cell, and points in and round each polygon."""
    centres, peopled = np.column_stack([population.x, population.y]).astype(float), _peopled(population)
    drawn = np.array([bool(text) for text in population.outline] or [False] * len(centres), dtype=bool)
    sizes, plain = np.array(population.size or [0.0] * len(centres)), np.flatnonzero(peopled & ~drawn)
    cells = plain[sizes[plain] > 0]
    at = [centres[plain], (centres[cells, None] + sizes[cells, None, None] * _CORNERS).reshape(-1, 2)]
    rows = [plain, np.repeat(cells, len(_CORNERS))]
    if drawn.any():
        import shapely

        areas, tree = _areas(population)
        shapes, owners = tree.geometries[drawn[areas]], areas[drawn[areas]]
        count = int(np.clip(50_000 // max(len(shapes), 1), 4, _ROUND_A_POLYGON))
        rim = shapely.line_interpolate_point(
            shapely.boundary(shapes)[:, None], np.arange(count) / count, normalized=True
        )
        at += [shapely.get_coordinates(shapely.point_on_surface(shapes)), shapely.get_coordinates(rim.ravel())]
        rows += [owners, np.repeat(owners, count)]
    return _spots(np.vstack(at), np.concatenate(rows))


@lru_cache(maxsize=8)
def nearest_spots(population: Population, places: tuple[Place, ...], sources: tuple[Location, ...]) -> Spots:
    """For each source and each use, the nearest point of the nearest areas, which the fixed spots could miss."""
    areas, tree = _areas(population)
    if not len(areas) or not sources:
        return _spots(np.empty((0, 2)), np.empty(0, np.intp))
    import shapely

    shapes = np.array(
        [(shapely.LineString if isinstance(s, Route) else shapely.MultiPoint)(corners(s)) for s in sources]
    )
    uses, pairs = uses_of(population, places).use[areas], []
    for use in np.unique(uses):
        own = np.flatnonzero(uses == use)
        some = tree if len(own) == len(areas) else shapely.STRtree(tree.geometries[own])
        gaps = some.query_nearest(shapes, return_distance=True, all_matches=False)[1]
        source, area = some.query(shapes, "dwithin", 1.5 * gaps + 1)
        order = np.lexsort((shapely.distance(shapes[source], some.geometries[area]), source))
        source, area = source[order], area[order]
        most = np.array([len(corners(s)) * 5 if isinstance(s, Route) else _NEAREST_AREAS for s in sources]).clip(
            max=100
        )
        kept = np.arange(len(source)) - np.searchsorted(source, source) < most[source]
        pairs.append((source[kept], own[area[kept]]))
    source, area = map(np.concatenate, zip(*pairs, strict=True))
    ends = shapely.get_coordinates(shapely.shortest_line(tree.geometries[area], shapes[source]))
    return _spots(ends[::2], areas[area])


@lru_cache(maxsize=8)
def close_spots(population: Population, box: tuple[float, float, float, float]) -> Spots:
    """For a crowded site, whose sources are in a box: points all round the areas that are near it, and a net in them.

    They do not hang on any one source, so that moving it leaves the work for the others as it is.
    """
    areas, tree = _areas(population)
    if not len(areas):
        return _spots(np.empty((0, 2)), np.empty(0, np.intp))
    import shapely

    window = shapely.box(*box)
    near = tree.query(window, "intersects")
    step = max(_CLOSE, (box[2] - box[0]) / 100, (box[3] - box[1]) / 100)
    large = near[shapely.length(tree.geometries[near]) > 6 * step]
    rims = shapely.segmentize(shapely.intersection(shapely.boundary(tree.geometries[large]), window), step)
    at, owner = shapely.get_coordinates(rims, return_index=True)
    net = np.column_stack(
        [axis.ravel() for axis in np.meshgrid(*(np.arange(box[i], box[i + 2], step) for i in (0, 1)))]
    )
    point, area = shapely.STRtree(tree.geometries[large]).query(shapely.points(net), "within")
    return _spots(np.vstack([at, net[point]]), areas[large[np.append(owner, area)]])


@lru_cache(maxsize=8)
def uses_of(population: Population, places: tuple[Place, ...]) -> Uses:
    """A row's use is its own, or else that of a named place at which it lies. Of several, the strictest holds."""
    count = len(population.x)
    place = np.full(count, -1)
    x, y, strictness = np.array(population.x), np.array(population.y), ("out of scope", "workers", "public")
    for index in sorted(
        range(len(places)), key=lambda i: (strictness.index(places[i].use), places[i].time_share, places[i].name)
    ):
        place[np.hypot(x - places[index].x, y - places[index].y) <= AT_A_PLACE] = index
        if len(areas := _areas(population)[0]):
            import shapely

            place[areas[_areas(population)[1].query(shapely.Point(places[index].x, places[index].y), "within")]] = index
    own = np.array(population.use or [""] * count, dtype="U12")
    use = np.where(own == "", np.array([*(item.use for item in places), ""], dtype="U12")[place], own)
    shares = np.array([*(item.time_share for item in places), 1.0])[np.where(own == "", place, -1)]
    stated = np.array(population.time_share or [1.0] * count)
    return Uses(use, np.where(stated < 1, stated, shares), place)
