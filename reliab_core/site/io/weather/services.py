"""The hourly layouts of the big weather services, whose short headers and codes are explained only elsewhere."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.records import Floats
from reliab_core.tables import (
    ReadOptions,
    Role,
    Source,
    Table,
    cell_text,
    is_workbook,
    read_number,
    read_sheets,
    read_table,
    words,
)
from reliab_core.tables.cells import Cell, Sheet

EPW = "EPW"
_EPW_FIELDS = {
    3: ("time", "Hour"),
    6: ("temperature", "Dry bulb (°C)"),
    13: ("radiation", "Global horizontal radiation (W/m²)"),
    20: ("direction", "Wind direction (degrees)"),
    21: ("speed", "Wind speed (m/s)"),
    22: ("cloud", "Total sky cover (tenths)"),
    25: ("ceiling", "Ceiling height (m)"),
}
_MISSING = {"M": "", "-999": ""}


def _put(table: Table, role: str, header: str, cells: list[Cell]) -> None:
    """Add a column that is worked out from others."""
    table.roles.setdefault(role, Role(role))
    table.positions[role] = len(table.headers)
    table.headers.append(header)
    for row, cell in zip(table.rows, cells, strict=True):
        row.append(cell)


def _recode(table: Table, role: str, codes: Mapping[str, str]) -> None:
    for row in table.rows if table.has(role) else ():
        row[table.positions[role]] = codes.get(cell_text(row[table.positions[role]]), row[table.positions[role]])


def _knmi(table: Table) -> None:
    _recode(table, "direction", {"990": "variable", "0": "variable"})
    _recode(table, "cloud", {"9": "8"})  # A sky that is hidden, as by fog, counts as overcast.


def _isd(table: Table) -> None:
    """WND holds the direction, its quality, the type, the speed and its quality. Codes 3 and 7 mark an error."""
    fields = [[*text.split(","), "", "", "", ""][:5] for text in table.text("direction")]
    speeds: list[Cell] = [
        "0" if kind == "C" else "" if speed == "9999" or quality in ("3", "7") else speed
        for _, _, kind, speed, quality in fields
    ]
    table.used.add(table.positions["direction"])
    _put(table, "direction", "WND direction", ["" if f[0] == "999" or f[1] in ("3", "7") else f[0] for f in fields])
    _put(table, "speed", "WND speed (0.1 m/s)", speeds)
    for row in table.rows if table.has("temperature") else ():
        row[table.positions["temperature"]] = cell_text(row[table.positions["temperature"]]).split(",")[0]


def _components(table: Table) -> None:
    """The wind as its eastward and northward parts."""
    east, north = table.numbers("speed", gaps=True), table.numbers("direction", gaps=True)
    table.used.update((table.positions["speed"], table.positions["direction"]))
    for role, header, values in (
        ("speed", "Wind speed (m/s)", np.hypot(east, north)),
        ("direction", "Wind direction", np.degrees(np.arctan2(-east, -north)) % 360),
    ):
        _put(table, role, header, ["" if math.isnan(value) else value for value in values.tolist()])


@dataclass(frozen=True)
class _Layout:
    """A service is known by all its `signs` among the headers. Each role has its headers, best first, and its unit."""

    name: str
    signs: tuple[str, ...]
    columns: Mapping[str, tuple[str, str]]
    finish: Callable[[Table], None] = lambda _: None


_LAYOUTS = (
    _Layout(
        "KNMI",
        ("stn", "yyyymmdd", "dd", "ff|fh"),
        {"direction": ("dd", ""), "speed": ("ff|fh", "0.1 m/s"), "temperature": ("t", "0.1 °C")}
        | {"radiation": ("q", "J/cm2"), "cloud": ("n", "oktas")},
        _knmi,
    ),
    _Layout(
        "Meteostat",
        ("wdir", "wspd", "wpgt|coco|tsun"),
        {
            "direction": ("wdir", ""),
            "speed": ("wspd", "km/h"),
            "temperature": ("temp", "°C"),
            "cloud": ("cldc", "oktas"),
        },
    ),
    _Layout(
        "Iowa Environmental Mesonet",
        ("drct", "sknt"),
        {"direction": ("drct", ""), "speed": ("sknt", "knots"), "temperature": ("tmpf", "°F")},
    ),
    _Layout("Iowa Environmental Mesonet", ("drct", "sped"), {"direction": ("drct", ""), "speed": ("sped", "mph")}),
    _Layout(
        "DWD",
        ("stations id", "mess datum", "d|dd|dd 10", "f|ff|ff 10"),
        {"direction": ("d|dd|dd 10", ""), "speed": ("f|ff|ff 10", "m/s")},
    ),
    _Layout("NOAA ISD", ("date", "wnd"), {"direction": ("wnd", ""), "temperature": ("tmp", "0.1 °C")}, _isd),
    _Layout(
        "ERA5",
        ("u10", "v10"),
        {"speed": ("u10", ""), "direction": ("v10", ""), "temperature": ("t2m", ""), "cloud": ("tcc", "fraction")},
        _components,
    ),
)


def service_table(source: Source, roles: Sequence[Role], options: ReadOptions) -> tuple[Table, str] | None:
    """The hours of a file in a known layout, with units in its headers, and its name; None for any other.

    The usual `roles` take the columns that the layout does not know.
    """
    head = source.data[:20_000].replace(b"\0", b"").upper()
    if b"LOCATION" in head[:100] and b"DATA PERIODS" in head:
        return _epw(source, options), EPW
    if is_workbook(source):
        lines = [list(map(cell_text, row)) for sheet in read_sheets(source) for row in sheet.rows[:60]]
    else:
        lines = [re.split("[,;\t|]", line) for line in head.decode("latin-1").lower().splitlines()[:120]]
    headers = [{words(re.sub(r"^[^\x00-\x7f]+|\(.*", "", cell)) for cell in line} for line in lines]
    for layout in _LAYOUTS:
        for found in (names for names in headers if all(names & set(sign.split("|")) for sign in layout.signs)):
            return _read(source, roles, options, layout, found), layout.name
    return None


def _read(source: Source, usual: Sequence[Role], options: ReadOptions, layout: _Layout, found: set[str]) -> Table:
    names = {role: [name for name in known.split("|") if name in found] for role, (known, _) in layout.columns.items()}
    best = {role: present[0] for role, present in names.items() if present}
    others = (role for role in usual if role.name not in (*best, "probability", "sectors", "time"))
    roles = [*(Role(role, name) for role, name in best.items()), *others]
    table = read_table(source, roles, options)
    for role in filter(table.has, best):
        _recode(table, role, _MISSING)
        unit = layout.columns[role][1]
        if unit and words(table.header(role)) == best[role]:
            table.headers[table.positions[role]] += f" ({unit})"
    layout.finish(table)
    table.note(f"The file has the layout of {layout.name}, and was read in that service's units and codes.")
    return table


def _epw(source: Source, options: ReadOptions) -> Table:
    """An EnergyPlus weather file has no header row."""
    sheet = read_sheets(source)[0]
    first = 1 + next((at for at, row in enumerate(sheet.rows) if cell_text(row[0]).upper() == "DATA PERIODS"), 7)
    table = Table(source.name, options, separator=sheet.separator, row_numbers=sheet.numbers[first:])
    table.rows = [[row[at] if at < len(row) else "" for at in _EPW_FIELDS] for row in sheet.rows[first:]]
    for position, (role, header) in enumerate(_EPW_FIELDS.values()):
        table.roles[role], table.positions[role] = Role(role), position
        table.headers.append(header)
    if lacking := [index for index, text in enumerate(table.text("radiation")) if text.startswith("9999")]:
        summed = _global_radiation(sheet, [sheet.rows[first + index] for index in lacking])
        for index, value in zip(lacking, summed.tolist(), strict=True):
            table.rows[index][table.positions["radiation"]] = 9999.0 if math.isnan(value) else value
        table.note("Where global radiation is missing, it was added up from the direct and the diffuse.")
    return table


def _global_radiation(sheet: Sheet, rows: list[list[Cell]]) -> Floats:
    """Diffuse + direct × the sine of the sun's height in the middle of the hour, in W/m²; NaN where one is missing."""

    def figures(cells: list[Cell], *places: int) -> list[float]:
        found = (read_number(cell_text(cells[at])) if at < len(cells) else None for at in places)
        return [math.nan if value is None or value >= 9999 else value for value in found]

    latitude, longitude, zone = figures(sheet.rows[0], 6, 7, 8)
    month, day, hour, direct, diffuse = np.array([figures(row, 1, 2, 3, 14, 15) for row in rows]).T
    declination = np.radians(23.45) * np.sin(2 * np.pi * (284 + 30.4 * (month - 1) + day) / 365)
    angle, north = np.radians(15 * (hour - 12.5 - zone) + longitude), math.radians(latitude)
    height = math.sin(north) * np.sin(declination) + math.cos(north) * np.cos(declination) * np.cos(angle)
    return np.asarray(diffuse + np.where(direct == 0, 0, direct * np.maximum(height, 0)))
