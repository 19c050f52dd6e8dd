"""Shapes drawn on a map, as the routes, fence, people and plan of a site."""

import math
from collections.abc import Sequence

from reliab_core.errors import InputError
from reliab_core.site.model import Plan
from reliab_core.site.people import Population, with_group
from reliab_core.site.scenarios import Route

Point = tuple[float, float]


def corners_of(route: Route) -> tuple[Point, ...]:
    """A route's points."""
    return tuple(zip(route.x, route.y, strict=True))


def route_through(corners: Sequence[Point], like: Route | None = None) -> Route:
    """A route by its points, with the weights of the one that it replaces."""
    return Route.checked(x=[x for x, _ in corners], y=[y for _, y in corners], weights=like.weights if like else ())


def _put(column: tuple[object, ...], row: int, *new: object) -> tuple[object, ...]:
    return (*column[:row], *new, *column[row + 1 :])


def with_cell(people: Population, row: int, **values: object) -> Population:
    """The population with some values of one row changed, in columns that it has."""
    return people.replace(**{name: _put(getattr(people, name), row, value) for name, value in values.items()})


def without_row(people: Population, row: int) -> Population:
    """The population without one of its rows."""
    return Population.checked(**{name: _put(column, row) for name, column in people if column})


def shifted(people: Population, row: int, x: float, y: float) -> Population:
    """The population with the middle of one row at a new point. An outline goes with it."""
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
