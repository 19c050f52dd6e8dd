"""A network's decision diagram, by sweeping its links and merging equal states. No path is ever listed.

A state is a column: for each open node the bits of the open nodes that it reaches, and last the flags of the
failed variables that later links still need.
"""

import time
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats, Progress
from reliab_core.systems.bdd.diagram import Diagram, Ints, paired
from reliab_core.systems.bdd.limits import Budget
from reliab_core.systems.bdd.sweep_plan import Step

States = NDArray[np.unsignedinteger[Any]]
_CONNECTED, _CUT = 0, 1
_TARGET = 0b10
_BOUNDING_WORK = 4_000_000


def sweep(steps: Sequence[Step], budget: Budget, progress: Progress) -> Diagram:
    """The diagram of "the source does not reach the target"."""
    deadline = time.monotonic() + budget.seconds
    states, first = _settle(_start(steps), steps[0])
    levels, total = [], 0
    for done, step in enumerate(steps[1:]):
        total += states.shape[1]
        if total > budget.nodes or states.size > budget.nodes or time.monotonic() > deadline:
            raise budget.refusal()
        progress(done / len(steps), f"Sweeping the network: {total:,} states")
        states, outcome = _settle(_both_ways(states, step), step)
        levels.append((step.variable, outcome))
    return _reduced(levels, int(first[0]))


def sweep_bounds(steps: Sequence[Step], down: Floats, kept: int, progress: Progress) -> tuple[float, float]:
    """Bounds on the chance of a cut. Only the likeliest states are followed; the rest could end either way."""
    states, outcome = _settle(_start(steps), steps[0])
    chance, lower, unknown = np.ones(states.shape[1]), float(outcome[0] == _CUT), 0.0
    keep = min(kept, max(_BOUNDING_WORK // len(steps), 100))
    for done, step in enumerate(steps[1:]):
        progress(done / len(steps), "Finding bounds")
        states, outcome = _settle(_both_ways(states, step), step)
        both = np.concatenate([chance * (1 - down[step.variable]), chance * down[step.variable]])
        sums = np.bincount(outcome, both, minlength=2).astype(float)
        lower, chance = lower + sums[_CUT], sums[2:]
        if len(chance) > keep:
            order = np.argpartition(-chance, keep)
            unknown += chance[order[keep:]].sum()
            states, chance = states[:, order[:keep]], chance[order[:keep]]
    return float(lower), min(float(lower + unknown), 1.0)


def _start(steps: Sequence[Step]) -> States:
    width = 1 + max(max(joint.start, joint.end) for step in steps for joint in step.joints)
    states = np.zeros((width + 1, 1), np.min_scalar_type(max(1 << (width - 1), *(step.flag for step in steps))))
    states[:2, 0] = 1, _TARGET
    return states


def _both_ways(states: States, step: Step) -> States:
    both = np.concatenate([states, states], axis=1)
    both[-1, states.shape[1] :] |= step.flag
    return both


def _settle(states: States, step: Step) -> tuple[States, Ints]:
    """Add the step's links. Return the distinct open states, and what became of each one given, counted from 2."""
    reach, flags = states[:-1], states[-1]
    bit = (1 << np.arange(len(reach), dtype=states.dtype))[:, None]
    for joint in step.joints:
        reach[joint.opened] = bit[joint.opened]
        works = (flags & joint.blocked) == 0
        for start, end in [(joint.start, joint.end), (joint.end, joint.start)][: 1 if joint.directed else 2]:
            reach |= ((reach & bit[start]) != 0) * (reach[end] * works)
        for slot in joint.closed:
            reach &= ~bit[slot]
            reach[slot] = 0
    flags &= step.kept_flags
    connected = (reach[0] & _TARGET) != 0
    # What else a node reaches no longer matters once the source reaches it, or it reaches the target.
    others = reach[2:]
    others &= ~reach[0]
    others *= (reach[0] & bit[2:]) == 0
    arrived = (others & _TARGET) != 0
    others *= ~arrived
    others |= arrived * bit[1]
    reach[1] = _TARGET
    hopeful = ((reach[0] & step.open_slots) != 0) & (bool(step.open_slots & _TARGET) | arrived.any(axis=0))
    outcome = np.where(connected, _CONNECTED, _CUT).astype(np.int32)
    undecided = np.flatnonzero(hopeful & ~connected)
    distinct, place = _distinct(states.take(undecided, axis=1))
    outcome[undecided] = place + 2
    return distinct, outcome


def _distinct(states: States) -> tuple[States, Ints]:
    """Sorting by a hash brings equal states together. They are then compared in full, so a collision does no harm."""
    key = np.zeros(states.shape[1], np.uint64)
    for row in states:
        key += row
        key *= np.uint64(0x9E3779B97F4A7C15)
    order = np.argsort(key)
    states = states.take(order, axis=1)
    new = np.ones(len(order), bool)
    new[1:] = (states[:, 1:] != states[:, :-1]).any(axis=0)
    place = np.empty(len(order), np.int32)
    place[order] = np.cumsum(new) - 1
    return states.compress(new, axis=1), place


def _reduced(levels: list[tuple[int, Ints]], root: int) -> Diagram:
    """From the bottom up, drop the states whose variable decides nothing, and merge those with equal futures."""
    entry = np.array([_CONNECTED, _CUT], np.int64)
    inputs, widths, pairs, size = [], [], [np.zeros(0, np.int64)], 2
    while levels:
        variable, outcome = levels.pop()
        low, high = entry[outcome].reshape(2, -1)
        decides = low != high
        distinct, place = np.unique((low << 32 | high)[decides], return_inverse=True)
        low[decides] = size + 2 * place
        entry = np.concatenate([[_CONNECTED, _CUT], low])
        if len(distinct):
            inputs.append(variable)
            widths.append(len(distinct))
            pairs.append(distinct)
            size += 2 * len(distinct)
    both = np.concatenate(pairs)
    return paired(inputs, widths, (both >> 32).astype(np.int32), both.astype(np.int32), [int(entry[root])])
