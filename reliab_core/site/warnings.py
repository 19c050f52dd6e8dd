"""What could make a site's risk wrong: missing inputs, and models used outside their range."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from reliab_core.site.consequence.footprints import depends_on, gas_release
from reliab_core.site.individual.maps import RiskMap
from reliab_core.site.individual.zones import cut_levels
from reliab_core.site.integration.hazards import Hazard, hazards_of, location_of
from reliab_core.site.integration.routes import corners
from reliab_core.site.model import Site
from reliab_core.site.scenarios import Scenario
from reliab_core.wording import listed, number, quoted

_FITTED_RANGE = 10_000
_HEAVY_MOLAR_MASS = 44
_FAR_AWAY = 50_000


@lru_cache(maxsize=16)
def site_warnings(site: Site) -> tuple[str, ...]:
    """Each warning, with the scenarios that it concerns."""
    concerned: dict[str, list[str]] = {}
    for scenario, hazard in zip(site.scenarios, hazards_of(site).values(), strict=True):
        for warning in _scenario_warnings(site, scenario, hazard):
            concerned.setdefault(warning, []).append(scenario.name)
    warnings = [f"{quoted(names, 4)}: {warning}" for warning, names in concerned.items()]
    return (*warnings, *filter(None, [far_apart(site)]))


def far_apart(site: Site) -> str:
    """A warning where the people and the scenarios seem to have different origins; else empty."""
    if not (site.scenarios and site.population.x):
        return ""
    sources = np.vstack([corners(location) for location in {location_of(scenario) for scenario in site.scenarios}])
    people = np.column_stack([site.population.x, site.population.y])
    gap = max(*(people.min(axis=0) - sources.max(axis=0)), *(sources.min(axis=0) - people.max(axis=0)))
    if gap <= _FAR_AWAY:
        return ""
    return f"Everyone is {number(gap / 1000, 2)} km or more from the scenarios. Check that they share one origin."


def map_warnings(risk_map: RiskMap) -> tuple[str, ...]:
    """Which contours the map's edge cuts."""
    levels = [number(level, 1).removeprefix("1 × ") for level in cut_levels(risk_map)]
    if not levels:
        return ()
    return (f"The map's edge cuts the zone of {listed(levels)} a year, so its area is too small. Widen the extent.",)


def _scenario_warnings(site: Site, scenario: Scenario, hazard: Hazard) -> Iterator[str]:
    conditions = [wind.condition for _, wind in hazard.parts]
    if site.weather is None and (not hazard.is_radial or "speed" in depends_on(scenario, site.constants)):
        yield "the site has no weather, so every direction is alike, in class D at 5 m/s. Add the weather."
    if hazard.on_axis.max() < 1e-6:
        yield "it harms nobody outdoors at ground level. Check its size and its height."
    if scenario.kind in ("toxic", "flash_fire") and any(condition.speed < 1 for condition in conditions):
        yield "some winds are below 1 m/s, where a steady plume does not hold."
    if scenario.kind == "toxic":
        if hazard.distance_to(0.01) > _FITTED_RANGE:
            yield "1% lethality reaches past 10 km, beyond the range of the plume's widths."
        if (site.constants.substance(scenario.substance or "").molar_mass or 0) > _HEAVY_MOLAR_MASS:
            yield "the gas is heavier than air but is modelled as a passive plume, which is only a screening model."
    elif scenario.kind == "flash_fire":
        fuel, fractions = site.constants.fuel(scenario.fuel or ""), [row.fraction for row in site.constants.dilutions]
        heavy = [gas for condition in conditions if (gas := gas_release(scenario, fuel, condition)).is_heavy]
        if any(
            gas.alpha > 1 or not min(fractions) <= gas.isothermal(fuel.flammable_limit or 1) <= max(fractions)
            for gas in heavy
        ):
            yield "in some weather the cloud is outside the range of the heavy-gas curves."
        if heavy and scenario.height:
            yield "a heavy gas is taken to be released on the ground, so the height is not used for it."
    elif scenario.kind == "footprint":
        given = {row.stability for row in scenario.footprint}
        if None not in given and (lacking := sorted({condition.stability for condition in conditions} - given)):
            yield f"the footprint has no rows for class {listed(lacking)}, so those of the nearest class are used."
        if hazard.is_radial and any(
            footprint.at(np.array([0.999 * footprint.reach]), np.zeros(1))[0] > 0.05 for footprint, _ in hazard.parts
        ):
            yield "the footprint ends at a lethality above 5%, and counts as harmless beyond. Add rows farther out."
