"""State probabilities against time: the solution of p′ = p·Q.

Both methods add and multiply only non-negative numbers. So no probability is negative, and a tiny one keeps its digits,
which a general matrix exponential does not promise.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from reliab_core.records import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_TAYLOR_TERMS = 18
_NEGLIGIBLE = 1e-18
_BLOCK = 32


def transition_matrix(rates: Floats, time: float) -> Floats:
    """The chance of being in each state (column) after `time`, from each state (row), however stiff the rates.

    It is a Taylor series of the shifted generator over a short step, squared up to the whole time.

    >>> float(transition_matrix(np.array([[0, 1e-9], [1e3, 0]]), 1e6)[0, 1].round(22))
    1e-12
    """
    size = len(rates)
    leaving = rates.sum(axis=1)
    fastest = float(leaving.max())
    # The step must also be short against the longest path, or the series would end before it reached a far state.
    squarings = math.ceil(math.log2(fastest * time + size)) + 1
    shifted = (rates + np.diag(fastest - leaving)) * math.ldexp(time, -squarings)
    identity = np.eye(size)
    matrix = identity
    for order in range(_TAYLOR_TERMS, 0, -1):
        matrix = identity + shifted @ matrix / order
    for _ in range(squarings):
        # Rows must sum to 1. Restoring that each time stops rounding errors from doubling with each squaring.
        matrix = matrix / matrix.sum(axis=1, keepdims=True)
        matrix = matrix @ matrix
    return np.asarray(matrix / matrix.sum(axis=1, keepdims=True))


def dense_history(rates: Floats, time: float, steps: int) -> Floats:
    """The probabilities (column) at `steps` + 1 even times (row) from 0 to `time`, starting in state 0."""
    step = transition_matrix(rates, time / steps)
    history = np.zeros((steps + 1, len(rates)))
    history[0, 0] = 1
    for i in range(steps):
        history[i + 1] = history[i] @ step
    return np.asarray(history / history.sum(axis=1, keepdims=True))


def sparse_history(rates: "csr_array", times: Floats) -> Floats:
    """The probabilities (column) at `times` (row), starting in state 0, for thousands of states with mild rates.

    This is uniformisation: jumps come at the fastest rate, some of them lead nowhere, and their number is Poisson.
    """
    from scipy.sparse import diags_array
    from scipy.special import gammainc, gammaln, xlogy

    leaving = rates.sum(axis=1)
    fastest = float(leaving.max())
    visit = np.zeros(len(leaving))
    visit[0] = 1
    if fastest < np.finfo(float).tiny:
        return np.tile(visit, (len(times), 1))
    expected = fastest * times
    most = float(expected.max())
    jump, moving = (rates.T / fastest + diags_array(1 - leaving / fastest)).tocsr(), (leaving > 0).astype(float)
    history = np.zeros((len(times), len(leaving)))
    visits = np.empty((_BLOCK, len(leaving)))
    for first in range(0, int(most + 9 * math.sqrt(most)) + 30, _BLOCK):
        for row in visits:
            row[:] = visit
            visit = np.asarray(jump @ visit)
        jumps = np.arange(first, first + _BLOCK)
        history += np.exp(xlogy(jumps, expected[:, None]) - expected[:, None] - gammaln(jumps + 1)) @ visits
        if visit @ moving < _NEGLIGIBLE:
            # Any later jump finds the chain already absorbed.
            history += np.outer(gammainc(first + _BLOCK, expected), visit * (1 - moving))
            break
    return np.asarray(history / history.sum(axis=1, keepdims=True))
