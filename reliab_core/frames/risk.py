"""How often a frame becomes a mechanism: its fragility over the site's hazard curve, and the reasons to doubt it."""

from functools import lru_cache

import numpy as np

from reliab_core.errors import InputError
from reliab_core.frames.fragility import FINE_STEP, Fragility, fragility
from reliab_core.frames.frame import Frame, Hazard
from reliab_core.frames.states import frame_states
from reliab_core.records import Floats
from reliab_core.wording import number, percent

_USUAL_PERIODS = (0.03, 5.0)
_MATTERS = 0.05


@lru_cache(maxsize=256)
def annual_frequency(frame: Frame) -> float:
    """The frequency a year of a mechanism, from the widened fragility curve."""
    if frame.hazard is None:
        raise InputError(f"The frame “{frame.name}” has no hazard curve, so it has no frequency. Give it one.")
    return convolved(fragility(frame), frame.hazard)


def convolved(curve: Fragility, hazard: Hazard) -> float:
    """Integrate a fragility over a hazard that is straight between its points on log-log axes.

    Shaking beyond the last point with a rate counts as that point's; shaking below the first does not count.

    f = ∫ P(mechanism | PGA)·|dλ(PGA)| a year, with the PGA in g.
    """
    points = [(pga, rate) for pga, rate in zip(hazard.pga, hazard.annual_rate, strict=True) if rate > 0]
    if not points:
        return 0.0
    log_pga, log_rate = np.log(points).T
    grid = np.union1d(log_pga, np.arange(log_pga[0], log_pga[-1], FINE_STEP / 2))
    rate = np.exp(np.interp(grid, log_pga, log_rate))
    inside = curve.at(np.exp((grid[1:] + grid[:-1]) / 2)) @ -np.diff(rate)
    return float(inside + points[-1][1] * curve.at(points[-1][0]))


@lru_cache(maxsize=64)
def shared_levels(frames: tuple[Frame, ...]) -> tuple[Floats, Floats]:
    """Levels of one earthquake: how often a year each comes, and each frame's chance of a mechanism in it.

    Frames with different hazard curves meet at equal rates of exceedance. The levels give each `annual_frequency`.
    """
    curves = [
        np.log([p for p in zip(h.pga, h.annual_rate, strict=True) if p[1] > 0]).reshape(-1, 2).T
        for f in frames
        if (h := f.hazard)
    ]
    grids = [np.interp(np.append(np.arange(x[0], x[-1], FINE_STEP), x), x, y) for x, y in curves if len(x)]
    edges = np.unique(np.concatenate([[-700], *grids]))
    rates, middles = np.diff(np.exp(edges)), (edges[1:] + edges[:-1]) / 2
    chances = np.zeros((len(frames), len(rates)))
    for row, frame, (log_pga, log_rate) in zip(chances, frames, curves, strict=True):
        if len(log_pga):
            row[:] = fragility(frame).at(np.exp(np.interp(middles, log_rate[::-1], log_pga[::-1]))) * (
                middles < log_rate[0]
            )
            row[:] = np.minimum(row * (annual_frequency(frame) / (row @ rates or 1)), 1)
    if not len(rates):
        return np.zeros(1), np.zeros((len(frames), 1))
    # Levels in which no frame's chance changes much are one.
    change = np.cumsum(np.abs(np.diff(np.log(chances + 1e-6), prepend=0)).max(axis=0))
    starts = np.flatnonzero(np.diff(np.floor(change / 0.04), prepend=-1))
    joined = np.add.reduceat(rates, starts)
    return joined, np.minimum(np.add.reduceat(chances * rates, starts, axis=1) / joined, 1)


def frame_warnings(frame: Frame) -> tuple[str, ...]:
    """What makes this frame's figures doubtful, each naming the frame."""
    found = []
    period = frame_states(frame.storeys, frame.soil).periods[0]
    if not _USUAL_PERIODS[0] <= period <= _USUAL_PERIODS[1]:
        found.append(f"a first period of {number(period)} s is unusual for a building. Check the units of mass and EI.")
    if frame.duration < 5 * period:
        found.append("the shaking lasts under five natural periods, too short for the steady response that is assumed.")
    if frame.dispersion == 0:
        found.append(
            "with a dispersion of 0 the fragility curve is far steeper than a real building's, "
            "and the annual frequency is likely too low. Use 0.4 to 0.6."
        )
    if frame.hazard is not None:
        found += _hazard_warnings(frame, frame.hazard)
    return tuple(f"Frame “{frame.name}”: {text}" for text in found)


def _hazard_warnings(frame: Frame, hazard: Hazard) -> list[str]:
    found = []
    if hazard.measure != "PGA":
        found.append(
            f"the hazard curve is for {hazard.measure}, not for PGA. It was used as if it were PGA in g, "
            "so the annual frequency cannot be relied on. Give a PGA curve."
        )
    given = sum(rate > 0 for rate in hazard.annual_rate)
    if not given:
        return [*found, "every rate of the hazard curve is 0, so it does not span the fragility. Check the site."]
    curve, frequency = fragility(frame), annual_frequency(frame)
    first, last = hazard.pga[0], hazard.pga[given - 1]
    at_first, at_last = curve.at([first, last]).tolist()
    if at_first > 0.01 or at_first * hazard.annual_rate[0] > _MATTERS * frequency:
        found.append(
            f"the hazard curve does not span the fragility: it starts at {number(first)} g, where the chance of a "
            f"mechanism is already {percent(at_first)}. Weaker shaking is left out, so the annual frequency is too "
            "low. Add points at lower PGA."
        )
    if at_last < 0.5 or (1 - at_last) * hazard.annual_rate[given - 1] > _MATTERS * frequency:
        found.append(
            f"the hazard curve does not span the fragility: its last rate above 0 is at {number(last)} g, where the "
            f"chance of a mechanism is only {percent(at_last)}. Stronger shaking is counted as no worse than that, "
            "so the annual frequency may be too low. Add points at higher PGA."
        )
    return found
