"""Minimal cuts and paths: how many there are, the most probable, and the approximations that are built on them."""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from reliab_core.records import Floats, Progress, no_progress
from reliab_core.systems.analysis import SystemResult
from reliab_core.systems.bdd.diagram import Solution, batches, entries
from reliab_core.systems.bdd.families import families, fold, total
from reliab_core.systems.chances import chances
from reliab_core.systems.io.name_lists import join_names
from reliab_core.systems.moments import averaging
from reliab_core.systems.structure import solved

LISTED = 100
MAX_TERMS = 200
_TERM_EVENTS = 30
_COUNTING_BITS = 4_000_000_000
Term = tuple[tuple[int, bool], ...]
"""Events, each with whether it is down."""


@dataclass(frozen=True, eq=False)
class MinimalSets:
    """A cut is a least set of failures that brings the system down; a path, a least set that keeps it up by working."""

    kind: Literal["cut", "path"]
    result: SystemResult = field(repr=False)
    family: Solution = field(repr=False)

    def _each(self, weight: int) -> np.typing.NDArray[np.object_]:
        return np.full(len(self.result.scope.events), weight, dtype=object)

    @cached_property
    def count(self) -> int:
        """How many there are, exactly."""
        return int(total(self.family, self._each(1)))

    @cached_property
    def by_order(self) -> dict[int, int] | None:
        """The count for each number of events, or None where that would take too much memory."""
        bits, longest = self.count.bit_length() + 1, int(total(self.family, self._each(2), np.maximum)).bit_length()
        if bits * longest * entries(self.family) > _COUNTING_BITS:
            return None
        # With each event weighted 2^bits, the count for each order comes out in a digit of its own.
        packed = int(total(self.family, self._each(1 << bits)))
        return {order: count for order in range(longest) if (count := (packed >> bits * order) % (1 << bits))}

    @cached_property
    def _means(self) -> tuple[Floats, Floats]:
        """Each event's mean chance of being as these sets need it, and of not being so."""
        down, up = self.result.mean_down, self.result.mean_up
        return (down, up) if self.kind == "cut" else (up, down)

    @cached_property
    def likeliest(self) -> list[tuple[int, ...]]:
        """Up to `LISTED` sets, the most probable first."""
        # The floor keeps the sets that hold an impossible event, after all others.
        return list(itertools.islice(_best_first(self.family, np.maximum(self._means[0], 1e-30)), LISTED))

    def table(self) -> pd.DataFrame:
        """The most probable sets. A cut's share is of the system's unavailability; shares overlap."""
        names, is_cut = [event.name for event in self.result.scope.events], self.kind == "cut"
        chance = _term_chances(self.result, [tuple((event, is_cut) for event in events) for events in self.likeliest])
        frame = pd.DataFrame(
            {
                self.kind: [join_names([names[event] for event in events]) for events in self.likeliest],
                "order": [len(events) for events in self.likeliest],
                "probability": chance,
            }
        )
        if is_cut and self.result.coherent:
            frame["share"] = chance / (self.result.unavailability or math.nan)
        return frame.sort_values("probability", ascending=False, kind="stable", ignore_index=True)

    @cached_property
    def summed(self) -> float:
        """The sum of all the sets' probabilities."""
        return float(total(self.family, self._means[0]))

    @cached_property
    def log_of_none(self) -> float:
        """The logarithm of the product of (1 − probability) over all the sets.

        The likeliest are taken one by one, and the rest by the series of log(1 − p), whose powers are each one pass.
        """
        so, not_so = self._means
        with np.errstate(divide="ignore"):
            logs = np.where(so < 0.5, np.log(so), np.log1p(-np.minimum(not_so, 1)))
            listed = np.array([logs[list(events)].sum() for events in self.likeliest])
            found = float(np.where(listed < -1, np.log1p(-np.exp(listed)), np.log(-np.expm1(listed))).sum())
        if self.count <= LISTED or listed[-1] == -math.inf:
            return found
        if listed[-1] > math.log(0.5):
            return -math.inf
        powers = np.arange(1, 2 + math.ceil(-25 / listed[-1]))
        sums = [total(self.family, so[:, None] ** powers[span]) for span in batches(self.family, len(powers), len(so))]
        return found - float(((np.concatenate(sums) - np.exp(listed[:, None] * powers).sum(axis=0)) / powers).sum())


