"""Event trees whose initiators and barriers may be systems that share components."""

from reliab_core.event_trees.frequencies import end_frequencies
from reliab_core.event_trees.results import (
    TreeResult,
    analyse_tree,
    barrier_warnings,
    ends_table,
    shared_elements,
    tree_warnings,
)
from reliab_core.event_trees.table import event_trees_table, read_event_trees
from reliab_core.event_trees.tree import Branch, EventTree, Initiator

__all__ = [
    "Branch",
    "EventTree",
    "Initiator",
    "TreeResult",
    "analyse_tree",
    "barrier_warnings",
    "end_frequencies",
    "ends_table",
    "event_trees_table",
    "read_event_trees",
    "shared_elements",
    "tree_warnings",
]
