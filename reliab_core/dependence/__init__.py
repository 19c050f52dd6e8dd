"""Integral reliability of series-parallel networks whose elements' failures are dependent."""

from reliab_core.dependence.analysis import PAIRS, DependenceResult, analyse_dependence, curves_table
from reliab_core.dependence.comparison import STEPS, Comparison, compare_models, comparison_table
from reliab_core.dependence.files import read_expression, read_reliabilities, reliabilities_table
from reliab_core.dependence.indicators import INDICATORS, integral_reliability
from reliab_core.dependence.inputs import DependenceInputs
from reliab_core.dependence.network import network
from reliab_core.dependence.shapes import SIZES, ranking_table

__all__ = [
    "INDICATORS",
    "PAIRS",
    "SIZES",
    "STEPS",
    "Comparison",
    "DependenceInputs",
    "DependenceResult",
    "analyse_dependence",
    "compare_models",
    "comparison_table",
    "curves_table",
    "integral_reliability",
    "network",
    "ranking_table",
    "read_expression",
    "read_reliabilities",
    "reliabilities_table",
]
