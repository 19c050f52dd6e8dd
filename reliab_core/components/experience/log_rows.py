"""Which rows of a log are failures, when each began, how long its repair took, and the period observed."""

import re
from dataclasses import dataclass

import numpy as np

from reliab_core.components.columns import units_of
from reliab_core.components.figures import hours_in
from reliab_core.records import Floats
from reliab_core.tables import TIME, Question, Table, fold, read_number, words
from reliab_core.tables.dates import in_hours, read_date
from reliab_core.tables.headers import fit
from reliab_core.tables.moments import holds_dates, times_in
from reliab_core.wording import number, quoted

_PLANNED = re.compile(
    r"(?:pm|ppm|pdm|prevent\w+|predictive|planned|scheduled|routine|periodic|inspection|calibration|lubrication|service"
    r"|(?:proof |function(?:al)? )?test(?:ing)?|overhaul|modification|improvement|project|cleaning|wartung|inspektion"
    r"|то|ппр|планов\w+)(?: (?:maintenance|work|outage|stop|shutdown|ремонт))?"
)
_VOID = re.compile(r"cancell?ed|void|rejected|duplicate|no fault found|nff|false alarm")
_CORRECTIVE = re.compile(
    r"(?:cm|em|bm|corrective|breakdown|unplanned|unscheduled|forced|emergency|failure|fault|reactive|repair|trip"
    r"|störung|отказ|аварийн\w+|внепланов\w+)(?: (?:maintenance|work|outage|stop|shutdown|repair|ремонт))?"
)
_KIND_OF_WORK = re.compile(r"(?:work|order|work order|wo|maint\w*|job|activity|outage) ?(?:type|kind|category|class)")
_PASSED = re.compile(r"pass(?:ed)?|ok|success(?:ful)?|sat(?:isfactory)?|good|healthy|исправ\w+|годен")
_NOT_PASSED = re.compile(r"fail(?:ed|ure)?(?: \w+)*|not ok|nok|unsuccessful|unsat(?:isfactory)?|bad|faulty|отказ")
_RESULT = re.compile(r"\b(?:test|pass|as found|inspection|start|demand)\b")
_YES, _NO = {"yes", "y", "true", "1", "x", "да"}, {"no", "n", "false", "0", "", "нет"}


@dataclass(frozen=True)
class Period:
    """The hours observed, and their start if dates were given. `running` hours have no downtime in them."""

    hours: float
    start: float | None = None
    running: bool = False


def drop_other_work(table: Table) -> None:
    """Planned or cancelled work is no failure, nor is a test that passed. What is not plain is asked about."""
    for at in table.unused():
        header, texts = table.headers[at], table.text(at)
        if len(distinct := set(texts)) > 40:
            continue
        kinds = {text: words(text) for text in distinct}
        dropped = {text for text, kind in kinds.items() if _PLANNED.fullmatch(kind) or _VOID.fullmatch(kind)}
        planned = any(_PLANNED.fullmatch(kinds[text]) for text in dropped)
        passed, failed = ({text for text in distinct if said.fullmatch(kinds[text])} for said in (_PASSED, _NOT_PASSED))
        well = _PLANNED.fullmatch(words(header)) or _PASSED.fullmatch(words(header).removeprefix("test "))
        badly = _CORRECTIVE.fullmatch(words(header)) or _NOT_PASSED.fullmatch(words(header).removeprefix("test "))
        if set(kinds.values()) <= _YES | _NO and (well or badly):
            dropped = {text for text, kind in kinds.items() if kind in (_YES if well else _NO)}
        elif passed and (failed or _RESULT.search(words(header))):
            # A bare “result” may be that of the repair.
            sure = _RESULT.search(words(header)) and not distinct - passed - failed - dropped
            dropped = distinct - _failure_types(table, header, distinct, ", ".join(sorted(failed)) if sure else None)
        elif planned or _KIND_OF_WORK.fullmatch(words(header)):
            failures = {text for text, kind in kinds.items() if _CORRECTIVE.fullmatch(kind)}
            plain = ", ".join(sorted(failures)) if not distinct - dropped - failures else None
            dropped = distinct - _failure_types(table, header, distinct, plain)
        elif not dropped:
            continue
        table.used.add(at)
        table.drop(
            {i: f"its “{header}” is “{text}”, which is no failure" for i, text in enumerate(texts) if text in dropped}
        )


