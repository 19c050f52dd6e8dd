"""The blast of a charge of TNT, after Kinney and Graham, and the harm that it does."""

from functools import lru_cache

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.constants import ATMOSPHERE, Constants


def overpressure(scaled: Floats) -> Floats:
    """The peak overpressure in free air, in Pa, at scaled distances Z = R/W^⅓ in m/kg^⅓.

    p/p₀ = 808·(1 + (Z/4.5)²) / √((1 + (Z/0.048)²)(1 + (Z/0.32)²)(1 + (Z/1.35)²)), for Z from 0.05 to about 500.
    Source: [Kinney and Graham].
    """
    below = (1 + (scaled / 0.048) ** 2) * (1 + (scaled / 0.32) ** 2) * (1 + (scaled / 1.35) ** 2)
    return np.asarray(ATMOSPHERE * 808 * (1 + (scaled / 4.5) ** 2) / np.sqrt(below))


@lru_cache(maxsize=16)
def _scaled(bar: float) -> float:
    """The scaled distance at which a burst on the ground has an overpressure."""
    scaled = np.geomspace(1e3, 1e-2, 5000)
    return float(np.exp(np.interp(np.log(1e5 * bar), np.log(2 * overpressure(scaled)), np.log(scaled))))


def blast_footprint(tnt: float, constants: Constants) -> Radial:
    """A burst of `tnt` kg on the ground, which doubles the overpressure.

    Everyone dies above the lethal overpressure, and a share of those indoors above the damaging one. Source: [Purple
    Book].
    """
    lethal, damaging = (
        np.cbrt(tnt) * _scaled(bar) for bar in (constants.lethal_overpressure, constants.damaging_overpressure)
    )

    def outdoors(distance: Floats) -> Floats:
        return np.asarray(1.0 * (distance <= lethal))

    def indoors(distance: Floats) -> Floats:
        return np.where(distance <= lethal, 1.0, constants.blast_indoors * (distance <= damaging))

    return Radial(outdoors, indoors, float(lethal), float(damaging))
