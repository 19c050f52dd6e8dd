"""An hourly year of weather, sorted into sectors, speeds and stability classes."""

import re

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.site.constants import CLASSES
from reliab_core.site.io.columns import SPEED, celsius, speed_unit
from reliab_core.site.io.weather import wind_words
from reliab_core.site.io.weather.cases import Case, asked_number, assumed_class, lowest_speed, weather_of
from reliab_core.site.weather import Period, Weather
from reliab_core.tables import (
    LENGTH,
    Dimension,
    Role,
    Table,
    cell_text,
    choose_unit,
    fold,
    is_no_data,
)
from reliab_core.wording import counted, listed

HOURLY_ROLES = (
    Role(
        "radiation",
        "ghi|(?:global |solar |global horizontal |shortwave )?(?:radiation|irradiance)|solar|g h|allsky sfc sw dwn|"
        "(?:суммарная |солнечная )?радиация",
    ),
    Role(
        "cloud",
        "tot cld|clouds?|cloudiness|(?:total )?(?:cloud|sky) (?:cover|amount)|total cloud|(?:общая )?облачность",
    ),
    Role("ceiling", "ceil hgt|(?:cloud )?ceiling(?: height)?|cloud base|высота облаков"),
    Role("time", "hour|date time|timestamp|hour of day|local time|время|час|дата и время", avoid="of time|hours"),
)
_PER_M2 = r"(?: ?/ ?[mм] ?2| m-2)"
_RADIATION = Dimension(
    "radiation-unit",
    {
        "J/cm²": (1e4 / 3600, r"j ?/ ?cm2"),
        "MJ/m²": (1e6 / 3600, f"mj{_PER_M2}"),
        "kJ/m²": (1e3 / 3600, f"kj{_PER_M2}"),
        "J/m²": (1 / 3600, f"j{_PER_M2}"),
        "kW/m²": (1e3, f"kwh?{_PER_M2}"),
        "W/m²": (1, f"(?:wh?|вт){_PER_M2}"),
    },
)
_SPEED_CLASSES = (2, 3.5, 5.5, 8)
_LOW_CLOUD = 2134.0
_BY_DAY = np.array([[CLASSES.index(name) for name in row] for row in ("DBAA", "DCBA", "DCBB", "DDCC", "DDDC")])
_D, _F = CLASSES.index("D"), CLASSES.index("F")


def pasquill(speed: Floats, radiation: Floats, cloud: Floats, ceiling: Floats) -> NDArray[np.intp]:
    """Each hour's class, 0 for A to 5 for F, from m/s, W/m², tenths of cloud and its base in metres.

    A night with no cloud figure counts as clear, which is the more stable.

    This is the solar radiation method for Pasquill classes, for open, level ground and wind at 10 m. Source: [EPA].
    """
    day = _BY_DAY[np.digitize(speed, (2, 3, 5, 6)), np.digitize(radiation, (175, 675, 925))]
    night = _F - np.where(cloud > 4, np.digitize(speed, (1.9, 3.4)), np.digitize(speed, (3.4, 5.5)))
    return np.where((cloud >= 10) & ~(ceiling >= _LOW_CLOUD), _D, np.where(radiation > 0, day, night))


