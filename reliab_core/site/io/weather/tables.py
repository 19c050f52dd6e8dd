"""Weather from a frequency table, long or as a matrix, or from an hourly year."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from reliab_core.site.constants import Constants, Stability
from reliab_core.site.io.columns import SPEED, celsius, need_rows, speed_unit
from reliab_core.site.io.weather import wind_words
from reliab_core.site.io.weather.cases import Case, asked_number, assumed_class, layout, weather_of
from reliab_core.site.io.weather.hourly import HOURLY_ROLES, hourly_weather
from reliab_core.site.io.weather.services import EPW, service_table
from reliab_core.site.weather import Period, Weather
from reliab_core.tables import (
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    cell_text,
    fold,
    is_no_data,
    read_number,
    read_table,
    words,
)
from reliab_core.wording import number, quoted

_MAX_CASES = 200_000
_LEAST_HOURS = 100
WEATHER_ROLES = (
    Role(
        "direction",
        "(?:wind )?(?:directions?|dir)(?: from| to| towards)?(?: at)?(?: 10m)?|w ?dir|wd(?:10m)?|dd|windrichtung|"
        "sector|wind sector|wind from|from|bearing|"
        "(?:wind|blowing) towards?|wind to|azimuth|румб|направление(?: ветра)?",
        avoid="source|uncert|width",
    ),
    Role("speed", "(?:(?:mean|average|avg) )?(?:wind )?(?:speeds?|spd)(?: at)?(?: 10m)?|w ?spd|ws(?:10m)?|u|ff|"
         "(?:wind )?velocity|speed class|windgeschwindigkeit|скорость(?: ветра)?",
         avoid=r"(?!0 1 m)\d+ \d+|gust"),
    Role("stability", "(?:pasquill )?(?:stability )?(?:class|category)|pasquill|stab|weather(?: class)?|"
         "p g|устойчивость(?: атмосферы)?|класс(?: устойчивости)?"),
    Role("probability", "prob|p|freq|freq val|(?:relative )?frequenc(?:y|ies)|probabilities|share|fraction|"
         "percent|percentage|pct|weight|hours|count|occurrence|of time|"
         "вероятность|повторяемость|частота|доля|часы|число часов",
         loose="probability|frequency|freq|повторяемость"),
    Role("period", "day night|day or night|time of day|время суток"),
    Role("temperature", "temp|air temp|air temperature|dry bulb|dry bulb temperature|t2m|temperature 2m|"
         "температура(?: воздуха)?"),
    Role("sectors", "number of sectors|число румбов"),
    *HOURLY_ROLES,
)  # fmt: skip
_PERIODS: dict[str, Period] = {"day": "day", "d": "day", "день": "day", "night": "night", "n": "night", "ночь": "night"}
_TOTAL = re.compile(r"totals?|sum|all|итого|всего|сумма")


class _Label(NamedTuple):
    """What a row's cells, or a column's header, say of the weather."""

    direction: float | None = None
    classes: tuple[Stability, ...] = ()
    speed: float | None = None


def read_weather(source: Source, options: ReadOptions | None = None) -> Loaded[Weather]:
    """Read a frequency table, or an hourly year: plain, or as a weather service lays it out."""
    options = options or ReadOptions()
    table, service = service_table(source, WEATHER_ROLES, options) or (read_table(source, WEATHER_ROLES, options), "")
    need_rows(table, 1_000_000, "weather")
    if "%" in table.headers and not table.has("probability"):
        table.positions["probability"] = table.headers.index("%")
    if not service:
        _find_classes(table)
    if service or _is_hourly(table):
        return table.finish(hourly_weather(table, zero_is_north=service == EPW))
    _doubt_speed(table)
    columns = {table.positions["probability"]: _Label()} if table.has("probability") else _matrix_columns(table)
    if not columns or not (table.has("direction") or any(label.direction is not None for label in columns.values())):
        role = (
            "direction"
            if not table.has("direction")
            else "probability"
            if table.has("speed") or len(table) < 72
            else "speed"
        )
        message = (
            f"no column was found for {role}. Its columns are {quoted(table.headers, 12)}. Weather needs a direction "
            "and a probability, with a stability and a speed; or one row an hour, with a direction and a speed."
        )
        raise table.doubt(table.column_question(role, required=True), message)
    if len(table) * len(columns) > _MAX_CASES:
        raise table.error(f"it has over {_MAX_CASES:,} weather cases. Group the speeds or directions into classes.")
    cases = _day_and_night(table, list(_cases(table, columns | _calms_under_total(table, columns))))
    table.check()
    _note_total(table, cases)

    stated = table.numbers("sectors", low=1, high=360)
    count = None if np.isnan(stated).all() else round(np.nanmax(stated))
    return table.finish(weather_of(table, cases, *layout(table, (case.direction for case in cases), count)))


def _find_classes(table: Table) -> None:
    """Before any class is assumed, look for a column of Pasquill's letters under some other header."""
    if table.has("stability") or "stability" in {*table.options.columns, *table.options.answers}:
        return
    for at in table.candidates():
        texts, header = [text for text in table.text(at)[:200] if not is_no_data(text)], table.headers[at]
        letters = [text for text in texts if text[0].isalpha() and wind_words.stability_classes(text)[0]]
        if 2 * len(letters) <= len(texts):
            continue
        if re.search(r"class|stab|categ|pasquill|\bp ?gt?\b|klasse|класс", words(header)):
            table.take("stability", at)
            return
        if len(set(letters)) > 1 and table.has("direction") and not table.has("radiation"):
            question = table.column_question("stability")
            raise table.doubt(question, f"no column was found for the stability. Is it “{header}”?")


