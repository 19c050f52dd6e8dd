"""A hazard: a scenario's footprints under all the weather, apart from its name, place and frequency."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

import numpy as np

from reliab_core.cache import Cache
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.outline import Outline
from reliab_core.site.consequence.shapes import DISTANCES, Aimed, Radial, Smooth
from reliab_core.site.constants import Constants
from reliab_core.site.integration.threads import one_blas_thread
from reliab_core.site.integration.wind import TURN, Climate, Wind, climate_of
from reliab_core.site.kinds.base import Footprint
from reliab_core.site.model import Site
from reliab_core.site.scenarios import Route, Scenario
from reliab_core.site.weather import ASSUMED_WEATHER

AT_SOURCE = 1e-6
CROWD = 120
"""A site with more scenarios than this is crowded. Their small errors then cancel, so each is worked more coarsely."""
Location = Route | tuple[float, float]

_NOT_PHYSICS = ("name", "frequency", "damage", "x", "y", "route", "equipment")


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

    @cached_property
    def full_reach(self) -> float:
        """The distance beyond which it is harmless indoors too."""
        return max([self.reach, *(shape.indoor_reach for shape, _ in self.parts if isinstance(shape, Radial))])

    @property
    def is_still(self) -> bool:
        """Whether the wind's direction makes no difference, and no chance turns it."""
        return isinstance(self.parts[0][0], Radial | Aimed)

    @cached_property
    def smooth(self) -> list[tuple[Smooth, Wind]]:
        """The parts that turn and have no edge: all or none."""
        return [(footprint, wind) for footprint, wind in self.parts if isinstance(footprint, Smooth)]

    @property
    def steps(self) -> list[float]:
        """The radii at which a smooth footprint jumps."""
        return [radius for shape, _ in self.smooth for radius in shape.steps]

    @cached_property
    def on_axis(self) -> Floats:
        """The lethality outdoors straight downwind, for each part at each of `DISTANCES`."""
        return np.array([s.on_axis if isinstance(s, Smooth) else s.at(DISTANCES, np.zeros(1)) for s, _ in self.parts])

    @cached_property
    def scale(self) -> float:
        """Its typical size: the distance at which the mean lethality downwind has fallen to half its peak."""
        mean = np.array([wind.always.total for _, wind in self.parts]) @ self.on_axis
        return min(float(DISTANCES[np.flatnonzero(mean >= mean.max() / 2)[-1]]), self.reach)

    @cached_property
    def ceiling(self) -> Floats:
        """About the most that the swept lethality can be, on any bearing, at each of `DISTANCES` or beyond."""
        near = DISTANCES[: np.searchsorted(DISTANCES, self.reach) + 1 : 2]
        densities, most = np.zeros((len(near), len(self.parts[0][1].always.shares))), np.zeros(len(near))
        for (footprint, wind), axis in zip(self.parts, self.on_axis[:, ::2][:, : len(near)], strict=True):
            if isinstance(footprint, Radial | Aimed):
                around, peak = TURN * axis, axis
            elif isinstance(footprint, Smooth):
                around, peak = axis * footprint.spans(near)[1] * (0.8 + axis) + TURN * footprint.floor(near), axis
            else:
                arcs = footprint.arcs(near)
                around = np.bincount(arcs.circle, 2 * (arcs.high - arcs.low) * arcs.lethality, len(near))
                peak = 1.0 * (around > 0)
            densities += np.outer(around, wind.always.shares / wind.always.width)
            most += peak * wind.always.total
        found = np.repeat(np.maximum.accumulate(np.minimum(densities.max(axis=1), most)[::-1])[::-1], 2)
        return np.append(found, np.zeros(len(DISTANCES) - len(found)))

    @cached_property
    def rough_ceiling(self) -> Floats:
        """A quick guess at `ceiling`, good enough for one of a crowd."""
        mean = np.array([wind.always.total for _, wind in self.parts]) @ self.on_axis
        return np.asarray(np.maximum.accumulate(mean[::-1])[::-1] * (1 if self.is_still else 0.15))

    def distance_to(self, lethality: float) -> float:
        """How far downwind a lethality is reached in the worst weather, to about 1%."""
        worst = self.on_axis.max(axis=0)
        reached = np.flatnonzero(worst >= lethality)
        if not len(reached):
            return 0.0
        near = np.linspace(DISTANCES[reached[-1]], DISTANCES[min(reached[-1] + 1, len(worst) - 1)], 40)
        footprint = self.parts[int(self.on_axis[:, reached[-1]].argmax())][0]
        return float(near[footprint.at(near, np.zeros(1)) >= lethality].max(initial=near[0]))


