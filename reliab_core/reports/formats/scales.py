"""An axis on a picture: what it spans, where a value lies, and its ticks."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliab_core.figures.notation import round_step
from reliab_core.records import Floats
from reliab_core.reports.formats.plots import Axis
from reliab_core.wording import number, power_of_ten


@dataclass(frozen=True)
class Scale:
    """The values from `low` to `high` lie from `start` to `end`, in points."""

    axis: Axis
    low: float
    high: float
    start: float = 0
    end: float = 1

    @classmethod
    def of(cls, axis: Axis, values: Floats, *, bars: bool, downward: bool = False) -> "Scale":
        """The axis's own span, or else one that holds the values."""
        if axis.categories:
            ends = -0.6, len(axis.categories) - 0.4
            return cls(axis, *(ends[::-1] if downward else ends))
        if axis.span:
            return cls(axis, *axis.span)
        values = values[np.isfinite(values) & ((values > 0) | (not axis.log))]
        low, high = (float(values.min()), float(values.max())) if len(values) else (1.0, 1.0)
        if axis.log:
            return cls(axis, 10.0 ** math.ceil(math.log10(low) - 1.05), 10.0 ** math.floor(math.log10(high) + 1.05))
        low = 0 if 0 <= low < high / 2 or (bars and low > 0) else low
        return cls(axis, low, high + (0.15 if bars else 0.03) * (high - low) if high > low else low + 1)

    def at(self, values: ArrayLike) -> Floats:
        """The place of each value."""
        given = np.append(np.asarray(values, dtype=float), (self.low, self.high))
        scaled = np.log10(np.maximum(given, 1e-300)) if self.axis.log else given
        return np.asarray(self.start + (scaled[:-2] - scaled[-2]) / (scaled[-1] - scaled[-2]) * (self.end - self.start))

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Up to about so many round values, each with its words."""
        if self.axis.categories:
            return list(enumerate(self.axis.categories))
        if self.axis.log:
            powers = range(math.ceil(math.log10(self.low) - 1e-9), math.floor(math.log10(self.high) + 1e-9) + 1)
            plain = self.low > 0.5 and self.high < 2e5
            every = powers[:: len(powers) // (2 * most) + 1]
            return [(10.0**power, f"{10**power:,}" if plain else power_of_ten(power)) for power in every]
        step = round_step((self.high - self.low) / most)
        values = (step * count for count in range(math.ceil(self.low / step), math.floor(self.high / step + 1e-9) + 1))
        return [(v, f"{number(100 * v, 6)}%" if self.axis.percent else _plain(v)) for v in values]


def _plain(value: float) -> str:
    return (number(value, 9) if value == 0 or 0.01 <= abs(value) < 1e9 else f"{value:.3g}").replace("-", "−")
