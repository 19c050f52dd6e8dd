"""An equipment list as a table, one item a row."""

import math
import re
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.plant.derivation import derive
from reliab_core.plant.discharge import contents_of
from reliab_core.plant.equipment import MAX_EQUIPMENT, Equipment
from reliab_core.plant.io import cells
from reliab_core.plant.io.conditions import bars_absolute, kelvins
from reliab_core.plant.io.roles import CONDITIONS, ROLES, SIZES, SUBSTANCE, TYPE, VOLUME, settle_by_type, settle_columns
from reliab_core.records import Floats
from reliab_core.site.constants import ZERO_CELSIUS, Constants
from reliab_core.site.io import columns as shared
from reliab_core.site.io.parameters import PARAMETERS, worded
from reliab_core.site.io.scenario_tables import kind_named, route_text, routes
from reliab_core.site.scenarios import Route
from reliab_core.site.substances import Substance
from reliab_core.tables import AmbiguityError, Loaded, ReadOptions, Source, Table, read_table
from reliab_core.tables.headers import fold, words
from reliab_core.tables.heads import Head, heads_of
from reliab_core.tables.reading import joined
from reliab_core.tables.units.columns import TIME, measured, shares
from reliab_core.tables.workbooks import is_workbook
from reliab_core.wording import quoted

HEADERS = {
    "name": "name",
    "type": "type",
    "x": "x (m)",
    "y": "y (m)",
    "substance": "substance",
    "inventory": "inventory (kg)",
    "temperature": "temperature (°C)",
    "pressure": "pressure (bar abs)",
    "state": "state",
    "liquid_head": "liquid head (m)",
    "bund_area": "bund area (m²)",
    "diameter": "diameter (mm)",
    "length": "length (m)",
    "isolation": "isolation",
    "closing_time": "closing time (s)",
    "flow": "pump flow (kg/s)",
    "release_rate": "release rate (kg/s)",
    "relief_pressure": "relief pressure (bar abs)",
    "side": "side",
    "leak_component": "leak component",
    "impact": "impact",
    "height": "release height (m)",
    "count": "count",
    "delayed_ignition": "delayed ignition",
    "terrain": "terrain",
    "route": "route",
    "weights": "weights",
}
_HARMLESS = r"(?:liquid |instrument |compressed |cooling |fire ?|demin\w* |hot )?(?:nitrogen|n2|water|steam|air|argon)"
Items = tuple[Equipment, ...]


def read_equipment(
    source: Source, options: ReadOptions | None = None, constants: Constants | None = None, systems: Container[str] = ()
) -> Loaded[Items]:
    """Read an equipment list, from every sheet that has one. An isolation may name one of the `systems`.

    Its substances must be among the `constants`, by default the built-in ones.
    """
    options, constants = options or ReadOptions(), constants or Constants()
    sheets = [head.sheet for head in heads_of(source) if lists_equipment(head)] if is_workbook(source) else []
    if options.sheet or len(sheets) < 2:
        return _read(read_table(source, ROLES, options), constants, systems)
    parts = [Source(f"{source.name} [{sheet}]", source.data, sheet) for sheet in sheets]
    found = [_read(read_table(part, ROLES, replace(options, shared=True)), constants, systems) for part in parts]
    items = tuple(item for loaded in found for item in loaded.value)
    if twice := [name for name, count in Counter(item.name for item in items).items() if count > 1]:
        raise InputError(f"{source.name}: more than one sheet has {quoted(twice, 4)}. Rename those, or choose a sheet.")
    return joined(list(zip(sheets, found, strict=True)), items)


def _read(table: Table, constants: Constants, systems: Container[str]) -> Loaded[Items]:
    shared.need_rows(table, MAX_EQUIPMENT, "items of equipment")
    settle_columns(table)
    columns, items = _columns(table, systems), dict[str, Equipment]()
    volumes = _volumes(table, ~np.isnan(columns["inventory"]))
    for index in range(len(table)):
        fields = {"name": f"Item {index + 1}"} | shared.filled(columns, index)
        if why := _not_covered(fields, constants):
            table.leave_out(index, why)
            table.warn(
                "Some items were left out, so the risk is without them. Add any accident of theirs as a scenario."
            )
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
    return table.finish(tuple(items.values()))


def _not_covered(fields: dict[str, Any], constants: Constants) -> str:
    substance = fields.get("substance", "")
    if re.fullmatch(_HARMLESS, words(substance)) and all(
        words(row.name) != words(substance) for row in constants.substances
    ):
        return "its substance neither burns nor poisons"
    return "its type is not covered" if fields.get("type") == cells.LEAVE_OUT else ""


