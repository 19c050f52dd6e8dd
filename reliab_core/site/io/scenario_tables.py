"""Scenarios as a table: one row each, or for a footprint one row for each distance."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.site.constants import Constants
from reliab_core.site.geography import parse_numbers
from reliab_core.site.io import columns as shared
from reliab_core.site.io.footprint_tables import (
    FOOTPRINT_HEADERS,
    FOOTPRINT_ROLES,
    MAX_FOOTPRINT_ROWS,
    footprint_columns,
    footprint_rows,
)
from reliab_core.site.io.parameters import PARAMETERS
from reliab_core.site.kinds import KINDS, Kind
from reliab_core.site.model import MAX_SCENARIOS
from reliab_core.site.scenarios import Route, Scenario
from reliab_core.spelling import near_misses
from reliab_core.tables import (
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    amounts,
    cell_text,
    is_no_data,
    read_table,
    words,
)

HEADERS = {
    "name": "name",
    "kind": "kind",
    "frequency": "frequency (per year)",
    "x": "x (m)",
    "y": "y (m)",
    **{name: parameter.header for name, parameter in PARAMETERS.items()},
    "damage": "damage",
    "route": "route",
    "weights": "weights",
} | FOOTPRINT_HEADERS
ROUTE_ROLES = (
    Role("route", "wkt|geometry|line|linestring|path|маршрут|трасса", rest=True),
    Role("weights", "route weights|stretch weights|веса"),
)
SCENARIO_ROLES = (
    Role("kind", "type|scenario type|model|hazard|hazard type|тип|вид|тип сценария|вид аварии", required=True),
    shared.NAME,
    Role(
        "frequency",
        "freq|f|annual frequency|frequency per km|частота|частота аварии",
        loose="frequency|freq|частота",
        merged="ask",
        usual=(1e-11, 10),
    ),
    *shared.POSITION,
    *ROUTE_ROLES,
    *(parameter.role for parameter in PARAMETERS.values()),
    Role("damage", "loss|cost|damages|ущерб", loose="damage|ущерб"),
    *(role for role in FOOTPRINT_ROLES if role.name not in PARAMETERS),
)
_FACTORS = (
    r"probability|prob|conditional|ignition|^p$|share|fraction|^(?:factor|multiplier|count|qty|number|units)$|number of"
    r"|hours (?:a|per) year|in use|utili[sz]ation|вероятность"
)
_PARAMETERS = {name for kind in KINDS.values() for name in kind.parameters}


def parse_route(text: str, weights: str = "") -> Route:
    """A route from WKT, or from pairs of x and y.

    >>> parse_route("LINESTRING (0 0, 100 50)") == parse_route("0 0; 100 50")
    True
    """
    found = re.fullmatch(r"(?:linestring\s*z?\s*)?\(?([^()]*)\)?", text.strip(), re.IGNORECASE)
    example = "LINESTRING (0 0, 500 0, 800 300)"
    pairs = found[1].split(";" if ";" in text else ",") if found else []
    points = [parse_numbers(pair, None, example) for pair in pairs]
    if len(points) < 2 or {len(point) for point in points} not in ({2}, {3}):
        raise InputError(f"The route is not one line of two or more points. Write it as {example}.")
    x, y, *_ = zip(*points, strict=True)
    return Route.checked(x=x, y=y, weights=parse_numbers(weights, None, "1; 3; 1") if weights else ())


def route_text(route: Route | None) -> tuple[str, str]:
    """A route and its weights, as `parse_route` reads them."""
    if route is None:
        return "", ""
    points = ", ".join(f"{cell_text(x)} {cell_text(y)}" for x, y in zip(route.x, route.y, strict=True))
    return f"LINESTRING ({points})", "; ".join(map(cell_text, route.weights))


def read_scenarios(
    source: Source, options: ReadOptions | None = None, constants: Constants | None = None, *, harmless: bool = False
) -> Loaded[tuple[Scenario, ...]]:
    """Read scenarios. Their substances and fuels must be among the `constants`, by default the built-in ones.

    With `harmless`, a gas need have no probit.
    """
    table = read_table(source, SCENARIO_ROLES, options)
    shared.need_rows(table, MAX_FOOTPRINT_ROWS, "scenarios")
    columns = _columns(table)
    columns["frequency"], per_length = shared.yearly(table, "frequency")
    footprints = footprint_columns(table, columns["lethality"], columns["reach"])
    constants, scenarios = constants or Constants(), dict[str, Scenario]()
    for rows in _groups(table, columns["name"], columns["kind"]):
        fields = shared.filled({"reach": footprints["distance"]}, rows[0]) | shared.filled(columns, rows[0])
        if "kind" not in fields:
            continue
        if fields["kind"] == "footprint":
            fields = _with_footprint(table, rows, columns, footprints)
        scenario = _scenario(table, rows[0], fields, per_length)
        try:
            if scenario:
                scenario.check_materials(constants, harmless=harmless)
        except InputError as error:
            table.reject(rows[0], str(error))
        if scenario and scenario.name in scenarios:
            name = f"{scenario.name} (row {table.row_numbers[rows[0]]})"
            table.note(f"“{scenario.name}” is there more than once, so one was named “{name}”.")
            scenario = scenario.replace(name=name)
        scenarios |= {scenario.name: scenario} if scenario else {}
    table.check()
    table.doubt_columns(_FACTORS, "a probability, a share or a count", "Multiply it into the frequency")
    return table.finish(tuple(scenarios.values()))


def _columns(table: Table) -> dict[str, Any]:
    x, y = shared.positions(table).T
    return {
        "name": table.text("name"),
        "kind": [_kind(table, index, text) for index, text in enumerate(table.text("kind", required=True))],
        "x": x,
        "y": y,
        "route": routes(table),
        **{name: parameter.read(table, name) for name, parameter in PARAMETERS.items()},
        "damage": amounts(table, "damage"),
    }


def kind_named(text: str) -> Kind | None:
    """The kind of scenario that a cell names."""
    return next((kind for kind, model in KINDS.items() if re.fullmatch(f"{kind}|{model.synonyms}", words(text))), None)


def _kind(table: Table, index: int, text: str) -> Kind | None:
    kind = kind_named(text)
    if text and not kind:
        near = near_misses([text], KINDS, closeness=0.6)[text]
        cure = f"did you mean “{near[0]}”?" if near else f"use one of {', '.join(KINDS)}"
        table.reject(index, f"the kind “{text[:40]}” is unknown; {cure}")
    return kind


def routes(table: Table) -> list[Route | None]:
    """Each row's route in metres, if it has one."""
    found: list[Route | None] = [None] * len(table)
    for index, (text, weights) in enumerate(zip(table.text("route"), table.text("weights"), strict=True)):
        try:
            if not is_no_data(text):
                found[index] = parse_route(text, "" if is_no_data(weights) else weights)
        except InputError as error:
            table.reject(index, str(error).rstrip("."))
    default = "degrees" if table.has("longitude") else None
    for index, given in enumerate(found):
        if given:
            x, y = shared.in_metres(table, np.column_stack([given.x, given.y]), default).T.tolist()
            found[index] = given.replace(x=x, y=y)
    return found


