"""Individual risk: the location-specific individual risk (LSIR) at each place and occupied spot, and its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reliab_core.cache import Cache
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site import Criteria, Site, unit_risk_at
from reliab_core.site.consequence.shapes import Array
from reliab_core.site.individual.maps import grid_of
from reliab_core.site.individual.occupied import AT_A_PLACE, Spots, close_spots, fixed_spots, nearest_spots, uses_of
from reliab_core.site.integration.hazards import Layout, layout_of
from reliab_core.site.integration.routes import corners
from reliab_core.site.integration.unit_risk import make_room, unit_grid, unit_risk_within
from reliab_core.site.ragged import Indices
from reliab_core.site.societal.criteria import REGIONS, Region
from reliab_core.study.chain.frequencies import accidents, collapse_of
from reliab_core.study.model import Study

_LISTED = 200
_BOX = 500.0
Block = tuple[int, Array, Array]
_SUMS: Cache[Floats] = Cache(64, lambda risks: risks.nbytes + 2**18)
_EXPOSURES: Cache["Exposure"] = Cache(8, lambda _: 2**20)


@dataclass(frozen=True)
class SpotRisk:
    """The risk a year to someone who is always at a spot, and the limit there. A frame's occupants have no position."""

    name: str
    use: str
    risk: float
    limit: float
    region: Region
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True, eq=False)
class Reach:
    """Where an accident can kill: in each block of points, from its start, some of them and the chance at each."""

    blocks: tuple[Block, ...]

    @cached_property
    def _key(self) -> tuple[tuple[int, int], ...]:
        return tuple((start, id(values)) for start, _, values in self.blocks)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reach) and self._key == other._key


@dataclass(frozen=True, eq=False)
class Exposure:
    """Every spot that is judged: the named places, the people's spots, then the occupied frames.

    Each stands at a `point`. `lethality` has, for each accident, the points at which it can kill and the chances.
    `rows` has each spot's row of the population, or −1.
    """

    study: Study
    at: Floats
    point: Indices
    rows: Indices
    uses: NDArray[np.str_]
    time_shares: Floats
    lethality: Mapping[str, Reach]

    def risks(self, frequencies: Mapping[str, float]) -> Floats:
        """The risk a year at each spot."""

        def add(terms: Sequence[tuple[Reach, float]]) -> Floats:
            total = np.zeros(len(self.at))
            for reach, frequency in terms:
                for start, points, values in reach.blocks:
                    total[start:][points] += np.float64(frequency) * values
            return total

        sums = _SUMS.by_blocks(len(self.at), [(self.lethality[n], frequencies[n]) for n in sorted(frequencies)], add)
        return np.asarray(np.minimum(np.sum(sums, axis=0), 1)[self.point])

    def matrix(self, spots: Indices) -> Floats:
        """The chance of death at some spots (rows), given each accident (columns)."""
        found, wanted = np.zeros((len(spots), len(self.lethality))), self.point[spots]
        for column, reach in enumerate(self.lethality.values()):
            for start, points, values in (block for block in reach.blocks if len(block[1])):
                at = np.minimum(np.searchsorted(points, wanted - start), len(points) - 1)
                found[:, column] += np.where(points[at] == wanted - start, values[at], 0)
        return found

    def limits(self, criteria: Criteria) -> Floats:
        """The risk a year above which each spot is intolerable."""
        return criteria.individual_limits(self.uses, self.time_shares)

    def name(self, spot: int) -> str:
        """A place's or a frame's name; for people their own, that of the place where they are, or their position."""
        site, row = self.study.site, int(self.rows[spot])
        if row < 0:
            places = site.places if site.scenarios else ()
            frames = [frame for frame in self.study.frames if frame.occupants]
            return places[spot].name if spot < len(places) else frames[spot - len(self.point)].name
        people, place = site.population, int(uses_of(site.population, site.places).place[row])
        if people.name and people.name[row]:
            return people.name[row]
        at_it = (
            place >= 0
            and np.hypot(people.x[row] - site.places[place].x, people.y[row] - site.places[place].y) <= AT_A_PLACE
        )
        return site.places[place].name if at_it else f"people at ({people.x[row]:,.0f}, {people.y[row]:,.0f})"


def exposure_of(study: Study, progress: Progress = no_progress) -> Exposure:
    """Where people are exposed, and to what. It does not depend on the frequencies."""
    site = study.site
    key = (layout_of(site, progress), site.population, site.places, study.frames)
    return replace(_EXPOSURES.recall(key, lambda: _exposure(study, progress)), study=study)


