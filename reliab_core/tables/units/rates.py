"""The unit of a rate: per some time, with a power of ten, perhaps per length."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.records import HOURS_PER_YEAR, Floats
from reliab_core.tables.cells import Cell
from reliab_core.tables.headers import fold, is_bare, is_unit
from reliab_core.tables.table import Table
from reliab_core.tables.units.columns import (
    LENGTH,
    TIME,
    choose_unit,
    finite,
    measured,
    says_percent,
    split_units,
    title_differs,
)
from reliab_core.tables.units.text import (
    has_stray_figures,
    has_unknown_words,
    is_inverse,
    powers_of_ten,
    says_per,
    unit_part,
    without_subscript,
)
from reliab_core.wording import number

_PER_TIME = {f"per-{name.removesuffix('s')}": 1 / TIME.size(name) for name in TIME.units}
_SCALED = {"per-million-hours": 1e-6, "fit": 1e-9, "percent-per-year": 0.01 / HOURS_PER_YEAR}
PER_HOUR = _PER_TIME | _SCALED
_OWN_POWER = {"per-million-hours": 6, "fit": 9}


@dataclass(frozen=True)
class RateUnit:
    """What a header says: a key of `PER_HOUR` or None, a factor on the figures, and the length that they are per."""

    name: str | None
    scale: float = 1.0
    per_length: str | None = None


def rate_unit(text: str) -> RateUnit:
    """Read the unit in a header or a cell; its name is None unless it is beyond doubt.

    >>> rate_unit("λ·10⁶, 1/ч").name, rate_unit("Rate [1/yr/km]").per_length, rate_unit("per 106 h").name
    ('per-million-hours', 'km', None)
    """
    folded = without_subscript(fold(text))
    powers, rest = powers_of_ten(folded)
    power = max(powers, default=0)
    length = LENGTH.named_in(rest)
    time = TIME.named_in(rest)
    name = f"per-{time.removesuffix('s')}" if time else None
    if coded := re.search(r"\b(?:(fits?)|fpmh)\b", rest):
        name = "fit" if coded[1] else "per-million-hours"
        agrees = powers <= {_OWN_POWER[name]} and time in (None, "hours")
        return RateUnit(name if agrees else None, 1.0, length)
    # "M h" may be a million hours as well as metre-hours.
    if len(powers) > 1 or has_stray_figures(rest) or (length == "m" and time == "hours"):
        return RateUnit(None, 1.0, length if length != "m" else None)
    if re.search(r"\b(k|cycles?|demands?|starts?|operations?|цикл\w*)\b", rest):
        return RateUnit(None)
    part, apart = unit_part(folded, TIME.named_in)
    # In λ_D the letter stands for dangerous, and "rate (years)" is more likely an MTBF.
    not_per = not says_per(folded) and not re.search(r"\b(?:в|1) ", folded) and not powers
    if time and not_per and (time in ("days", "seconds") or re.search(r"\b(?:years|yrs|hours|hrs|лет)\b", part)):
        return RateUnit(None)
    if has_unknown_words(LENGTH.cut_from(TIME.cut_from(part)), apart=apart):
        return RateUnit(None, 1.0, length)
    if name == "per-hour" and power in _OWN_POWER.values() and not says_percent(text):
        return RateUnit("fit" if power == 9 else "per-million-hours", 1.0, length)
    return RateUnit(name, 10.0**-power * (0.01 if says_percent(text) else 1), length)


def rates(
    table: Table,
    role: str,
    to: str = "per-hour",
    *,
    bare: str | None = None,
    required: bool = False,
    unit_role: str = "",
    gaps: bool = False,
    skip: Sequence[int] = (),
) -> Floats:
    """A column of rates in the unit `to`, but for the rows to `skip`.

    One that is per length is multiplied by the column of role `length`.
    """
    if not table.has(role):
        return table.numbers(role, required=required)
    cells, own_units = own_rate_units(table, role, unit_role)
    for index in skip:
        cells[index] = ""
    values = table.numbers(role, cells=cells, low=0, required=required, percent=True, gaps=gaps)
    signed = np.array([isinstance(cell, str) and cell.endswith("%") for cell in cells], dtype=bool)
    factors, metres = np.full(len(table), np.nan), np.full(len(table), np.nan)
    given = ~np.isnan(values)
    if not given.any():
        return values
    header = rate_unit(table.header(role))
    known = {text: rate_unit(f"({text.replace('(', ' ').replace(')', ' ')})") for text in set(own_units) if text}
    for index in np.flatnonzero(given).tolist() if known else ():
        if (unit := known.get(own_units[index])) and unit.name:
            factors[index] = PER_HOUR[unit.name] * unit.scale * (header.scale if unit.scale == 1 else 1)
            metres[index] = LENGTH.size(unit.per_length) if unit.per_length else np.nan
        elif unit:
            table.reject(index, f"the unit “{own_units[index]}” is unknown; write 1/h, 1/year, FPMH or FIT")
            given[index] = False
    in_percent = says_percent(table.header(role))
    if (open_rows := given & np.isnan(factors)).any():
        plain = is_bare(table.header(role), table.roles[role]) and not signed.any()
        assumed = bare if plain and bare and not _title_differs(table, bare) else None
        name = choose_unit(table, role, list(PER_HOUR), "rate-unit", header.name, assumed)
        scale = 1.0 if name in _SCALED else header.scale
        if scale != 1:
            table.note(f"The figures under “{table.header(role)}” were multiplied by {number(scale)}.")
        factors[open_rows] = PER_HOUR[name] * scale
        metres[open_rows] = LENGTH.size(header.per_length) if header.per_length else np.nan
        in_percent |= name == "percent-per-year"
    if in_percent and not table.separator and not (values > 1).any() and not signed.any():
        # A spreadsheet stores a cell that shows 2% as 0.02, and its format is not seen here.
        prompt = f"Is “{table.header(role)}” stored as a fraction, in cells formatted with %, or in percent?"
        stored = table.ask(
            f"{role}:stored", prompt, ("fraction", "percent"), table.options.answers.get("share-unit"), "share-unit"
        )
        factors *= 100 if stored == "fraction" else 1
    with np.errstate(over="ignore"):
        values = values * (factors / PER_HOUR[to]) * np.where(signed & (not in_percent), 0.01, 1)
        return finite(table, role, values * _lengths(table, role, metres))


def own_rate_units(table: Table, role: str, unit_role: str = "") -> tuple[list[Cell], list[str]]:
    """Each cell's figure, and its own unit if the cell or a column of units gives one."""
    return split_units(table, role, unit_role if table.has(unit_role) else _column_of_units(table))


