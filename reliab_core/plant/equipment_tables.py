"""An equipment list as a table, one item a row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.plant.conditions import bars_absolute, kelvins
from reliab_core.plant.derivation import derive
from reliab_core.plant.discharge import contents_of
from reliab_core.plant.equipment import ISOLATIONS, LINES, MAX_EQUIPMENT, TYPES, Equipment
from reliab_core.site.constants import Constants
from reliab_core.site.io import columns as shared
from reliab_core.site.io.parameters import PARAMETERS, worded
from reliab_core.site.io.scenario_tables import ROUTE_ROLES, kind_named, route_text, routes
from reliab_core.tables import Loaded, ReadOptions, Role, Source, Table, read_table
from reliab_core.tables.headers import fold, words
from reliab_core.tables.heads import Head, heads_of
from reliab_core.tables.units.columns import LENGTH, TIME, Dimension, measured, shares

LEAVE_OUT = "leave out"
HEADERS = {
    "name": "name",
    "type": "type",
    "x": "x (m)",
    "y": "y (m)",
    "substance": "substance",
    "inventory": "inventory (kg)",
    "temperature": "temperature (K)",
    "pressure": "pressure (bar abs)",
    "state": "state",
    "liquid_head": "liquid head (m)",
    "bund_area": "bund area (m²)",
    "diameter": "diameter (mm)",
    "length": "length (m)",
    "isolation": "isolation",
    "closing_time": "closing time (s)",
    "flow": "flow (kg/s)",
    "release_rate": "release rate (kg/s)",
    "relief_pressure": "relief pressure (bar abs)",
    "side": "side",
    "leak_component": "leak component",
    "impact": "impact",
    "height": "height (m)",
    "count": "count",
    "delayed_ignition": "delayed ignition",
    "terrain": "terrain",
    "route": "route",
    "weights": "weights",
}
_WORKING = r"(?:(?:operating|op|oper|process|storage|normal|working|рабоч\w+) )?"
_RATED = "design|max|maximum|min|minimum|test|mawp|расч[её]тн\\w+"
TYPE = Role(
    "type", "(?:equipment|item) (?:type|class|kind|category)|kind|class|category|тип(?: оборудования)?|вид", True
)
SUBSTANCE = Role(
    "substance",
    "chemical|material|fluid|product|medium|contents?|service|fuel|вещество|среда|продукт",
    True,
    "substance|chemical|fluid",
)
STOCK = (
    Role(
        "inventory",
        "mass|max(?:imum)? inventory|hold ?up|contents mass|quantity stored|масса|запас",
        loose="inventory",
        usual=(20, 1e8),
    ),
    Role("volume", "capacity|объ[её]м", loose="volume", avoid="bund|dike|dyke|flow"),
    Role("temperature", f"{_WORKING}(?:temp|temperature|температура)|t", loose="temperature|temp", avoid=_RATED),
    Role(
        "pressure",
        f"{_WORKING}(?:press|pressure|давление)|p",
        loose="pressure|давление",
        avoid=f"{_RATED}|relief|set|vapou?r",
    ),
)
_ROLES = (
    TYPE,
    SUBSTANCE,
    Role(
        "name",
        "tag(?: no| number)?|(?:equipment|item)(?: name| tag| id| no| number)?|id|наименование|название|позиция",
        loose="tag|name|description",
    ),
    *shared.POSITION,
    *ROUTE_ROLES,
    Role("relief_pressure", "(?:relief valve |psv )?set pressure|relief"),
    *STOCK,
    Role("fill", "fill(?:ing)? (?:level|degree|fraction|ratio)|filling|level|заполнение"),
    Role("state", "phase|агрегатное состояние"),
    Role("liquid_head", "head|liquid (?:height|level)|напор", usual=(0.1, 40)),
    Role("bund_area", "bund|(?:dike|dyke|containment)(?: area)?|площадь обвалования", usual=(5, 1e5)),
    Role(
        "diameter",
        "(?:pipe|line|nominal|nozzle|inner|connection) (?:diameter|size|bore)|dia|bore|size|диаметр",
        usual=(15, 5e4),
    ),
    Role("length", "(?:pipe|line) length|длина", usual=(1, 1e6)),
    Role("isolation", "isolation (?:type|system)|esd|shut ?off|отсечение"),
    Role("closing_time", "isolation time|closure time", usual=(5, 3600)),
    Role("release_rate", "relief (?:rate|capacity)|discharge rate"),
    Role("flow", "(?:pump |mass )?flow(?: rate)?|throughput|расход"),
    Role("side", "exchanger side"),
    Role("leak_component", "component"),
    Role("impact", "impact or error|external impact"),
    Role("height", "release height|elevation|высота", usual=(0, 200)),
    Role("count", "qty|quantity|number(?: of items| off)?|no off|units|количество", counts=True, merged="ask"),
    Role("delayed_ignition", "delayed ignition probability"),
    PARAMETERS["terrain"].role,
)
_TYPE_WORDS = {
    "pressure vessel": (
        r"(?:pressure|pressuri[sz]ed)(?: storage)? (?:vessel|tank)|pressuri[sz]ed storage|(?:storage |lpg "
        r")?(?:sphere|bullet)(?: tank)?|spherical tank|storage vessel|сосуд под давлением"
    ),
    "process vessel": (
        r"reactor(?: vessel)?|(?:distillation )?column|tower|separator|(?:knock ?out |ko |flash |reflux )?drum|"
        r"scrubber|filter|реактор|колонна|сепаратор"
    ),
    "atmospheric tank": r"atm(?:ospheric)?(?: storage)? tank|(?:fixed|floating|cone) roof tank|refrigerated tank|рвс",
    "heat exchanger": (
        "exchanger|hx|shell (?:and )?tube(?: exchanger)?|condenser|reboiler|cooler|vapori[sz]er|теплообменник"
    ),
    "pipe": "piping|pipework|pipe ?line|(?:process |transfer )?line|трубопровод|труба",
    "pump": "centrifugal pump|насос",
    "canned pump": "(?:canned motor|sealless|mag(?:netic)? drive) pump|герметичный насос",
    "compressor": "(?:centrifugal|reciprocating) compressor|компрессор",
    "relief valve": "(?:pressure )?(?:relief|safety) (?:valve|device)|psv|prv|предохранительный клапан",
}
_AREA = Dimension("area-unit", {"ft²": (0.092903, r"ft\^?2|sq ?ft"), "m²": (1, r"[mм]\^?2|sq ?m"), "ha": (1e4, "ha")})
_VOLUME = Dimension(
    "volume-unit",
    {"m³": (1, r"[mм]\^?3|cbm"), "litres": (1e-3, "l|litres?|liters?|л"), "bbl": (0.158987, "bbl|barrels?")},
)
_BORE = replace(
    LENGTH, flag="diameter-unit", units={**LENGTH.units, "inches": (0.0254, 'in(?=[)\\]]|$)|inch(?:es)?|"')}
)


def read_equipment(
    source: Source, options: ReadOptions | None = None, constants: Constants | None = None
) -> Loaded[tuple[Equipment, ...]]:
    """Read an equipment list. Its substances must be among the `constants`, by default the built-in ones."""
    table, constants = read_table(source, _ROLES, options), constants or Constants()
    shared.need_rows(table, MAX_EQUIPMENT, "items of equipment")
    columns, items = _columns(table), dict[str, Equipment]()
    stored = ~np.isnan(columns["inventory"])
    volumes = np.full(len(table), np.nan) if stored.all() else _volumes(table, stored)
    for index in range(len(table)):
        fields = {"name": f"Item {index + 1}"} | shared.filled(columns, index)
        if fields.get("type") == LEAVE_OUT:
            table.leave_out(index, "its type is not covered")
            table.warn("Some items were left out, so the risk is without them. Add their accidents as scenarios.")
            continue
        if "route" not in fields and not {"x", "y"} <= fields.keys():
            if any(table.has(role.name) for role in shared.POSITION):
                table.reject(index, f"“{fields['name']}” needs both x and y, or a route; fill that in")
            table.warn("The list gives no x and y, so every item was placed at (0, 0). Move them on the map.")
        if item := _item(table, index, fields, float(volumes[index]), constants):
            if item.name in items:
                table.reject(
                    index, f"“{item.name}” is in an earlier row too; give each its own name, or one row a count"
                )
            items[item.name] = item
    table.check()
    table.doubt_columns(
        r"freq|probability|hours (?:a|per) year|in use|utili[sz]ation",
        "a frequency or a share",
        "Give it as an override, or in the count",
    )
    return table.finish(tuple(items.values()))


def _item(table: Table, index: int, fields: dict[str, Any], volume: float, constants: Constants) -> Equipment | None:
    by_volume = volume > 0
    item = shared.record(table, index, Equipment, fields | ({"inventory": 1} if by_volume else {}))
    try:
        if item and by_volume:
            item = item.replace(inventory=volume * contents_of(item, constants.substance(item.substance)).density)
        return derive(item, (), constants).item if item else None
    except InputError as error:
        table.reject(
            index, str(error) if str(error).startswith(f"“{fields['name']}”") else f"“{fields['name']}”: {error}"
        )
        return None


def _volumes(table: Table, stored: Any) -> Any:
    volumes = np.where(stored, np.nan, measured(table, "volume", _VOLUME, "m³", positive=True))
    if np.isnan(volumes).all():
        return volumes
    fill = shares(table, "fill", guess=True)
    table.note(
        "Where there is no inventory, it is the volume times the density"
        + (" and the fill." if table.has("fill") else ", as if full.")
    )
    return volumes * np.where(np.isnan(fill), 1, fill)


def _types(table: Table) -> list[str]:
    """A plain “tank” or “vessel” is asked about, since the frequencies of its kinds differ tenfold."""
    texts, known = table.text("type", required=True), {"": ""}
    for text in dict.fromkeys(filter(None, texts)):
        prompt = (
            f"Which type of equipment is “{text[:40]}”? Hoses, loading arms and tankers are not covered: "
            "leave them out, and give their accidents as scenarios."
        )
        known[text] = _type_of(text) or table.ask(f"type:{text}", prompt, (*TYPES, LEAVE_OUT))
    return [known[text] for text in texts]


def _isolations(table: Table, types: Sequence[str]) -> list[str]:
    meanings = {
        "none": "no|нет",
        "automatic": "auto|автоматическое",
        "remote": "remotely operated|remote control",
        "manual": "hand|ручное",
    }
    found = [text if text != "none" else "" for text in worded(**meanings)(table, "isolation")]
    for index, text in enumerate(found):
        if text.lower() in ("yes", "y", "true", "1", "x", "esd", "да") and types[index] in LINES:
            found[index] = table.ask(f"isolation:{text}", f"How does the isolation “{text}” close?", ISOLATIONS)
    return found


def _columns(table: Table) -> dict[str, Any]:
    (x, y), types = shared.positions(table).T, _types(table)
    bunds = measured(table, "bund_area", _AREA, "m²", bare="m²")
    if (at := table.positions.get("diameter")) is not None:
        for row in (row for row in table.rows if at < len(row) and isinstance(row[at], str)):
            row[at] = re.sub(r'(?<=\d)\s*["”]$', " inch", re.sub(r"(?i)^(?:dn|ду)\s*(\d+)$", r"\1 mm", str(row[at])))
    return {
        "name": table.text("name"),
        "type": types,
        "substance": table.text("substance", required=True),
        "x": x,
        "y": y,
        "route": routes(table),
        "inventory": measured(table, "inventory", shared.MASS, "kg", bare="kg"),
        "temperature": kelvins(table, "temperature"),
        "pressure": bars_absolute(table, "pressure"),
        "relief_pressure": bars_absolute(table, "relief_pressure"),
        "state": worded(
            gas="g|v|vapou?r|газ", liquid="l|liquefied(?: gas)?|(?:flashing|saturated) liquid|two.phase|жидкость"
        )(table, "state"),
        "liquid_head": shared.lengths(table, "liquid_head"),
        "bund_area": np.where(bunds == 0, np.nan, bunds),
        "diameter": measured(table, "diameter", _BORE, "mm", bare="mm"),
        "length": shared.lengths(table, "length"),
        "isolation": _isolations(table, types),
        "closing_time": measured(table, "closing_time", TIME, "seconds", bare="seconds").round(9),
        **{name: measured(table, name, shared.FLOW, "kg/s", bare="kg/s") for name in ("flow", "release_rate")},
        "side": worded(shell="shell side", tubes="tube(?: side)?")(table, "side"),
        "leak_component": worded()(table, "leak_component"),
        "impact": table.flags("impact"),
        "height": shared.lengths(table, "height"),
        "count": table.numbers("count"),
        "delayed_ignition": shares(table, "delayed_ignition"),
        "terrain": PARAMETERS["terrain"].read(table, "terrain"),
    }


def equipment_table(items: Sequence[Equipment]) -> pd.DataFrame:
    """The items as `read_equipment` reads them. What is as usual stays empty."""
    rows = []
    for item in items:
        row = item.model_dump(exclude_defaults=True) | {"x": item.x, "y": item.y, "temperature": item.temperature}
        row["route"], row["weights"] = route_text(item.route)
        rows.append(row)
    return pd.DataFrame(rows, columns=list(HEADERS)).rename(columns=HEADERS)


def lists_equipment(head: Head) -> bool:
    """Whether a table has a type and a substance, and its types are no kinds of scenario."""
    types = head.under(TYPE)
    stocked = any(head.has(TYPE, role) for role in STOCK[1:]) or any(map(_type_of, types))
    return head.has(TYPE, SUBSTANCE) and stocked and not any(map(kind_named, types))


def is_equipment(source: Source, sheet: str | None = None) -> bool:
    """Whether a file that could hold scenarios holds equipment instead."""
    heads = [head for head in heads_of(source) if sheet is None or fold(head.sheet) == fold(sheet)] or heads_of(source)
    return any(map(lists_equipment, heads))


def _type_of(text: str) -> str:
    return next((name for name, said in _TYPE_WORDS.items() if re.fullmatch(f"(?:{name}|{said})s?", words(text))), "")
