"""One scenario and the weather, as numbers that are ready to draw."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_core.records import Floats
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.shapes import DISTANCES, Outline, Radial
from reliab_core.site.integration.hazards import hazards_of
from reliab_core.site.kinds.base import Footprint
from reliab_core.site.model import Site
from reliab_core.site.weather import Weather
from reliab_core.wording import number

_FAINT = 0.005
_MOST_SPEEDS = 6


@dataclass(frozen=True, eq=False)
class Preview:
    """A footprint with the wind towards +x: `lethality[row, column]` outdoors, and the values along the axis."""

    x: Floats
    y: Floats
    lethality: Floats
    distance: Floats
    outdoors: Floats
    indoors: Floats

    @property
    def reach(self) -> str:
        """How far the lethality outdoors is 50% and 1%, in words. A hard edge is given once, with its own value."""
        words: dict[int, str] = {}
        for share in (0.5, 0.01):
            if len(reached := np.flatnonzero(self.outdoors >= share)):
                last = int(reached[-1])
                at_edge = not self.outdoors[last + 1 :].any()
                value = self.outdoors[last] if at_edge else share
                words.setdefault(last, f"{value:.0%} out to {number(float(self.distance[last]), 2)} m")
        return " and ".join(words.values()) or "below 1% everywhere"


def weather_names(site: Site, name: str) -> list[str]:
    """The conditions in which a scenario's footprint differs, the most frequent first."""
    scenario = next(item for item in site.scenarios if item.name == name)
    fields = scenario.model.weather(scenario, site.constants)
    return [_described(wind.condition, fields) for _, wind in hazards_of(site)[name].parts]


def _described(condition: Condition, fields: tuple[str, ...]) -> str:
    words = (f"class {condition.stability}", f"{condition.speed:g} m/s", f"{condition.temperature:g} °C")
    return (
        ", ".join(text for field, text in zip(Condition._fields, words, strict=True) if field in fields)
        or "any weather"
    )


def preview(site: Site, name: str, condition: int = 0) -> Preview:
    """A scenario's footprint in one of the conditions that `weather_names` lists."""
    hazard = hazards_of(site)[name]
    footprint, axis = hazard.parts[condition][0], hazard.on_axis[condition]
    sheltered = footprint.indoors(DISTANCES) if isinstance(footprint, Radial) else 0 * axis
    length = 1.15 * DISTANCES[np.maximum(axis, sheltered) > _FAINT * axis.max()].max(initial=1.0)
    distance = np.linspace(0, length, 601)[1:]
    outdoors = footprint.at(distance, np.zeros(1))
    indoors = footprint.indoors(distance) if isinstance(footprint, Radial) else hazard.indoor_factor * outdoors
    x, y = _window(footprint, length, _FAINT * float(axis.max()))
    return Preview(x, y, footprint.at(x, y[:, None]), distance, outdoors, indoors)


def _window(footprint: Footprint, length: float, faint: float) -> tuple[Floats, Floats]:
    side = np.linspace(-1, 1, 81) * max(length, footprint.reach if isinstance(footprint, Outline) else 0)
    rows, columns = np.nonzero(footprint.at(side, side[:, None]) > faint)
    step = side[1] - side[0]
    upwind, width = side[columns].min(initial=0) - step, side[rows].max(initial=0) + step
    return np.linspace(upwind, length, 160), np.linspace(-width, width, 121)


def rose_table(weather: Weather, by: str) -> pd.DataFrame:
    """The share of time in percent: a row for each direction, and a column for each "stability" or "speed"."""
    speeds = np.array(weather.speed)
    if by == "stability":
        order, labels = np.array(weather.stability), [f"class {name}" for name in weather.stability]
    elif len(set(weather.speed)) <= _MOST_SPEEDS:
        order, labels = speeds, [f"{speed:g} m/s" for speed in weather.speed]
    else:
        order = np.digitize(speeds, (2, 4, 6, 9))
        labels = [("under 2", "2 to 4", "4 to 6", "6 to 9", "9 or more")[index] + " m/s" for index in order]
    cases = pd.DataFrame(
        {"direction": weather.direction, "label": labels, "share": np.multiply(weather.probability, 100)}
    )
    table = cases.pivot_table("share", "direction", "label", "sum", fill_value=0.0)
    return table[list(dict.fromkeys(labels[index] for index in np.argsort(order)))]


def weather_sentence(weather: Weather) -> str:
    """The prevailing wind, the mean speed and the share of stable air."""
    shares = rose_table(weather, "stability").sum(axis=1)
    even = len(shares) == weather.sectors and np.ptp(shares.to_numpy()) < 1e-6
    stable = sum(p for p, name in zip(weather.probability, weather.stability, strict=True) if name in "EF")
    wind = (
        "evenly from all sides"
        if even
        else f"most often from {shares.idxmax():g}° ({number(shares.max(), 2)}% of the time)"
    )
    return (
        f"The wind comes {wind}. Its mean speed is {number(float(np.dot(weather.speed, weather.probability)), 2)} m/s, "
        f"and the air is stable (class E or F) for {stable:.0%} of the time."
    )
