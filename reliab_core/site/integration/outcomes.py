"""Each scenario's outcomes among the people: every weather case, direction and place on its route."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from reliab_core.cache import Cache
from reliab_core.errors import LimitError
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.shapes import Aimed, Array
from reliab_core.site.integration.deaths import Exposure, outcomes_of
from reliab_core.site.integration.hazards import Hazard, Location, layout_of, site_climate
from reliab_core.site.integration.population_mesh import PopulationMesh, mesh_of, spots_about, spots_near
from reliab_core.site.integration.rings import Grain, RingPeople, ring_outcomes
from reliab_core.site.integration.routes import corners, even_places
from reliab_core.site.integration.wind import Rose
from reliab_core.site.model import Site
from reliab_core.site.ragged import Indices
from reliab_core.site.scenarios import Route
from reliab_core.site.societal.fn import Outcomes, merged

_MAX_ROUTE_WORK = 2e9
_LEAST_STEPS = 4
_FEW = 100
_AMONG_FEW, _AMONG_MANY = Grain(0.01, 5_760, np.float64), Grain(0.01, 1_440, core=10)
_ALONG_A_ROUTE, _IN_A_CROWD = Grain(0.04, 480, core=10), Grain(0.04, 360, core=10)
_OUTCOMES: Cache[Outcomes] = Cache(96, lambda outcomes: 2 * outcomes.deaths.nbytes)
_OF_LAYOUT: Cache[dict[str, Outcomes]] = Cache(16, lambda _: 2**20)
_RING_PEOPLE: Cache[RingPeople | None] = Cache(24, lambda people: people.spectra.nbytes if people else 0)


def scenario_outcomes(site: Site, progress: Progress = no_progress) -> dict[str, Outcomes]:
    """How each scenario's accident can end. It does not depend on the frequencies."""
    layout, mesh = layout_of(site, progress), mesh_of(site.population)

    def compute() -> dict[str, Outcomes]:
        result, cache, crowded = {}, _OUTCOMES.make_room(len(layout.names)), layout.is_crowded
        reaches, rose = dict[Location, float](), site_climate(site).winds(())[0].always
        for hazard, location in zip(layout.hazards, layout.locations, strict=True) if crowded else ():
            reaches[location] = max(reaches.get(location, 0), hazard.full_reach)
        for index, (name, hazard, location) in enumerate(layout.each(progress, "Counting deaths")):

            def report(share: float, index: int = index) -> None:
                progress((index + share) / len(layout.names), "Counting deaths along a route")

            coarse = crowded and len(mesh.lone) + _FEW * len(mesh.owner) > _FEW and not isinstance(location, Route)
            if coarse and not isinstance(hazard.parts[0][0], Aimed):
                work = partial(_in_a_crowd, hazard, location, mesh, reaches[location], rose)
            else:
                work = partial(outcomes_among, hazard, location, mesh, report)
            try:
                result[name] = cache.recall((hazard.key, location, mesh.key, coarse), work)
            except LimitError as error:
                raise LimitError(f"“{name}”: {error}") from None
        return result

    return _OF_LAYOUT.recall((layout, mesh.key), compute)


def ring_people(mesh: PopulationMesh, point: Location, reach: float, layout: Rose) -> RingPeople | None:
    """The people about a point, binned once for all the scenarios there; None where nobody is within reach."""

    def compute() -> RingPeople | None:
        spots = spots_about(mesh, corners(point)[0], 1.1 * reach)
        east, north = (spots.at - corners(point)).T
        one = np.zeros(len(east), dtype=np.intp)
        exposure = Exposure(np.ones(1), one, np.hypot(east, north), np.arctan2(east, north), mesh.people_at(spots))
        return RingPeople.of(exposure, layout, _IN_A_CROWD) if len(east) else None

    return _RING_PEOPLE.recall((mesh.key, point, reach, layout.start, len(layout.shares)), compute)


def _in_a_crowd(hazard: Hazard, point: Location, mesh: PopulationMesh, reach: float, rose: Rose) -> Outcomes:
    people = ring_people(mesh, point, reach, rose)
    return merged([ring_outcomes(hazard, people)] if people else [], coarsely=True)


