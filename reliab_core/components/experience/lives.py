"""A table of lives, or of units that were inspected once, as a component for each population."""

import re

import numpy as np
from numpy.typing import NDArray

from reliab_core.components.columns import units_of
from reliab_core.components.evidence import FromLives
from reliab_core.components.experience.life_dates import ages_by_dates, settle_life_dates
from reliab_core.components.experience.life_fits import Lives, exponential_rate, plot_points, weibull_fit
from reliab_core.components.figures import hours_in
from reliab_core.components.record import Component
from reliab_core.errors import LimitError
from reliab_core.records import Floats
from reliab_core.tables import TIME, Question, Table, fold, measured, read_number, words
from reliab_core.wording import counted, quoted

MAX_POPULATIONS = 2_000
_FEW_FAILURES = 5
_FAILED = re.compile(
    r"f|fail(?:ed|ure)?|dead|died|event|broken|breakdown|corrective|exact|отказ\w*|ausfall|ausgefallen"
)
_WORKING = re.compile(
    r"[scr]|rc|susp\w*|(?:right )?censor\w*|(?:still )?(?:running|working|operating|alive)|ok|in service|surviv\w+"
    r"|active|prevent\w+(?: \w+)?|pm|planned|scheduled|not failed|run ?out|работает|исправ\w+"
)
_FLAGS = dict.fromkeys(("1", "yes", "y", "true", "да"), True) | dict.fromkeys(("0", "no", "n", "false", "нет"), False)


def components_of_lives(table: Table) -> tuple[Component, ...]:
    """Each has the exponential fit as its rate, and the Weibull fit as its law unless that is turned down."""
    settle_life_dates(table)
    if not (table.has("time") or table.has("removed")):
        question = table.column_question("time")
        raise table.doubt(question, f"no column gives the units' ages. Its columns are {quoted(table.headers, 12)}.")
    if not len(table):
        raise table.error("it has no rows under its header. Add the lives.")
    units = units_of(table, "time")
    names = _populations(table)
    lives, rows = _lives(table, units)
    repairs = hours_in(table, "repair_time")
    table.check()
    if len(order := list(dict.fromkeys(names))) > MAX_POPULATIONS:
        raise LimitError(f"{table.file}: it has over {MAX_POPULATIONS:,} populations. Group its units by class.")
    # After a repair the time starts again, which the Weibull law of an ageing item does not do.
    renewed = table.has("repair_time") or (table.has("time") and re.search("between|tbf", words(table.header("time"))))
    law = table.ask("law", "Law that models use", ("weibull", "exponential"), "exponential" if renewed else "weibull")
    age = _age(table) if law == "weibull" else 0
    index = {name: at for at, name in enumerate(order)}
    places = np.array([index[name] for name in names])
    found = []
    for at, name in enumerate(order):
        own, mended = places[rows] == at, repairs[(places == at) & ~np.isnan(repairs)]
        part = Lives(lives.entry[own], lives.worked[own], lives.failed[own], lives.count[own])
        repair = {"repair_time": float(mended.mean())} if len(mended) else {}
        found.append(_fitted(table, name, part, repair, age if law == "weibull" else None))
    if not any(component.failures for component in found):
        raise table.error(
            "no unit has failed, so no law can be fitted. Check which status marks a failure. If there was none, "
            "give the summed hours as an “exposure” beside 0 “failures”, which gives an upper limit."
        )
    if none := [component.name for component in found if not component.failures]:
        table.warn(f"No unit of {quoted(none)} has failed. Each was given the rate of half a failure in its hours.")
    if few := [item.name for item in found if item.shape and (item.failures or 0) < _FEW_FAILURES]:
        table.warn(f"The Weibull law of {quoted(few)} rests on under {_FEW_FAILURES} failures, so its shape is loose.")
    if any(component.shape for component in found) and not age:
        table.note("Models use the Weibull law, for an item that is new. Give its present age if it is not.")
    return tuple(found)


def _age(table: Table) -> float:
    prompt = "Present age of the item (hours)"
    age = read_number(table.ask("age", prompt, default="0"))
    if age is None or age < 0:
        raise table.doubt(Question("age", prompt), "the present age must be a number of hours, 0 or more.")
    return age


def _populations(table: Table) -> list[str]:
    """A name parts populations, unless each unit has its own."""
    for role in filter(table.has, ("class", "name")):
        names = table.text(role)
        if len(set(names)) < len(names) or table.has("inspected") or role in table.options.columns:
            return table.text(role, required=True)
        table.note(f"Each row has its own “{table.header(role)}”, so they were taken as units of one population.")
    for at in table.unused():
        texts = table.text(at)
        if 1 < len(set(texts)) <= len(texts) / 3 and "name" not in table.options.columns:
            table.warn(f"“{table.header(at)}” may part the units into unlike groups. If so, choose it as the name.")
    return [table.ask("name", "Name of the population", default=table.stem)] * len(table)


