"""A survey of buildings as a table, in and out."""

import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from reliab_core.records import Floats
from reliab_core.tables import (
    TIME,
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    is_no_data,
    measured,
    read_number,
    read_table,
    row_list,
    says_percent,
    words,
)
from reliab_core.tables.dates import read_date
from reliab_core.wear.inputs import EARLIEST_BUILT, LATEST_YEAR, OLDEST, Survey

_LATER = r"repair\w*|renov\w*|refurb\w*|ремонт\w*|капремонт\w*|реконстр\w*"
_SURVEYED = r"survey\w*|inspect\w*|assess\w*|обследован\w*|осмотр\w*|оценк\w*"
SURVEY_ROLES = (
    Role(
        "wear",
        r"(?:total |overall )?(?:physical )?(?:wear|deterioration|depreciation)"
        r"(?: and tear| tot(?:al)?| level| degree)?"
        r"|(?:общ\w+ )?(?:степень |процент )?(?:физ\w* )?износа?(?: здания| общий)?",
        True,
        r"wear|deterioration|износ\w*",
        r"date|year|дата|год",
    ),
    Role("survey_year", rf"(?:year|date|год|дата) (?:of )?(?:{_SURVEYED})|(?:{_SURVEYED}) (?:year|date)"),
    Role(
        "year_built",
        r"year|yr|(?:(?:year|yr|date) )?(?:of )?(?:built|build|construction|constructed|commission\w+|erected)"
        r"(?: year| in| date)?|год(?: постройки| строительства| ввода(?: в эксплуатацию)?)?",
        loose=r"built|construction|постройки|строительства|ввода",
        avoid=rf"{_LATER}|{_SURVEYED}|type|material|cost|area|тип|материал",
    ),
    Role(
        "age",
        r"(?:building )?age|(?:years in|time in) (?:service|use)|years old|возраст(?: здания)?|срок эксплуатации",
        loose="age|возраст",
        avoid="group|class|band",
    ),
    Role("survivability", r"r|(?:degree of )?survivability(?: degree)?(?: r)?|(?:степень )?живучест[ьи](?: r)?"),
    Role(
        "name",
        r"(?:building|house|object|asset|structure)(?: name| id| no| number)?|id|address"
        r"|наименование(?: \w+)?|название|здание|объект|адрес|дом",
        loose="name|id|address|адрес",
    ),
    Role("group", "группа"),
)
_LIKE_GROUPS = (r"walls?|стен\w*", r"materials?|материал\w*", r"type|kind|category|series|тип|серия|категория")


def read_survey(source: Source, options: ReadOptions | None = None, survey_year: int | None = None) -> Loaded[Survey]:
    """Read buildings with their wear. With `survey_year`, the rows of later buildings are named as impossible too."""
    table = read_table(source, SURVEY_ROLES, options)
    wear = _wear(table)
    kept = ~np.isnan(wear)
    for index in np.flatnonzero(~kept).tolist():
        table.leave_out(index, "it has no wear figure")
    built, surveyed = _years(table, "year_built"), _years(table, "survey_year")
    age = measured(table, "age", TIME, "years", bare="years") if table.has("age") else np.full(len(table), np.nan)
    survivability = table.numbers("survivability", low=0)
    table.check()
    if not kept.any():
        raise table.error("no building has a wear figure. Give each building's wear in percent.")
    odd_year = (built < EARLIEST_BUILT) | (built > (survey_year or LATEST_YEAR))
    if (dated := np.isnan(age) & ~odd_year & ~np.isnan(surveyed - built)).any():
        age = np.where(dated, surveyed - built + 0.5, age)
        table.note(f"Ages were counted from “{table.header('year_built')}” to “{table.header('survey_year')}”.")
    if survey_year and (kept & np.isnan(age) & ~np.isnan(built)).any():
        table.note(f"Ages are counted to the survey year {survey_year}. Change it if this survey is of another year.")
    limits = f"from {EARLIEST_BUILT} to {survey_year or 'that of the survey'}"
    _not_forecast(table, kept & odd_year & np.isnan(age), "year_built", f"impossible; give a year {limits}")
    _not_forecast(table, kept & ((age < 0) | (age > OLDEST)), "age", f"impossible; give 0 to {OLDEST} years")

    def column(values: Floats) -> list[float | None]:
        figures = [None if math.isnan(value) else value for value in values[kept].tolist()]
        return figures if figures.count(None) < len(figures) else []

    groups = [name for name, keep in zip(_groups(table), kept, strict=True) if keep]
    survey = Survey.checked(
        names=_names(table, np.flatnonzero(kept).tolist()),
        wear=wear[kept].tolist(),
        year_built=column(built),
        age=column(age),
        survivability=column(survivability),
        group=groups if any(groups) else (),
    )
    return table.finish(survey)


