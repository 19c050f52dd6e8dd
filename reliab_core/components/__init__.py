"""Failure data: the record, its laws, and its readers."""

from reliab_core.components.figures import components_in, has_failure_data
from reliab_core.components.reading import read_components, read_failure_data
from reliab_core.components.record import Component
from reliab_core.components.roles import FIGURE_ROLES, NAME_ROLE
from reliab_core.components.tables import components_table, ranking_table

__all__ = [
    "FIGURE_ROLES",
    "NAME_ROLE",
    "Component",
    "components_in",
    "components_table",
    "has_failure_data",
    "ranking_table",
    "read_components",
    "read_failure_data",
]
