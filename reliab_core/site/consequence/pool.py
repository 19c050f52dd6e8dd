"""A pool's flame as a solid cylinder that leans with the wind."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.fires import Burns, Flame, transmitted
from reliab_core.site.consequence.shapes import Array, Smooth
from reliab_core.site.constants import AIR_MOLAR_MASS, GRAVITY, Constants, gas_density
from reliab_core.site.substances import Substance

_VISCOSITY = 1.5e-5
_SOOT_COVER = 0.8
_RINGS, _RAYS, _FINER = 30, 13, 4


@dataclass(frozen=True)
class PoolFlame:
    """A flame over a pool of that `radius`: its `length` in metres, `tilt` in radians and `emission` in W/m².

    L = 55·D·(m/(ρ·√(gD)))^0.67·u*^−0.21, tan θ/cos θ = 0.666·Fr^0.333·Re^0.117 and E = χ·m·Hc/(1 + 4L/D). Soot covers
    most of a smoky flame, which then counts as no weaker than an upright `point` source. Source: [Yellow Book].
    """

    radius: float
    length: float
    tilt: float
    emission: float
    vapour: float
    point: Flame | None = None

    @classmethod
    def of(
        cls, fuel: Substance, diameter: float, speed: float, kelvin: float, vapour: float, constants: Constants
    ) -> "PoolFlame":
        """The flame of a fuel in a wind of that speed."""
        burning, air = burning_flux(fuel, diameter), gas_density(AIR_MOLAR_MASS, kelvin)
        ratio, wind = (
            burning / (air * math.sqrt(GRAVITY * diameter)),
            speed / math.cbrt(GRAVITY * burning * diameter / air),
        )
        length = 55 * diameter * ratio**0.67 * max(wind, 1) ** -0.21
        lean = (
            constants.flame_tilt * (speed**2 / (GRAVITY * diameter)) ** 0.333 * (speed * diameter / _VISCOSITY) ** 0.117
        )
        tilt = math.asin(2 * lean / (math.sqrt(4 * lean**2 + 1) + 1))
        radiated = fuel.radiated * burning * fuel.figures("heat")[0] * 1e6
        emission = radiated / (1 + 4 * length / diameter)
        if not fuel.smoky:
            return cls(diameter / 2, length, tilt, emission, vapour)
        point = Flame(radiated * math.pi * diameter**2 / 4, 21 * diameter * ratio**0.61, diameter / 2)
        sooty = (1 - _SOOT_COVER) * emission + _SOOT_COVER * 1e3 * constants.soot_emission
        return cls(diameter / 2, length, tilt, sooty, vapour, point)

    def solid_flux(self, x: Array, y: Array, z: Array | float = 0.0, nodes: int = 40) -> Array:
        """The heat flux in W/m² from the side that faces a point, added up as vectors by Gauss's rule."""
        slant, radius = math.tan(self.tilt), self.radius
        east, north, up = (np.asarray(value)[..., None, None] for value in np.broadcast_arrays(x, y, z + 0 * x))
        level = np.maximum(np.hypot(east - slant * up, north), radius * (1 + 1e-4))
        (steps, weights), facing = np.array(_gauss(nodes), dtype=level.dtype), np.arccos(radius / level)
        turn = facing * (2 * steps - 1)[:, None]
        around = np.arctan2(north, east - slant * up) + turn
        # The nodes crowd towards the ground, where the flame is nearest to people.
        top = self.length * math.cos(self.tilt)
        rise, rises = top * steps**2, 2 * top * steps * weights
        to = (radius * np.cos(around) + slant * rise - east, radius * np.sin(around) - north, rise - up)
        square = to[0] ** 2 + to[1] ** 2 + to[2] ** 2
        area = (level * np.cos(turn) - radius) * radius * 2 * facing * weights[:, None] * rises
        strength = transmitted(np.sqrt(square), self.vapour) * area / square**2
        view = np.sqrt(sum((strength * part).sum(axis=(-2, -1)) ** 2 for part in to)) / math.pi
        return np.asarray(self.emission * np.where(level[..., 0, 0] > radius * 1.001, np.minimum(view, 1), 1))

    def flux(self, x: Array, y: Array, z: Array | float = 0.0) -> Array:
        """The heat flux in W/m²."""
        solid = self.solid_flux(x, y, z)
        return np.maximum(solid, self.point.flux(np.hypot(x, y), self.vapour, z)) if self.point else solid


