"""A system against time, and the probabilities of its gates."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_core.components import Component
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.systems.analysis import SystemResult, curve, time_mean
from reliab_core.systems.bdd.building import solve
from reliab_core.systems.bdd.diagram import entries, probabilities
from reliab_core.systems.fault_tree import FaultTree, Gate
from reliab_core.systems.laws.formula_law import FormulaLaw
from reliab_core.systems.model import SafetyFunction
from reliab_core.systems.moments import along, averaging, proof_cycles
from reliab_core.systems.structure import circuit_of, solved

_POINTS = 120
_MOST_TESTS = 150
_DRAWING_WORK = 100_000_000


def without_repair(result: SystemResult, times: Floats, progress: Progress = no_progress) -> Floats:
    """The chance of being up at each time, when nothing is ever repaired or tested."""
    scope = result.scope
    return curve(solved(result.system.model, scope), scope, along(scope, times, "none"), progress)[0]


def mean_time_to_failure(result: SystemResult, progress: Progress = no_progress) -> float | None:
    """The integral of the reliability without repair, in hours. None unless the laws are all plain and coherent."""
    laws = result.scope.laws.values()
    if not result.coherent or not any(law.has_rate for law in laws) or any(isinstance(law, FormulaLaw) for law in laws):
        return None
    figures = [data for _, data in result.scope.figures if isinstance(data, Component)]
    rates = np.array([(data.failure_rate or 0) + (data.lambda_dd or 0) for data in figures])
    rates = np.minimum(rates[rates > 1e-100], 1e100)
    if not len(rates):
        return math.inf
    # On a logarithmic time axis the integrand is smooth and dies at both ends, so plain sums converge fast.
    shapes = [mode.shape for data in figures for mode in data.rows if mode.shape]
    step = 0.2 / max([1, *shapes])
    slow = bool(shapes) or any(event.spares or event.share < 1 for event in result.scope.events)
    slow |= bool(result.scope.aliases) or isinstance(result.system.model, SafetyFunction)
    times = np.exp(np.arange(math.log(1e-4 / rates.sum()), math.log((1e5 if slow else 60) / rates.min()), step))
    first, *alive, last = without_repair(result, np.concatenate([[0], times, [1e150]]), progress)
    return math.inf if last else float(step * (times @ alive + first * times[0] / math.expm1(step)))


def curves_table(result: SystemResult, progress: Progress = no_progress) -> pd.DataFrame:
    """From new to the mission time, with a point on each side of every proof test while they are few enough.

    A safety function is followed to its overhaul, or through three of its longest cycles, to show the sawtooth.
    """
    scope, hours = result.scope, result.system.hours
    if isinstance(result.system.model, SafetyFunction) and (periods := [step for _, step in proof_cycles(scope)]):
        hours = max(hours, *periods, min(3 * max(periods), 10 * min(periods)))
    solution = solved(result.system.model, scope)
    affordable = max(_DRAWING_WORK // entries(solution), 20)
    cycles = proof_cycles(scope)
    times = [hours * np.linspace(0, 1, min(_POINTS, affordable)) ** 1.5]
    if sum(hours / interval for _, interval in cycles) <= min(_MOST_TESTS, affordable):
        times += [np.arange(first, hours, step) * (1 + side) for first, step in cycles for side in (-1e-9, 1e-9)]
    points = np.unique(np.concatenate(times))
    down = curve(solution, scope, along(scope, points, "from new"), progress)[1]
    frame = pd.DataFrame({"time (hours)": points, "unavailability": down})
    if result.mean_up_time is not None:
        frame["reliability"] = [result.reliability(time) for time in points.tolist()]
        frame["readiness"] = result.availability * frame["reliability"]
        frame["reliability without repair"] = without_repair(result, points, progress)
    return frame


def gate_probabilities(
    result: SystemResult, tree: FaultTree, names: Sequence[str], progress: Progress = no_progress
) -> dict[str, float]:
    """The exact probability of some gates and elements, taken as the system's unavailability is."""
    scope, inner = result.scope, [name for name in names if name != tree.top]
    if not inner:
        return {tree.top: result.unavailability}
    solution = solve(circuit_of(tree, scope, inner), progress=progress)
    moments = averaging(scope, over_mission=False)
    found = time_mean(solution, scope, moments, lambda state: probabilities(solution, *state[:2])[0], progress)
    return dict(zip(inner, found.tolist(), strict=True)) | {tree.top: result.unavailability}


def phase_unavailabilities(result: SystemResult) -> dict[str, float]:
    """The unavailability during each phase of an Open-PSA alignment."""
    tree = result.system.model
    if not isinstance(tree, FaultTree):
        return {}
    known = {gate.name for gate in tree.gates}
    phases = {name: gate for name, gate in tree.phases if gate in known}
    needed = {name for gate in tree.gates_under(phases.values()) for name in gate.inputs} - known
    if not phases or not needed <= result.scope.causes.keys():
        return {}
    both = [Gate(name=f"{tree.top} in {gate}", kind="and", inputs=(tree.top, gate)) for gate in phases.values()]
    found = gate_probabilities(
        result, tree.replace(gates=(*tree.gates, *both)), [*phases.values(), *(g.name for g in both)]
    )
    return {
        name: found[gate.name] / found[phases[name]]
        for name, gate in zip(phases, both, strict=True)
        if found[phases[name]]
    }
