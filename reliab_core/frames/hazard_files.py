"""A seismic hazard curve as a table or an OpenQuake export, in and out."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from reliab_core.frames.frame import INTENSITIES, Hazard
from reliab_core.frames.vibration import GRAVITY
from reliab_core.records import Floats
from reliab_core.tables import (
    TIME,
    Dimension,
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    cell_text,
    fold,
    measured,
    rates,
    read_number,
    read_table,
    shares,
)
from reliab_core.wording import counted, listed

_PER_SECOND_SQUARED = r" ?/ ?(?:s|sec|с)(?:\^?2|/s)"
_ACCELERATION = Dimension(
    "pga-unit",
    {
        "%g": (0.01, r"% ?g|percent g|%"),
        "g": (1, "g"),
        "cm/s²": (0.01 / GRAVITY, rf"(?:cm|см){_PER_SECOND_SQUARED}|gal|гал"),
        "m/s²": (1 / GRAVITY, rf"(?:m|м){_PER_SECOND_SQUARED}"),
    },
)
_OTHER_MEASURE = r"(?:avg ?|p)?s[ad]|pg[vd]|mmi|cav|spectral acceleration"
_LEVEL = re.compile(r"(poe|[a-z]+(?:\([\d.]+\))?)[-~_ ](\d*[.,]?\d+(?:e[+-]?\d+)?)", re.IGNORECASE)
_SPELLED = {"one hundred": "100", "fifty": "50", "thirty": "30", " ten ": " 10 "}
_EXCEEDED = r"(?: of)?(?: exceed[ae]nce)?"
# The patterns to avoid are an export's headers, each of which holds a level.
_ROLES = (
    Role(
        "pga",
        rf"peak (?:ground )?acceleration(?: pga)?|acceleration|iml?|ground motion|a ?max|ag|(?:{_OTHER_MEASURE})(?: t)?"
        r"|(?:пиковое |максимальное )?ускорение(?: грунта)?|пуг",
        usual=(1e-4, 5),
        loose=rf"pga|accel\w*|ускорени\w+|{_OTHER_MEASURE}",
        avoid=r"pga \d+ \d+|\d+ \d+ \d+ \d+",
    ),
    Role("intensity", r"(?:intensity )?msk(?: intensity)?|балл\w*|интенсивность балл\w*", loose=r"msk|балл\w*"),
    Role(
        "annual_rate",
        rf"(?:mean )?(?:annual |yearly )?(?:exceed[ae]nce )?(?:rate|frequency){_EXCEEDED}|lambda|λ|m?afe|maf"
        r"|(?:средне)?(?:годовая )?частота(?: превышения)?",
        loose=r"rate|frequency|частота",
    ),
    Role("return_period", r"(?:mean )?(?:return period|recurrence interval)|rp|tr|период повторяемости|повторяемость"),
    Role(
        "probability",
        rf"(?:annual )?(?:exceed[ae]nce )?probability{_EXCEEDED}|poe|aep|(?:годовая )?вероятность(?: превышения)?",
        loose="poe|probability|вероятность",
        avoid=r"poe \d+e? \d+e?",
    ),
    Role("lon", "longitude"),
    Role("lat", "latitude"),
)


def read_hazard(source: Source, options: ReadOptions | None = None) -> Loaded[Hazard]:
    """Read PGAs with their annual rates, return periods or probabilities of exceedance, or an OpenQuake export."""
    table = read_table(source, _ROLES, options)
    levels = {at: match for at, header in enumerate(table.headers) if (match := _LEVEL.fullmatch(header))}
    if levels and not table.has("pga"):
        return _export(table, levels)
    across = {at: level for at, header in enumerate(table.headers) if (level := read_number(header))}
    if len(across) > 2 and len(table) and not table.has("pga"):
        return _across(table, across)
    pga, measure = _levels(table)
    return _curve(table, pga, _annual_rates(table), list(range(len(table))), measure)


def _across(table: Table, levels: dict[int, float]) -> Loaded[Hazard]:
    """As the USGS gives them: a row for each site, and a column of annual rates for each level in g."""
    site = _site(table)
    table.rows, table.row_numbers = [table.rows[site]], [table.row_numbers[site]]
    if min(levels.values()) < 0 or max(levels.values()) > 20:
        raise table.error(
            "its headers are figures, but no accelerations in g. Give a column “pga” and one “annual_rate”."
        )
    table.note("The headers were read as PGA in g, and the cells as annual rates of exceedance.")
    rate = np.concatenate([table.numbers(at, low=0, required=True) for at in levels])
    return _curve(table, np.array(list(levels.values())), rate, [0] * len(rate), "PGA")


def _levels(table: Table) -> tuple[Floats, str]:
    if table.has("pga"):
        header = table.header("pga")
        other = re.search(rf"\b(?:{_OTHER_MEASURE})(?![a-z])", fold(header))
        if other or header.endswith(", not PGA (g)"):
            return table.numbers("pga", positive=True, required=True), re.sub(r"(, not PGA)? \(g\)$", "", header)
        return measured(table, "pga", _ACCELERATION, "g", bare="g", positive=True, required=True), "PGA"
    if not table.has("intensity"):
        raise table.error(
            f"no column was found for pga. Its columns are {listed(table.headers)}. "
            "A hazard curve needs “pga” and “annual_rate”, or must be an OpenQuake export."
        )
    intensity = table.numbers("intensity", required=True)
    for index in np.flatnonzero(~np.isin(intensity, list(INTENSITIES)) & ~np.isnan(intensity)).tolist():
        table.reject(index, f"only intensities {listed(INTENSITIES)} have a PGA here; give the curve in g")
    table.note(f"Intensities {listed(INTENSITIES)} were taken as {listed(INTENSITIES.values())} g.")
    return np.array([INTENSITIES.get(value, np.nan) for value in intensity.tolist()]), "PGA"


def _annual_rates(table: Table) -> Floats:
    if table.has("annual_rate"):
        return rates(table, "annual_rate", "per-year", bare="per-year", required=True)
    if table.has("return_period"):
        return 1 / measured(table, "return_period", TIME, "years", bare="years", low=1e-9, required=True)
    if not table.has("probability"):
        raise table.error("no column was found for annual_rate. Add it, a return period or a probability.")
    header = fold(table.header("probability"))
    spelled = re.sub("|".join(_SPELLED), lambda word: _SPELLED[word[0]], header)
    span = re.search(r"(\d+) ?-?(?:y|лет|год)", spelled)
    stated = (
        span[1]
        if span
        else "1"
        if re.search(r"annual|aep|yearly|(?:per|a|one|/) ?(?:year|yr)\b|годов|в год", header)
        else None
    )
    if span:
        # The span is no power of ten, though “in 100 years” looks like one.
        table.headers[table.positions["probability"]] = re.sub(r"\d+", "T", table.header("probability"))
    return _from_probabilities(table, shares(table, "probability", required=True), stated)


def _from_probabilities(table: Table, probabilities: Floats, stated: str | None) -> Floats:
    answer = table.ask("investigation-time", "Within how many years are these the chances of exceedance?", (), stated)
    years = read_number(answer.strip())
    if years is None or years < 1e-6:
        raise table.error(f"“{answer}” is not an investigation time. Give a number of years above 0.")
    table.note(f"Probabilities p of exceedance became annual rates −ln(1 − p)/T, with the years T = {years:g}.")
    with np.errstate(divide="ignore"):
        return -np.log1p(-probabilities) / years + 0.0


def _export(table: Table, levels: dict[int, re.Match[str]]) -> Loaded[Hazard]:
    if not table.rows:
        raise table.error("it has no sites. Export the hazard curves again.")
    about = " ".join(cell_text(cell) for row in table.preamble for cell in row)
    years = re.search(r"investigation[_ ]?time\W*?([\d.]+(?:e[+-]?\d+)?)", about, re.IGNORECASE)
    imt = re.search(r"\bimt\W*([A-Za-z]+(?:\([\d.]+\))?)", about, re.IGNORECASE)
    if any(match[1].lower() != "poe" for match in levels.values()):
        raise table.error("this is a hazard map or spectrum. Export the hazard curves (poe-… columns) instead.")
    measure = imt[1].upper() if imt else "an unstated measure"
    if (kind := re.search(r"\bkind\W*([\w.-]+)", about)) and kind[1] != "mean":
        table.warn(f"This curve is the “{kind[1]}”, not the mean hazard, which a frequency of failure needs.")
    site = _site(table)
    table.rows, table.row_numbers = [table.rows[site]], [table.row_numbers[site]]
    pga = np.array([float(match[2].replace(",", ".")) for match in levels.values()])
    if (pga <= 0).any() or np.isinf(pga).any():
        raise table.error("a level in its header is not a PGA above 0. Export the hazard curves again.")
    chances = np.concatenate([table.numbers(at, low=0, high=1, required=True) for at in levels])
    return _curve(table, pga, _from_probabilities(table, chances, years[1] if years else None), [0] * len(pga), measure)


def _site(table: Table) -> int:
    count = len(table)
    if count == 1 and "site" not in table.options.answers:
        return 0
    choices = [str(number) for number in range(1, count + 1)] if count <= 50 else []
    answer = table.ask("site", f"Which site, counting from 1 to {count:,}?", choices, "1")
    if not (answer.isdecimal() and len(answer) < 9 and 1 <= int(answer) <= count):
        raise table.error(f"it has no site “{answer}”. Choose one from 1 to {count:,}.")
    index = int(answer) - 1
    place = f"longitude {table.text('lon')[index]}, latitude {table.text('lat')[index]}"
    table.note(f"Of {counted(count, 'site')}, number {answer} ({place}) was read. Choose another site if it is wrong.")
    return index


def _curve(table: Table, pga: Floats, rate: Floats, rows: list[int], measure: str) -> Loaded[Hazard]:
    table.check()
    if re.search(r"\b(?:pg[vd]|mmi|cav|sd)\b", fold(measure)):
        raise table.error(f"the curve is for {measure}, which is no acceleration. Export the hazard curve for PGA.")
    if certain := pga[np.isinf(rate)].tolist():
        table.note(
            f"A probability of 1 gives no rate, so the points at {listed(f'{g:g}' for g in certain)} g are not used."
        )
    order = [i for i in np.argsort(pga, kind="stable").tolist() if np.isfinite(rate[i])]
    if not order:
        raise table.error("it has no points. Give each PGA with the rate a year at which it is exceeded.")
    for before, after in pairwise(order):
        if pga[before] == pga[after]:
            table.reject(rows[after], f"the PGA {pga[after]:g} comes twice; keep one curve, with each PGA once")
        elif rate[after] > rate[before]:
            table.reject(
                rows[after],
                f"{pga[after]:g} g is exceeded more often than {pga[before]:g} g; give rates of exceedance, which fall",
            )
    table.check()
    return table.finish(Hazard.checked(pga=pga[order].tolist(), annual_rate=rate[order].tolist(), measure=measure))


def hazard_table(hazard: Hazard | None) -> pd.DataFrame:
    """The curve, as `read_hazard` reads it."""
    level = "PGA (g)" if hazard is None or hazard.measure == "PGA" else f"{hazard.measure}, not PGA (g)"
    pga, rate = (hazard.pga, hazard.annual_rate) if hazard else ((), ())
    return pd.DataFrame({level: pga, "rate of exceedance (per year)": rate}, dtype=float)
