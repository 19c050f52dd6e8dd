"""Heat from a fireball, a pool fire or a jet fire, each radiating from one point, and the harm that it does."""

import math
from dataclasses import dataclass

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.plume import normal_share
from reliab_core.site.consequence.shapes import DISTANCES, Radial, reach_of
from reliab_core.site.constants import AIR_MOLAR_MASS, GRAVITY, ZERO_CELSIUS, Constants, gas_density


@dataclass(frozen=True)
class Flame:
    """A flame of `radius` metres that radiates `power` watts from `height` metres, for `duration` seconds."""

    power: float
    height: float = 0.0
    radius: float = 0.0
    duration: float = math.inf

    def flux(self, distance: Floats, vapour_pressure: float) -> Floats:
        """The heat flux in W/m² at distances along the ground, through air with that much water vapour in Pa."""
        slant = np.maximum(np.sqrt(distance**2 + self.height**2), 1e-6)
        path = np.maximum(vapour_pressure * (slant - self.radius), 1)
        return np.asarray(np.minimum(2.02 * path**-0.09, 1) * self.power / (4 * np.pi * slant**2))


def fireball(mass: float, heat: float, pressure: float) -> Flame:
    """The Yellow Book's fireball: a mass in kg, its net heat in MJ/kg, and the burst pressure in bar.

    Its radius is 3.24·M^0.325 m, it lasts 0.852·M^0.26 s, and it radiates the share 0.00325·P^0.32, with P in Pa. It
    holds from a tonne to some thousands. Source: [Yellow Book].
    """
    radius, duration = 3.24 * mass**0.325, 0.852 * mass**0.26
    radiated = 0.00325 * (pressure * 1e5) ** 0.32
    return Flame(radiated * mass * heat * 1e6 / duration, 2 * radius, radius, duration)


def pool_fire(diameter: float, burning_flux: float, k: float, radiated_heat: float, kelvin: float) -> Flame:
    """A burning pool, with Thomas's flame height. `radiated_heat` is in MJ/kg."""
    burning = burning_flux * -math.expm1(-k * diameter)
    height = 42 * diameter * (burning / (gas_density(AIR_MOLAR_MASS, kelvin) * math.sqrt(GRAVITY * diameter))) ** 0.61
    return Flame(burning * math.pi * diameter**2 / 4 * radiated_heat * 1e6, height / 2, diameter / 2)


def vapour_pressure(kelvin: float, humidity: float) -> float:
    """The pressure of the water vapour in the air, in Pa, by Magnus's formula."""
    celsius = kelvin - ZERO_CELSIUS
    return humidity * 610.94 * math.exp(17.625 * celsius / (celsius + 243.04))


def heat_footprint(flame: Flame, constants: Constants, kelvin: float) -> Radial:
    """Everyone dies in the flame and from the lethal flux; below it, only those outdoors, by the probit.

    Y = −36.38 + 2.56·ln(t·q^(4/3)), with q in W/m² and t in seconds, at most 20. Source: [Purple Book].
    """
    vapour = vapour_pressure(kelvin, constants.humidity)
    log_seconds = math.log(min(flame.duration, constants.heat_exposure))

    # The flux falls with distance, so the lethal one is reached within a radius.
    inwards = np.geomspace(DISTANCES[-1], DISTANCES[0], 4_000)
    lethal = np.interp(1e3 * constants.lethal_flux, flame.flux(inwards, vapour), inwards, right=0)

    def indoors(distance: Floats) -> Floats:
        return (distance < max(flame.radius, float(lethal))).astype(float)

    def outdoors(distance: Floats) -> Floats:
        log_dose = log_seconds + 4 / 3 * np.log(np.maximum(flame.flux(distance, vapour), 1e-30))
        return np.maximum(normal_share(constants.heat_a - 5 + constants.heat_b * log_dose), indoors(distance))

    return Radial(outdoors, indoors, reach_of(outdoors(DISTANCES)))
