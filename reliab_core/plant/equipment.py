"""An item of equipment, and a user's figure in place of a generic or a derived one."""

from typing import Annotated, Literal, Self, get_args

import numpy as np
from pydantic import Field, model_validator

from reliab_core.plant.generic import FIGURES, OF_A_CASE
from reliab_core.records import Name, NonNegative, Positive, Probability, Record
from reliab_core.site.constants import Terrain
from reliab_core.site.scenarios import Coordinate, Route
from reliab_core.spelling import near_misses

MAX_EQUIPMENT = 2_000
Type = Literal[
    "pressure vessel",
    "process vessel",
    "atmospheric tank",
    "heat exchanger",
    "pipe",
    "pump",
    "canned pump",
    "compressor",
    "relief valve",
]
Side = Literal["shell", "tubes", "tubes in a strong shell"]
TYPES: tuple[Type, ...] = get_args(Type)
LINES = ("pipe", "pump", "canned pump", "compressor")
"""The types that a valve can cut off from their inventory."""
ISOLATIONS = ("automatic", "remote", "manual")


class Equipment(Record):
    """One row of an equipment list, for `count` like items. A line's `inventory` is that of the vessel that feeds it.

    Units: kg, K, bar absolute, metres, m², kg/s and seconds; the `diameter` is in mm. With no pressure it is at its
    vapour pressure, or at the air's. `isolation` is automatic, remote, manual or the name of a system. The failure
    rate of the `leak_component` is the frequency of the whole row's smallest leak.
    """

    name: Name
    type: Type
    substance: Name
    x: Coordinate = 0.0
    y: Coordinate = 0.0
    route: Route | None = None
    inventory: Annotated[float, Field(ge=1e-3, le=1e9)] | None = None
    temperature: Annotated[float, Field(ge=10, le=1500)] = 288.15
    pressure: Annotated[float, Field(ge=0.9, le=3000)] | None = None
    state: Literal["gas", "liquid"] | None = None
    liquid_head: Annotated[float, Field(ge=0, le=200)] = 2.0
    bund_area: Annotated[float, Field(ge=0.1, le=1e6)] | None = None
    diameter: Annotated[float, Field(ge=1, le=1e5)] | None = None
    length: Annotated[float, Field(gt=0, le=1e7)] | None = None
    flow: Positive | None = None
    release_rate: Annotated[float, Field(gt=0, le=1e5)] | None = None
    relief_pressure: Annotated[float, Field(ge=1, le=400)] | None = None
    side: Side | None = None
    isolation: Name | None = None
    closing_time: Positive | None = None
    leak_component: Name | None = None
    impact: bool = False
    height: Annotated[float, Field(ge=0, le=1000)] = 0.0
    count: Annotated[float, Field(ge=0, le=1e5)] = 1.0
    delayed_ignition: Probability | None = None
    terrain: Terrain = "rural"

    @model_validator(mode="after")
    def _has_its_figures(self) -> Self:
        if self.type in LINES and not self.diameter:
            raise ValueError(
                f"it needs {'its diameter' if self.type == 'pipe' else 'the diameter of its largest pipe'}; "
                "fill that in"
            )
        if self.type == "pipe" and not (self.length or self.route):
            raise ValueError("a pipe needs its length, or a route; fill that in")
        if self.type == "relief valve" and not self.release_rate:
            raise ValueError("a relief valve needs its release rate; fill that in")
        if self.type not in (*LINES, "relief valve") and not self.inventory:
            raise ValueError("it needs its inventory; fill that in")
        if self.closing_time and not self.isolation and self.type in LINES:
            raise ValueError("it has a closing time but no isolation; give automatic, remote, manual or a system")
        if self.type == "pipe" and self.length and self.length < 0.9 * self._route_length:
            raise ValueError(f"its length is less than its route's {self._route_length:,.0f} m; correct or empty it")
        return self

    @property
    def _route_length(self) -> float:
        return float(np.hypot(np.diff(self.route.x), np.diff(self.route.y)).sum()) if self.route else 0.0

    @property
    def metres(self) -> float:
        """Its length, or else that of its route."""
        return self.length or self._route_length

    @property
    def isolating_system(self) -> str | None:
        """The system that cuts it off, if one does."""
        return self.isolation if self.type in LINES and self.isolation not in ISOLATIONS else None


class Override(Record):
    """A user's value for a figure: in all the plant, in one item of `equipment`, or in one `case` of it."""

    figure: Name
    value: Annotated[NonNegative, Field(le=1e9)]
    equipment: str = ""
    case: str = ""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        known = FIGURES | OF_A_CASE
        if self.figure not in known:
            near = near_misses([self.figure], known, closeness=0.5)[self.figure]
            raise ValueError(f"there is no figure “{self.figure}”" + (f"; did you mean “{near[0]}”?" if near else ""))
        if self.figure in OF_A_CASE and not (self.equipment and self.case):
            raise ValueError(f"“{self.figure}” belongs to one case of one item; name both")
        figure = known[self.figure]
        if self.value > figure.most or (self.value < 1e-12 and not figure.may_be_zero):
            raise ValueError(f"“{self.figure}” must be {'from 0 to 1' if figure.most == 1 else 'above 0'}")
        return self


def starter(name: str, x: float = 0.0, y: float = 0.0) -> Equipment:
    """A pressure vessel with 20 t of propane."""
    return Equipment.checked(name=name, type="pressure vessel", substance="propane", inventory=20_000, x=x, y=y)
