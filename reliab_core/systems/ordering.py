"""Candidate orders of a module's variables. No one rule suits every tree, so several are raced."""

import functools
import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from reliab_core.systems.modules import Module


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
    walk = functools.partial(_depth_first, inputs, roots, support)
    familiar = walk(lambda node, new: (new / size[node], size[node], -uses[node]))
    yield familiar
    flow = _flow(inputs, roots)
    yield walk(lambda node, _: (-flow[node],))
    large = walk(lambda node, new: (new / size[node], -size[node], -uses[node]))
    yield _settled(inputs, large)
    yield walk(lambda node, _: (-uses[node], -size[node]))


def _depth_first(
    inputs: dict[int, list[int]],
    roots: list[int],
    support: dict[int, int],
    key: Callable[[int, int], tuple[float, ...]],
) -> list[int]:
    """Visit first the input with the least key, given how many of its leaves are not yet placed."""
    order, placed, stack = [], 0, [roots]
    while stack:
        waiting = [node for node in stack.pop() if support[node] & ~placed]
        waiting.sort(key=lambda node: key(node, (support[node] & ~placed).bit_count()))
        for place, node in enumerate(waiting):
            if node in inputs:
                stack += [waiting[place + 1 :], inputs[node]]
                break
            if support[node] & ~placed:
                order.append(node)
                placed |= support[node]
    return order


def _flow(inputs: dict[int, list[int]], roots: list[int]) -> dict[int, float]:
    """Each node's share of a weight that every gate divides evenly among its inputs."""
    flow = defaultdict(float, dict.fromkeys(roots, 1.0))
    for node, below in reversed(inputs.items()):
        for child in below:
            flow[child] += flow[node] / len(below)
    return flow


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
