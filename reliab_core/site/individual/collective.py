"""Where the collective risk falls: people times risk, row by row of the population."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial

import numpy as np
import pandas as pd

from reliab_core.cache import Cache
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.shapes import Aimed, Radial, Smooth
from reliab_core.site.integration.hazards import Hazard, Location, layout_of, site_climate
from reliab_core.site.integration.polar_axes import Singles
from reliab_core.site.integration.population_mesh import PopulationMesh, Spots, mesh_of, spots_about, spots_near
from reliab_core.site.integration.routes import corners
from reliab_core.site.integration.unit_risk import sampled
from reliab_core.site.kinds.base import Footprint
from reliab_core.site.model import Site
from reliab_core.site.ragged import Indices
from reliab_core.site.scenarios import Route

_ROWS: Cache[tuple[Indices, Singles]] = Cache(128, lambda kept: 2 * kept[1].nbytes)


@dataclass(frozen=True, eq=False)
class Collective:
    """For each row of the population: the people present on average, the mean risk outdoors, and the deaths a year."""

    people: Floats
    risk: Floats
    pll: Floats

    @property
    def mean_risk(self) -> float:
        """The territorial risk a year, averaged over the people."""
        return float(self.people @ self.risk / self.people.sum()) if self.people.any() else 0.0


def collective_risk(site: Site, frequencies: Mapping[str, float], progress: Progress = no_progress) -> Collective:
    """Share out the expected deaths, with shelter and the time of day. They add up to the F-N curve's PLL."""
    mesh, layout = mesh_of(site.population), layout_of(site, progress)
    total, kept, crowded = np.zeros((2, len(mesh.centres))), _ROWS.make_room(len(layout.names)), layout.is_crowded
    for name, hazard, location in layout.each(progress, "Sharing out the risk"):
        work = partial(_unit_rows, hazard, location, mesh, crowded and not isinstance(location, Route))
        rows, values = kept.recall((hazard.key, location, mesh.key, crowded), work)
        total[:, rows] += np.float64(frequencies[name]) * values
    return Collective(site.population.present(site_climate(site).day_share), np.minimum(total[0], 1), total[1])


@lru_cache(maxsize=8)
def _about(mesh: PopulationMesh, point: Location, reach: float) -> Spots:
    return spots_about(mesh, corners(point)[0], reach)


def _unit_rows(hazard: Hazard, location: Location, mesh: PopulationMesh, coarsely: bool) -> tuple[Indices, Singles]:
    spots = (
        _about(mesh, location, 4 ** math.ceil(math.log(hazard.full_reach, 4)))
        if coarsely
        else spots_near(mesh, (hazard, location))
    )

    def by_row(variant: Hazard) -> Floats:
        return np.bincount(spots.row, spots.share * sampled(variant, location, *spots.at.T), len(mesh.centres)).astype(
            float
        )

    rows = np.zeros((2, len(mesh.centres)))
    alike, own = mesh.periods == 1, hazard.is_still or any(shape.indoors for shape, _ in hazard.smooth)
    # Where the weather does not tell day from night, each is a fixed share of the whole year.
    day = sum(wind.day.total for _, wind in hazard.parts)
    is_even = all(np.allclose(wind.day.shares, day * wind.always.shares, 1e-9, 0) for _, wind in hazard.parts)
    shares = {"always": 1.0, "day": day, "night": 1 - day}

    @cache
    def during(period: str, sheltered: bool) -> Floats:
        if is_even and period != "always":
            return shares[period] * during("always", sheltered)
        return by_row(_variant(hazard, period, sheltered=sheltered))

    for period, (outdoors, indoors) in zip(("always",) if alike else ("day", "night"), mesh.counts, strict=False):
        risk = during(period, False)
        sheltered = during(period, True) if own and indoors.any() else hazard.indoor_factor * risk
        rows += risk, outdoors * risk + indoors * sheltered
    touched = np.flatnonzero(rows.any(axis=0))
    return touched, rows[:, touched].astype(np.float32)


def _variant(hazard: Hazard, period: str, *, sheltered: bool) -> Hazard:
    """The hazard during only part of the year, or as it is felt indoors."""
    if period == "always" and not sheltered:
        return hazard

    def indoors(shape: Footprint) -> Footprint:
        if isinstance(shape, Radial):
            return Radial(shape.indoors, shape.indoors, hazard.full_reach)
        if isinstance(shape, Aimed):
            return replace(shape, shape=shape.shape.indoors or shape.shape)
        return (shape.indoors or shape) if isinstance(shape, Smooth) else shape

    parts = tuple(
        (indoors(shape) if sheltered else shape, replace(wind, always=getattr(wind, period)))
        for shape, wind in hazard.parts
    )
    return Hazard(parts, hazard.indoor_factor, (hazard.key, period, sheltered))


def collective_table(site: Site, collective: Collective) -> pd.DataFrame:
    """The rows of the population, those that bear the most first."""
    population, total = site.population, collective.pll.sum()
    table = pd.DataFrame(
        {
            "Name": [name or f"Row {row}" for row, name in enumerate(population.name or [""] * len(population.x), 1)],
            "x (m)": population.x,
            "y (m)": population.y,
            "People": collective.people,
            "Risk outdoors (per year)": collective.risk,
            "Deaths (per year)": collective.pll,
            "Share (%)": 100 * collective.pll / (total or 1),
        }
    )
    return table.sort_values("Deaths (per year)", ascending=False, kind="stable", ignore_index=True)
