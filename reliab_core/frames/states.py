"""The Markov chain of a frame: which storeys have their first hinges, and the rates at which more form."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from reliab_core.errors import InputError, LimitError
from reliab_core.frames.frame import Soil, Storey
from reliab_core.frames.storeys import springs
from reliab_core.frames.vibration import drift_deviations, modes
from reliab_core.markov import absorbed_by, dense_history, sparse_history
from reliab_core.records import Floats
from reliab_core.wording import number

SHORTEST_PERIOD, LONGEST_PERIOD = 1e-5, 1e3
_MOST_DENSE = 100
_MOST_WORK = 1e8
"""States times jumps in one solution of a large chain."""


@dataclass(frozen=True)
class FrameStates:
    """The standing states (rows, the start first) by storeys (columns). Each storey's mechanism follows them.

    Bit b of a state's index says whether storey `staged[b]` is hinged. `crossings` is how often a second the drift
    passes zero; `hinge_pga` and `mechanism_pga` are where its standard deviation would equal each limit.
    """

    periods: tuple[float, ...]
    staged: tuple[int, ...]
    hinged: NDArray[np.bool_]
    crossings: Floats
    hinge_pga: Floats
    mechanism_pga: Floats

    @property
    def standing(self) -> int:
        """The number of states that have not failed."""
        return len(self.hinged)

    @property
    def names(self) -> list[str]:
        """The name of every state."""
        damaged = ["hinges in " + "+".join(str(i + 1) for i in np.flatnonzero(row)) for row in self.hinged[1:]]
        return ["intact", *damaged, *(f"mechanism in {i + 1}" for i in range(self.hinged.shape[1]))]

    def transitions(self, pga: float) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
        """The source, target and rate (per second) of every move, by Rice's formula for the crossings of a level.

        A drift of deviation σ and speed σ′ crosses ±b at (σ′/πσ)·exp(−b²/2σ²) a second, for a PGA in g. Crossings are
        taken as independent, which errs on the safe side for narrow-band motion. Source: [Rice].
        """
        pga = max(pga, 1e-100)
        to_mechanism = self.crossings * np.exp(-((self.mechanism_pga / pga) ** 2) / 2)
        gap = (self.mechanism_pga**2 - self.hinge_pga**2) / pga**2
        to_hinge = self.crossings * np.exp(-((self.hinge_pga / pga) ** 2) / 2) * -np.expm1(-gap / 2)
        staged = np.array(self.staged, dtype=np.intp)
        intact, bit = np.nonzero(~self.hinged[:, staged])
        state, storey = np.indices(self.hinged.shape).reshape(2, -1)
        return (
            np.concatenate([intact, state]),
            np.concatenate([intact + (1 << bit), self.standing + storey]),
            np.concatenate([to_hinge[intact, staged[bit]], to_mechanism.ravel()]),
        )

    def history(self, pga: float, duration: float, steps: int = 1) -> Floats:
        """The probability of every state (column) at `steps` + 1 even times (row) through the shaking."""
        source, target, rate = self.transitions(pga)
        size = sum(self.hinged.shape)
        if size <= _MOST_DENSE:
            matrix = np.zeros((size, size))
            matrix[source, target] = rate
            return dense_history(matrix, duration, steps)
        from scipy.sparse import csr_array

        if size * duration * self.crossings.sum(axis=1).max() > _MOST_WORK:
            raise LimitError(
                f"{duration:g} s of shaking is too many cycles for a frame with {size:,} states and a period of "
                f"{number(self.periods[0])} s. Shorten the shaking, or check the units of mass and EI."
            )
        return sparse_history(csr_array((rate, (source, target)), (size, size)), np.linspace(0, duration, steps + 1))

    def outcome(self, pga: float, duration: float) -> tuple[float, Floats]:
        """The chance of still standing when the shaking ends, and that of each storey's mechanism."""
        if (size := sum(self.hinged.shape)) > _MOST_DENSE:
            from scipy.sparse import csr_array

            source, target, rate = self.transitions(pga)
            hinges = self.hinged.sum(axis=1)
            levels = [np.flatnonzero(hinges == count) for count in range(len(self.staged) + 1)]
            rates = csr_array((rate, (source, target)), (size, size))
            if found := absorbed_by(rates, [*levels, np.arange(self.standing, size)], duration):
                return found
        final = self.history(pga, duration)[-1]
        return float(final[: self.standing].sum()), final[self.standing :]

    def mean_time_to_mechanism(self, pga: float) -> float:
        """The mean time (s) to any mechanism if the shaking went on; infinite where a float cannot hold it."""
        source, target, rate = self.transitions(pga)
        size = sum(self.hinged.shape)
        leaving = np.maximum(np.bincount(source, rate, size), 1e-300)
        share, stay = rate / leaving[source], np.where(np.arange(size) < self.standing, 1 / leaving, 0)
        time = stay
        # Hinges never heal, so each pass settles the states with one hinged storey fewer.
        for _ in self.staged:
            time = stay + np.bincount(source, share * time[target], size)
        return float(time[0]) if time[0] < 1e200 else math.inf


@lru_cache(maxsize=32)
def frame_states(storeys: tuple[Storey, ...], soil: Soil) -> FrameStates:
    """Linearise the frame in each state that it can reach, and find its response there."""
    spring = springs(storeys)
    periods = 2 * np.pi / np.maximum(modes(spring.mass, spring.initial[None])[0][0, ::-1], 1e-300)
    if periods[0] > LONGEST_PERIOD or periods[-1] < SHORTEST_PERIOD:
        odd = periods[0] if periods[0] > LONGEST_PERIOD else periods[-1]
        raise InputError(
            f"These storeys have a natural period of {number(odd)} s, which no building has. "
            "Check that masses are in tonnes, heights in metres and EI in kN·m²."
        )
    staged = spring.staged
    hinged = np.zeros((2 ** len(staged), len(storeys)), dtype=bool)
    hinged[:, staged] = np.arange(len(hinged))[:, None] >> np.arange(len(staged)) & 1
    drift, speed = drift_deviations(
        spring.mass, np.where(hinged, spring.secant, spring.initial), hinged * spring.hysteretic, soil
    )
    drift = np.maximum(drift, 1e-30)
    return FrameStates(
        tuple(periods.tolist()),
        tuple(staged),
        hinged,
        speed / (np.pi * drift),
        spring.hinge_drift / drift,
        spring.mechanism_drift / drift,
    )
