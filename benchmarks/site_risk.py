"""A site's map and F-N curve, for speed and accuracy, beside a direct NumPy sum over the weather cases.

python benchmarks/site_risk.py [PLUMES_SUMMED_DIRECTLY]

The direct sums take minutes for all 100 plumes. Given fewer, their time is scaled up from those.
Times are processor time on one thread, so that other work on the machine counts for less.
"""

import os
import resource
import sys
import time
from functools import partial
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import scipy.sparse  # noqa: F401  (imported here so that no timing includes it)

sys.path.insert(0, str(Path(__file__).parents[1]))

from reliab_core.site import Population, Scenario, Site, fn_curve, risk_map, scenario_outcomes
from tests.site import direct

PLUMES, CELLS, PEOPLE, HALF = 100, 500, 10_000, 2_500


def study(rng):
    scenarios = [
        Scenario(
            name=f"Plume {index}",
            kind="toxic",
            frequency=10 ** rng.uniform(-6, -4),
            x=rng.uniform(-400, 400),
            y=rng.uniform(-400, 400),
            substance="chlorine",
            release_rate=10 ** rng.uniform(np.log10(0.3), 1),
            duration=rng.uniform(5, 30),
        )
        for index in range(PLUMES)
    ]
    x, y = rng.uniform(-HALF, HALF, (2, PEOPLE)).tolist()
    population = Population(x=x, y=y, people=rng.uniform(1, 20, PEOPLE).tolist())
    extent = (-HALF, -HALF, HALF, HALF)
    return Site(
        scenarios=scenarios, weather=direct.random_weather(rng), population=population, extent=extent, cells=CELLS
    )


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def on_whole_grid(scenario, stability, speed, direction, x, y):
    """The textbook formula at every cell."""
    sin, cos = np.sin(np.radians(direction)), np.cos(np.radians(direction))
    along, aside = -(x - scenario.x) * sin - (y - scenario.y) * cos, (x - scenario.x) * cos - (y - scenario.y) * sin
    across, up = direct.sigmas(scenario.terrain, stability, np.maximum(along, 1e-3))
    shape = np.exp(-((aside / across) ** 2 + (scenario.height / up) ** 2) / 2)
    concentration = 1e6 * scenario.release_rate / (np.pi * speed * across * up) * shape
    a, b, n = direct.PROBITS[scenario.substance]
    probit = a + b * (n * np.log(np.maximum(concentration, 1e-30)) + np.log(scenario.duration))
    return np.where(along > 0, direct.ndtr(probit - 5), 0)


def direct_map(site, x, y, count, lethality):
    """One plume on the centre line of each case. It is not even swept, which would multiply its time."""
    risk = np.zeros((len(y), len(x)))
    for scenario in site.scenarios[:count]:
        for direction, stability, speed, probability in direct.cases(site.weather):
            risk += scenario.frequency * probability * lethality(scenario, stability, speed, direction, x, y[:, None])
    return risk


def curve(site, frequencies):
    return fn_curve((outcomes, frequencies[name]) for name, outcomes in scenario_outcomes(site).items())


def accuracy(site, whole, rng):
    """The worst errors of the whole map, and of single plumes' maps and PLL, against winds 0.05° apart."""
    rows, columns = rng.integers(CELLS, size=(2, 60))
    x, y = whole.x[columns], whole.y[rows]
    exact = sum(item.frequency * direct.swept(item, site.weather, x, y) for item in site.scenarios)
    errors = {"whole map": np.abs(whole.risk[rows, columns] / exact - 1)[exact > 1e-9].max()}
    single, pll = [], []
    for scenario in site.scenarios[:16]:
        alone = risk_map(site.replace(scenarios=[scenario]), {scenario.name: 1e-4})
        rows, columns = rng.permutation(np.argwhere(alone.risk > 1e-9))[:500].T
        exact = 1e-4 * direct.swept(scenario, site.weather, alone.x[columns], alone.y[rows])
        single.append(np.abs(alone.risk[rows, columns] / exact - 1).max(initial=0))
    x, y, people = (np.array(getattr(site.population, name)) for name in ("x", "y", "people"))
    for scenario in site.scenarios[:3]:
        exact = people @ direct.swept(scenario, site.weather, x, y, step=0.25)
        pll.append(abs(scenario_outcomes(site)[scenario.name].mean / exact - 1))
    return errors | {"one plume's map": max(single), "one plume's PLL": max(pll)}


def main():
    count = int(sys.argv[1]) if sys.argv[1:] else PLUMES
    rng = np.random.default_rng(1)
    site = study(rng)
    frequencies = site.typed_frequencies()
    whole, mapping = timed(lambda: risk_map(site, frequencies))
    first, counting = timed(lambda: curve(site, frequencies))
    heavy = site.replace(scenarios=[item.replace(source="flashing") for item in site.scenarios])
    dense = timed(lambda: risk_map(heavy, frequencies))[1], timed(lambda: curve(heavy, frequencies))[1]
    changed = frequencies | {"Plume 0": 1e-3}
    _, again = timed(lambda: (risk_map(site, changed), curve(site, changed)))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    plain, tuned = (
        timed(partial(direct_map, site, whole.x, whole.y, count, lethality))[1] * PLUMES / count
        for lethality in (on_whole_grid, direct.lethality)
    )
    print(f"{PLUMES} plumes, {len(site.weather.probability)} weather cases, {CELLS} × {CELLS} cells, {PEOPLE:,} points")
    print(f"direct, whole grid   {plain:8.2f} s (from {count} plumes)")
    print(f"direct, downwind only{tuned:8.2f} s")
    print(f"map                  {mapping:8.2f} s, {plain / mapping:.0f} and {tuned / mapping:.0f} times faster")
    print(f"F-N curve            {counting:8.2f} s")
    print(f"as dense clouds      {dense[0]:8.2f} s for the map, {dense[1]:.2f} s for the curve")
    print(f"a changed frequency  {again:8.2f} s, map and curve")
    print(f"peak memory          {megabytes:8.0f} MB")
    for name, error in accuracy(site, whole, rng).items():
        print(f"error, {name:16}{error:6.2%} at worst")
    summed = np.dot(site.population.people, whole.at(np.array(site.population.x), np.array(site.population.y)))
    print(f"PLL {first.pll:.6g}; Σ people × risk {summed:.6g}")


if __name__ == "__main__":
    main()
