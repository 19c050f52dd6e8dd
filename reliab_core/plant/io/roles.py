"""The columns of an equipment list, and the questions about those whose header leaves their meaning open."""

import re
from dataclasses import replace

import numpy as np

from reliab_core.site.io import columns as shared
from reliab_core.site.io.parameters import PARAMETERS
from reliab_core.site.io.scenario_tables import ROUTE_ROLES
from reliab_core.tables import Role, Table
from reliab_core.tables.headers import fold, is_unit, words
from reliab_core.tables.numbers import read_number
from reliab_core.tables.units.columns import LENGTH, Dimension

AREA = Dimension("area-unit", {"ft²": (0.092903, r"ft\^?2|sq ?ft"), "m²": (1, r"[mм]\^?2|sq ?m"), "ha": (1e4, "ha")})
VOLUME = Dimension(
    "volume-unit",
    {
        "m³": (1, r"[mм]\^?3|cbm|kl"),
        "litres": (1e-3, "l|litres?|liters?|л"),
        "bbl": (0.158987, "bbl|barrels?"),
        "ft³": (0.0283168, r"ft\^?3|cu ?ft"),
        "US gallons": (3.785412e-3, "us ?gal(?:lons?)?"),
        "UK gallons": (4.54609e-3, "(?:uk|imp) ?gal(?:lons?)?"),
    },
)
BORE = replace(
    LENGTH, flag="diameter-unit", units={**LENGTH.units, "inches": (0.0254, r'in(?=[)\]]|$)|inch(?:es)?|"|nps')}
)
_WORKING = r"(?:(?:normal|operating|op|oper|process|storage|working|рабоч\w+) )*"
_RATED = r"design|max|maximum|min|minimum|test|mawp|расч[её]тн\w+"
_AMOUNT, _MASSES = "(?:inventory|quantity|qty|amount|capacity|contents?|stock)", "t|te|kg|tonnes?|lbs?"
_VOLUMES = "m3|kl|l|litres?|liters?|bbl|ft3|(?:us |uk )?gal"
TYPE = Role(
    "type", "(?:equipment|item) (?:type|class|kind|category)|kind|class|category|тип(?: оборудования)?|вид", True
)
SUBSTANCE = Role(
    "substance",
    "chemical|material|fluid|product|medium|contents?|service|fuel|вещество|среда|продукт",
    True,
    "substance|chemical|fluid",
    avoid=f"{_MASSES}|{_VOLUMES}",
)
SIZES = (
    Role(
        "inventory",
        "mass|max(?:imum)? inventory|hold ?up|масса|запас",
        loose=f"inventory|{_AMOUNT}(?: \\w+)? (?:{_MASSES})",
        avoid=f"{_VOLUMES}|(?:{_MASSES}) (?:per )?(?:s|min|h|hr|hour|d|day|y|yr|year)",
        usual=(150, 1e8),
    ),
    Role(
        "volume", "capacity|объ[её]м", loose=f"volume|{_AMOUNT} (?:{_VOLUMES})", avoid=f"bund|dike|dyke|flow|{_MASSES}"
    ),
    Role(
        "diameter", "(?:pipe|line|nominal|nozzle|inner|connection) (?:diameter|size|bore)|dia|bore|size|nps|dn|диаметр"
    ),
)
CONDITIONS = (
    Role(
        "temperature",
        f"{_WORKING}(?:temp|temperature|температура|t)(?: op)?",
        loose="temperature|temp",
        avoid=f"{_RATED}|critical",
    ),
    Role(
        "pressure",
        f"{_WORKING}(?:press|pressure|давление|p)(?: op)?",
        loose="pressure|давление",
        avoid=f"{_RATED}|relief|set|vapou?r|critical",
    ),
)
ROLES = (
    TYPE,
    SUBSTANCE,
    Role(
        "name",
        "tag(?: no| number)?|(?:equipment|item|line)(?: name| tag| id| no| number)?|id|number|no|наименование|"
        "название|позиция",
        loose="tag|name|description",
    ),
    *shared.POSITION,
    Role("x_end", "x ?2|end x|to x|x to"),
    Role("y_end", "y ?2|end y|to y|y to"),
    *ROUTE_ROLES,
    Role("relief_pressure", "(?:relief valve |psv )?set pressure|relief"),
    *CONDITIONS,
    *SIZES,
    Role("liquid_head", "head|liquid height|напор", loose="level (?:m|ft|mm)", usual=(0.1, 40)),
    Role(
        "fill",
        f"{_WORKING}(?:fill(?:ing)?(?: (?:level|degree|fraction|ratio))?|(?:liquid )?level)"
        "|(?:percent )?full|заполнение",
        avoid="m|mm|ft",
    ),
    Role("state", "phase|агрегатное состояние"),
    Role("bund_area", "bund|(?:bunded|dike|dyke|containment)(?: area)?|площадь обвалования", usual=(5, 1e5)),
    Role("length", "(?:pipe|line) length|длина", usual=(1, 1e6)),
    Role("isolation", "isolation (?:type|system)|esd|shut ?off|отсечение"),
    Role(
        "closing_time",
        "(?:(?:esdv?|valve|isolation) )*(?:isolation|closure|closing|shut ?off) time|time to (?:isolate|close)",
        usual=(5, 3600),
    ),
    Role("release_rate", "relief (?:rate|capacity)|discharge rate"),
    Role("flow", "(?:pump |mass )?flow(?: rate)?|throughput|расход", avoid=f"{_VOLUMES}|[ns]m3|gpm"),
    Role("side", "exchanger side"),
    Role("leak_component", "component"),
    Role("impact", "impact or error|external impact"),
    Role("height", "release height|высота", usual=(0, 200)),
    Role(
        "count",
        r"qty|pcs|pieces|quantity|(?:number|no) (?:of \w+|off)|количество",
        avoid=f"{_MASSES}|{_VOLUMES}|tubes|trays|stages",
        counts=True,
        merged="ask",
    ),
    Role("delayed_ignition", "delayed ignition probability"),
    PARAMETERS["terrain"].role,
    Role("mass_unit"),
)
_HINTS = {
    "temperature": ("the temperature at which it is kept", r"temp\w*|температур\w*|deg ?[cf]|[ck]$|f$"),
    "pressure": ("the pressure at which it is kept", r"press\w*|druck|давлени\w*|m?bar[ag]?|psi[ag]?|[km]pa[ag]?"),
    "inventory": ("the mass that it holds", f"(?:{_MASSES})$"),
    "bund_area": ("the area of its bund", r"bund\w*|dike|dyke"),
    "closing_time": ("the time in which a leak is isolated", r"clos\w+|isolat\w+ time|response time|stroke"),
}
_MANY = 20


