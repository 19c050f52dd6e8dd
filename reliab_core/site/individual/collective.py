"""Where the collective risk falls: people times risk, row by row of the population."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from reliab_core.cache import Cache
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.integration.hazards import Hazard, Location, hazards_of, location_of, site_climate
from reliab_core.site.integration.population_mesh import PopulationMesh, mesh_of, spots_near
from reliab_core.site.integration.unit_risk import sampled
from reliab_core.site.model import Site

_ROWS: Cache[Floats] = Cache(64, lambda rows: rows.nbytes)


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
    mesh, hazards = mesh_of(site.population), hazards_of(site)
    total = np.zeros((2, len(mesh.centres)))
    for index, scenario in enumerate(site.scenarios):
        progress(index / len(hazards), f"Sharing out the risk: scenario {index + 1} of {len(hazards)}")
        hazard, location = hazards[scenario.name], location_of(scenario)
        rows = _ROWS.recall((hazard.key, location, mesh.key), partial(_unit_rows, hazard, location, mesh))
        total += frequencies[scenario.name] * rows
    return Collective(site.population.present(site_climate(site).day_share), np.minimum(total[0], 1), total[1])


def _unit_rows(hazard: Hazard, location: Location, mesh: PopulationMesh) -> Floats:
    spots = spots_near(mesh, (hazard, location))

    def by_row(variant: Hazard) -> Floats:
        return np.bincount(spots.row, spots.share * sampled(variant, location, *spots.at.T), len(mesh.centres)).astype(
            float
        )

    rows = np.zeros((2, len(mesh.centres)))
    alike = np.array_equal(*mesh.counts)
    for period, (outdoors, indoors) in zip(("always",) if alike else ("day", "night"), mesh.counts, strict=False):
        risk = by_row(_variant(hazard, period, sheltered=False))
        sheltered = (
            by_row(_variant(hazard, period, sheltered=True)) if hazard.is_radial else hazard.indoor_factor * risk
        )
        rows += risk, outdoors * risk + indoors * sheltered
    return rows


def _variant(hazard: Hazard, period: str, *, sheltered: bool) -> Hazard:
    """The hazard during only part of the year, or as it is felt indoors."""
    if period == "always" and not sheltered:
        return hazard
    parts = tuple(
        (
            Radial(shape.indoors, shape.indoors, hazard.full_reach)
            if sheltered and isinstance(shape, Radial)
            else shape,
            replace(wind, always=getattr(wind, period)),
        )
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