def _lives(table: Table, units: int | str) -> tuple[Lives, NDArray[np.intp]]:
    """The groups of units, and the row of each."""
    if table.has("time"):
        time = measured(table, "time", TIME, "hours", bare="hours", low=0, required=True, unit_role=units)
        running = np.zeros(len(table), dtype=bool)
    else:
        time, running = ages_by_dates(table)
    entry, last = np.nan_to_num(_like_time(table, "entry", units)), _like_time(table, "last_working", units)
    for index in np.flatnonzero((entry > time) | (last > time) | (last < entry)).tolist():
        table.reject(index, "its ages are out of order: it ends before it came under watch; correct one")
    rows, never = np.arange(len(table)), np.full(len(table), np.inf)
    if table.has("inspected"):
        inspected, failed = (table.numbers(role, low=0, required=True) for role in ("inspected", "failed"))
        for index in np.flatnonzero(failed > inspected).tolist():
            table.reject(index, "more units failed than were inspected; correct one")
        table.note(
            "Each unit was taken to be inspected once, and those that had failed to have done so at any time before."
        )
        counts = np.append(failed, inspected - failed)
        groups = np.array([np.tile(entry, 2), np.append(np.fmax(last, entry), time), np.append(time, never), counts])
        rows = np.tile(rows, 2)
    else:
        ended, counts = _has_failed(table, running), np.nan_to_num(table.numbers("quantity", low=0), nan=1)
        groups = np.array([entry, np.where(ended, np.fmin(last, time), time), np.where(ended, time, never), counts])
    for index in rows[(groups[2] == 0) & (counts > 0)].tolist():
        table.reject(
            index, "it failed at the age of 0, which no law of wear allows; give a small age, or delete the row"
        )
    return Lives(*groups[:, counts > 0]), rows[counts > 0]


def _like_time(table: Table, role: str, units: int | str) -> Floats:
    """An age whose header names no unit is in that of the time."""
    setting = table.settings.get("time:unit")
    own = "" if table.has(role) and TIME.named_in(fold(table.header(role))) else units
    return measured(table, role, TIME, "hours", bare=(setting and setting.answer) or "hours", low=0, unit_role=own)


def _has_failed(table: Table, running: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Whether each life ended in a failure. Those that are `running` have not ended."""
    role = next(filter(table.has, ("status", "failed")), None)
    if role is None:
        end = table.header("time" if table.has("time") else "removed")
        prompt = f"No column gives a status. Did every unit fail at its “{end}”? If not, add one."
        plain = re.search(r"fail|ttf|tbf|life", words(end)) and not (table.unused() and table.has("time"))
        table.ask("all-failed", prompt, ("yes",), "yes" if plain else None)
        if not running.any():
            table.note("Every row was taken as a failure. Leaving out units that still work makes the rate too high.")
        return ~running
    stated, header = table.text(role), words(table.header(role))
    texts = [text or ("running" if on else "") for text, on in zip(stated, running, strict=True)]
    for index in (index for index, text in enumerate(texts) if not text):
        table.reject(index, f"“{table.header(role)}” is empty; fill it in or delete the row")
    table.check()
    inverted = bool(re.search(r"censored|suspen|still", header))
    meanings: dict[str, bool | None] = {}
    for text in sorted(set(texts)):
        word = words(text.removesuffix(".0")) if read_number(text) in (None, 0, 1) else ""
        # Statisticians write 1 under “cens” for a failure, and engineers for a unit that still works.
        flag = _FLAGS[word] != inverted if word in _FLAGS and (inverted or "cens" not in header) else None
        meanings[text] = True if _FAILED.fullmatch(word) else False if _WORKING.fullmatch(word) else flag
    if None in meanings.values():
        prompt = f"Which value of “{table.header(role)}” marks a unit that still works? The others are failures."
        working = table.ask("working", prompt, (*list(meanings)[:50], "none"))
        known = {text for text, meaning in meanings.items() if meaning is False and read_number(text) is None}
        meanings = {text: text != working and text not in known for text in meanings}
    ended = np.array([meanings[text] for text in texts], dtype=bool)
    for index in np.flatnonzero(ended & running).tolist():
        table.reject(index, f"it has failed, but “{table.header('removed')}” is empty; give the date")
    table.note(
        f"By “{table.header(role)}”, {counted(int(ended.sum()), 'row')} failed and {(~ended).sum():,} still worked."
    )
    return ended


def _fitted(table: Table, name: str, lives: Lives, repair: dict[str, float], age: float | None) -> Component:
    failures, hours = lives.failures, float(lives.count @ (lives.worked - lives.entry))
    if not hours > 0:
        raise table.error(
            f"no unit of “{name}” was seen working for any time, so no rate can be fitted. Check the ages."
        )
    rate, fit = (exponential_rate(lives), weibull_fit(lives)) if failures else (0.5 / hours, None)
    evidence = FromLives(
        units=float(lives.count.sum()),
        exposure=(failures or 0.5) / rate,
        weibull=fit,
        points=plot_points(lives, fit) if failures else (),
    )
    law = {"shape": fit.shape, "scale": fit.scale, "age": age} if fit and age is not None else {}
    counts = {"failures": failures, "exposure": evidence.exposure, "correction": 1}
    return Component.checked(name=name, base_rate=rate, evidence=evidence, **counts, **law, **repair)
