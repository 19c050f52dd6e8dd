"""From an equipment list to loss-of-containment cases, and on to scenarios."""

from reliab_core.plant.derivation import Derived, derive, derive_all, scenarios_of
from reliab_core.plant.equipment import TYPES, Equipment, Override, starter
from reliab_core.plant.io.tables import equipment_table, read_equipment
from reliab_core.plant.results import overrides_table, read_overrides, releases_table, working_table

__all__ = [
    "TYPES",
    "Derived",
    "Equipment",
    "Override",
    "derive",
    "derive_all",
    "equipment_table",
    "overrides_table",
    "read_equipment",
    "read_overrides",
    "releases_table",
    "scenarios_of",
    "starter",
    "working_table",
]
