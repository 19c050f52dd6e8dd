"""Shannon entropy of a building's condition, over the bands of a scale."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from reliab_core.records import Floats
from reliab_core.wear.inputs import Scale


def partial_uncertainty(probability: ArrayLike) -> Floats:
    """−p·log₂ p, in bits.

    >>> partial_uncertainty([0, 0.5, 1]).tolist()
    [0.0, 0.5, 0.0]
    """
    p = np.asarray(probability, dtype=float)
    return np.asarray(np.abs(p * np.log2(np.where(p > 0, p, 1))))


def entropy(probabilities: ArrayLike) -> float:
    """The entropy of a distribution, in bits.

    H = −Σ p·log₂ p, for probabilities that add up to 1. It lies from 0 to log₂ of their number. Source: [Shannon].
    """
    return float(partial_uncertainty(probabilities).sum())


def band_of(wear: ArrayLike, edges: ArrayLike) -> NDArray[np.intp]:
    """Each figure's band, from 0. A band includes its upper edge.

    >>> band_of([0, 20, 20.5, 100], [20, 50, 100]).tolist()
    [0, 0, 1, 2]
    """
    return np.searchsorted(np.asarray(edges), np.asarray(wear), side="left")


def entropy_table(scale: Scale) -> pd.DataFrame:
    """Each band's part in the entropy, and the entropy as it builds up with wear."""
    partial = partial_uncertainty(scale.probabilities)
    return pd.DataFrame(
        {
            "wear": scale.labels,
            "probability": scale.probabilities,
            "−p·log₂ p (bits)": partial,
            "entropy so far (bits)": partial.cumsum(),
        }
    )
