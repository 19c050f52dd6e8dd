"""Units in headers and cells. A unit is read or asked for; it is never assumed in silence."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from reliab_core.records import HOURS_PER_YEAR, Floats
from reliab_core.tables.cells import Cell
from reliab_core.tables.headers import fold, is_bare, is_plain
from reliab_core.tables.numbers import read_number
from reliab_core.tables.reading import Question
from reliab_core.tables.table import Table
from reliab_core.tables.units.text import (
    has_negative_power,
    has_stray_figures,
    has_unknown_words,
    is_inverse,
    powers_of_ten,
    unit_part,
    without_subscript,
)
from reliab_core.wording import number


@dataclass(frozen=True)
class Dimension:
    """Units by name, each with its size and the pattern of its spellings. `flag` is the option that answers for it."""

    flag: str
    units: Mapping[str, tuple[float, str]]

    def named_in(self, text: str) -> str | None:
        """The one unit that folded text spells. Earlier units are cut out first, so list `km/h` before `m/s`."""
        found = []
        for name, (_, pattern) in self.units.items():
            text, count = re.subn(rf"(?<![^\W\d])(?:{pattern})(?![^\W\d])", " ", text)
            found += [name] if count else []
        return found[0] if len(found) == 1 else None

    @property
    def spellings(self) -> str:
        """The pattern of all its units."""
        return "|".join(pattern for _, pattern in self.units.values())

    def cut_from(self, text: str) -> str:
        """Folded text without the units that it spells, whose own figures, as in `m/s^2`, are not stray ones."""
        return re.sub(rf"(?<![^\W\d])(?:{self.spellings})(?![^\W\d])", " ", text)

    def size(self, unit: str) -> float:
        """A unit in the dimension's base unit."""
        return self.units[unit][0]


TIME = Dimension(
    "time-unit",
    {
        "seconds": (1 / 3600, r"(?<![^\W\d]\()s|secs?|seconds?|с|сек\w*|sekunden?|secondes?|segundos?|second[io]"),
        "minutes": (1 / 60, r"mins?|minutes?|мин|минут\w*|minuten|minutos?|minuti"),
        "hours": (1, r"h|hrs?|hours?|hourly|ч|час(?!т)\w*|stunden?|(?<=[/(\[])std|heures?|horas?|or[ae](?=[)\]])"),
        "days": (24, r"d|days?|daily|сут\w*|дн\w*|день|tage?n?(?=[)\]]|$)|jours?|d[ií]as?|giorn[io]"),
        "weeks": (168, r"wks?|weeks?|нед|недел\w*|wochen?|semaines?|semanas?|settiman[ae]"),
        "months": (HOURS_PER_YEAR / 12, r"mo|months?|мес|месяц\w*|monate?n?|mois|m[eê]s|meses|mes[ei]"),
        "years": (
            HOURS_PER_YEAR,
            r"y|yrs?|years?|yearly|annum|annual\w*|(?<=[/(\[])a|p\.a|г|год\w*|лет"
            r"|jahre?n?|ans|(?:(?<=[/(\[])|(?<=par ))an|années?|a[ñn]os?|ann[io]",
        ),
    },
)
LENGTH = Dimension(
    "length-unit",
    {
        "mm": (1e-3, "mm|мм"),
        "cm": (1e-2, "cm|см"),
        "m": (1, "m|metres?|meters?|м|метр\\w*"),
        "km": (1e3, "km|kilometres?|kilometers?|км"),
        "ft": (0.3048, "ft|feet"),
        "miles": (1609.344, "mi|miles?"),
    },
)
_WITH_UNIT = re.compile(r"(.*?[\d⁰¹²³⁴⁵⁶⁷⁸⁹])\s*((?:1?/|[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹])[^\d]*)")


def choose_unit(table: Table, role: str, choices: list[str], flag: str, stated: str | None, assumed: str | None) -> str:
    """A column's unit: the user's choice for it, the header's, the user's general one, or `assumed`, with a note."""
    header, key = table.header(role), f"{role}:unit"
    general = table.options.answers.get(flag)
    if key not in table.options.answers:
        if general and not stated:
            _share_answer(table, role, choices, flag)
        if stated and general and general != stated:
            table.note(f"“{header}” states its own unit ({stated}), so “{general}” was not applied to it.")
        elif assumed and not stated and not general:
            spelled = assumed.replace("-", " ") if assumed.startswith("per-") else f"in {assumed}"
            table.note(f"“{header}” gives no unit, and was read {spelled}. Change the unit if that is wrong.")
    return table.ask(key, f"What is the unit of “{header}”?", choices, stated or general or assumed, flag)


def _share_answer(table: Table, role: str, choices: list[str], flag: str) -> None:
    """An answer that other columns take too must not override a unit in brackets that was not understood."""
    takers = table.general.setdefault(flag, {})
    takers[role] = " ".join(re.findall(r"[(\[](?!column \d)([^()\[\]]*)[)\]]", fold(table.header(role))))
    if len(set(takers.values())) > 1:
        unclear = next(name for name, bracket in takers.items() if bracket)
        prompt = f"What is the unit of “{table.header(unclear)}”?"
        message = f"{prompt} “{takers[unclear]}” is not understood, and the general answer is for other columns too."
        raise table.doubt(Question(f"{unclear}:unit", prompt, tuple(choices)), message)


