"""The small tables of constants and criteria, with one record a row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, get_args

import pandas as pd

from reliab_core.site.constants import Dilution, Fuel, Spread, Substance
from reliab_core.site.io.columns import R, filled, need_rows, record
from reliab_core.site.societal.criteria import CriterionLine
from reliab_core.tables import Loaded, ReadOptions, Role, Source, fold, read_table, words
from reliab_core.tables.headers import is_bare

_MAX_ROWS = 500
_CHOICES = {"mg/m3": "mg/m³", "мг/м3": "mg/m³"}


@dataclass(frozen=True)
class RecordTable(Generic[R]):
    """A kind of record as a table. `units` are fixed, and shown in the headers; `synonyms` are those of `Role`."""

    kind: type[R]
    units: Mapping[str, str] = field(default_factory=dict)
    synonyms: Mapping[str, str] = field(default_factory=dict)

    def header(self, name: str) -> str:
        """A field's column."""
        return name.replace("_", " ") + (f" ({self.units[name]})" if name in self.units else "")

    def choices(self) -> dict[str, tuple[str, ...]]:
        """The values of the fields that have only a few, by field."""
        options = {name: get_args(about.annotation) for name, about in self.kind.model_fields.items()}
        return {name: values for name, values in options.items() if values and isinstance(values[0], str)}

    def table(self, records: Sequence[R]) -> pd.DataFrame:
        """The records, as `read` reads them."""
        return pd.DataFrame(list(map(dict, records)), columns=list(self.kind.model_fields)).rename(columns=self.header)

    def read(self, source: Source, options: ReadOptions | None = None) -> Loaded[tuple[R, ...]]:
        """Read the records. A header with another unit is refused."""
        fields = self.kind.model_fields
        # Constants of a probit mean nothing without their unit, so it has no default here.
        roles = [
            Role(name, self.synonyms.get(name, ""), about.is_required() or name == "unit")
            for name, about in fields.items()
        ]
        table = read_table(source, roles, options)
        need_rows(table, _MAX_ROWS, "rows")
        columns: dict[str, Any] = {}
        for name, about in fields.items():
            if name in self.choices():
                known = _CHOICES | {fold(choice).replace("^", ""): choice for choice in self.choices()[name]}
                columns[name] = [
                    known.get(fold(text).replace("^", ""), text) for text in table.text(name, required=name == "unit")
                ]
            else:
                columns[name] = table.text(name) if about.annotation is str else table.numbers(name)
            header, unit = table.header(name) if table.has(name) else name, self.units.get(name, "")
            if not (is_bare(header, table.roles[name]) or words(header).endswith(words(unit))):
                raise table.error(f"“{header}” must be in {unit}. Convert it, and say so in its header.")
        records = [record(table, index, self.kind, filled(columns, index)) for index in range(len(table))]
        return table.finish(tuple(filter(None, records)))


SUBSTANCES = RecordTable(
    Substance,
    {"molar_mass": "g/mol"},
    {"name": "substance|вещество|название", "unit": "units|единица", "molar_mass": "молярная масса"},
)
FUELS = RecordTable(
    Fuel,
    {
        "heat": "MJ/kg",
        "radiated": "fraction",
        "fireball_heat": "MJ/kg",
        "burning_flux": "kg/m²s",
        "burning_k": "1/m",
        "flammable_limit": "volume fraction",
        "molar_mass": "g/mol",
        "vapour_temperature": "K",
    },
    {"name": "fuel|топливо|название", "heat": "heat of combustion|теплота сгорания", "flammable_limit": "lfl|lel|нкпр"},
)
SPREADS = RecordTable(Spread, {"y_bend": "1/m", "z_bend": "1/m"})
DILUTIONS = RecordTable(Dilution)
LINES = RecordTable(
    CriterionLine, {"constant": "per year", "first": "N", "last": "N"}, {"constant": "c", "slope": "alpha|α"}
)