def hourly_weather(table: Table, *, zero_is_north: bool = False) -> Weather:
    """Weather cases from one row for each hour."""
    size = SPEED.size(speed_unit(table, "speed"))
    speed = _valid(table, "speed", 0, 98 / size if size <= 0.1 else 98, codes=(999, 9999)) * size
    direction, step = _directions(table, speed, zero_is_north)
    classes, daylight = _classes(table, speed)
    for missing, why in ((np.isnan(speed), "wind speed"), (~np.isnan(speed) & np.isnan(classes), "stability data")):
        for index in np.flatnonzero(missing).tolist():
            table.leave_out(index, f"the hour has no {why}")
    used = ~np.isnan(speed) & ~np.isnan(classes)
    if not used.any() or not (np.isfinite(direction) | (speed == 0))[used].any():
        table.check()
        raise table.error("no hour has a wind speed and direction. Check that this is the right file.")
    if used.mean() < 0.8:
        table.warn(
            f"Only {used.mean():.0%} of the hours can be used. If the others are days, or a season, the rose is biased."
        )
    tenths = 10 if table.has("temperature") and re.search(r"\b0[.,]1\b|tenths", table.header("temperature")) else 1
    degrees = _valid(
        table, "temperature", -130 * tenths, 340 * tenths, codes=(99.9, -99, -99.9) if tenths == 1 else (-999, 999)
    )
    temperature = celsius(table, degrees / tenths)[used]
    speed, direction, classes, daylight = speed[used], direction[used], classes[used], daylight[used]
    sectors = round(asked_number(table, "sectors", "Sectors of the rose", "16", 1, 360))
    lowest = lowest_speed(table)
    calm = speed == 0
    slow, lost = int(np.sum(~calm & (speed < lowest))), int(np.sum(~calm & np.isnan(direction)))
    table.note(
        f"{counted(len(speed), 'hour')} were sorted into {sectors} sectors, and into classes of speed that meet at "
        f"{listed(_SPEED_CLASSES)} m/s. Each class takes the mean speed of its hours."
    )
    for count, text in (
        (int(calm.sum()), f"were calm, and were spread evenly over the directions at {lowest:g} m/s"),
        (slow, f"had a wind below {lowest:g} m/s, and count at that speed"),
        (lost, "had a wind but no direction, and were spread evenly over the directions"),
    ):
        if count:
            table.note(f"{counted(count, 'hour')} {text}.")
    if len(speed) < 8000:
        table.note("That is less than a whole year, so the rose may miss a season.")
    direction[calm] = np.nan
    speed = np.maximum(speed, lowest)
    cases = []
    # The slowest hours are a class of their own: a mean with faster ones would hide the longest plumes.
    groups = np.column_stack([classes, np.digitize(speed, _SPEED_CLASSES) + (speed > lowest)])
    periods: dict[Period | None, NDArray[np.bool_]] = {
        "day": daylight == 1,
        "night": daylight == 0,
        None: np.isnan(daylight),
    }
    for period, during in periods.items():
        known = temperature[during & (np.abs(temperature) <= 90) & (temperature <= 60)]
        mean = round(float(known.mean()), 1) if len(known) else None
        for group in np.unique(groups[during], axis=0):
            alike = (groups == group).all(axis=1)
            typical = round(float(speed[alike].mean()), 1)
            hours = _by_sector(direction[alike & during], step, sectors).tolist()
            cases += [
                Case(360 * k / sectors, CLASSES[int(group[0])], typical, period, mean, n) for k, n in enumerate(hours)
            ]
    return weather_of(table, cases, sectors, 0.0)


def _valid(table: Table, role: str, low: float, high: float, codes: tuple[float, ...] = ()) -> Floats:
    """A column with NaN for the codes, such as 99, 999 and −9900, that stand for a missing value."""
    cells = [0.0 if role == "speed" and wind_words.is_calm(cell_text(cell)) else cell for cell in table.cells(role)]
    values = table.numbers(role, cells=cells, percent=True, gaps=True)
    coded = (values < low) | (values > high) | np.isin(values, codes)
    if coded.any():
        shown = listed((f"{code:g}" for code in np.unique(values[coded])), 3)
        table.note(
            f"In “{table.header(role)}”, {shown} was taken to mean no data ({counted(int(coded.sum()), 'hour')})."
        )
    return np.where(coded, np.nan, values)


def _directions(table: Table, speed: Floats, zero_is_north: bool) -> tuple[Floats, float]:
    """Each hour's direction, NaN where it has none, and the step in degrees in which directions were logged."""
    texts = table.text("direction")
    found = wind_words.directions_in(table)
    for index, text in enumerate(texts):
        if found[index] is None and not is_no_data(text) and not re.fullmatch(r"-?\d+([.,]\d*)?", text):
            table.reject(index, f"the direction “{text[:20]}” is unknown; use degrees or a compass point such as NNE")
    values = np.array(found, dtype=float)
    values[values == wind_words.ANY_DIRECTION] = np.nan
    distinct = np.unique(values[~np.isnan(values)])
    step = next((s for s in (45, 30, 22.5, 10, 5, 1) if len(distinct) * s >= 180 and not (distinct % s).any()), 0.01)
    zeros = np.array([re.fullmatch(r"0+([.,]0*)?", text) is not None for text in texts], dtype=bool)
    # Where north is logged as 360, a wind from 0 has no direction.
    if (
        step == 10
        and not zero_is_north
        and sum(text.startswith("360") for text in texts) * 2 > (zeros & (speed > 0)).sum()
    ):
        values[zeros] = np.nan
    if step > 1:
        table.note(
            f"Directions are logged in steps of {step:g}°, and each was shared among the sectors that it covers."
        )
    return values, step