def burning_flux(fuel: Substance, diameter: float) -> float:
    """In kg/m²s. A small pool burns more slowly."""
    return fuel.figures("burning_flux")[0] * (-math.expm1(-fuel.burning_k * diameter) if fuel.burning_k else 1)


@cache
def _gauss(count: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


@cache
def _refining(count: int) -> Floats:
    """What turns values at even steps into those at finer ones, by cubics through four neighbours."""
    at = np.arange((count - 1) * _FINER + 1) / _FINER
    first, matrix = np.clip(np.floor(at) - 1, 0, count - 4).astype(int), np.zeros((len(at), count))
    for node in range(4):
        parts = [(at - first - other) / (node - other) for other in range(4) if other != node]
        matrix[np.arange(len(at)), first + node] = np.prod(parts, axis=0)
    return matrix


@dataclass(frozen=True, eq=False)
class PoolFootprint(Smooth):
    """The lethality about a pool, from its flux on a polar grid. Rings crowd towards the pool, and rays downwind."""

    flame: PoolFlame
    burns: Burns
    outside: "PoolFootprint | None" = None

    @property
    def steps(self) -> tuple[float, ...]:  # type: ignore[override]
        return (self.flame.radius,)

    @cached_property
    def indoors(self) -> Smooth | None:  # type: ignore[override]
        return None if self.outside else PoolFootprint(self.flame, self.burns, self)

    @cached_property
    def _grid(self) -> tuple[float, float, Array]:
        """The gap from the pool to the first ring, the logarithmic step between rings, and the flux's logarithm."""
        if self.outside:
            return self.outside._grid
        flame = self.flame
        gap, farthest = 0.04 * flame.radius, 12 * (flame.radius + flame.length)
        step = math.log(farthest / gap) / (_RINGS - 1)
        radii = (flame.radius + gap * np.exp(step * np.arange(_RINGS)))[:, None].astype(np.float32)
        rays = np.linspace(0, 1, _RAYS, dtype=np.float32)
        angles = np.pi * rays * (0.25 + 0.75 * rays)
        logs = np.log(flame.solid_flux(radii * np.cos(angles), radii * np.sin(angles), nodes=10))
        return gap, step / _FINER, (_refining(_RINGS) @ logs @ _refining(_RAYS).T).astype(np.float32)

    def on(self, radii: Array, angles: Array) -> Array:
        (gap, step, logs), flame = self._grid, self.flame
        beyond = np.log(np.maximum((radii - flame.radius) / gap, 1)) / step
        ring = np.minimum(beyond, len(logs) - 1.001)
        ray = (np.sqrt(1 / 36 + np.abs(angles) * (4 / 3 / math.pi)) - 1 / 6) * (logs.shape[1] - 1.001)
        row, column, flat = np.floor(ring), np.floor(ray), logs.ravel()
        corner = (row * logs.shape[1] + column).astype(np.intp)
        a, b, c, d = (flat.take(corner + shift, mode="clip") for shift in (0, 1, logs.shape[1], logs.shape[1] + 1))
        near, far = a + (b - a) * (ray - column), c + (d - c) * (ray - column)
        log = near + (far - near) * (ring - row) - 2 * step * (beyond - ring)
        if flame.point:
            log = np.maximum(log, np.log(flame.point.flux(radii, flame.vapour)))
        return np.maximum(self.burns.indoors(log) if self.outside else self.burns.outdoors(log), radii < flame.radius)

    def lethality(self, x: Array, y: Array) -> Array:
        return self.on(np.hypot(x, y), np.arctan2(y, x))

    def spans(self, radii: Floats) -> tuple[Floats, Floats]:
        return np.full(len(radii), 0.7), np.full(len(radii), np.pi)