@dataclass(frozen=True, eq=False)
class Layout:
    """A site's scenarios without their frequencies. It is one object for as long as they are, and so a cheap key."""

    names: tuple[str, ...]
    hazards: tuple[Hazard, ...]
    locations: tuple[Location, ...]

    @property
    def is_crowded(self) -> bool:
        """Whether it has more than `CROWD` scenarios."""
        return len(self.names) > CROWD

    @cached_property
    def by_name(self) -> dict[str, Hazard]:
        """Each scenario's hazard."""
        return dict(zip(self.names, self.hazards, strict=True))

    def each(self, progress: Progress = no_progress, doing: str = "") -> Iterator[tuple[str, Hazard, Location]]:
        """Each scenario, with a report of the progress."""
        with one_blas_thread():
            for index, entry in enumerate(zip(self.names, self.hazards, self.locations, strict=True)):
                progress(index / len(self.names), f"{doing}: scenario {index + 1:,} of {len(self.names):,}")
                yield entry


def lethality_at_source(footprint: Footprint) -> float:
    """A person at the source has no bearing, and counts as just downwind of it in every wind."""
    return float(footprint.at(DISTANCES[:1] * 1.001, np.zeros(1))[0])


def standing(footprint: Radial | Aimed, east: Floats, north: Floats) -> tuple[Floats, Floats]:
    """The lethality outdoors and indoors of a footprint that does not turn."""
    if isinstance(footprint, Radial):
        return footprint.outdoors(radii := np.hypot(east, north)), footprint.indoors(radii)
    x, y = footprint.turned(east, north)
    return footprint.at(x, y), (footprint.shape.indoors or footprint.shape).at(x, y)


def site_climate(site: Site) -> Climate:
    """The site's weather, or the one that stands in for it."""
    return climate_of(site.weather or ASSUMED_WEATHER, site.constants.air_temperature, site.constants.day_share)


def location_of(scenario: Scenario) -> Location:
    """Its route, or else its point."""
    return scenario.route or (scenario.x, scenario.y)


_HAZARDS: Cache[Hazard] = Cache(
    256, lambda hazard: sum(120_000 if isinstance(footprint, Outline) else 12_000 for footprint, _ in hazard.parts)
)
_LAYOUTS: Cache[Layout] = Cache(32, lambda _: 2**20)


def layout_of(site: Site, progress: Progress = no_progress) -> Layout:
    """Each scenario's hazard and location. Scenarios with the same physics share one hazard."""

    def compute() -> Layout:
        climate, hazards, count = site_climate(site), [], len(site.scenarios)
        _HAZARDS.make_room(count)
        for index, scenario in enumerate(site.scenarios):
            if not index % 16:
                progress(index / count, f"Working out footprints: scenario {index + 1:,} of {count:,}")
            hazards.append(hazard_of(scenario, site.constants, climate))
        parts = (tuple(item.name for item in site.scenarios), tuple(hazards), tuple(map(location_of, site.scenarios)))
        return _LAYOUTS.recall(parts, lambda: Layout(*parts))

    return _LAYOUTS.recall((site.scenarios, site.constants, site.weather), compute)


def hazard_of(scenario: Scenario, constants: Constants, climate: Climate) -> Hazard:
    """One scenario's footprints."""

    def compute() -> Hazard:
        winds = climate.winds(scenario.model.weather(scenario, constants))
        winds = tuple(wind.anywhere for wind in winds) if scenario.model.points_anywhere else winds
        parts: dict[Footprint, Wind] = {}
        for wind in winds:
            footprint = scenario.model.footprint(scenario, constants, wind.condition)
            parts[footprint] = parts[footprint].joined(wind) if footprint in parts else wind
        return Hazard(tuple(parts.items()), scenario.shelter(constants))

    return _HAZARDS.recall((physics_of(scenario), constants, climate), compute)


physics_of = attrgetter(*(name for name in Scenario.model_fields if name not in _NOT_PHYSICS))
