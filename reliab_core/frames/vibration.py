"""The stationary response of a linear shear building to Kanai-Tajimi ground noise.

The damping is modal, so the Lyapunov equation for the covariance parts into one scalar equation for each pair of modes.
That solves thousands of states at once.
"""

import numpy as np
from numpy.typing import NDArray

from reliab_core.frames.frame import SOILS, Soil
from reliab_core.records import Floats

GRAVITY = 9.81
PEAK_FACTOR = 3.0
"""The PGA over the ground's root-mean-square acceleration."""
BASE_DAMPING = 0.05

Complexes = NDArray[np.complex128]


def modes(mass: Floats, stiffness: Floats) -> tuple[Floats, Floats, Floats]:
    """For each row of stiffnesses: the frequencies (rad/s, fastest first), and for each storey and mode the share of
    the mode's strain energy and the drift that a unit of its response causes.
    """
    count = len(mass)
    drift = np.eye(count) - np.eye(count, k=-1)
    # The singular values of this factor keep twice the digits that the stiffness matrix's eigenvalues would.
    left, frequency, right = np.linalg.svd(np.sqrt(stiffness)[:, :, None] * drift / np.sqrt(mass))
    participation = right @ np.sqrt(mass)
    return frequency, left**2, left * (frequency * participation)[:, None, :] / np.sqrt(stiffness)[:, :, None]


def drift_deviations(mass: Floats, stiffness: Floats, damping: Floats, soil: Soil) -> tuple[Floats, Floats]:
    """The standard deviations of each storey's drift (m) and its speed (m/s) at a PGA of 1 g.

    `stiffness` and the storeys' own `damping` ratios have one row for each state of the frame.

    The ground moves as Kanai-Tajimi noise with an rms of PGA/3. It holds for shaking of five periods or more. Source:
    [Tajimi].
    """
    frequency, energy, drift = modes(mass, stiffness)
    ratio = BASE_DAMPING + np.einsum("si,sim->sm", damping, energy)
    pole = frequency * (-ratio + 1j * np.sqrt(1 - ratio**2))
    # A mode's response is Im(z) / Im(pole), where z′ = pole·z + the ground's acceleration.
    driven = _correlation_transform(-pole, soil)
    z_z = -(driven[:, :, None] + driven[:, None, :]) / (pole[:, :, None] + pole[:, None, :])
    z_conjugate = -(driven[:, :, None] + driven.conj()[:, None, :]) / (pole[:, :, None] + pole.conj()[:, None, :])

    def deviation(weight: Complexes) -> Floats:
        variance = ((weight @ z_conjugate) * weight.conj() - (weight @ z_z) * weight).sum(axis=2).real / 2
        return np.asarray(np.sqrt(np.abs(variance)) * GRAVITY / PEAK_FACTOR)

    weight = (drift / pole.imag[:, None, :]).astype(complex)
    return deviation(weight), deviation(weight * pole[:, None, :])


def _correlation_transform(s: Complexes, soil: Soil) -> Complexes:
    """The Laplace transform of the ground acceleration's autocorrelation, at unit variance."""
    frequency, ratio = SOILS[soil]
    friction = 2 * ratio * frequency
    return (s + friction / (1 + 4 * ratio**2)) / (s**2 + friction * s + frequency**2)
