"""Effect distances: how far one accident's concentration, heat or overpressure reaches in one weather."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from reliab_core.cache import Cache
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.shapes import DISTANCES, Aimed, Radial, Smooth
from reliab_core.site.constants import Constants, Stability
from reliab_core.site.integration.hazards import physics_of
from reliab_core.site.kinds.base import Effect, Footprint
from reliab_core.site.model import Site
from reliab_core.site.scenarios import Scenario

UNITS = {"concentration": "ppm", "flux": "kW/m²", "overpressure": "kPa"}
USUAL_WEATHER: tuple[tuple[Stability, float], ...] = (("D", 5.0), ("F", 1.5))
"""The two in which safety reports give distances: a usual day, and a still night."""
_LETHALITIES = (0.5, 0.01)
_SEARCHED = DISTANCES[DISTANCES > 0.1][::3]


class Distance(NamedTuple):
    """How far an effect is at or above a level, in metres along the footprint's axis. A lethality is a fraction."""

    effect: str
    level: float
    distance: float
    meaning: str = ""

    @property
    def title(self) -> str:
        """The level with its unit and its meaning."""
        if self.effect == "lethality":
            return f"{self.level:.0%} lethality"
        return f"{self.level:,g} {UNITS[self.effect]} ({self.meaning})"


@dataclass(frozen=True)
class Accident:
    """One scenario in one weather. Positions are metres along its axis, which is downwind unless it is an aimed jet."""

    scenario: Scenario
    constants: Constants
    condition: Condition

    @cached_property
    def footprint(self) -> Footprint | None:
        """None for a gas that has no probit, of which only the concentration is known."""
        material = self.scenario.material(self.constants)
        if self.scenario.kind == "toxic" and material and not material.is_toxic:
            return None
        return self.scenario.model.footprint(self.scenario, self.constants, self.condition)

    @cached_property
    def effect(self) -> Effect | None:
        """None where the footprint was given, and no physics is behind it."""
        model = self.scenario.model
        return model.effect(self.scenario, self.constants, self.condition) if model.effect else None

    def bearing(self, wind_from: float) -> float:
        """Where its axis points in a wind from so many degrees, in radians from north."""
        return self.footprint.bearing if isinstance(self.footprint, Aimed) else math.radians(wind_from + 180)

    def lethality(self, x: Floats, y: Floats) -> Floats:
        """The chance of death outdoors."""
        if self.footprint is None:
            return np.full(np.broadcast(x, y).shape, np.nan)
        return self.footprint.at(np.where((x == 0) & (y == 0), 1.001 * DISTANCES[0], x), y)

    def indoors(self, x: Floats) -> Floats:
        """The chance of death indoors, on the axis."""
        shape = self.footprint.shape if isinstance(self.footprint, Aimed) else self.footprint
        if isinstance(shape, Radial):
            return shape.indoors(x)
        if isinstance(shape, Smooth) and shape.indoors:
            return shape.indoors.at(x, 0 * x)
        return self.scenario.shelter(self.constants) * self.lethality(x, 0 * x)

    def field(self, effect: str, height: float = 0.0) -> Callable[[Floats, Floats], Floats]:
        """The lethality, or its own effect at a height."""
        if effect == "lethality" or (own := self.effect) is None:
            return self.lethality
        return lambda x, y: own.at(x, y + 0 * x, np.full(len(x), height))

    @cached_property
    def distances(self) -> tuple[Distance, ...]:
        """To each of the usual thresholds, and to 50% and 1% lethality, at the height at which people breathe."""
        found = []
        if self.effect:
            levels, field = self.effect.levels, self.field(self.effect.quantity, self.constants.receptor_height)
            found += [
                Distance(self.effect.quantity, *row)
                for row in zip(levels, _reaches(field, list(levels)), levels.values(), strict=True)
            ]
        if self.footprint:
            found += [
                Distance("lethality", *row)
                for row in zip(_LETHALITIES, _reaches(self.lethality, _LETHALITIES), strict=True)
            ]
        return tuple(found)

    def outline(self, reach: Distance) -> list[Floats]:
        """The rings round the ground on which a level is exceeded, as rows of x and y."""
        import contourpy

        field = self.field(reach.effect, self.constants.receptor_height)
        radii = (
            np.append(0.01, np.geomspace(0.004, 1, 60))
            * 1.6
            * max(reach.distance, self.footprint.reach / 4 if self.footprint else 0)
        )
        angles = np.pi * np.linspace(-1, 1, 61) * (0.05 + 0.95 * np.linspace(-1, 1, 61) ** 2)
        x, y = np.outer(np.sort(radii), np.cos(angles)), np.outer(np.sort(radii), np.sin(angles))
        half = field(x[:, 30:].ravel(), y[:, 30:].ravel()).reshape(len(radii), -1)
        logs = np.log(np.clip(np.hstack([half[:, :0:-1], half]) / reach.level, 0.1, 10))
        return [np.asarray(line) for line in contourpy.contour_generator(x, y, logs, line_type="Separate").lines(0.0)]


def _reaches(field: Callable[[Floats, Floats], Floats], levels: Sequence[float]) -> list[float]:
    """The farthest distance on the axis at which each level is reached, to 0.1%; 0 where it never is."""
    values, steps = field(_SEARCHED, 0 * _SEARCHED), np.ones((len(levels), 1))
    wanted = np.array(levels)[:, None] * (1 - 1e-9)
    found = np.where(values >= wanted, _SEARCHED, 0).max(axis=1, keepdims=True, initial=0)
    for stage in (1, 12):
        near = np.maximum(found, 1e-9) * steps * (_SEARCHED[1] / _SEARCHED[0]) ** (np.arange(1, 12) / 12 / stage)
        above = field(near.ravel(), 0 * near.ravel()).reshape(near.shape) >= wanted
        found = np.maximum(found, np.where(above & (found > 0), near, 0).max(axis=1, keepdims=True, initial=0))
    return [min(distance, float(DISTANCES[-1])) for distance in found[:, 0].tolist()]


accident = lru_cache(maxsize=16)(Accident)
_DISTANCES: Cache[tuple[Distance, ...]] = Cache(64, lambda _: 0)


def effects_table(site: Site, names: Sequence[str] | None = None, progress: Progress = no_progress) -> pd.DataFrame:
    """The distances of the named scenarios, or of all, in the two usual weathers."""
    by_name = {scenario.name: scenario for scenario in site.scenarios}
    conditions = [Condition(*weather, site.constants.air_temperature) for weather in USUAL_WEATHER]
    rows, chosen = [], list(by_name if names is None else names)
    for index, name in enumerate(chosen):
        progress(index / len(chosen), "Finding the effect distances")
        scenario = by_name[name]
        alike = not {"stability", "speed"} & set(scenario.model.weather(scenario, site.constants))
        found = [
            _DISTANCES.make_room(2 * len(chosen)).recall(
                (physics_of(scenario), site.constants, condition),
                partial(getattr, Accident(scenario, site.constants, condition), "distances"),
            )
            for condition in (conditions[:1] * 2 if alike else conditions)
        ]
        rows += [(name, first.title, first.distance, second.distance) for first, second in zip(*found, strict=True)]
    return pd.DataFrame(rows, columns=["Scenario", "Effect", *(f"Class {c}, {u:g} m/s (m)" for c, u in USUAL_WEATHER)])
