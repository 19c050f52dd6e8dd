"""With figures for the elements: λ beside a common cause, and whether that λ is possible at all."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from reliab_core.dependence.inputs import DependenceInputs
from reliab_core.dependence.network import Network, Tree, joined, kind, network
from reliab_core.records import Floats
from reliab_core.systems import expression_text
from reliab_core.wording import number, quoted

STEPS = np.linspace(0, 1, 101)
"""The values of λ and of β at which curves are drawn."""


@dataclass(frozen=True)
class Comparison:
    """The network's reliability with independent elements, at the stated λ and β, and at each of `STEPS`.

    The figures for λ are NaN unless it is series-parallel. `possible` says which steps of λ keep to the Fréchet bounds.
    """

    inputs: DependenceInputs
    independent: float
    at_dependence: float
    at_beta: float
    by_dependence: Floats
    by_beta: Floats
    possible: np.ndarray
    warnings: tuple[str, ...]

    @property
    def sentence(self) -> str:
        """The answer in a line."""
        text = f"The chance of failure is {_failure(self.independent)} if the elements are independent, "
        if not np.isnan(self.at_dependence):
            text += f"{_failure(self.at_dependence)} at λ = {self.inputs.dependence:g}, "
        return f"{text}and {_failure(self.at_beta)} with a common cause of β = {self.inputs.beta:g}."


def _failure(reliability: float) -> str:
    return number(1 - reliability) if reliability < 1 - 1e-12 else "under 10⁻¹²"


def element_reliabilities(inputs: DependenceInputs) -> dict[str, float]:
    """Each element's own figure, or else the general one."""
    own = dict(inputs.reliabilities)
    return {name: own.get(name, inputs.reliability) for name in network(inputs.expression).elements}


@lru_cache(maxsize=16)
def compare_models(inputs: DependenceInputs) -> Comparison:
    """Evaluate both kinds of dependence, over their ranges and at the stated values."""
    shape, reliability = network(inputs.expression), element_reliabilities(inputs)
    by_beta = _with_common_cause(shape, reliability, np.r_[STEPS, inputs.beta])
    dependence = np.r_[STEPS, inputs.dependence]
    by_dependence, possible, warnings = np.full(len(dependence), np.nan), np.ones(len(dependence), dtype=bool), []
    if shape.series_parallel:
        by_dependence[:] = shape.reliability(reliability.__getitem__, dependence)
        for group, value, bound, crossed in _bounds(shape.tree, reliability, dependence):
            possible &= ~crossed
            if crossed[-1]:
                side = "fall below" if kind(group) == "series" else "rise above"
                warnings.append(
                    f"λ = {inputs.dependence:g} is impossible with these reliabilities: it gives "
                    f"“{expression_text(group)}” {number(value[-1], 4)}, but no dependence can make that {side} "
                    f"{number(bound[-1], 4)} (the Fréchet bound). Raise λ."
                )
    if strangers := [name for name, _ in inputs.reliabilities if name not in reliability]:
        warnings.insert(0, f"The network has no element {quoted(strangers)}, so that reliability is not used.")
    stated = float(by_beta[0]), float(by_dependence[-1]), float(by_beta[-1])
    return Comparison(inputs, *stated, by_dependence[:-1], by_beta[:-1], possible[:-1], tuple(warnings[:3]))


def _with_common_cause(shape: Network, reliability: Mapping[str, float], beta: Floats) -> Floats:
    """One cause fails all the elements, with the share β of the best one's chance of failure. Each keeps its total."""
    spared = 1 - beta * (1 - max(reliability.values()))
    return spared * shape.reliability(lambda name: np.minimum(reliability[name] / np.maximum(spared, 1e-300), 1))


def _bounds(
    tree: Tree, reliability: Mapping[str, float], dependence: Floats
) -> Iterator[tuple[Tree, Floats, Floats, np.ndarray]]:
    """Each group, innermost first, with its reliability, the Fréchet bound on it, and where that is crossed."""
    if isinstance(tree, str):
        return
    total = np.zeros(len(dependence))
    for part in tree.parts:
        yield from _bounds(part, reliability, dependence)
        total += joined(part, reliability.__getitem__, dependence)
    value = joined(tree, reliability.__getitem__, dependence)
    if kind(tree) == "series":
        bound = total - (len(tree.parts) - 1)
        yield tree, value, bound, value < bound - 1e-12
    else:
        yield tree, value, total, value > total + 1e-12


def comparison_table(comparison: Comparison) -> pd.DataFrame:
    """The network's reliability over the range of each parameter."""
    return pd.DataFrame(
        {
            "λ or β": STEPS,
            "reliability at this λ": comparison.by_dependence,
            "this λ is possible": comparison.possible & ~np.isnan(comparison.by_dependence),
            "reliability at this β": comparison.by_beta,
        }
    )
