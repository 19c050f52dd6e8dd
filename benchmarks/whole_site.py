"""A whole site from its equipment list: the map, the F-N curve and the drivers, and then two edits.

python benchmarks/whole_site.py [ITEMS]

The baseline is a direct NumPy sum of a sample of its scenarios over the weather cases, scaled up. The error is against
each sampled scenario worked alone, as finely as Reliab can.
"""

import resource
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from reliab_core.plant import Equipment
from reliab_core.site import Population, Route, Scenario, Site, risk_map, scenario_outcomes
from reliab_core.site.consequence.condition import Condition
from reliab_core.study import Study, assess, edited, rank_drivers
from tests.site import direct

SUBSTANCES = (
    "propane",
    "butane",
    "gasoline",
    "hexane",
    "propylene",
    "methane",
    "toluene",
    "ammonia",
    "chlorine",
    "LPG",
)


def item(rng, index):
    substance = SUBSTANCES[index % len(SUBSTANCES)]
    liquid, gas = substance in ("gasoline", "hexane", "toluene"), substance == "methane"
    vessel, machine = "atmospheric tank" if liquid else "pressure vessel", "compressor" if gas else "pump"
    kind = str(rng.choice([vessel, "process vessel", "pipe", machine]))
    return Equipment(
        name=f"Item {index}",
        type=kind,
        substance=substance,
        x=rng.uniform(-500, 500),
        y=rng.uniform(-500, 500),
        inventory=10 ** rng.uniform(3, 4 if gas else 5.3),
        temperature=rng.uniform(283, 300),
        pressure=rng.uniform(10, 50) if gas else None,
        bund_area=rng.uniform(200, 2000) if liquid else None,
        diameter=rng.uniform(25, 200),
        length=rng.uniform(20, 200) if kind == "pipe" else None,
        isolation=str(rng.choice(["automatic", "remote", "manual"])) if kind in ("pipe", machine) else None,
    )


def people(rng, side, size):
    x, y = (axis.ravel().tolist() for axis in np.meshgrid(*[(np.arange(side) - side / 2 + 0.5) * size] * 2))
    counts = rng.uniform(0, 10, side**2).tolist()
    indoors = {"indoors_day": [0.93] * side**2, "indoors_night": [0.99] * side**2}
    return Population(
        x=x, y=y, people=counts, night=counts[::-1], size=[size] * side**2, use=["public"] * side**2, **indoors
    )


def big_study(count, rng):
    site = Site(weather=direct.random_weather(rng), population=people(rng, 100, 50))
    return Study(equipment=[item(rng, index) for index in range(count)], site=site)


def results(study):
    found = assess(study)
    return found, risk_map(study.site, found.frequencies), rank_drivers(study)


def timed(name, work):
    start, processor = time.perf_counter(), time.process_time()
    found = work()
    print(
        f"{name:34}{time.perf_counter() - start:8.2f} s ({time.process_time() - processor:.2f} s of processor)",
        flush=True,
    )
    return found


def direct_sum(study, whole, sample):
    """Each case's footprint on its centre line, at every cell and every row of people. It is not even swept."""
    site, start = study.site, time.perf_counter()
    x, y = (
        np.append(axis.ravel(), more)
        for axis, more in zip(np.meshgrid(whole.x, whole.y), (site.population.x, site.population.y), strict=True)
    )
    for scenario in sample:
        for direction, stability, speed, _ in direct.cases(site.weather):
            sin, cos = np.sin(np.radians(direction)), np.cos(np.radians(direction))
            footprint = scenario.model.footprint(scenario, site.constants, Condition(stability, speed, 15))
            footprint.at(
                -(x - scenario.x) * sin - (y - scenario.y) * cos, (x - scenario.x) * cos - (y - scenario.y) * sin
            )
    return (time.perf_counter() - start) * len(site.scenarios) / len(sample)


def route(rng):
    along = np.linspace(-2500, 2500, 2000)
    line = Route(x=along.tolist(), y=(300 * np.sin(along / 400)).tolist())
    tanker = Scenario(
        name="a", kind="toxic", frequency=1e-4, substance="chlorine", release_rate=10, duration=10, route=line
    )
    return Site(scenarios=[tanker], weather=direct.random_weather(rng), population=people(rng, 50, 100))


def main():
    rng = np.random.default_rng(1)
    study = timed("deriving the scenarios", lambda: big_study(int(sys.argv[1]) if sys.argv[1:] else 500, rng))
    site, items = study.site, study.equipment
    print(
        f"{len(items)} items, {len(site.scenarios):,} scenarios, {len(site.weather.probability)} weather cases, "
        f"{len(site.population.x):,} cells"
    )
    found, whole, _ = timed("map, F-N and drivers from nothing", lambda: results(study))
    for index in (7, 8, 10):
        for name, change in (("a changed frequency", {"count": 3}), ("moved", {"x": items[index].x / 2})):
            changed = (*items[:index], items[index].replace(**change), *items[index + 1 :])
            timed(
                f"{items[index].substance}: {name}", lambda changed=changed: results(edited(study, equipment=changed))
            )
    print(
        "peak memory "
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):,.0f} "
        "MB"
    )
    sample = [site.scenarios[at] for at in rng.choice(len(site.scenarios), 30, replace=False)]
    print(f"direct sum, scaled from {len(sample)} scenarios {direct_sum(study, whole, sample):,.0f} s")
    alone = scenario_outcomes(site.replace(scenarios=sample))
    fine, coarse = (sum(s.frequency * outcomes[s.name].mean for s in sample) for outcomes in (alone, found.outcomes))
    print(f"error in the PLL of those {coarse / fine - 1:+.2%}")
    road = route(rng)
    timed("a toxic route: map and F-N", lambda: (risk_map(road, road.typed_frequencies()), scenario_outcomes(road)))


if __name__ == "__main__":
    main()
