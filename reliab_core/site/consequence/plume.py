"""The Gaussian plume with Briggs's widths, and the toxic footprint that a probit makes of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import DISTANCES, Outline, reach_of
from reliab_core.site.constants import MAX_REACH, Spread, Substance, gas_density

_NEAREST = 1e-6
_SLABS = 64


def normal_share(deviate: Floats) -> Floats:
    """The lethality Φ(Y − 5), given the probit Y less 5."""
    from scipy.special import ndtr

    return np.asarray(ndtr(deviate))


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

    def widths(self, x: Floats) -> tuple[Floats, Floats]:
        """σy and σz in metres, at distances downwind."""
        row = self.spread
        bent = np.exp(row.z_power * np.log(1 + row.z_bend * x)) if row.z_bend else 1.0  # Twice as quick as a power.
        return row.y_scale * x / np.sqrt(1 + row.y_bend * x), row.z_scale * x * bent

    def log_concentration(self, x: Floats, y: Floats | float = 0.0) -> Floats:
        """The natural logarithm of the concentration in mg/m³, for x above 0."""
        across, up = self.widths(x)
        log = (
            float(np.log(1e6 / (np.pi * self.speed)) + np.log(self.rate)) - np.log(across * up) - (y / across) ** 2 / 2
        )
        if self.height or self.receptor:
            log -= ((self.height - self.receptor) / up) ** 2 / 2
        if self.height and self.receptor:
            log += np.log((1 + np.exp(-2 * self.height * self.receptor / up**2)) / 2)
        return np.asarray(log)

    def cloud(self, concentration: float) -> Outline:
        """The ground on which a concentration in mg/m³ is exceeded."""
        x = np.geomspace(DISTANCES[0], MAX_REACH, 4000)
        above = x[self.log_concentration(x) > np.log(concentration)]
        if len(above):
            ends = np.array([above[0] / x[1] * x[0], above[-1] * x[1] / x[0]])
            x = ends[0] + np.ptp(ends) * np.sin(np.linspace(0, np.pi / 2, _SLABS + 1)) ** 2
        else:
            x = x[:1]
        excess = np.maximum(self.log_concentration(x) - np.log(concentration), 0)
        return Outline.through(x, self.widths(x)[0] * np.sqrt(2 * excess), np.ones(len(x)))


@dataclass(frozen=True, eq=False)
class ToxicPlume:
    """A plume whose probit, less 5, is `offset` + `slope`·ln C."""

    plume: Plume
    offset: float
    slope: float

    @classmethod
    def of(cls, plume: Plume, substance: Substance, minutes: float, kelvin: float) -> "ToxicPlume":
        """The footprint of a substance that is breathed for some minutes.

        The probit is Y = a + b·ln(Cⁿ·t), with C in its own unit and t in minutes, at most 30. Source: [Purple Book].
        """
        unit = gas_density(substance.molar_mass, kelvin) if substance.unit == "ppm" and substance.molar_mass else 1.0
        offset = substance.a - 5 + substance.b * (np.log(minutes) - substance.n * np.log(unit))
        return cls(plume, float(offset), substance.b * substance.n)

    @cached_property
    def on_axis(self) -> Floats:
        """The lethality straight downwind at each of `DISTANCES`."""
        return self.downwind(DISTANCES, 0.0)

    @cached_property
    def reach(self) -> float:
        """The distance beyond which it is harmless."""
        return reach_of(self.on_axis)

    def probit(self, x: Floats, y: Floats | float) -> Floats:
        """The probit less 5, for x above 0."""
        return self.offset + self.slope * self.plume.log_concentration(x, y)

    def downwind(self, x: Floats, y: Floats | float) -> Floats:
        """The lethality outdoors, for x above 0."""
        return normal_share(self.probit(x, y))

    def at(self, x: Floats, y: Floats) -> Floats:
        """The lethality outdoors."""
        return np.where((x > 0) & (np.hypot(x, y) <= self.reach), self.downwind(np.maximum(x, _NEAREST), y), 0.0)

    def depth(self, x: Floats) -> Floats:
        """How far, at most, the probit falls from the axis to where the lethality is negligible."""
        grounded = Plume(self.plume.rate, self.plume.speed, self.plume.spread)
        return 7.5 + np.maximum(self.offset + self.slope * grounded.log_concentration(x), -4)

    def half_angle(self, radii: Floats) -> Floats:
        """The angle off the axis beyond which the lethality on each circle is negligible."""
        angle = np.zeros(len(radii))
        for _ in range(2):
            x = radii * np.cos(angle)
            angle = np.arctan(self.plume.widths(x)[0] / x * np.sqrt(2 * self.depth(x) / self.slope))
        return angle