def _item(table: Table, index: int, fields: dict[str, Any], volume: float, constants: Constants) -> Equipment | None:
    item = shared.record(table, index, Equipment, fields | ({"inventory": 1} if volume > 0 else {}))
    try:
        if item and volume > 0:
            item = _filled(table, item, volume, constants.substance(item.substance))
        return derive(item, (), constants).item if item else None
    except AmbiguityError:
        raise
    except InputError as error:
        named = str(error).startswith(f"“{fields['name']}”")
        table.reject(index, str(error) if named else f"“{fields['name']}”: {error}")
        return None


def _filled(table: Table, item: Equipment, volume: float, substance: Substance) -> Equipment:
    """The item with the mass of a volume. As a gas and as a liquid that differs a hundredfold, so a doubt is asked."""
    contents = contents_of(item, substance)
    if contents.phase == "gas" and contents.remark and item.temperature < (substance.critical_temperature or 0):
        prompt = (
            f"Does “{item.name}” hold {substance.name} as a gas, or as a liquid? Its pressure is below the vapour "
            "pressure."
        )
        is_gas = table.ask(f"state:{item.name}", prompt, ("gas", "liquid")) == "gas"
        item = item.replace(state="gas") if is_gas else item.replace(pressure=None)
    return item.replace(inventory=volume * contents_of(item, substance).density)


def _volumes(table: Table, stored: Any) -> Floats:
    if stored.all() or not table.has("volume"):
        return np.full(len(table), np.nan)
    volumes, fill = measured(table, "volume", VOLUME, "m³", positive=True), shares(table, "fill", guess=True)
    table.note(
        "Where there is no inventory, it is the volume times the density"
        + (" and the fill." if table.has("fill") else ", as if full.")
    )
    return np.where(stored, np.nan, volumes * np.where(np.isnan(fill), 1, fill))


def _routes(table: Table, x: Floats, y: Floats) -> list[Route | None]:
    """Each row's route, or the straight line to its other end."""
    found, ends = (
        routes(table),
        zip(shared.lengths(table, "x_end").tolist(), shared.lengths(table, "y_end").tolist(), strict=True),
    )
    for index, (east, north) in enumerate(ends):
        if not found[index] and math.hypot(east - x[index], north - y[index]) > 0:
            found[index] = shared.record(table, index, Route, {"x": (x[index], east), "y": (y[index], north)})
    return found


def _columns(table: Table, systems: Container[str]) -> dict[str, Any]:
    (x, y), types = shared.positions(table).T, cells.types(table)
    settle_by_type(table, types)
    liquid = "l|liquefied(?: gas)?|(?:flashing|saturated) liquid|two.phase|жидкость"
    return {
        "name": table.text("name"),
        "type": types,
        "substance": table.text("substance", required=True),
        "x": x,
        "y": y,
        "route": _routes(table, x, y),
        "inventory": measured(table, "inventory", shared.MASS, "kg", bare="kg", unit_role="mass_unit"),
        "temperature": kelvins(table, "temperature"),
        "pressure": bars_absolute(table, "pressure"),
        "relief_pressure": bars_absolute(table, "relief_pressure"),
        "state": worded(gas="g|v|vapou?r|газ", liquid=liquid)(table, "state"),
        "liquid_head": shared.lengths(table, "liquid_head"),
        "bund_area": cells.bunds(table),
        "diameter": cells.bores(table, types),
        "length": shared.lengths(table, "length"),
        "isolation": cells.isolations(table, types, systems),
        "closing_time": measured(table, "closing_time", TIME, "seconds", bare="seconds").round(9),
        "flow": cells.pump_flows(table, types),
        "release_rate": measured(table, "release_rate", shared.FLOW, "kg/s", bare="kg/s"),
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
        row = item.model_dump(exclude_defaults=True) | {"temperature": round(item.temperature - ZERO_CELSIUS, 9)}
        if not item.route or item.x or item.y:
            row |= {"x": item.x, "y": item.y}
        row["route"], row["weights"] = route_text(item.route)
        rows.append(row)
    return pd.DataFrame(rows, columns=list(HEADERS)).rename(columns=HEADERS)


def lists_equipment(head: Head) -> bool:
    """Whether a table has a type and a substance, and its types are no kinds of scenario."""
    types = head.under(TYPE)
    stocked = any(head.has(TYPE, role) for role in (SIZES[1], *CONDITIONS)) or any(map(cells.type_of, types))
    return head.has(TYPE, SUBSTANCE) and stocked and not any(map(kind_named, types))


def is_equipment(source: Source, sheet: str | None = None) -> bool:
    """Whether a file that could hold scenarios holds equipment instead."""
    heads = [head for head in heads_of(source) if sheet is None or fold(head.sheet) == fold(sheet)] or heads_of(source)
    return any(map(lists_equipment, heads))
