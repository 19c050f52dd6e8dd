"""Exact availability of expressions, networks, fault trees and lists of paths or cuts."""

from reliab_core.systems.analysis import SystemResult, analyse, importance_table, probability
from reliab_core.systems.bounding import Bounds, bounds
from reliab_core.systems.curves import curves_table, mean_time_to_failure, without_repair
from reliab_core.systems.cut_sets import MinimalSets, approximations, disjoint_terms, minimal_sets
from reliab_core.systems.events import missing_data
from reliab_core.systems.expression import Block, expression_text, names_in, parse_expression
from reliab_core.systems.fault_tree import FaultTree, Gate
from reliab_core.systems.io.mef_writing import write_mef
from reliab_core.systems.io.reading import read_common_causes, read_system
from reliab_core.systems.io.writing import common_causes_table, model_table
from reliab_core.systems.model import (
    CommonCause,
    Expression,
    Link,
    Network,
    Parts,
    SafetyFunction,
    SetList,
    Spare,
    System,
)

__all__ = [
    "Block",
    "Bounds",
    "CommonCause",
    "Expression",
    "FaultTree",
    "Gate",
    "Link",
    "MinimalSets",
    "Network",
    "Parts",
    "SafetyFunction",
    "SetList",
    "Spare",
    "System",
    "SystemResult",
    "analyse",
    "approximations",
    "bounds",
    "common_causes_table",
    "curves_table",
    "disjoint_terms",
    "expression_text",
    "importance_table",
    "mean_time_to_failure",
    "minimal_sets",
    "missing_data",
    "model_table",
    "names_in",
    "parse_expression",
    "probability",
    "read_common_causes",
    "read_system",
    "without_repair",
    "write_mef",
]
