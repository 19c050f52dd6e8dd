"""From a circuit to decision diagrams, module by module, trying several orders of the variables."""

import functools
import math
import operator
import random
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reliab_core.records import Progress, no_progress
from reliab_core.systems.bdd.circuit import ALL, PARITY, Circuit
from reliab_core.systems.bdd.dddmp import as_diagram
from reliab_core.systems.bdd.diagram import Diagram, Solution, paired
from reliab_core.systems.bdd.isolation import isolated
from reliab_core.systems.bdd.limits import FULL, Budget, built_once
from reliab_core.systems.bdd.modules import Module, split
from reliab_core.systems.bdd.ordering import HANDICAPS, orders

_FIRST_TRY = 1 << 16
_MINIATURE = 80_000
_GROWTH = 40
_MOST_INPUTS = 6000
_IN_PROCESS = 2_500_000


def solve(circuit: Circuit, budget: Budget = FULL, progress: Progress = no_progress) -> Solution:
    """The diagrams of a circuit's roots, built once."""
    return built_once((circuit, budget), lambda: _build(circuit, budget, progress))


def _build(circuit: Circuit, budget: Budget, progress: Progress) -> Solution:
    start, sources = time.monotonic(), {node: node - 1 for node in range(1, circuit.variables + 1)}
    diagrams: list[Diagram] = []
    for module in split(circuit):
        left = replace(budget, spent=time.monotonic() - start)
        if left.spent > left.seconds:
            raise budget.refusal()
        diagrams.append(module_diagram(module, sources, left, progress))
        sources[module.roots[0] >> 1] = circuit.variables + len(diagrams) - 1
    return tuple(diagrams)


def module_diagram(
    module: Module, sources: Mapping[int, int], budget: Budget, progress: Progress = no_progress
) -> Diagram:
    """One module's diagram. `sources` has the input number of each of its leaves."""
    return _chain(module, sources) or _search(module, sources, budget, progress)


def _chain(module: Module, sources: Mapping[int, int]) -> Diagram | None:
    """Most modules are one AND or one bare input, whose diagram can be written down."""
    root, *others = module.roots
    need, inputs = module.gates.get(root >> 1, (ALL, (root & ~1,)))
    if others or root < 2 or len(module.gates) > 1 or need != ALL or len({x >> 1 for x in inputs}) < len(inputs):
        return None
    onward = np.array([1, *range(2, 2 * len(inputs), 2)], np.int32)
    negated = np.array(inputs, np.int32) & 1
    order = [sources[literal >> 1] for literal in inputs]
    return paired(order, [1] * len(order), onward * negated, onward * (1 - negated), [2 * len(order) + (root & 1)])


def _search(module: Module, sources: Mapping[int, int], budget: Budget, progress: Progress) -> Diagram:
    """Light work is done here. Heavy work, and any whose recursion could run deep, goes to a process of its own."""
    found = None
    if sum(len(inputs) for _, inputs in module.gates.values()) <= _MOST_INPUTS:
        found = _lightly(module, sources, min(_IN_PROCESS, budget.nodes), progress)
    if not found and budget.nodes > _IN_PROCESS:
        found = isolated(_heavily, (module, sources, budget.nodes), budget, "Building the decision diagram", progress)
    if not found:
        raise budget.refusal()
    return found


def _lightly(module: Module, sources: Mapping[int, int], most: int, progress: Progress) -> Diagram | None:
    """Most modules are done at the first try. For the rest, the orders are first ranked on a miniature."""
    candidates = orders(module)
    first = next(candidates)
    if found := _diagram(module, [first], sources, min(_FIRST_TRY, most)):
        return found
    progress(0, "Building the decision diagram")
    ranked, cost = _ranked(module, [first, *candidates], share=0.55, cap=_MINIATURE)
    expected = max(_GROWTH * cost, _FIRST_TRY)
    if expected < most // 2:
        # A very small miniature tells little, but then trying every order is cheap.
        found = _diagram(module, ranked if expected < 4 * _FIRST_TRY else ranked[:2], sources, int(expected))
    return found or _diagram(module, ranked[:2], sources, most)


