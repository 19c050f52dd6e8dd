"""All that a kind of scenario must say about itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from reliab_core.bibliography import Key
from reliab_core.records import Floats
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.outline import Outline
from reliab_core.site.consequence.shapes import Aimed, Cloud, Radial, Smooth, Wedge
from reliab_core.site.constants import Constants
from reliab_core.site.substances import Substance

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario

Edged = Wedge | Outline | Cloud
Footprint = Radial | Aimed | Edged | Smooth
Weathered = Sequence[tuple[Condition, Footprint]]
"""A scenario's footprint in each weather condition of its site."""


class Effect(NamedTuple):
    """What does the harm, at metres along the footprint's axis, across it and up. `levels` name its usual thresholds.

    A concentration is in ppm by volume, a flux in kW/m² and an overpressure in kPa.
    """

    quantity: Literal["concentration", "flux", "overpressure"]
    at: Callable[[Floats, Floats, Floats], Floats]
    levels: Mapping[float, str]


HEAT_LEVELS = {35.0: "buildings ignite", 12.5: "plant is damaged", 4.7: "pain within 20 s"}


def gas_levels(substance: Substance) -> dict[float, str]:
    """The concentrations in ppm at which a gas burns or harms."""
    limit = 1e6 * (substance.flammable_limit or 0)
    levels = {
        limit: "LFL",
        limit / 2: "half the LFL",
        substance.life_threshold: "ERPG-3",
        substance.injury_threshold: "ERPG-2",
    }
    return {round(level, 6): name for level, name in levels.items() if level}


@dataclass(frozen=True, kw_only=True)
class ScenarioKind:
    """One kind of scenario. Readers, forms, measures and reports all read this, and the type checker names a gap."""

    title: str
    """Its name in a sentence."""
    synonyms: str
    """The pattern of its other names in a table."""
    required: tuple[str, ...]
    optional: tuple[str, ...]
    """The fields of `Scenario` that it reads."""
    starter: Mapping[str, Any]
    """First values for those."""
    inventory: tuple[tuple[str, float], ...]
    """The fields that follow an inventory, each with its power of that. Empty where the reach follows none."""
    weather: Callable[[Scenario, Constants], tuple[str, ...]]
    """The fields of a `Condition` that change its footprint."""
    footprint: Callable[[Scenario, Constants, Condition], Footprint]
    doubts: Callable[[Scenario, Constants, Weathered], Iterable[str]]
    """Where a scenario is outside the model's range."""
    validity: str
    sources: tuple[Key, ...]
    effect: Callable[[Scenario, Constants, Condition], Effect] | None = None
    needs: Callable[[Scenario, Substance], object] = lambda _, fuel: fuel.figures("heat")
    """Raises `InputError` unless its substance or fuel has what the model needs."""
    points_anywhere: bool = False
    """Whether a footprint with an axis takes any direction alike, whatever the wind."""
    indoors: Callable[[Constants], float] = lambda _: 1.0
    """The lethality indoors as a share of that outdoors, where neither the scenario nor its footprint says."""
    mistake: Callable[[Scenario], str] = lambda _: ""
    """What is wrong with its parameters together, if anything."""

    @property
    def parameters(self) -> tuple[str, ...]:
        """The required ones, then the optional."""
        return self.required + self.optional
