"""People and named places, from a table or from GeoJSON, in metres or in longitude and latitude."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.records import Floats
from reliab_core.site.io import columns as shared
from reliab_core.site.io.headcounts import COUNT_ROLES, DAY, NIGHT, headcounts, missing_column
from reliab_core.site.io.people_maps import flattened
from reliab_core.site.io.weather.cases import asked_number
from reliab_core.site.people import MAX_POPULATION_ROWS, Place, Population
from reliab_core.tables import (
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    is_no_data,
    read_number,
    read_table,
    says_percent,
    shares,
    words,
)
from reliab_core.wording import number, quoted

MAX_PLACES = 200
CUSTOMARY_INDOORS = (0.93, 0.99)

_INDOORS = (
    "(?:share |fraction )?(?:indoors?|inside|sheltered)(?: share| fraction)?|(?:доля )?в (?:помещени[ия]х?|зданиях)"
)
_OUTSIDE = "(?:share |fraction |percent )?(?:outdoors?|outside)(?: share| fraction)?"
_PRESENCE = r"occupancy|presence|present|attendance|^(?:share|fraction|weight|factor)$|hours (?:a|per) (?:day|week)"
_USE_ROLES = (
    Role("use", "used by|type|kind|category|limit|назначение|категория|тип", any_one=True),
    Role("time_share", "(?:share|fraction) of (?:the )?time|time fraction|доля времени"),
)
PEOPLE_ROLES = (
    COUNT_ROLES[0],
    *shared.POSITION,
    *COUNT_ROLES[1:],
    Role("indoors_day", f"(?:{_INDOORS}) (?:{DAY})|(?:{DAY}) (?:{_INDOORS})"),
    Role("indoors_night", f"(?:{_INDOORS}) (?:{NIGHT})|(?:{NIGHT}) (?:{_INDOORS})"),
    Role("indoors", _INDOORS),
    Role("outdoors_day", f"(?:{_OUTSIDE}) (?:{DAY})|(?:{DAY}) (?:{_OUTSIDE})"),
    Role("outdoors_night", f"(?:{_OUTSIDE}) (?:{NIGHT})|(?:{NIGHT}) (?:{_OUTSIDE})"),
    Role("outdoors", _OUTSIDE),
    Role("size", "cell|cell size|cell width|grid size|side|resolution|размер(?: ячейки)?|шаг(?: сетки)?"),
    Role("outline", "wkt|geometry|geom|polygon|контур|полигон|геометрия", rest=True),
    shared.NAME,
    *_USE_ROLES,
)
PLACE_ROLES = (
    Role("name", shared.NAME.synonyms, required=True),
    *shared.POSITION,
    *_USE_ROLES,
)
_USES = {
    "workers": "workers?|staff|employees?|personnel|персонал|работники",
    "public": "public|residents?|residential|homes?|houses?|housing|schools?|hospitals?|население",
    "out of scope": "out of scope|excluded",
}
_HEADERS = {
    "name": "name",
    "x": "x (m)",
    "y": "y (m)",
    "people": "people",
    "night": "people at night",
    "indoors_day": "indoors by day",
    "indoors_night": "indoors at night",
    "size": "cell size (m)",
    "outline": "outline",
    "use": "use",
    "time_share": "share of time",
}


def read_population(source: Source, options: ReadOptions | None = None) -> Loaded[Population]:
    """Read points, square cells or polygons of people."""
    flat = flattened(source, [*shared.POSITION, *(role for role in PEOPLE_ROLES if role.name == "outline")])
    table = read_table(flat.source if flat else source, PEOPLE_ROLES, options)
    if flat:
        table.row_numbers = table.numbers(0).astype(int).tolist()
    shared.need_rows(table, MAX_POPULATION_ROWS, "people")
    day, night = headcounts(table)
    crs = table.options.answers.get("crs") or (flat.crs if flat else "")

    def in_metres(points: Floats) -> Floats:
        if crs:
            return shared.from_projection(table, points, crs)
        return shared.in_metres(table, points, "degrees" if flat and flat.is_geojson else None)

    outlines, at = _outlines(table, in_metres)
    if any(table.has(role.name) for role in shared.POSITION) or not table.has("outline"):
        projected = crs and table.has("x") and table.has("y")
        given = in_metres(np.column_stack([table.numbers("x"), table.numbers("y")])) if projected else _located(table)
        at = np.where(np.isnan(given), at, given)
    nowhere = np.isnan(at).all(axis=1) & (day == 0) & (night is None or night == 0)
    kept = ~np.isnan(day) & ~nowhere
    for index in np.flatnonzero(~kept).tolist():
        table.leave_out(index, "it has no people and no position" if nowhere[index] else "it has no number of people")
    for index in np.flatnonzero(kept & ~(np.abs(at) <= 1e8).all(axis=1)).tolist():
        table.reject(index, "its people have no position; give x and y, longitude and latitude, or an outline")
    table.check()
    if not kept.any():
        raise table.error("no row has a number of people. Fill that in, or choose its column.")
    columns: dict[str, Any] = {"x": at[:, 0], "y": at[:, 1], "people": day, "night": night, **_shelter(table)}
    columns |= {"size": _sizes(table, at[kept], any(outlines))}
    columns |= {
        role: np.array(texts, dtype=object) if any(texts) else None
        for role, texts in (("outline", outlines), ("name", table.text("name")), ("use", _uses(table, "")))
    }
    present = shares(table, "time_share")
    columns["time_share"] = None if np.isnan(present).all() else np.nan_to_num(present, nan=1)
    table.doubt_columns(_PRESENCE, "a share of the people or of the time", "Apply it, choose its role")
    fields = {name: column[kept].tolist() for name, column in columns.items() if column is not None}
    return table.finish(shared.whole(table, Population, **fields))


def _uses(table: Table, otherwise: str) -> list[str]:
    """Each row's use. Words that settle nothing, such as “office”, count as `otherwise`."""
    texts = table.text("use")
    known = {
        text: next((use for use, said in _USES.items() if re.fullmatch(said, words(text))), "") for text in set(texts)
    }
    if others := sorted(text for text, use in known.items() if not use and not is_no_data(text)):
        taken = f"are judged as “{otherwise}”" if otherwise else "do not say which limit holds"
        table.note(f"The uses {quoted(others)} {taken}. Write “public”, “workers” or “out of scope”.")
    return [known[text] or otherwise for text in texts]