def _people_spots(site: Site, layout: Layout) -> list[Spots]:
    if not (site.scenarios and site.population.x):
        return []
    sources = tuple(sorted(set(layout.locations), key=repr))
    if not layout.is_crowded:
        return [fixed_spots(site.population), nearest_spots(site.population, site.places, sources)]
    points = np.vstack([corners(source) for source in sources]) / _BOX
    box = _BOX * np.append(np.floor(points.min(axis=0) - 0.5), np.ceil(points.max(axis=0) + 0.5))
    return [fixed_spots(site.population), close_spots(site.population, tuple(box.tolist()))]


def _exposure(study: Study, progress: Progress) -> Exposure:
    site, frames = study.site, [frame for frame in study.frames if frame.occupants]
    places, layout = site.places if site.scenarios else (), layout_of(site)
    lethality: dict[str, list[Block]] = {name: [] for name in accidents(study)}
    at, point = [np.array([(place.x, place.y) for place in places]).reshape(-1, 2)], [np.arange(len(places))]
    for name, values in unit_risk_at(site, at[0].tolist(), progress).items() if places else ():
        lethality[name].append((0, point[0], values))
    blocks, starts = [block for block in _people_spots(site, layout) if len(block.row)], []
    for block in blocks:
        starts.append(sum(map(len, at)))
        at.append(block.points.at)
        point.append(starts[-1] + block.point)
    make_room(len(layout.names))
    # A crowded site's tables do not all fit in memory, so each also serves for the map while it is at hand.
    grid = grid_of(site, ()) if layout.is_crowded and blocks else None
    for name, hazard, location in layout.each(progress, "Finding the risk to each person"):
        for start, block in zip(starts, blocks, strict=True):
            lethality[name].append((start, *unit_risk_within(hazard, location, block.points)))
        if grid and hazard.smooth:
            unit_grid(hazard, location, grid)
    start = sum(map(len, at))
    for index, frame in enumerate(frames):
        lethality[collapse_of(study, frame)].append((start, np.array([index]), np.array([frame.death_probability])))
    rows, stated = (
        np.concatenate([np.empty(0, np.intp), *(block.row for block in blocks)]),
        uses_of(site.population, site.places),
    )
    return Exposure(
        study,
        np.vstack([*at, np.full((len(frames), 2), np.nan)]),
        np.concatenate([*point, start + np.arange(len(frames))]),
        np.concatenate([np.full(len(places), -1), rows, np.full(len(frames), -1)]),
        np.concatenate(
            [np.array([p.use for p in places], "U12"), stated.use[rows], np.array([f.use for f in frames], "U12")]
        ),
        np.concatenate([[p.time_share for p in places], stated.time_share[rows], [f.time_share for f in frames]]),
        {name: Reach(tuple(found)) for name, found in lethality.items()},
    )


def judge_spots(
    exposure: Exposure, frequencies: Mapping[str, float]
) -> tuple[tuple[SpotRisk, ...], tuple[SpotRisk, ...]]:
    """The named places in their order; and the worst spot of each name that is in scope, the worst first.

    Of very many, the worst 200 of each verdict are listed.
    """
    site, criteria = exposure.study.site, exposure.study.criteria
    risks, limits = exposure.risks(frequencies), exposure.limits(criteria)
    ranks = criteria.individual_ranks(risks, exposure.uses, exposure.time_shares)
    shown = np.where(
        exposure.uses == "", np.minimum(limits, np.where(ranks == 3, np.inf, criteria.public_limit or np.inf)), limits
    )

    def described(spot: int) -> SpotRisk:
        x, y = (None if np.isnan(value) else value for value in exposure.at[exposure.point[spot]].tolist())
        figures = float(risks[spot]), float(shown[spot])
        return SpotRisk(exposure.name(spot), str(exposure.uses[spot]), *figures, REGIONS[ranks[spot]], x, y)

    x, y = np.nan_to_num(exposure.at[exposure.point]).T
    order = np.lexsort((y, x, -risks, -risks / shown, -ranks))
    order = order[exposure.uses[order] != "out of scope"]
    worst: dict[str, SpotRisk] = {}
    for rank in range(len(REGIONS) - 1, -1, -1):
        alike = order[ranks[order] == rank]
        # The first spot of each row is its worst. Places and frames, which have no row, are all kept.
        owners = np.where(exposure.rows[alike] < 0, -1 - alike, exposure.rows[alike])
        for spot in alike[np.sort(np.unique(owners, return_index=True)[1])][:_LISTED].tolist():
            worst.setdefault((item := described(spot)).name, item)
    return tuple(map(described, range(len(site.places) if site.scenarios else 0))), tuple(worst.values())