def _calms_under_total(table: Table, columns: dict[int, _Label]) -> dict[int, _Label]:
    """A rose often gives its calms only in the column of totals, since they belong to no speed."""
    calms = [
        row
        for row, text in zip(table.rows, table.text("direction"), strict=True)
        if wind_words.is_calm(text) and all(is_no_data(cell_text(row[at])) for at in columns)
    ]
    for at in table.unused() if calms else ():
        if _is_total(table.headers[at]):
            for row in (row for row in table.rows if row not in calms):
                row[at] = 0.0
            return {at: _Label(speed=0.0)}
    return {}


def _is_total(header: str) -> bool:
    return _TOTAL.fullmatch(words(header)) is not None


def _doubt_speed(table: Table) -> None:
    """Before any speed is assumed, ask about a column that may hold the speeds."""
    if table.has("probability") and not table.has("speed") and not {"speed"} & table.options.columns.keys():
        for at in table.candidates() if "wind-speed" not in table.options.answers else ():
            texts = table.text(at)[:200]
            named = any(wind_words.stability_classes(text)[1] for text in table.text("stability")[:200])
            if not named and all(wind_words.speed(text) is not None for text in texts):
                question = table.column_question("speed")
                raise table.doubt(question, f"no column was found for the speed. Is it “{table.headers[at]}”?")


def _is_hourly(table: Table) -> bool:
    """Whether rows are hours. A frequency table whose probabilities went unrecognised must not pass for them."""
    if not (table.has("direction") and table.has("speed")):
        return False
    if table.has("radiation") or len(set(table.text("time"))) >= min(max(len(table), 3), 24):
        return True
    if table.has("probability") or len(table) < _LEAST_HOURS:
        return False
    rows = set(zip(*(table.text(role) for role in ("direction", "speed", "stability", "period")), strict=True))
    return (
        len(table.headers) == len(table.positions)
        or len(rows) < len(table)
        or len({row[1] for row in rows}) > len(rows) / 8
    )


def _matrix_columns(table: Table) -> dict[int, _Label]:
    """The columns of a matrix, whose headers are directions or else classes and speeds. Empty for any other table."""
    free = {
        at: text for at, text in enumerate(table.headers) if at not in table.positions.values() and any(table.text(at))
    }
    free = {at: text for at, text in free.items() if not _is_total(text)}
    named = any(
        wind_words.speed(text) or wind_words.stability_classes(text)[0] or wind_words.direction(text)
        for at, text in free.items()
        if at
    )
    if named and 0 in free and not table.has("direction") and wind_words.direction(free[0]) is None:
        # The corner of a matrix may say anything. Directions are on the side that has more of them or names them.
        across = [wind_words.direction(text) for at, text in free.items() if at]
        in_headers = None not in across and max(filter(None, across), default=0) > 180
        if not in_headers or not (table.has("speed") or table.has("stability")):
            labelled = any(wind_words.stability_classes(t)[0] and not t.isdigit() for t in table.text(0))
            table.positions["direction" if not in_headers else "stability" if labelled else "speed"] = 0
            del free[0]
    if table.has("direction") and table.has("speed") and not all(re.fullmatch("[A-G]", text) for text in free.values()):
        return {}
    labels = {at: _header_label(table, text) for at, text in free.items()}
    labels = {at: label for at, label in labels.items() if label != _Label() or any(map(read_number, table.text(at)))}
    unknown = [free[at] for at, label in labels.items() if label == _Label()]
    if unknown and len(unknown) < len(labels):
        raise table.error(
            f"it reads as a matrix, but {quoted(unknown)} is no direction, class or speed. Rename or remove it."
        )
    if labels and not unknown:
        table.note(f"The table was read as a matrix, with {len(labels)} columns of probabilities.")
    return {} if unknown else labels


def _header_label(table: Table, text: str) -> _Label:
    if not table.has("direction"):
        return _Label(wind_words.direction(text), speed=0.0 if wind_words.is_calm(text) else None)
    text = re.sub(r"[\s,(]+%\)?$", "", text)
    classes, speed = ((), None) if text.isdigit() else wind_words.stability_classes(text)
    speed = speed if classes else wind_words.speed(text)
    if speed is None:
        return _Label(None, classes)
    stated = SPEED.named_in(fold(" ".join(table.headers)))
    if not stated and SPEED.flag not in table.options.answers:
        table.note("The speeds in the headers have no unit, and were read in m/s.")
    unit = table.ask(SPEED.flag, "Unit of the speeds", SPEED.units, stated or "m/s")
    return _Label(None, classes, speed * SPEED.size(unit))


