"""The normal distribution from a table, several times as quick as SciPy's and with none of its time to load."""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

_LIMIT, _STEPS = 9.0, 2**16


@cache
def _tables() -> tuple[NDArray[np.float64], NDArray[np.float32]]:
    values = np.array([math.erfc(z) / 2 for z in (np.linspace(_LIMIT, -_LIMIT, _STEPS + 1) / math.sqrt(2)).tolist()])
    values[0] = 0
    return np.append(values, 1.0), values.astype(np.float32)


def normal_share(deviate: NDArray[Any]) -> NDArray[Any]:
    """Φ, such as the lethality for a probit less 5. It is good to 1e-6 of itself, or to 1e-3 in single precision.

    >>> normal_share(np.array([-20, -1.959964, 0, 20])).round(7).tolist()
    [0.0, 0.025, 0.5, 1.0]
    """
    double, single = _tables()
    place = (np.minimum(np.maximum(deviate, -_LIMIT), _LIMIT) + _LIMIT) * (_STEPS / 2 / _LIMIT)
    if place.dtype == np.float32:
        place += 0.5
        return np.asarray(single.take(place.astype(np.intp), mode="clip"))
    below = place.astype(np.intp)
    low = double.take(below, mode="clip")
    return np.asarray(low + (double.take(below + 1, mode="clip") - low) * (place - below))
