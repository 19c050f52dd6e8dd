"""The Aralia fault trees beside SCRAM, each answer checked. Run as: systems_trees.py FOLDER [--all]

FOLDER holds the trees and expected.csv. Times include reading the file, and leave out each program's start-up.
With --all: the counts of minimal cuts, and the two trees that SCRAM does not finish.
"""

import csv
import math
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

from reliab_core.components import Component
from reliab_core.systems import Parts, analyse, bounds, minimal_sets, probability, read_system
from reliab_core.systems.bdd.limits import DiagramLimitError
from reliab_core.tables import Source

FOLDER = Path(sys.argv[1])
ROWS = {row["model"]: row for row in csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())}
COMMON = [name for name in ROWS if name not in ("das9701", "nus9601")]
PATIENCE = 20
TINY = """<opsa-mef><define-fault-tree name="t"><define-gate name="g"><atleast min="2">{}</atleast></define-gate>{}
</define-fault-tree></opsa-mef>""".format(
    "".join(f'<event name="{name}"/>' for name in "abc"),
    "".join(f'<define-basic-event name="{name}"><float value="0.1"/></define-basic-event>' for name in "abc"),
)


def timed(work, *arguments):
    start = time.perf_counter()
    return work(*arguments), time.perf_counter() - start


def read(path):
    return read_system([Source.from_path(path)]).value


def ours(path):
    return probability(read(path), Parts())[1]


def scram(path):
    command = ["scram", "--bdd", "--probability", "true", "--limit-order", "1", path]
    report = subprocess.run(command, capture_output=True, text=True, check=True, timeout=PATIENCE).stdout
    return float(re.search(r'<sum-of-products [^>]*probability="([^"]+)"', report)[1])


def shuffled(name, seed, folder):
    """The same tree with other probabilities, and with each gate's inputs in another order."""
    chance, tree = random.Random(seed), ElementTree.parse(FOLDER / f"{name}.xml")
    for element in tree.iter():
        if element.tag in ("and", "or", "atleast", "xor"):
            element[:] = chance.sample(list(element), len(element))
        elif element.tag == "float":
            element.set("value", f"{10 ** chance.uniform(-4, -1):.4g}")
    tree.write(path := folder / f"{name}.xml")
    return path


def compare(title, paths, start_up):
    """A tree that SCRAM does not finish is left out of both totals, and named."""
    own, peer, unfinished = 0.0, 0.0, []
    for path in paths:
        value, seconds = timed(ours, path)
        try:
            other, peer_seconds = timed(scram, path)
        except subprocess.TimeoutExpired:
            unfinished.append(f"{path.stem} (Reliab {seconds:.1f} s)")
            continue
        assert math.isclose(value, other, rel_tol=1e-5), path
        own, peer = own + seconds, peer + peer_seconds - start_up
    print(f"| {title} | {own:.2f} s | {peer:.2f} s | {own / peer:.2f} | {', '.join(unfinished)} |", flush=True)


with tempfile.TemporaryDirectory() as scratch:
    (tiny := Path(scratch, "tiny.xml")).write_text(TINY)
    ours(tiny)
    start_up = statistics.median(timed(scram, tiny)[1] for _ in range(9))
    print(
        f"| {len(COMMON)} trees | Reliab | SCRAM | ratio | left out: SCRAM over {PATIENCE} s |\n" + "| --- " * 5 + "|"
    )
    compare("as published", [FOLDER / f"{name}.xml" for name in COMMON], start_up)
    for seed in (1, 2):
        compare(f"shuffled, seed {seed}", [shuffled(name, seed, Path(scratch)) for name in COMMON], start_up)

changes = []
for name in COMMON:
    system = read(FOLDER / f"{name}.xml")
    assert math.isclose(analyse(system, Parts()).unavailability, float(ROWS[name]["top_probability"]), rel_tol=1e-10)
    changed = Parts(components=(Component(name=system.elements[0], probability=0.02),))
    changes.append(timed(analyse, system, changed)[1])
print(f"\nA changed figure, with all importances: median {1e3 * statistics.median(changes):.0f} ms, ", end="")
print(f"longest {1e3 * max(changes):.0f} ms", flush=True)

if "--all" in sys.argv:
    counts = []
    for name in (name for name in COMMON if ROWS[name]["minimal_cut_count"]):
        cuts, seconds = timed(minimal_sets, analyse(read(FOLDER / f"{name}.xml"), Parts()), "cut")
        assert cuts.count == sum(cuts.by_order.values()) == int(ROWS[name]["minimal_cut_count"]), name
        counts.append(seconds)
    print(f"All {len(counts)} counts of minimal cuts agree: {sum(counts):.1f} s in all, longest {max(counts):.1f} s")
    value, seconds = timed(ours, FOLDER / "das9701.xml")
    assert math.isclose(value, float(ROWS["das9701"]["top_probability"]), rel_tol=1e-10)
    print(f"das9701: {value:.12e} in {seconds:.1f} s", flush=True)
    start = time.perf_counter()
    try:
        print(f"nus9601: exactly {ours(FOLDER / 'nus9601.xml'):.12e}")
    except DiagramLimitError as refusal:
        print(f"nus9601, after {time.perf_counter() - start:.0f} s: {refusal}")
        found, seconds = timed(bounds, read(FOLDER / "nus9601.xml"), Parts())
        print(f"{found.sentence} ({seconds:.0f} s more)")
