"""The cloud of a steady or a sudden release of a gas that is heavier than air, after Britter and McQuaid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.site.consequence.shapes import Cloud
from reliab_core.site.constants import AIR_MOLAR_MASS, GRAVITY, MAX_REACH, Dilution, gas_density


@dataclass(frozen=True)
class GasRelease:
    """A `flow` in m³/s of vapour, with its density in kg/m³, in a wind of `speed` m/s. Temperatures are in K."""

    flow: float
    density: float
    temperature: float
    air_temperature: float
    speed: float

    @property
    def buoyancy(self) -> float:
        """The length l = g′q/u³, in metres; negative for a light gas."""
        air = gas_density(AIR_MOLAR_MASS, self.air_temperature)
        return GRAVITY * (self.density - air) / air * self.flow / self.speed**3

    @property
    def size(self) -> float:
        """The source's size D = √(q/u), in metres."""
        return math.sqrt(self.flow / self.speed)

    @property
    def is_heavy(self) -> bool:
        """Whether gravity, not the air's turbulence, spreads it."""
        return self.buoyancy > 0 and self.buoyancy >= 0.15**3 * self.size

    @property
    def alpha(self) -> float:
        """The correlation's α = 0.2·log10(g′²q/u⁵). The curves end at 1."""
        return 0.4 * math.log10(self.buoyancy / self.size)

    def isothermal(self, fraction: float) -> float:
        """The volume fraction to look up, for a true one: a cold gas swells as it warms."""
        ratio = self.temperature / self.air_temperature
        return fraction * ratio / (1 - fraction + fraction * ratio)

    def distance(self, fraction: float, dilutions: Sequence[Dilution]) -> float:
        """How far downwind a volume fraction is reached, in metres. Past the table, its last two rows are continued.

        x = D·10^β(α, c), for α up to 1 and volume fractions from 0.005 to 0.1, on flat, open ground. Source: [Britter
        and McQuaid].
        """
        return _reach(self.size, self.alpha, self.isothermal(fraction), dilutions)

    def cloud(self, fraction: float, dilutions: Sequence[Dilution]) -> Cloud:
        """The ground on which a volume fraction is exceeded."""
        downwind = self.distance(fraction, dilutions) * np.linspace(0, 1, 17) ** 2
        x = np.append(-min(self.size / 2 + 2 * self.buoyancy, MAX_REACH), downwind)
        half_width = self.size + 8 * self.buoyancy + 2.5 * np.cbrt(self.buoyancy * np.maximum(x, 0) ** 2)
        return Cloud(x, np.minimum(half_width, MAX_REACH))


@dataclass(frozen=True)
class Puff:
    """What a steady release gives in some `seconds`, all at once.

    It reaches x = V^⅓·10^β(α, c), as a disc that drifts at 0.4·u, with R² = (3V/4π)^⅔ + 1.2·√(g′V)·t. The curves are
    for α = ½·log10(g′V^⅓/u²) up to 1, and volume fractions from 0.01 to 0.1. Source: [Britter and McQuaid].
    """

    gas: GasRelease
    seconds: float

    @property
    def size(self) -> float:
        """V^⅓, in metres."""
        return math.cbrt(self.gas.flow * self.seconds)

    @property
    def _buoyancy(self) -> float:
        return self.gas.buoyancy * self.gas.speed**3 * self.seconds

    @property
    def alpha(self) -> float:
        """The correlation's α."""
        return math.log10(self._buoyancy / (self.size * self.gas.speed) ** 2) / 2

    def distance(self, fraction: float, dilutions: Sequence[Dilution]) -> float:
        """How far downwind a volume fraction is reached, in metres."""
        return _reach(self.size, self.alpha, self.gas.isothermal(fraction), dilutions)

    def cloud(self, fraction: float, dilutions: Sequence[Dilution]) -> Cloud:
        """All the ground that it covers until its front has come that far."""
        first = (3 / (4 * math.pi)) ** (2 / 3) * self.size**2
        growth = 1.2 * math.sqrt(self._buoyancy) / (0.4 * self.gas.speed)
        front = max(self.distance(fraction, dilutions), math.sqrt(first))
        last = (front**2 - first) / (front + growth / 2 + math.sqrt(growth * (front + growth / 4) + first))
        hindmost = min(max(growth / 4 - first / growth, 0), last)
        back = hindmost - math.sqrt(first + growth * hindmost)
        x = back + (front - back) * np.sin(np.linspace(0, np.pi / 2, 49)) ** 2
        centre = np.clip(x + growth / 2, 0, last)
        return Cloud(x, np.sqrt(np.maximum(first + growth * centre - (x - centre) ** 2, 0)))


def _reach(size: float, alpha: float, fraction: float, dilutions: Sequence[Dilution]) -> float:
    rows = sorted(dilutions, key=lambda row: row.fraction)
    index = min(max(sum(row.fraction < fraction for row in rows), 1), len(rows) - 1)
    low, high = rows[index - 1 : index + 1]
    beta = [_beta(row, min(alpha, 1)) for row in (low, high)]
    share = math.log(fraction / low.fraction) / math.log(high.fraction / low.fraction)
    return min(size * math.pow(10, min(beta[0] + share * (beta[1] - beta[0]), 30)), MAX_REACH)


def _beta(row: Dilution, alpha: float) -> float:
    rising, falling = row.rising_slope * alpha + row.rising, row.falling_slope * alpha + row.falling
    return min(max(row.floor, rising), math.inf if row.cap is None else row.cap, falling)
