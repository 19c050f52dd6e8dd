"""A site as things on a map, which are drawn, moved and deleted there."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, assert_never

from reliab_core.errors import InputError
from reliab_core.site.model import Plan, Site
from reliab_core.site.people import Population, with_group
from reliab_core.site.scenarios import Route

Point = tuple[float, float]
MarkKind = Literal["source", "place", "people", "fence"]
MOST_GROUPS = 300


@dataclass(frozen=True)
class Mark:
    """One thing on the map: a point, or a line by its corners.

    A source stands for all the scenarios, its `members`, at one point or on one route. A place or a group of people is
    the `row` of its table.
    """

    kind: MarkKind
    name: str
    corners: tuple[Point, ...]
    members: tuple[str, ...] = ()
    row: int = 0

    @property
    def key(self) -> str:
        """What it is known by before and after a move."""
        return f"{self.kind}:{self.row}:{self.name}"


def corners_of(route: Route) -> tuple[Point, ...]:
    """A route's points."""
    return tuple(zip(route.x, route.y, strict=True))


def route_through(corners: Sequence[Point], like: Route | None = None) -> Route:
    """A route by its points, with the weights of the one that it replaces."""
    return Route.checked(x=[x for x, _ in corners], y=[y for _, y in corners], weights=like.weights if like else ())


@lru_cache(maxsize=8)
def marks_of(site: Site) -> tuple[Mark, ...]:
    """All that can be moved. Scenarios that come from equipment move only with it, and so are not here."""
    at: dict[Route | Point, list[str]] = {}
    for item in site.scenarios:
        if not item.equipment:
            at.setdefault(item.route or (item.x, item.y), []).append(item.name)
    people = site.population
    return (
        *([Mark("fence", "Site fence", corners_of(site.fence))] if site.fence else []),
        *(
            Mark("people", people.name[row] if people.name else "", ((people.x[row], people.y[row]),), row=row)
            for row in movable_rows(people)
        ),
        *(Mark("place", place.name, ((place.x, place.y),), row=row) for row, place in enumerate(site.places)),
        *(
            Mark("source", names[0], corners_of(where) if isinstance(where, Route) else (where,), tuple(names))
            for where, names in at.items()
        ),
    )


@lru_cache(maxsize=8)
def movable_rows(people: Population) -> tuple[int, ...]:
    """Every row of a short table. Of a long one, the last rows that have a name of their own."""
    if len(people.x) <= MOST_GROUPS:
        return tuple(range(len(people.x)))
    counts = Counter(people.name)
    return tuple(row for row, name in enumerate(people.name) if name and counts[name] == 1)[-MOST_GROUPS:]


def moved(site: Site, mark: Mark, corners: Sequence[Point]) -> Site:
    """The site with a mark at a new point, or a line through new corners."""
    x, y = corners[0]
    match mark.kind:
        case "fence":
            return site.replace(fence=fence_through(corners))
        case "source":
            scenarios = [
                item
                if item.name not in mark.members
                else item.replace(route=route_through(corners, item.route))
                if item.route
                else item.replace(x=x, y=y)
                for item in site.scenarios
            ]
            return site.replace(scenarios=scenarios)
        case "place":
            return site.replace(places=_put(site.places, mark.row, site.places[mark.row].replace(x=x, y=y)))
        case "people":
            return site.replace(population=_shifted(site.population, mark.row, x, y))
    assert_never(mark.kind)


def without(site: Site, mark: Mark) -> Site:
    """The site without a mark, and all that it stands for."""
    match mark.kind:
        case "fence":
            return site.replace(fence=None)
        case "source":
            return site.replace(scenarios=[item for item in site.scenarios if item.name not in mark.members])
        case "place":
            return site.replace(places=_put(site.places, mark.row))
        case "people":
            columns = {name: _put(column, mark.row) for name, column in site.population if column}
            return site.replace(population=Population.checked(**columns))
    assert_never(mark.kind)


def _put(column: tuple[object, ...], row: int, *new: object) -> tuple[object, ...]:
    return (*column[:row], *new, *column[row + 1 :])


def with_cell(people: Population, row: int, **values: object) -> Population:
    """The population with some values of one row changed, in columns that it has."""
    return people.replace(**{name: _put(getattr(people, name), row, value) for name, value in values.items()})


def _shifted(people: Population, row: int, x: float, y: float) -> Population:
    if not (people.outline and people.outline[row]):
        return with_cell(people, row, x=x, y=y)
    import shapely.affinity

    outline = shapely.affinity.translate(shapely.from_wkt(people.outline[row]), x - people.x[row], y - people.y[row])
    return with_cell(people, row, x=x, y=y, outline=outline.wkt)


def _check_ring(corners: Sequence[Point], noun: str) -> None:
    import shapely

    if len(set(corners)) < 3 or not shapely.Polygon(corners).is_valid:
        raise InputError(
            f"{noun} needs three or more corners, and its sides must not cross. Give them in order round it."
        )


def fence_through(corners: Sequence[Point]) -> Route:
    """A fence by its corners, of which the last joins the first."""
    _check_ring(corners, "A fence")
    return route_through(corners)


def with_area(people: Population, name: str, corners: Sequence[Point], count: float, **more: object) -> Population:
    """The population with one more row, whose people are spread evenly over a polygon."""
    import shapely

    _check_ring(corners, "An area")
    area = shapely.Polygon(corners)
    return with_group(people, name, area.centroid.x, area.centroid.y, count, 0, outline=area.wkt, **more)


def fitted(plan: Plan, first: Point, second: Point, distance: float, first_at: Point | None = None) -> Plan:
    """The plan scaled so that two points of it are `distance` metres apart. The first stays, or goes to `first_at`.

    >>> fitted(Plan(image=b"", width=100, height=50), (10, 0), (40, 40), 500).width
    1000.0
    """
    if distance <= 0 or first == second:
        raise InputError("Give two different points, and a distance above 0 m between them.")
    scale, (x, y) = distance / math.dist(first, second), first_at or first
    return plan.replace(
        width=plan.width * scale,
        height=plan.height * scale,
        x=x + (plan.x - first[0]) * scale,
        y=y + (plan.y - first[1]) * scale,
    )
