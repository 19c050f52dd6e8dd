"""Each parameter of a scenario as a column and as a field of a form: its header, synonyms, unit and help."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.site.io.columns import FLOW, MASS, PRESSURE
from reliab_core.site.io.footprint_tables import FOOTPRINT_ROLES
from reliab_core.tables import LENGTH, TIME, Dimension, Role, Table, is_no_data, measured, read_number, shares

_COMPASS = ("n", "ne", "e", "se", "s", "sw", "w", "nw")
Column = Callable[[Table, str], Floats | Sequence[Any]]


@dataclass(frozen=True)
class Parameter:
    """`read` gives the column in the header's unit. `empty` says what an empty field stands for."""

    role: Role
    header: str
    read: Column
    help: str | None = None
    empty: str | None = None


def _in(dimension: Dimension, unit: str) -> Column:
    return lambda table, role: measured(table, role, dimension, unit, bare=unit)


def worded(**meanings: str) -> Column:
    """Text as typed, or with `meanings` the word whose pattern it fits."""

    def read(table: Table, role: str) -> list[str]:
        texts = ["" if is_no_data(text) else text for text in table.text(role)]
        known = {
            t: next((w for w, said in meanings.items() if re.fullmatch(f"{w}|{said}", t.lower())), t)
            for t in set(texts)
        }
        return [known[text] for text in texts]

    return read


def _degrees(table: Table, role: str) -> Floats:
    return table.numbers(
        role, cells=[re.sub("°$", "", cell) if isinstance(cell, str) else cell for cell in table.cells(role)]
    )


def _sources(table: Table, role: str) -> list[str]:
    """A column of this name may just as well say where the figures came from."""
    texts = worded(
        gas="vapou?r|газ", flashing="flash|flashing liquid|two.phase|liquefied gas", pool="пролив|evaporating pool"
    )(table, role)
    if role not in table.options.columns and not {"gas", "flashing", "pool"} & set(texts):
        if "liquid" in map(str.lower, map(str, texts)):
            raise table.error(f"“{table.header(role)}” has “liquid”. Write flashing for one under pressure, or pool.")
        table.release(role)
        return [""] * len(table)
    return list(texts)


def direction_of(text: str) -> float | str:
    """A jet's direction as it is typed: degrees, a point of the compass or “vertical”; empty for any."""
    word = text.strip().removesuffix("°").lower()
    if is_no_data(word) or word in ("any", "random", "horizontal", "level"):
        return ""
    if word in ("vertical", "up", "upwards", "вертикально"):
        return "vertical"
    degrees = 45.0 * _COMPASS.index(word) if word in _COMPASS else read_number(word)
    if degrees is None or abs(degrees) > 360:
        raise InputError(f"the direction “{text[:40]}” is unknown; give degrees from north, or write vertical")
    return degrees % 360


def _directions(table: Table, role: str) -> list[float | str]:
    found: list[float | str] = []
    for index, text in enumerate(table.text(role)):
        try:
            found.append(direction_of(text))
        except InputError as error:
            table.reject(index, str(error))
            found.append("")
    return found


_EVERY = (
    Parameter(
        Role("reach", "radius|range|радиус|дальность|глубина|радиус поражения", usual=(2, 50_000)),
        "reach (m)",
        _in(LENGTH, "m"),
    ),
    Parameter(
        Role("angle", "opening|opening angle|sector angle|full angle|угол|угол раскрытия", avoid="half|rad|radians"),
        "angle (degrees)",
        _degrees,
        "The wedge's full opening.",
    ),
    Parameter(FOOTPRINT_ROLES[1], "lethality", shares),
    Parameter(Role("substance", "chemical|material|gas|вещество"), "substance", worded()),
    Parameter(Role("fuel", "топливо|горючее"), "fuel", worded()),
    Parameter(
        Role("source", "source type|release type|phase|state|источник"),
        "source",
        _sources,
        "What escapes: a gas, a liquid under pressure that flashes, or a pool's vapour. Without it, a toxic plume is "
        "passive.",
        "Not given",
    ),
    Parameter(
        Role("source_size", "source diameter|размер источника"),
        "source size (m)",
        _in(LENGTH, "m"),
        "The diameter of the pool or the vessel, if it is large.",
    ),
    Parameter(
        Role("direction", "jet direction|bearing|orientation|направление"),
        "direction",
        _directions,
        "Where the jet points, in degrees from north, or “vertical”.",
        "Any way alike",
    ),
    Parameter(
        Role("release_rate", "rate|(?:mass )?flow(?: rate)?|(?:mass|emission|leak) rate|q|расход", usual=(1e-3, 2_000)),
        "release rate (kg/s)",
        _in(FLOW, "kg/s"),
    ),
    Parameter(
        Role("duration", "release duration|exposure|exposure time|длительность|продолжительность", usual=(0.01, 240)),
        "duration (min)",
        _in(TIME, "minutes"),
    ),
    Parameter(
        Role("height", "(?:release|source|stack) height|высота|высота выброса", usual=(0, 400)),
        "height (m)",
        _in(LENGTH, "m"),
    ),
    Parameter(
        Role("terrain", "местность"), "terrain", worded(rural="open|сельская|открытая", urban="city|городская|город")
    ),
    Parameter(
        Role("mass", "inventory|quantity|tnt|tnt mass|charge|масса", usual=(5, 1e8)), "mass (kg)", _in(MASS, "kg")
    ),
    Parameter(
        Role("diameter", "pool diameter|диаметр|диаметр пролива", usual=(0.3, 500)), "diameter (m)", _in(LENGTH, "m")
    ),
    Parameter(
        Role("pressure", "burst pressure|давление", usual=(1, 400)),
        "pressure (bar)",
        _in(PRESSURE, "bar"),
        "The vessel's pressure as it bursts. Empty: the one under Constants.",
        "The usual",
    ),
    Parameter(
        Role("blast_yield", "yield|yield factor|efficiency|tnt yield|коэффициент участия"),
        "blast yield",
        shares,
        "The share of the fuel's heat that goes into the blast, typically 0.03 to 0.1.",
    ),
    Parameter(
        Role("indoor_factor", "shelter factor|коэффициент укрытия"),
        "indoor factor",
        shares,
        "The lethality indoors as a share of that outdoors. Empty: 0.1 for a toxic gas, otherwise 1.",
        "The usual",
    ),
)
PARAMETERS = {parameter.role.name: parameter for parameter in _EVERY}
