"""The Gaussian plume with Briggs's widths, and the toxic footprint that a probit makes of it."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.normal import normal_share
from reliab_core.site.consequence.shapes import DISTANCES, Array, Cloud, Smooth
from reliab_core.site.constants import Spread, gas_density
from reliab_core.site.substances import PROBIT, Substance

NEAREST = 1e-6
_ALONG = np.sin(np.linspace(0, np.pi / 2, 65)) ** 2
_HEIGHTS = np.linspace(0, 1, 17)[:, None]


def widths(row: Spread, x: Array) -> tuple[Array, Array]:
    """σy and σz in metres, at distances downwind."""
    bent = np.exp(row.z_power * np.log(1 + row.z_bend * x)) if row.z_bend else 1.0  # Twice as quick as a power.
    return row.y_scale * x / np.sqrt(1 + row.y_bend * x), row.z_scale * x * bent


class Probit(NamedTuple):
    """Y − 5 = `offset` + `slope`·ln C + b·ln t, with C in mg/m³ and t in minutes, at most 30. Source: [Purple Book]."""

    offset: float
    slope: float
    b: float

    @classmethod
    def of(cls, substance: Substance, kelvin: float) -> Self:
        """That of a substance, whose own may be in ppm."""
        a, b, n = substance.figures(*PROBIT)
        unit = gas_density(substance.molar_mass, kelvin) if substance.unit == "ppm" and substance.molar_mass else 1.0
        return cls(a - 5 - b * n * math.log(unit), b * n, b)

    def widths_to_edge(self, on_axis: Array) -> Array:
        """In how many σy the lethality becomes negligible, beside that on the axis too."""
        return np.asarray(np.sqrt(2 * (6 + np.maximum(on_axis, -4)) / self.slope))


@dataclass(frozen=True)
class Plume:
    """A steady release of `rate` kg/s at `height` metres in a wind of `speed` m/s, breathed at `receptor` metres.

    C = Q/(2π·u·σy·σz)·exp(−y²/2σy²)·[exp(−(z − H)²/2σz²) + exp(−(z + H)²/2σz²)], with widths that are fitted from 100
    m to 10 km over flat ground, in winds of 1 m/s or more. Source: [Briggs].
    """

    rate: float
    speed: float
    spread: Spread
    height: float = 0.0
    receptor: float = 0.0

    def log_concentration(self, x: Array, y: Array | float = 0.0) -> Array:
        """The natural logarithm of the concentration in mg/m³, for x above 0."""
        across, up = widths(self.spread, x)
        log = math.log(1e6 / (math.pi * self.speed)) + math.log(self.rate) - np.log(across * up) - (y / across) ** 2 / 2
        if self.height or self.receptor:
            log -= ((self.height - self.receptor) / up) ** 2 / 2
        if self.height and self.receptor:
            log += np.log((1 + np.exp(-2 * self.height * self.receptor / up**2)) / 2)
        return np.asarray(log)

    def log_highest(self, x: Floats, y: Floats | float = 0.0) -> Floats:
        """The same for the highest concentration between the ground and the release."""
        log = Plume(self.rate, self.speed, self.spread).log_concentration(x, y)
        if not self.height:
            return log
        ratio = (self.height / widths(self.spread, x)[1]) ** 2 / 2
        mirrored = np.exp(-ratio * (1 - _HEIGHTS) ** 2) + np.exp(-ratio * (1 + _HEIGHTS) ** 2)
        return np.asarray(log + np.log(mirrored.max(axis=0) / 2))

    def shadow(self, concentration: float) -> Cloud:
        """The ground under every point at which a concentration in mg/m³ is exceeded."""
        limit = math.log(concentration)
        x = _ALONG * math.exp(np.interp(-limit, -self.log_highest(DISTANCES), np.log(DISTANCES)))
        excess = np.maximum(self.log_highest(np.maximum(x, NEAREST)) - limit, 0)
        return Cloud(x, widths(self.spread, x)[0] * np.sqrt(2 * excess))


@dataclass(frozen=True, eq=False)
class ToxicPlume(Smooth):
    """A passive plume that is breathed for some `minutes`."""

    plume: Plume
    probit: Probit
    minutes: float

    def _deviate(self, plume: Plume, x: Array, y: Array | float) -> Array:
        dose = self.probit.offset + self.probit.b * math.log(self.minutes)
        return dose + self.probit.slope * plume.log_concentration(np.maximum(x, NEAREST), y)

    def lethality(self, x: Array, y: Array) -> Array:
        return np.asarray(normal_share(self._deviate(self.plume, x, y)) * (x > 0))

    def spans(self, radii: Floats) -> tuple[Floats, Floats]:
        plume, angle = self.plume, np.zeros(len(radii))
        grounded = Plume(plume.rate, plume.speed, plume.spread)
        for _ in range(2):
            x = radii * np.cos(angle)
            edge = widths(plume.spread, x)[0] * self.probit.widths_to_edge(self._deviate(grounded, x, 0.0))
            angle = np.arctan(edge / x)
        on_axis = self._deviate(plume, radii, 0.0)
        return np.sqrt(np.clip((on_axis - 4) / (np.abs(on_axis) + 6), 0.16, 0.8)) * angle, angle
