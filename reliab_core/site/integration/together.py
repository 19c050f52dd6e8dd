"""Several releases at once, in one weather: nobody dies twice, so a person survives with Π(1 − lethality)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.cache import Cache
from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import Aimed, Radial, Smooth
from reliab_core.site.integration.hazards import (
    AT_SOURCE,
    Hazard,
    Location,
    layout_of,
    lethality_at_source,
    location_of,
    site_climate,
    standing,
)
from reliab_core.site.integration.population_mesh import mesh_of, spots_near
from reliab_core.site.integration.routes import stretches
from reliab_core.site.integration.wind import TURN
from reliab_core.site.kinds.base import Footprint
from reliab_core.site.model import Site
from reliab_core.site.scenarios import Route, Scenario
from reliab_core.site.societal.fn import Outcomes, merged

Subset = tuple[int, ...]

_WORK = 2e7
_AT_ONCE = 400_000
_FEWEST, _MOST = 96, 5_760


@dataclass(frozen=True, eq=False)
class Together:
    """The outcomes of some releases at once. `apart` is the mean of their deaths, if each were counted alone."""

    outcomes: Outcomes
    apart: float


_KEPT: Cache[list[Together]] = Cache(64, lambda kept: sum(2 * item.outcomes.deaths.nbytes for item in kept))


def together(site: Site, releases: Sequence[Scenario], subsets: tuple[Subset, ...]) -> list[Together]:
    """The outcomes of each subset of the releases, over evenly spaced directions of the wind."""
    hazards = layout_of(site).by_name
    sources = [(hazards[release.name], location_of(release)) for release in releases]
    key = (tuple((hazard.key, location) for hazard, location in sources), mesh_of(site.population).key, subsets)
    return _KEPT.recall(key, lambda: _together(site, releases, sources, subsets))


def _together(
    site: Site, releases: Sequence[Scenario], sources: Sequence[tuple[Hazard, Location]], subsets: Sequence[Subset]
) -> list[Together]:
    parts: list[list[Outcomes]] = [[] for _ in subsets]
    alone = np.zeros(len(releases))
    for weights, people, lethality in (
        weather_states(site, releases, sources, len(subsets)) if site.population.x else ()
    ):
        each = np.einsum("rids,pis->rpd", lethality, people)
        alone += (each * weights).sum(axis=(1, 2))
        shelter, direction, spot = np.nonzero((lethality > 1e-6).sum(axis=0) > 1)
        shared, exposed = lethality[:, shelter, direction, spot], people[:, shelter, spot]
        for found, subset in zip(parts, subsets, strict=True):
            own = shared[list(subset)]
            twice = own.sum(axis=0) - (1 - np.prod(1 - own, axis=0))
            deaths = each[list(subset)].sum(axis=0) - [
                np.bincount(direction, twice * row, each.shape[2]) for row in exposed
            ]
            found.append(merged([Outcomes(deaths.ravel(), weights.ravel())]))
    return [
        Together(merged(found), float(alone[list(subset)].sum())) for found, subset in zip(parts, subsets, strict=True)
    ]


def weather_states(
    site: Site, releases: Sequence[Scenario], sources: Sequence[tuple[Hazard, Location]], uses: int = 1
) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Batches of weather states: their probabilities, the people, and each release's lethality.

    These are indexed by period and direction; by period, shelter and spot; and by release, shelter, direction and spot.
    """
    mesh = mesh_of(site.population)
    spots = spots_near(mesh, *sources)
    periods, people = mesh.periods, mesh.people_at(spots)
    fields = tuple(sorted({field for release in releases for field in release.model.weather(release, site.constants)}))
    winds = site_climate(site).winds(fields)
    sectors, work = len(winds[0].always.shares), len(winds) * max(len(spots.row), 1) * (len(releases) + uses / 20)
    still = all(hazard.is_still and not isinstance(location, Route) for hazard, location in sources)
    per_sector = 1 if still else int(np.ceil(np.clip(_WORK / work, _FEWEST, _MOST) / sectors))
    count, step = sectors * per_sector, max(_AT_ONCE // max(len(spots.row), 1), 1)
    for turn, wind in enumerate(winds if len(spots.row) else ()):
        roses = (wind.always,) if periods == 1 else (wind.day, wind.night)
        weights = np.array([np.repeat(rose.shares, per_sector) / per_sector for rose in roses])
        footprints = [release.model.footprint(release, site.constants, wind.condition) for release in releases]
        for states in np.array_split(np.arange(count), -(-count // step)):
            bearings = wind.always.start + (states + 0.5) * TURN / count
            lethality = []
            for index, (footprint, (hazard, location)) in enumerate(zip(footprints, sources, strict=True)):
                # A jet that may point anywhere takes its directions from an even sequence of its own.
                aims = TURN * ((states + turn * count) * np.sqrt(3.1 + 1.3 * index) % 1)
                towards = aims if releases[index].model.points_anywhere else bearings
                origins = _origins(location, states + turn * count, index)
                lethality.append(_lethality(footprint, hazard, origins, towards, spots.at))
            yield weights[:, states], people, np.array(lethality)


def _origins(location: Location, states: np.typing.NDArray[np.intp], release: int) -> Floats:
    """Where a release is in each state. Places on a route follow an even sequence, a different one for each release."""
    if not isinstance(location, Route):
        return np.array([location])
    starts, directions, lengths, shares = stretches(location)
    along = np.interp(
        (states + 0.5) * np.sqrt(2.3 + 1.7 * release) % 1, np.append(0, np.cumsum(shares)), np.arange(len(shares) + 1)
    )
    stretch = np.minimum(along.astype(np.intp), len(shares) - 1)
    return np.asarray(starts[stretch] + directions[stretch] * ((along - stretch) * lengths[stretch])[:, None])


def _lethality(footprint: Footprint, hazard: Hazard, origins: Floats, bearings: Floats, spots: Floats) -> Floats:
    """Outdoors and indoors, in each wind, at each spot."""
    east, north = spots[:, 0] - origins[:, :1], spots[:, 1] - origins[:, 1:]
    radii, found = np.hypot(east, north), np.zeros((2, len(bearings), len(spots)))
    if isinstance(footprint, Radial | Aimed):
        found[0], found[1] = standing(footprint, east, north)
        return found
    near = np.flatnonzero((radii <= footprint.reach).any(axis=0))
    sine, cosine, east, north = np.sin(bearings)[:, None], np.cos(bearings)[:, None], east[:, near], north[:, near]
    x, y = east * sine + north * cosine, east * cosine - north * sine
    found[0][:, near] = np.where(radii[:, near] < AT_SOURCE, lethality_at_source(footprint), footprint.at(x, y))
    if isinstance(footprint, Smooth) and footprint.indoors:
        found[1][:, near] = footprint.indoors.at(x, y)
    else:
        found[1] = hazard.indoor_factor * found[0]
    return found