def _groups(table: Table, names: list[str], kinds: list[Kind | None]) -> list[list[int]]:
    """The rows of each scenario. Only a footprint has more than one."""
    groups: dict[str | int, list[int]] = {}
    for index, (name, kind) in enumerate(zip(names, kinds, strict=True)):
        groups.setdefault(name if kind == "footprint" else index, []).append(index)
    if len(groups) > MAX_SCENARIOS:
        raise table.error(f"it has {len(groups):,} scenarios, and the limit is {MAX_SCENARIOS:,}. Merge those alike.")
    return list(groups.values())


def _with_footprint(
    table: Table, rows: list[int], columns: dict[str, Any], footprints: dict[str, Any]
) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for index in rows:
        for name, value in shared.filled(columns, index).items():
            if name not in ("lethality", "reach") and fields.setdefault(name, value) != value:
                table.reject(index, f"its {HEADERS[name]} differs from an earlier row of the same footprint; give one")
    return fields | {"footprint": footprint_rows(table, footprints, rows)}


def _scenario(table: Table, index: int, fields: dict[str, Any], per_length: float | None) -> Scenario | None:
    kind: Kind = fields["kind"]
    wanted = KINDS[kind].parameters
    name = fields.setdefault("name", f"Scenario {index + 1}")
    material, other = ("fuel", "substance") if "fuel" in wanted else ("substance", "fuel")
    if material in wanted and other in fields and material not in fields:
        fields[material] = fields.pop(other)
    if kind == "explosion" and fields.get("fuel", "").lower() in ("tnt", "тротил", "тнт"):
        del fields["fuel"]
    if kind == "toxic" and "source" not in fields and {"release_rate", "duration", "mass"} <= fields.keys():
        del fields["mass"]
        table.note("A toxic release with no source takes its rate and duration, so its mass was not used.")
    for parameter in sorted((_PARAMETERS - set(wanted)) & fields.keys()):
        if fields.pop(parameter) != Scenario.model_fields[parameter].default:
            table.note(f"The kind “{kind}” takes no {parameter.replace('_', ' ')}, so that was not used for it.")
    if "route" not in fields and not {"x", "y"} <= fields.keys():
        placed = any(table.has(role.name) for role in shared.POSITION) or table.has("route")
        if placed and all(number != table.row_numbers[index] for number, _ in table.wrong):
            table.reject(index, f"“{name}” needs both x and y, or a route; fill that in")
        table.note("The table gives no x and y, so every scenario was placed at (0, 0).")
    if per_length and "frequency" in fields:
        if route := fields.get("route"):
            fields["frequency"] *= float(np.hypot(np.diff(route.x), np.diff(route.y)).sum()) / per_length
            table.note("Frequencies are for each unit of length, and were multiplied by the length of the route.")
        else:
            table.reject(index, f"“{name}” has a frequency per length but no route; give it for the whole scenario")
    return shared.record(table, index, Scenario, fields)


def scenarios_table(scenarios: Sequence[Scenario]) -> pd.DataFrame:
    """Scenarios as `read_scenarios` reads them."""
    rows = []
    for scenario in scenarios:
        used = {"name", "kind", "frequency", "x", "y", "damage", *scenario.model.parameters}
        row = {name: value for name, value in scenario if name in used}
        row["route"], row["weights"] = route_text(scenario.route)
        if scenario.route and scenario.x == scenario.y == 0:
            del row["x"], row["y"]
        parts = [dict(part) for part in row.pop("footprint", ())] or [{}]
        rows += [row | parts[0], *({"name": scenario.name, "kind": scenario.kind} | part for part in parts[1:])]
    return pd.DataFrame(rows, columns=list(HEADERS)).rename(columns=HEADERS)
