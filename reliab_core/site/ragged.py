"""Rows of unequal length as flat arrays, so that no Python loop runs over them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices = NDArray[np.intp]


def ragged(counts: ArrayLike) -> tuple[Indices, Indices]:
    """The row of each item, and its place in that row.

    >>> [part.tolist() for part in ragged([2, 0, 1])]
    [[0, 0, 2], [0, 1, 0]]
    """
    lengths = np.asarray(counts).astype(np.intp)
    row = np.repeat(np.arange(len(lengths)), lengths)
    return row, np.arange(len(row)) - (np.cumsum(lengths) - lengths)[row]
