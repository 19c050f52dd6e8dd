"""Corner to corner on square grids with links at 0.9, beside repyability (`pip install repyability`).

Rows come in a random order. Times leave out the imports; ours include reading the table.
"""

import math
import random
import resource
import sys
import time

import networkx as nx

from reliab_core.systems import Parts, probability, read_system
from reliab_core.tables import ReadOptions, Source


def grid(size, seed):
    links = [("n{}_{}".format(*a), "n{}_{}".format(*b)) for a, b in nx.grid_2d_graph(size, size).edges]
    random.Random(seed).shuffle(links)
    return links, "n0_0", f"n{size - 1}_{size - 1}"


def ours(links, source, target):
    text = "from,to,probability\n" + "".join(f"{start},{end},0.1\n" for start, end in links)
    options = ReadOptions(answers={"source": source, "target": target})
    return probability(read_system([Source("grid.csv", text.encode())], options).value, Parts())[0]


def peer(links, source, target):
    return float(Network({f"k{place}": (*link, 0.1) for place, link in enumerate(links)}, source, target).sf())


def timed(work, case):
    start = time.perf_counter()
    return work(*case), time.perf_counter() - start


ours(*grid(3, 0))
value, seconds = timed(ours, grid(11, 0))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(f"11 × 11: {value:.12f} in {seconds:.1f} s, with a peak of {peak:.0f} MB for the whole process\n")

from repyability import Network  # noqa: E402  (imported late, to keep it out of the peak above)

peer(*grid(3, 0))
print("| 10 × 10, order of rows | Reliab | repyability |\n| --- | --- | --- |")
for seed in (1, 2, 3):
    (value, seconds), (other, peer_seconds) = timed(ours, grid(10, seed)), timed(peer, grid(10, seed))
    assert math.isclose(value, 0.975661623142, abs_tol=1e-12)
    assert math.isclose(value, other, abs_tol=1e-10)
    print(f"| seed {seed} | {seconds:.2f} s | {peer_seconds:.2f} s |")
