"""The weather as a rose, and in a sentence."""

import numpy as np
import pandas as pd

from reliab_core.site.weather import Weather
from reliab_core.wording import number

_MOST_SPEEDS = 6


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


def prevailing(weather: Weather | None) -> float:
    """The direction from which the wind comes most often, in degrees; west where there is no weather."""
    return float(str(rose_table(weather, "stability").sum(axis=1).idxmax())) if weather else 270.0
