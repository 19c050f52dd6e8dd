"""Which form a table of failure data has, and the headers of logs, lives and registers."""

import re
from collections.abc import Sequence
from dataclasses import replace

from reliab_core.components.roles import (
    CLASS_ROLE,
    COMPONENT_ROLES,
    LENGTH_ROLE,
    MODE_ROLES,
    NAME_ROLE,
    QUANTITY_ROLE,
    REPAIR_ROLE,
)
from reliab_core.tables import Role, Table, cell_text, read_number, words
from reliab_core.tables.cells import Cell, Rows
from reliab_core.tables.headers import PLAIN, fit
from reliab_core.tables.moments import holds_dates

_RATES = {role.name: role for role in COMPONENT_ROLES}
_WHEN = r"(?: (?:date ?time|date|time|timestamp|at|on))*"
_NO_FAILURE = r"install\w*|commission\w*|due|planned|scheduled|target|next|last"
TAG = replace(
    NAME_ROLE,
    synonyms=NAME_ROLE.synonyms
    + r"|(?:equipment|asset|machine|unit) (?:no|number|code|id|name)|asset num|functional location",
    loose="uid|name|tag|equipment|asset|machine",
    avoid="work order|wo|technician|operator|class|type",
)
ORDER = Role("order", r"(?:work order|wo|order|notification|ticket|job)(?: (?:no|number|id))?|wo num", any_one=True)
FAILED = Role(
    "failed",
    rf"(?:(?:date|time) (?:of )?)?(?:failed|failure|fault|breakdown|trip|tripped|malfunction|down|stopped|occurred"
    rf"|(?:(?:outage|downtime|failure|malfunction|event|actual) )?start(?:ed)?|reported|out of service|from){_WHEN}"
    r"|(?:report|fail) date|act start|date(?: ?time)?|timestamp"
    r"|дата(?: (?:и время )?отказа)?|начало(?: простоя)?|datum|ausfall\w*",
    loose=r"date|opened|created|raised|start",
    avoid=rf"{_NO_FAILURE}|end|finish\w*|clos\w+|complet\w+|restor\w+|repair\w*|return\w*|back",
    any_one=True,
)
RESTORED = Role(
    "restored",
    rf"(?:(?:date|time) (?:of )?)?(?:restored|restoration|repaired|fixed|(?:back|returned) (?:in|to) service|back up"
    rf"|(?:(?:outage|downtime|failure|malfunction|repair|event|actual) )?(?:end(?:ed)?|finish(?:ed)?)|resolved|to|until"
    rf"|restart(?:ed)?){_WHEN}|repair date|act finish|дата восстановления|окончание(?: простоя)?|ende",
    loose=r"closed|completed|completion|restored|returned",
    avoid=_NO_FAILURE,
    any_one=True,
)
_DURATION = replace(
    REPAIR_ROLE,
    synonyms=REPAIR_ROLE.synonyms + r"|ttr|(?:outage |breakdown )?duration|down ?time|(?:hours|minutes|time) down",
    avoid=REPAIR_ROLE.avoid.replace("|total", "") + "|start|end|date",
)
_COUNT = replace(_RATES["failures"], synonyms=_RATES["failures"].synonyms.replace("|failed", ""))
AGE = Role(
    "time",
    r"(?:(?:time|hours|days|age|life) (?:to|at|until|before|between) (?:failures?|event|removal|inspection))"
    r"|ttf|tbf|t|age|life(?: ?time)?|(?:failure|survival|event|run|running|operating|service|up) ?(?:times?|hours|life)"
    r"|(?:time|hours|days) (?:in service|run|on test)|hours|days|months|years|exit(?: time| age)?|наработка",
    loose=r"^duration|^(?:cycles|miles|mileage|km|distance)",
    avoid="repair|down|mean",
)
STATUS = Role(
    "status",
    r"state|event(?: observed)?|observed|fail(?:ed|ure)?|cens(?:or(?:ed|ing)?)?|(?:is|right) censored"
    r"|suspen(?:ded|sion)|f s|f or s|outcome|category|delta|dead|still (?:working|running)|состояние|статус"
    r"|reason(?: for (?:removal|replacement))?|(?:removal|replacement) (?:reason|type)",
    loose=r"status|state|censor\w*|^failed",
)
INSPECTED = Role("inspected", r"(?:(?:number|no|n|units)(?: of units)? )?(?:inspected|tested|sampled|examined)")
INSTALLED = Role(
    "installed", rf"(?:date (?:of )?)?(?:install(?:ed|ation)?|fitted|commission(?:ed|ing)|in service|put in){_WHEN}"
)
REMOVED = Role(
    "removed", rf"(?:date (?:of )?)?(?:remov(?:ed|al)|replace(?:d|ment)|retired|taken out|fail(?:ed|ure)?){_WHEN}"
)
LIFE_ROLES = (
    replace(TAG, synonyms=TAG.synonyms + "|group|model|batch", avoid=TAG.avoid + "|^event$"),
    CLASS_ROLE,
    Role("entry", r"(?:entry|start|truncation)(?: (?:time|age))?|age at (?:entry|start)|left truncat\w+"),
    Role("last_working", r"last (?:seen )?(?:working|inspected|inspection|ok|good)"),
    AGE,
    INSPECTED,
    Role("failed", r"(?:number|no|n|units|found) failed|(?:number|no|n)(?: of)? failures|failures"),
    STATUS,
    replace(QUANTITY_ROLE, synonyms=QUANTITY_ROLE.synonyms + "|n|units|number(?: in state)?|freq(?:uency)?"),
    replace(_DURATION, synonyms=REPAIR_ROLE.synonyms + "|ttr|down ?time", loose="repair (?:time|hours)"),
)
ROLES: dict[str, Sequence[Role]] = {
    "rates": COMPONENT_ROLES,
    "log": (ORDER, TAG, CLASS_ROLE, MODE_ROLES[0], FAILED, RESTORED, _DURATION, _COUNT, replace(QUANTITY_ROLE)),
    # Their cells tell these two from a status, so they get their columns later.
    "lives": (*LIFE_ROLES, *(replace(role, avoid=".*") for role in (INSTALLED, REMOVED))),
    "register": (TAG, replace(CLASS_ROLE, loose="type|category|kind|class"), QUANTITY_ROLE, LENGTH_ROLE),
}
EVERY_ROLE = (*COMPONENT_ROLES, ORDER, FAILED, RESTORED, AGE, STATUS, INSPECTED, INSTALLED, *LIFE_ROLES[2:4])
_STATED = ("lambda_du", "lambda_dd", "failure_rate", "mttf", "mtbf", "outage_rate", "probability", "shape")


