"""From a circuit to decision diagrams, module by module, racing several orders of the variables."""

import functools
import operator
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from reliab_core.records import Progress, no_progress
from reliab_core.systems.circuit import ALL, PARITY, Circuit
from reliab_core.systems.dddmp import as_diagram
from reliab_core.systems.diagram import Diagram, Solution, paired
from reliab_core.systems.limits import FULL, Budget, remembered
from reliab_core.systems.modules import Module, split
from reliab_core.systems.ordering import orders


def solve(circuit: Circuit, budget: Budget = FULL, progress: Progress = no_progress) -> Solution:
    """The diagrams of a circuit's roots, built once."""
    return remembered((circuit, budget), lambda: _build(circuit, budget, progress))


def _build(circuit: Circuit, budget: Budget, progress: Progress) -> Solution:
    sources = {node: node - 1 for node in range(1, circuit.variables + 1)}
    diagrams: list[Diagram] = []
    for module in split(circuit):
        diagrams.append(module_diagram(module, sources, budget, progress))
        sources[module.roots[0] >> 1] = circuit.variables + len(diagrams) - 1
    return tuple(diagrams)


def module_diagram(
    module: Module, sources: Mapping[int, int], budget: Budget, progress: Progress = no_progress
) -> Diagram:
    """One module's diagram. `sources` has the input number of each of its leaves."""
    return _chain(module, sources) or _race(module, sources, budget, time.monotonic() + budget.seconds, progress)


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


def _race(module: Module, sources: Mapping[int, int], budget: Budget, deadline: float, progress: Progress) -> Diagram:
    from oxidd.bcdd import BCDDManager
    from oxidd.util import DDMemoryError

    cap = 1 << 14
    while True:
        for order in orders(module):
            progress(0.5, f"Building the decision diagram: up to {cap:,} nodes")
            manager = BCDDManager(cap + len(order), min(cap, 1 << 23), 1)
            roots: list[Any] = []
            try:
                for _ in _apply(manager, module, order, roots):
                    if time.monotonic() > deadline:
                        raise budget.refusal()
            except DDMemoryError:
                continue
            return as_diagram(manager, roots, [sources[node] for node in order])
        if cap >= budget.nodes:
            raise budget.refusal()
        cap = min(cap * 4, budget.nodes)


def _apply(manager: Any, module: Module, order: Sequence[int], roots: list[Any]) -> Iterator[None]:
    manager.add_vars(len(order))
    made = {0: manager.false()} | {node: manager.var(level) for level, node in enumerate(order)}
    top = {node: level for level, node in enumerate(order)}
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
        yield
    roots += [~made[x >> 1] if x & 1 else made[x >> 1] for x in module.roots]
