"""What the site's readers share: units, frequencies, coordinates, and rows that become records."""

import math
import re
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from pydantic import ValidationError

from reliab_core.errors import InputError
from reliab_core.records import Floats, Record, explain
from reliab_core.site.constants import ZERO_CELSIUS
from reliab_core.site.geography import parse_origin, to_metres
from reliab_core.site.model import Origin
from reliab_core.tables import LENGTH, Dimension, Question, Role, Table, choose_unit, fold, measured, says_percent
from reliab_core.tables.headers import is_bare
from reliab_core.tables.units.columns import check_usual
from reliab_core.tables.units.rates import PER_HOUR, rate_unit
from reliab_core.wording import number

R = TypeVar("R", bound=Record)

_S, _MIN, _H = (
    rf" ?(?:/|per|в)? ?(?:{unit})(?:\^?-1)?" for unit in ("s|sec|second|с|сек", "min|minute|мин", "h|hr|hour|ч|час")
)
MASS = Dimension(
    "mass-unit",
    {
        "kg": (1, "kg|kilograms?|кг"),
        "t": (1e3, "t|te|tonnes?|metric tons?|т|тонн\\w*"),
        "lb": (0.45359237, "lbs?"),
        "short tons": (907.18474, "(?:short|us) tons?"),
    },
)
FLOW = Dimension(
    "flow-unit",
    {
        "kg/s": (1, f"(?:kg|кг){_S}"),
        "kg/min": (1 / 60, f"(?:kg|кг){_MIN}"),
        "kg/h": (1 / 3600, f"(?:kg|кг){_H}"),
        "t/h": (1 / 3.6, f"(?:t|te|т){_H}"),
        "g/s": (1e-3, f"(?:g|г){_S}"),
        "lb/s": (0.45359237, f"lbs?{_S}"),
        "lb/min": (0.45359237 / 60, f"lbs?{_MIN}"),
        "lb/h": (0.45359237 / 3600, f"lbs?{_H}"),
    },
)
PRESSURE = Dimension(
    "pressure-unit",
    {
        "bar": (1, "bar[ag]?|бар"),
        "kPa": (0.01, "kpa|кпа"),
        "MPa": (10, "mpa|мпа"),
        "Pa": (1e-5, "pa|па"),
        "psi": (0.0689476, "psi[ag]?"),
    },
)
SPEED = Dimension(
    "speed-unit",
    {
        "0.1 m/s": (0.1, f"(?:0[.,]1|1/10|tenths?(?: of)?(?: a)?) ?m{_S}|dm{_S}"),
        "cm/s": (0.01, f"cm{_S}"),
        "km/h": (1 / 3.6, f"(?:km|км){_H}|kph"),
        "mph": (0.44704, f"mph|miles?{_H}"),
        "knots": (1852 / 3600, "knots?|kts?|kn|уз\\w*"),
        "ft/s": (0.3048, f"ft{_S}|fps"),
        "m/s": (1, f"(?:m|м){_S}|mps"),
    },
)

NAME = Role("name", "scenario|scenario name|label|title|place|description|название|наименование|сценарий|имя|объект")
POSITION = (
    Role(
        "x",
        "rechtswert|east|easting|x coord(?:inate)?|coord x|x pos|source x|centre x|center x|х|координата [xх]|восток",
    ),
    Role(
        "y",
        "hochwert|north|northing|y coord|y coordinate|coord y|y pos|source y|centre y|center y|у|координата [yу]|север",
    ),
    Role("longitude", "lon|lng|long|долгота"),
    Role("latitude", "lat|широта"),
)
_NEAR, _TOO_FAR = 100_000, 500_000


def lengths(table: Table, role: str) -> Floats:
    """A column in metres."""
    return measured(table, role, LENGTH, "m", bare="m")


def speed_unit(table: Table, role: str) -> str:
    """The unit of a column of wind speeds, which its header or its cells may state."""
    stated = SPEED.named_in(fold(table.header(role))) or SPEED.named_in(fold(" ".join(set(table.text(role)[:500]))))
    names_another = re.search(r"[(\[,/]|beaufort|bft|балл", fold(table.header(role)))
    return choose_unit(table, role, list(SPEED.units), SPEED.flag, stated, None if names_another else "m/s")


def celsius(table: Table, values: Floats) -> Floats:
    """The column of temperatures in °C. Values above 150 can only be in kelvins."""
    if table.has("temperature") and re.search(r"\b(f|deg ?f|fahrenheit)\b", fold(table.header("temperature"))):
        return (values - 32) / 1.8
    return np.where(values > 150, values - ZERO_CELSIUS, values)


def yearly(table: Table, role: str) -> tuple[Floats, float | None]:
    """A column of frequencies a year and, where they are for each unit of length, that unit in metres."""
    values = table.numbers(
        role, low=0, high=1e100, percent=says_percent(table.header(role)) if table.has(role) else False
    )
    if np.isnan(values).all():
        return values, None
    header = table.header(role)
    stated = rate_unit(header)
    choices = [name for name in PER_HOUR if name.startswith("per-") and "million" not in name] + [
        stated.name or "per-year"
    ]
    assumed = "per-year" if is_bare(header, table.roles[role]) else None
    unit = choose_unit(table, role, list(dict.fromkeys(choices)), "rate-unit", stated.name, assumed)
    if stated.scale != 1:
        table.note(f"The figures under “{header}” were multiplied by {number(stated.scale)}.")
    scale = PER_HOUR[unit] / PER_HOUR["per-year"] * stated.scale
    if not stated.name:
        check_usual(table, role, values * scale, "a year")
    return values * scale, LENGTH.size(stated.per_length) if stated.per_length else None


