"""Guaranteed bounds on the unavailability of a system whose exact diagram is past the limit.

Each gate gets two functions, one that implies it and one that it implies. Whenever either grows too large, its least
likely nodes are replaced by the constant that keeps that true. Their exact probabilities then enclose the gate's.
"""

import functools
import heapq
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab_core.errors import LimitError
from reliab_core.records import Progress, no_progress
from reliab_core.systems.analysis import time_mean
from reliab_core.systems.bdd.building import module_diagram
from reliab_core.systems.bdd.circuit import ALL, PARITY, Circuit
from reliab_core.systems.bdd.dddmp import as_diagram
from reliab_core.systems.bdd.diagram import Diagram, Solution, batches, input_chances, probabilities
from reliab_core.systems.bdd.isolation import isolated
from reliab_core.systems.bdd.limits import FULL, Budget, built_once
from reliab_core.systems.bdd.modules import Gates, Module, split
from reliab_core.systems.bdd.ordering import orders
from reliab_core.systems.bdd.sweep import sweep_bounds
from reliab_core.systems.chances import chances
from reliab_core.systems.events import scope_of
from reliab_core.systems.model import Network, Parts, System
from reliab_core.systems.moments import averaging
from reliab_core.systems.structure import as_fault_tree, circuit_of, sweep_of
from reliab_core.wording import number

_KEPT_IN_ALL = 2_000_000
_MOST_KEPT = 4000
Pair = tuple[Any, Any]


@dataclass(frozen=True)
class Bounds:
    """The unavailability is certainly from `lower` to `upper`."""

    name: str
    lower: float
    upper: float

    @property
    def sentence(self) -> str:
        """The bounds in plain words, rounded outwards."""
        lower, upper = number(_rounded(self.lower, np.floor)), number(_rounded(self.upper, np.ceil))
        return f"Bounds only: the unavailability of “{self.name}” is at least {lower} and at most {upper}."


def _rounded(value: float, direction: Any) -> float:
    unit = 10.0 ** (np.floor(np.log10(max(value, 1e-300))) - 2)
    return float(direction(value / unit) * unit)


def bounds(system: System, parts: Parts, progress: Progress = no_progress, kept: int = _MOST_KEPT) -> Bounds:
    """Bound the unavailability, keeping `kept` nodes for each gate, or ten times as many states of a network."""
    scope = scope_of([system], parts)
    moments = averaging(scope, over_mission=False)
    spans = batches((), len(moments), len(scope.events))
    ranges = [(down.min(axis=1), down.max(axis=1)) for s in spans for down in [chances(scope, moments.part(s)).down]]
    least, most = np.min(ranges, axis=(0, 1)), np.max(ranges, axis=(0, 1))
    if isinstance(system.model, Network):
        steps = sweep_of(system.model, scope.causes)
        lower, upper = sweep_bounds(steps, least, 10 * kept, progress)
        return Bounds(
            system.name, lower, sweep_bounds(steps, most, 10 * kept, progress)[1] if len(moments) > 1 else upper
        )
    job = (circuit_of(as_fault_tree(system.model, scope.causes), scope), tuple(most.tolist()), kept)
    small = sum(len(inputs) for _, inputs in job[0].gates) < 300
    solution = built_once(
        job, lambda: _enclosed(*job) if small else isolated(_enclosed, job, FULL, "Finding bounds", progress)
    )
    found = time_mean(solution, scope, moments, lambda state: probabilities(solution, *state[:2])[0], progress)
    return Bounds(system.name, *np.clip(found, 0, 1).tolist())


def _enclosed(circuit: Circuit, down: Sequence[float], kept: int) -> Solution:
    """Easy modules are solved exactly. The last diagram has the two bounding functions of all the rest."""
    sources = {node: node - 1 for node in range(1, circuit.variables + 1)}
    diagrams: list[Diagram] = []
    hard: Gates = {}
    *modules, top = split(circuit)
    for module in modules:
        try:
            if any(literal >> 1 in hard for _, inputs in module.gates.values() for literal in inputs):
                raise LimitError
            diagrams.append(module_diagram(module, sources, Budget(nodes=16 * kept)))
            sources[module.roots[0] >> 1] = circuit.variables + len(diagrams) - 1
        except LimitError:
            hard |= module.gates
    rest = Module(hard | top.gates, top.roots)
    order = next(orders(rest))
    inputs = [sources[node] for node in order]
    chance = input_chances(tuple(diagrams), np.array(down))[inputs].tolist()
    return (*diagrams, _bounding(rest, order, inputs, chance, kept))


def _bounding(module: Module, order: list[int], inputs: list[int], chance: list[float], kept: int) -> Diagram:
    from oxidd.bcdd import BCDDManager

    manager = BCDDManager(min(FULL.nodes, 10_000 * kept), min(1 << 22, 2000 * kept), 1)
    asked = [manager.var(level) for level in manager.add_vars(len(order))]
    no, yes = manager.false(), manager.true()
    made: dict[int, Pair] = {0: (no, no)} | {node: (test, test) for node, test in zip(order, asked, strict=True)}
    kept = min(kept, max(_KEPT_IN_ALL // max(len(module.gates), 1), 100))

    def of(literal: int) -> Pair:
        lower, upper = made[literal >> 1]
        return (~upper, ~lower) if literal & 1 else (lower, upper)

    def both(a: Pair, b: Pair) -> Pair:
        return _pruned(a[0] & b[0], no, asked, chance, kept), _pruned(a[1] & b[1], yes, asked, chance, kept)

    def negation(a: Pair) -> Pair:
        return ~a[1], ~a[0]

    def either(a: Pair, b: Pair) -> Pair:
        return negation(both(negation(a), negation(b)))

    for node, (need, literals) in module.gates.items():
        parts = sorted(map(of, literals), key=lambda pair: pair[0].node_count() + pair[1].node_count())
        if need == ALL:
            made[node] = functools.reduce(both, parts)
        elif need == PARITY:
            made[node] = functools.reduce(lambda a, b: both(either(a, b), negation(both(a, b))), parts)
        else:
            row = [(yes, yes)] + [(no, no)] * need
            for part in parts:
                row[1:] = [either(enough, both(part, short)) for short, enough in itertools.pairwise(row)]
            made[node] = row[-1]
    return as_diagram(manager, of(module.roots[0]), inputs)


def _pruned(function: Any, constant: Any, asked: Sequence[Any], chance: Sequence[float], kept: int) -> Any:
    """Keep the nodes that are likeliest to be reached, and put the constant in place of the rest."""
    if function.node_count() <= 2 * kept:
        return function
    serial = itertools.count()
    queue, reach = [(-1.0, 0, function)], {function: 1.0}
    nodes: dict[Any, tuple[int, Any, Any]] = {}
    while queue and len(nodes) < kept:
        node = heapq.heappop(queue)[2]
        if node in nodes or (level := node.node_level()) is None:
            continue
        high, low = node.cofactors()
        nodes[node] = level, high, low
        for child, share in ((high, chance[level]), (low, 1 - chance[level])):
            reach[child] = flow = reach.get(child, 0.0) + reach[node] * share
            heapq.heappush(queue, (-flow, next(serial), child))
    made = {constant: constant, ~constant: ~constant}
    for node, (level, high, low) in sorted(nodes.items(), key=lambda item: -item[1][0]):
        made[node] = asked[level].ite(made.get(high, constant), made.get(low, constant))
    return made[function]
