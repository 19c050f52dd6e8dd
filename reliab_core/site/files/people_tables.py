"""People and named places, from a table or from GeoJSON, in metres or in longitude and latitude."""

import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.site.files import columns as shared
from reliab_core.site.files.cases import asked_number
from reliab_core.site.people import MAX_POPULATION_ROWS, Place, Population
from reliab_core.tables import (
    Loaded,
    Question,
    ReadOptions,
    Role,
    Source,
    Table,
    amounts,
    is_no_data,
    is_workbook,
    read_table,
    says_percent,
    shares,
    to_csv,
    words,
)
from reliab_core.tables.headers import fit
from reliab_core.wording import number, quoted

MAX_PLACES = 200
_FEATURE = "feature number"
CUSTOMARY_INDOORS = (0.93, 0.99)

_PEOPLE = "people|population|pop|persons|occupants|население|численность|люди|людей"
_INDOORS = (
    "(?:share |fraction )?(?:indoors?|inside|sheltered)(?: share| fraction)?|(?:доля )?в (?:помещени[ия]х?|зданиях)"
)
_DENSITY = "density|плотность|[kк]?[mм]2|km|км|ha|га|hectares?|acres?|sq|square|mi2|miles?"
_DAY, _NIGHT = "(?:by |in the )?day(?:time)?|днем|день", "(?:at |by )?night(?:time)?|ночью|ночь"
_ROLES = (
    Role(
        "people",
        f"(?:total |number of |no of )?(?:{_PEOPLE}|residents|inhabitants)(?: total| count)?|headcount|count|n|"
        "жители|жителей|(?:число|количество|кол во) (?:людей|человек|жителей)|человек|чел|численность населения",
        loose=_PEOPLE,
        avoid="day|daytime|night|nighttime|днем|ночью|indoors?|outdoors?",
    ),
    *shared.POSITION,
    Role("day", f"(?:(?:{_PEOPLE}) )?(?:{_DAY})(?: (?:{_PEOPLE}))?"),
    Role("night", f"(?:(?:{_PEOPLE}) )?(?:{_NIGHT})(?: (?:{_PEOPLE}))?"),
    Role("indoors_day", f"(?:{_INDOORS}) (?:{_DAY})|(?:{_DAY}) (?:{_INDOORS})"),
    Role("indoors_night", f"(?:{_INDOORS}) (?:{_NIGHT})|(?:{_NIGHT}) (?:{_INDOORS})"),
    Role("indoors", _INDOORS),
    Role("size", "cell|cell size|cell width|grid size|side|resolution|размер(?: ячейки)?|шаг(?: сетки)?"),
    Role("outline", "wkt|geometry|geom|polygon|контур|полигон|геометрия", rest=True),
    shared.NAME,
)
_PLACED = (*shared.POSITION, *(role for role in _ROLES if role.name == "outline"))
_PLACE_ROLES = (
    Role("name", shared.NAME.synonyms, required=True),
    *shared.POSITION,
    Role("use", "type|kind|category|limit|назначение|категория|тип"),
)
_USES = {"worker": "workers", "staff": "workers", "персонал": "workers", "работники": "workers", "население": "public"}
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
}


def read_population(source: Source, options: ReadOptions | None = None) -> Loaded[Population]:
    """Read points, square cells or polygons of people."""
    flat = _flattened(source)
    table = read_table(flat or source, _ROLES, options)
    if flat:
        table.row_numbers = table.numbers(0).astype(int).tolist()
    shared.need_rows(table, MAX_POPULATION_ROWS, "people")
    day, night = _headcounts(table)
    outlines, at = _outlines(table, "degrees" if flat else None)
    if any(table.has(role.name) for role in shared.POSITION) or not table.has("outline"):
        given = _located(table)
        at = np.where(np.isnan(given), at, given)
    kept = ~np.isnan(day)
    for index in np.flatnonzero(~kept).tolist():
        table.leave_out(index, "it has no number of people")
    for index in np.flatnonzero(kept & ~(np.abs(at) <= 1e8).all(axis=1)).tolist():
        table.reject(index, "its people have no position; give x and y, longitude and latitude, or an outline")
    table.check()
    if not kept.any():
        raise table.error("no row has a number of people. Fill that in, or choose its column.")
    columns: dict[str, Any] = {"x": at[:, 0], "y": at[:, 1], "people": day, "night": night, **_shelter(table)}
    columns |= {"size": _sizes(table, at[kept], any(outlines))}
    columns |= {
        role: np.array(texts, dtype=object) if any(texts) else None
        for role, texts in (("outline", outlines), ("name", table.text("name")))
    }
    fields = {name: column[kept].tolist() for name, column in columns.items() if column is not None}
    return table.finish(shared.whole(table, Population, **fields))


def _missing_column(table: Table, role: str) -> InputError:
    message = f"no column was found for {role}. Its columns are {quoted(table.headers, 12)}. Rename one, or choose it."
    return table.doubt(Question(f"column:{role}", f"Column for {role}", tuple(table.headers)), message)


def _located(table: Table) -> Floats:
    for pair in (("x", "y"), ("longitude", "latitude")):
        if all(map(table.has, pair)):
            return shared.positions(table)
    partners = {"x": "y", "y": "x", "longitude": "latitude", "latitude": "longitude"}
    raise _missing_column(table, next((other for role, other in partners.items() if table.has(role)), "x"))


