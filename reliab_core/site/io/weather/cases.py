"""From loose rows of weather to the table that is used: equal sectors, no calms, and probabilities that add up to 1."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.constants import CLASSES, Stability
from reliab_core.site.io.columns import SPEED, whole
from reliab_core.site.io.weather.wind_words import ANY_DIRECTION
from reliab_core.site.weather import Period, Weather
from reliab_core.tables import Question, Table, fold, read_number, words
from reliab_core.wording import number, percent

_WINDY, _IMPOSSIBLE = 8, 20
_ROUNDING = 1.01  # Tables round the centres of their sectors, 22.5° to 22 or 23.


class Case(NamedTuple):
    """One row of weather. A calm has the speed 0. Its `weight` is in whatever unit the table has."""

    direction: float
    stability: Stability
    speed: float
    period: Period | None
    temperature: float | None
    weight: float


def asked_number(table: Table, key: str, prompt: str, default: str | None, low: float, high: float) -> float:
    """A typed answer that must be a number in a range."""
    text = table.ask(key, prompt, default=default)
    value = read_number(text.strip())
    if value is None or not low <= value <= high:
        raise table.doubt(Question(key, prompt), f"“{text}” is not a number from {low:g} to {high:g}. {prompt}")
    return value


def lowest_speed(table: Table) -> float:
    """The speed at which calms count, since a plume has no answer for no wind."""
    return asked_number(table, "calm-speed", "Speed for calms (m/s)", "1", 0.1, 5)


def assumed_class(table: Table, why: str) -> Stability:
    """The class of weather that gives none."""
    answer = table.ask("stability", "Stability class, where none is given", CLASSES, "D")
    table.note(f"{why}, so class {answer} was used. Stable nights (E, F) carry a plume much farther than D does.")
    return next(name for name in CLASSES if name == answer)


def layout(table: Table, directions: Iterable[float], stated: int | None = None) -> tuple[int, float]:
    """The number of equal sectors on whose centres the directions lie, and one such centre."""
    listed = np.array(sorted(set(directions) - {ANY_DIRECTION}))
    if not len(listed):
        return stated or 1, 0.0
    gap = float(np.diff(listed, append=listed[0] + 360).min())
    near = sorted(range(1, 361), key=lambda count: abs(360 / count - gap))[:8]
    found = next((count for count in sorted(near) if abs(360 / count - gap) < _ROUNDING and _fits(listed, count)), None)
    sure = found is not None and (found >= 8 or found == len(listed) >= 4)
    prompt = "How many equal sectors does the whole rose have?"
    if not (sure or stated or "sectors" in table.options.answers):
        message = f"its directions do not show how wide a sector is. {prompt} A column “sectors” can say so too."
        raise table.doubt(Question("sectors", prompt), message)
    count = round(asked_number(table, "sectors", prompt, str(stated or found), 1, 360))
    if not _fits(listed, count):
        message = f"its directions are not the centres of {count} equal sectors. Correct them, or the number. {prompt}"
        raise table.doubt(Question("sectors", prompt), message)
    if len(listed) < count and not stated:
        table.note(f"Of {count} sectors, each {number(360 / count)}° wide, only {len(listed)} are listed with a wind.")
    return count, float(listed[0])


def _fits(listed: Floats, count: int) -> bool:
    steps = (listed - listed[0]) * count / 360
    distinct = len(np.unique(np.round(steps) % count)) == len(listed)
    return distinct and bool(np.abs(steps - np.round(steps)).max() * 360 / count < min(_ROUNDING, 36 / count))


def _check_speed(table: Table, mean: float) -> None:
    """Few sites have a mean wind over 8 m/s, and none over 20. A speed in km/h or in tenths looks like that."""
    setting = table.settings.get("speed:unit") or table.settings.get(SPEED.flag)
    if mean <= _WINDY or not setting or {setting.key, SPEED.flag} & set(table.options.answers):
        return
    header = table.header("speed") if table.has("speed") else " ".join(table.headers)
    doubt = f"Read in {setting.answer}, the mean wind is {number(mean, 2)} m/s, which is unusually strong."
    stated = SPEED.named_in(fold(f"{header} {' '.join(table.text('speed')[:50])}"))
    # A rose from a wind farm's study may well be that windy.
    asked = not stated and words(header) != "speed" and (mean > 1.25 * _WINDY or not table.has("probability"))
    if asked or (mean > _IMPOSSIBLE and len(table) > 20):
        raise table.doubt(replace(setting, answer=None), f"{setting.prompt} {doubt}")
    if not stated:
        table.warn(f"{doubt} Check the unit.")


def weather_of(table: Table, cases: list[Case], sectors: int, centre: float) -> Weather:
    """Join equal cases, spread those with no direction over all sectors, and scale the whole to 1."""
    total = sum(case.weight for case in cases)
    if not 0 < total < np.inf:
        table.check()
        raise table.error("no row has a probability above 0. Check that this is the right file and column.")
    _check_speed(table, sum(case.speed * case.weight for case in cases) / total)
    calm = sum(case.weight for case in cases if case.speed == 0) / total
    lowest = lowest_speed(table) if calm else 0.0
    if calm:
        table.note(f"Calms, {percent(calm)} of the time, were spread evenly over the directions at {lowest:g} m/s.")
    width = 360 / sectors
    joined: dict[Case, float] = defaultdict(float)
    for case in (case for case in cases if case.weight > 0):
        spread = case.speed == 0 or case.direction == ANY_DIRECTION
        for step in range(sectors) if spread else [round((case.direction - centre) / width)]:
            direction = round(centre + step % sectors * width, 9) % 360
            key = case._replace(direction=direction, speed=case.speed or lowest, weight=0)
            joined[key] += case.weight / (sectors if spread else 1) / (total if abs(total - 1) > 1e-9 else 1)
    columns = {name: [getattr(case, name) for case in joined] for name in Case._fields[:-1]}
    given = {name: column for name, column in columns.items() if any(value is not None for value in column)}
    return whole(table, Weather, sectors=sectors, probability=[min(p, 1) for p in joined.values()], **given)