def minimal_sets(result: SystemResult, kind: Literal["cut", "path"], progress: Progress = no_progress) -> MinimalSets:
    """Find them all, or raise `LimitError`; the result itself does not need them."""
    solution, count = solved(result.system.model, result.scope, progress), len(result.scope.events)
    family = families(solution, count, cuts=kind == "cut", coherent=result.coherent, progress=progress)
    return MinimalSets(kind, result, family)


def approximations(cuts: MinimalSets | None, paths: MinimalSets | None) -> dict[str, float]:
    """The unavailability of a coherent system as hand calculations find it, from each event's mean unavailability."""
    found = {"rare_event_sum": cuts.summed, "cut_upper_bound": -math.expm1(cuts.log_of_none)} if cuts else {}
    return found | ({"path_lower_bound": math.exp(paths.log_of_none)} if paths else {})


def _best_first(family: Solution, weights: Floats) -> Iterator[tuple[int, ...]]:
    """Follow the best completion of the best partial set, and queue each turning that is not taken."""
    best, level_of = fold(family, weights, np.maximum), [diagram.level_of() for diagram in family]
    of_input = [*weights.tolist(), *(value[diagram.roots[0]] for value, diagram in zip(best, family, strict=True))]
    serial, root = itertools.count(), family[-1].roots[0]
    # Chosen events and pending entries are linked lists, since thousands of partial sets share them.
    queue: list[tuple[float, int, Any, Any]] = (
        [(-best[-1][root], 0, None, ((len(family) - 1, root), None))] if root else []
    )
    while queue:
        bound, _, chosen, pending = heapq.heappop(queue)
        while pending:
            (module, entry), pending = pending
            if entry == 1:
                continue
            diagram, value = family[module], best[module]
            source, low, high = diagram.inputs[level_of[module][entry]], diagram.low[entry], diagram.high[entry]
            taking: tuple[Any, Any] = ((source, chosen), ((module, high), pending))
            if (inner := source - len(weights)) >= 0:
                taking = (chosen, ((inner, family[inner].roots[0]), taking[1]))
            ways = [(of_input[source] * value[high], taking)] if inner < 0 or family[inner].roots[0] else []
            ways += [(value[low], (chosen, ((module, low), pending)))] if low else []
            if not ways:
                break
            ways.sort(key=lambda way: -way[0])
            for worth, way in ways[1:]:
                heapq.heappush(queue, (bound * worth / (value[entry] or 1), next(serial) + 1, *way))
            chosen, pending = ways[0][1]
        else:
            events = []
            while chosen:
                event, chosen = chosen
                events.append(event)
            yield tuple(sorted(events))


def _term_chances(result: SystemResult, terms: list[Term]) -> Floats:
    """Products are averaged over time, as the system's own curve is."""
    moments, found = averaging(result.scope, over_mission=False), np.zeros(len(terms))
    for span in batches((), len(moments), len(result.scope.events)):
        state = chances(result.scope, moments.part(span))
        both = np.stack([state.up, state.down])
        for row, term in enumerate(terms):
            events, downs = np.array(term, int).reshape(-1, 2).T
            found[row] += both[downs, events].prod(axis=0) @ moments.weights[span]
    return found


def disjoint_terms(result: SystemResult) -> pd.DataFrame | None:
    """The ways to be down that exclude each other, and so add up to the unavailability. None for a large system."""
    events = result.scope.events
    if len(events) > _TERM_EVENTS:
        return None
    solution = solved(result.system.model, result.scope)
    level_of = [diagram.level_of() for diagram in solution]

    def ways(module: int, entry: int) -> list[Term]:
        if entry < 2:
            return [()] * entry
        diagram, found = solution[module], list[Term]()
        source = diagram.inputs[level_of[module][entry]]
        for down, child in ((True, int(diagram.high[entry])), (False, int(diagram.low[entry]))):
            inner = source - len(events)
            heads = [((source, down),)] if inner < 0 else ways(inner, solution[inner].roots[0] ^ (not down))
            tails = ways(module, child) if heads and len(found) <= MAX_TERMS else []
            found += itertools.islice((head + tail for head in heads for tail in tails), MAX_TERMS + 1)
        return found

    terms = ways(len(solution) - 1, solution[-1].roots[0]) if entries(solution) < 10 * MAX_TERMS else None
    if terms is None or len(terms) > MAX_TERMS:
        return None
    columns = {
        title: [join_names([events[event].name for event, down in sorted(term) if down == wanted]) for term in terms]
        for title, wanted in (("down", True), ("up", False))
    }
    frame = pd.DataFrame(columns | {"probability": _term_chances(result, terms)})
    return frame.sort_values("probability", ascending=False, kind="stable", ignore_index=True)
