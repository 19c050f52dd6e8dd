"""What could make a site's risk wrong: missing inputs, and models used outside their range."""

from functools import lru_cache, partial

import numpy as np

from reliab_core.cache import Cache
from reliab_core.site.individual.maps import RiskMap
from reliab_core.site.individual.zones import cut_levels
from reliab_core.site.integration.hazards import Hazard, layout_of, location_of
from reliab_core.site.integration.routes import corners
from reliab_core.site.model import Site
from reliab_core.site.scenarios import Scenario
from reliab_core.wording import listed, number, quoted

_FAR_AWAY = 50_000
_DOUBTS: Cache[list[str]] = Cache(32, lambda _: 0)


@lru_cache(maxsize=16)
def site_warnings(site: Site) -> tuple[str, ...]:
    """Each warning, with the scenarios that it concerns."""
    concerned: dict[str, list[str]] = {}
    cache = _DOUBTS.make_room(len(site.scenarios))
    for scenario, hazard in zip(site.scenarios, layout_of(site).hazards, strict=True):
        for warning in cache.recall(
            (hazard.key, site.weather is None), partial(_scenario_warnings, site, scenario, hazard)
        ):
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


def _scenario_warnings(site: Site, scenario: Scenario, hazard: Hazard) -> list[str]:
    found, turns = [], not (hazard.is_still or scenario.model.points_anywhere)
    if site.weather is None and (turns or "speed" in scenario.model.weather(scenario, site.constants)):
        found.append("the site has no weather, so every direction is alike, in class D at 5 m/s. Add the weather.")
    if hazard.on_axis.max() < 1e-6:
        found.append("it harms nobody outdoors at ground level. Check its size and its height.")
    footprints = [(wind.condition, shape) for shape, wind in hazard.parts]
    return [*found, *scenario.model.doubts(scenario, site.constants, footprints)]
