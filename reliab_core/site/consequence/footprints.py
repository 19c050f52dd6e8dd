"""From a scenario and a weather condition to its footprint, with the range in which each model holds."""

import math
from typing import NamedTuple

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.blast import blast_footprint
from reliab_core.site.consequence.fires import Flame, fireball, heat_footprint, pool_fire
from reliab_core.site.consequence.heavy_gas import GasRelease
from reliab_core.site.consequence.plume import Plume, ToxicPlume
from reliab_core.site.consequence.shapes import Outline, Radial, Wedge
from reliab_core.site.consequence.tabulated import rows_for, tabulated_footprint
from reliab_core.site.constants import ZERO_CELSIUS, Constants, Fuel, Stability, gas_density
from reliab_core.site.scenarios import Kind, Scenario

Footprint = Radial | Wedge | Outline | ToxicPlume

VALIDITY: dict[Kind, str] = {
    "circle": "One lethality within the reach, in any weather. The reach is yours: no physics is checked.",
    "sector": "One lethality in a wedge that points downwind, at any wind speed. No physics is checked.",
    "footprint": "Your consequence program's results, linear between rows and harmless past the last one. "
    "Each weather case takes the rows of its class and nearest speed.",
    "toxic": "A steady, passive Gaussian plume over flat ground, fitted from 100 m to 10 km in winds of 1 m/s or more, "
    "and cut off at 100 km. For a heavy gas such as chlorine, or flashing ammonia, it is only a screening model: "
    "near the source the real cloud is wider and creeps upwind.",
    "fireball": "A sphere that burns at twice its radius above the ground, for a tonne to some thousands of tonnes "
    "of liquefied gas. The vessel's blast and fragments are not included.",
    "pool_fire": "An upright flame that radiates from one point, with no tilt in the wind and no smoke. "
    "It can understate the heat within about two diameters of the pool.",
    "jet_fire": "The whole flame radiates from the point of release. Its length and direction are not modelled, so "
    "it understates the harm along a horizontal jet; use a footprint for that.",
    "flash_fire": "Everyone in the cloud above its lower flammable limit dies. A heavy gas follows Britter and "
    "McQuaid's steady release at ground level (α up to 1, 0.5% to 10% by volume), a light one the passive plume. "
    "Flat, open ground; no jet momentum and no blast. In winds below about 2 m/s the heavy cloud comes out very wide, "
    "which errs on the safe side.",
    "explosion": "The equivalent charge of TNT bursts on the ground. For a vapour cloud this overstates the pressure "
    "nearby and can understate it far away. Fragments are not included.",
}


class Condition(NamedTuple):
    """The weather but for its direction: a Pasquill class, a speed in m/s and an air temperature in °C."""

    stability: Stability
    speed: float
    temperature: float

    @property
    def kelvin(self) -> float:
        """The air temperature in K."""
        return self.temperature + ZERO_CELSIUS


def depends_on(scenario: Scenario, constants: Constants) -> tuple[str, ...]:
    """The fields of a `Condition` that change this scenario's footprint."""
    match scenario.kind:
        case "toxic" if constants.substance(scenario.substance or "").unit != "ppm":
            return ("stability", "speed")
        case "toxic" | "flash_fire":
            return Condition._fields
        case "footprint" if any(row.stability or row.speed for row in scenario.footprint):
            return ("stability", "speed")
        case "fireball" | "pool_fire" | "jet_fire":
            return ("temperature",)
        case _:
            return ()


def indoor_factor(scenario: Scenario, constants: Constants) -> float:
    """The lethality indoors as a share of that outdoors, for the kinds that have no rule of their own."""
    if scenario.indoor_factor is not None:
        return scenario.indoor_factor
    return constants.toxic_indoors if scenario.kind == "toxic" else 1.0


def footprint_of(scenario: Scenario, constants: Constants, condition: Condition) -> Footprint:
    """What the scenario does on the ground in one weather condition."""
    shelter, reach = indoor_factor(scenario, constants), scenario.reach or 0.0
    match scenario.kind:
        case "circle":

            def outdoors(distance: Floats) -> Floats:
                return scenario.lethality * np.less_equal(distance, reach)

            return Radial(outdoors, lambda distance: shelter * outdoors(distance), reach)
        case "sector":
            return Wedge(reach, math.radians(scenario.angle or 0) / 2, scenario.lethality)
        case "footprint":
            return tabulated_footprint(rows_for(scenario.footprint, condition.stability, condition.speed), shelter)
        case "toxic":
            minutes = min(scenario.duration or 0, constants.toxic_exposure)
            substance = constants.substance(scenario.substance or "")
            return ToxicPlume.of(_plume(scenario, constants, condition), substance, minutes, condition.kelvin)
        case "flash_fire":
            return _flammable_cloud(scenario, constants, condition)
        case "explosion":
            tnt = scenario.mass or 0
            if scenario.fuel and scenario.blast_yield:
                tnt *= scenario.blast_yield * constants.fuel(scenario.fuel).heat / constants.tnt_energy
            return blast_footprint(tnt, constants)
        case _:
            return heat_footprint(_flame(scenario, constants, condition), constants, condition.kelvin)


def gas_release(scenario: Scenario, fuel: Fuel, condition: Condition) -> GasRelease:
    """The vapour that a flash fire's release gives."""
    kelvin = fuel.vapour_temperature or condition.kelvin
    density = gas_density(fuel.molar_mass or 0, kelvin)
    return GasRelease((scenario.release_rate or 0) / density, density, kelvin, condition.kelvin, condition.speed)


def _plume(scenario: Scenario, constants: Constants, condition: Condition) -> Plume:
    spread = constants.spread(scenario.terrain, condition.stability)
    return Plume(scenario.release_rate or 0, condition.speed, spread, scenario.height, constants.receptor_height)


def _flammable_cloud(scenario: Scenario, constants: Constants, condition: Condition) -> Outline:
    fuel = constants.fuel(scenario.fuel or "")
    release, limit = gas_release(scenario, fuel, condition), fuel.flammable_limit or 1
    if release.is_heavy:
        return release.cloud(limit, constants.dilutions)
    return _plume(scenario, constants, condition).cloud(
        1e6 * limit * gas_density(fuel.molar_mass or 0, condition.kelvin)
    )


def _flame(scenario: Scenario, constants: Constants, condition: Condition) -> Flame:
    fuel = constants.fuel(scenario.fuel or "")
    if scenario.kind == "fireball":
        pressure = scenario.pressure or constants.burst_pressure
        return fireball(scenario.mass or 0, fuel.fireball_heat or fuel.heat, pressure)
    if scenario.kind == "pool_fire":
        burning = fuel.burning_flux or 0, fuel.burning_k or 0
        return pool_fire(scenario.diameter or 0, *burning, fuel.radiated * fuel.heat, condition.kelvin)
    return Flame((scenario.release_rate or 0) * fuel.radiated * fuel.heat * 1e6, scenario.height)
