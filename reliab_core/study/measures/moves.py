"""Measures that move people, taken apart. In any one state of the weather deaths add over people, so moves add too."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliab_core.records import Floats
from reliab_core.site import Population
from reliab_core.site.individual.occupied import uses_of
from reliab_core.site.integration.deaths import Exposure, outcomes_of
from reliab_core.site.integration.hazards import Hazard
from reliab_core.site.integration.population_mesh import PopulationMesh, mesh_of, spots_near
from reliab_core.site.integration.rings import Grain, RingPeople, direction_weights, ring_deaths
from reliab_core.site.ragged import Indices
from reliab_core.study.chain import individuals
from reliab_core.study.model import Study

_GRAIN = Grain(0.01, 720, np.float64)
_COLUMNS = ("x", "y", "people", "night", "indoors_day", "indoors_night", "size", "outline")


@dataclass(frozen=True, eq=False)
class States:
    """An accident's deaths today in states of given `weights`, and what each move, by its bit, adds to them."""

    weights: Floats
    deaths: Floats
    changes: Mapping[int, Floats]

    def under(self, mask: int) -> Floats:
        """The deaths once some moves are made. No two of them may move the same people."""
        return sum((change for bit, change in self.changes.items() if bit & mask), self.deaths)


class Moves:
    """A study's moves. `alone` has, by each one's bit, the study once it is made: new rows of people follow today's."""

    def __init__(self, study: Study, alone: Mapping[int, Study]) -> None:
        self.study, self.alone, self.bits = study, alone, sum(alone)

    def states(self, hazard: Hazard, point: tuple[float, float]) -> States:
        """The deaths from a hazard at a point, in each weather and period, and in even directions of the wind."""
        mesh, kind, shares = self._kinds
        spots = spots_near(mesh, (hazard, point)) if len(mesh.centres) else None
        if spots is None or not len(spots.row):
            return States(np.zeros(1), np.zeros(1), {})
        east, north = (spots.at - point).T
        radii, bearings, counts = np.hypot(east, north), np.arctan2(east, north), mesh.people_at(spots)
        totals = dict[int, Floats]()
        for some in _batches(kind[spots.row], np.isin(spots.row, mesh.lone)):
            kinds, place = np.unique(kind[spots.row[some]], return_inverse=True)
            weights, deaths = _deaths(
                hazard, Exposure(np.ones(len(kinds)), place, radii[some], bearings[some], counts[:, :, some])
            )
            for index, row in zip(kinds.tolist(), deaths, strict=True):
                totals[index] = totals.get(index, 0) + row
        by_kind = np.array(list(totals.values()))
        kept = (weights > 0) & by_kind.any(axis=0)
        today, *changes = shares[:, list(totals)] @ by_kind[:, kept]
        return States(
            weights[kept], today, {bit: row for bit, row in zip(self.alone, changes, strict=True) if row.any()}
        )

    @cached_property
    def _kinds(self) -> tuple[PopulationMesh, Indices, Floats]:
        """Everyone, wherever they may be; the kind of each row, in which every move treats rows alike; and the share
        of each kind (column) that is there today (first row), and that each move adds.
        """
        today, count = self.study.site.population, len(self.study.site.population.x)
        columns, blocks = _rows_from(today, 0), [np.eye(len(self.alone) + 1, 1).repeat(count, axis=1)]
        for row, done in enumerate(self.alone.values(), 1):
            after, now = done.site.population, _headcount(today)
            blocks[0][row] = np.divide(_headcount(after)[:count], now, np.ones(count), where=now > 0) - 1
            blocks.append(np.eye(len(self.alone) + 1, 1, -row).repeat(len(after.x) - count, axis=1))
            columns = {name: columns[name] + values for name, values in _rows_from(after, count).items()}
        shares, kind = np.unique(np.hstack(blocks).round(12), axis=1, return_inverse=True)
        return mesh_of(Population.model_construct(None, **columns)), kind.ravel(), shares

    def presence(self, exposure: individuals.Exposure, spot: int, mask: int) -> tuple[int, int]:
        """For a spot that is judged once the moves of a mask are made: the moves that it needs, and those that end
        it.
        """
        site, there, row = self.study.site, exposure.study.site, int(exposure.rows[spot])
        made = {bit: done.site for bit, done in self.alone.items() if bit & mask}
        if row >= len(site.population.x):
            at, count = (there.population.x[row], there.population.y[row]), len(site.population.x)
            bringing = (
                b for b, s in made.items() if at in zip(s.population.x[count:], s.population.y[count:], strict=True)
            )
            return sum(bringing), 0
        if row >= 0:
            # People with no stated use take that of a place which comes to them.
            same = exposure.uses[spot] == uses_of(site.population, site.places).use[row]
            return 0 if same else sum(made), sum(bit for bit, left in self._left.items() if not left[row])
        if there.scenarios and spot < len(there.places):
            having = sum(bit for bit, done in self.alone.items() if there.places[spot] in done.site.places)
            return (0, self.bits - having) if there.places[spot] in site.places else (having & mask, 0)
        name = exposure.name(spot)
        return 0, sum(
            b for b, done in self.alone.items() if any(f.name == name and not f.occupants for f in done.frames)
        )

    @cached_property
    def _left(self) -> dict[int, Floats]:
        return {bit: _headcount(done.site.population) for bit, done in self.alone.items()}


def _headcount(people: Population) -> Floats:
    return np.add(people.people, people.night or people.people, dtype=float)


def _rows_from(people: Population, start: int) -> dict[str, Any]:
    """The columns that deaths depend on, with the empty ones filled in."""
    blank = dict.fromkeys(_COLUMNS, (0.0,) * len(people.x)) | {"night": people.people, "outline": ("",) * len(people.x)}
    return {name: (getattr(people, name) or blank[name])[start:] for name in _COLUMNS}


def _batches(kind: Indices, lone: np.typing.NDArray[np.bool_]) -> Iterator[Indices]:
    """The areas are binned on rings together. Each kind of points goes alone, and so keeps its own radii if few."""
    yield from [np.flatnonzero(~lone)] if not lone.all() else []
    yield from (np.flatnonzero(lone & (kind == one)) for one in np.unique(kind[lone]))


def _deaths(hazard: Hazard, exposure: Exposure) -> tuple[Floats, Floats]:
    """The weights of the states, and the deaths in them at each of the exposure's places."""
    if hazard.is_still:
        parts = list(outcomes_of(hazard, exposure))
        return np.array([part.weights[0] for part in parts]), np.column_stack([part.deaths for part in parts])
    people = RingPeople.of(exposure, hazard.parts[0][1].always, _GRAIN)
    weights = direction_weights(hazard, len(exposure.counts), people.count)
    return weights.ravel(), np.asarray(ring_deaths(hazard, people), dtype=float).reshape(len(exposure.chances), -1)
