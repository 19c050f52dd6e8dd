"""A jet flame as a line of points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.fires import Burns, transmitted
from reliab_core.site.consequence.shapes import Array, Smooth

_POINTS, _TOGETHER = 20, 5


@dataclass(frozen=True)
class Jet:
    """A flame of `power` MW and `length` metres, released at a `height`, in air with that much water `vapour` in Pa.

    Twenty equal points along it radiate the share χ = max(the fuel's, min(0.4, 0.085·Q^0.16)). With a length of
    3·Q^0.4, this is our own fit to gas jets of 0.1 to 1,000 kg/s in still air. Source: [HyRAM+].
    """

    power: float
    length: float
    least_radiated: float
    height: float
    vapour: float
    vertical: bool = False

    @property
    def radiated(self) -> float:
        """The share χ."""
        return max(self.least_radiated, min(0.4, 0.085 * float(self.power**0.16)))

    def flux(self, x: Array, y: Array, z: Array | float = 0.0) -> Array:
        """The heat flux in W/m², along its axis and across it."""
        along, beside = (z - self.height, x * x + y * y) if self.vertical else (x, y * y + (z - self.height) ** 2)
        beside = np.maximum(beside, 1e-6)
        total = np.zeros(np.broadcast(along, beside).shape, dtype=beside.dtype)
        for first in range(0, _POINTS, _TOGETHER):
            # The air's absorption changes slowly, so neighbours share that of their mean distance.
            points = range(first, first + _TOGETHER)
            near = sum(1 / ((along - (point + 0.5) * self.length / _POINTS) ** 2 + beside) for point in points)
            total += near * transmitted(np.sqrt(_TOGETHER / near), self.vapour)
        return total * (self.radiated * self.power * 1e6 / (4 * np.pi * _POINTS))


@dataclass(frozen=True, eq=False)
class JetFootprint(Smooth):
    """The lethality about a level jet."""

    jet: Jet
    burns: Burns
    sheltered: bool = False

    @cached_property
    def indoors(self) -> Smooth | None:  # type: ignore[override]
        return None if self.sheltered else JetFootprint(self.jet, self.burns, sheltered=True)

    def lethality(self, x: Array, y: Array) -> Array:
        log = np.log(np.maximum(self.jet.flux(x, y), 1e-30))
        return self.burns.indoors(log) if self.sheltered else self.burns.outdoors(log)

    def spans(self, radii: Floats) -> tuple[Floats, Floats]:
        return np.full(len(radii), 0.5), np.full(len(radii), np.pi)
