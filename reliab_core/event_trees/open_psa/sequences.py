"""Event trees as Open-PSA has them, and the exact probability of each sequence."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliab_core.records import no_progress
from reliab_core.systems import FaultTree, Gate, Parts, System
from reliab_core.systems.analysis import time_mean
from reliab_core.systems.bdd.building import solve
from reliab_core.systems.bdd.diagram import probabilities
from reliab_core.systems.events import Scope, scope_of
from reliab_core.systems.fault_tree import CauseGroup, EventLaw
from reliab_core.systems.laws.formulas import Formula, value_at
from reliab_core.systems.moments import averaging
from reliab_core.systems.structure import circuit_of
from reliab_core.wording import number

_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class Path:
    """One way on from a fork. It collects `formulas`, which name gates or events, and `factors`.

    It then ends in a `sequence`, or leads to the `paths` of the next `fork`.
    """

    state: str
    formulas: tuple[str, ...] = ()
    factors: tuple[Formula | float, ...] = ()
    sequence: str = ""
    fork: str = ""
    paths: tuple["Path", ...] = ()

    def ends(self) -> Iterator[tuple["Path", ...]]:
        """Every way from here to a sequence."""
        yield from ((self, *rest) for path in self.paths for rest in path.ends()) if self.paths else [(self,)]


class Start(NamedTuple):
    """An initiating event, with its frequency a year where the file keeps one."""

    name: str
    path: Path
    frequency: float | None = None


@dataclass(frozen=True, eq=False)
class SequenceModel:
    """Event trees with the gates behind them. `ends` has each sequence's scenario and damage, if any is kept."""

    starts: tuple[Start, ...]
    gates: tuple[Gate, ...]
    laws: tuple[EventLaw, ...] = ()
    groups: tuple[CauseGroup, ...] = ()
    ends: tuple[tuple[str, str, float], ...] = ()

    def tree(self, *more: Gate) -> FaultTree:
        """The gates with some more, of which the last is the top."""
        return FaultTree.checked(gates=(*self.gates, *more), top=more[-1].name, laws=self.laws, groups=self.groups)

    def scope(self, parts: Parts, hours: float) -> Scope:
        """The events behind every formula that is collected."""
        names = dict.fromkeys(name for s in self.starts for way in s.path.ends() for p in way for name in p.formulas)
        everything = Gate(name=" all", kind="or" if names else "false", inputs=tuple(names))
        return scope_of([System(name=self.starts[0].name, model=self.tree(everything), hours=hours)], parts)


def sequence_probabilities(model: SequenceModel, parts: Parts, hours: float) -> dict[str, dict[str, float]]:
    """Each sequence's probability given its initiating event, at the mission time.

    A path's value is its factors times the probability of all its formulas together. Paths to one sequence that have
    the same factors are joined by OR, so that an overlap counts once, and the rest are added. Source: [Open-PSA].
    """
    gates: list[Gate] = []
    joined: dict[tuple[str, str, tuple[Path, ...]], list[str]] = {}
    for start in model.starts:
        for way in start.path.ends():
            formulas = tuple(dict.fromkeys(name for path in way for name in path.formulas))
            gates.append(Gate(name=f" path {len(gates)}", kind="and" if formulas else "true", inputs=formulas))
            weighed = tuple(path for path in way if path.factors)
            joined.setdefault((start.name, way[-1].sequence, weighed), []).append(gates[-1].name)
    roots = [Gate(name=f" sequence {at}", kind="or", inputs=tuple(paths)) for at, paths in enumerate(joined.values())]
    scope = model.scope(parts, hours)
    solution = solve(circuit_of(model.tree(*gates, *roots), scope, [root.name for root in roots]))
    moments = averaging(scope, over_mission=False)
    chances = time_mean(solution, scope, moments, lambda state: probabilities(solution, *state[:2])[0], no_progress)
    found: dict[str, dict[str, float]] = {start.name: {} for start in model.starts}
    for (initiator, sequence, weighed), chance in zip(joined, chances.tolist(), strict=True):
        factor = math.prod(factor_at(path, hours) for path in weighed)
        found[initiator][sequence] = found[initiator].get(sequence, 0) + factor * chance
    return found


def factor_at(path: Path, hours: float) -> float:
    """The product of a path's own factors at the mission time."""
    return math.prod(float(value_at(factor, np.asarray(hours))) for factor in path.factors)


def sum_warnings(found: dict[str, dict[str, float]]) -> list[str]:
    """Paths need not exclude each other or cover every case. They are never rescaled."""
    sums = {name: math.fsum(sequences.values()) for name, sequences in found.items()}
    return [
        f"The sequences of “{name}” add up to {number(total, 6)}, not 1: its paths overlap, leave cases out, or "
        "collect a frequency. They were not rescaled."
        for name, total in sums.items()
        if abs(total - 1) > _ROUNDING
    ]
