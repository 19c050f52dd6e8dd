"""Simplify a circuit and split it into modules: parts that share no variable with the rest, and are solved alone."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

from reliab_core.systems.bdd.circuit import ALL, Circuit, Node

Gates = dict[int, Node]
_ROUNDS = 6


@dataclass(frozen=True)
class Module:
    """Gates by node, each after its inputs. An input that is not among them is a variable or an earlier module."""

    gates: Gates
    roots: tuple[int, ...]


def split(circuit: Circuit) -> list[Module]:
    """The modules, each before any that uses it. The last has the circuit's roots; each other has one, its own node."""
    roots = circuit.roots
    fresh = itertools.count(circuit.variables + len(circuit.gates) + 1)
    gates = _used(dict(enumerate(circuit.gates, circuit.variables + 1)), roots)
    for _ in range(_ROUNDS):
        gates = _flattened(gates, roots)
        changed = _factor(gates, roots, fresh)
        gates = _used(gates, roots)
        if not changed:
            break
    _gather_companions(gates, roots, fresh)
    gates = _used(gates, roots)
    heads = _heads(gates, roots)
    modules = [Module(_used(gates, (2 * head,), heads), (2 * head,)) for head in gates if head in heads]
    return [*modules, Module(_used(gates, [root for root in roots if root >> 1 not in heads], heads), roots)]


def _used(gates: Gates, roots: Sequence[int], beyond: Container[int] = ()) -> Gates:
    """The gates under the roots, each after its inputs, stopping short of those in `beyond`."""
    found: Gates = {}
    waiting = [root >> 1 for root in roots if root >> 1 in gates]
    while waiting:
        node = waiting.pop()
        if node < 0:
            found[~node] = gates[~node]
        elif node not in found:
            waiting.append(~node)
            waiting += [n for x in gates[node][1] if (n := x >> 1) in gates and n not in found and n not in beyond]
    return found


def _uses(gates: Gates, roots: Sequence[int]) -> Counter[int]:
    return Counter([literal >> 1 for _, inputs in gates.values() for literal in inputs] + [r >> 1 for r in roots])


def _flattened(gates: Gates, roots: Sequence[int]) -> Gates:
    """Merge each AND into the one AND that uses it."""
    uses = _uses(gates, roots)
    flat: Gates = {}
    merged = set()
    for node in reversed(gates):
        need, inputs = gates[node]
        if node in merged:
            continue
        if need == ALL:
            kept, waiting = set(), list(inputs)
            for literal in waiting:
                child = literal >> 1
                if not literal & 1 and uses[child] == 1 and child in gates and gates[child][0] == ALL:
                    merged.add(child)
                    waiting += gates[child][1]
                else:
                    kept.add(literal)
            inputs = tuple(sorted(kept))
        flat[node] = need, inputs
    return flat


def _factor(gates: Gates, roots: Sequence[int], fresh: Iterator[int]) -> bool:
    """Turn (a or b) and (a or c) into a or (b and c), which builds `a` into the diagram once."""
    uses = _uses(gates, roots)
    changed = False
    for node, (need, inputs) in list(gates.items()):
        if need != ALL:
            continue
        terms = {
            literal: set(gates[child][1])
            for literal in inputs
            if literal & 1 and uses[child := literal >> 1] == 1 and child in gates and gates[child][0] == ALL
        }
        if len(terms) < 2:
            continue
        holders = defaultdict(list)
        for literal, term in terms.items():
            for part in term:
                holders[part].append(literal)
        kept = set(inputs)
        for part in sorted(holders, key=lambda part: (-len(holders[part]), -part)):
            group = [literal for literal in holders[part] if literal in kept]
            if len(group) < 2:
                continue
            common = set.intersection(*(terms[literal] for literal in group))
            rests = [terms[literal] - common for literal in group]
            if all(rests):
                common.add(_new(gates, fresh, {_new(gates, fresh, rest) ^ 1 for rest in rests}) ^ 1)
            kept -= set(group)
            kept.add(_new(gates, fresh, common) ^ 1)
            changed = True
        gates[node] = ALL, tuple(sorted(kept))
    return changed


def _new(gates: Gates, fresh: Iterator[int], inputs: set[int]) -> int:
    if len(inputs) == 1:
        return next(iter(inputs))
    gates[node := next(fresh)] = ALL, tuple(sorted(inputs))
    return 2 * node


def _gather_companions(gates: Gates, roots: Sequence[int], fresh: Iterator[int]) -> None:
    """Give a gate of their own to the independent inputs that always appear together."""
    heads = _heads(_used(gates, roots), roots)
    parents = defaultdict(list)
    barred = {root >> 1 for root in roots}
    for node, (need, inputs) in gates.items():
        for literal in inputs:
            parents[literal].append(node)
        if need != ALL:
            barred.update(literal >> 1 for literal in inputs)
    companions = defaultdict(set)
    for literal, users in parents.items():
        node = literal >> 1
        if node not in barred and literal ^ 1 not in parents and (node in heads or node not in gates or len(users) > 1):
            companions[tuple(users), node in heads or node not in gates].add(literal)
    for (together, _), literals in companions.items():
        if len(literals) > 1 and (len(together) > 1 or len(literals) < len(gates[together[0]][1])):
            joint = _new(gates, fresh, literals)
            for node in together:
                gates[node] = ALL, (*(literal for literal in gates[node][1] if literal not in literals), joint)


def _heads(gates: Gates, roots: Sequence[int]) -> set[int]:
    """The gates under which everything is visited only from within (Dutuit and Rauzy's linear test)."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    waiting = [root >> 1 for root in roots]
    date = 0
    while waiting:
        node, date = waiting.pop(), date + 1
        if node < 0:
            left[~node] = date
            continue
        last[node] = date
        if node not in first:
            first[node] = date
            if node in gates:
                waiting += [~node, *[literal >> 1 for literal in gates[node][1]]]
    heads = set()
    for node, (_, inputs) in gates.items():
        earliest, latest = min([first[x >> 1] for x in inputs]), max([last[x >> 1] for x in inputs])
        if first[node] < earliest and latest < left[node]:
            heads.add(node)
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return heads
