"""A. N. Pavlov's three integral indicators, which rate a network's shape with no data on its elements."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import leggauss

from reliab_core.dependence.network import Network, network
from reliab_core.errors import InputError
from reliab_core.records import Floats

INDICATORS = ("heterogeneous", "homogeneous", "possibilistic")
ONLY_INDEPENDENT = (
    "This is not a series-parallel network with each element once, so it has indicators at λ = 1 only. "
    "For another λ, use only & and |, and name each element once."
)


def indicators(reliability: Callable[[Floats], Floats], elements: int) -> Floats:
    """The indicators (row) of several cases (column), from their reliability at one p for all elements.

    R is linear in each element, so its mean over the unit cube is its value at ½. In p it is a polynomial, which
    Gauss's rule integrates exactly. The possibilistic indicator is R(μ) where R(μ) = 1 − μ.

    All three are pure numbers from 0 to 1, and hold for series-parallel networks. Source: [Pavlov].
    """
    at_half = reliability(np.array([0.5]))
    nodes, weights = leggauss(elements // 2 + 1)
    mean = np.sum([reliability(np.array([(x + 1) / 2])) * w / 2 for x, w in zip(nodes, weights, strict=True)], axis=0)
    level = np.full(at_half.shape, 0.5)
    for halvings in range(2, 54):
        level -= np.sign(reliability(level) + level - 1) / 2**halvings
    return np.array([at_half, mean, reliability(level)]).clip(0, 1)


def against_dependence(shape: Network, dependence: Floats) -> Floats:
    """The indicators (row) of a network at each λ (column).

    Two elements in series work with λ·p₁·p₂, from λ = 0 (incompatible) to 1 (independent). The rule is published for
    two elements, and Reliab applies it at every join. Source: [Pavlov].
    """
    if not shape.series_parallel and (dependence != 1).any():
        raise InputError(ONLY_INDEPENDENT)
    ones = np.ones(len(dependence))
    return indicators(lambda p: shape.reliability(lambda _: p, dependence) * ones, len(shape.elements))


def integral_reliability(expression: str, dependence: float) -> dict[str, float]:
    """The three indicators by name.

    >>> [round(value, 6) for value in integral_reliability("a & (b | c)", 1).values()]
    [0.375, 0.416667, 0.445042]
    """
    values = against_dependence(network(expression), np.array([dependence]))[:, 0]
    return dict(zip(INDICATORS, values.tolist(), strict=True))
