"""Candidate orders of a module's variables. No one rule suits every tree, so several are tried."""

import functools
import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from reliab_core.systems.bdd.modules import Module

HANDICAPS = (1.0, 1.25, 1.25, 1.6, 1.1)
"""For each order, how far a miniature tends to flatter it."""
_WIDE = 100


def orders(module: Module) -> Iterator[list[int]]:
    """Each order lists the module's leaves from the top of the diagram down."""
    gates = module.gates
    inputs = {node: [literal >> 1 for literal in literals] for node, (_, literals) in gates.items()}
    roots = [root >> 1 for root in module.roots if root > 1]
    uses = Counter([*roots, *(node for below in inputs.values() for node in below)])
    support = {node: 1 << place for place, node in enumerate(node for node in uses if node not in gates)}
    for node, below in inputs.items():
        support[node] = functools.reduce(operator.or_, [support[child] for child in below])
    size = {node: bits.bit_count() for node, bits in support.items()}
    flow = _flow(inputs, roots)
    walk = functools.partial(_depth_first, inputs, roots, support)
    first = walk(lambda node, new: (new / size[node] / flow[node], size[node]))
    yield first
    yield _heaviest_first(inputs, roots, len(first))
    yield _interleaved(inputs, roots, lambda node: (-size[node], -uses[node]))
    yield _settled(inputs, first)
    yield walk(lambda node, new: (new / size[node], size[node], -uses[node]))


def _depth_first(
    inputs: dict[int, list[int]],
    roots: list[int],
    support: dict[int, int],
    key: Callable[[int, int], tuple[float, ...]],
) -> list[int]:
    """Visit first the input with the least key, given how many of its leaves are not yet placed."""
    order: list[int] = []
    unplaced, stack = -1, [(list(roots), True)]
    while stack:
        waiting, is_new = stack.pop()
        # Sorting afresh before every input would be quadratic in a very wide gate.
        if is_new or len(waiting) <= _WIDE:
            waiting = [node for node in waiting if support[node] & unplaced]
            waiting.sort(key=lambda node: key(node, (support[node] & unplaced).bit_count()))
            waiting.reverse()
        while waiting:
            if not support[node := waiting.pop()] & unplaced:
                continue
            if node in inputs:
                stack += [(waiting, False), (inputs[node], True)]
                break
            order.append(node)
            unplaced &= ~support[node]
    return order


def _flow(inputs: dict[int, list[int]], roots: list[int]) -> dict[int, float]:
    """Each node's share of a weight that every gate divides evenly among its inputs."""
    flow = defaultdict(float, dict.fromkeys(roots, 1.0))
    for node, below in reversed(inputs.items()):
        for child in below:
            flow[child] += max(flow[node] / len(below), 1e-300)
    return flow


def _heaviest_first(inputs: dict[int, list[int]], roots: list[int], leaves: int) -> list[int]:
    """Take the leaves with the most flow, remove them, and let the weight flow again (Minato's dynamic weights)."""
    order: list[int] = []
    while len(order) < leaves:
        flow = _flow(inputs, roots)
        placed = set(order)
        waiting = sorted(
            flow.keys() - inputs.keys() - placed - set(roots) or set(roots) - placed, key=lambda n: -flow[n]
        )
        order += waiting[: 1 + leaves // 40]
        gone, left = set(order), {}
        for node, below in inputs.items():
            if rest := [child for child in below if child not in gone]:
                left[node] = rest
            else:
                gone.add(node)
        inputs, roots = left, [root for root in roots if root not in gone]
    return order


def _interleaved(inputs: dict[int, list[int]], roots: list[int], key: Callable[[int], tuple[int, ...]]) -> list[int]:
    """Depth first, but each new leaf goes right after the known ones that it shares a gate with (Fujii's rule)."""
    order: list[int] = []
    ends: dict[int, int] = {}
    at, stack = 0, roots[::-1]
    while stack:
        node = stack.pop()
        if node < 0:
            ends[~node] = order[at - 1]
        elif node in ends:
            at = max(at, order.index(ends[node]) + 1)
        elif node in inputs:
            at = 0 if any(child in ends for child in inputs[node]) else at
            stack += [~node, *sorted(inputs[node], key=lambda child: (child not in ends, key(child)))[::-1]]
        else:
            order.insert(at, node)
            ends[node], at = node, at + 1
    return order


def _settled(inputs: dict[int, list[int]], leaves: list[int]) -> list[int]:
    """Move each node to the middle of the gates that it touches, again and again (the FORCE heuristic)."""
    index = {node: place for place, node in enumerate([*leaves, *inputs])}
    groups = [[index[node], *(index[child] for child in below)] for node, below in inputs.items()]
    places = list(map(float, range(len(leaves))))
    for members in groups:
        places.append(sum(places[member] for member in members[1:]) / (len(members) - 1))
    sizes = np.array([len(members) for members in groups])
    group, member = np.repeat(np.arange(len(groups)), sizes), np.array([m for members in groups for m in members])
    touching, position = np.maximum(np.bincount(member, minlength=len(index)), 1), np.array(places)
    for _ in range(30):
        centres = np.bincount(group, position[member]) / sizes
        pulled = np.bincount(member, centres[group], len(index)) / touching
        position[np.argsort(pulled, kind="stable")] = np.arange(len(index))
    return [leaves[place] for place in np.argsort(position[: len(leaves)])]
