"""The fragility curve: the chance of a mechanism against PGA, as the chain gives it and widened."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from reliab_core.frames.frame import Frame, Soil, Storey
from reliab_core.frames.states import frame_states
from reliab_core.records import Floats

_SOLVED_STEP = 0.06
"""The chain is solved at these steps in ln PGA, and interpolated between them."""
FINE_STEP = 0.004
_TAILS = 9


@dataclass(frozen=True)
class Fragility:
    """The chance of a mechanism at even steps of ln PGA (g). It is nil below them, and level above."""

    log_pga: Floats
    probability: Floats

    def at(self, pga: ArrayLike) -> Floats:
        """The chance of a mechanism at each PGA (g)."""
        log_pga = np.log(np.maximum(pga, 1e-300))
        return np.asarray(np.interp(log_pga, self.log_pga, self.probability, left=0))

    def pga_at(self, probability: float) -> float:
        """The lowest PGA (g) with this chance; infinite where the shaking is too short ever to reach it."""
        first = int(np.argmax(self.probability >= probability))
        if self.probability[first] < probability:
            return math.inf
        around = slice(max(first - 1, 0), first + 1)
        return math.exp(np.interp(probability, self.probability[around], self.log_pga[around]))

    @property
    def median(self) -> float:
        """The PGA (g) at which a mechanism is as likely as not."""
        return self.pga_at(0.5)

    def widened(self, dispersion: float) -> "Fragility":
        """The curve when the capacity has a further lognormal factor with median 1."""
        if dispersion < FINE_STEP / 10:
            return self
        reach = math.ceil(_TAILS * dispersion / FINE_STEP)
        kernel = np.exp(-((np.arange(-reach, reach + 1) * FINE_STEP / dispersion) ** 2) / 2)
        padded = np.pad(self.probability, 2 * reach, constant_values=(0, self.probability[-1]))
        probability = np.minimum(np.convolve(padded, kernel / kernel.sum(), "valid"), 1)
        return Fragility(self.log_pga[0] + (np.arange(len(probability)) - reach) * FINE_STEP, probability)


def chain_fragility(frame: Frame) -> Fragility:
    """The chain's own curve, which knows only the randomness of one kind of motion."""
    return _curve(frame.storeys, frame.soil, frame.duration, 0.0)


def fragility(frame: Frame) -> Fragility:
    """The curve widened by the frame's dispersion, for what the model leaves out."""
    return _curve(frame.storeys, frame.soil, frame.duration, frame.dispersion)


@lru_cache(maxsize=256)
def _curve(storeys: tuple[Storey, ...], soil: Soil, duration: float, dispersion: float) -> Fragility:
    if dispersion:
        return _curve(storeys, soil, duration, 0.0).widened(dispersion)
    states = frame_states(storeys, soil)
    # Crossings of 12 deviations never happen, and those of a thirtieth of one are as frequent as they can be.
    lowest = math.log(states.mechanism_pga.min() / 12)
    highest = math.log(states.mechanism_pga.min(axis=1).max() * 30)
    exposure: list[float] = []
    for log_pga in np.arange(lowest, highest, _SOLVED_STEP):
        standing, mechanisms = states.outcome(math.exp(log_pga), duration)
        failed = mechanisms.sum()
        exposure.append(-math.log1p(-failed) if failed < 0.5 else -math.log(max(standing, 1e-300)))
        if standing < 1e-10 and len(exposure) > 3:
            break
    # ln(−ln(1 − F)) is smooth through both tails, so a cubic through it keeps the digits of a tiny F.
    steps = np.arange(0, len(exposure) - 1, FINE_STEP / _SOLVED_STEP)
    smooth = _cubic(np.log(np.maximum(exposure, 1e-300)), steps)
    return Fragility(lowest + steps * _SOLVED_STEP, -np.expm1(-np.exp(smooth)))


def _cubic(values: Floats, at: Floats) -> Floats:
    """Interpolate evenly spaced values through the four nearest. SciPy's splines would slow the first screen."""
    first = np.clip(at.astype(int) - 1, 0, len(values) - 4)
    t = at - first
    one, two, three = (np.diff(values, order)[first] for order in (1, 2, 3))
    return np.asarray(values[first] + t * (one + (t - 1) / 2 * (two + (t - 2) / 3 * three)))
