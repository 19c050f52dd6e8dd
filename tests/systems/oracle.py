"""Visiting all states, and random models to visit them in. Nothing here uses the engine."""

import itertools
import math

from reliab_core.components import Component
from reliab_core.systems import FaultTree, Gate, Link, Network, Parts, System, read_system
from reliab_core.tables import ReadOptions, Source

COHERENT = ("and", "or", "and", "or", "atleast")
ANY = (*COHERENT, "not", "xor", "nand", "nor", "iff", "imply", "cardinality")


def system_in(text, name="model.txt", **answers):
    return read_system([Source(name, text.encode())], ReadOptions(answers=answers)).value


def repairable(random, names):
    return Parts(
        components=tuple(
            Component(name=name, base_rate=random.uniform(1e-3, 2e-2), repair_time=random.uniform(1, 60))
            for name in names
        )
    )


def random_tree(random, kinds, events=7, gates=9, name="tree"):
    pool, made = [f"e{index}" for index in range(events)], []
    for index in range(gates):
        kind = random.choice(kinds)
        count = {"not": 1, "iff": 2, "imply": 2}.get(kind) or random.randint(2, 4)
        inputs = random.sample(pool[-5:], 1)
        inputs += random.sample([other for other in pool if other not in inputs], count - 1)
        least = random.randint(1, count) if kind in ("atleast", "cardinality") else None
        most = random.randint(least, count) if kind == "cardinality" else None
        made.append(Gate(name=f"g{index}", kind=kind, inputs=tuple(inputs), least=least, most=most))
        pool.append(f"g{index}")
    return System(name=name, model=FaultTree(gates=tuple(made), top=pool[-1]))


def random_network(random, nodes=6, links=8):
    """Some links are one-way, some never fail, and some share a name."""
    ends = [("n0", "n2"), ("n2", "n3"), ("n3", "n1")]
    ends += [(f"n{random.randrange(nodes)}", f"n{random.randrange(nodes)}") for _ in range(links - 3)]
    names = ["k0", *(random.choice([f"k{index}"] * 6 + ["k0", None]) for index in range(1, links))]
    made = [Link(start=a, end=b, name=n, directed=random.random() < 0.4) for (a, b), n in zip(ends, names, strict=True)]
    random.shuffle(made)
    return System(name="network", model=Network(links=tuple(made), source="n0", target="n1"))


def grid(size):
    pairs = [((x, y), (x + dx, y + 1 - dx)) for x in range(size) for y in range(size) for dx in (0, 1)]
    links = tuple(Link(start=str(a), end=str(b), name=f"{a}{b}") for a, b in pairs if max(b) < size)
    network = Network(links=links, source="(0, 0)", target=str((size - 1, size - 1)))
    return System(name="grid", model=network, figures=tuple(Component(name=k.name, probability=0.1) for k in links))


def is_down(model, failed):
    if isinstance(model, Network):
        works = [k for k in model.links if not {k.name, k.start, k.end} & failed]
        arcs = {(k.start, k.end) for k in works} | {(k.end, k.start) for k in works if not k.directed}
        reached = {model.source}
        while more := {b for a, b in arcs if a in reached} - reached:
            reached |= more
        return model.target not in reached
    state = dict.fromkeys(failed, True)
    for gate in model.gates:
        inputs = [state.get(name, False) for name in gate.inputs]
        true, count = sum(inputs), len(inputs)
        state[gate.name] = {
            "and": true == count,
            "or": true > 0,
            "not": true == 0,
            "nor": true == 0,
            "nand": true < count,
            "xor": true % 2 == 1,
            "iff": true != 1,
            "imply": inputs != [True, False],
            "atleast": true >= (gate.least or 0),
            "cardinality": (gate.least or 0) <= true <= (gate.most or 0),
        }[gate.kind]
    return state[model.top]


def states(down):
    """Each set of failed names, with its probability."""
    for flags in itertools.product((False, True), repeat=len(down)):
        chance = math.prod(q if flag else 1 - q for q, flag in zip(down.values(), flags, strict=True))
        yield frozenset(itertools.compress(down, flags)), chance


def least(sets):
    sets = list(sets)
    return {one for one in sets if not any(other < one for other in sets)}
