"""How many people each row of a table has, by day and at night, however its columns count them."""

import re

import numpy as np

from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.tables import Role, Table, amounts, read_number, says_percent, shares, words
from reliab_core.wording import quoted

_PEOPLE = "people|population|pop|persons|occupants|население|численность|люди|людей"
_GROUPS = (
    "residents|inhabitants|workers|employees|staff|personnel|operators|contractors|visitors|pupils|students|patients"
    "|guests|customers|passengers|drivers|жители|работники|персонал|посетители|учащиеся"
)
_WHO = f"{_PEOPLE}|{_GROUPS}|occupancy|headcount|manning|shift"
_DWELLINGS = "(?:house(?:hold)?|home|dwelling|flat|apartment|building|unit|room|caravan|propert(?:y|ie))s?"
_PERIODS = "year|yr|jahr|год|date|period|season|time|time of day|shift|case|scenario|variant"
_DENSITY = (
    "density|dens|popdens?|dichte|densit[éyà]d?|плотность|[kк]?[mм]2|km|км|ha|га|hectares?|acres?|sq|square|mi2|miles?"
)
DAY, NIGHT = "(?:by |in the )?day(?: ?time)?|днем|день", "(?:at |by )?night(?: ?time)?|ночью|ночь"
COUNT_ROLES = (
    Role(
        "people",
        f"(?:total |number of |no of )?(?:{_PEOPLE}|residents|inhabitants)(?: total| count)?|headcount|count|n|"
        "жители|жителей|(?:число|количество|кол во) (?:людей|человек|жителей)|человек|чел|численность населения",
        loose=_PEOPLE,
        avoid="day|daytime|night|nighttime|днем|ночью|indoors?|outdoors?",
        merged="shared",
        counts=True,
    ),
    *(
        Role(name, f"(?:(?:{_WHO}) )?(?:{when})(?: (?:{_WHO})){{0,2}}", merged="shared", counts=True)
        for name, when in (("day", DAY), ("night", NIGHT))
    ),
)


def missing_column(table: Table, role: str) -> InputError:
    """The question for a column that a table of people or places needs."""
    message = f"no column was found for {role}. Its columns are {quoted(table.headers, 12)}. Rename one, or choose it."
    return table.doubt(table.column_question(role, required=True), message)


def headcounts(table: Table) -> tuple[Floats, Floats | None]:
    """The people by day, and those at night where the table tells them apart."""
    periods = _one_period(table)
    _find_count(table)
    for header in (table.header(role) for role in ("people", "day", "night") if table.has(role)):
        if re.search(rf"\b(?:{_DENSITY})\b", words(header)):
            raise table.error(f"“{header}” is a density. Multiply it by each row's area, to give a number of people.")
    people = _times_dwellings(table, amounts(table, "people"))
    day, night = (_present(table, role, people) for role in ("day", "night"))
    day, night = (
        np.where(np.isnan(day), people, day),
        night if np.isnan(day).all() else np.where(np.isnan(night), people, night),
    )
    apart = not np.isnan(night).all()
    if apart and (np.isnan(day) != np.isnan(night)).any():
        table.note("Where a row gives only the day or only the night, the same people are there at both.")
    day, night = np.where(np.isnan(day), night, day), np.where(np.isnan(night), day, night)
    day, night = _with_others(table, day, night)
    if periods:
        day, night = day * [period != "night" for period in periods], night * [period != "day" for period in periods]
    return day, night if apart or not np.array_equal(day, night, equal_nan=True) else None


def _figures(table: Table, pattern: str) -> list[int]:
    """The unused columns of figures whose headers have these words."""
    return [
        at
        for at in table.candidates()
        if re.search(rf"\b(?:{pattern})\b", words(table.headers[at]))
        if any(map(read_number, table.text(at)[:1000])) and not says_percent(table.headers[at])
    ]


def _roughly(table: Table, at: int) -> Floats:
    """A look at a column's figures, which does not count as using it."""
    return np.array([read_number(text) or 0.0 for text in table.text(at)])


def _one_period(table: Table) -> list[str]:
    """Rows that give the same places for several years are not more people. If for day and night, give each row's."""
    places = list(zip(*(table.text(role) for role in ("x", "y", "longitude", "latitude", "outline")), strict=True))
    for at in table.candidates():
        header, periods = table.headers[at], table.text(at)
        if not re.search(rf"\b(?:{_PERIODS}|day night)\b", words(header)):
            continue
        if len(set(zip(places, periods, strict=True))) == len(set(places)):
            continue
        times = {text: _time_of(text) for text in set(periods) - {""}}
        if sorted(times.values()) == ["day", "night"] and "year" not in table.options.answers:
            table.used.add(at)
            table.note(f"Each row's people are there only in its “{header}”.")
            return [times.get(text, "") for text in periods]
        prompt = f"Places come more than once, for different “{header}”. Which is the study for?"
        table.keep_only(at, table.ask("year", prompt, sorted(times)), periods)
        break
    return []


