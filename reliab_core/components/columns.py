"""The columns of failure data that a header alone does not settle."""

import math
import re
from collections import Counter

from reliab_core.components.roles import RATE_SOURCES
from reliab_core.tables.headers import fit, fold, is_unit, words
from reliab_core.tables.numbers import read_number
from reliab_core.tables.reading import NOT_USED
from reliab_core.tables.table import Table
from reliab_core.tables.units.columns import TIME, says_percent
from reliab_core.tables.units.rates import PER_HOUR, holds_units, rate_unit
from reliab_core.wording import quoted

_SHARES = (
    r"duty|utili[sz]ation|multiplier|(?:dangerous|safe|failure|critical) (?:fraction|share|ratio)|sff|in use"
    r"|^(?:share|fraction|ratio|factor|percent|weight|k)$|share of (?:time|failures)|^pi ?[a-z]$|^π ?[a-z]?$"
    r"|(?:adjustment|environment\w*|stress|quality|service|derating|usage|modif\w+) factor"
)
_TESTS = r"(?:(?:number|no|n)(?: of)? |total )?(?:(?:proof |function(?:al)? )?tests|(?:start )?attempts|actuations)"
_ALL_DOWNTIME = r"(?:total|cumulative|sum of) (?:down ?time|(?:repair|outage) (?:time|hours|duration))\b"
_OTHER_TABLES = {
    "weather": (r"(?:wind )?direction", r"(?:wind )?speed|stability"),
    "scenarios": ("kind", "x|route|reach"),
    "accidents": (r"fatalities|deaths", "frequency|probability"),
    "event trees": ("event", "after"),
}


def refuse_other_tables(table: Table) -> None:
    """Other tables of a study have a probability or a frequency too, and would pass for failure data."""
    headers = [words(header) for header in table.headers]
    for what, signs in _OTHER_TABLES.items():
        if not table.options.columns and all(any(re.match(rf"(?:{sign})\b", h) for h in headers) for sign in signs):
            question = table.column_question("name")
            message = f"it looks like a table of {what}. If it is failure data after all, choose the column of names."
            raise table.doubt(question, message)


def settle_columns(table: Table) -> None:
    """Check the columns whose headers alone can mislead."""
    chosen = table.options.columns
    weibull = table.has("shape") and table.has("scale")
    for role in [*(() if weibull else ("shape", "scale", "age")), *(() if table.has("failures") else ("demands",))]:
        if role not in chosen:
            table.release(role)
    if "reliability" not in chosen and any(map(table.has, ("probability", "shape", *RATE_SOURCES))):
        table.release("reliability")
    if table.has("rate_unit") and "rate_unit" not in chosen and not holds_units(table, "rate_unit"):
        position = table.positions.pop("rate_unit")
        counts = table.header(position).lower() == "units" and all(map(read_number, table.text(position)[:50]))
        if counts and table.has("failures"):
            table.positions.setdefault("quantity", position)
        table.ask("column:rate_unit", "Column for rate unit", (*table.headers, NOT_USED), NOT_USED)
    if table.has("rate_unit") and not any(map(table.has, RATE_SOURCES)):
        for at in table.unused():
            if re.fullmatch("value|figure|mean|estimate|rate|data|значение", words(table.headers[at])):
                table.take("failure_rate", at)
    _complete_counts(table)
    _check_meanings(table)


def _complete_counts(table: Table) -> None:
    """Beside failures, tests are the demands where no time is given, and a total downtime gives the repair time."""
    if not table.has("failures"):
        return
    for at in table.candidates():
        header, settled = words(table.headers[at]), table.positions.keys() | table.options.columns.keys()
        if re.fullmatch(_TESTS, header) and not settled & {"demands", "exposure", *RATE_SOURCES} - {"failures"}:
            table.take("demands", at)
        elif re.match(_ALL_DOWNTIME, header) and "repair_time" not in settled:
            table.take("repair_time", at)


def units_of(table: Table, role: str) -> int | str:
    """The unused column of a time's units, or "". “Unit” is as often a part of the plant, so the cells decide."""
    if not table.has(role):
        return ""
    found, stated = [], TIME.named_in(fold(table.header(role)))
    for at in table.candidates():
        texts = Counter(filter(None, table.text(at)[:1000]))
        units = [text for text in texts if is_unit(text) and not re.search(r"\d", text)]
        timed = any(TIME.named_in(fold(text)) or fold(text) == "m" for text in units)
        found += [at] if timed and 2 * sum(texts[text] for text in units) > texts.total() else []
    if table.positions[role] + 1 in found:
        found = [table.positions[role] + 1]
    elif stated:
        return ""
    for at in found:
        if len(found) > 1 or not re.search("unit|uom|measure|einheit|ед", words(table.headers[at])):
            table.doubt_unused(at, "units", f"Put them in the cells of “{table.header(role)}”")
        for index, (figure, unit) in enumerate(zip(table.text(role), table.text(at), strict=True)):
            if not (unit or stated) and read_number(figure):
                table.reject(index, f"“{table.headers[at]}” is empty; give the unit of its “{table.header(role)}”")
        table.used.add(at)
        table.note(f"“{table.headers[at]}” was taken as the unit of “{table.header(role)}”.")
    return found[0] if found else ""


