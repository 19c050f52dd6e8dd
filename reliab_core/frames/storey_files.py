"""A frame's storeys as a table, in and out."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.frames.frame import MOST_STOREYS, Storey
from reliab_core.records import Floats
from reliab_core.tables import LENGTH, Dimension, Loaded, ReadOptions, Role, Source, Table, measured, read_table

_KGF, _TF = "kgf|кгс", "tf|тс|t|т"
_FORCES = {
    "kN": (1.0, "k[ .-]?n|к[ .-]?н"),
    "MN": (1e3, "mn|мн"),
    "N": (1e-3, r"(?<!\b[mgм][ .-])[nн]"),
    "tf": (9.80665, _TF),
    "kgf": (9.80665e-3, _KGF),
}
_ARMS = {"m": "m|м", "cm": "cm|см", "mm": "mm|мм"}


def _force_times_length(flag: str, power: int) -> Dimension:
    raised, spelt = ("²", r"\^?2") if power == 2 else ("", r"(?!\^?\d)")
    return Dimension(
        flag,
        {
            f"{force}·{arm}{raised}": (
                size * LENGTH.size(arm) ** power,
                f"(?:{pattern}) ?[·*.⋅∙×x-]? ?(?:{arms}){spelt}",
            )
            for force, (size, pattern) in _FORCES.items()
            for arm, arms in _ARMS.items()
        },
    )


_MASS = Dimension(
    "mass-unit",
    {
        "t": (1, r"t|tonnes?|tons?|т|тс|тонн\w*"),
        "kg": (1e-3, r"kg|kilograms?|кг"),
        "kN": (1 / 9.80665, "kn|кн"),
    },
)
_MOMENT, _STIFFNESS = _force_times_length("moment-unit", 1), _force_times_length("ei-unit", 2)


def _moment_role(name: str, end: str, russian: str) -> Role:
    moment = r"(?:plastic |yield |hinge )?(?:moments?|mp|mpl|mu|my|m)"
    in_russian = r"(?:пластическ\w+ |предельн\w+ )?(?:момент\w*|мп|м)"
    synonyms = rf"{moment} (?:at )?(?:the )?(?:column )?(?:{end})|(?:{end}) {moment}|{end}"
    return Role(name, rf"{synonyms}|{in_russian} (?:{russian})|(?:{russian}) {in_russian}", True, f"{end}|{russian}")


_ROLES = (
    Role(
        "mass",
        r"(?:floor |store?y |seismic )?(?:mass(?:es)?|weight)|m|масса(?: этажа| перекрытия)?|вес",
        True,
        "mass|масса",
    ),
    Role(
        "height",
        r"(?:floor |store?y |column )?height|h|высота(?: этажа| колонн\w*)?",
        True,
        "height|высота",
        usual=(1, 30),
    ),
    Role(
        "ei",
        r"e i|ej|(?:total |column |bending |flexural )*(?:stiffness|rigidity|ei)(?: ei)?"
        r"|(?:изгибная )?жесткость(?: колонн)?(?: ei| ej)?",
        True,
        "ei|ej|stiffness|rigidity|жесткость",
    ),
    _moment_role("moment_top", "top|upper|head", r"(?:в|на|с)? ?верх\w*"),
    _moment_role("moment_bottom", "bottom|bot|lower|base|foot", r"(?:в|на|с)? ?ни[зж]\w*"),
    Role("storey", r"(?:store?y|floor|level)(?: no| number| №)?|(?:номер |№ )?(?:этаж|ярус)а?"),
)
_HEADERS = {
    "mass": "mass (t)",
    "height": "height (m)",
    "ei": "EI (kN·m²)",
    "moment_top": "moment top (kN·m)",
    "moment_bottom": "moment bottom (kN·m)",
}


def read_storeys(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[Storey, ...]]:
    """Read storeys, one a row from the ground up, or in the order that a column of storey numbers gives."""
    table = read_table(source, _ROLES, options)
    table.check()
    if not 1 <= len(table) <= MOST_STOREYS:
        raise table.error(f"it has {len(table):,} storeys. A frame needs 1 to {MOST_STOREYS}, one in each row.")
    columns: dict[str, Floats] = {
        "mass": measured(table, "mass", _MASS, "t", bare=_bare_mass(table), positive=True, required=True),
        "height": measured(table, "height", LENGTH, "m", bare="m", positive=True, required=True),
        "ei": measured(table, "ei", _STIFFNESS, "kN·m²", bare="kN·m²", positive=True, required=True),
    }
    for end in ("moment_top", "moment_bottom"):
        columns[end] = measured(table, end, _MOMENT, "kN·m", bare="kN·m", low=0, required=True)
    storeys = []
    for index in _order(table):
        fields = {name: float(values[index]) for name, values in columns.items()}
        try:
            if not np.isnan(list(fields.values())).any():
                storeys.append(Storey.checked(**fields))
        except InputError as error:
            table.reject(index, str(error))
    return table.finish(tuple(storeys))


def _bare_mass(table: Table) -> str | None:
    """A weight with no unit is as likely to be in kN as in tonnes."""
    return None if re.search("weight|вес", table.header("mass").lower()) else "t"


def _order(table: Table) -> list[int]:
    rows = list(range(len(table)))
    labels = [text.lower() for text in table.text("storey")]
    if not any(labels):
        return rows
    levels = [_level(label) for label in labels]
    if None in levels or len(set(levels)) < len(levels):
        prompt = f"“{table.header('storey')}” does not number every storey once. Which storey is in the first row?"
        return rows if table.ask("first-row", prompt, ("ground", "top")) == "ground" else rows[::-1]
    order = sorted(rows, key=lambda index: levels[index] or 0)
    if order != rows:
        table.note(f"The storeys were put in the order of “{table.header('storey')}”, from the ground up.")
    return order


def _level(label: str) -> float | None:
    if figure := re.search(r"(?:^-)?\d+(?:[.,]\d+)?", label):
        return float(figure[0].replace(",", "."))
    names = ("ground|lower|bottom|^gf?$|нижн", "first|перв", "second|втор", "third|трет")
    named = next((float(level) for level, name in enumerate(names) if re.search(name, label)), None)
    return np.inf if re.search("roof|top|upper|верхн|покрыт", label) else named


def storeys_table(storeys: Sequence[Storey]) -> pd.DataFrame:
    """The storeys from the ground up, as `read_storeys` reads them."""
    return pd.DataFrame({header: [getattr(s, name) for s in storeys] for name, header in _HEADERS.items()}, dtype=float)
