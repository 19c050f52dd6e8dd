"""Event trees whose initiators and barriers may be systems that share components."""

from reliab_core.event_trees.tree import Branch, EventTree, Initiator

__all__ = ["Branch", "EventTree", "Initiator"]
