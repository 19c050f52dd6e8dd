"""A study as things on its map, which are moved and deleted there."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, TypeVar, assert_never

from reliab_core.plant import Equipment
from reliab_core.site import Population, Scenario
from reliab_core.site.drawing import Point, corners_of, fence_through, route_through, shifted, without_row
from reliab_core.study.model import Study

Located = TypeVar("Located", Scenario, Equipment)
MarkKind = Literal["source", "equipment", "place", "people", "fence"]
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


def marks_of(study: Study) -> tuple[Mark, ...]:
    """All that can be moved. Scenarios that come from equipment move only with it, and so have no mark."""
    site, people = study.site, study.site.population
    at: dict[tuple[Point, ...], list[str]] = {}
    for scenario in site.typed:
        at.setdefault(_corners(scenario), []).append(scenario.name)
    return (
        *([Mark("fence", "Site fence", corners_of(site.fence))] if site.fence else []),
        *(
            Mark("people", people.name[row] if people.name else "", ((people.x[row], people.y[row]),), row=row)
            for row in _movable_rows(people)
        ),
        *(Mark("place", place.name, ((place.x, place.y),), row=row) for row, place in enumerate(site.places)),
        *(Mark("equipment", item.name, _corners(item), (item.name,)) for item in study.equipment),
        *(Mark("source", names[0], corners, tuple(names)) for corners, names in at.items()),
    )


def _corners(item: Scenario | Equipment) -> tuple[Point, ...]:
    return corners_of(item.route) if item.route else ((item.x, item.y),)


@lru_cache(maxsize=8)
def _movable_rows(people: Population) -> tuple[int, ...]:
    """Every row of a short table. Of a long one, the last rows that have a name of their own."""
    if len(people.x) <= MOST_GROUPS:
        return tuple(range(len(people.x)))
    counts = Counter(people.name)
    return tuple(row for row, name in enumerate(people.name) if name and counts[name] == 1)[-MOST_GROUPS:]


def moved(study: Study, mark: Mark, corners: Sequence[Point]) -> dict[str, Any]:
    """The study's fields that change when a mark goes to a new point, or a line through new corners."""
    site, (x, y) = study.site, corners[0]

    def each(items: Sequence[Located]) -> list[Located]:
        return [
            item.replace(**({"route": route_through(corners, item.route)} if item.route else {"x": x, "y": y}))
            if item.name in mark.members
            else item
            for item in items
        ]

    match mark.kind:
        case "equipment":
            return {"equipment": each(study.equipment)}
        case "source":
            return {"site": site.replace(scenarios=each(site.scenarios))}
        case "place":
            places = [place.replace(x=x, y=y) if row == mark.row else place for row, place in enumerate(site.places)]
            return {"site": site.replace(places=places)}
        case "people":
            return {"site": site.replace(population=shifted(site.population, mark.row, x, y))}
        case "fence":
            return {"site": site.replace(fence=fence_through(corners))}
    assert_never(mark.kind)


def without(study: Study, mark: Mark) -> dict[str, Any]:
    """The study's fields that change when a mark goes, with all that it stands for."""
    site = study.site
    match mark.kind:
        case "equipment":
            return {"equipment": [item for item in study.equipment if item.name != mark.name]}
        case "source":
            return {"site": site.replace(scenarios=[item for item in site.scenarios if item.name not in mark.members])}
        case "place":
            return {"site": site.replace(places=site.places[: mark.row] + site.places[mark.row + 1 :])}
        case "people":
            return {"site": site.replace(population=without_row(site.population, mark.row))}
        case "fence":
            return {"site": site.replace(fence=None)}
    assert_never(mark.kind)
