"""All that a kind of scenario must say about itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reliab_core.bibliography import Key
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.plume import ToxicPlume
from reliab_core.site.consequence.shapes import Outline, Radial, Wedge
from reliab_core.site.constants import Constants

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario

Footprint = Radial | Wedge | Outline | ToxicPlume
Weathered = Sequence[tuple[Condition, Footprint]]
"""A scenario's footprint in each weather condition of its site."""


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
    fuel_needs: tuple[str, ...] = ()
    """The properties, beyond its heat, that its fuel must have."""
    indoors: Callable[[Constants], float] = lambda _: 1.0
    """The lethality indoors as a share of that outdoors, where neither the scenario nor its footprint says."""
    mistake: Callable[[Scenario], str] = lambda _: ""
    """What is wrong with its parameters together, if anything."""

    @property
    def parameters(self) -> tuple[str, ...]:
        """The required ones, then the optional."""
        return self.required + self.optional
