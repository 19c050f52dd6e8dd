"""The order in which to sweep a network's links, so that few nodes are open at any time."""

import heapq
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reliab_core.errors import LimitError

MAX_OPEN = 60
Neighbours = dict[str, list[str]]


class Wire(NamedTuple):
    """A link that is down when any of the variables in `needs` is true."""

    start: str
    end: str
    directed: bool
    needs: tuple[int, ...]


class Joint(NamedTuple):
    """A link between two slots. `blocked` has the flags that cut it; `opened` and `closed` list slots."""

    start: int
    end: int
    directed: bool
    blocked: int
    opened: list[int]
    closed: list[int]


@dataclass
class Step:
    """Decide a variable, keep it in `flag`, and add the links that waited for it.

    Afterwards `open_slots` has a bit for each node with links to come, and `kept_flags` for each flag still needed.
    """

    variable: int
    flag: int
    joints: list[Joint] = field(default_factory=list)
    open_slots: int = 0b11
    kept_flags: int = 0


def plan(wires: Sequence[Wire], source: str, target: str) -> list[Step]:
    """The sweep, whose first step decides nothing. The source has slot 0 and the target slot 1 throughout."""
    wires = _in_order(_between(wires, source, target), source, target)
    links_left = Counter(node for wire in wires for node in (wire.start, wire.end))
    uses_left = Counter(variable for wire in wires for variable in wire.needs)
    slots, steps = {source: 0, target: 1}, [Step(-1, 0)]
    flags: dict[int, int] = {}
    for wire in wires:
        for variable in sorted(set(wire.needs) - set(flags), key=lambda variable: (-uses_left[variable], variable)):
            flags[variable] = _free(flags)
            steps.append(Step(variable, 1 << flags[variable], [], steps[-1].open_slots, _bits(list(flags.values()))))
        ends = (wire.start, wire.end)
        opened = [slots.setdefault(node, _free(slots)) for node in ends if node not in slots]
        joint = Joint(
            slots[wire.start], slots[wire.end], wire.directed, _bits([flags[v] for v in wire.needs]), opened, []
        )
        links_left.subtract(ends)
        uses_left.subtract(wire.needs)
        joint.closed.extend(slots.pop(node) for node in ends if not links_left[node] and slots[node] > 1)
        flags = {variable: flag for variable, flag in flags.items() if uses_left[variable]}
        steps[-1].joints.append(joint)
        steps[-1].open_slots = _bits([slot for node, slot in slots.items() if links_left[node]])
        steps[-1].kept_flags = _bits(list(flags.values()))
    return steps


def _bits(places: Sequence[int]) -> int:
    return sum(1 << place for place in set(places))


def _free(taken: dict[str, int] | dict[int, int]) -> int:
    if len(taken) >= MAX_OPEN:
        raise LimitError(f"The network is past the limit: over {MAX_OPEN} nodes or shared parts lie across its middle.")
    return min(set(range(len(taken) + 1)) - set(taken.values()))


def _between(wires: Sequence[Wire], source: str, target: str) -> list[Wire]:
    """Leave out dead ends: only links on a cycle with an imagined one from target to source can matter."""
    import networkx as nx

    graph = nx.Graph([(source, target), *((wire.start, wire.end) for wire in wires if wire.start != wire.end)])
    block = next(nodes for nodes in nx.biconnected_components(graph) if {source, target} <= nodes)
    return [wire for wire in wires if wire.start != wire.end and wire.start in block and wire.end in block]


def _in_order(wires: Sequence[Wire], source: str, target: str) -> list[Wire]:
    """Try several orders of the nodes. Ties go by name, so the order of the user's rows does not matter."""
    around: dict[str, set[str]] = {}
    for wire in wires:
        around.setdefault(wire.start, set()).add(wire.end)
        around.setdefault(wire.end, set()).add(wire.start)
    neighbours = {node: sorted(near, key=lambda n: (len(around[n]), n)) for node, near in sorted(around.items())}
    far = _breadth_first(neighbours, source)[-1]
    spread = list(neighbours)[:: len(neighbours) // 12 + 1] if len(neighbours) < 1000 else []
    starts = dict.fromkeys([source, target, far, _breadth_first(neighbours, far)[-1], *spread])
    orders = [_breadth_first(neighbours, start) for start in starts]
    orders += [_narrowest_first(neighbours, order) for order in orders]
    best = min(orders, key=lambda order: _cost(neighbours, order))
    rank = {node: place for place, node in enumerate(best)}
    return sorted(wires, key=lambda wire: sorted((rank[wire.start], rank[wire.end]), reverse=True))


def _breadth_first(neighbours: Neighbours, start: str) -> list[str]:
    order, seen = [start], {start}
    for node in order:
        order += [near for near in neighbours[node] if near not in seen]
        seen.update(neighbours[node])
    return order


def _narrowest_first(neighbours: Neighbours, guide: list[str]) -> list[str]:
    """Always add the neighbouring node that leaves the fewest open, following `guide` in a tie."""
    rank = {node: place for place, node in enumerate(guide)}
    waiting = {node: len(near) for node, near in neighbours.items()}
    placed: dict[str, None] = {}
    queue = [(0, 0, guide[0])]
    while queue:
        node = heapq.heappop(queue)[2]
        if node in placed:
            continue
        placed[node] = None
        for near in neighbours[node]:
            waiting[near] -= 1
        last_links = [
            far for near in neighbours[node] if near in placed and waiting[near] == 1 for far in neighbours[near]
        ]
        for near in {*neighbours[node], *last_links}:
            if near not in placed:
                growth = (waiting[near] > 0) - sum(far in placed and waiting[far] == 1 for far in neighbours[near])
                heapq.heappush(queue, (growth, rank[near], near))
    return list(placed)


def _cost(neighbours: Neighbours, order: list[str]) -> int:
    rank = {node: place for place, node in enumerate(order)}
    closing = Counter(max(rank[node], *(rank[near] for near in neighbours[node])) for node in order)
    cost = width = 0
    for place in range(len(order)):
        width += 1 - closing[place]
        cost += 3 ** min(width, 2 * MAX_OPEN)
    return cost