def is_per_demand(unit: str) -> bool:
    """Whether a unit makes its figure a probability."""
    return (
        re.fullmatch(r"(?:1 ?/|/|per |on |на )?\s*(?:demand|dem|start|требование)|prob(?:ability)?|pfd", fold(unit))
        is not None
    )


def holds_units(table: Table, column: str | int) -> bool:
    """Whether a column's cells are units of rates. One headed "Unit" names a machine just as often."""
    texts = {text for text in table.text(column)[:200] if text}
    if texts & {"H", "Y"} and texts <= {"H", "D", "M", "Y"}:
        return True
    likely = (text for text in texts if says_per(fold(text)) or (is_unit(text) and (len(text) > 1 or text.islower())))
    units = [
        text for text in likely if len(text) < 40 and (rate_unit(text).name or is_inverse(fold(text), TIME.spellings))
    ]
    return 2 * len({*units, *filter(is_per_demand, texts)}) >= max(len(texts), 1)


def _column_of_units(table: Table) -> str | int:
    """A column with no role that gives each row's unit, whatever it is headed."""
    for position, header in enumerate(table.headers):
        cell = next((row[position] for row in table.rows[:200] if row[position] != ""), 0.0)
        free = position not in table.positions.values() and isinstance(cell, str)
        if free and says_per(fold(str(cell))) and holds_units(table, position):
            table.note(f"Each row's unit was taken from “{header}”.")
            table.used.add(position)
            return position
    return ""


def _title_differs(table: Table, usual: str) -> bool:
    scaled = re.search(r"\b(?:fits?|fpmh|millions?|billions?|млн)\b|10\^", table.surroundings)
    return bool(scaled) or title_differs(table, TIME, usual.removeprefix("per-") + "s", r"\b(?:per|в|на) |/")


def _lengths(table: Table, role: str, metres: Floats) -> Floats:
    per_length = ~np.isnan(metres)
    if not per_length.any():
        return np.ones(len(table))
    if not table.has("length") and table.per_km is not None:
        table.per_km.update(np.flatnonzero(per_length).tolist())
        return np.where(per_length, LENGTH.size("km") / metres, 1.0)
    if not table.has("length"):
        cure = "Add one, such as “length (km)”" + (
            ", or give a register with lengths" if role == "failure_rate" else ""
        )
        raise table.error(f"“{table.header(role)}” is per length, but no column gives lengths. {cure}.")
    lengths = measured(table, "length", LENGTH, "m", low=0)
    for index in np.flatnonzero(per_length & np.isnan(lengths)).tolist():
        table.reject(index, "its rate is per length, but it has no length; fill it in")
    table.note(f"“{table.header(role)}” is per length, and was multiplied by “{table.header('length')}”.")
    return np.where(per_length, lengths / metres, 1.0)