def settle_columns(table: Table) -> None:
    """Ask about each column that could change the answer, and whose header does not say enough."""
    for role, (meaning, hint) in _HINTS.items():
        for at in (
            table.candidates() if not table.has(role) and not (role == "inventory" and table.has("volume")) else ()
        ):
            header = table.headers[at]
            doubtful = re.search(rf"\b(?:{hint})\b", words(header)) and re.search(r"\d", "".join(table.text(at)[:200]))
            if doubtful and not table.has(role) and _is_it(table, header, meaning):
                table.take(role, at)
    for at in table.unused():
        units = {fold(text) for text in table.text(at) if text}
        if units and all(map(shared.MASS.named_in, units)) and all(map(is_unit, units)) and table.has("inventory"):
            table.take("mass_unit", at)
        elif any(is_unit(unit) and len(unit) > 1 and not unit[0].isdigit() and unit[0] not in "([" for unit in units):
            table.doubt_unused(at, "units", "Put each unit in its figure's cell or header")
    if table.has("count") and words(header := table.header("count")) != "count":
        if np.nanmax(table.numbers("count"), initial=0) > _MANY and not _is_it(
            table, header, "the number of like items"
        ):
            table.release("count")
        else:
            table.note(f"“{header}” was taken as the number of like items in each row.")
    table.doubt_columns(
        r"freq\w*|probability|(?:failure|leak) rate|hours (?:a|per) year|in use|utili[sz]ation",
        "a frequency or a share",
        "Give it as an override, or in the count",
    )
    if not (table.has("temperature") and table.has("pressure")) and any(
        read_number(table.text(at)[0]) is not None for at in table.unused()
    ):
        lacking = " or ".join(role.name for role in CONDITIONS if not table.has(role.name))
        table.warn(f"No column was taken as the {lacking}, and some columns of figures are not used. Check those.")


def settle_by_type(table: Table, types: list[str]) -> None:
    """A relief valve's capacity is its release rate, and a vessel's own height is not that of its leak."""
    valves = [kind == "relief valve" for kind in types]
    for at in table.candidates() if "release_rate" not in {*table.positions, *table.options.columns} else ():
        filled = any(text and is_valve for text, is_valve in zip(table.text(at), valves, strict=True))
        if filled and shared.FLOW.named_in(fold(table.headers[at])):
            for row in (row for row, is_valve in zip(table.rows, valves, strict=True) if not is_valve):
                row[at] = ""
            table.take("release_rate", at)
            break

    def given(role: str) -> bool:
        vessels = (kind.endswith(("vessel", "tank", "exchanger")) for kind in types)
        return any(text and is_vessel for text, is_vessel in zip(table.text(role), vessels, strict=True))

    if (
        given("height")
        and given("diameter")
        and "release" not in words(header := table.header("height"))
        and not _is_it(table, header, "the height of a leak above the ground, and not the vessel's own")
    ):
        table.release("height")


def _is_it(table: Table, header: str, meaning: str) -> bool:
    return table.ask(f"is:{header}", f"Is “{header}” {meaning}?", ("yes", "no")) == "yes"
