"""The small tables of constants and criteria, with one record a row."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Generic, get_args

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.site.constants import Constants, Dilution, Spread
from reliab_core.site.io.columns import R, filled, need_rows, record
from reliab_core.site.societal.criteria import CriterionLine
from reliab_core.site.substances import Substance, source_of
from reliab_core.tables import Loaded, ReadOptions, Role, Source, fold, read_table, words
from reliab_core.tables.headers import is_bare
from reliab_core.tables.table import Table

_MAX_ROWS = 500
_PROBIT_UNIT = "In which unit of concentration are the probits? Their time is in minutes."
_CHOICES = {"mg/m3": "mg/m³", "мг/м3": "mg/m³"}


@dataclass(frozen=True)
class RecordTable(Generic[R]):
    """A kind of record as a table. `units` are fixed, and shown in the headers; `synonyms` are those of `Role`."""

    kind: type[R]
    units: Mapping[str, str] = field(default_factory=dict)
    synonyms: Mapping[str, str] = field(default_factory=dict)
    settle: Callable[[Table, dict[str, Any]], None] = lambda *_: None
    """Asks what the columns leave open, and fills it in."""

    def header(self, name: str) -> str:
        """A field's column."""
        return name.replace("_", " ") + (f" ({self.units[name]})" if name in self.units else "")

    def choices(self) -> dict[str, tuple[str, ...]]:
        """The values of the fields that have only a few, by field."""
        options = {name: get_args(about.annotation) for name, about in self.kind.model_fields.items()}
        options = {name: get_args(values[0]) or values for name, values in options.items() if values}
        return {name: values for name, values in options.items() if values and isinstance(values[0], str)}

    def table(self, records: Sequence[R]) -> pd.DataFrame:
        """The records, as `read` reads them."""
        return pd.DataFrame(list(map(dict, records)), columns=list(self.kind.model_fields)).rename(columns=self.header)

    def read(self, source: Source, options: ReadOptions | None = None) -> Loaded[tuple[R, ...]]:
        """Read the records. A header with another unit is refused."""
        fields = self.kind.model_fields
        roles = [Role(name, self._spellings(name), about.is_required()) for name, about in fields.items()]
        table = read_table(source, roles, options)
        need_rows(table, _MAX_ROWS, "rows")
        columns: dict[str, Any] = {}
        for name in filter(table.has, fields):
            if name in self.choices():
                known = _CHOICES | {fold(choice).replace("^", ""): choice for choice in self.choices()[name]}
                columns[name] = [known.get(fold(text).replace("^", ""), text) for text in table.text(name)]
            elif fields[name].annotation is bool:
                columns[name] = [
                    flag if text else None for flag, text in zip(table.flags(name), table.text(name), strict=True)
                ]
            else:
                columns[name] = table.text(name) if fields[name].annotation is str else table.numbers(name)
            header, unit = table.header(name), self.units.get(name, "")
            plain = is_bare(header, Role(name, self.synonyms.get(name, "")))
            if not (plain or _letters(header).endswith(_letters(unit))):
                raise table.error(f"“{header}” must be in {unit}. Convert it, and say so in its header.")
        self.settle(table, columns)
        records = [record(table, index, self.kind, filled(columns, index)) for index in range(len(table))]
        return table.finish(tuple(filter(None, records)))

    def _spellings(self, name: str) -> str:
        """A field's synonyms, which may end in its unit with no brackets."""
        stem = "|".join(filter(None, [name.replace("_", " "), self.synonyms.get(name, "")]))
        unit = " ?(?:per )?".join(_letters(self.units.get(name, "")))
        return f"(?:{stem})(?: (?:per )?{unit})?" if unit else stem


def _letters(text: str) -> str:
    return re.sub(r"\bper\b|\b1\b|[\W_]", "", words(text))


def _probit_unit(table: Table, columns: dict[str, Any]) -> None:
    """A probit's constants mean nothing without their unit, so it has no default."""
    units = columns.setdefault("unit", [""] * len(table))
    for index in np.flatnonzero(~np.isnan(columns.get("a", [np.nan]))).tolist():
        if not units[index]:
            units[index] = _CHOICES.get(said := table.ask("probit-unit", _PROBIT_UNIT, ("mg/m3", "ppm")), said)
        masses = columns.setdefault("molar_mass", np.full(len(table), np.nan))
        if units[index] == "ppm" and np.isnan(masses[index]):
            with suppress(InputError):
                masses[index] = Constants().substance(columns["name"][index]).molar_mass


SUBSTANCES = RecordTable(
    Substance,
    {
        "molar_mass": "g/mol",
        "burning_flux": "kg/m²s",
        "burning_k": "1/m",
        "flammable_limit": "volume fraction",
        "radiated": "fraction",
        "heat_capacity": "kJ/kg K",
        **dict.fromkeys(("injury_threshold", "life_threshold"), "ppm"),
        **dict.fromkeys(("heat", "fireball_heat"), "MJ/kg"),
        **dict.fromkeys(("heat_of_vaporisation", "flashing_heat"), "kJ/kg"),
        **dict.fromkeys(("boiling_density", "room_density"), "kg/m³"),
        **dict.fromkeys(("vapour_temperature", "flash_point", "boiling_point", "critical_temperature"), "K"),
    },
    {
        "name": "substance|fuel|chemical|вещество|топливо|название",
        "unit": "units|probit unit|единица",
        "molar_mass": "molecular weight|mw|молярная масса",
        "heat": "heat of combustion|теплота сгорания",
        "flammable_limit": "lfl|lel|нкпр",
        "boiling_density": "liquid density boiling",
        "room_density": "liquid density(?: 288 ?k)?|density",
        "heat_of_vaporisation": "heat of vaporization|latent heat",
        "heat_capacity": "liquid heat capacity",
        "injury_threshold": "erpg 2",
        "life_threshold": "erpg 3",
        **{letter: f"probit {letter}" for letter in "abn"},
    },
    _probit_unit,
)
SPREADS = RecordTable(Spread, {"y_bend": "1/m", "z_bend": "1/m"})
DILUTIONS = RecordTable(Dilution)
LINES = RecordTable(
    CriterionLine, {"constant": "per year", "first": "N", "last": "N"}, {"constant": "c", "slope": "alpha|α"}
)


def properties_table(substances: Sequence[Substance]) -> pd.DataFrame:
    """Each property of some substances, with its source, and whether it was checked against that."""
    rows = [
        (
            substance.name,
            SUBSTANCES.header(name),
            f"{value:g}" if isinstance(value, float) else str(value),
            *source_of(substance, name),
        )
        for substance in substances
        for name, value in substance
        if value
        and name not in ("name", "source")
        and (name != "unit" or substance.is_toxic)
        and (name != "radiated" or substance.heat)
    ]
    table = pd.DataFrame(rows, columns=["Substance", "Property", "Value", "Source", "Checked"])
    return table.assign(Checked=["yes" if checked else "no" for checked in table["Checked"]])