def _failure_types(table: Table, header: str, kinds: set[str], plain: str | None) -> set[str]:
    prompt = (
        f"Which kinds of “{header}” are failures? List them with commas, or write all. There are "
        f"{quoted(sorted(kinds), 20)}."
    )
    # A second such column needs an answer of its own.
    key = f"failure-types:{header}" if "failure-types" in table.settings else "failure-types"
    answer = table.ask(key, prompt, default=plain)
    named = {fold(part) for part in answer.split(",")}
    found = {kind for kind in kinds if fold(kind) in named or fold(answer) in (fold(kind), "all")}
    if not found and answer:
        raise table.doubt(Question(key, prompt), f"“{answer}” is none of its kinds of work. {prompt}")
    return found


def starts_and_repairs(table: Table) -> tuple[Floats, Floats]:
    """When each row's failure began, and the hours until it was mended; NaN where a row does not say."""
    (starts, ends), clocked = times_in(table, "failed", "restored")
    for index in np.flatnonzero(ends < starts).tolist():
        began, ended = (table.rows[index][table.positions[role]] for role in ("failed", "restored"))
        table.reject(index, f"its repair ends ({ended}) before it starts ({began}); correct one of the dates")
    stated, between = hours_in(table, "repair_time", units_of(table, "repair_time")), ends - starts
    if (np.isnan(stated) & (between >= 0)).any() and not clocked:
        table.warn("The dates have no time of day, so each repair time is only good to a day.")
        between = between if (between > 0).any() else np.full(len(table), np.nan)
    if (np.abs(stated - between) > 0.05 * between + (0.1 if clocked else 24)).any():
        table.warn(
            f"“{table.header('repair_time')}” differs from the time between the dates, and was used in its place."
        )
    return starts, np.where(np.isnan(stated), between, stated)


def settle_dates(table: Table) -> None:
    """Dates are told from clock times and flags by their cells. Where several could play a role, ask."""
    for role in (role for role in ("failed", "restored") if role not in table.options.columns):
        own = [table.positions[role]] if table.has(role) else []
        dated = [at for at in (*own, *table.unused()) if holds_dates(table.cells(at), serials=at in own)]
        fits = {at: fit(table.headers[at], table.roles[role]) for at in dated}
        best = [at for at in dated if fits[at] == max(fits.values())]
        question = table.column_question(role)
        needed = role == "failed" or not table.has("repair_time")
        unnamed = best and not fits[best[0]] and not re.search(table.roles[role].avoid, words(table.headers[best[0]]))
        if needed and ((len(best) > 1 and fits[best[0]]) or unnamed):
            what = "when it failed" if role == "failed" else "when it was back in service"
            raise table.doubt(question, f"which column says {what}? It could be {quoted(map(table.header, best))}.")
        if best and fits[best[0]] and best[:1] != own:
            table.take(role, best[0])
        elif own and not dated and not any(re.search(r"\d\D+\d+\D+\d", text) for text in table.text(role)[:50]):
            table.release(role)


def period_of(table: Table, starts: Floats) -> Period:
    """The period is always asked for: a log does not show how long it ran before its first row or after its last."""
    span = float(np.nanmax(starts) - np.nanmin(starts)) if not np.isnan(starts).all() else 0.0
    hint = f" Its failures span {number(span, 4)} hours." if span else ""
    prompt = "How long was the equipment observed? Give hours, or write “2 years” or “2024-01-01 to 2025-12-31”."
    if "observed" not in table.options.answers:
        raise table.doubt(Question("observed", prompt), f"a log gives rates only with its period.{hint} {prompt}")
    answer = table.ask("observed", prompt)
    period = _period(answer)
    if period is None:
        raise table.doubt(Question("observed", prompt), f"“{answer}” is no period above 0. {prompt}")
    if period.start is not None or period.hours >= span:
        return period
    if "observed-as" not in table.options.answers:
        raise table.doubt(
            Question("observed-as", "Are these the running hours of each item?", ("running",)),
            f"the period observed, {number(period.hours, 4)} hours, is shorter than the log.{hint} "
            "Correct the period, or confirm that it counts only running hours.",
        )
    table.ask("observed-as", "Are these the running hours of each item?", ("running",))
    return Period(period.hours, running=True)


def _period(text: str) -> Period | None:
    if ends := re.fullmatch(r"(\d{4}(?:-\d\d-\d\d)?) ?(?:to|\.\.|/|–| - |,) ?(\d{4}(?:-\d\d-\d\d)?)", text.strip()):
        first, last = read_date(ends[1], "day-first"), read_date((ends[2] + "-12-31")[:10], "day-first")
        return (
            Period(in_hours(last) + 24 - in_hours(first), in_hours(first)) if first and last and last >= first else None
        )
    parts = re.fullmatch(r"(.*\d)\s*([^\d]*)", text.strip())
    unit = parts and (TIME.named_in(fold(parts[2])) if parts[2] else "hours")
    value = read_number(parts[1]) if parts else None
    return Period(value * TIME.size(unit)) if unit and value and 0 < value < 1e12 else None