def _time_of(text: str) -> str:
    return next(
        (name for name, said in (("day", DAY), ("night", NIGHT)) if re.search(rf"\b(?:{said})\b", words(text))), ""
    )


def _find_count(table: Table) -> None:
    """With no plain count, one group of people will do. Beside “persons per house”, a bare count is of houses."""
    sizes = _figures(table, f"(?:{_PEOPLE}|{_GROUPS}) per {_DWELLINGS}|household size")
    open_role = "people" not in table.options.columns
    if sizes and open_role and (not table.has("people") or words(table.header("people")) in ("count", "n")):
        table.take("people", sizes[0])
    if not (table.has("people") or table.has("day")):
        groups = _figures(table, f"^(?:(?:number|no) of |total )?(?:{_GROUPS})$")
        groups += [at for at in _figures(table, "^occupancy$") if _roughly(table, at).max() > 1]
        if not groups or not open_role:
            raise missing_column(table, "people")
        table.take("people", groups[0])
    for role in ("day", "night") if table.has("people") else ():
        group = re.search(rf"\b(?:{_GROUPS})\b", words(table.header(role))) if table.has(role) else None
        if group and group[0] not in words(table.header("people")) and role not in table.options.columns:
            table.release(role)  # One group's count does not stand for everyone's.
    for at in _figures(table, "evening|afternoon|morning|swing|back shift|weekends?"):
        table.doubt_unused(at, "people at another time", "Work them into the day's and the night's averages")


def _times_dwellings(table: Table, people: Floats) -> Floats:
    """Each row's people, where the table gives them for each house and counts the houses."""
    header = table.header("people") if table.has("people") else ""
    if not re.search(rf"\bper {_DWELLINGS}\b|household size", words(header)):
        return people
    counts = _figures(
        table, f"^(?:(?:number|no|n)(?: of)? )?{_DWELLINGS}(?: count)?(?<=[st])$|^(?:count|n|number|quantity|qty)$"
    )
    for at in counts[1:]:
        table.doubt_unused(at, "the number of houses too", "Keep one such column")
    if not counts:
        return people
    table.note(f"Each row's people are “{table.headers[counts[0]]}” times “{header}”.")
    houses = table.numbers(counts[0], low=0, required=True)
    for index in np.flatnonzero((houses > 0) & np.isnan(people)).tolist():
        table.reject(index, f"it has houses, but no “{header}”; fill that in")
    return people * houses


def _with_others(table: Table, day: Floats, night: Floats) -> tuple[Floats, Floats]:
    """Columns of other groups may be further people, or a part of those that are counted already."""
    counted = table.header("people" if table.has("people") else "day")
    others = [
        at
        for at in _figures(table, _GROUPS)
        if not re.search(r"\b(?:per|of which|share|id)\b", words(table.headers[at]))
    ]
    if not others or re.search(r"\b(?:total|all|всего)\b", words(counted)):
        return day, night
    if len(others) > 1 and np.allclose(sum(_roughly(table, at) for at in others), np.nan_to_num(day)):
        return day, night
    names = quoted(table.headers[at] for at in others)
    prompt = f"Are the people under {names} further people to add, or are they included in “{counted}”?"
    if table.ask("more-people", prompt, ("add", "included")) == "included":
        return day, night
    table.note(f"The people under {names} were added, by day and at night unless the header says which.")
    for at in others:
        extra, time = np.nan_to_num(table.numbers(at, low=0)), _time_of(table.headers[at])
        day, night = (np.where(extra > 0, np.nan_to_num(some), some) for some in (day, night))
        day, night = day + extra * (time != "night"), night + extra * (time != "day")
    return day, night


def _present(table: Table, role: str, people: Floats) -> Floats:
    """Those there by day or at night, from a count or from the share of the people who are present."""
    counts = amounts(table, role)
    if np.isnan(counts).all():
        return counts
    header = table.header(role)
    default: str | None = "count"
    if says_percent(header) or "%" in "".join(table.text(role)) or re.search("fraction|share|доля", words(header)):
        default = "share"
    elif table.has("people") and not re.search(_PEOPLE, words(header)):
        like_shares = (np.nanmax(counts) <= 1 and (people > 1).any()) or "occupancy" in words(header)
        default = None if like_shares else default
    if default != "count":
        prompt = f"Is “{header}” a count of people, or the share of them who are present?"
        if (
            table.ask(
                f"{role}:meaning",
                prompt,
                ("count", "share"),
                table.options.answers.get("presence", default),
                "presence",
            )
            == "share"
        ):
            if not table.has("people"):
                raise missing_column(table, "people")
            table.note(f"“{header}” was read as the share of “{table.header('people')}” who are present.")
            return people * shares(table, role)
    return counts
