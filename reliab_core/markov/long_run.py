"""Where a chain ends up, and how long it takes to fail. Nothing is subtracted, so stiff rates lose no digits."""

import math

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats

Mask = NDArray[np.bool_]


def reachable(rates: Floats) -> Mask:
    """Whether each state (row) can ever lead to each state (column), itself included."""
    reach = (rates > 0) | np.eye(len(rates), dtype=bool)
    for _ in range(len(rates).bit_length()):
        paths = reach.astype(np.float32)
        reach = paths @ paths > 0
    return reach


def steady_state(rates: Floats) -> Floats:
    """The limit of the state probabilities, starting in state 0. Absorbing states and separate cycles are allowed.

    >>> steady_state(np.array([[0, 1, 3.0], [0, 0, 0], [0, 0, 0]])).round(12).tolist()
    [0.0, 0.25, 0.75]
    """
    reach = reachable(rates)
    recurrent = reach[0] & (reach <= reach.T).all(axis=1)
    classes = list(np.unique(reach[recurrent], axis=0))
    shares = [1.0] if len(classes) == 1 else _absorption(rates, reach[0] & ~recurrent, classes)[1]
    limit = np.zeros(len(rates))
    for members, share in zip(classes, shares, strict=True):
        limit[members] = share * _stationary(rates[np.ix_(members, members)])
    return limit


def mean_time_to(rates: Floats, targets: Mask) -> float:
    """The mean time from state 0 to the first of the target states; infinite if it may never get there."""
    if targets[0]:
        return 0.0
    reach = reachable(rates * ~targets[:, None])
    passing = reach[0] & ~targets
    if not reach[np.ix_(passing, targets)].any(axis=1).all():
        return math.inf
    return _absorption(rates, passing, [targets])[0]


def _absorption(rates: Floats, passing: Mask, ends: list[Mask]) -> tuple[float, list[float]]:
    """The mean time to any of the ends and the chance of each, from a chain that restarts at rate 1 after each end."""
    count = int(passing.sum())
    renewed = np.zeros((count + len(ends),) * 2)
    renewed[:count, :count] = rates[np.ix_(passing, passing)]
    renewed[:count, count:] = rates[passing] @ np.array(ends).T
    renewed[count:, 0] = 1
    shares = _stationary(renewed)
    ended = float(shares[count:].sum())
    if ended == 0:
        return math.inf, [math.nan] * len(ends)
    return float(shares[:count].sum()) / ended, [float(share) / ended for share in shares[count:]]


def _stationary(rates: Floats) -> Floats:
    """The stationary distribution of an irreducible chain, by Grassmann, Taksar and Heyman's state reduction."""
    reduced = rates.copy()
    size = len(reduced)
    leaving = np.ones(size)
    for last in range(size - 1, 0, -1):
        leaving[last] = max(reduced[last, :last].sum(), np.finfo(float).tiny)
        reduced[:last, :last] += np.outer(reduced[:last, last], reduced[last, :last] / leaving[last])
    shares = np.zeros(size)
    shares[0] = 1
    for state in range(1, size):
        shares[state] = shares[:state] @ reduced[:state, state]
        shares[:state] *= leaving[state]
        shares /= shares.sum()
    return shares
