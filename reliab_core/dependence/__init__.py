"""Integral reliability of series-parallel networks whose elements' failures are dependent."""

from reliab_core.dependence.inputs import DependenceInputs

__all__ = ["DependenceInputs"]
