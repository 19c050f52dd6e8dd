"""Exact availability of expressions, networks, fault trees and lists of paths or cuts."""

from reliab_core.systems.analysis import SystemResult, analyse, importance_table, probability
from reliab_core.systems.events import missing_data
from reliab_core.systems.expression import Block, expression_text, names_in, parse_expression
from reliab_core.systems.fault_tree import FaultTree, Gate
from reliab_core.systems.model import CommonCause, Expression, Link, Network, Parts, SetList, Spare, System
from reliab_core.systems.reading import read_common_causes, read_system
from reliab_core.systems.writing import common_causes_table, model_table

__all__ = [
    "Block",
    "CommonCause",
    "Expression",
    "FaultTree",
    "Gate",
    "Link",
    "Network",
    "Parts",
    "SetList",
    "Spare",
    "System",
    "SystemResult",
    "analyse",
    "common_causes_table",
    "expression_text",
    "importance_table",
    "missing_data",
    "model_table",
    "names_in",
    "parse_expression",
    "probability",
    "read_common_causes",
    "read_system",
]