def _located(table: Table) -> Floats:
    for pair in (("x", "y"), ("longitude", "latitude")):
        if all(map(table.has, pair)):
            return shared.positions(table)
    partners = {"x": "y", "y": "x", "longitude": "latitude", "latitude": "longitude"}
    raise missing_column(table, next((other for role, other in partners.items() if table.has(role)), "x"))


def _indoors(table: Table) -> list[Floats]:
    """The shares indoors at any time, by day and at night: as given, from those outdoors, or from words."""
    times = ("", "_day", "_night")
    if any(table.has(f"indoors{time}") for time in times):
        for time in times:
            table.release(f"outdoors{time}")
        return [shares(table, f"indoors{time}") for time in times]
    for role in (f"outdoors{time}" for time in times if table.has(f"outdoors{time}")):
        most = 100 if says_percent(table.header(role)) else 1
        figures = [read_number(text) for text in table.text(role) if not is_no_data(text)]
        if role not in table.options.columns and any(figure is None or figure > most for figure in figures):
            table.release(role)  # Counts or words. With no shelter, everyone is outdoors, which is the safe side.
    found = [(1 - shares(table, f"outdoors{time}")).round(15) for time in times]
    for at in table.candidates() if np.isnan(found).all() else ():
        texts = table.text(at)
        # “Inside” and “outside” may as well speak of the fence.
        if all(re.fullmatch("|(?:in|out)doors?", words(text)) for text in set(texts)):
            table.used.add(at)
            table.note(f"“{table.headers[at]}” was taken to say who is indoors.")
            found[0] = np.array([text.startswith("in") if text else np.nan for text in map(words, texts)], dtype=float)
    return found


def _shelter(table: Table) -> dict[str, Floats | None]:
    both, day, night = _indoors(table)
    day, night = (np.where(np.isnan(column), both, column) for column in (day, night))
    if not (np.isnan(day) & np.isnan(night)).all():
        if np.isnan(day + night).any():
            table.note("Where the share indoors is empty, everyone is outdoors.")
        pairs = (("indoors_day", day), ("indoors_night", night))
        return {name: None if np.isnan(column).all() else np.nan_to_num(column) for name, column in pairs}
    prompt = "Shelter: everyone outdoors, or the customary 93% indoors by day and 99% at night?"
    if table.ask("shelter", prompt, ("outdoors", "customary"), "outdoors") == "outdoors":
        table.note("Nothing is said of shelter, so everyone counts as outdoors.")
        return {}
    return {
        name: np.full(len(table), share)
        for name, share in zip(("indoors_day", "indoors_night"), CUSTOMARY_INDOORS, strict=True)
    }