def _headcounts(table: Table) -> tuple[Floats, Floats | None]:
    if not (table.has("people") or table.has("day")):
        raise _missing_column(table, "people")
    for header in (table.header(role) for role in ("people", "day", "night") if table.has(role)):
        if re.search(rf"\b(?:{_DENSITY})\b", words(header)):
            raise table.error(f"“{header}” is a density. Multiply it by each row's area, to give a number of people.")
    people = amounts(table, "people")
    day, night = (_present(table, role, people) for role in ("day", "night"))
    day, night = (
        np.where(np.isnan(day), people, day),
        night if np.isnan(day).all() else np.where(np.isnan(night), people, night),
    )
    if np.isnan(night).all():
        return day, None
    if (np.isnan(day) != np.isnan(night)).any():
        table.note("Where a row gives only the day or only the night, the same people are there at both.")
    return np.where(np.isnan(day), night, day), np.where(np.isnan(night), day, night)


def _present(table: Table, role: str, people: Floats) -> Floats:
    """Those there by day or at night, from a count or from the share of the people who are present."""
    counts = amounts(table, role)
    if np.isnan(counts).all():
        return counts
    header = table.header(role)
    default: str | None = "count"
    if says_percent(header) or "%" in "".join(table.text(role)) or re.search("fraction|share|доля", words(header)):
        default = "share"
    elif (
        table.has("people") and np.nanmax(counts) <= 1 and (people > 1).any() and not re.search(_PEOPLE, words(header))
    ):
        default = None
    if default != "count":
        prompt = f"Is “{header}” a count of people, or the share of them who are present?"
        if (
            table.ask(
                f"{role}:meaning",
                prompt,
                ("count", "share"),
                table.options.answers.get("presence", default),
                "presence",
            )
            == "share"
        ):
            if not table.has("people"):
                raise _missing_column(table, "people")
            table.note(f"“{header}” was read as the share of “{table.header('people')}” who are present.")
            return people * shares(table, role)
    return counts


def _shelter(table: Table) -> dict[str, Floats | None]:
    both, day, night = (shares(table, role) for role in ("indoors", "indoors_day", "indoors_night"))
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


def _outlines(table: Table, default: str | None) -> tuple[list[str], Floats]:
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
    moved = shapely.transform(given, lambda points: shared.in_metres(table, points, default))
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


def _flattened(source: Source) -> Source | None:
    """GeoJSON as a table, with a row for each feature; None for any other file."""
    if is_workbook(source) or not (text := source.text().lstrip()).startswith("{"):
        return None
    from shapely.errors import ShapelyError
    from shapely.geometry import shape

    try:
        document = json.loads(text)
        features = document.get("features", [document])
        if len(features) > MAX_POPULATION_ROWS:
            raise InputError(f"{source.name}: it has over {MAX_POPULATION_ROWS:,} features. Keep those near the site.")
        # The geometry gives the position, whatever the properties say of it.
        rows = [
            {_FEATURE: index}
            | {
                key: value
                for key, value in (item["properties"] or {}).items()
                if not any(fit(key, role) for role in _PLACED)
            }
            | {"outline": shape(item["geometry"]).wkt if item["geometry"] else ""}
            for index, item in enumerate(features, 1)
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, ShapelyError) as error:
        raise InputError(
            f"{source.name}: this is not GeoJSON that can be read ({error!r}). "
            "Export it again as a FeatureCollection of points or polygons, each with a number of people."
        ) from None
    return Source(
        source.name, to_csv(pd.DataFrame(rows or None, columns=None if rows else [_FEATURE, "people"], dtype=object))
    )


def population_table(population: Population) -> pd.DataFrame:
    """The people, as `read_population` reads them."""
    empty = [None] * len(population.x)
    return pd.DataFrame({header: getattr(population, name) or empty for name, header in _HEADERS.items()})


def read_places(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[Place, ...]]:
    """Read named places. Each is judged against the limit for the public, unless its use is “workers”."""
    table = read_table(source, _PLACE_ROLES, options)
    shared.need_rows(table, MAX_PLACES, "places")
    x, y = _located(table).T
    uses = [_USES.get(text.lower(), text.lower()) for text in table.text("use")]
    if others := sorted(set(uses) - {"", "public", "workers"}):
        table.note(f"The uses {quoted(others)} are judged as “public”. Write “workers” for the workers' limit.")
    names = table.text("name", required=True)
    columns = {"name": names, "x": x, "y": y, "use": ["" if use in others else use for use in uses]}
    for index, name in enumerate(names):
        if name and name in names[:index]:
            names[index] = f"{name} (row {table.row_numbers[index]})"
            table.note(f"“{name}” is there more than once, so one was named “{names[index]}”.")
    places = [shared.record(table, index, Place, shared.filled(columns, index)) for index in range(len(table))]
    return table.finish(tuple(filter(None, places)))


def places_table(places: Sequence[Place]) -> pd.DataFrame:
    """The places, as `read_places` reads them."""
    return pd.DataFrame(list(map(dict, places)), columns=list(Place.model_fields)).rename(columns=_HEADERS)
