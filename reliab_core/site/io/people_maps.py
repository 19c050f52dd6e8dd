"""People from a GIS, as GeoJSON or an ESRI ASCII grid, turned into the table that their reader takes."""

import json
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.site.people import MAX_POPULATION_ROWS
from reliab_core.tables import Role, Source, is_workbook, read_number, to_csv
from reliab_core.tables.headers import fit

_FEATURE = "feature number"
_METRES_A_DEGREE = 111_195
_KEYWORD = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|cent(?:er|re))|cellsize|d[xy]|nodata_value)\s+(\S+)", re.IGNORECASE
)


class Flat(NamedTuple):
    """A table whose first column numbers the features or rows of the map, and the coordinate system that it names."""

    source: Source
    is_geojson: bool = False
    crs: str = ""


def flattened(source: Source, placed: Sequence[Role]) -> Flat | None:
    """A map as a table; None for any other file. The geometry gives the position, so `placed` properties go."""
    text = "" if is_workbook(source) else source.text().lstrip()
    if text.startswith("{"):
        return _geojson(source.name, text, placed)
    return _grid(source.name, text) if _KEYWORD.match(text) else None


def _geojson(name: str, text: str, placed: Sequence[Role]) -> Flat:
    from shapely.errors import ShapelyError
    from shapely.geometry import shape

    try:
        document = json.loads(text)
        features = document.get("features", [document])
        if len(features) > MAX_POPULATION_ROWS:
            raise InputError(f"{name}: it has over {MAX_POPULATION_ROWS:,} features. Keep those near the site.")
        rows = [
            {_FEATURE: index}
            | {key: value for key, value in (item["properties"] or {}).items() if not any(fit(key, r) for r in placed)}
            | {"outline": shape(item["geometry"]).wkt if item["geometry"] else ""}
            for index, item in enumerate(features, 1)
        ]
        stated = (document.get("crs") or {}).get("properties") or {}
        crs = str(stated.get("name") or (f"EPSG:{stated['code']}" if "code" in stated else ""))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, ShapelyError) as error:
        raise InputError(
            f"{name}: this is not GeoJSON that can be read ({error!r}). "
            "Export it again as a FeatureCollection of points or polygons, each with a number of people."
        ) from None
    frame = pd.DataFrame(rows or None, columns=None if rows else [_FEATURE, "people"], dtype=object)
    return Flat(Source(name, to_csv(frame)), True, "" if re.search("CRS:?84|:4326$", crs) else crs)


def _grid(name: str, text: str) -> Flat:
    """The first row is the northern one, and a cell with no data has nobody."""
    head, at = dict[str, float](), 0
    try:
        while found := _KEYWORD.match(text, at):
            value = read_number(found[2])
            head[found[1].lower().replace("centre", "center")], at = math.nan if value is None else value, found.end()
        size = {axis: head.get(f"d{axis}") or head["cellsize"] for axis in "xy"}
        start = {
            a: head[f"{a}llcenter"] if f"{a}llcenter" in head else head[f"{a}llcorner"] + size[a] / 2 for a in "xy"
        }
        people = np.array(text[at:].replace(",", ".").split(), dtype=float).reshape(
            int(head["nrows"]), int(head["ncols"])
        )
    except (KeyError, ValueError) as error:
        cause = f"its header lacks {error}" if isinstance(error, KeyError) else "its values do not fill ncols × nrows"
        raise InputError(f"{name}: this is an ESRI ASCII grid, but {cause}. Export it again.") from None
    row, column = np.nonzero((people != head.get("nodata_value", -9999)) & (people != 0) & ~np.isnan(people))
    if len(row) > MAX_POPULATION_ROWS:
        raise InputError(f"{name}: it has over {MAX_POPULATION_ROWS:,} cells with people. Keep those near the site.")
    x, y = start["x"] + column * size["x"], start["y"] + (len(people) - 1 - row) * size["y"]
    side = np.full(len(x), math.sqrt(abs(size["x"] * size["y"])))
    in_degrees = max(size.values()) < 0.5 and abs(start["y"]) <= 90
    side *= _METRES_A_DEGREE * np.sqrt(np.abs(np.cos(np.radians(y)))) if in_degrees else 1
    axes = ("longitude", "latitude") if in_degrees else ("x (m)", "y (m)")
    counts = [f"{count:.12e}" for count in people[row, column].tolist()]
    columns = {_FEATURE: row + len(head) + 1, axes[0]: x, axes[1]: y, "people": counts, "cell size (m)": side}
    return Flat(Source(name, to_csv(pd.DataFrame(columns))))
