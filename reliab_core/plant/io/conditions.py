"""The columns of an equipment list whose unit must never be guessed: temperatures and pressures."""

import re

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.constants import ATMOSPHERE, ZERO_CELSIUS
from reliab_core.site.substances import ROOM
from reliab_core.tables import Table
from reliab_core.tables.cells import Cell
from reliab_core.tables.headers import fold
from reliab_core.tables.units.columns import Dimension, choose_unit, split_units

_DEGREES = Dimension(
    "temperature-unit",
    {"C": (1, "(?:deg ?|o|°|º)?[cс]|celsius"), "F": (1, "(?:deg ?|°|º)?f|fahrenheit"), "K": (1, "[kк]|kelvins?")},
)
_PRESSURES = Dimension(
    "pressure-unit",
    {
        "bar": (1, "bar[ag]?|бар"),
        "mbar": (1e-3, "mbar[ag]?"),
        "kPa": (0.01, "kpa[ag]?|кпа"),
        "MPa": (10, "mpa[ag]?|мпа"),
        "Pa": (1e-5, "pa[ag]?|па"),
        "psi": (0.0689476, "psi[ag]?"),
        "atm": (1.01325, "atm|атм"),
        "kgf/cm2": (0.980665, r"(?:kgf?|кгс?) ?/ ?(?:cm|см)\^?2[ag]?"),
    },
)
_ENDING = r"(?:bar|psi|pa|cm\^?2)[ (]*"
_GAUGE = re.compile(rf"{_ENDING}g\b|\b(?:gauge|gage|over ?pressure|изб\w*)")
_ABSOLUTE = re.compile(rf"{_ENDING}a\b|\b(?:abs|абс)")


def _figures(table: Table, role: str, words: str) -> tuple[Floats, list[str], list[bool]]:
    """The figures, each cell's own unit, and whether the cell is one of some words."""
    cells, units = split_units(table, role)
    worded = [re.fullmatch(words, fold(text)) is not None for text in table.text(role)]
    plain: list[Cell] = ["" if is_word else cell for cell, is_word in zip(cells, worded, strict=True)]
    for index, cell in enumerate(plain):
        if isinstance(cell, str) and (found := re.fullmatch(r"(.*\d)\s*[°º]\s*([cCfFС]?)", cell)):
            plain[index], units[index] = found[1], found[2]
    return table.numbers(role, cells=plain), [fold(unit) for unit in units], worded


def _unit(table: Table, role: str, dimension: Dimension, index: int, own: str) -> str:
    if own and not dimension.named_in(own):
        table.reject(index, f"the unit “{own}” is unknown; use one of {', '.join(dimension.units)}")
        return next(iter(dimension.units))
    stated = dimension.named_in(fold(table.header(role)))
    return dimension.named_in(own) or choose_unit(table, role, list(dimension.units), dimension.flag, stated, None)


def kelvins(table: Table, role: str) -> Floats:
    """A column of temperatures. An empty or “ambient” one is 15 °C."""
    values, units, ambient = _figures(table, role, r"amb(?:ient|\.)?|atm(?:ospheric)?|room")
    for index in np.flatnonzero(~np.isnan(values)).tolist():
        unit = _unit(table, role, _DEGREES, index, units[index])
        values[index] = (
            values[index]
            if unit == "K"
            else ZERO_CELSIUS + (values[index] if unit == "C" else (values[index] - 32) / 1.8)
        )
    for index, text in enumerate(table.text(role)):
        if re.search(r"(?i)\btb[acd]\b|\?|unknown", text):
            table.reject(index, f"“{table.header(role)}” has “{text[:20]}”; give a figure, or write ambient")
    if np.isnan(values).any():
        table.note(f"{'An ambient' if any(ambient) else 'An empty'} temperature was taken as 15 °C.")
    return np.where(np.isnan(values), ROOM, values.round(9))


def bars_absolute(table: Table, role: str) -> Floats:
    """A column of pressures. Whether they are gauge or absolute is asked, unless it is stated."""
    values, units, _ = _figures(
        table, role, r"atm(?:os(?:pheric)?|\.)?|amb(?:ient)?|sat(?:urat(?:ed|ion)|\.)?|vapou?r pressure"
    )
    for index in np.flatnonzero(~np.isnan(values)).tolist():
        header = table.header(role)
        values[index] *= _PRESSURES.size(_unit(table, role, _PRESSURES, index, units[index]))
        said = [(bool(_GAUGE.search(text)), bool(_ABSOLUTE.search(text))) for text in (units[index], fold(header))]
        is_gauge = next((gauge for gauge, absolute in said if gauge != absolute), None)
        if is_gauge is None:
            prompt = f"Is “{header}” gauge (above the air's pressure) or absolute?"
            is_gauge = table.ask(f"{role.replace('_', '-')}-is", prompt, ("gauge", "absolute")) == "gauge"
        values[index] += ATMOSPHERE / 1e5 if is_gauge else 0
        if values[index] < 0.9:
            table.reject(index, f"“{header}” is below the air's pressure; check whether it is gauge, or empty it")
    return values