def _check_meanings(table: Table) -> None:
    chosen = table.options.columns
    if table.has("correction") and says_percent(table.header("correction")):
        raise table.error(f"“{table.header('correction')}” is in percent. Give the factor on the rate, such as 1.2.")
    if table.has("quantity") and not table.has("failures"):
        table.note(f"“{table.header('quantity')}” was not applied: each row is read as one unit.")
    if table.has("failure_rate") and not table.has("repair_time") and "repair_time" not in chosen:
        for at in (at for at in table.unused() if table.headers[at] == "r"):
            table.take("repair_time", at)
    if not table.has("failure_rate") or "failure_rate" in chosen:
        return
    header, role = table.header("failure_rate"), table.roles["failure_rate"]
    for at in (at for at in table.candidates() if fit(table.headers[at], role)):
        rival, owner = table.headers[at], words(table.headers[at]).split()[0]
        paired = any(re.match(rf"{owner} (?:repair|mttr)", words(table.headers[other])) for other in table.unused())
        if paired and fit(rival, role) < fit(header, role):
            table.warn(f"“{rival}” seems to be another item's rate, and was not added to the row's own.")
        elif not _agrees(table, at):
            question = table.column_question("failure_rate")
            raise table.doubt(question, f"which column gives the failure rate? It could be {quoted([header, rival])}.")
    if re.search(r"\b(?:median|медиан\w*)\b", fold(header)):
        table.note(f"“{header}” was taken as the mean. With an error factor, the mean is above the median.")


def doubt_unused(table: Table) -> None:
    """Ask about each unused column that could change a figure severalfold: a unit, a share or a period."""
    apply = "Apply it to the figures"
    table.doubt_columns(_SHARES, "a share or a factor", f"{apply}, choose it as the correction")
    table.doubt_columns(r"^(?:per|basis)$|^per \w+$|(?:rate|time) basis", "the period that a figure is for", apply)
    for at in table.unused():
        if all(re.fullmatch(r"\d+ ?oo ?\d+", text.lower()) for text in table.text(at)[:50] if text):
            table.doubt_unused(at, "a safety function's votes", "Give this file as the model of a system")
    table.doubt_columns("inspected|tested|sampled|at risk|suspen\\w+|censor\\w+", "units that did not fail", apply)
    for at in table.unused():
        texts = set(table.text(at)[:1000]) - {""}
        if all(len(text) > 1 and is_unit(text) and TIME.named_in(fold(text)) for text in texts) or holds_units(
            table, at
        ):
            table.doubt_unused(at, "units", "Choose it as the rate unit or the time unit")


def _agrees(table: Table, at: int) -> bool:
    """Whether a column gives the failure rate again, perhaps in another unit, or has no figures."""
    pairs = zip(table.text("failure_rate")[:1000], table.text(at), strict=False)
    figures = [(read_number(first) or 0, b) for first, second in pairs if (b := read_number(second))]
    units = [rate_unit(header) for header in (table.header("failure_rate"), table.headers[at])]
    own, other = (PER_HOUR[unit.name or "per-hour"] * unit.scale if all(u.name for u in units) else 1 for unit in units)
    return all(math.isclose(a * own, b * other, rel_tol=0.05) for a, b in figures)


def typed_names(table: Table) -> list[str]:
    """Each row's name, from the column for names or else the first one of words. Beside a mode, none is the last."""
    if not table.has("name") and table.has("class") and "name" not in table.options.columns:
        table.positions["name"] = table.positions["class"]
        table.release("class")
    if not table.has("name") and "name" not in table.options.columns:
        worded = (
            at for at in table.unused() if any(text and read_number(text) is None for text in table.text(at)[:50])
        )
        if (position := next(worded, table.positions.get("mode"))) is not None:
            table.take("name", position)
    names = table.text("name")
    for index, mode in enumerate(table.text("mode") if table.has("mode") else ()):
        if mode and index and not names[index]:
            names[index] = names[index - 1]
    if not all(names):
        table.note("Components with no name were named after their rows.")
    return [name or f"row {row}" for name, row in zip(names, table.row_numbers, strict=True)]
