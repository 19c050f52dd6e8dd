"""The cloud of a continuous release of a gas that is heavier than air, after Britter and McQuaid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.site.consequence.shapes import Outline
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
        rows = sorted(dilutions, key=lambda row: row.fraction)
        wanted = self.isothermal(fraction)
        index = min(max(sum(row.fraction < wanted for row in rows), 1), len(rows) - 1)
        low, high = rows[index - 1 : index + 1]
        beta = [_beta(row, min(self.alpha, 1)) for row in (low, high)]
        share = math.log(wanted / low.fraction) / math.log(high.fraction / low.fraction)
        return min(self.size * math.pow(10, min(beta[0] + share * (beta[1] - beta[0]), 30)), MAX_REACH)

    def cloud(self, fraction: float, dilutions: Sequence[Dilution]) -> Outline:
        """The ground on which a volume fraction is exceeded."""
        downwind = self.distance(fraction, dilutions) * np.linspace(0, 1, 17) ** 2
        x = np.append(-min(self.size / 2 + 2 * self.buoyancy, MAX_REACH), downwind)
        half_width = self.size + 8 * self.buoyancy + 2.5 * np.cbrt(self.buoyancy * np.maximum(x, 0) ** 2)
        return Outline.through(x, np.minimum(half_width, MAX_REACH), np.ones(len(x)))


def _beta(row: Dilution, alpha: float) -> float:
    rising, falling = row.rising_slope * alpha + row.rising, row.falling_slope * alpha + row.falling
    return min(max(row.floor, rising), math.inf if row.cap is None else row.cap, falling)
