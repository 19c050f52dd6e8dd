"""Exact availability of expressions, networks, fault trees and lists of paths or cuts."""

from reliab_core.systems.expression import Block, expression_text, names_in, parse_expression
from reliab_core.systems.fault_tree import FaultTree, Gate
from reliab_core.systems.model import CommonCause, Expression, Link, Network, Parts, SetList, Spare, System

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
    "expression_text",
    "names_in",
    "parse_expression",
]