def check_usual(table: Table, role: str, values: Floats, unit: str) -> None:
    """Ask about a column whose median, in a unit that was only assumed, is outside its role's usual range.

    Under the role's plain name the manual fixes the unit, so there it is a warning.
    """
    setting, header, (low, high) = table.settings.get(f"{role}:unit"), table.header(role), table.roles[role].usual
    if not setting or {setting.key, setting.flag} & set(table.options.answers) or not (values > 0).any():
        return
    median = float(np.median(values[values > 0]))
    if not low <= median <= high:
        doubt = f"Read as {setting.answer}, “{header}” has the unusual median of {number(median)} {unit}."
        if table.roles[role].firm or not is_plain(header, table.roles[role]):
            raise table.doubt(replace(setting, answer=None), f"{setting.prompt} {doubt}")
        table.warn(f"{doubt} Check its unit.")


def split_units(table: Table, role: str, unit_role: str | int = "") -> tuple[list[Cell], list[str]]:
    """Part each cell into its figure and its own unit, taken from the cell (`8 h`) or from a column of units."""
    cells, units = table.cells(role), table.text(unit_role)
    parted = {
        cell: match
        for cell in {cell for cell in cells if isinstance(cell, str) and not cell[-1:].isdigit()}
        if len(cell) < 60
        if (match := _WITH_UNIT.fullmatch(cell)) and read_number(match[1]) is not None
    }
    for index, cell in enumerate(cells if parted else ()):
        if cell in parted:
            cells[index], units[index] = parted[cell].groups()
    return cells, units


def measured(
    table: Table,
    role: str,
    dimension: Dimension,
    to: str,
    *,
    bare: str | None = None,
    low: float = -np.inf,
    positive: bool = False,
    required: bool = False,
    unit_role: str | int = "",
    gaps: bool = False,
) -> Floats:
    """A column in the unit `to`. Under a header that is only the role's name it is in `bare`, with a note."""
    if not table.has(role):
        return table.numbers(role, required=required)
    cells, own_units = split_units(table, role, unit_role)
    if dimension is TIME:
        _clock_times(cells, own_units, "min" if re.search(r"(?<!:)\bmm?:ss", fold(table.header(role))) else "h")
    values = table.numbers(role, cells=cells, low=low, positive=positive, required=required, gaps=gaps)
    sizes = np.full(len(table), np.nan)
    named = {text: dimension.named_in(fold(text)) for text in set(own_units) if text}
    for index in np.flatnonzero(~np.isnan(values)).tolist() if named else ():
        if unit := named.get(own_units[index]):
            sizes[index] = dimension.size(unit)
        elif own_units[index]:
            table.reject(index, f"the unit “{own_units[index]}” is unknown; use one of {', '.join(dimension.units)}")
            values[index] = np.nan
    if (np.isnan(sizes) & ~np.isnan(values)).any():
        sizes[np.isnan(sizes)] = _header_size(table, role, dimension, bare)
    with np.errstate(over="ignore"):
        values = finite(table, role, values * (sizes / dimension.size(to)))
    if is_bare(table.header(role), table.roles[role]) and not dimension.named_in(fold(table.header(role))):
        check_usual(table, role, values, to)
    return values


def is_frequency(header: str) -> bool:
    """Whether a header gives something per time, where a time might be expected."""
    return is_inverse(unit_part(fold(header), TIME.named_in)[0], TIME.spellings)


def _header_size(table: Table, role: str, dimension: Dimension, bare: str | None) -> float:
    header = table.header(role)
    if dimension is TIME and is_frequency(header) and f"{role}:unit" not in table.options.answers:
        raise table.error(f"“{header}” is per time, but the {table.roles[role].words} is a time. Convert it.")
    text = without_subscript(fold(header))
    powers, rest = powers_of_ten(text)
    part, apart = unit_part(text, dimension.named_in)
    doubtful = (
        len(powers) > 1
        or has_stray_figures(dimension.cut_from(rest))
        or has_unknown_words(dimension.cut_from(part), apart=apart)
        or (dimension is TIME and not apart and part.split()[-1:] == ["d"])  # MTTF_D is for dangerous failures.
    )
    # A length that the user has picked out by its name, such as an axis, is in the role's own unit.
    picked = dimension is LENGTH and role in table.options.columns and header.replace(" ", "").isalpha()
    assumed = (
        bare if (picked or is_bare(header, table.roles[role])) and not title_differs(table, dimension, bare) else None
    )
    stated = None if doubtful else dimension.named_in(rest)
    unit = choose_unit(table, role, list(dimension.units), dimension.flag, stated, assumed)
    return dimension.size(unit) * _scale(table, role, powers, part)