def _sizes(table: Table, at: Floats, has_outlines: bool) -> Floats | None:
    sizes = shared.lengths(table, "size")
    for index in np.flatnonzero((sizes < 0) | (sizes > 1e5)).tolist():
        table.reject(index, "the cell size must be from 0 to 100,000 m; correct it")
    if not np.isnan(sizes).all():
        return np.nan_to_num(sizes)
    if has_outlines:
        return None
    size = asked_number(table, "cell-size", "Side of each row's cell in metres (0 for points)", "0", 0, 1e5)
    if not size and (spacing := _spacing(at)):
        table.note(
            f"The rows lie on a grid of {number(spacing)} m, and were read as points. "
            "If they are cells, give that cell size to spread each one's people over its area."
        )
    return np.full(len(table), size) if size else None


def _spacing(at: Floats) -> float | None:
    """The distance between neighbours, where it is the same for nearly all."""
    if len(at) < 9:
        return None
    gaps = np.array([np.partition(np.hypot(*(at - point).T), 1)[1] for point in at[:: len(at) // 30 + 1]])
    typical = float(np.median(gaps))
    return typical if typical and np.mean(np.abs(gaps / typical - 1) < 0.02) > 0.8 else None


def _outlines(table: Table, in_metres: Callable[[Floats], Floats]) -> tuple[list[str], Floats]:
    """Each row's polygon in metres, if it has one, and the centre of its geometry."""
    texts = ["" if is_no_data(text) else text for text in table.text("outline")]
    centres = np.full((len(table), 2), np.nan)
    if not any(texts):
        return texts, centres
    import shapely

    with np.errstate(invalid="ignore"):
        given = shapely.force_2d(shapely.from_wkt([text or None for text in texts], on_invalid="fix"))
    corners, owner = shapely.get_coordinates(given, return_index=True)
    given[owner[~(np.abs(corners) <= 1e8).all(axis=1)]] = None
    moved = shapely.transform(given, in_metres)
    several = (shapely.GeometryType.MULTIPOINT, shapely.GeometryType.GEOMETRYCOLLECTION)
    for index in np.flatnonzero(np.isin(shapely.get_type_id(moved), several)).tolist():
        parts = shapely.get_parts(shapely.get_parts(moved[index]))
        areas, points = (parts[shapely.get_dimensions(parts) == dimension] for dimension in (2, 0))
        # Equal specks share the people evenly among several points.
        specks = points if len(points) == 1 else shapely.buffer(points, 0.05, cap_style="square")
        moved[index] = shapely.union_all(shapely.make_valid(areas) if len(areas) else specks)
    is_point = shapely.get_type_id(moved) == shapely.GeometryType.POINT
    is_area = np.isin(shapely.get_type_id(moved), (shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON))
    if (crossed := is_area & ~shapely.is_valid(moved)).any():
        moved[crossed] = shapely.make_valid(moved[crossed], method="structure", keep_collapsed=False)
        table.note("Some outlines cross themselves, and were mended.")
    usable = (is_point & ~shapely.is_empty(moved)) | (is_area & (shapely.area(moved) > 0))
    for index in np.flatnonzero(~usable & np.array(list(map(bool, texts)))).tolist():
        table.reject(
            index, "its outline is no point, and no polygon with an area; write POLYGON ((0 0, 90 0, 0 60, 0 0))"
        )
    centres[usable] = shapely.get_coordinates(shapely.centroid(moved[usable]))
    changed = ~shapely.equals_exact(moved, given)
    drawn = np.where(changed, shapely.to_wkt(moved, rounding_precision=-1), np.array(texts, dtype=object))
    return np.where(usable & is_area, drawn, "").tolist(), centres


def population_table(population: Population) -> pd.DataFrame:
    """The people, as `read_population` reads them."""
    empty = [None] * len(population.x)
    return pd.DataFrame({header: getattr(population, name) or empty for name, header in _HEADERS.items()})


def read_places(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[Place, ...]]:
    """Read named places. Each is judged against the limit for the public, unless its use is “workers”."""
    table = read_table(source, PLACE_ROLES, options)
    shared.need_rows(table, MAX_PLACES, "places")
    x, y = _located(table).T
    names = table.text("name", required=True)
    columns = {"name": names, "x": x, "y": y, "use": _uses(table, "public"), "time_share": shares(table, "time_share")}
    for index, name in enumerate(names):
        if name and name in names[:index]:
            names[index] = f"{name} (row {table.row_numbers[index]})"
            table.note(f"“{name}” is there more than once, so one was named “{names[index]}”.")
    places = [shared.record(table, index, Place, shared.filled(columns, index)) for index in range(len(table))]
    return table.finish(tuple(filter(None, places)))


def places_table(places: Sequence[Place]) -> pd.DataFrame:
    """The places, as `read_places` reads them."""
    return pd.DataFrame(list(map(dict, places)), columns=list(Place.model_fields)).rename(columns=_HEADERS)