def _by_sector(directions: Floats, step: float, sectors: int) -> Floats:
    logged, hours = np.unique(directions[~np.isnan(directions)], return_counts=True)
    edges = (np.arange(-sectors, 2 * sectors + 1) - 0.5) * 360 / sectors
    covered = np.diff(np.clip((edges - logged[:, None]) / step + 0.5, 0, 1), axis=1)
    return np.asarray((hours @ covered).reshape(3, sectors).sum(axis=0) + np.isnan(directions).sum() / sectors)


def _classes(table: Table, speed: Floats) -> tuple[Floats, Floats]:
    """Each hour's class and whether it is day, as numbers; NaN where that is unknown."""
    size = _radiation_size(table)
    radiation = _valid(table, "radiation", -50 / size, 2000 / size, codes=(9999, -999, -9999)) * size
    daylight = np.where(np.isnan(radiation), np.nan, radiation > 0)
    if table.has("stability"):
        texts = table.text("stability")
        known = {text: wind_words.stability_classes(text)[0] for text in set(texts)}
        for index, text in enumerate(texts):
            if not known[text] and not is_no_data(text) and not re.fullmatch(r"-?9+|-\d+", text):
                table.reject(index, f"the stability “{text[:20]}” is unknown; use one of A to F")
        return np.array([CLASSES.index(known[text][-1]) if known[text] else np.nan for text in texts]), daylight
    if np.isnan(radiation).all():
        name = assumed_class(table, "The hours have neither a stability class nor solar radiation")
        return np.full(len(table), float(CLASSES.index(name))), daylight
    if np.nanmax(radiation) < 50 and len(table) > 1000:
        raise table.error(f"“{table.header('radiation')}” never reaches 50, so it is not in W/m². Convert it.")
    cloud, ceiling = _cloud(table), _valid(table, "ceiling", 0, 99_998)
    ceiling *= LENGTH.size(LENGTH.named_in(fold(table.header("ceiling"))) or "m") if table.has("ceiling") else 1
    table.note("Stability follows the wind and the sun by day, and the wind and the cloud by night.")
    if unknown := int(np.isnan(cloud).sum()):
        table.note(f"With no cloud figure ({counted(unknown, 'hour')}), a night counts as clear, and so more stable.")
    return np.where(np.isnan(radiation), np.nan, pasquill(speed, radiation, cloud, ceiling)), daylight


def _radiation_size(table: Table) -> float:
    """The column's unit in W/m². An energy is that of one hour."""
    if not table.has("radiation"):
        return 1.0
    header = fold(table.header("radiation")).replace("^", "")
    stated = _RADIATION.named_in(header)
    unit = choose_unit(
        table, "radiation", list(_RADIATION.units), "", stated, None if re.search(r"[(\[].*/", header) else "W/m²"
    )
    return _RADIATION.size(unit)


def _cloud(table: Table) -> Floats:
    """Cloud cover in tenths."""
    given = table.numbers("cloud", percent=True, gaps=True)
    if np.isnan(given).all():
        return given
    header, wholes = fold(table.header("cloud")), {"tenths": 10, "oktas": 8, "percent": 100, "fraction": 1}
    spellings = {
        "tenths": "tenth|балл",
        "oktas": "o[kc]ta|eighth|окт",
        "percent": "%|percent|pct",
        "fraction": "fraction",
    }
    unit = next((name for name, pattern in spellings.items() if re.search(pattern, header)), None)
    if unit is None:
        most = given[(given != 99) & (given <= 100)].max(initial=0)
        unit = "fraction" if most <= 1 else "oktas" if most <= 9 else "tenths" if most <= 10 else "percent"
        table.note(f"“{table.header('cloud')}” gives no unit, and its values suggest {unit}.")
    unit = table.ask("cloud:unit", "Unit of the cloud cover", wholes, unit)
    return _valid(table, "cloud", 0, wholes[unit]) * 10 / wholes[unit]
