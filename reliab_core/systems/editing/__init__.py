"""Small changes that keep a system whole, for building it on its diagram.

A part is known by its path: the place of each step among its group's parts, from the whole system down.
"""

from reliab_core.systems.editing.blocks import BlockEditor
from reliab_core.systems.editing.gates import GateEditor
from reliab_core.systems.editing.part import Part, Path
from reliab_core.systems.editing.units import with_like_units
from reliab_core.systems.fault_tree import FaultTree
from reliab_core.systems.model import Expression, Model

__all__ = ["BlockEditor", "Editor", "GateEditor", "Part", "Path", "editor_of", "with_like_units"]

Editor = BlockEditor | GateEditor


def editor_of(model: Model) -> Editor | None:
    """The editor of an expression or a fault tree. The other forms, and trees with phases, are edited as tables."""
    if isinstance(model, Expression):
        return BlockEditor(model)
    return GateEditor(model) if isinstance(model, FaultTree) and not model.phases else None
