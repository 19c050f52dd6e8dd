"""Heat through the air, the harm that it does, and flames that radiate from one point."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.normal import normal_share
from reliab_core.site.consequence.shapes import DISTANCES, Array, Radial, reach_of
from reliab_core.site.constants import ZERO_CELSIUS, Constants


def vapour_pressure(kelvin: float, humidity: float) -> float:
    """The pressure of the water vapour in the air, in Pa, by Magnus's formula."""
    celsius = kelvin - ZERO_CELSIUS
    return humidity * 610.94 * math.exp(17.625 * celsius / (celsius + 243.04))


def transmitted(path: Array, vapour: float) -> Array:
    """The share of the heat that passes so many metres of air: τ = 2.02·(p·x)^−0.09. Source: [Yellow Book]."""
    return np.minimum(2.02 * np.exp(-0.09 * np.log(np.maximum(vapour * path, 1))), 1)


@dataclass(frozen=True)
class Burns:
    """Everyone dies from the lethal flux; below it, only those outdoors, by the probit.

    Y = −36.38 + 2.56·ln(t·q^(4/3)), with q in W/m² and t in seconds, at most 20. Source: [Purple Book].
    """

    constants: Constants
    seconds: float = math.inf

    def indoors(self, log_flux: Array) -> Array:
        """The lethality, from the logarithm of the flux."""
        return np.asarray(log_flux >= math.log(1e3 * self.constants.lethal_flux), dtype=log_flux.dtype)

    def outdoors(self, log_flux: Array) -> Array:
        """The lethality, from the logarithm of the flux."""
        a, b, seconds = self.constants.heat_a, self.constants.heat_b, min(self.seconds, self.constants.heat_exposure)
        return np.asarray(
            np.maximum(normal_share(a - 5 + b * math.log(seconds) + 4 / 3 * b * log_flux), self.indoors(log_flux))
        )


@dataclass(frozen=True)
class Flame:
    """A flame of `radius` metres that radiates `power` watts from `height` metres, for `duration` seconds."""

    power: float
    height: float = 0.0
    radius: float = 0.0
    duration: float = math.inf

    def flux(self, distance: Array, vapour: float, z: Array | float = 0.0) -> Array:
        """The heat flux in W/m² at distances along the ground, through air with that much water vapour in Pa."""
        slant = np.maximum(
            np.sqrt(distance**2 + (self.height - z) ** 2), max(1e-6, self.radius * (self.height > self.radius))
        )
        return np.asarray(transmitted(slant - self.radius, vapour) * self.power / (4 * np.pi * slant**2))


def fireball(mass: float, heat: float, pressure: float, height: float) -> Flame:
    """A mass in kg with its net heat in MJ/kg, bursting at a pressure in bar, and burning so many radii up.

    Its radius is 3.24·M^0.325 m, it lasts 0.852·M^0.26 s, and it radiates the share 0.00325·P^0.32, with P in Pa. It
    holds from a tonne to some thousands. Source: [Yellow Book].
    """
    radius, duration = 3.24 * mass**0.325, 0.852 * mass**0.26
    radiated = 0.00325 * (pressure * 1e5) ** 0.32
    return Flame(radiated * mass * heat * 1e6 / duration, height * radius, radius, duration)


def round_footprint(flux: Callable[[Floats], Floats], burns: Burns, radius: float = 0.0) -> Radial:
    """The footprint of a flux that falls with the distance. Within the flame's `radius` everyone dies."""
    logs = np.log(np.maximum(flux(DISTANCES), 1e-30))
    last = np.flatnonzero(burns.indoors(logs))[-1:]
    near = DISTANCES[last] * np.linspace(1, DISTANCES[1] / DISTANCES[0], 200) if len(last) else DISTANCES[:0]
    lethal = float(near[burns.indoors(np.log(flux(near))) > 0].max(initial=radius)) if len(last) else radius
    lethal = max(lethal, radius)

    def indoors(distance: Floats) -> Floats:
        return (distance < lethal).astype(float)

    def outdoors(distance: Floats) -> Floats:
        return np.maximum(burns.outdoors(np.log(np.maximum(flux(distance), 1e-30))), indoors(distance))

    return Radial(outdoors, indoors, reach_of(np.maximum(burns.outdoors(logs), indoors(DISTANCES))))