def roles_for(table: Table, rows: Rows, *, several: bool = False) -> Sequence[Role]:
    """The roles of the table's form. The form stays among the settings, where it can be overruled."""
    form = _form(table, rows)
    prompt = "Kind of table" if form else "Is each row a component with its count of failures, or one unit's life?"
    if form and several:  # An answer is for the file that raised the doubt.
        table.options = table.options.answered("form", form)
    return ROLES[table.ask("form", prompt, ROLES, form)]


def _form(table: Table, rows: Rows) -> str | None:
    headers = [header if not table.is_ignored(header) else "" for header in table.headers]
    known = {header.casefold() for header in headers}
    chosen = {role for role, header in table.options.columns.items() if header.casefold() in known}

    def column(role: Role, least: int = 1) -> list[Cell]:
        at = next((at for at, header in enumerate(headers) if fit(header, role) >= least), None)
        return [] if at is None else [row[at] for row in rows if at < len(row) and row[at] != ""]

    if chosen & {"time", "status", "inspected", "installed"}:
        return "lives"
    if chosen & {"failed", "restored"}:
        return "log"
    if chosen & {*_STATED, "exposure", "demands"} or any(column(_RATES[name]) for name in _STATED):
        return "rates"
    dated = any(
        fit(header, FAILED) and holds_dates([row[at] for row in rows if at < len(row)], serials=_says_date(header))
        for at, header in enumerate(headers)
    )
    names, counts = column(TAG) or column(CLASS_ROLE), column(_RATES["failures"])
    counted = bool(counts) and all(read_number(cell_text(cell)) is not None for cell in counts[:5])
    counted &= not holds_dates(counts, serials=True)
    if column(INSPECTED) and counted and column(AGE):
        return "lives"
    if counted and (column(_RATES["exposure"]) or column(_RATES["demands"])):
        flags = set(map(cell_text, counts)) <= {"0", "1"} and column(STATUS) == counts and column(AGE) and not dated
        return "rates" if not flags else None if len(set(names)) == len(rows) else "lives"
    lived = column(AGE) and not holds_dates(column(AGE))
    if lived and (not dated or any(re.search(r"to fail|ttf|tbf|between", words(header)) for header in headers)):
        return "lives" if column(STATUS) or column(AGE, PLAIN) else "rates"
    fitted, ended = column(INSTALLED), column(REMOVED)
    if holds_dates(fitted, serials=True) and holds_dates(ended, serials=True):
        # A log may repeat its item's date of installation in each row.
        units = set(zip(names, fitted, strict=False)) if names else fitted
        if len(units) == len(rows) and not any(column(role) for role in (ORDER, RESTORED, _DURATION)):
            return "lives"
    numeric = sum(read_number(cell_text(cell)) is not None for cell in rows[0]) if rows else 0
    bare_counts = counted and ("observed" in table.options.answers or numeric <= 1 + bool(column(_DURATION)))
    if dated or bare_counts or (column(_DURATION) and not counted and (len(set(names)) < len(names) or column(ORDER))):
        return "log"
    listed = column(TAG) and column(ROLES["register"][1]) and not counted and not column(_DURATION)
    return "register" if listed and numeric <= bool(column(QUANTITY_ROLE)) + bool(column(LENGTH_ROLE)) + 1 else "rates"


def _says_date(header: str) -> bool:
    return re.search(r"date|failed$|timestamp|дата|datum", words(header)) is not None