def _scale(table: Table, role: str, powers: set[int], part: str) -> float:
    """A power of ten within the unit means what it says. One on the name, as in `T·10³, years`, goes either way."""
    if not powers:
        return 1.0
    header, size = table.header(role), 10.0 ** max(powers)
    within = ("divide" if has_negative_power(part) else "multiply") if powers_of_ten(part)[0] else None
    prompt = f"To get the real values under “{header}”, multiply or divide its figures by {size:,.0f}?"
    way = table.ask(
        f"{role}:power", prompt, ("multiply", "divide"), table.options.answers.get("power", within), "power"
    )
    table.note(f"The figures under “{header}” were {'divided' if way == 'divide' else 'multiplied'} by {size:,.0f}.")
    return 1 / size if way == "divide" else size


def title_differs(table: Table, dimension: Dimension, usual: str | None, before: str = r"\b(?:in|в) ") -> bool:
    """Whether a line above or below the table speaks of some other unit, which a bare header may then be in."""
    title = table.surroundings
    spoken = re.findall(rf"(?:{before})({dimension.spellings})(?![^\W\d])", title)
    return any(dimension.named_in(word) != usual for word in spoken if len(word) > 1 or word in "hч")


def amounts(table: Table, role: str, *, required: bool = False) -> Floats:
    """Sums of money or counts, which a header may give in thousands or millions: `cost (k€)`, `people ('000)`."""
    values = table.numbers(role, low=0, required=required)
    if np.isnan(values).all():
        return values
    header = table.header(role)
    text = fold(header)
    if is_frequency(header) or re.search(r"\b(?:annual|yearly|в год)\b", text):
        raise table.error(f"“{header}” is per time, but the {table.roles[role].words} is a whole sum. Convert it.")
    powers = powers_of_ten(re.sub(r"(?<!\d)['’$€£]?000s?(?!\d)", " thousand ", text))[0]
    for prefix in re.findall(r"(?<![^\W\d])(k|mm|m|b)(?:eur|usd|gbp|rub|chf|nok|sek|dkk|aud|cad)?(?![^\W\d])", text):
        powers.add({"k": 3, "b": 9}.get(prefix, 6))
    if len(powers) > 1:
        raise table.error(f"“{header}” has more than one scale. Give the figures in whole units.")
    if powers:
        table.note(f"The figures under “{header}” were multiplied by {10 ** max(powers):,}.")
    with np.errstate(over="ignore"):
        return finite(table, role, values * 10.0 ** max(powers, default=0))


def finite(table: Table, role: str, values: Floats) -> Floats:
    """Reject the rows whose value overflowed on conversion."""
    for index in np.flatnonzero(np.isinf(values)).tolist():
        table.reject(index, f"“{table.header(role)}” is out of any sensible range; correct it")
    return np.where(np.isinf(values), np.nan, values)


def _clock_times(cells: list[Cell], units: list[str], first: str) -> None:
    for index, cell in enumerate(cells):
        if (
            isinstance(cell, str)
            and ":" in cell
            and (clock := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", cell))
        ):
            cells[index], units[index] = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600, first


def says_percent(header: str) -> bool:
    """Whether a header gives its figures in percent."""
    return bool(re.search(r"%|\b(percent\w*|per cent|pct|проц\w*)\b", fold(header)))


def shares(
    table: Table,
    role: str,
    *,
    flag: str = "share-unit",
    guess: bool = False,
    required: bool = False,
    gaps: bool = False,
) -> Floats:
    """A column of fractions or percentages, as fractions. With `guess`, a value over 1 shows that all are percent."""
    values = table.numbers(role, low=0, required=required, gaps=gaps)
    if not table.has(role):
        return values
    signed = np.array([isinstance(cell, str) and cell.endswith("%") for cell in table.cells(role)], dtype=bool)
    plain = ~signed & ~np.isnan(values)
    if plain.any():
        header, over_one = table.header(role), bool((values[plain] > 1).any())
        powers = powers_of_ten(fold(header))[0]
        unit: str | None = "percent" if says_percent(header) or (guess and over_one) else "fraction"
        if says_percent(header) and not over_one and not table.separator:
            unit = None  # A spreadsheet stores a cell that shows 5% as 0.05, and its format is not seen here.
        if guess and not says_percent(header) and flag not in table.options.answers:
            table.note(f"“{header}” was read {'in percent: a' if over_one else 'as a fraction: no'} value is over 1.")
        prompt = f"Is “{header}” stored as a fraction or in percent?"
        unit = table.ask(f"{role}:unit", prompt, ("fraction", "percent"), table.options.answers.get(flag, unit), flag)
        values[plain] /= (100 if unit == "percent" else 1) * 10.0 ** max(powers, default=0)
    texts = table.text(role)
    for index in np.flatnonzero(values > 1).tolist():
        table.reject(index, f"“{table.header(role)}” has {texts[index]}, which is over 1 (100%); correct it")
    return np.where(values > 1, np.nan, values)
