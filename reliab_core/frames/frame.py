"""A building frame, the shaking that it meets, and what its failure leads to."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Name, NonNegative, Positive, Probability, Record

MOST_STOREYS = 12
LONGEST_SHAKING = 300.0
STRONGEST_SHAKING = 100.0
WIDEST_DISPERSION = 2.0

Soil = Literal["firm", "medium", "soft"]
SOILS: dict[Soil, tuple[float, float]] = {"firm": (15.6, 0.6), "medium": (10.0, 0.4), "soft": (5.0, 0.2)}
"""Each soil's Kanai-Tajimi frequency (rad/s) and damping ratio."""

INTENSITIES = {7: 0.1, 8: 0.2, 9: 0.4}
"""The PGA (g) taken for each MSK-64 intensity."""


class Storey(Record):
    """One storey with the floor above it: mass (t), height (m), and the totals over its columns of the bending
    stiffness (kN·m²) and the plastic moments (kN·m). A pinned end has a moment of 0.
    """

    mass: Annotated[float, Field(ge=1e-3, le=1e6)]
    height: Annotated[float, Field(ge=0.1, le=100)]
    ei: Annotated[float, Field(ge=1e-3, le=1e12)]
    moment_top: Annotated[float, Field(ge=0, le=1e10)]
    moment_bottom: Annotated[float, Field(ge=0, le=1e10)]

    @model_validator(mode="after")
    def _stands(self) -> Self:
        if max(self.moment_top, self.moment_bottom) < 1e-6:
            raise ValueError("a storey pinned at both ends is already a mechanism; give one end a plastic moment")
        return self


class Hazard(Record):
    """How often a year each peak ground acceleration (g) is exceeded. `measure` is what the file said it was for."""

    pga: Annotated[tuple[Positive, ...], Field(min_length=1)]
    annual_rate: tuple[NonNegative, ...]
    measure: Name = "PGA"

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if len(self.pga) != len(self.annual_rate):
            raise ValueError("give one annual rate for each PGA")
        if any(a >= b for a, b in pairwise(self.pga)) or any(a < b for a, b in pairwise(self.annual_rate)):
            raise ValueError("the PGA must rise from point to point, and its rate of exceedance must not")
        return self


class Frame(Record):
    """Storeys from the ground up, shaken for `duration` seconds at `pga` (g).

    `dispersion` widens the fragility curve for what the model leaves out. With a `hazard` the frame is an initiator:
    a mechanism feeds `scenario` with `release_probability`, and becomes a collapse with `collapse_probability`,
    which kills each of the `occupants` with `death_probability`. Their `use` and `time_share` are as a site's people's.
    """

    name: Name
    storeys: Annotated[tuple[Storey, ...], Field(min_length=1, max_length=MOST_STOREYS)]
    soil: Soil = "firm"
    duration: Annotated[float, Field(gt=0, le=LONGEST_SHAKING)] = 15.0
    pga: Annotated[float, Field(ge=0, le=STRONGEST_SHAKING)] = 0.2
    dispersion: Annotated[float, Field(ge=0, le=WIDEST_DISPERSION)] = 0.4
    hazard: Hazard | None = None
    scenario: Name | None = None
    release_probability: Probability = 1.0
    occupants: NonNegative = 0.0
    collapse_probability: Probability = 0.1
    death_probability: Probability = 0.1
    use: Literal["public", "workers", "out of scope", ""] = ""
    time_share: Probability = 1.0


def strengthened(frame: Frame, factor: float, storey: int | None = None) -> Frame:
    """Multiply the plastic moments of one storey (1 is the ground storey), or of all. Mass and stiffness stay."""
    count = len(frame.storeys)
    if storey is not None and not 1 <= storey <= count:
        raise InputError(f"“{frame.name}” has no storey {storey}. Choose one from 1 to {count}.")
    storeys = tuple(
        old.replace(moment_top=old.moment_top * factor, moment_bottom=old.moment_bottom * factor)
        if storey in (None, number)
        else old
        for number, old in enumerate(frame.storeys, 1)
    )
    return frame.replace(storeys=storeys)
