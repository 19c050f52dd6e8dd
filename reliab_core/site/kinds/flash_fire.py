"""A cloud that burns out to its lower flammable limit (LFL)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.heavy_gas import GasRelease, Puff
from reliab_core.site.consequence.plume import NEAREST, Plume
from reliab_core.site.consequence.shapes import Cloud
from reliab_core.site.constants import AIR_MOLAR_MASS, Constants, Dilution, gas_density
from reliab_core.site.kinds.base import Effect, ScenarioKind, Weathered, gas_levels
from reliab_core.site.substances import Substance

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario

_STEADY = 2.5
_FRACTIONS = np.geomspace(0.9, 1e-4, 60)


def _fuel(scenario: Scenario, constants: Constants) -> Substance:
    return constants.substance(scenario.fuel or "")


def _vapour_kelvin(scenario: Scenario, fuel: Substance, kelvin: float) -> float:
    """A gas is as warm as the air, and a boiling pool's vapour as cold as the pool."""
    if scenario.source == "pool" and fuel.boiling_point:
        return fuel.vapour_temperature or min(fuel.boiling_point, kelvin)
    return kelvin if scenario.source == "gas" else fuel.vapour_temperature or kelvin


@lru_cache(maxsize=64)
def _cloud(release: GasRelease | Puff, curves: tuple[Dilution, ...], limit: float) -> Cloud:
    """A heavy cloud is the same in every class, and as one object it is worked only once."""
    return release.cloud(limit, curves)


def _heavy(
    scenario: Scenario, constants: Constants, condition: Condition
) -> tuple[GasRelease | Puff, tuple[Dilution, ...]] | None:
    """The release with its curves, or None for a passive one. One too short to be steady takes the smaller cloud."""
    fuel, (rate, seconds) = _fuel(scenario, constants), scenario.flow
    kelvin, limit = _vapour_kelvin(scenario, fuel, condition.kelvin), fuel.flammable_limit or 1
    density = gas_density(fuel.molar_mass or 0, kelvin)
    gas = GasRelease(rate / density, density, kelvin, condition.kelvin, condition.speed)
    steady, sudden = (gas, constants.dilutions), (Puff(gas, seconds), constants.puffs)
    if scenario.is_sudden and gas.buoyancy > 0:
        return sudden
    if not gas.is_heavy:
        return None
    if condition.speed * seconds >= _STEADY * gas.distance(limit, constants.dilutions):
        return steady
    return steady if _cloud(*steady, limit).area <= _cloud(*sudden, limit).area else sudden


def _plume(scenario: Scenario, constants: Constants, condition: Condition) -> tuple[Plume, float]:
    """The passive plume, and the mg/m³ in one ppm."""
    plume = Plume(
        scenario.flow[0], condition.speed, constants.spread(scenario.terrain, condition.stability), scenario.height
    )
    return plume, gas_density(_fuel(scenario, constants).molar_mass or 0, condition.kelvin)


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Cloud:
    limit = _fuel(scenario, constants).flammable_limit or 1
    if heavy := _heavy(scenario, constants, condition):
        return _cloud(*heavy, limit)
    plume, density = _plume(scenario, constants, condition)
    return plume.shadow(1e6 * limit * density)


def _effect(scenario: Scenario, constants: Constants, condition: Condition) -> Effect:
    fuel, heavy = _fuel(scenario, constants), _heavy(scenario, constants, condition)

    def ppm(x: Floats, y: Floats, _: Floats) -> Floats:
        if heavy is None:
            plume, density = _plume(scenario, constants, condition)
            return np.asarray(np.minimum(np.exp(plume.log_highest(np.maximum(x, NEAREST), y)) * (x > 0) / density, 1e6))
        fractions = np.sort(np.append(_FRACTIONS, [level / 1e6 for level in gas_levels(fuel)]))[::-1]
        reaches = np.maximum.accumulate([heavy[0].distance(fraction, heavy[1]) for fraction in fractions.tolist()])
        found = np.exp(np.interp(np.log(np.maximum(x, NEAREST)), np.log(reaches), np.log(fractions), right=-np.inf))
        widest = heavy[0].cloud(_FRACTIONS[-1], heavy[1])
        return 1e6 * found * np.where(x > 0, widest.at(x, y), _footprint(scenario, constants, condition).at(x, y))

    levels = {level: name for level, name in gas_levels(fuel).items() if "LFL" in name}
    return Effect("concentration", ppm, levels)


def _doubts(scenario: Scenario, constants: Constants, footprints: Weathered) -> Iterator[str]:
    if any(condition.speed < 1 for condition, _ in footprints):
        yield "some winds are below 1 m/s, where a steady plume does not hold."
    slowest = min((condition for condition, _ in footprints), key=lambda condition: condition.speed)
    if heavy := _heavy(scenario, constants, slowest):
        gas, fractions = heavy[0].gas if isinstance(heavy[0], Puff) else heavy[0], [row.fraction for row in heavy[1]]
        limit = gas.isothermal(_fuel(scenario, constants).flammable_limit or 1)
        if heavy[0].alpha > 1 or not min(fractions) <= limit <= max(fractions):
            yield "in some weather the cloud is outside the range of the heavy-gas curves."
    if heavy and scenario.height:
        yield "a heavy gas is taken to be released on the ground, so the height is not used for it."
    elif scenario.height > 5:
        yield "everyone under the cloud is taken to die, which overstates the harm from a tall vent."


def _needs(scenario: Scenario, fuel: Substance) -> None:
    molar_mass = fuel.figures("molar_mass", "flammable_limit")[0]
    if scenario.is_sudden and molar_mass / _vapour_kelvin(scenario, fuel, 250) <= AIR_MOLAR_MASS / 250:
        raise InputError(f"a burst of “{fuel.name}” is lighter than air, and has no model here; count it as a fireball")


def _mistake(scenario: Scenario) -> str:
    return (
        ""
        if scenario.release_rate or scenario.mass
        else "the kind “flash_fire” needs a release rate or a mass; fill that in"
    )


KIND = ScenarioKind(
    title="flash fire",
    synonyms="flash ?fire|пожар вспышка",
    required=("fuel",),
    optional=("release_rate", "duration", "mass", "source", "height", "terrain", "indoor_factor"),
    starter={"fuel": "propane", "release_rate": 10},
    inventory=(("release_rate", 1), ("mass", 1)),
    footprint=_footprint,
    effect=_effect,
    weather=lambda *_: Condition._fields,
    doubts=_doubts,
    needs=_needs,
    mistake=_mistake,
    sources=("Britter and McQuaid", "Briggs"),
    validity="Everyone under the cloud above its lower flammable limit dies. A heavy gas follows Britter and "
    "McQuaid at "
    "ground level: their plume for a rate, their puff for a mass, and the smaller for a short release. On LNG trials "
    "that is about 1.7 times too high. A light gas follows the passive plume. Flat, open ground; no jet momentum "
    "and no blast. In winds below about 2 m/s a steady heavy cloud comes out very wide.",
)