def positions(table: Table) -> Floats:
    """Rows of x and y in metres, from either pair of columns; NaN where a row has neither."""
    if (table.has("x") and table.has("y")) or not (table.has("longitude") and table.has("latitude")):
        if any(re.search(r"\b(deg\w*|град\w*)|°", fold(table.header(axis))) for axis in "xy" if table.has(axis)):
            return from_degrees(table, np.column_stack([table.numbers("x"), table.numbers("y")]))
        points = np.column_stack([lengths(table, "x"), lengths(table, "y")])
        stated = any(LENGTH.named_in(fold(table.header(axis))) for axis in "xy" if table.has(axis))
        return points if stated and table.options.shared else in_metres(table, points, stated=stated)
    longitude, latitude = table.numbers("longitude", low=-180, high=360), table.numbers("latitude", low=-90, high=90)
    return from_degrees(table, np.column_stack([longitude, latitude]))


def in_metres(table: Table, points: Floats, default: str | None = None, *, stated: bool = False) -> Floats:
    """Coordinates that might be in either metres or degrees. Where they look like degrees, ask.

    They do if they are close together and finely given or, unless metres are `stated`, would lie about the origin.
    """
    given, answers = points[~np.isnan(points).any(axis=1)], table.options.answers
    if not len(given) or (np.abs(given) > (180, 90)).any():
        return points
    fine = (np.abs(given - np.round(given, 1)) > 1e-9).any()
    like_degrees = fine and np.ptp(given, axis=0).max() < 2
    if "origin" in answers and not stated and given.any():
        like_degrees |= bool(np.hypot(*to_metres(_origin(table, "")[0], given).T).min() < _NEAR)
    if like_degrees or default or ("coordinates" in answers and not table.options.shared):
        prompt = "Are the coordinates metres, or degrees of longitude and latitude?"
        if table.ask("coordinates", prompt, ("metres", "degrees"), default) == "degrees":
            return from_degrees(table, points)
    elif not stated and (np.abs(given - np.round(given, 3)) > 1e-9).mean() > 0.5:
        table.warn("The coordinates were read as metres, but look like degrees. If they are, give the site's origin.")
    return points


def from_projection(table: Table, points: Floats, name: str) -> Floats:
    """Coordinates in a named system as the site's metres. With no origin, true metres stay as they are."""
    from pyproj import CRS, Transformer
    from pyproj.exceptions import CRSError

    try:
        system = CRS.from_user_input(name)
    except CRSError:
        raise table.error(f"its coordinate system “{name[:60]}” is unknown. Name it as EPSG:25832 is.") from None
    true_metres = system.is_projected and system.axis_info[0].unit_name == "metre" and "Pseudo" not in system.name
    if true_metres and "origin" not in table.options.answers:
        table.note(f"With no origin, x and y stay in {system.name}, which the scenarios must use too.")
        return points
    table.note(f"The coordinates were taken from {system.name}.")
    degrees = Transformer.from_crs(system, "EPSG:4326", always_xy=True).transform(*points.T.tolist())
    return from_degrees(table, np.nan_to_num(np.column_stack(degrees), nan=np.nan, posinf=np.nan))


def _origin(table: Table, where: str) -> tuple[Origin, str, str]:
    prompt = f"Where is the site's origin, x = 0 and y = 0? Type its longitude, latitude{where}."
    text = table.ask("origin", prompt)
    try:
        return parse_origin(text), text, prompt
    except InputError as error:
        raise table.doubt(Question("origin", prompt), f"{error} {prompt}") from None


def from_degrees(table: Table, points: Floats) -> Floats:
    """Longitudes and latitudes as metres from the site's origin, which is asked for."""
    given = ~np.isnan(points).any(axis=1)
    if not given.any():
        return points
    middle = "{:.4f}, {:.4f}".format(*np.median(points[given], axis=0))
    origin, text, prompt = _origin(table, f" (this file lies around {middle})")
    metres = np.full(points.shape, np.nan)
    metres[given] = to_metres(origin, points[given])
    nearest = float(np.hypot(*metres[given].T).min())
    if not nearest <= _TOO_FAR:
        message = f"all of it is {number(nearest / 1000)} km or more from the origin ({text}). Longitude comes first."
        raise table.doubt(Question("origin", prompt), f"{message} {prompt}")
    table.note(f"Longitude and latitude were turned into metres east and north of {text}.")
    return metres


def filled(columns: Mapping[str, Any], index: int) -> dict[str, Any]:
    """The cells of one row that are not empty, by field."""
    cells = {name: column[index] for name, column in columns.items()}
    return {
        name: float(cell) if isinstance(cell, float) else cell
        for name, cell in cells.items()
        if not (math.isnan(cell) if isinstance(cell, float) else cell in ("", None))
    }


def record(table: Table, index: int, kind: type[R], fields: Mapping[str, Any]) -> R | None:
    """A row as a record; where it is wrong, reject the row and give None."""
    try:
        return kind(**fields)
    except ValidationError as error:
        if all(number != table.row_numbers[index] for number, _ in table.wrong[-1000:]):
            table.reject(index, explain(error).replace("Field required", "it is empty; fill it in"))
        return None


def whole(table: Table, kind: type[R], **fields: Any) -> R:
    """The whole table as one record, once no row is wrong."""
    table.check()
    try:
        return kind.checked(**fields)
    except InputError as error:
        raise table.error(f"{error}.") from None


def need_rows(table: Table, most: int, what: str) -> None:
    """Refuse a table with no rows, or too many."""
    if not len(table):
        table.check()
        raise table.error(f"it has no rows under its header. Add the {what}.")
    if len(table) > most:
        raise table.error(f"it has {len(table):,} rows, and the limit for {what} is {most:,}. Merge or remove some.")
