"""Where a chain with no cycles ends up, at a cost that does not grow with its rates or with the time."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_NODES = (36, 44)
_AGREEMENT = 1e-9


def absorbed_by(rates: "csr_array", levels: Sequence[NDArray[np.intp]], time: float) -> tuple[float, Floats] | None:
    """The chance of not yet being absorbed at `time`, and that of each absorbing state; None if they are in doubt.

    `levels` are the states in groups that moves only go forward through: state 0 alone first, the absorbing ones last.
    The Laplace transform p(s) = e₀·(sI − Q)⁻¹ then takes one pass, and is inverted by the midpoint rule on a Talbot
    contour. That subtracts, so it is done with two numbers of nodes, whose sums must agree to nine digits.
    """
    leaving, inflow = rates.sum(axis=1), rates.T.tocsr()
    steps, moving = [inflow[level] for level in levels[1:]], np.concatenate(levels[:-1])
    # Taking out the slowest decay keeps the digits of a small chance of not being absorbed.
    slowest = float(leaving[moving].min())
    found = []
    for count in _NODES:
        nodes, weights = _contour(count)
        s = np.append(nodes / time, nodes / time - slowest)
        transform = np.zeros((len(leaving), len(s)), dtype=complex)
        transform[0] = 1 / (s + leaving[0])
        for level, step in zip(levels[1:], steps, strict=True):
            transform[level] = (step @ transform.view(float)).view(complex) / (s + leaving[level, None])
        left = (transform[moving, len(nodes) :].sum(axis=0) @ weights).imag / time * math.exp(-slowest * time)
        found.append((float(left), (transform[levels[-1], : len(nodes)] @ weights).imag / time))
    (rough_left, rough), (left, absorbed) = found
    sure = abs(left - rough_left) <= _AGREEMENT * left and np.abs(absorbed - rough).sum() <= _AGREEMENT * absorbed.sum()
    return (left, np.maximum(absorbed, 0)) if sure else None


def _contour(count: int) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
    """The upper half of z = N·(0.5017·θ·cot 0.6407θ − 0.6122 + 0.2645·iθ), and the weights e^z·z′·2/N."""
    angle = (np.arange(count // 2) + 0.5) * 2 * np.pi / count
    cotangent = 1 / np.tan(0.6407 * angle)
    nodes = count * (0.5017 * angle * cotangent - 0.6122 + 0.2645j * angle)
    slope = 0.5017 * (cotangent - 0.6407 * angle * (1 + cotangent**2)) + 0.2645j
    return nodes, 2 * np.exp(nodes) * slope
