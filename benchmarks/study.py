"""The linked study: a changed rate, the uncertainty, the best set of 12 measures, the reports, and ten times the size.

Each is timed in a new process, so that no cache helps but the one that it is about.
"""

import itertools
import math
import subprocess
import sys
import time
import tracemalloc

from reliab_core.reports import FORMATS, report_bytes
from reliab_core.site import Place, risk_map
from reliab_core.study import (
    Change,
    Measure,
    assess,
    choose,
    example_study,
    rank_drivers,
    sample_uncertainty,
    with_measures,
)


def everything(study):
    risk_map(study.site, assess(study).frequencies)
    rank_drivers(study)


def seconds(work, *args):
    start = time.perf_counter()
    work(*args)
    return time.perf_counter() - start


def with_scaled_rate(study, index):
    changed = [c.replace(base_rate=c.base_rate * 1.1) if i == index else c for i, c in enumerate(study.components)]
    return study.replace(components=changed)


def changed_rate(study):
    cold = seconds(everything, study)
    rated = [i for i, component in enumerate(study.components) if component.base_rate]
    worst = max(seconds(everything, with_scaled_rate(study, index)) for index in rated)
    return f"A changed rate: map, curve and drivers, the slowest of {len(rated)} | {worst:.3f} s | cold: {cold:.2f} s"


def draws(study):
    everything(study)
    sampled = seconds(sample_uncertainty, study)
    one = seconds(assess, with_scaled_rate(study, 9))
    return f"1,000 draws of uncertainty | {sampled:.2f} s | one study a draw, scaled from one: {1000 * one:.0f} s"


def twelve_measures(study):
    more = [
        Measure(name=c.name, cost=5e4, life=10, changes=[Change(kind="scale rate", target=c.name, value=0.5)])
        for c in study.components[::4][:6]
    ]
    study = study.replace(measures=[*study.measures, *more])
    everything(study)
    chosen = seconds(choose, study)
    one = seconds(assess, with_scaled_rate(study, 9))
    return f"Every set of 12 measures | {chosen:.1f} s | one study a set, scaled from one: {4096 * one:.0f} s"


def with_moves(study, moves, inventories):
    """2,500 more cells of people, measures that clear places among them, and others that halve inventories."""
    people, side = study.site.population, range(-2450, 2500, 100)
    blank = {"name": "", "outline": "", "use": "", "time_share": 1.0, "size": 100.0, "people": 2.0, "night": 2.0}
    more = {name: [blank.get(name, 0.0)] * 2500 for name, column in people if column}
    more["x"], more["y"] = zip(*itertools.product(side, side), strict=True)
    people = people.replace(**{name: (*getattr(people, name), *column) for name, column in more.items()})
    places = [Place(name=f"P{i}", x=600 * math.cos(i), y=600 * math.sin(i)) for i in range(moves)]
    changes = [Change(kind="move people", target=place.name, value=1, radius=150) for place in places]
    scalable = [item.name for item in study.site.scenarios if item.model.inventory][:inventories]
    changes += [Change(kind="scale inventory", target=name, value=0.5) for name in scalable]
    measures = [Measure(name=c.target, cost=1e4 * (i + 1), life=20, changes=[c]) for i, c in enumerate(changes)]
    site = study.site.replace(population=people, places=(*study.site.places, *places))
    return study.replace(site=site, measures=measures)


def twelve_moves(study, moves):
    study = with_moves(study, int(moves), 12 - int(moves))
    assess(study)
    chosen = seconds(choose, study)
    one = seconds(assess, with_measures(study, study.measures[2:4]))
    title = f"12 measures: {moves} move people, {12 - int(moves)} change inventories"
    return f"{title} | {chosen:.1f} s | one study a set, scaled from one: {4096 * one / 60:.0f} min"


def copies(study, count):
    """Several terminals side by side, each with its own equipment and scenarios, beside one town."""
    parts = {"components": [], "systems": [], "event_trees": [], "scenarios": []}
    for copy in range(count):
        systems, trees = study.systems, study.event_trees
        for component in study.components:
            name = f"{component.name} {copy}"
            parts["components"].append(component.replace(name=name))
            systems = [system.renamed_element(component.name, name) for system in systems]
        for kind, items in (("component", study.components), ("system", systems), ("scenario", study.site.scenarios)):
            for item in items:
                trees = [tree.renamed(kind, item.name, f"{item.name} {copy}") for tree in trees]
        parts["systems"] += [system.replace(name=f"{system.name} {copy}") for system in systems]
        parts["event_trees"] += [tree.replace(name=f"{tree.name} {copy}") for tree in trees]
        for item in study.site.scenarios:
            size = {key: value * (1 + copy / 50) for key, value in item if key in ("mass", "release_rate") and value}
            parts["scenarios"].append(item.replace(name=f"{item.name} {copy}", x=item.x - 20 * copy, **size))
    site = study.site.replace(scenarios=parts.pop("scenarios"))
    return study.replace(**parts, site=site, frames=(), common_causes=(), measures=())


def size(study, count, measure):
    large = copies(study, int(count))
    if measure == "time":
        return f"{seconds(lambda: (everything(large), sample_uncertainty(large))):.1f} s"
    tracemalloc.start()
    everything(large)
    sample_uncertainty(large)
    return f"{tracemalloc.get_traced_memory()[1] / 2**20:.0f} MB"


def report(study, suffix):
    cold = seconds(report_bytes, study, suffix)
    warm = seconds(report_bytes, study, suffix)
    return f"{FORMATS[suffix].name} report, from nothing | {cold:.1f} s | with the results at hand: {warm:.1f} s"


def alone(*case):
    return subprocess.run([sys.executable, __file__, *case], capture_output=True, text=True, check=True).stdout.strip()


if len(sys.argv) > 1:
    print(globals()[sys.argv[1]](example_study(), *sys.argv[2:]))
else:
    print("| on the example | Reliab | baseline |\n| --- | --- | --- |")
    for case in (
        ["changed_rate"],
        ["draws"],
        ["twelve_measures"],
        ["twelve_moves", "12"],
        ["twelve_moves", "6"],
        *(["report", suffix] for suffix in FORMATS),
    ):
        print(f"| {alone(*case)} |")
    ten, one = (f"{alone('size', count, 'time')}, {alone('size', count, 'memory')}" for count in ("10", "1"))
    print(f"| Ten terminals: map, curve, drivers and uncertainty from nothing | {ten} | one terminal: {one} |")
