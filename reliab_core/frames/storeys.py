"""Each storey as a bilinear spring: elastic until its weaker ends hinge, softer until the other ends do."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.frames.frame import Storey
from reliab_core.records import Floats


@dataclass(frozen=True)
class Springs:
    """Arrays over the storeys, in t, m and kN/m. `secant` and `hysteretic` (a damping ratio) hold once hinged."""

    mass: Floats
    elastic: Floats
    hinge_drift: Floats
    mechanism_drift: Floats
    secant: Floats
    hysteretic: Floats

    @property
    def initial(self) -> Floats:
        """The stiffness before any shaking. A storey with a pinned end starts hinged."""
        return np.where(self.hinge_drift > 0, self.elastic, self.secant)

    @property
    def staged(self) -> list[int]:
        """The storeys, from 0, that hinge at one end before the other: neither pinned nor equally strong at both."""
        return [int(i) for i in np.flatnonzero((self.hinge_drift > 0) & (self.hinge_drift < self.mechanism_drift))]


def springs(storeys: Sequence[Storey]) -> Springs:
    """The springs of columns that are fixed in rigid floors.

    A storey of height h (m) and stiffness EI (kN·m²) has 12·EI/h³ kN/m until its weaker ends hinge, and 3·EI/h³
    after. It holds for shear frames with no axial-load effect. Source: [Abakarov and Gasanov].
    """
    mass, height, ei, top, bottom = np.array(
        [(s.mass, s.height, s.ei, s.moment_top, s.moment_bottom) for s in storeys], dtype=float
    ).T
    weaker, stronger = np.minimum(top, bottom), np.maximum(top, bottom)
    first, last = weaker * height**2 / (6 * ei), (2 * stronger - weaker) * height**2 / (6 * ei)
    elastic, hinged = 12 * ei / height**3, 3 * ei / height**3
    secant = (weaker + stronger) / (height * last)
    loop_area = 4 * (elastic - hinged) * first * (last - first)
    # Random shaking reaches the full loop only now and then, so half of its damping counts.
    return Springs(mass, elastic, first, last, secant, loop_area / (2 * np.pi * secant * last**2) / 2)
