"""A cloud that may be heavy, and steady, short or sudden: a Gaussian one with a flat core that gravity widens."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.normal import normal_share
from reliab_core.site.consequence.plume import NEAREST, Probit, widths
from reliab_core.site.consequence.shapes import DISTANCES, Array, Smooth
from reliab_core.site.constants import AIR_MOLAR_MASS, GRAVITY, Constants, Spread

_AIR_HEAT_CAPACITY = 1005.0
_USUAL_ROUGHNESS = 0.03
_THIN_CORE = 0.15


class Section(NamedTuple):
    """A cloud at some distances: its core's half-width, σx, σy, half-length and depth, and its peak volume fraction."""

    core: Floats
    along: Floats
    across: Floats
    length: Floats
    depth: Floats
    peak: Floats


def _erf(ratio: Floats) -> Floats:
    """erf(x/√2)."""
    return np.asarray(np.where(ratio < 1e-3, ratio * math.sqrt(2 / np.pi), 2 * normal_share(ratio) - 1))


def across_core(core: Array, y: Array) -> Array:
    """The concentration off the axis as a share of that on it, with both distances in σy."""
    off = np.abs(y)
    return np.asarray((normal_share(core - off) - normal_share(-core - off)) / (2 * normal_share(core) - 1))


@dataclass(frozen=True, eq=False)
class DenseCloud:
    """A `volume` in m³ of vapour that escapes in some `seconds`, from a source of that `size` and `height` in metres.

    `heat` is what turns it into vapour at the air's temperature, in J/kg, and makes the cloud cold. Its core spreads by
    min(0.4·(l·x²)^⅓, 0.8·B^¼·√(x/u)), for the buoyancy B and its length l, and its depth conserves the mass. This is
    our own fit to field trials on flat, open ground from 40 m to 11 km, and no published model. Source: [Briggs].
    """

    volume: float
    seconds: float
    molar_mass: float
    heat: float
    flashing: bool
    size: float
    height: float
    speed: float
    kelvin: float
    spread: Spread
    constants: Constants

    @cached_property
    def buoyancy(self) -> float:
        """B = g·Δ·V, where the excess density Δ has the cold in it."""
        excess = self.molar_mass / AIR_MOLAR_MASS * (1 + self.heat / (_AIR_HEAT_CAPACITY * self.kelvin)) - 1
        return GRAVITY * max(excess, 0) * self.volume

    @property
    def _length(self) -> float:
        return self.buoyancy / (self.seconds * self.speed**3)

    @property
    def _first_volume(self) -> float:
        return self.volume / (self.constants.flashing_share if self.flashing else 1)

    @property
    def _first_core(self) -> float:
        steady = math.sqrt(self._first_volume / (2 * self.speed * self.seconds))
        return max(min(steady, (self._first_volume / 4) ** (1 / 3)), self.size / 2)

    @property
    def blanket(self) -> float:
        """The radius of the disc about the source that the gas covers, upwind too."""
        return self._first_core + min(2 * self._length, 0.75 * math.sqrt(self.buoyancy) / self.speed)

    def section(self, x: Floats) -> Section:
        """The cloud at distances above 0."""
        constants, (across, up) = self.constants, widths(self.spread, x)
        across = across * (max(constants.averaging_time or min(self.seconds, 600), 20) / 600) ** 0.2
        up = up * ((constants.roughness / _USUAL_ROUGHNESS) ** 0.2 if self.spread.terrain == "rural" else 1)
        slump = np.minimum(
            constants.plume_slumping * np.cbrt(self._length * x * x),
            constants.puff_slumping * self.buoyancy**0.25 * np.sqrt(x / self.speed),
        )
        core, along = self._first_core + slump, constants.lengthening * x
        half = core + self.speed * self.seconds / 2
        length = half / _erf(half / along)
        ground = 4 * length * core / _erf(core / across)
        stratified = slump**2 / (slump**2 + np.pi / 2 * across**2)
        depth = self._first_volume / ground + math.sqrt(np.pi / 2) * up / (1 + stratified)
        return Section(core, along, across, length, depth, self.volume / (ground * depth))

    def log_peak(self, section: Section, z: Floats | float) -> Floats:
        """The logarithm of the volume fraction on the axis, at a height."""
        low, high = (-np.pi / 4 * ((z + side * self.height) / section.depth) ** 2 for side in (-1, 1))
        return np.asarray(np.log(section.peak / 2) + low + np.log1p(np.exp(high - low)))

    def fraction(self, x: Floats, y: Floats, z: Floats) -> Floats:
        """The highest volume fraction as the cloud passes. Within the blanket it is at least that at its rim."""
        section, rim = self.section(np.maximum(x, NEAREST)), self.section(np.array([self.blanket]))
        share = across_core(np.maximum(section.core / section.across, 1e-4), y / section.across)
        downwind = np.exp(self.log_peak(section, z)) * share * (x > 0)
        return np.asarray(np.maximum(downwind, np.exp(self.log_peak(rim, z)) * (np.hypot(x, y) <= self.blanket)))

    def minutes(self, section: Section, power: float) -> Floats:
        """The time at the peak that gives the same toxic load as the passing cloud, for a probit of that power."""
        passing = 2 * section.length / self.speed * power ** (-math.sqrt(np.pi / 8) * section.along / section.length)
        return np.minimum(passing / 60, self.constants.toxic_exposure)


