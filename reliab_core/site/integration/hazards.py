"""A hazard: a scenario's footprints under all the weather, apart from its name, place and frequency."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from reliab_core.cache import Cache
from reliab_core.records import Floats
from reliab_core.site.consequence.plume import ToxicPlume
from reliab_core.site.consequence.shapes import DISTANCES, Outline, Radial
from reliab_core.site.constants import Constants
from reliab_core.site.integration.wind import TURN, Climate, Wind, climate_of
from reliab_core.site.kinds.base import Footprint
from reliab_core.site.model import Site
from reliab_core.site.scenarios import Route, Scenario
from reliab_core.site.weather import ASSUMED_WEATHER

AT_SOURCE = 1e-6
Location = Route | tuple[float, float]

_NOT_PHYSICS = {"name": "-", "frequency": None, "damage": None, "x": 0.0, "y": 0.0, "route": None}


@dataclass(frozen=True, eq=False)
class Hazard:
    """Each footprint with the wind that brings it. `key` stands for it in caches, without keeping it alive."""

    parts: tuple[tuple[Footprint, Wind], ...]
    indoor_factor: float
    key: object = field(default_factory=object)

    @cached_property
    def reach(self) -> float:
        """The distance beyond which it is harmless outdoors in any weather."""
        return max(footprint.reach for footprint, _ in self.parts)

    @property
    def full_reach(self) -> float:
        """The distance beyond which it is harmless indoors too."""
        return max([self.reach, *(shape.indoor_reach for shape, _ in self.parts if isinstance(shape, Radial))])

    @property
    def is_radial(self) -> bool:
        """Whether the wind's direction makes no difference."""
        return isinstance(self.parts[0][0], Radial)

    @property
    def is_plume(self) -> bool:
        """Whether its footprints are toxic plumes, which have no edge."""
        return isinstance(self.parts[0][0], ToxicPlume)

    @property
    def plumes(self) -> list[tuple[ToxicPlume, Wind]]:
        """The parts that are toxic plumes: all or none."""
        return [(footprint, wind) for footprint, wind in self.parts if isinstance(footprint, ToxicPlume)]

    @cached_property
    def on_axis(self) -> Floats:
        """The lethality outdoors straight downwind, for each part at each of `DISTANCES`."""
        if self.is_plume:
            return np.array([plume.on_axis for plume, _ in self.plumes])
        return np.array([footprint.at(DISTANCES, np.zeros(1)) for footprint, _ in self.parts])

    @cached_property
    def scale(self) -> float:
        """Its typical size: the distance at which the mean lethality downwind has fallen to half its peak."""
        mean = np.array([wind.always.total for _, wind in self.parts]) @ self.on_axis
        return min(float(DISTANCES[np.flatnonzero(mean >= mean.max() / 2)[-1]]), self.reach)

    @cached_property
    def ceiling(self) -> Floats:
        """About the most that the swept lethality can be, on any bearing, at each of `DISTANCES` or beyond."""
        densities = np.zeros((len(DISTANCES), len(self.parts[0][1].always.shares)))
        most = np.zeros(len(DISTANCES))
        for (footprint, wind), axis in zip(self.parts, self.on_axis, strict=True):
            if isinstance(footprint, Radial):
                around, peak = TURN * axis, axis
            elif isinstance(footprint, ToxicPlume):
                around, peak = axis * footprint.half_angle(DISTANCES) * (0.8 + axis), axis
            else:
                arcs = footprint.arcs(DISTANCES)
                around = np.bincount(arcs.circle, 2 * (arcs.high - arcs.low) * arcs.lethality, len(DISTANCES))
                peak = 1.0 * (around > 0)
            densities += np.outer(around, wind.always.shares / wind.always.width)
            most += peak * wind.always.total
        return np.maximum.accumulate(np.minimum(densities.max(axis=1), most)[::-1])[::-1]

    def distance_to(self, lethality: float) -> float:
        """How far downwind a lethality is reached in the worst weather, to about 1%."""
        worst = self.on_axis.max(axis=0)
        reached = np.flatnonzero(worst >= lethality)
        if not len(reached):
            return 0.0
        near = np.linspace(DISTANCES[reached[-1]], DISTANCES[min(reached[-1] + 1, len(worst) - 1)], 40)
        footprint = self.parts[int(self.on_axis[:, reached[-1]].argmax())][0]
        return float(near[footprint.at(near, np.zeros(1)) >= lethality].max(initial=near[0]))


def lethality_at_source(footprint: Footprint) -> float:
    """A person at the source has no bearing, and counts as just downwind of it in every wind."""
    return float(footprint.at(DISTANCES[:1] * 1.001, np.zeros(1))[0])


def site_climate(site: Site) -> Climate:
    """The site's weather, or the one that stands in for it."""
    return climate_of(site.weather or ASSUMED_WEATHER, site.constants.air_temperature, site.constants.day_share)


def location_of(scenario: Scenario) -> Location:
    """Its route, or else its point."""
    return scenario.route or (scenario.x, scenario.y)


_HAZARDS: Cache[Hazard] = Cache(
    256, lambda hazard: sum(120_000 if isinstance(footprint, Outline) else 8_000 for footprint, _ in hazard.parts)
)


def hazards_of(site: Site) -> dict[str, Hazard]:
    """Each scenario's hazard, by name. Scenarios with the same physics share one."""
    climate = site_climate(site)
    return {scenario.name: _hazard(scenario, site.constants, climate) for scenario in site.scenarios}


def _hazard(scenario: Scenario, constants: Constants, climate: Climate) -> Hazard:
    def compute() -> Hazard:
        winds = climate.winds(scenario.model.weather(scenario, constants))
        parts = tuple((scenario.model.footprint(scenario, constants, wind.condition), wind) for wind in winds)
        return Hazard(parts, scenario.shelter(constants))

    return _HAZARDS.recall((scenario.model_copy(update=_NOT_PHYSICS), constants, climate), compute)
