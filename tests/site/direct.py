"""Plumes summed the slow way, with none of the product's mathematics. The tests and the benchmark share this."""

import numpy as np
from scipy.special import ndtr

from reliab_core.site import Weather

PROBITS = {
    "chlorine": (-6.35, 0.5, 2.75),
    "ammonia": (-15.6, 1, 2),
    "hydrogen sulphide": (-11.5, 1, 1.9),
    "carbon monoxide": (-7.4, 1, 1),
    "hydrogen chloride": (-37.3, 3.69, 1),
    "sulphur dioxide": (-19.2, 1, 2.4),
    "phosgene": (-10.6, 2, 1),
    "hydrogen fluoride": (-8.4, 1, 1.5),
}
CONDITIONS = (("B", 3), ("D", 1.5), ("D", 5), ("D", 9), ("E", 5), ("F", 1.5))


def sigmas(terrain, stability, x):
    index = "ABCDEF".index(stability)
    if terrain == "rural":
        across = (0.22, 0.16, 0.11, 0.08, 0.06, 0.04)[index] * x / np.sqrt(1 + 1e-4 * x)
        scale, bend, power = (
            (0.2, 0, 0), (0.12, 0, 0), (0.08, 2e-4, -0.5), (0.06, 1.5e-3, -0.5), (0.03, 3e-4, -1), (0.016, 3e-4, -1)
        )[index]  # fmt: skip
    else:
        across = (0.32, 0.32, 0.22, 0.16, 0.11, 0.11)[index] * x / np.sqrt(1 + 4e-4 * x)
        scale, bend, power = (
            (0.24, 1e-3, 0.5), (0.24, 1e-3, 0.5), (0.2, 0, 0), (0.14, 3e-4, -0.5),
            (0.08, 1.5e-3, -0.5), (0.08, 1.5e-3, -0.5)
        )[index]  # fmt: skip
    return across, scale * x * (1 + bend * x) ** power


def lethality(scenario, stability, speed, direction, x, y):
    """In one wind, which comes from `direction` degrees. Only the points downwind are worked out."""
    sin, cos = np.sin(np.radians(direction)), np.cos(np.radians(direction))
    east, north = x - scenario.x, y - scenario.y
    along, aside = -east * sin - north * cos, east * cos - north * sin
    downwind = along > 0
    across, up = sigmas(scenario.terrain, stability, along[downwind])
    log_c = np.log(1e6 * scenario.release_rate / (np.pi * speed * across * up))
    log_c -= (aside[downwind] / across) ** 2 / 2 + (scenario.height / up) ** 2 / 2
    a, b, n = PROBITS[scenario.substance]
    result = np.zeros(along.shape)
    result[downwind] = ndtr(a + b * (n * log_c + np.log(min(scenario.duration, 30))) - 5)
    return result


def cases(weather):
    return zip(weather.direction, weather.stability, weather.speed, weather.probability, strict=True)


def finely(scenario, weather, x, y, step=0.05):
    """Each case's lethality at each point (columns), in winds `step` degrees apart (rows), and their probability."""
    count = round(360 / weather.sectors / step)
    offsets = ((np.arange(count) + 0.5) / count - 0.5) * 360 / weather.sectors
    for direction, stability, speed, probability in cases(weather):
        yield lethality(scenario, stability, speed, direction + offsets[:, None], x, y), probability / count


def swept(scenario, weather, x, y, step=0.05):
    return sum(values.sum(axis=0) * weight for values, weight in finely(scenario, weather, x, y, step))


def random_weather(rng, sectors=16, conditions=CONDITIONS):
    shares = rng.uniform(0.2, 1, (len(conditions), sectors))
    return Weather(
        sectors=sectors,
        direction=[360 * k / sectors for k in range(sectors)] * len(conditions),
        stability=[name for name, _ in conditions for _ in range(sectors)],
        speed=[speed for _, speed in conditions for _ in range(sectors)],
        probability=(shares / shares.sum()).ravel().tolist(),
    )
