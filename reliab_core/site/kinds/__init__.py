"""The kinds of scenario. A new one is a module beside these, a name in `Kind` and a case in `kind_of`."""

from typing import Literal, assert_never, get_args

from reliab_core.site.kinds import (
    circle,
    explosion,
    fireball,
    flash_fire,
    jet_fire,
    pool_fire,
    sector,
    tabulated,
    toxic,
)
from reliab_core.site.kinds.base import ScenarioKind

Kind = Literal["circle", "sector", "footprint", "toxic", "fireball", "pool_fire", "jet_fire", "flash_fire", "explosion"]


def kind_of(kind: Kind) -> ScenarioKind:
    """A kind's entry."""
    match kind:
        case "circle":
            return circle.KIND
        case "sector":
            return sector.KIND
        case "footprint":
            return tabulated.KIND
        case "toxic":
            return toxic.KIND
        case "fireball":
            return fireball.KIND
        case "pool_fire":
            return pool_fire.KIND
        case "jet_fire":
            return jet_fire.KIND
        case "flash_fire":
            return flash_fire.KIND
        case "explosion":
            return explosion.KIND
        case _:
            assert_never(kind)


__all__ = ["KINDS", "Kind", "ScenarioKind"]

KINDS: dict[Kind, ScenarioKind] = {kind: kind_of(kind) for kind in get_args(Kind)}