def outcomes_among(
    hazard: Hazard, location: Location, mesh: PopulationMesh, report: Callable[[float], None] = lambda _: None
) -> Outcomes:
    """One scenario's outcomes, as finely as they can be had."""
    if not len(mesh.centres) or not len((spots := spots_near(mesh, (hazard, location))).row):
        return merged([])
    counts, parts, known = mesh.people_at(spots), [], dict[int, Array]()
    if isinstance(location, Route):
        (places, chances), grain = _places(hazard, location, spots.at), _ALONG_A_ROUTE
    else:
        places, chances = np.array([location]), np.ones(1)
        grain = _AMONG_FEW if len(spots.row) <= _FEW else _AMONG_MANY
    for batch, near in _batches(hazard, places, spots.at):
        east, north = (spots.at[near, axis] - places[batch, axis, None] for axis in (0, 1))
        radii = np.hypot(east, north)
        within = radii <= hazard.full_reach
        place, spot = np.nonzero(within)
        if len(spot):
            bearings = np.arctan2(east[within], north[within])
            exposure = Exposure(chances[batch], place, radii[within], bearings, counts[:, :, near[spot]])
            if hazard.smooth:
                people = RingPeople.of(exposure, hazard.parts[0][1].always, grain)
                parts.append(merged([ring_outcomes(hazard, people, known if len(places) > 1 else None)]))
            else:
                parts.append(merged(outcomes_of(hazard, exposure)))
        if len(places) > 1:
            report(min(batch.stop / len(places), 1))
    return parts[0] if len(parts) == 1 else merged(parts)


def _batches(hazard: Hazard, places: Floats, spots: Floats) -> Iterator[tuple[slice, Indices]]:
    """Runs of neighbouring places, each with the spots that could be within its reach."""
    size = 16 if hazard.smooth else int(np.clip(100_000 // len(spots), 16, 2_000))
    order = np.argsort(spots[:, 0])
    x, y = spots[order].T.copy()
    for start in range(0, len(places), size):
        batch = slice(start, start + size)
        low, high = places[batch].min(axis=0) - hazard.full_reach, places[batch].max(axis=0) + hazard.full_reach
        strip = slice(np.searchsorted(x, low[0]), np.searchsorted(x, high[0], side="right"))
        yield batch, order[strip][(y[strip] >= low[1]) & (y[strip] <= high[1])]


def _nearest(middles: Floats, lengths: Floats, spots: Floats, hazard: Hazard) -> Floats:
    """About how far each piece of a route is from people; infinite where none can be within reach."""
    import shapely

    slack = max(hazard.scale / 10, float(lengths.max()))
    _, first, square = np.unique((middles // (slack / 1.5)) @ (1, 1j), return_index=True, return_inverse=True)
    (found, _), distances = shapely.STRtree(shapely.points(spots)).query_nearest(
        shapely.points(middles[first]), hazard.full_reach + slack, return_distance=True, all_matches=False
    )
    nearest = np.full(len(first), np.inf)
    nearest[found] = np.maximum(distances - slack / 2, 0)
    return nearest[square]


def _places(hazard: Hazard, route: Route, spots: Floats) -> tuple[Floats, Floats]:
    """Places on a route, closest together where people are near, and each one's share of the frequency.

    With few people an edge that is missed by a metre matters, so they get the most places; with many, errors cancel.
    """
    middles, lengths, shares = even_places(route, hazard.scale)
    nearest = _nearest(middles, lengths, spots, hazard)
    near = np.flatnonzero(np.isfinite(nearest))
    if not len(near):
        return middles[near], shares[near]
    # Steps are shares of the distance to the nearest people.
    wanted = lengths[near] / np.maximum(nearest[near], hazard.scale / 3)
    sample = middles[near[:: max(len(near) // 100, 1)]]
    in_reach = np.mean([np.count_nonzero(np.hypot(*(spots - place).T) <= hazard.full_reach) for place in sample])
    work = wanted.sum() * len(hazard.parts) * (in_reach + 3_000 * bool(hazard.smooth))
    if _LEAST_STEPS * work > _MAX_ROUTE_WORK:
        raise LimitError("the route passes too many people. Merge them into larger cells, or shorten the route.")
    steps = np.cumsum(wanted) * np.clip((3e6 if hazard.smooth else 1e5) / work, _LEAST_STEPS, 2_000)
    starts = np.flatnonzero((np.diff(np.floor(steps), prepend=-1) > 0) | (np.diff(near, prepend=-2) > 1))
    chances = np.add.reduceat(shares[near], starts)
    # The piece that halves a run's frequency stands for it, so that it lies on the route and never round a bend.
    halfway = np.searchsorted(np.cumsum(shares[near]), np.cumsum(chances) - chances / 2)
    return middles[near[np.minimum(halfway, len(near) - 1)]], chances