def _wear(table: Table) -> Floats:
    wear = table.numbers("wear", low=0, high=100, percent=True)
    plain = np.array([not text.endswith("%") for text in table.text("wear")], dtype=bool) & (wear > 0)
    if plain.any():
        header = table.header("wear")
        # A spreadsheet stores a cell that shows 35% as 0.35, whatever its header says.
        sure = bool(wear[plain].max() > 1) or (says_percent(header) and bool(table.separator))
        default = "fraction" if re.search(r"\b(fraction|дол[яие]\w*)\b", words(header)) else "percent" if sure else None
        prompt = f"Is “{header}” in percent, or a fraction of 1?"
        answer = table.options.answers.get("share-unit", default)
        if table.ask("wear:unit", prompt, ("percent", "fraction"), answer, "share-unit") == "fraction":
            for index in np.flatnonzero(plain & (wear > 1)).tolist():
                table.reject(index, f"“{header}” has {wear[index]:g}, which as a fraction is over 1; correct it")
            wear[plain] = (100 * wear[plain]).round(10)
    return wear


def _years(table: Table, role: str) -> Floats:
    texts = table.text(role)
    known = {text: _year(text) for text in set(texts)}
    years = np.array([known[text] for text in texts], dtype=float)
    unread = {text for text, year in known.items() if year is None and not is_no_data(text)}
    _not_forecast(table, np.array([text in unread for text in texts], dtype=bool), role, "not a year; write it as 1975")
    return years


def _year(text: str) -> float | None:
    value = read_number(re.sub(r"^([12])[.,](\d{3})$", r"\1\2", text))
    date = read_date(text, "day-first") or read_date(text, "month-first") if value is None else None
    return date.year if date else value


def _not_forecast(table: Table, rows: np.ndarray, role: str, why: str) -> None:
    if rows.any():
        texts = table.text(role)
        lines = row_list([(table.row_numbers[i], f"“{texts[i][:40]}”") for i in np.flatnonzero(rows).tolist()], 40)
        header = table.header(role) if table.has(role) else role
        table.note(f"Left out of the forecast only, as “{header}” is {why}: {'; '.join(lines)}.")


def _groups(table: Table) -> list[str | None]:
    """Several columns may sort buildings into groups. None changes a result, so the likeliest is taken, with a note."""
    if not table.has("group") and "group" not in table.options.columns:
        free = [at for at in range(len(table.headers)) if at not in table.positions.values()]
        like = (at for name in _LIKE_GROUPS for at in free if re.search(rf"\b(?:{name})\b", words(table.header(at))))
        if (found := next(like, None)) is not None:
            table.positions["group"] = found
            table.settings["column:group"] = replace(table.settings["column:group"], answer=table.header(found))
            table.note(f"Column “{table.header(found)}” was taken as the group.")
    texts = table.text("group")
    spelling: dict[str, str] = {}
    known = {t: None if is_no_data(t) else spelling.setdefault(t.casefold(), t) for t in dict.fromkeys(texts)}
    return [known[text] for text in texts]


def _names(table: Table, rows: list[int]) -> list[str]:
    texts = table.text("name")
    names = [texts[index] or f"row {table.row_numbers[index]}" for index in rows]
    counts = Counter(names)
    if len(counts) < len(names):
        table.note("Some names come more than once. Each row counts as a building, told apart by its row number.")
        names = [n if counts[n] == 1 else f"{n} (row {table.row_numbers[i]})" for n, i in zip(names, rows, strict=True)]
    return names


def survey_table(survey: Survey | None) -> pd.DataFrame:
    """The buildings, as `read_survey` reads them."""
    headers = {"wear": "wear (%)", "year_built": "year built", "age": "age (years)", "survivability": "survivability R"}
    if survey is None:
        return pd.DataFrame(columns=["name", *headers.values(), "group"])
    figures = {header: survey.figures(field) for field, header in headers.items()}
    return pd.DataFrame({"name": survey.names} | figures | {"group": survey.group or None})
