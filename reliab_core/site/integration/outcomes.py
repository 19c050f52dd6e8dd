"""Each scenario's outcomes among the people: every weather case, direction and place on its route."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from reliab_core.cache import Cache
from reliab_core.errors import LimitError
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.integration.deaths import Exposure, outcomes_of
from reliab_core.site.integration.hazards import Hazard, Location, hazards_of, location_of
from reliab_core.site.integration.population_mesh import PopulationMesh, mesh_of, spots_near
from reliab_core.site.integration.routes import even_places
from reliab_core.site.model import Site
from reliab_core.site.ragged import Indices
from reliab_core.site.scenarios import Route
from reliab_core.site.societal.fn import Outcomes, merged

_MAX_ROUTE_WORK = 2e9
_LEAST_STEPS = 4
_OUTCOMES: Cache[Outcomes] = Cache(96, lambda outcomes: 2 * outcomes.deaths.nbytes)


def scenario_outcomes(site: Site, progress: Progress = no_progress) -> dict[str, Outcomes]:
    """How each scenario's accident can end. It does not depend on the frequencies."""
    hazards, mesh, result = hazards_of(site), mesh_of(site.population), {}
    for index, scenario in enumerate(site.scenarios):

        def report(share: float, index: int = index) -> None:
            progress((index + share) / len(hazards), f"Counting deaths: scenario {index + 1} of {len(hazards)}")

        hazard, location = hazards[scenario.name], location_of(scenario)
        try:
            compute = partial(_outcomes, hazard, location, mesh, report)
            result[scenario.name] = _OUTCOMES.recall((hazard.key, location, mesh.key), compute)
        except LimitError as error:
            raise LimitError(f"“{scenario.name}”: {error}") from None
    return result


def _outcomes(hazard: Hazard, location: Location, mesh: PopulationMesh, report: Callable[[float], None]) -> Outcomes:
    report(0)
    if not len(mesh.centres):
        return merged([])
    spots = spots_near(mesh, (hazard, location))
    if not len(spots.row):
        return merged([])
    periods = 1 if np.array_equal(*mesh.counts) else 2
    counts = mesh.counts[:periods, :, spots.row] * spots.share
    if isinstance(location, Route):
        places, chances = _places(hazard, location, spots.at)
        directions = 720
    else:
        places, chances = np.array([location]), np.ones(1)
        directions = 5760 if len(spots.row) <= 100 else 1440
    parts = []
    for batch, near in _batches(hazard, places, spots.at):
        east, north = (spots.at[near, axis] - places[batch, axis, None] for axis in (0, 1))
        radii = np.hypot(east, north)
        within = radii <= hazard.full_reach
        place, spot = np.nonzero(within)
        if len(spot):
            bearings = np.arctan2(east[within], north[within])
            exposure = Exposure(chances[batch], place, radii[within], bearings, counts[:, :, near[spot]])
            parts.append(merged(outcomes_of(hazard, exposure, directions)))
        report(min(batch.stop / len(places), 1))
    return parts[0] if len(parts) == 1 else merged(parts)


def _batches(hazard: Hazard, places: Floats, spots: Floats) -> Iterator[tuple[slice, Indices]]:
    """Runs of neighbouring places, each with the spots that could be within its reach."""
    size = 16 if hazard.is_plume else int(np.clip(100_000 // len(spots), 16, 2_000))
    order = np.argsort(spots[:, 0])
    x, y = spots[order].T.copy()
    for start in range(0, len(places), size):
        batch = slice(start, start + size)
        low, high = places[batch].min(axis=0) - hazard.full_reach, places[batch].max(axis=0) + hazard.full_reach
        strip = slice(np.searchsorted(x, low[0]), np.searchsorted(x, high[0], side="right"))
        yield batch, order[strip][(y[strip] >= low[1]) & (y[strip] <= high[1])]


def _places(hazard: Hazard, route: Route, spots: Floats) -> tuple[Floats, Floats]:
    """Places on a route, closest together where people are near, and each one's share of the frequency.

    With few people an edge that is missed by a metre matters, so they get the most places; with many, errors cancel.
    """
    from scipy.spatial import KDTree

    middles, lengths, shares = even_places(route, hazard.scale)
    tree, reach = KDTree(spots), hazard.full_reach
    nearest = np.asarray(tree.query(middles, distance_upper_bound=reach)[0])
    near = np.flatnonzero(np.isfinite(nearest))
    if not len(near):
        return middles[near], shares[near]
    # Steps are shares of the distance to the nearest people.
    wanted = lengths[near] / np.maximum(nearest[near], hazard.scale / 3)
    sample = middles[near[:: max(len(near) // 100, 1)]]
    in_reach = tree.query_ball_point(sample, reach, return_length=True).mean()
    work = wanted.sum() * len(hazard.parts) * (in_reach + 3_000 * hazard.is_plume)
    if _LEAST_STEPS * work > _MAX_ROUTE_WORK:
        raise LimitError("the route passes too many people. Merge them into larger cells, or shorten the route.")
    steps = np.cumsum(wanted) * np.clip((3e6 if hazard.is_plume else 1e5) / work, _LEAST_STEPS, 2_000)
    starts = np.flatnonzero((np.diff(np.floor(steps), prepend=-1) > 0) | (np.diff(near, prepend=-2) > 1))
    chances = np.add.reduceat(shares[near], starts)
    # The piece that halves a run's frequency stands for it, so that it lies on the route and never round a bend.
    halfway = np.searchsorted(np.cumsum(shares[near]), np.cumsum(chances) - chances / 2)
    return middles[near[np.minimum(halfway, len(near) - 1)]], chances
