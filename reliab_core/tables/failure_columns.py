"""The columns of failure data that a header alone does not settle."""

import re
from collections import Counter

from reliab_core.tables.headers import fit, fold, words
from reliab_core.tables.numbers import read_number
from reliab_core.tables.rate_units import holds_units
from reliab_core.tables.reading import NOT_USED, Question
from reliab_core.tables.table import Table
from reliab_core.tables.units import says_percent
from reliab_core.wording import quoted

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
            question = Question("column:name", "Column for name", (*table.headers, NOT_USED))
            message = f"it looks like a table of {what}. If it is failure data after all, choose the column of names."
            raise table.doubt(question, message)


def settle_columns(table: Table) -> None:
    """Check the columns whose headers alone can mislead."""
    chosen = table.options.columns
    if table.has("rate_unit") and "rate_unit" not in chosen and not holds_units(table, "rate_unit"):
        position = table.positions.pop("rate_unit")
        counts = table.header(position).lower() == "units" and all(map(read_number, table.text(position)[:50]))
        if counts and table.has("failures"):
            table.positions.setdefault("quantity", position)
        table.ask("column:rate_unit", "Column for rate unit", (*table.headers, NOT_USED), NOT_USED)
    if table.has("correction") and says_percent(table.header("correction")):
        raise table.error(f"“{table.header('correction')}” is in percent. Give the factor on the rate, such as 1.2.")
    if table.has("quantity") and not table.has("failures"):
        table.note(f"“{table.header('quantity')}” was not applied: each row is read as one unit.")
    if not table.has("failure_rate") or "failure_rate" in chosen:
        return
    header, role = table.header("failure_rate"), table.roles["failure_rate"]
    rivals = [h for at, h in enumerate(table.headers) if at not in table.positions.values() and fit(h, role)]
    if rivals and re.search(r"\b(?:base|unit|generic)\b", fold(header)):
        question = Question("column:failure_rate", "Column for failure rate", (*table.headers, NOT_USED))
        raise table.doubt(question, f"which column gives the failure rate? It could be {quoted([header, *rivals])}.")
    if re.search(r"\b(?:median|медиан\w*)\b", fold(header)):
        table.note(f"“{header}” was taken as the mean. With an error factor, the mean is above the median.")


def component_names(table: Table) -> list[str]:
    """A name of its own for each row, from the column for names or else the first one of words."""
    if not table.has("name") and "name" not in table.options.columns:
        free = (i for i in range(len(table.headers)) if i not in table.positions.values())
        worded = (i for i in free if any(text and read_number(text) is None for text in table.text(i)[:50]))
        if (position := next(worded, None)) is not None:
            table.positions["name"] = position
            table.ask("column:name", "Column for name", (*table.headers, NOT_USED), table.headers[position])
            table.note(f"Column “{table.headers[position]}” was taken as the name.")
    typed = table.text("name")
    if not all(typed):
        table.note("Components with no name were named after their rows.")
    names = [name or f"row {row}" for name, row in zip(typed, table.row_numbers, strict=True)]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        table.note(f"Repeated names were told apart by a number in brackets: {quoted(repeated)}.")
        taken, seen = set(names), Counter[str]()
        for index, name in enumerate(names):
            seen[name] += 1
            if seen[name] > 1:
                while f"{name} ({seen[name]})" in taken:
                    seen[name] += 1
                names[index] = f"{name} ({seen[name]})"
    return names
