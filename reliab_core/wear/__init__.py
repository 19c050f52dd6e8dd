"""Physical wear of buildings: the entropy of their condition, and a forecast of major repairs."""

from reliab_core.wear.inputs import SCALES, Scale, Survey, WearInputs

__all__ = ["SCALES", "Scale", "Survey", "WearInputs"]