def _heavily(module: Module, sources: Mapping[int, int], most: int) -> Diagram | None:
    candidates = orders(module)
    first = next(candidates)
    return _diagram(module, [first], sources, most // 20) or _diagram(
        module, _ranked(module, [first, *candidates], share=0.8, cap=most // 16)[0][:3], sources, most
    )


def _ranked(module: Module, candidates: list[list[int]], share: float, cap: int) -> tuple[list[list[int]], float]:
    """The orders by their cost with only a share of the leaves, and the least cost. That mostly foretells the whole."""
    leaves = sorted(candidates[0])
    random.Random(0).shuffle(leaves)
    costs, least = [math.inf], []
    while leaves and min(costs) == math.inf:
        leaves, share = leaves[: int(len(leaves) * share)], share * 0.85
        small, kept, costs = _miniature(module, leaves), set(leaves), []
        for order, handicap in zip(candidates, HANDICAPS, strict=True):
            allowed = int(min(cap + 8 * len(module.gates), 1.5 * min(costs, default=math.inf) + 100))
            built = _built(small, [leaf for leaf in order if leaf in kept], allowed)
            costs.append(handicap * built[0].num_inner_nodes() if built else math.inf)
        least.append(min(costs))
    return [candidates[place] for place in np.argsort(costs, kind="stable")], least[0]


def _miniature(module: Module, leaves: Sequence[int]) -> Module:
    kept, gates = set(leaves), {}
    for node, (need, literals) in module.gates.items():
        if inputs := tuple(literal for literal in literals if literal >> 1 in kept):
            gates[node] = min(need, len(inputs)), inputs
            kept.add(node)
    return Module(gates, tuple(root for root in module.roots if root >> 1 in kept))


def _diagram(module: Module, tries: Sequence[list[int]], sources: Mapping[int, int], cap: int) -> Diagram | None:
    for order in tries:
        if built := _built(module, order, cap):
            return as_diagram(*built, [sources[node] for node in order])
    return None


def _built(module: Module, order: Sequence[int], cap: int) -> tuple[Any, list[Any]] | None:
    """A manager and the module's roots in it, or None if they need over `cap` nodes."""
    from oxidd.bcdd import BCDDManager
    from oxidd.util import DDMemoryError

    # With a cache far smaller than the diagram, one operation can take exponential time.
    manager = BCDDManager(cap + len(order), min(cap // 3, 1 << 23), 1)
    try:
        return manager, _apply(manager, module, order)
    except DDMemoryError:
        return None


def _apply(manager: Any, module: Module, order: Sequence[int]) -> list[Any]:
    manager.add_vars(len(order))
    made = {0: manager.false()} | {node: manager.var(level) for level, node in enumerate(order)}
    top = {node: level for level, node in enumerate(order)}
    last_user = {literal >> 1: node for node, (_, literals) in module.gates.items() for literal in literals}
    last_user |= {root >> 1: 0 for root in module.roots}
    for node, (need, literals) in module.gates.items():
        deepest_first = sorted(literals, key=lambda literal: -top[literal >> 1])
        top[node] = top[deepest_first[-1] >> 1]
        inputs = [~made[x >> 1] if x & 1 else made[x >> 1] for x in deepest_first]
        if need in (ALL, PARITY):
            made[node] = functools.reduce(operator.and_ if need == ALL else operator.xor, inputs)
        else:
            row = [manager.true()] + [made[0]] * need
            for part in inputs:
                row[1:] = map(part.ite, row[:-1], row[1:])
            made[node] = row[-1]
        for literal in literals:
            if last_user[literal >> 1] == node:
                made.pop(literal >> 1, None)
    return [~made[x >> 1] if x & 1 else made[x >> 1] for x in module.roots]