class DenseFootprint(Smooth):
    """The lethality under such a cloud. What depends on the distance alone is kept at distances of equal ratio."""

    def __init__(self, cloud: DenseCloud, density: float, probit: Probit) -> None:
        def deviate(section: Section) -> Floats:
            log = cloud.log_peak(section, cloud.constants.receptor_height) + math.log(1e6 * density)
            minutes = cloud.minutes(section, probit.slope / probit.b)
            return np.maximum(probit.offset + probit.slope * log + probit.b * np.log(minutes), -1e3)

        raised = cloud.height > 2 or cloud.constants.receptor_height > 2
        x = np.geomspace(DISTANCES[0], DISTANCES[-1], 1_600) if raised else DISTANCES
        section = cloud.section(np.append(x, cloud.blanket))
        on_axis = deviate(section)
        self._slope, self._per_step = probit.slope, (len(x) - 1) / math.log(x[-1] / x[0])
        self._blanket, self._rim = cloud.blanket, float(normal_share(on_axis[-1:])[0])
        self.steps = (cloud.blanket,) if self._rim > 1e-9 else ()
        # A very thin core is lost in single precision. A wider one, with the same variance in all, has the same shape.
        core = np.maximum(section.core / section.across, _THIN_CORE)
        across = np.sqrt((section.across**2 + section.core**2 / 3) / (1 + core**2 / 3))
        self._table = np.array([on_axis, np.log(core), np.log(across)], dtype=np.float32)[:, :-1].copy()
        wide, soft = (core * across)[:-1], across[:-1]
        edges = (np.maximum(wide - 3 * soft, 0), wide + soft * probit.widths_to_edge(on_axis[:-1]))
        self._edges = np.array([(np.maximum.accumulate(np.hypot(x, y)), np.arctan2(y, x)) for y in edges], np.float32)

    def lethality(self, x: Array, y: Array) -> Array:
        place = np.log(np.maximum(x * (1 / float(DISTANCES[0])), 1)) * self._per_step
        below = np.floor(place)
        index = below.astype(np.intp)
        low = self._table.take(index, axis=1, mode="clip")
        on_axis, core, across = low + (self._table.take(index + 1, axis=1, mode="clip") - low) * (place - below)
        share = across_core(np.exp(core), y * np.exp(-across))
        downwind = normal_share(on_axis + self._slope * np.log(np.maximum(share, 1e-30))) * (x > 0)
        covered = np.multiply(x * x + y * y <= self._blanket**2, self._rim, dtype=downwind.dtype)
        return np.asarray(np.maximum(downwind, covered))

    def spans(self, radii: Floats) -> tuple[Floats, Floats]:
        inner, outer = (np.interp(radii, at, angle, left=np.pi / 2) for at, angle in self._edges)
        return np.clip(inner, 0.4 * outer, 0.98 * outer), outer

    def floor(self, radii: Floats) -> Floats:
        return np.asarray(self._rim * (radii <= self._blanket))
