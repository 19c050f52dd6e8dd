"""A network's indicators at its own λ and over the whole range."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from reliab_core.dependence.comparison import STEPS
from reliab_core.dependence.indicators import INDICATORS, ONLY_INDEPENDENT, against_dependence
from reliab_core.dependence.inputs import DependenceInputs
from reliab_core.dependence.network import Network, network
from reliab_core.records import Floats
from reliab_core.wording import counted, number

PAIRS = {"Two in series": "a & b", "Two in parallel": "a | b"}


@dataclass(frozen=True)
class DependenceResult:
    """`curves` has the indicators (row) at each of `steps` (column). Unless it is series-parallel, λ is just 1."""

    network: Network
    dependence: float
    indicators: dict[str, float]
    steps: Floats
    curves: Floats
    warnings: tuple[str, ...]

    @property
    def sentence(self) -> str:
        """The answer in a line."""
        low, high = (number(pick(self.indicators.values())) for pick in (min, max))
        return (
            f"At λ = {self.dependence:g} this network of {counted(len(self.network.elements), 'element')} rates "
            f"{low if low == high else f'{low} to {high}'} for its shape alone, where a single element rates 0.5."
        )


def analyse_dependence(inputs: DependenceInputs) -> DependenceResult:
    """Rate the shape."""
    return _analysed(inputs.expression, inputs.dependence)


@lru_cache(maxsize=32)
def _analysed(expression: str, dependence: float) -> DependenceResult:
    shape = network(expression)
    steps, dependence = (STEPS, dependence) if shape.series_parallel else (STEPS[-1:], 1.0)
    curves = against_dependence(shape, np.r_[steps, dependence])
    values = dict(zip(INDICATORS, curves[:, -1].tolist(), strict=True))
    return DependenceResult(
        shape, dependence, values, steps, curves[:, :-1], ((ONLY_INDEPENDENT,) if len(steps) == 1 else ())
    )


def curves_table(result: DependenceResult) -> pd.DataFrame:
    """The indicators against λ."""
    return pd.DataFrame({"λ": result.steps} | dict(zip(INDICATORS, result.curves, strict=True)))
