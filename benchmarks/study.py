"""The linked study: a changed rate, the uncertainty, and ten times the size.

Each is timed in a new process, so that no cache helps but the one that it is about.
"""

import subprocess
import sys
import time
import tracemalloc

from reliab_core.site import risk_map
from reliab_core.study import (
    assess,
    example_study,
    rank_drivers,
    sample_uncertainty,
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


def alone(*case):
    return subprocess.run(
        [sys.executable, sys.argv[0], *case], capture_output=True, text=True, check=True
    ).stdout.strip()


def run(names, cases):
    """Print a table with a row for each case; or, in the new process, the case that the arguments name."""
    if len(sys.argv) > 1:
        print(names[sys.argv[1]](example_study(), *sys.argv[2:]))
        sys.exit()
    print("| on the example | Reliab | baseline |\n| --- | --- | --- |")
    for case in cases:
        print(f"| {alone(*case)} |", flush=True)


if __name__ == "__main__":
    run(globals(), (["changed_rate"], ["draws"]))
    ten, one = (f"{alone('size', count, 'time')}, {alone('size', count, 'memory')}" for count in ("10", "1"))
    print(f"| Ten terminals: map, curve, drivers and uncertainty from nothing | {ten} | one terminal: {one} |")