def _row_labels(table: Table) -> list[_Label]:
    unit = SPEED.size(speed_unit(table, "speed")) if table.has("speed") else 1.0
    labels = []
    columns = (table.text("direction"), table.text("stability"), table.text("speed"), wind_words.directions_in(table))
    for index, (bearing, stability, pace, direction) in enumerate(zip(*columns, strict=True)):
        (classes, named), speed = wind_words.stability_classes(stability), wind_words.speed(pace)
        if wind_words.is_calm(bearing) and (speed is None or speed * unit < 1):
            speed = 0.0
        for role, text, value, cure in (
            ("direction", bearing, direction, "degrees or a compass point such as NNE"),
            ("stability", stability, classes or None, "one of A to F"),
            ("speed", pace, speed, "a number of 0 or more"),
        ):
            if value is None and not is_no_data(text):
                table.reject(index, f"the {role} “{text[:20]}” is not understood; use {cure}")
        labels.append(_Label(direction, classes, named if speed is None else speed * unit))
    if any(re.search(r"\d ?[-–—<>+]|[<>≥≤]", text) for text in table.text("speed")):
        table.note("A range of speeds counts at its middle, and an open top class at its lower bound.")
    return labels


def _cases(table: Table, columns: dict[int, _Label]) -> Iterator[Case]:
    rows, temperatures = _row_labels(table), celsius(table, table.numbers("temperature"))
    periods = [_PERIODS.get(re.sub("[- ]?time$", "", text.lower())) for text in table.text("period")]
    if any(text and not period for text, period in zip(table.text("period"), periods, strict=True)):
        table.note("Periods other than day and night count as any time of day.")
    has_speeds = any(label.speed for label in (*rows, *columns.values()))
    for at, column in columns.items():
        weights = table.numbers(at, low=0, percent=True, required=len(columns) == 1)
        if np.isnan(weights).any():
            table.note("Cells of the matrix that have no value count as 0.")
        for index in np.flatnonzero(~np.isnan(weights)).tolist():
            row = rows[index]
            direction = row.direction if column.direction is None else column.direction
            speed = 0.0 if 0 in (row.speed, column.speed) else row.speed or column.speed
            if speed is None and not has_speeds:
                speed = asked_number(table, "wind-speed", "Wind speed, where none is given (m/s)", "5", 0.1, 120)
                table.note(f"The table has no speeds, so {speed:g} m/s was used.")
            if speed is None or (direction is None and speed) or not (speed == 0 or 0.1 <= speed <= 120):
                if weights[index] and all(row != table.row_numbers[index] for row, _ in table.wrong[-1000:]):
                    table.reject(index, "it needs a direction, and a speed of 0 (calm) or 0.1 to 120 m/s; correct it")
                continue
            turned = wind_words.ANY_DIRECTION if direction is None else direction
            classes = row.classes or column.classes or (assumed_class(table, "Some or all rows have no stability"),)
            temperature = None if np.isnan(temperatures[index]) else float(temperatures[index])
            for name in classes:
                yield Case(turned, name, speed, periods[index], temperature, float(weights[index]) / len(classes))


def _day_and_night(table: Table, cases: list[Case]) -> list[Case]:
    """Where the day and the night each add up to a whole, weigh them by their shares of the year."""
    day, night = (sum(case.weight for case in cases if case.period == period) for period in ("day", "night"))
    if not any(abs(day / whole - 1) < 0.02 and abs(night / whole - 1) < 0.02 for whole in (1, 100)):
        return cases
    share = Constants.model_fields["day_share"].default
    table.note(f"Day and night each add up to a whole, so day was taken as {share:.0%} of the year.")
    return [case._replace(weight=case.weight * (share if case.period == "day" else 1 - share)) for case in cases]


def _note_total(table: Table, cases: list[Case]) -> None:
    total = sum(case.weight for case in cases)
    if abs(total - 100) < 1e-6:
        table.note("The probabilities add up to 100, and were read as percent.")
    elif (0.5 < total < 0.97 or 50 < total < 97) and all(case.speed for case in cases):
        table.warn(
            f"The probabilities add up to only {number(total, 5)}, and each was divided by that. If the rest are "
            "calms, add a row “calm”: light winds carry the highest concentrations."
        )
    elif abs(total - 1) > 1e-6 and total > 0:
        table.note(
            f"The probabilities add up to {number(total, 5)}, not to 1 or 100%, so each was divided by that. "
            "That is right for hours or counts; otherwise look for rows that are missing or repeated."
        )


def weather_table(weather: Weather | None) -> pd.DataFrame:
    """The weather cases, as `read_weather` reads them."""
    headers = {
        "direction": "direction (degrees)",
        "stability": "stability",
        "speed": "speed (m/s)",
        "probability": "probability",
        "period": "period",
        "temperature": "temperature (°C)",
    }
    table = pd.DataFrame(
        {header: getattr(weather, name, ()) or None for name, header in headers.items()} if weather else None,
        columns=list(headers.values()),
    )
    table["sectors"] = weather.sectors if weather else None
    return table
