"""All the minimal cuts or paths of a system as zero-suppressed diagrams, which hold them without listing them.

A family has the arrays of a `Diagram`, read differently: entry 0 is no set, entry 1 is the empty set, and any other
has the sets of its `low` entry, and those of its `high` entry with its input added.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Progress
from reliab_core.systems.bdd.dddmp import as_diagram, as_family
from reliab_core.systems.bdd.diagram import Diagram, Ints, Solution, entries
from reliab_core.systems.bdd.isolation import isolated
from reliab_core.systems.bdd.limits import EXTRA, DiagramLimitError, built_once

_SMALL = 100_000
_MOST_NODES = 4_000_000


def families(solution: Solution, variables: int, *, cuts: bool, coherent: bool, progress: Progress) -> Solution:
    """For each module, the least sets of changes that turn it, from everything working (cuts) or failed (paths)."""
    job = (solution, variables, not cuts, coherent)

    def build() -> Solution:
        if entries(solution) > 2 * _MOST_NODES:
            raise DiagramLimitError(f"They are sought only in diagrams of up to {_MOST_NODES:,} nodes.")
        if entries(solution) < _SMALL:
            return _families(*job)
        return isolated(_families, job, EXTRA, f"Finding the minimal {'cuts' if cuts else 'paths'}", progress)

    return built_once((solution[-1].token, cuts), build)


def _families(solution: Solution, variables: int, base: bool, coherent: bool) -> Solution:
    from oxidd.util import DDMemoryError

    at_base, found = [base] * variables, []
    for diagram in solution:
        entry, level_of = diagram.roots[0], diagram.level_of()
        while entry > 1:
            entry = int((diagram.high if at_base[diagram.inputs[level_of[entry]]] else diagram.low)[entry])
        root = diagram.roots[0] ^ (base if diagram is solution[-1] else entry)
        flipped = [at_base[source] for source in diagram.inputs]
        at_base.append(bool(entry))
        try:
            found.append(_minimal(diagram, root, flipped) if coherent else _minimal_of_any(diagram, root, flipped))
        except DDMemoryError:
            raise EXTRA.refusal() from None
    return tuple(found)


def _nodes(diagram: Diagram, root: int, flipped: Sequence[bool]) -> Iterator[tuple[int, int, int, int]]:
    """The entries under a root, from the bottom up: each with its variable from the top, and its two sides."""
    live = np.zeros(len(diagram), bool)
    live[root] = True
    levels: list[tuple[Ints, ...]] = []
    for (_, span), flip in zip(reversed(list(diagram.levels())), reversed(flipped), strict=True):
        here = span.start + np.flatnonzero(live[span])
        sides = (diagram.low[here], diagram.high[here])
        live[sides[0]] = live[sides[1]] = True
        levels.append((np.full(len(here), len(levels)), here, *(sides[::-1] if flip else sides)))
    for level in reversed(levels):
        yield from zip(*(column.tolist() for column in level), strict=True)


def _sizes(diagram: Diagram) -> tuple[int, int, int]:
    return EXTRA.nodes, min(32 * len(diagram), 1 << 22), 1


def _minimal(diagram: Diagram, root: int, flipped: Sequence[bool]) -> Diagram:
    """Rauzy's rule. In a monotone function, a set on the changed side is not minimal only if it is on both sides."""
    from oxidd.zbdd import ZBDDManager

    manager = ZBDDManager(*_sizes(diagram))
    alone = [manager.singleton(variable) for variable in manager.add_vars(len(diagram.inputs))]
    made = {0: manager.empty(), 1: manager.base()}
    for variable, entry, unchanged, changed in _nodes(diagram, root, flipped):
        without = made[unchanged]
        made[entry] = alone[variable].make_node(without.imp_strict(made[changed]), without)
    return as_family(manager, made[root], diagram.inputs[::-1])


def _minimal_of_any(diagram: Diagram, root: int, flipped: Sequence[bool]) -> Diagram:
    """A function with negation has the same minimal sets as the least monotone function above it."""
    from oxidd.bcdd import BCDDManager

    manager = BCDDManager(*_sizes(diagram))
    asked = [manager.var(variable) for variable in manager.add_vars(len(diagram.inputs))]
    made = {0: manager.false(), 1: manager.true()}
    for variable, entry, unchanged, changed in _nodes(diagram, root, flipped):
        made[entry] = asked[variable].ite(made[changed] | made[unchanged], made[unchanged])
    monotone = as_diagram(manager, [made[root]], diagram.inputs[::-1])
    return _minimal(monotone, monotone.roots[0], [False] * len(monotone.inputs))


def fold(family: Solution, weights: NDArray[Any], join: Callable[[Any, Any], Any] = np.add) -> list[NDArray[Any]]:
    """For each entry of each module: the sum, or another `join`, over its sets of the product of their weights."""
    known, values = list(weights), []
    for diagram in family:
        value = np.zeros((len(diagram), *weights.shape[1:]), weights.dtype)
        value[1] = 1
        for source, span in diagram.levels():
            value[span] = join(value[diagram.low[span]], value[diagram.high[span]] * known[source])
        known.append(value[diagram.roots[0]])
        values.append(value)
    return values


def total(family: Solution, weights: NDArray[Any], join: Callable[[Any, Any], Any] = np.add) -> Any:
    """The `fold` of the whole family."""
    return fold(family, weights, join)[-1][family[-1].roots[0]]
